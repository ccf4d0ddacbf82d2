"""Which column of an edge list holds the weights, and what goes unused."""

from netcure.files.lists.clocks import Evidence, as_clock, find_clock
from netcure.files.lists.survey import FEW_ROWS, Column, Pair, Survey
from netcure.files.options import FileError, Options
from netcure.files.text import vocabulary
from netcure.files.text.decoding import keyword
from netcure.files.text.vocabulary import WEIGHTS, is_amount, is_infector

#: Years, and a spreadsheet's day numbers, lie below this. So do many weights.
_SHORT_STAMPS = 100_000
#: Such dates lie within this share of each other: twenty years, or a good year of days.
_DATES_SPREAD = 0.01


def choose_weight(survey: Survey, ends: Pair, options: Options) -> Column | None:
    """The one that the user names, else one with a known name, else the only likely one."""
    if options.weight is None:
        return None
    if options.names_weight:
        return survey.chosen(options.weight, *ends)
    for word in WEIGHTS:
        found = [c for c in survey.columns if keyword(c.name) == word and c not in ends]
        if len(found) > 1:
            raise FileError(f"several columns are named {word!r}; pass --weight with its number")
        if found:
            return found[0]
    if _is_line_list(ends):  # Its other columns describe the case, not the link.
        return None
    weight = _by_name(survey, ends) if survey.names else _unnamed(survey, ends)
    if weight:
        _check_against_times(survey, ends, weight, options)
    elif not options.layout:
        _warn_of_lost_counts(survey, ends, options)
    return weight


def is_guessed(weight: Column, options: Options) -> bool:
    """Whether neither the user nor its name says that a column holds the weights."""
    return not options.names_weight and keyword(weight.name) not in WEIGHTS


def unused_notes(survey: Survey, ends: Pair, *used: Column | None) -> list[str]:
    """Name the numbers and dates that go unused, and what tells repeated links apart."""
    others = survey.others(*ends, *used)
    unused = [column for column in others if column.has_numbers or column.is_dated]
    notes = []
    if unused:
        noun = "columns" if len(unused) > 1 else "column"
        notes.append(f"{noun} {', '.join(map(str, unused))} not used")
    for column in others:
        if column in unused or not _tells_repeats_apart(column, ends):
            continue
        totals = sorted(filter(vocabulary.is_total, column.labels))
        if totals and any(used):
            raise FileError(
                f"rows whose {column} is {totals[0]!r} would be added to their own parts; "
                "remove either those rows or the others"
            )
        notes.append(f"the rows of every {column} taken together")
    return notes


def _tells_repeats_apart(column: Column, ends: Pair) -> bool:
    """Whether a column holds a few kinds, such as home and work, and a pair comes under several."""
    if not column.name or 2 * len(column.labels) > len(column.cells):
        return False
    pairs = list(zip(ends[0].cells, ends[1].cells, strict=True))
    return len(set(zip(pairs, column.cells, strict=True))) > len(set(pairs))


def _is_line_list(ends: Pair) -> bool:
    """Whether each row is a case, with an infector that may be missing or stands further right."""
    source, target = ends
    has_gaps = source.has_gaps or target.has_gaps
    if is_infector(source.name) or is_infector(target.name):
        return has_gaps or source.index > target.index
    return bool(source.name or target.name) and has_gaps and _lists_cases(source, target)


def _lists_cases(source: Column, target: Column) -> bool:
    return target.is_key and bool(source.shared(target))


def _by_name(survey: Survey, ends: Pair) -> Column | None:
    """The only column of numbers whose name does not speak against a weight."""
    possible = [column for column in survey.others(*ends) if _may_weigh(column, ends)]
    likely = [column for column in possible if not _may_be_dates(column)] or possible
    if len(likely) > 1:
        cause = f"any of {', '.join(map(str, likely))} may be the weight"
        advice = "pass --weight NAME or --weight none"
        raise FileError(f"{cause}; {advice}{_or_contacts(survey, ends)}")
    return likely[0] if likely else None


