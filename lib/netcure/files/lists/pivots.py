"""Pivot tables that write a label only once for all its rows. We name them, and fill in nothing."""

from itertools import pairwise

from netcure.files.options import FileError
from netcure.files.text.decoding import keyword
from netcure.files.text.numbers import is_number
from netcure.files.text.table import HEADER_ROWS, Row, Table
from netcure.files.text.vocabulary import is_total, words

#: What Excel calls the single column of labels in a pivot table's compact form.
_ROW_LABELS = ("rowlabels", "zeilenbeschriftungen", "étiquettesdelignes", "etiquetasdefila")
#: Fewer blank cells than this share of the rows are rather labels that went missing.
_LEAST_BLANK = 0.25
#: Pivot tables seldom have more levels of labels.
_MOST_LEVELS = 6


def refuse_compact(table: Table) -> None:
    """In the compact form both ends stand in one column, so its values would become nodes."""
    if len(table.filled_columns) != 2:
        return
    for row in table.sample[:HEADER_ROWS]:
        if any(keyword(cell) in _ROW_LABELS for cell in row.cells):
            raise FileError(
                "this pivot table has all its labels in one column; let the spreadsheet show it "
                "in tabular form and repeat all item labels, without subtotals",
                row.line,
            )


def refuse_blank_repeats(table: Table) -> None:
    """Name the cause, if a table could not be read since it leaves repeated labels blank."""
    for outer, inner in pairwise(table.filled_columns[:_MOST_LEVELS]):
        blank = _first_blank(table, outer, inner)
        if blank:
            raise FileError(
                f"column {outer + 1} is blank where its label would repeat, as in a pivot table or "
                "in merged cells; repeat the label in every row (in a pivot table: Repeat All Item "
                "Labels, and no subtotals)",
                blank.line,
            )


def _first_blank(table: Table, outer: int, inner: int) -> Row | None:
    """The first row without its `outer` label, if that column heads groups of `inner` labels."""
    rows = [row for row in table.sample if not _is_subtotal(row.cell(outer))]
    start = next((k for k, row in enumerate(rows) if row.cell(outer)), len(rows))
    rows = [row for row in rows[start:] if row.cell(outer) or row.cell(inner)]
    blanks = [row for row in rows if not row.cell(outer)]
    if len(blanks) < max(2, _LEAST_BLANK * len(rows)):
        return None
    # With further labels to the right, the outer column may not be needed as an end.
    values = [cell for row in blanks for cell in row.cells[inner + 1 :] if cell]
    if 2 * sum(map(is_number, values)) < len(values):
        return None
    # A line list also has blank infectors, but those refer to cases, and each case has one row.
    heads = [row.cell(outer) for row in rows if row.cell(outer)]
    members = [row.cell(inner) for row in rows if row.cell(inner)]
    if len(set(members)) == len(members) and not set(heads).isdisjoint(members):
        return None
    # A label that stands in two rows on end has not been left out where it repeats.
    if any(a.cell(outer) and a.cell(outer) == b.cell(outer) for a, b in pairwise(rows)):
        return None
    return blanks[0]


def _is_subtotal(label: str) -> bool:
    """Such as "Alder Total"."""
    return any(map(is_total, words(label)))
