"""The nodes and the entries of a matrix in text."""

from dataclasses import replace

import numpy as np
import pandas as pd

from netcure.core.numerics.arrays import Floats
from netcure.core.values import listing, repeated
from netcure.files.links import Links
from netcure.files.matrices.label_matching import are_placeholders, counts
from netcure.files.matrices.label_positions import by_position, find_grid
from netcure.files.matrices.margins import NO_VALUE, Grid
from netcure.files.options import FileError, Options
from netcure.files.text import numbers
from netcure.files.text.labels import fault
from netcure.files.text.table import Table


def read_matrix(table: Table, options: Options) -> Links:
    """The row infects the column."""
    grid = find_grid(table, options)
    if grid.dropped:
        options.notes.append(f"margins dropped: {', '.join(grid.dropped)}")
    _check(grid)
    rows, columns = _nodes(grid, options)
    nodes = list(dict.fromkeys(rows + columns))
    place = {name: k for k, name in enumerate(nodes)}
    places = np.array([place[name] for name in columns])
    matrix = np.zeros((len(nodes), len(nodes)))
    matrix[: len(rows), places] = _entries(grid, places, options)
    is_bipartite = len(nodes) == len(rows) + len(columns)
    if is_bipartite:
        options.notes.append("rows and columns are two kinds of nodes")
    links = Links.of_matrix(matrix, nodes if any(grid.side + grid.top) else 0, options)
    links = replace(links, is_unlabelled=counts(nodes) or are_placeholders(nodes))
    return replace(links, directed=False) if is_bipartite else links


def _check(grid: Grid) -> None:
    """Refuse short rows, and labels that are missing or repeated."""
    if not grid.cells.size:
        raise FileError("the matrix has labels but no entries")
    beside = 1 if any(grid.side) else 0
    for line, length in zip(grid.lines, grid.lengths, strict=True):
        if length < len(grid.top):
            cause = f"the row has {beside + length} cells, and others have {beside + len(grid.top)}"
            raise FileError(cause, line)
    top_lines = [_top_line(grid)] * len(grid.top)
    for names, lines in ((grid.side, grid.lines), (grid.top, top_lines)):
        if not any(names):
            continue
        for name, line in zip(names, lines, strict=True):
            if not name or fault(name):
                raise FileError(f"a label is {fault(name) or 'missing'}", line)
        twice = repeated(names)
        if twice:
            raise FileError(f"the label {listing(twice)} is repeated", _top_line(grid))


def _top_line(grid: Grid) -> int:
    return max(grid.lines[0] - 1, 1)


def _nodes(grid: Grid, options: Options) -> tuple[list[str], list[str]]:
    """The node of each row, and of each column."""
    side = grid.side
    top = grid.top
    is_square = len(side) == len(top)
    if not (any(side) and any(top)):
        if not is_square:
            raise _not_square(grid)
        numbering = list(map(str, range(len(side))))
        nodes = next(labels for labels in (side, top, numbering) if any(labels))
        return nodes, nodes
    if is_square and len(grid.pairs) < len(side) and by_position(grid):
        nodes = top if counts(side) and not (are_placeholders(top) or counts(top)) else side
        options.notes.append(f"row {side[0]!r} taken as column {top[0]!r}, and so on in order")
        return nodes, nodes
    for row, column in grid.pairs.items():
        if row != column:
            options.notes.append(f"row {row!r} taken as column {column!r}, and so on")
            break
    row_of = {column: row for row, column in grid.pairs.items()}
    columns = [row_of.get(name, name) for name in top]
    unpaired = sorted(set(side) ^ set(columns))
    if unpaired and not options.layout:
        raise FileError(
            f"rows and columns have different labels: {listing(unpaired)}; if each is a node of "
            "its own, pass --layout matrix, and else give a node one label in both",
            _top_line(grid),
        )
    if unpaired:
        options.notes.append(f"{listing(unpaired)} only in the rows or only in the columns")
    return side, columns


def _not_square(grid: Grid) -> FileError:
    height, width = grid.cells.shape
    cause = f"as a matrix this is not square: it has {height} rows of {width} numbers"
    hints = []
    if height == width + 1 and not any(grid.top) and not repeated(grid.cells[0].tolist()):
        hints.append("if the first row holds labels, pass --header")
    ends = grid.cells[:, :1] if any(grid.side) else grid.cells[:, :2]
    if "".join(ends.ravel()).isdecimal():
        hints.append("for a list of links, pass --layout edges")
    hints = hints or ["give each node one row and one column"]
    return FileError("; ".join([cause, *hints]))


def _entries(grid: Grid, places: np.ndarray, options: Options) -> Floats:
    """`places` has the row of each column's node."""
    cells = grid.cells.copy()
    diagonal = [(row, column) for column, row in enumerate(places) if row < len(cells)]
    unset = [place for place in diagonal if cells[place] in NO_VALUE]
    if unset:
        options.notes.append(f"{cells[unset[0]]} on the diagonal taken as 0")
        cells[tuple(np.transpose(unset))] = "0"
    codes, distinct = pd.factorize(cells.ravel())

    def line_of(code: int) -> int:
        return grid.lines[int(np.argmax(codes == code)) // len(places)]

    for code, cell in enumerate(distinct):
        if cell in NO_VALUE:
            cause = f"the entry {cell} is not a number; write 0 where there is no link"
            raise FileError(cause, line_of(code))
    if "" in distinct:
        options.notes.append("empty cells taken as 0")
    filled = [cell or "0" for cell in distinct]
    mark = options.decimal or numbers.decimal_mark(filled, grid.separator)
    return numbers.parse(filled, mark, "entry", line_of)[codes].reshape(cells.shape)
