"""Which two columns are the ends of the links. A guess never goes against the evidence."""

from itertools import combinations, permutations
from typing import TypeAlias

import numpy as np

from netcure.files.lists.survey import Column, Survey
from netcure.files.options import FileError, Options
from netcure.files.text import vocabulary
from netcure.files.text.decoding import keyword
from netcure.files.text.labels import by_value
from netcure.files.text.vocabulary import is_amount, is_identifier, is_infector, is_trait

Pair: TypeAlias = tuple[Column, Column]


def choose_ends(survey: Survey, default: Pair, options: Options) -> Pair:
    """Those that the user names, else those with known names, else the `default`."""
    if options.names_ends:
        return _asked(survey, options)
    if options.weight not in ("auto", None):  # The user's weight is no candidate.
        weight = survey.chosen(str(options.weight))
        survey = Survey(survey.table, survey.names, survey.others(weight))
    named = _named_pair(survey, default)
    if not (named and named[0].shared(named[1])) and (cases := _line_list(survey, named)):
        return cases
    if named and named[0].is_numeric == named[1].is_numeric:
        return named
    ends = named or default
    if _is_star_or_chain(survey, ends):
        return ends
    if not survey.names and len(survey.others()) == 3 and _is_timed(*survey.others()):
        if options.layout:
            return ends
        cause = "this looks like contacts, t i j"
        raise FileError(f"{cause}; pass --layout contacts, or if it is not, --layout edges")
    if doubt := _doubt(survey, ends):
        cause = f"columns {ends[0]} and {ends[1]} seem not to be the ends of the links, as {doubt}"
        raise FileError(f"{cause}; {_advice(survey, ends)}")
    return ends


def ends_note(ends: Pair) -> str:
    """For the reading line."""
    return f"ends from columns {ends[0]} and {ends[1]}"


def _asked(survey: Survey, options: Options) -> Pair:
    """If the user names one end, the other is the column that shares most labels with it."""
    if options.source is not None and options.target is not None:
        source = survey.chosen(options.source)
        return source, survey.chosen(options.target, source)
    given = survey.chosen(str(options.target if options.source is None else options.source))
    others = survey.others(given)
    likely = [column for column in others if column.may_be_end and column.shared(given)]
    likely = likely or [column for column in others if column.may_be_end] or others
    if len(likely) > 1:
        found = " or ".join(map(str, likely))
        raise FileError(f"the other end may be column {found}; pass both --source and --target")
    return (likely[0], given) if options.source is None else (given, likely[0])


def _named_pair(survey: Survey, default: Pair) -> Pair | None:
    """Names such as from and to, or origin_code and dest_code."""
    roles = {
        c: role for c in survey.others() if (role := vocabulary.role(c.name)) and not c.is_dated
    }
    default_holds = default[0].shared(default[1]) and not _doubt(survey, default)
    ranks = {}
    for source, target in permutations(roles, 2):
        one, other = roles[source], roles[target]
        if (one.side, other.side) != (0, 1):
            continue
        sure, alike = one.is_sure and other.is_sure, one.rest == other.rest
        first = {source, target} == {*default}
        if sure or (alike and (first or (not default_holds and _are_labels(source, target)))):
            ranks[source, target] = (
                (keyword(source.name), keyword(target.name)) == ("source", "target"),
                first and (alike or bool(source.shared(target))),
                sure and not source.is_time,
                bool(source.shared(target)),
                alike,
            )
    if not ranks:
        return None
    best = max(ranks, key=ranks.__getitem__)
    # Of codes and names, those that tell more nodes apart: two towns may have one name.
    twins = [pair for pair in ranks if ranks[pair][-1] and is_identifier(pair[0].name)]
    is_name = "name" in roles[best[0]].rest
    return max([best, *twins * is_name], key=lambda pair: len(pair[0].labels | pair[1].labels))


def _are_labels(source: Column, target: Column) -> bool:
    """Whether two columns with less certain names, such as home and work, hold the ends."""
    coded = is_identifier(source.name) or "age" in vocabulary.words(source.name)
    fit = not (source.is_time or source.has_fractions or target.has_fractions)
    return fit and (coded or (not source.is_numeric and bool(source.shared(target))))


def _line_list(survey: Survey, named: Pair | None) -> Pair | None:
    """A row per case, with a column that refers to the case that infected it."""
    # infector_id goes before infector_school.
    likeliest = sorted(survey.others(), key=lambda c: (not is_infector(c.name), len(c.name)))
    for column in likeliest:
        sure = is_infector(column.name)
        if not sure and (named or keyword(column.name) not in ("source", "sourceid", "parent")):
            continue
        least = 1 if sure else len(column.labels) / 2
        cases = [
            case
            for case in survey.others(column)
            if case.may_be_end and case.shared(column) >= least and (sure or case.is_key)
        ]
        if any(case.name and case.is_key for case in cases):  # Then row numbers are no cases.
            cases = [case for case in cases if case.name or not case.counts]
        if cases and (sure or column.index):
            return column, max(cases, key=lambda case: _fit_as_cases(case, column))
    return None


def _fit_as_cases(cases: Column, infectors: Column) -> tuple[int, bool, bool]:
    """Infectors are cases, but no case infects itself."""
    rows = zip(cases.cells, infectors.cells, strict=True)
    own = sum(by_value(case) == by_value(infector) for case, infector in rows)
    return cases.shared(infectors) - own, cases.is_key, not cases.counts


