"""Contact lists as SocioPatterns writes them: a row ``t i j`` for each moment that two are near."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from netcure.core.numerics.arrays import Floats
from netcure.files.links import Links
from netcure.files.lists.clocks import Evidence, as_clock, find_clock, find_persons
from netcure.files.lists.edge_lists import is_quoted
from netcure.files.lists.ends import choose_ends, ends_note
from netcure.files.lists.survey import Column, Pair, Survey, repeats
from netcure.files.lists.weights import unused_notes
from netcure.files.options import FileError, Options
from netcure.files.text import vocabulary
from netcure.files.text.columns import Columns, read_columns, respell
from netcure.files.text.labels import MISSING, is_date, spellings
from netcure.files.text.numbers import is_number
from netcure.files.text.table import Table


def moments(table: Table, options: Options) -> pd.DataFrame:
    """The columns t, i and j. Dates and times of day become seconds."""
    survey, ends, time = _find(table, options)
    found = _read(survey, ends, time, None, options)
    first, second = np.array(found.labels, dtype=object)[found.codes]
    times = _seconds(survey.table, time, options) if time.is_dated else found.numbers[0]
    # A column of days and one of times of day belong together.
    for other in survey.others(*ends, time):
        if {_part(time), _part(other)} == {"day", "clock"}:
            times = times + _seconds(survey.table, other, options)
            break
    has_both = (found.codes >= 0).all(axis=0)
    return pd.DataFrame({"t": times, "i": first, "j": second})[has_both]


def totals(table: Table, options: Options) -> Links:
    """A link per pair, undirected unless asked. Its weight counts its rows, or sums a column."""
    survey, ends, time = _find(table, options)
    weight = survey.chosen(str(options.weight), *ends) if options.names_weight else None
    found = _read(survey, ends, time, weight, options)
    how = f"with column {weight} added up" if weight else "counted"
    options.notes.append(ends_note(ends))
    options.notes.append(f"contacts at the times in column {time}, {how} per pair")
    options.notes.extend(unused_notes(survey, ends, time, weight))

    tails, heads = found.codes
    amounts = found.numbers[-1] if weight else np.ones(len(tails))
    rows = Links(tails, heads, amounts, found.labels, directed=False).complete()
    pairs = np.array([rows.tails, rows.heads])
    if not options.directed:
        pairs.sort(axis=0)
    (tails, heads), pair_of_row = np.unique(pairs, axis=1, return_inverse=True)
    sums = np.bincount(pair_of_row.ravel(), rows.weights).astype(float)
    return replace(rows, tails=tails, heads=heads, weights=None if options.weight is None else sums)


def _find(table: Table, options: Options) -> tuple[Survey, Pair, Column]:
    """The two persons and the time."""
    table = table.without_total(options).without_title(options)
    first = table.sample[0]
    has_header = options.header
    if has_header is None:
        has_header = not any(is_number(cell) or is_date(cell) for cell in first.cells)
    survey = Survey.of(table.after(first), first.cells) if has_header else Survey.of(table, None)
    columns = [column for column in survey.others() if column.name or not has_header]
    if len(columns) < 3:
        raise FileError("each row must have a time and two labels, such as t i j", first.line)
    if options.names_ends:
        ends = choose_ends(survey, (columns[1], columns[2]), options)
    else:
        ends = _persons_by_evidence(survey, columns) or _persons_by_place(columns)
        if has_header:
            ends = choose_ends(survey, ends, options)
    free = [column for column in columns if column not in ends]
    return survey, ends, _finest_time(survey, ends, free)


def _persons_by_evidence(survey: Survey, columns: list[Column]) -> Pair | None:
    """Two columns whose pairs repeat, beside one that runs like a clock."""
    first, second, third = columns[:3]
    found = find_persons(survey)
    # In a short list the persons may have few labels in common, or none. So their place counts too.
    starts_with_time = as_clock(survey, first, (second, third)) is Evidence.STRONG
    if starts_with_time and _may_meet(second, third) and not (found and first in found):
        return second, third
    if found and find_clock(survey, found)[0]:
        return found
    meet_often = repeats((first, second)) > repeats((second, third))
    if _may_meet(first, second) and find_clock(survey, (first, second))[0]:
        return (first, second) if meet_often or not _may_meet(second, third) else None
    return None


def _may_meet(one: Column, other: Column) -> bool:
    """Whether two columns hold labels of one kind, and never the same in a row."""
    if vocabulary.may_be_time(one.name) or vocabulary.may_be_time(other.name):
        return False
    is_alike = one.is_numeric == other.is_numeric and one.is_unix_time == other.is_unix_time
    return one.may_be_end and other.may_be_end and is_alike and not one.meets(other)


def _persons_by_place(columns: list[Column]) -> Pair:
    """The first two columns that hold no times."""
    first, second, third = columns[:3]
    times = [column for column in columns if _is_named_or_dated(column)]
    is_clock = first.ticks or first.is_unix_time or first.has_fractions
    if is_clock and not first.shared(second) and third not in times and first not in times:
        times.append(first)
    elif not times and [column for column in columns if column.is_unix_time] == columns[3:]:
        times = columns[3:]  # KONECT writes i j weight t.
    if not times:
        times = [_unnamed_time(first, second, third)]
    persons = [column for column in columns if column not in times]
    if len(persons) < 2:
        persons = [column for column in columns if column is not times[0]]
    return persons[0], persons[1]


def _unnamed_time(first: Column, second: Column, third: Column) -> Column:
    """The first column, unless it holds the same kind of labels as the second."""
    # A stray word among the times must not turn them into persons.
    if 2 * sum(map(is_number, first.filled)) <= len(first.filled):
        return third if third.is_numeric or not second.is_numeric else second
    if not third.is_numeric or first.overlap(second) <= 2 * second.overlap(third):
        return first
    if first.steps is not None and third.steps is None and not third.is_stamped:
        raise FileError(
            "the time may be column 1 or 3; for t i j pass --source 2 --target 3, and for i j t "
            "pass --source 1 --target 2"
        )
    return third


def _is_named_or_dated(column: Column) -> bool:
    return column.is_time or (column.is_numeric and "time" in vocabulary.words(column.name))


def _finest_time(survey: Survey, ends: Pair, free: list[Column]) -> Column:
    """The first column of times, unless a later one is much finer, as seconds are beside days."""
    times = [column for column in free if _is_named_or_dated(column)]
    times = times or [column for column in free if column.is_unix_time]
    first = free[0]
    if first.is_numeric and first not in times:
        is_t_i_j = not survey.names and first.index < ends[0].index and not first.counts
        is_clock = is_t_i_j and (first.steps is not None or first.is_unix_time)
        if is_clock or (not first.counts and as_clock(survey, first, ends) is Evidence.STRONG):
            times.insert(0, first)
    if not times:
        return max(free, key=lambda c: (c.is_numeric, as_clock(survey, c, ends) is Evidence.STRONG))
    most = max(len(column.labels) for column in times)
    return next(column for column in times if 2 * len(column.labels) > most)


def _read(
    survey: Survey, ends: Pair, time: Column, weight: Column | None, options: Options
) -> Columns:
    """The persons, and as numbers the time, unless it is a date, and then any weight."""
    valued = {}
    if not time.is_dated:
        valued[time.index] = "time"
    if weight:
        valued[weight.index] = "weight"
    table = survey.table.with_missing(MISSING) if is_quoted(survey.table, ends) else survey.table
    found = read_columns(table, [end.index for end in ends], valued, options, gaps=[])
    codes, labels = respell(list(found.codes), found.labels, spellings(found.labels))
    return found._replace(codes=np.array(codes), labels=list(labels))


def _part(column: Column) -> str | None:
    """Whether a column holds only the "day", or only the "clock"."""
    if not column.is_dated:
        return None
    if _is_time_of_day(column.filled[0]):
        return "clock"
    return None if ":" in column.filled[0] else "day"


def _is_time_of_day(cell: str) -> bool:
    return ":" in cell[: len("09:")]


def _seconds(table: Table, time: Column, options: Options) -> Floats:
    """Since 1970, or since midnight. The year must come first: 01/02/2024 has two readings."""
    (codes,), cells, _, line_of = read_columns(table, [time.index], {}, options)
    dated = [f"1970-01-01 {cell}" if _is_time_of_day(cell) else cell for cell in cells]
    found = pd.to_datetime(dated, format="ISO8601", errors="coerce", utc=True)
    if found.hasnans:
        bad = int(found.isna().argmax())
        cause = f"the time {cells[bad]!r} must be a number, or written as 2024-02-01 09:30:00"
        raise FileError(cause, line_of(int(np.argmax(codes == bad))))
    return (found - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy()[codes]
