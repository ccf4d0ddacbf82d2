"""Where the labels of a matrix stand: on top, at the side, in both places or in neither."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, takewhile

from netcure.core.values import repeated
from netcure.files.matrices.label_matching import are_placeholders, counts
from netcure.files.matrices.margins import Grid, is_entry
from netcure.files.options import FileError, Options
from netcure.files.text import vocabulary
from netcure.files.text.numbers import is_number
from netcure.files.text.table import Row, Table
from netcure.files.text.vocabulary import is_amount, is_summary, is_time


def find_grid(table: Table, options: Options) -> Grid:
    """The labels and the entries of a matrix, without its margins."""
    grid = labelled_grid(list(table.rows()), table.separator, options)
    return grid or _unpaired(table.without_title(options), options)


def labelled_grid(rows: list[Row], separator: str, options: Options) -> Grid | None:
    """A matrix with the same nodes on top and at the side, below any titles."""
    best, most = None, 0.0
    framings = chain(_framings(rows, separator), _framings(_names_first(rows), separator))
    for grid in framings if options.header is not False else []:
        grid = grid.without_margins()
        if (score := _fit(grid) or _fit(grid := grid.without_sums())) > most:
            best, most = grid, score
            if score == len(grid.side) == len(grid.top):
                break
    return best and best.without_sums()


def _framings(rows: list[Row], separator: str) -> Iterator[Grid]:
    """The table with each cell that could be the corner between the two kinds of labels."""
    for position, row in enumerate(rows[:-2][:8]):
        below = rows[position + 1 :]
        # R's write.table leaves out the corner.
        short = len(row.cells) + 1 in (len(other.cells) for other in below[:2])
        for cells in [row.cells, *[["", *row.cells]] * short]:
            for start, corner in enumerate(takewhile(lambda c: not is_entry(c), cells[:-2][:3]), 1):
                left = [
                    k for k in range(start - 1) if any(r.cells[k : k + 1] != [""] for r in below)
                ]
                outer = [f"line {title.line}" for title in rows[:position]]
                outer += [f"column {k + 1}" for k in left]
                grid = Grid.of(cells[start:], below, start, True, separator)
                yield replace(grid, corner=corner, dropped=tuple(outer))
        if sum(map(is_number, row.cells)) > 1:  # Labels stand no lower than the first numbers.
            return


def _names_first(rows: list[Row]) -> list[Row]:
    """The rows with a column of names that stands behind numbers moved to the front, or none."""
    cells = rows[len(rows) // 2].cells if rows else []
    k = next((k for k, cell in enumerate(cells) if cell and not is_entry(cell)), 0)
    if not k or len(set(rows[0].cells) & {row.cells[k] for row in rows[1:] if row.cells[k:]}) < 2:
        return []
    return [r._replace(cells=r.cells[k : k + 1] + r.cells[:k] + r.cells[k + 1 :]) for r in rows]


def _fit(grid: Grid) -> float:
    """How many rows have their column. Labels that only count the rows pair up by position."""
    side, top = grid.side, grid.top
    if min(grid.cells.shape) < 2 or grid.entries.sum() <= 2 * grid.texts.sum():
        return 0
    if grid.corner and not any(side):  # The column of labels has a title, but was left empty.
        is_square = len(side) == len(set(top) - {""}) == len(top)
        return len(side) - 0.5 if is_square and not any(map(is_field, top)) else 0
    if not all(side + top) or (repeated(top) + repeated(side) and is_number(top[0])):
        return 0
    paired, square = len(grid.pairs), len(side) == len(top)
    if square and paired == len(side):
        return paired
    if square and by_position(grid):
        return len(side) - 0.5
    # A few numbers may pair up by chance.
    worded = not all(map(is_number, grid.pairs))
    return paired if worded or (paired > 1 and 2 * paired >= min(len(side), len(top))) else 0


def by_position(grid: Grid) -> bool:
    """Whether the labels on top or at the side are only those that R or pandas makes up."""
    unnamed = re.fullmatch(r"|X|(?i:index|row|unnamed: 0)|\.\.\.1", grid.corner)
    numbered = unnamed and (counts(grid.side) or counts(grid.top))
    return are_placeholders(grid.top) or bool(numbered and 2 * len(grid.pairs) < len(grid.side))


def _unpaired(table: Table, options: Options) -> Grid:
    """A matrix with labels on top, at the side, neither, or with different ones."""
    rows, margin = list(table.rows()), left_margin(table)
    top = rows[0].cells[margin:]
    while top and not top[-1] and not any(any(row.cells[margin + len(top) - 1 :]) for row in rows):
        top.pop()
    full = [row for row in rows[1:] if any(map(is_entry, row.cells))]
    width = max([len(top), *(_length(row) - margin for row in full)])
    side = [row.cells[margin] for row in full if row.cells[margin:]]
    worded = any(cell and not is_entry(cell) for cell in top[1:-1] or top[1:]) or not top[0]
    has_top = worded or (counts(top) and len(full) == len(top)) or len(top) < width == len(full) + 1
    has_top = has_top if options.header is None else options.header
    if not rows[has_top:]:
        raise FileError("the matrix has labels but no entries", rows[0].line)
    side = side if has_top else [top[0], *side]
    has_side = 2 * sum(bool(name) and not is_entry(name) for name in side) > len(side)
    spare = width - len(side) - sum(map(is_summary, top[1:])) + sum(map(is_summary, side))
    has_side |= spare == 1 and (has_top or counts(side))
    has_side |= bool(options.layout) and has_top and not top[0]
    above = top[has_side and len(top) >= width :] if has_top else []
    grid = Grid.of(above, rows[has_top:], margin + has_side, has_side, table.separator)
    return replace(grid, corner=top[0]).without_margins().without_sums()


def is_field(name: str) -> bool:
    """Whether a name is that of a list's column, such as a date or a weight. "Ward N" is not."""
    lettered = any(len(word) == 1 for word in vocabulary.words(name))
    return (is_time(name) or is_amount(name)) and not (lettered or is_summary(name))


def left_margin(table: Table) -> int:
    """How many empty columns stand at the left."""
    return next(k for k in range(table.width) if any(table.column(k)))


def _length(row: Row) -> int:
    return 1 + max(k for k, cell in enumerate(row.cells) if cell)
