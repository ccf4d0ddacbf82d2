"""Whether a table is a matrix or a list of links."""

import re

from netcure.files.lists.headers import commented_header, named_header
from netcure.files.matrices.label_matching import are_placeholders, counts
from netcure.files.matrices.label_positions import is_field, labelled_grid
from netcure.files.matrices.margins import Grid, is_entry
from netcure.files.options import FileError, Options
from netcure.files.text import vocabulary
from netcure.files.text.labels import is_whole
from netcure.files.text.numbers import is_number
from netcure.files.text.table import SAMPLE, Row, Table

#: No list has so many columns. Nor would so wide a matrix fit into the sample, with its labels.
_WIDE = SAMPLE - 2
#: Two ends and a weight. Only up to this size does a square of numbers look like a list.
_LIST_WIDTH = 3
#: More than this share of a matrix's cells are entries. The rest may be remarks or slips.
_LEAST_ENTRIES = 0.8
#: The comments of KONECT and SNAP.
_DECLARES_LINKS = re.compile(r"(?im)^[#%]\s*(a?sym|bip|(un)?directed)\b")


def is_matrix(name: str, table: Table, options: Options) -> bool:
    """Whether a table is a matrix: as the user says, or by its labels, or by its shape."""
    if options.layout or options.names_ends:
        return options.layout == "matrix"
    if _DECLARES_LINKS.search("\n".join(table.comments)):
        return False
    header = None
    if table.width < _WIDE:
        header = named_header(table, options)
        if header and not are_placeholders([cell for cell in header.cells if cell]):
            return False
        grid = labelled_grid(table.sample, table.separator, options)
        if grid:
            return _grid_is_matrix(grid, options)
    if name.startswith("out.") or name.endswith((".edges", ".edgelist")) or commented_header(table):
        return False
    table = table.without_title(Options())
    return table.width >= _WIDE or _is_square(table, options, has_header=bool(header))


def _grid_is_matrix(grid: Grid, options: Options) -> bool:
    """With the row numbers of R or pandas, a list of two or three links is square too."""
    is_numbered = counts(grid.side) and (are_placeholders(grid.top) or not grid.pairs)
    if not is_numbered or len(grid.side) > _LIST_WIDTH:
        return True
    if any(map(vocabulary.is_amount, grid.top)):
        return False
    return _small_is_square(grid.cells.tolist(), options)


def _is_square(table: Table, options: Options, has_header: bool) -> bool:
    """Whether a table without paired labels is a matrix, by its shape and its numbers."""
    margin = table.filled_columns[0]
    rows = _without_footnotes(table.sample, margin)
    top = [cell for cell in rows[0].cells if cell]
    body = [row.cells[margin:] for row in rows[1:]]
    fits_top = len(body) == len(top)
    if has_header and not fits_top:
        return False
    has_empty_corner = not rows[0].cells[margin]
    if len(top) > 1 and has_empty_corner and _has_named_rows(body, len(top)):
        return True
    # One node may be called like a list's column by chance, if the shape is right.
    if sum(map(is_field, top)) > (1 if fits_top else 0):
        return False
    has_total = bool(body) and vocabulary.is_summary(body[-1][0])
    if len(rows) > table.width + (2 if has_total else 1):
        return False
    if len(top) > _LIST_WIDTH:
        return _is_numeric([row[1:] for row in body])

    if fits_top and _is_numbered_adjacency(top, body):
        return _is_numeric(body)
    has_numbers_on_top = any(map(is_number, top))
    if fits_top and (options.header or not has_numbers_on_top):
        return _is_numeric(body) and _small_is_square(body, options)
    if fits_top and _are_age_limits(top):
        has_fractions = not all(cell.isdecimal() for row in body for cell in row[:2])
        return has_fractions and _is_numeric(body) and _small_is_square(body, options)
    whole = [rows[0].cells[margin:], *body]
    return len(rows) == len(top) and _is_numeric(whole) and _small_is_square(whole, options)


def _without_footnotes(rows: list[Row], margin: int) -> list[Row]:
    """Without the last rows that start with no number. Two rows always stay."""
    end = len(rows)
    while end > 2 and not any(map(is_number, rows[end - 1].cells[: margin + 2])):
        end -= 1
    return rows[:end]


def _is_numbered_adjacency(top: list[str], body: list[list[str]]) -> bool:
    """Whether a row such as 0 1 2 stands above rows that would be odd as links."""
    if not counts(top) or not {row[0] for row in body} <= set(top):
        return False
    is_symmetric = body == [list(column) for column in zip(*body, strict=False)]
    has_loop = any(row[:1] == row[1:2] for row in body)
    return is_symmetric or has_loop or any(row[-1] == "0" for row in body)


def _has_named_rows(body: list[list[str]], width: int) -> bool:
    """Whether each row has a name, and then zeros and ones, or its part of a square."""
    cells = {cell for row in body for cell in row[1:] if cell}
    if not cells or any(is_number(cell) for row in body for cell in row[:1]):
        return False
    return cells <= {"0", "1"} or (len(body) == width and all(map(is_number, cells)))


def _are_age_limits(cells: list[str]) -> bool:
    """Whether three cells or more are whole numbers that rise."""
    if len(cells) < 3 or not all(map(is_whole, cells)):
        return False
    limits = list(map(int, cells))
    return limits == sorted(set(limits))


def _is_numeric(rows: list[list[str]]) -> bool:
    cells = [cell for row in rows for cell in row if cell]
    return sum(map(is_entry, cells)) > _LEAST_ENTRIES * len(cells)


def _small_is_square(cells: list[list[str]], options: Options) -> bool:
    """Two or three rows of as many numbers can be read both ways. Often one way is absurd."""
    rows = [[cell for cell in row if cell] for row in cells]
    if len(rows) < 2 or any(len(row) != len(rows) for row in rows):
        return False
    ends = {cell for row in rows for cell in row[:2]}
    if not all(cell.isdecimal() for cell in ends):  # Such as 0.5, which is no label.
        return True
    if any(len(cell) > 1 and cell.startswith("0") for cell in ends):  # Such as 007, no entry.
        return False
    as_matrix = all(_is_zero(row[k]) for k, row in enumerate(rows))
    has_loop = any(row[0] == row[1] for row in rows)
    has_zero_weight = len(rows) > 2 and any(_is_zero(row[-1]) for row in rows)
    may_be_connected = len(ends) <= len(rows) + 1
    as_links = may_be_connected and not has_loop and not has_zero_weight
    if as_matrix == as_links:
        raise FileError(
            f"these {len(rows)} rows may be links or a matrix; pass --layout edges or "
            "--layout matrix"
        )
    options.notes.append("not --layout edges" if as_matrix else "links, not --layout matrix")
    return as_matrix


def _is_zero(cell: str) -> bool:
    return not cell.strip("0.,")
