"""Which two columns are the ends of the links. A guess never goes against the evidence."""

from netcure.files.lists import doubts
from netcure.files.lists.clocks import (
    Evidence,
    as_clock,
    find_clock,
    persons_beside,
    starts_with_clock,
)
from netcure.files.lists.named_ends import line_list_pair, named_pair
from netcure.files.lists.survey import Column, Pair, Survey
from netcure.files.options import FileError, Options


def choose_ends(survey: Survey, default: Pair, options: Options) -> Pair:
    """Those that the user names, else those with known names, else the `default`."""
    if options.names_ends:
        return _asked(survey, options)
    if options.names_weight:  # The user's weight is no candidate.
        weight = survey.chosen(str(options.weight))
        survey = Survey(survey.table, survey.names, survey.others(weight))
    named = None
    if survey.names:
        default_holds = bool(default[0].shared(default[1])) and not doubts.find_doubt(
            survey, default
        )
        named = named_pair(survey, default, default_holds)
    if not (named and named[0].shared(named[1])):
        cases = line_list_pair(survey, has_named_pair=named is not None)
        if cases:
            return cases
    if named and named[0].is_numeric == named[1].is_numeric:
        return named
    ends = named or default
    if not doubts.is_star_or_chain(survey, ends):
        _check(survey, ends, options)
    return ends


def ends_note(ends: Pair) -> str:
    """For the reading line."""
    return f"ends from columns {ends[0]} and {ends[1]}"


def _asked(survey: Survey, options: Options) -> Pair:
    """The ends, of which the user has named one or both."""
    if options.source is None:
        target = survey.chosen(str(options.target))
        return _other_end(survey, target), target
    source = survey.chosen(options.source)
    if options.target is None:
        return source, _other_end(survey, source)
    return source, survey.chosen(options.target, source)


def _other_end(survey: Survey, given: Column) -> Column:
    """The only column that shares labels with the given end, or else the only possible one."""
    others = survey.others(given)
    possible = [column for column in others if column.may_be_end]
    likely = [column for column in possible if column.shared(given)] or possible or others
    if len(likely) > 1:
        found = " or ".join(map(str, likely))
        raise FileError(f"the other end may be column {found}; pass both --source and --target")
    return likely[0]


def _check(survey: Survey, ends: Pair, options: Options) -> None:
    """Stop if much speaks against the ends, and warn if a little does."""
    as_t_i_j = starts_with_clock(survey)
    has_three = len(survey.others()) == 3
    if not options.layout:
        _refuse_clock_as_end(survey, ends)
    if as_t_i_j is Evidence.STRONG and not options.layout:
        otherwise = "--layout edges" if has_three else "--source and --target"
        cause = "this looks like contacts, t i j"
        raise FileError(f"{cause}; pass --layout contacts, or if it is not, {otherwise}")

    # In three columns that may be t i j, any other doubt would only repeat that one.
    doubt = None if as_t_i_j and has_three else doubts.find_doubt(survey, ends)
    columns = f"columns {ends[0]} and {ends[1]}"
    if doubt and not doubt.is_weak:
        cause = f"{columns} seem not to be the ends of the links, as {doubt.reason}"
        raise FileError(f"{cause}; {doubts.advice(survey, ends)}")
    if options.layout:
        return
    if as_t_i_j:
        options.doubt("column 1 may hold times: for contacts t i j pass --layout contacts")
    elif doubt:
        advice = doubts.advice(survey, ends)
        options.doubt(f"{columns} may not be the ends, as {doubt.reason}: if so, {advice}")


def _refuse_clock_as_end(survey: Survey, ends: Pair) -> None:
    """Stop if one of the ends holds the times at which two other columns meet."""
    persons = persons_beside(survey, ends)
    if persons is None:
        return
    times = [end for end in ends if end not in persons]
    if not any(as_clock(survey, end, persons) is Evidence.STRONG for end in times):
        return
    clock, _ = find_clock(survey, persons)
    source, target = (survey.flag(column) for column in persons)
    as_links = (
        f"--source {source} --target {target}"
        if clock and clock.is_time
        else "--source and --target"
    )
    raise FileError(
        f"this looks like contacts between columns {persons[0]} and {persons[1]}, at the times in "
        f"column {clock}; pass --layout contacts to count each pair's rows, or else {as_links}"
    )
