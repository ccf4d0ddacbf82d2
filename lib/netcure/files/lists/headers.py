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
from netcure.files.text.table import HEADER_ROWS, SAMPLE, Row, Table
from netcure.files.text.vocabulary import RECEIVER, SENDER, is_heading, is_infector

#: Pairs of names are compared among this many cells, as the work grows with their square.
_MOST_NAMES = 40
#: A longer cell that speaks of infectors is a title, not a column's name.
_LONGEST_NAME = 24
#: If all labels recur in this many rows, it is odd that the two in the first row do not.
_LEAST_RECURRING_ROWS = 20


def below_header(table: Table, options: Options) -> tuple[Table, list[str] | None]:
    """The rows of links, and the names of the columns if there are any."""
    header = None if options.header is False else named_header(table, options)
    table = table.without_title(options, header)
    may_guess = not header and options.header is None
    if may_guess and _has_two_rows_of_words(table):
        table = table.without_title(options, table.sample[1])
    first = table.sample[0]
    if header and header.line != first.line:
        raise FileError("this header has data above it", header.line)
    if first.filled < 2:
        cause = "a link needs two labels, with a comma, semicolon, tab or space between them"
        raise FileError(cause, first.line)
    if may_guess and _is_header(table, options):
        options.notes.append(f"line {first.line} taken as a header")
    elif not (header or options.header):
        return table, commented_header(table)
    names = _aligned(first, table)
    return table.below(first, names, "links"), names


def named_header(table: Table, options: Options) -> Row | None:
    """A row near the top that names the ends, with names that no node resembles."""
    given = [str(end) for end in (options.source, options.target) if end]
    asked = {keyword(end) for end in given if not end.isdecimal()}
    for row in table.sample[:HEADER_ROWS]:
        if asked and asked <= set(map(keyword, row.cells)):
            return row
        ends = _end_names(row.cells)
        if ends and not _resemble_nodes(ends, row, table):
            return row
    return None


def _end_names(cells: Sequence[str]) -> list[str]:
    """The cells that name both ends, or an infector."""
    named = {cell: vocabulary.role(cell) for cell in cells if not is_number(cell)}
    roles = [(cell, role) for cell, role in named.items() if role][:_MOST_NAMES]
    all_words = not any(map(is_number, cells)) and sum(map(bool, cells)) > 1
    for (source, one), (target, other) in permutations(roles, 2):
        if one.side != SENDER or other.side != RECEIVER:
            continue
        are_alike = all_words and bool(one.rest) and one.rest == other.rest
        if are_alike or (one.is_sure and other.is_sure):
            return [source, target]
    if not all_words:
        return []
    return [cell for cell in cells if len(cell) <= _LONGEST_NAME and is_infector(cell)]


def _resemble_nodes(ends: list[str], row: Row, table: Table) -> bool:
    """Whether the names of the ends in a row look like the labels in the other rows."""
    stems = set(map(_stem, ends))
    if stems == {"source", "target"}:
        return False
    cells = [cell for other in table.sample if other.cells != row.cells for cell in other.cells]
    # "node1" resembles "node7", but "sender" does not resemble "sender7".
    are_numbered = stems.isdisjoint(cell.casefold() for cell in row.cells)
    if not stems.isdisjoint(map(_stem if are_numbered else str.casefold, cells)):
        return True
    are_letters = row.filled == 2 and all(len(end) == 1 for end in ends)
    return are_letters and any(map(_is_letter, cells))


def _has_two_rows_of_words(table: Table) -> bool:
    """Whether a list of numbers has two rows above it: a title, and then a header."""
    numeric = [[is_number(cell) for cell in row.cells[:2]] for row in table.sample]
    above = numeric[:2]
    links = numeric[2:]
    return len(links) > 1 and not any(map(any, above)) and all(map(all, links))


def _is_header(table: Table, options: Options) -> bool:
    """Whether the first row, whose names are unknown, differs in kind from the rows below."""
    first, *below = table.sample
    filled = [k for k, cell in enumerate(first.cells) if cell]
    ends = filled[:2]
    others = filled[2:]
    names = [first.cells[end] for end in ends]
    tails, heads = (table.column(end, skip=1) for end in ends)
    mentions = Counter(tails + heads)
    if not below or any(_is_value(name) or name in mentions for name in names):
        return False

    # Words above numbers or dates are names.
    numeric = [all(map(is_number, set(cells) - {"", "NA"})) for cells in (tails, heads)]
    if len(below) > 1 and all(numeric):
        return True
    if any(_is_value(first.cells[k]) for k in others):
        return False
    if any(_is_value(cell) for k in others for cell in table.column(k, skip=1)):
        return True
    if (len(below) > 1 and any(numeric)) or any(map(is_date, mentions)):
        return True

    # Words above words are names only if they are usual ones.
    if sum(map(is_heading, first.cells)) >= (1 if others else 2):
        return True
    sees_all_rows = len(table.sample) < SAMPLE
    all_recur = all(mentions[u] + mentions[v] > 2 for u, v in zip(tails, heads, strict=True))
    stands_out = sees_all_rows and len(below) >= _LEAST_RECURRING_ROWS and all_recur
    shares_nothing = all(set(first.cells).isdisjoint(row.cells) for row in below)
    if stands_out or (others and shares_nothing):
        cause = f"{listing(names)} may be a header or a link; pass --header or --no-header"
        raise FileError(cause, first.line)
    options.notes.append(f"line {first.line} taken as a link, not a --header")
    return False


def _aligned(header: Row, table: Table) -> list[str]:
    """R's write.table gives the column of row numbers no name at all, and quotes those numbers."""
    is_short = len(header.cells) == table.width - 1
    numbers = table.column(0, skip=1)
    are_row_numbers = len(set(numbers)) == len(numbers) and all(map(str.isdecimal, numbers))
    if is_short and are_row_numbers and table.text.startswith(b'\n"', header.end):
        return ["", *header.cells]
    return header.cells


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
    """A name without its number or its last letter: node1 and node_a become node."""
    return re.sub(r"(?<=\D)\d+$|(?<=...)[ _-]\w$", "", cell.casefold())


def _is_letter(cell: str) -> bool:
    return len(cell) == 1 and cell.isalpha()
