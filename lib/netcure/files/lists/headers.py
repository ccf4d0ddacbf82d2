"""Which row of an edge list is its header."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import permutations

from netcure.core.values import listing
from netcure.files.options import FileError, Options
from netcure.files.text import vocabulary
from netcure.files.text.decoding import keyword
from netcure.files.text.labels import is_date
from netcure.files.text.numbers import is_number
from netcure.files.text.separators import split
from netcure.files.text.table import SAMPLE, Row, Table
from netcure.files.text.vocabulary import is_heading, is_infector


def below_header(table: Table, options: Options) -> tuple[Table, list[str] | None]:
    """The rows of links, and the names of the columns if there are any."""
    header = None if options.header is False else named_header(table, options)
    table = table.without_title(options, header)
    if not header and options.header is None and _has_two_rows_of_words(table):
        table = table.without_title(options, table.sample[1])
    first = table.sample[0]
    if header and header.line != first.line:
        raise FileError("this header has data above it", header.line)
    if first.filled < 2:
        cause = "a link needs two labels, with a comma, semicolon, tab or space between them"
        raise FileError(cause, first.line)
    if not (header or options.header or (options.header is None and _guess(table, options))):
        return table, commented_header(table)
    names = _aligned(first, table)
    return table.below(first, names, "links"), names


def named_header(table: Table, options: Options) -> Row | None:
    """A row near the top that names the ends, with names that no node resembles."""
    asked = [end for end in (options.source, options.target) if not str(end or 1).isdecimal()]
    for position, row in enumerate(table.sample[:20]):
        if asked and {keyword(str(end)) for end in asked} <= set(map(keyword, row.cells)):
            return row
        if ends := _end_names(row.cells):
            stems = set(map(_stem, ends))
            others = table.sample[:position] + table.sample[position + 1 :]
            cells = [cell for other in others if other.cells != row.cells for cell in other.cells]
            letters = all(len(end) == 1 for end in ends) and row.filled == 2
            # "node1" resembles "node7", but "sender" does not resemble "sender7".
            numbered = stems.isdisjoint(cell.casefold() for cell in row.cells)
            others_like = set(map(_stem if numbered else str.casefold, cells))
            if stems == {"source", "target"} or not (
                stems & others_like or (letters and any(map(_is_letter, cells)))
            ):
                return row
    return None


def _end_names(cells: Sequence[str]) -> list[str]:
    """The cells that name both ends, or an infector."""
    roles = {
        cell: role for cell in cells if not is_number(cell) and (role := vocabulary.role(cell))
    }
    all_words = not any(map(is_number, cells)) and sum(map(bool, cells)) > 1
    for (source, one), (target, other) in permutations(list(roles.items())[:40], 2):
        alike = all_words and one.rest and one.rest == other.rest
        if (one.side, other.side) == (0, 1) and (alike or (one.is_sure and other.is_sure)):
            return [source, target]
    return [cell for cell in cells if all_words and is_infector(cell) and len(cell) < 25]


def _has_two_rows_of_words(table: Table) -> bool:
    """Whether a list of numbers has two rows above it: a title, and then a header."""
    numeric = [[is_number(cell) for cell in row.cells[:2]] for row in table.sample]
    return len(numeric) > 3 and not any(map(any, numeric[:2])) and all(map(all, numeric[2:]))


def _guess(table: Table, options: Options) -> bool:
    if guess := _is_header(table, options):
        options.notes.append(f"line {table.sample[0].line} taken as a header")
    return guess


def _is_header(table: Table, options: Options) -> bool:
    """Whether the first row, whose names are unknown, differs in kind from the rows below."""
    first, below = table.sample[0], table.sample[1:]
    filled = [k for k, cell in enumerate(first.cells) if cell]
    ends, others = filled[:2], filled[2:]
    names = [first.cells[end] for end in ends]
    seen = Counter(cell for end in ends for cell in table.column(end, 1))
    if not below or any(_is_value(name) or name in seen for name in names):
        return False
    numeric = [all(map(is_number, {*table.column(end, 1)} - {"", "NA"})) for end in ends]
    if len(below) > 1 and all(numeric):
        return True
    if any(_is_value(first.cells[k]) for k in others):
        return False
    if any(_is_value(cell) for k in others for cell in table.column(k, 1)):
        return True
    if (len(below) > 1 and any(numeric)) or any(map(is_date, seen)):
        return True
    if sum(map(is_heading, first.cells)) >= (1 if others else 2):
        return True
    pairs = zip(*(table.column(end, 1) for end in ends), strict=True)
    recur = 20 <= len(below) < SAMPLE - 1 and all(seen[u] + seen[v] > 2 for u, v in pairs)
    if recur or (others and not any(set(first.cells) & set(row.cells) for row in below)):
        cause = f"{listing(names)} may be a header or a link; pass --header or --no-header"
        raise FileError(cause, first.line)
    options.notes.append(f"line {first.line} taken as a link, not a --header")
    return False


def _aligned(header: Row, table: Table) -> list[str]:
    """R's write.table gives the column of row numbers no name at all."""
    short = len(header.cells) == table.width - 1 and table.text[header.end :][:2] == b'\n"'
    numbers = table.column(0, 1)
    unnamed = short and len(set(numbers)) == len(numbers) and all(map(str.isdecimal, numbers))
    return [""] * unnamed + header.cells


def commented_header(table: Table) -> list[str] | None:
    """The names in a comment such as "# from to"."""
    for comment in table.comments:
        cells = split(comment.lstrip("#% \t"), table.separator)
        if len(cells) == table.width and len(_end_names(cells)) == 2:
            return cells
    return None


def _is_value(cell: str) -> bool:
    return is_number(cell) or is_date(cell)


def _stem(cell: str) -> str:
    return re.sub(r"(?<=\D)\d+$|(?<=...)[ _-]\w$", "", cell.casefold())


def _is_letter(cell: str) -> bool:
    return len(cell) == 1 and cell.isalpha()
