"""Compiled loops over compressed sparse rows. They check no bounds; `large` calls them.

Each reads or writes at scattered places, and asks for them well before their turn.
"""

import numpy as np

from netcure.core.numerics.arrays import Floats, Ints, Mask
from netcure.core.numerics.compiling import compiled, prefetch

#: This many entries take about as long as a load from memory.
_AHEAD = 128
#: A transpose does more with each entry, so half as many do.
_SCATTER_AHEAD = _AHEAD // 2
#: A search asks this many turns ahead for a row's entries, and twice as far for where they start.
_TURNS_AHEAD = 8
#: The column numbers in one line of the cache, which has 64 bytes.
_LINE = 16


@compiled
def multiply(
    starts: Ints, columns: Ints, entries: Floats, x: Floats, y: Floats, first: int, last: int
) -> None:
    """Some rows of y = Mx, at least one. A loop per row would be mispredicted more often."""
    row = first
    row_end = np.uint64(starts[row + 1])
    total = 0.0
    for k in range(np.uint64(starts[first]), np.uint64(starts[last])):
        prefetch(x, _later(columns, k, _AHEAD))
        while k == row_end:  # More than once if the next rows are empty.
            y[row] = total
            row += 1
            row_end = np.uint64(starts[row + 1])
            total = 0.0
        total += entries[k] * x[np.uint64(columns[k])]
    for rest in range(row, last):
        y[rest] = total
        total = 0.0


@compiled
def count_columns(starts: Ints, columns: Ints, counts: Ints, first: int, last: int) -> None:
    """Add up how many entries some rows have in each column."""
    for k in range(starts[first], starts[last]):
        prefetch(counts, _later(columns, k, _AHEAD))
        counts[columns[k]] += 1


@compiled
def scatter(
    starts: Ints,
    columns: Ints,
    entries: Floats,
    free: Ints,
    rows: Ints,
    moved: Floats,
    first: int,
    last: int,
) -> None:
    """Put some rows into a transpose. `free` holds each column's next place in it."""
    for row in range(first, last):
        for k in _span(starts, row):
            # Two loads in turn: first a column's free place, and then what lies there.
            prefetch(free, _later(columns, k, _SCATTER_AHEAD))
            soon = free[_later(columns, k, _SCATTER_AHEAD // 2)]
            prefetch(rows, soon)
            prefetch(moved, soon)
            column = columns[k]
            place = free[column]
            rows[place] = row
            moved[place] = entries[k]
            free[column] = place + 1


@compiled
def mark_inner(
    starts: Ints, columns: Ints, labels: Ints, keep: Mask, counts: Ints, first: int, last: int
) -> None:
    """Mark and count the entries of some rows that join two different nodes with one label."""
    for row in range(first, last):
        count = 0
        for k in _span(starts, row):
            prefetch(labels, _later(columns, k, _AHEAD))
            keep[k] = (labels[columns[k]] == labels[row]) & (columns[k] != row)
            count += keep[k]
        counts[row] = count


@compiled
def compress(
    columns: Ints, entries: Floats, keep: Mask, kept_columns: Ints, kept_entries: Floats
) -> None:
    """Copy the marked entries."""
    place = 0
    for k in range(len(keep)):
        if keep[k]:
            kept_columns[place] = columns[k]
            kept_entries[place] = entries[k]
            place += 1


@compiled
def search(
    starts: Ints, columns: Ints, roots: Ints, parents: Ints, seen: Mask, queue: Ints
) -> None:
    """Breadth first, along arcs row → column. The queue has a spare place at its end."""
    end = 0
    for root in roots:
        if not seen[root]:
            seen[root] = True
            parents[root] = root
            queue[end] = root
            end += 1
    for turn in range(len(queue)):
        if turn == end:
            return
        prefetch(starts, queue[min(turn + 2 * _TURNS_AHEAD, end - 1)])
        soon = starts[queue[min(turn + _TURNS_AHEAD, end - 1)]]
        prefetch(columns, soon)
        prefetch(columns, soon + _LINE)
        row = queue[turn]
        first_found = end
        for k in _span(starts, row):
            # Every column is written, and only a new one stays: a branch would be mispredicted.
            column = columns[k]
            queue[end] = column
            end += not seen[column]
            seen[column] = True
        for found in range(first_found, end):
            parents[queue[found]] = row


@compiled
def mark_senders(starts: Ints, columns: Ints, among: Mask, marked: Mask) -> int:
    """One pass that marks rows with an arc to a marked node. It says how many are new."""
    new = 0
    for row in range(len(marked)):
        if among[row] and not marked[row]:
            for k in _span(starts, row):
                if marked[columns[k]]:
                    marked[row] = True
                    new += 1
                    break
    return new


@compiled
def _span(starts: Ints, row: int) -> range:
    """The places of a row's entries. Unsigned ones need no test for counting from the end."""
    return range(np.uint64(starts[row]), np.uint64(starts[row + 1]))


@compiled
def _later(columns: Ints, k: int, lead: int) -> int:
    """The column of the entry that comes `lead` places after entry k, or of the last one."""
    place = np.minimum(np.uint64(k) + np.uint64(lead), np.uint64(len(columns) - 1))
    return int(columns[place])
