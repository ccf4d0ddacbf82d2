"""What speaks against two columns as the ends of the links, and what to advise instead."""

from itertools import combinations
from typing import NamedTuple

import numpy as np

from netcure.files.lists.clocks import find_clock
from netcure.files.lists.survey import CHANCE_OVERLAP, FEW_ROWS, Column, Pair, Survey, describes
from netcure.files.text import vocabulary
from netcure.files.text.labels import is_whole
from netcure.files.text.vocabulary import is_amount, is_identifier, is_trait

#: Of a column that refers to cases, more than this share are cases. The rest came from outside.
_LEAST_REFERRING = 0.8


class Doubt(NamedTuple):
    """A reason against the ends. It is weak if a true list of links may look so by chance."""

    reason: str
    is_weak: bool = False


def find_doubt(survey: Survey, ends: Pair) -> Doubt | None:
    """The first thing that speaks against two columns, if any does."""
    first, second = ends
    others = survey.others(*ends)
    rival = _rival(survey, ends)
    is_weak = rival is not None and _may_hold_weights(survey, ends, rival)
    for end in ends:
        if (end.is_dated and not first.shared(second)) or (end.is_time and others):
            return Doubt(f"{end} holds times")
        if end.is_constant and rival:
            return Doubt(f"{end} is the same in every row", is_weak)
        if end.is_constant and _has_other_ends(survey, ends):
            return Doubt(f"{end} is the same in every row", _may_be_star(survey, ends))
    if rival and not first.shared(second):
        return Doubt(f"they share no label, while {rival[0]} and {rival[1]} do", is_weak)
    if rival and rival[0] is second and len(others) > 1:
        has_few = 2 * len(first.labels) <= len(second.labels)
        if has_few and rival[1].labels == second.labels:
            reason = f"{second} and {rival[1]} have the same labels, and {first} has few"
            return Doubt(reason, is_weak)
    if rival and rival[0] is first and _refers(rival[1], first):
        return Doubt(f"{rival[1]} refers to {first}")
    if first.is_key and others and is_trait(second.name) and not is_trait(first.name):
        return Doubt(f"{second} describes {first}")
    if rival and first not in rival and _numbers_rows(survey, first):
        return Doubt(f"{first} numbers the rows", is_weak)
    if _may_be_matrix(survey):
        return Doubt(f"{second} holds numbers like the rest")
    return None


def advice(survey: Survey, ends: Pair) -> str:
    """The options that the evidence supports, in place of doubtful ends."""
    if _may_be_matrix(survey):
        return "pass --source and --target, or --layout matrix if the columns are nodes too"
    rival = _rival(survey, ends)
    if not rival:
        return "pass --source and --target with the columns that are"
    first, *rest = survey.others()
    may_be_time = first.is_numeric and not first.is_constant
    if not survey.names and may_be_time and rival == tuple(rest[:2]):
        return "for contacts t i j pass --layout contacts, and else --source and --target"
    source, target = _sender_first(rival)
    flags = f"--source {survey.flag(source)} --target {survey.flag(target)}"
    clock, _ = find_clock(survey, rival)
    if clock:
        return f"pass {flags}, and to count each pair's rows add --layout contacts"
    return f"pass {flags}, or the columns that you mean"


def is_star_or_chain(survey: Survey, ends: Pair) -> bool:
    """Whether closely numbered nodes form a star, a path or a ring, beside their weights.

    Such ends are constant or count the rows, and small weights equal some of them by chance.
    """
    others = [c for c in survey.others(*ends) if not c.is_time and (c.name or not survey.names)]
    labels = ends[0].labels | ends[1].labels
    if len(others) != 1 or not others[0].is_numeric or others[0].has_gaps:
        return False
    if not all(map(is_whole, labels)):
        return False
    if _numbers_rows(survey, ends[0]) and is_identifier(ends[0].name):
        return False
    if any(end.is_time or not (end.is_key or len(end.labels) == 1) for end in ends):
        return False
    steps = np.diff(sorted(map(int, labels)))
    is_star = any(len(end.labels) == 1 for end in ends)
    return len(set(steps)) == 1 or (is_star and steps.sum() < 2 * len(labels))


