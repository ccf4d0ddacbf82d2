"""Whether a table is a matrix or a list of links."""

import re

from netcure.files.lists.headers import commented_header, named_header
from netcure.files.matrices.label_matching import are_placeholders, counts
from netcure.files.matrices.label_positions import is_field, labelled_grid, left_margin
from netcure.files.matrices.margins import is_entry
from netcure.files.options import FileError, Options
from netcure.files.text import vocabulary
from netcure.files.text.numbers import is_number
from netcure.files.text.table import SAMPLE, Table


def is_matrix(name: str, table: Table, options: Options) -> bool:
    """Whether a table is a matrix rather than a list of links."""
    if options.layout or options.names_ends:
        return options.layout == "matrix"
    if re.search(r"(?im)^[#%]\s*(a?sym|bip|(un)?directed)\b", "\n".join(table.comments)):
        return False
    header = named_header(table, options) if table.width < SAMPLE - 2 else None
    if header and not are_placeholders([cell for cell in header.cells if cell]):
        return False
    if table.width < SAMPLE - 2 and (grid := labelled_grid(table.sample, table.separator, options)):
        numbered = counts(grid.side) and (are_placeholders(grid.top) or not grid.pairs)
        if not numbered or len(grid.side) > 3:
            return True
        has_weight = any(map(vocabulary.is_amount, grid.top))
        return not has_weight and _small_is_square(grid.cells.tolist(), options)
    if name.startswith("out.") or name.endswith((".edges", ".edgelist")) or commented_header(table):
        return False
    return _is_square(table.without_title(Options()), options, named=bool(header))


def _is_square(table: Table, options: Options, named: bool) -> bool:
    """Whether a table without paired labels is a matrix, by its shape and its numbers."""
    if table.width >= SAMPLE - 2:
        return True
    rows, margin = table.sample, left_margin(table)
    while len(rows) > 2 and not any(map(is_number, rows[-1].cells[: margin + 2])):
        rows = rows[:-1]  # Footnotes, if this is a matrix.
    top = [cell for cell in rows[0].cells if cell]
    body = [row.cells[margin:] for row in rows[1:]]
    if named and len(body) != len(top):
        return False
    if len(top) > 1 and not rows[0].cells[margin] and _has_named_rows(body, len(top)):
        return True
    if sum(map(is_field, top)) > (len(body) == len(top)):
        return False
    if len(rows) > table.width + 1 + vocabulary.is_summary(body[-1][0] if body else ""):
        return False
    if len(top) > 3:
        return _is_numeric([row[1:] for row in body])
    if len(body) == len(top) and counts(top) and {row[0] for row in body} <= {*top}:
        is_symmetric = body == [list(column) for column in zip(*body, strict=False)]
        if is_symmetric or any(row[:1] == row[1:2] or row[-1] == "0" for row in body):
            return _is_numeric(body)
    if len(body) == len(top) and (options.header or not any(map(is_number, top)) or _rises(top)):
        fractions = not all(cell.isdecimal() for row in body for cell in row[:2])
        plain = not options.header and any(map(is_number, top)) and not fractions
        return _is_numeric(body) and not plain and _small_is_square(body, options)
    whole = [rows[0].cells[margin:], *body]
    return len(rows) == len(top) and _is_numeric(whole) and _small_is_square(whole, options)


def _has_named_rows(body: list[list[str]], width: int) -> bool:
    """Whether each row has a name, and then zeros and ones, or its part of a square."""
    cells = {cell for row in body for cell in row[1:] if cell}
    fits = cells <= {"0", "1"} or (len(body) == width and all(map(is_number, cells)))
    return bool(cells) and fits and not any(is_number(cell) for row in body for cell in row[:1])


def _rises(cells: list[str]) -> bool:
    """Whether cells could be the lower limits of age groups."""
    limits = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 19]
    return len(limits) == len(cells) > 2 and limits == sorted(set(limits))


def _is_numeric(rows: list[list[str]]) -> bool:
    cells = [cell for row in rows for cell in row if cell]
    return sum(map(is_entry, cells)) > 0.8 * len(cells)


def _small_is_square(cells: list[list[str]], options: Options) -> bool:
    """Two or three rows of as many numbers can be read both ways. Often one way is absurd."""
    rows = [[cell for cell in row if cell] for row in cells]
    if len(rows) < 2 or any(len(row) != len(rows) for row in rows):
        return False
    ends = [row[:2] for row in rows]
    if not all(cell.isdecimal() for pair in ends for cell in pair):
        return True
    if any(len(cell) > 1 and cell[0] == "0" for pair in ends for cell in pair):
        return False
    as_matrix = all(not row[k].strip("0.,") for k, row in enumerate(rows))
    as_links = (
        all(u != v for u, v in ends)
        and len({cell for pair in ends for cell in pair}) <= len(rows) + 1
        and all(row[-1].strip("0.,") or len(row) == 2 for row in rows)
    )
    if as_matrix == as_links:
        raise FileError(
            f"these {len(rows)} rows may be links or a matrix; pass --layout edges or "
            "--layout matrix"
        )
    options.notes.append("not --layout edges" if as_matrix else "links, not --layout matrix")
    return as_matrix
