"""The ends that a header names: from and to, origin_code and dest_code, or case and infected_by."""

from itertools import permutations
from typing import NamedTuple

from netcure.files.lists.survey import Column, Pair, Survey
from netcure.files.text import vocabulary
from netcure.files.text.decoding import keyword
from netcure.files.text.labels import by_value
from netcure.files.text.vocabulary import RECEIVER, SENDER, is_identifier, is_infector

#: These name a line list's infectors only if the cells refer to its cases.
_PERHAPS_INFECTORS = ("source", "sourceid", "parent")


class _Merit(NamedTuple):
    """What speaks for two named columns, the weightiest first."""

    are_source_and_target: bool
    come_first: bool
    have_sure_names: bool
    share_labels: bool
    have_alike_names: bool


def named_pair(survey: Survey, default: Pair, default_holds: bool) -> Pair | None:
    """The sender's and the receiver's column. Unsure names do not beat a `default` that holds."""
    named = {column: vocabulary.role(column.name) for column in survey.others()}
    roles = {column: role for column, role in named.items() if role and not column.is_dated}
    merits = {}
    for source, target in permutations(roles, 2):
        if roles[source].side != SENDER or roles[target].side != RECEIVER:
            continue
        sure = roles[source].is_sure and roles[target].is_sure
        alike = roles[source].rest == roles[target].rest
        first = {source, target} == set(default)
        share = bool(source.shared(target))
        if sure or (alike and (first or (not default_holds and _are_labels(source, target)))):
            merits[source, target] = _Merit(
                are_source_and_target=_are_source_and_target(source, target),
                come_first=first and (alike or share),
                have_sure_names=sure and not source.is_time,
                share_labels=share,
                have_alike_names=alike,
            )
    if not merits:
        return None
    best = max(merits, key=merits.__getitem__)
    if "name" not in roles[best[0]].rest:
        return best
    # Of names and codes, those that tell more nodes apart: two towns may have one name.
    codes = [
        p for p, merit in merits.items() if merit.have_alike_names and is_identifier(p[0].name)
    ]
    return max([best, *codes], key=lambda pair: len(pair[0].labels | pair[1].labels))


def line_list_pair(survey: Survey, has_named_pair: bool) -> Pair | None:
    """The infectors and the cases, in a table with a row per case."""

    def unlikeliness(column: Column) -> tuple[bool, int]:
        return not is_infector(column.name), len(column.name)  # infector_id, not infector_school

    for column in sorted(survey.others(), key=unlikeliness):
        sure = is_infector(column.name)
        possible = column.index > 0 and keyword(column.name) in _PERHAPS_INFECTORS
        if not sure and (has_named_pair or not possible):
            continue
        cases = _cases(survey, column, sure)
        if cases:
            return column, max(cases, key=lambda case: _fit_as_cases(case, column))
    return None


def _are_source_and_target(source: Column, target: Column) -> bool:
    return keyword(source.name) == "source" and keyword(target.name) == "target"


def _are_labels(source: Column, target: Column) -> bool:
    """Whether two columns with less certain names, such as home and work, hold the ends."""
    if source.is_time or source.has_fractions or target.has_fractions:
        return False
    is_coded = is_identifier(source.name) or "age" in vocabulary.words(source.name)
    return is_coded or (not source.is_numeric and bool(source.shared(target)))


def _cases(survey: Survey, infectors: Column, sure: bool) -> list[Column]:
    """The columns that the infectors may refer to. Unless their name is `sure`, half must do so."""
    cases = [column for column in survey.others(infectors) if column.may_be_end]
    if sure:
        cases = [case for case in cases if case.shared(infectors)]
    else:
        least = len(infectors.labels) / 2
        cases = [case for case in cases if case.is_key and case.shared(infectors) >= least]
    if any(case.name and case.is_key for case in cases):  # Then row numbers are no cases.
        return [case for case in cases if case.name or not case.counts]
    return cases


def _fit_as_cases(cases: Column, infectors: Column) -> tuple[int, bool, bool]:
    """Infectors are cases, but no case infects itself."""
    rows = zip(cases.cells, infectors.cells, strict=True)
    own = sum(by_value(case) == by_value(infector) for case, infector in rows)
    return cases.shared(infectors) - own, cases.is_key, not cases.counts