def _rival(survey: Survey, ends: Pair) -> Pair | None:
    """The likeliest other pair of columns that share labels."""
    pairs = [pair for pair in combinations(survey.candidates(), 2) if _competes(survey, pair, ends)]
    # The roles of two persons share labels too, but they only describe the persons.
    rivals = [pair for pair in pairs if not any(describes(pair, other) for other in (ends, *pairs))]
    # Reference numbers may equal some labels by chance. Only a case is referred to by another.
    references = ends[0] if _numbers_rows(survey, ends[0]) else None

    def merit(pair: Pair) -> tuple[bool, bool, bool, float]:
        one, other = pair
        return _refers(other, one), not one.is_numeric, references not in pair, one.overlap(other)

    return max(rivals, key=merit, default=None)


def _competes(survey: Survey, pair: Pair, ends: Pair) -> bool:
    """Whether two columns share labels. Numbers must share more than chance would give."""
    one, other = pair
    if set(pair) == set(ends) or one.cells == other.cells or not one.shared(other):
        return False
    if all(vocabulary.is_status(column.name) for column in pair):
        return False
    if _refers(other, one) or not (one.is_numeric or other.is_numeric):
        return True
    # In "person, place, visits" the visits are a weight, though they may equal some persons.
    if one is ends[0] and len(survey.others()) == 3 and not is_trait(ends[1].name):
        return False
    return one.shared(other) > 1 and one.overlap(other) > CHANCE_OVERLAP


def _may_hold_weights(survey: Survey, ends: Pair, rival: Pair) -> bool:
    """Whether the rival may be one of the ends and the weights, which equal some of its labels."""
    end, weights = rival
    if end not in ends or not weights.is_numeric or weights.has_gaps:
        return False
    if ends[0].is_numeric != ends[1].is_numeric:
        return False
    if any(c.is_numeric and c.may_be_end for c in survey.candidates() if c not in (*ends, weights)):
        return False
    if vocabulary.may_be_time(weights.name):
        return True
    if end.meets(weights):  # Few lists have self-loops, but for a whole matrix in long form.
        return end.labels != weights.labels or len(end.cells) < FEW_ROWS
    return len(end.cells) < FEW_ROWS and not _numbers_rows(survey, ends[0])


def _has_other_ends(survey: Survey, ends: Pair) -> bool:
    """Whether a column is left that could take the place of a constant end."""
    others = [column for column in survey.candidates() if column not in ends]
    texts = [column for column in survey.candidates() if not column.is_numeric]
    if len(texts) > 1 and not all(end.is_numeric for end in ends):
        return any(column not in ends for column in texts)
    # One column of numbers is the weight.
    numbers = [column for column in others if column.is_numeric and column.name]
    return len([column for column in numbers if not is_amount(column.name)]) > 1


def _may_be_star(survey: Survey, ends: Pair) -> bool:
    """Whether each row has a leaf of its own, while the other texts are of a few kinds only."""
    texts = [c for c in survey.candidates() if c not in ends and not c.is_numeric]
    if not texts or ends[0].is_numeric != ends[1].is_numeric:
        return False
    return any(end.is_key for end in ends) and not any(column.is_key for column in texts)


def _sender_first(pair: Pair) -> Pair:
    """By their names; and an infector has fewer labels than the cases, who have a row each."""
    one, other = pair
    roles = [vocabulary.role(column.name) for column in pair]
    undecided = (vocabulary.SENDER + vocabulary.RECEIVER) / 2
    sides = [role.side if role else undecided for role in roles]
    other_infects = one.is_key and other.labels - {"0"} < one.labels
    return (other, one) if sides[0] > sides[1] or other_infects else pair


def _refers(column: Column, cases: Column) -> bool:
    """Whether a column names one of the cases in some rows, and nothing in others."""
    if not (column.name and column.has_gaps and cases.is_key):
        return False
    return column.shared(cases) > _LEAST_REFERRING * len(column.labels)


def _numbers_rows(survey: Survey, column: Column) -> bool:
    is_reference = column.counts or is_identifier(column.name)
    return bool(survey.names) and column.is_key and is_reference


def _may_be_matrix(survey: Survey) -> bool:
    """Whether each row has a name of its own, and then three numbers or more."""
    side, *rest = survey.others()
    has_entries = len(rest) > 2 and all(column.is_numeric for column in rest)
    return bool(survey.names) and side.is_key and not side.is_numeric and has_entries