def _may_weigh(column: Column, ends: Pair) -> bool:
    if not column.has_numbers or column.is_time or not column.name:
        return False
    if is_amount(column.name):
        return True
    if vocabulary.is_identifier(column.name) or vocabulary.is_trait(column.name):
        return False
    numbers_rows = column.index == 0 and column.counts
    return not numbers_rows and not _describes_an_end(column, ends)


def _describes_an_end(column: Column, ends: Pair) -> bool:
    """Such as origin_size beside origin and destination. But contact_time is of the link."""
    role = vocabulary.role(column.name)
    source, target = (vocabulary.role(end.name) for end in ends)
    if not (role and source and target) or role.word == "contact":
        return False
    return role.word in (source.word, target.word)


def _may_be_dates(column: Column) -> bool:
    return column.is_stamped and not is_amount(column.name)


def _unnamed(survey: Survey, ends: Pair) -> Column | None:
    """Without a header, the only further column of numbers."""
    free = [column for column in survey.others(*ends) if not column.is_dated]
    if not free:
        return None
    numbers = [column for column in free if column.has_numbers]
    if len(numbers) == 1:
        return numbers[0]
    contacts = _or_contacts(survey, ends)
    if numbers:
        cause = f"there are {len(survey.others())} columns and no header"
        rest = contacts or " (a matrix would have to be square)"
        advice = f"pass --weight COLUMN or --weight none{rest}"
    else:
        cause = f"the weight {free[0].cells[0]!r} is not a number, nor is any in column {free[0]}"
        advice = f"pass --weight none{contacts}"
    raise FileError(f"{cause}; {advice}", survey.table.sample[0].line)


def _or_contacts(survey: Survey, ends: Pair) -> str:
    """The end of an advice, if the rows may be timed contacts."""
    clock, _ = find_clock(survey, ends)
    if clock is None:
        return ""
    return f", or if column {clock} holds times, --layout contacts to count each pair's rows"


def _check_against_times(survey: Survey, ends: Pair, weight: Column, options: Options) -> None:
    """Stop if a guessed weight seems to hold times, and warn if it might."""
    only_rises = not survey.names and weight.steps is not None and len(weight.cells) > 3
    evidence = Evidence.NONE if options.layout else as_clock(survey, weight, ends)
    if _may_be_dates(weight):
        evidence = max(evidence, _as_dates(weight))
    if only_rises and weight.index < ends[0].index:
        evidence = Evidence.STRONG
    advice = "pass --weight none, or --layout contacts to count each pair's rows"
    if evidence is Evidence.STRONG:
        raise FileError(
            f"column {weight} looks like dates or time stamps; {advice}, or if it holds weights "
            f"--weight {survey.flag(weight)}"
        )
    if evidence is Evidence.WEAK:
        options.doubt(f"column {weight} may hold times and not weights: if so, {advice}")
    elif only_rises and not options.layout:
        options.notes.append(f"column {weight} only rises: if it is a time, pass --layout contacts")


def _as_dates(column: Column) -> Evidence:
    """A few numbers that lie far apart may be years, or a spreadsheet's days, by chance."""
    if len(column.filled) >= FEW_ROWS or column.numbers.max() >= _SHORT_STAMPS:
        return Evidence.STRONG
    are_close = column.numbers.min() >= (1 - _DATES_SPREAD) * column.numbers.max()
    return Evidence.STRONG if are_close else Evidence.WEAK


def _warn_of_lost_counts(survey: Survey, ends: Pair, options: Options) -> None:
    """Without weights, a pair that meets a thousand times is one link, like any other."""
    clock, _ = find_clock(survey, ends)
    if clock:
        options.doubt(
            f"a pair's rows at several times (column {clock}) make one link: to count them pass "
            "--layout contacts, and else --weight none"
        )
