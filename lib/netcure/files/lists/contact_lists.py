"""Contact lists as SocioPatterns writes them: a row ``t i j`` for each moment that two are near."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from netcure.core.numerics.arrays import Floats
from netcure.files.links import Links
from netcure.files.lists.edge_lists import is_quoted
from netcure.files.lists.ends import Pair, choose_ends, ends_note
from netcure.files.lists.survey import Column, Survey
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
    codes, labels, values, _ = _read(survey, ends, {} if time.is_dated else {time: "time"}, options)
    first, second = np.array(labels, dtype=object)[codes]
    times = values[0] if values else _seconds(survey.table, time, options)
    # A column of days and one of times of day belong together.
    for other in survey.others(*ends, time):
        if {_part(time), _part(other)} == {"day", "clock"}:
            times = times + _seconds(survey.table, other, options)
            break
    return pd.DataFrame({"t": times, "i": first, "j": second})[(codes >= 0).all(axis=0)]


def totals(table: Table, options: Options) -> Links:
    """An undirected link per pair. Its weight is the number of its rows, or a column's sum."""
    survey, ends, time = _find(table, options)
    weight = None if options.weight in ("auto", None) else survey.chosen(str(options.weight), *ends)
    valued = ({} if time.is_dated else {time: "time"}) | ({weight: "weight"} if weight else {})
    codes, labels, values, _ = _read(survey, ends, valued, options)
    how = f"with column {weight} added up" if weight else "counted"
    options.notes.extend(
        [ends_note(ends), f"contacts at the times in column {time}, {how} per pair"]
    )
    options.notes.extend(unused_notes(survey, ends, time, weight))
    rows = Links(codes[0], codes[1], None, labels, False)
    rows = replace(rows, weights=values[-1] if weight else np.ones(codes.shape[1])).complete()
    ordered = np.sort([rows.tails, rows.heads], axis=0)
    (tails, heads), pair = np.unique(ordered, axis=1, return_inverse=True)
    sums = None if options.weight is None else 1.0 * np.bincount(pair.ravel(), rows.weights)
    return replace(rows, tails=tails, heads=heads, weights=sums)


def _find(table: Table, options: Options) -> tuple[Survey, Pair, Column]:
    """The two persons and the time."""
    table = table.without_total(options).without_title(options)
    first = table.sample[0]
    worded = not any(is_number(cell) or is_date(cell) for cell in first.cells)
    names = first.cells if (worded if options.header is None else options.header) else None
    survey = Survey.of(table.after(first) if names else table, names)
    columns = [column for column in survey.others() if column.name or not names]
    if len(columns) < 3:
        raise FileError("each row must have a time and two labels, such as t i j", first.line)
    time = next((column for column in columns if column.is_time), None)
    if not (time or names) and len(columns) == 4:  # KONECT writes i j weight t.
        time = columns[3] if list(filter(_is_unix_time, columns)) == columns[3:] else None
    time = time or (columns[0] if options.names_ends else _unnamed_time(*columns[:3]))
    one, other, *_ = (column for column in columns if column is not time)
    ends = (
        choose_ends(survey, (one, other), options) if names or options.names_ends else (one, other)
    )
    free = [column for column in columns if column not in ends]
    return survey, ends, _finest_time(free)


def _finest_time(free: list[Column]) -> Column:
    """The first column of times, unless a later one is much finer, as seconds are beside days."""
    times = [c for c in free if c.is_time or (c.is_numeric and "time" in vocabulary.words(c.name))]
    times = times or list(filter(_is_unix_time, free))
    if not times:
        return max(free, key=lambda column: column.is_numeric)
    most = max(len(column.labels) for column in times)
    return next(column for column in times if 2 * len(column.labels) > most)


def _is_unix_time(column: Column) -> bool:
    return column.is_stamped and len(column.filled[0]) > 8


def _unnamed_time(first: Column, second: Column, third: Column) -> Column:
    """The first column, unless it holds the same kind of labels as the second."""
    if not first.is_numeric:
        return third if third.is_numeric or not second.is_numeric else second
    if not third.is_numeric or first.overlap(second) <= 2 * second.overlap(third):
        return first
    if first.steps is not None and third.steps is None and not third.is_stamped:
        raise FileError(
            "the time may be column 1 or 3; for t i j pass --source 2 --target 3, and for i j t "
            "pass --source 1 --target 2"
        )
    return third


def _read(survey: Survey, ends: Pair, valued: dict[Column, str], options: Options) -> Columns:
    table = survey.table.with_missing(MISSING) if is_quoted(survey.table, ends) else survey.table
    names = {column.index: name for column, name in valued.items()}
    found = read_columns(table, [end.index for end in ends], names, options, gaps=[])
    codes, labels = respell(list(found.codes), found.labels, spellings(found.labels))
    return found._replace(codes=np.array(codes), labels=list(labels))


def _part(column: Column) -> str | None:
    """Whether a column holds only days, or only times of day."""
    if not column.is_dated:
        return None
    return "clock" if ":" in column.filled[0][:3] else None if ":" in column.filled[0] else "day"


def _seconds(table: Table, time: Column, options: Options) -> Floats:
    """Since 1970, or since midnight. The year must come first: 01/02/2024 has two readings."""
    (codes,), cells, _, line_of = read_columns(table, [time.index], {}, options)
    dated = [f"1970-01-01 {cell}" if ":" in cell[:3] else cell for cell in cells]
    found = pd.to_datetime(dated, format="ISO8601", errors="coerce", utc=True)
    if found.hasnans:
        bad = int(found.isna().argmax())
        cause = f"the time {cells[bad]!r} must be a number, or written as 2024-02-01 09:30:00"
        raise FileError(cause, line_of(int(np.argmax(codes == bad))))
    return (found - pd.Timestamp(0, tz="UTC")).total_seconds().to_numpy()[codes]
