"""Where the labels of a matrix stand: on top, at the side, in both places or in neither."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from netcure.core.values import repeated
from netcure.files.matrices.label_matching import are_placeholders, counts
from netcure.files.matrices.margins import Grid, is_entry
from netcure.files.options import FileError, Options
from netcure.files.text import vocabulary
from netcure.files.text.numbers import is_number
from netcure.files.text.table import Row, Table
from netcure.files.text.vocabulary import is_summary

# The corner between the labels is sought below a few titles, and beside a few outer columns.
_CORNER_ROWS = 8
_CORNER_COLUMNS = 3
#: Rows and columns that pair only by their position fit a little worse than equal labels would.
_BY_POSITION = 0.5
#: What R and pandas write above their row numbers.
_NO_NAME = re.compile(r"|X|(?i:index|row|unnamed: 0)|\.\.\.1")


def find_grid(table: Table, options: Options) -> Grid:
    """The labels and the entries of a matrix, without its margins."""
    grid = labelled_grid(list(table.rows()), table.separator, options)
    return grid or _unpaired_grid(table.without_title(options), options)


def labelled_grid(rows: list[Row], separator: str, options: Options) -> Grid | None:
    """A matrix with the same nodes on top and at the side, below any titles."""
    if options.header is False:
        return None
    best = None
    best_fit = 0.0
    for framing in chain(_framings(rows, separator), _framings(_names_first(rows), separator)):
        grid = framing.without_margins()
        fit = _fit(grid)
        if not fit:
            grid = grid.without_sums()
            fit = _fit(grid)
        if fit > best_fit:
            best = grid
            best_fit = fit
            if fit == len(grid.side) == len(grid.top):
                break
    return best.without_sums() if best else None


def by_position(grid: Grid) -> bool:
    """Whether the labels on top or at the side are only those that R or pandas makes up."""
    if are_placeholders(grid.top):
        return True
    is_numbered = bool(_NO_NAME.fullmatch(grid.corner)) and (counts(grid.side) or counts(grid.top))
    return is_numbered and 2 * len(grid.pairs) < len(grid.side)


def is_field(name: str) -> bool:
    """Whether a name is that of a list's column, such as a date or a weight. "Ward N" is not."""
    if is_summary(name) or any(len(word) == 1 for word in vocabulary.words(name)):
        return False
    return vocabulary.is_time(name) or vocabulary.is_amount(name)


def _framings(rows: list[Row], separator: str) -> Iterator[Grid]:
    """The table with each cell that could be the corner between the two kinds of labels."""
    for position, row in enumerate(rows[:-2][:_CORNER_ROWS]):
        titles = [f"line {title.line}" for title in rows[:position]]
        below = rows[position + 1 :]
        yield from _framings_at(row.cells, titles, below, separator)
        # R's write.table leaves out the corner.
        if any(len(other.cells) == len(row.cells) + 1 for other in below[:2]):
            yield from _framings_at(["", *row.cells], titles, below, separator)
        if sum(map(is_number, row.cells)) > 1:  # Labels stand no lower than the first numbers.
            return


def _framings_at(
    top: list[str], titles: list[str], below: list[Row], separator: str
) -> Iterator[Grid]:
    """The framings that have their corner in the row `top`, with two labels or more beside it."""
    for index, corner in enumerate(top[:-2][:_CORNER_COLUMNS]):
        if is_entry(corner):
            return
        outer = [f"column {k + 1}" for k in range(index) if any(row.cell(k) for row in below)]
        grid = Grid.of(top[index + 1 :], below, index + 1, has_side=True, separator=separator)
        yield replace(grid, corner=corner, dropped=(*titles, *outer))


def _names_first(rows: list[Row]) -> list[Row]:
    """The rows with a column of names that stands behind numbers moved to the front, or none."""
    if not rows:
        return []
    middle = rows[len(rows) // 2].cells
    k = next((k for k, cell in enumerate(middle) if cell and not is_entry(cell)), 0)
    names = {row.cells[k] for row in rows[1:] if k < len(row.cells)}
    if k == 0 or len(names.intersection(rows[0].cells)) < 2:
        return []
    return [r._replace(cells=r.cells[k : k + 1] + r.cells[:k] + r.cells[k + 1 :]) for r in rows]


def _fit(grid: Grid) -> float:
    """How many rows have their column. Labels that only count the rows pair up by position."""
    side = grid.side
    top = grid.top
    if min(grid.cells.shape) < 2 or grid.entries.sum() <= 2 * grid.texts.sum():
        return 0
    is_square = len(side) == len(top)
    if grid.corner and not any(side):  # The column of labels has a title, but was left empty.
        are_nodes = all(top) and not repeated(top) and not any(map(is_field, top))
        return len(side) - _BY_POSITION if is_square and are_nodes else 0
    if not all(side + top):
        return 0
    if is_number(top[0]) and (repeated(top) or repeated(side)):  # Those are entries, not labels.
        return 0
    paired = len(grid.pairs)
    if is_square and paired == len(side):
        return paired
    if is_square and by_position(grid):
        return len(side) - _BY_POSITION
    # A few numbers may pair up by chance.
    is_worded = not all(map(is_number, grid.pairs))
    are_many = paired > 1 and 2 * paired >= min(len(side), len(top))
    return paired if is_worded or are_many else 0


def _unpaired_grid(table: Table, options: Options) -> Grid:
    """A matrix with labels on top, at the side, neither, or with different ones."""
    rows = list(table.rows())
    margin = table.filled_columns[0]
    first = rows[0].cells[margin : max(map(_length, rows))]
    body = [row for row in rows[1:] if any(map(is_entry, row.cells))]
    width = max([len(first), *(_length(row) - margin for row in body)])

    has_top = _are_labels(first, len(body), width) if options.header is None else options.header
    below = rows[1:] if has_top else rows
    if not below:
        raise FileError("the matrix has labels but no entries", rows[0].line)

    side = [row.cells[margin] for row in body if margin < len(row.cells)]
    if not has_top:
        side.insert(0, first[0])
    is_worded = 2 * sum(map(_is_word, side)) > len(side)
    columns = width - sum(map(is_summary, first[1:]))
    has_spare_column = columns == len(side) - sum(map(is_summary, side)) + 1
    has_empty_corner = has_top and not first[0]
    has_side = (
        is_worded
        or (has_spare_column and (has_top or counts(side)))
        or (has_empty_corner and bool(options.layout))
    )

    top = first if has_top else []
    if has_side and len(top) >= width:
        top = top[1:]  # The corner.
    start = margin + 1 if has_side else margin
    grid = Grid.of(top, below, start, has_side=has_side, separator=table.separator)
    return replace(grid, corner=first[0]).without_margins().without_sums()


def _are_labels(first: list[str], height: int, width: int) -> bool:
    """Whether the first row holds labels, above `height` rows of `width` cells."""
    # The first cell may be a row's label, and the last a remark.
    if not first[0] or any(map(_is_word, first[1:-1] or first[1:])):
        return True
    numbers_columns = counts(first) and height == len(first)
    lacks_corner = len(first) < width == height + 1
    return numbers_columns or lacks_corner


def _is_word(cell: str) -> bool:
    return bool(cell) and not is_entry(cell)


def _length(row: Row) -> int:
    """The number of cells up to the last that holds something."""
    length = len(row.cells)
    while not row.cells[length - 1]:
        length -= 1
    return length
