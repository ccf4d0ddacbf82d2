"""The evidence that a table has a row for each moment of a contact, and not for each link.

In such a table the same two persons meet again and again, nobody meets themselves, and one column
runs like a clock. Read as a list of links, it would get that clock as an end or as the weight.
"""

from enum import IntEnum
from itertools import combinations

import numpy as np

from netcure.files.lists.survey import (
    CHANCE_OVERLAP,
    FEW_ROWS,
    Column,
    Pair,
    Survey,
    describes,
    repeats,
)
from netcure.files.text import vocabulary

#: One or two repeats may be slips in a list of links.
_LEAST_REPEATS = 3
#: Fewer weights than this often stand in their order by chance.
_LEAST_RUN = 5
#: From this many rows on, hardly a list of links names each pair twice and is sorted by weight.
_MANY_ROWS = 50
#: A clock may start again each day, so up to this share of its steps may go back.
_MOST_FALLS = 0.2
#: Badges now and then record a contact twice. More duplicates than this share speak against times.
_MOST_DUPLICATES = 0.05
#: Contact lists are narrow, and the search for the persons grows as the square of the width.
_MOST_COLUMNS = 12


class Evidence(IntEnum):
    """How much says that a column holds the times of contacts."""

    NONE = 0
    #: Weights or labels may look so by chance. The reading goes on, with a warning.
    WEAK = 1
    #: The reading stops, and asks.
    STRONG = 2


def find_persons(survey: Survey) -> Pair | None:
    """The two columns with most labels in common, if they could be persons who meet repeatedly."""
    columns = _may_be_persons(survey)
    pairs = [
        (one, other)
        for one, other in combinations(columns[:_MOST_COLUMNS], 2)
        if one.is_numeric == other.is_numeric and one.shared(other)
    ]
    pairs = [pair for pair in pairs if not any(describes(pair, other) for other in pairs)]
    if not pairs:
        return None
    persons = max(pairs, key=lambda pair: pair[0].shared(pair[1]) * pair[0].overlap(pair[1]))
    if persons[0].meets(persons[1]) or not repeats(persons):
        return None
    return persons


def persons_beside(survey: Survey, ends: Pair) -> Pair | None:
    """Who may meet in place of these ends. Beside a named time, they need share no label."""
    persons = find_persons(survey)
    if persons or not any(end.is_time or _is_named_clock(end) for end in ends):
        return persons
    columns = _may_be_persons(survey)
    return (columns[0], columns[1]) if len(columns) > 1 else None


def find_clock(survey: Survey, persons: Pair) -> tuple[Column | None, Evidence]:
    """The column that is likeliest to say when the persons met."""
    found = {column: as_clock(survey, column, persons) for column in survey.others(*persons)}
    best = max(found.values(), default=Evidence.NONE)
    if best is Evidence.NONE:
        return None, best
    likeliest = [column for column in found if found[column] is best]
    return max(likeliest, key=lambda column: len(column.labels)), best


def as_clock(survey: Survey, column: Column, persons: Pair) -> Evidence:
    """How much says that a column holds the times at which the persons met."""
    rows = len(column.cells)
    repeated = repeats(persons)
    is_row_number = bool(survey.names) and not column.name
    if not repeated or is_row_number or column.has_gaps or column.is_constant:
        return Evidence.NONE
    is_long = rows >= FEW_ROWS and repeated >= _LEAST_REPEATS
    moments = set(zip(persons[0].cells, persons[1].cells, column.cells, strict=True))
    tells_apart = len(moments) >= (1 - _MOST_DUPLICATES) * rows
    if column.is_time or column.is_unix_time:
        return Evidence.STRONG if is_long and tells_apart else Evidence.WEAK
    if not (column.is_numeric and tells_apart) or _is_named_otherwise(column):
        return Evidence.NONE

    is_named = _is_named_clock(column)
    # A weight hardly ever stands in front of the ends.
    leads = column.index < min(person.index for person in persons)
    if _runs(column) and (is_named or rows >= _LEAST_RUN):
        is_busy = rows >= _MANY_ROWS and 2 * repeated >= rows
        says_when = is_named and not vocabulary.is_amount(column.name)  # Not so "minutes".
        is_sure = says_when or leads or column.ticks or is_busy
        return Evidence.STRONG if is_long and is_sure else Evidence.WEAK
    # A table that is sorted by pair, or not at all, tells less.
    is_varied = 2 * len(column.labels) > rows
    runs_per_pair = is_long and _runs_per_pair(column, persons)
    if leads and is_long and (is_varied or runs_per_pair):
        return Evidence.STRONG
    if "time" in vocabulary.words(column.name) or (runs_per_pair and (is_named or is_varied)):
        return Evidence.WEAK
    return Evidence.NONE


def starts_with_clock(survey: Survey) -> Evidence:
    """How much says that unnamed columns are t i j, even if no pair meets twice."""
    if survey.names or len(survey.others()) < 3:
        return Evidence.NONE
    time, first, second, *rest = survey.others()
    if time.is_dated:  # With further columns, one of those may be a weight.
        return Evidence.NONE if rest else Evidence.STRONG
    if first.is_numeric != second.is_numeric or second.has_fractions or not time.is_numeric:
        return Evidence.NONE
    rises = len(time.labels) > 2 and np.diff(time.numbers).min() >= 0
    if time.is_unix_time and not first.is_stamped:
        is_sure = not second.is_numeric or (rises and first.shared(second))
        return Evidence.STRONG if is_sure else Evidence.WEAK
    if not rises or not first.shared(second):
        return Evidence.NONE
    is_long = len(time.cells) >= FEW_ROWS
    if is_long and time.ticks and first.shared(second) > time.shared(first):
        return Evidence.WEAK if rest and first.meets(second) else Evidence.STRONG
    if time.shared(first):
        return Evidence.NONE
    if time.has_fractions or not second.is_numeric:
        return Evidence.NONE if rest and not is_long else Evidence.STRONG
    if first.overlap(second) <= CHANCE_OVERLAP:
        return Evidence.NONE
    # Persons, places and small weights look the same, but a weight equals its place now and then.
    return Evidence.STRONG if is_long and not rest and not first.meets(second) else Evidence.WEAK


def _may_be_persons(survey: Survey) -> list[Column]:
    columns = [column for column in survey.candidates() if not _is_named_clock(column)]
    return [column for column in columns if not vocabulary.is_status(column.name)]


def _is_named_clock(column: Column) -> bool:
    return column.is_numeric and vocabulary.may_be_time(column.name)


def _is_named_otherwise(column: Column) -> bool:
    """Whether a column's name says that it holds amounts or reference numbers."""
    if vocabulary.is_identifier(column.name) or vocabulary.is_duration(column.name):
        return True
    return vocabulary.is_amount(column.name) and not vocabulary.may_be_time(column.name)


def _runs(column: Column) -> bool:
    """Whether the numbers rise from row to row, but for a few new starts."""
    steps = np.diff(column.numbers)
    return len(column.labels) > 2 and (steps < 0).sum() <= _MOST_FALLS * np.count_nonzero(steps)


def _runs_per_pair(column: Column, persons: Pair) -> bool:
    """Whether the numbers never fall from one row of a pair to its next."""
    last: dict[tuple[str, str], float] = {}
    for one, other, time in zip(persons[0].cells, persons[1].cells, column.numbers, strict=True):
        if time < last.get((one, other), time):
            return False
        last[one, other] = time
    return True