def _is_star_or_chain(survey: Survey, ends: Pair) -> bool:
    """Whether closely numbered nodes form a star, a path or a ring, beside their weights.

    Such ends are constant or count the rows, and small weights equal some of them by chance.
    """
    others, labels = survey.others(*ends), ends[0].labels | ends[1].labels
    if len(others) != 1 or not others[0].is_numeric or others[0].has_gaps:
        return False
    if not all(label.isdecimal() and len(label) < 19 for label in labels):
        return False
    if _numbers_rows(survey, ends[0]) and is_identifier(ends[0].name):
        return False
    steps = np.diff(sorted(map(int, labels)))
    is_star = any(len(end.labels) == 1 for end in ends)
    is_close = len(set(steps)) == 1 or (is_star and steps.sum() < 2 * len(labels))
    return is_close and all(
        not end.is_time and (end.is_key or len(end.labels) == 1) for end in ends
    )


def _doubt(survey: Survey, ends: Pair) -> str | None:
    """What speaks against two columns, if anything."""
    first, second = ends
    rival, others = _rival(survey, ends), survey.others(*ends)
    texts = [column for column in survey.others() if column.may_be_end and not column.is_numeric]
    spare = [column for column in others if column.name and not is_amount(column.name)]
    has_choice = rival or len(spare) > 1 or (len(texts) > 1 and others)
    for end in ends:
        if (end.is_dated and not first.shared(second)) or (end.is_time and others):
            return f"{end} holds times"
        if end.is_constant and has_choice:
            return f"{end} is the same in every row"
    if rival and not first.shared(second):
        return f"they share no label, while {rival[0]} and {rival[1]} do"
    same = rival and rival[0] is second and rival[1].labels == second.labels
    if rival and same and len(others) > 1 and 2 * len(first.labels) <= len(second.labels):
        return f"{second} and {rival[1]} have the same labels, and {first} has few"
    if rival and _refers(rival[1], first) and rival[0] is first:
        return f"{rival[1]} refers to {first}"
    if first.is_key and others and is_trait(second.name) and not is_trait(first.name):
        return f"{second} describes {first}"
    if rival and first not in rival and _numbers_rows(survey, first):
        return f"{first} numbers the rows"
    return f"{second} holds numbers like the rest" if _may_be_matrix(survey) else None


def _rival(survey: Survey, ends: Pair) -> Pair | None:
    """Another pair of columns that share labels. Numbers must share more than chance would."""
    columns = [c for c in survey.others() if c.may_be_end and (c.name or not survey.names)]
    # Reference numbers may equal some labels by chance. Only a case is referred to by another.
    references = ends[0] if _numbers_rows(survey, ends[0]) else None
    found = []
    for one, other in combinations(columns, 2):
        if {one, other} == {*ends} or one.cells == other.cells or not one.shared(other):
            continue
        # In "person, place, visits" the visits are a weight, though they may equal some persons.
        weighs = one is ends[0] and len(survey.others()) == 3 and not is_trait(ends[1].name)
        many = one.shared(other) > 1 and one.overlap(other) > 0.3 and not weighs
        if many or _refers(other, one) or not (one.is_numeric or other.is_numeric):
            found.append((one, other))
    ranks = {
        p: (_refers(p[1], p[0]), not p[0].is_numeric, references not in p, p[0].overlap(p[1]))
        for p in found
    }
    return max(ranks, key=ranks.__getitem__, default=None)


def _refers(column: Column, cases: Column) -> bool:
    """Whether a column names one of the cases in some rows, and nothing in others."""
    some = bool(column.name) and column.has_gaps
    return some and cases.is_key and column.shared(cases) > 0.8 * len(column.labels)


def _numbers_rows(survey: Survey, column: Column) -> bool:
    numbers = column.counts or is_identifier(column.name)
    return bool(survey.names) and column.is_key and numbers


def _is_timed(time: Column, first: Column, second: Column) -> bool:
    """Whether three unnamed columns are t i j, and not two ends and a weight."""
    if time.is_dated:
        return True
    if time.steps is None or not first.shared(second):
        return False
    ticks = len(time.cells) >= 10 and np.gcd.reduce(time.steps) >= 10
    apart = not time.shared(first) and (first.overlap(second) > 0.3 or not second.is_numeric)
    return apart or (ticks and first.shared(second) > time.shared(first))


def _may_be_matrix(survey: Survey) -> bool:
    """Whether each row has a name of its own, and then three numbers or more."""
    side, *rest = survey.others()
    numbers = len(rest) > 2 and all(column.is_numeric for column in rest)
    return bool(survey.names) and side.is_key and not side.is_numeric and numbers


def _advice(survey: Survey, ends: Pair) -> str:
    first, *rest = survey.others()
    if _may_be_matrix(survey):
        return "pass --source and --target, or --layout matrix if the columns are nodes too"
    if not (rival := _rival(survey, ends)):
        return "pass --source and --target with the columns that are"
    if not survey.names and first.is_numeric and not first.is_constant and rival == tuple(rest[:2]):
        return "for contacts t i j pass --layout contacts, and else --source and --target"
    # The end with gaps, or with fewer labels beside a case per row, is the one that infects.
    sides = [role.side if (role := vocabulary.role(column.name)) else 0.5 for column in rival]
    refers = rival[0].is_key and rival[1].labels - {"0"} < rival[0].labels
    swap = sides[0] > sides[1] or refers
    source, target = map(survey.flag, rival[::-1] if swap else rival)
    return f"pass --source {source} --target {target}, or the columns that you mean"
