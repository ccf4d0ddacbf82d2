"""Which column of an edge list holds the weights, and what goes unused."""

from netcure.files.lists.ends import Pair
from netcure.files.lists.survey import Column, Survey
from netcure.files.options import FileError, Options
from netcure.files.text import vocabulary
from netcure.files.text.decoding import keyword


def choose_weight(survey: Survey, ends: Pair, options: Options) -> Column | None:
    """The one that the user names, else one with a known name, else the only likely one."""
    if options.weight is None:
        return None
    if options.weight != "auto":
        return survey.chosen(options.weight, *ends)
    if not survey.names:
        return _unnamed(survey, ends, options)
    for word in vocabulary.WEIGHTS:
        found = [c for c in survey.columns if keyword(c.name) == word and c not in ends]
        if len(found) > 1:
            raise FileError(f"several columns are named {word!r}; pass --weight with its number")
        if found:
            return found[0]
    if _is_line_list(survey, ends):  # Its other columns describe the case, not the link.
        return None
    likely = [column for column in survey.others(*ends) if _may_weigh(column, ends)]
    likely = [column for column in likely if not _may_be_dates(column)] or likely
    if len(likely) > 1:
        found_names = ", ".join(map(str, likely))
        raise FileError(
            f"any of {found_names} may be the weight; pass --weight NAME or --weight none"
        )
    if likely and _may_be_dates(likely[0]):
        raise _dates(survey, likely[0])
    return next(iter(likely), None)


def _is_line_list(survey: Survey, ends: Pair) -> bool:
    """Whether each row is a case, with an infector that may be missing or stands further right."""
    source, target = ends
    has_gaps = source.has_gaps or target.has_gaps
    if vocabulary.is_infector(source.name) or vocabulary.is_infector(target.name):
        return has_gaps or source.index > target.index
    return has_gaps and target.is_key and bool(source.shared(target))


def unused_notes(survey: Survey, ends: Pair, *used: Column | None) -> list[str]:
    """Name the numbers and dates that go unused, and what tells repeated links apart."""
    others = survey.others(*ends, *used)
    notes = []
    if unused := [column for column in others if column.has_numbers or column.is_dated]:
        notes.append(f"column{'s' * (len(unused) > 1)} {', '.join(map(str, unused))} not used")
    pairs = list(zip(ends[0].cells, ends[1].cells, strict=True))
    for column in others:
        kinds = column not in unused and column.name and 2 * len(column.labels) <= len(pairs)
        if kinds and len(set(zip(pairs, column.cells, strict=True))) > len(set(pairs)):
            if any(used) and (totals := sorted(filter(vocabulary.is_total, column.labels))):
                raise FileError(
                    f"rows whose {column} is {totals[0]!r} would be added to their own parts; "
                    "remove either those rows or the others"
                )
            notes.append(f"the rows of every {column} taken together")
    return notes


def _may_weigh(column: Column, ends: Pair) -> bool:
    if not column.has_numbers or column.is_time or not column.name:
        return False
    if vocabulary.is_amount(column.name):
        return True
    role, roles = vocabulary.role(column.name), [vocabulary.role(end.name) for end in ends]
    of_an_end = role and all(roles) and role.word in [end.word for end in roles if end]
    counts = column.index == 0 and column.counts
    described = vocabulary.is_identifier(column.name) or vocabulary.is_trait(column.name)
    return not (described or counts or (of_an_end and role and role.word != "contact"))


def _may_be_dates(column: Column) -> bool:
    return column.is_stamped and not vocabulary.is_amount(column.name)


def _unnamed(survey: Survey, ends: Pair, options: Options) -> Column | None:
    free = [column for column in survey.others(*ends) if not column.is_dated]
    free = [column for column in free if column.has_numbers] or free[:1]
    line = survey.table.sample[0].line
    if len(free) > 1:
        cause = f"there are {len(survey.others())} columns and no header"
        hint = "pass --weight COLUMN or --weight none (a matrix would have to be square)"
        raise FileError(f"{cause}; {hint}", line)
    if not free:
        return None
    (column,) = free
    if not column.has_numbers:
        cause = f"the weight {column.cells[0]!r} is not a number, nor is any in column {column}"
        raise FileError(f"{cause}; pass --weight none", line)
    rises = column.steps is not None and len(column.cells) > 3
    if (rises and column.index < ends[0].index) or column.is_stamped:
        raise _dates(survey, column)
    if rises and not options.layout:
        pairs = set(zip(ends[0].cells, ends[1].cells, strict=True))
        if len(pairs) < len(column.cells) >= 10 and len(column.labels) > len(pairs):
            raise _dates(survey, column)
        options.notes.append(f"column {column} only rises: if it is a time, pass --layout contacts")
    return column


def _dates(survey: Survey, column: Column) -> FileError:
    return FileError(
        f"column {column} looks like dates or time stamps; pass --weight none, or --layout "
        f"contacts to count each pair's rows, or if it holds weights --weight {survey.flag(column)}"
    )
