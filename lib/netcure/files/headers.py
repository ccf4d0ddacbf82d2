"""Which row of an edge list is its header, and which column is which."""

import re
from collections import Counter
from collections.abc import Sequence

from netcure.core.values import listing
from netcure.files.numbers import is_number
from netcure.files.options import FileError, Options
from netcure.files.table import SAMPLE, Row, Table
from netcure.files.text import keyword

_THING = "(?:node|vertex|id|name|label|person|user|individual|actor|member|character|player|host)"
_ENDS = [
    re.compile(rf"{_THING}*(?:{role}){_THING}*|{_THING}+(?:{letter})|{alone}")
    for role, letter, alone in (
        ("source|src|from|sender|origin|tail|start|infector", "1|a|i|u", "u|i|ego|v1|von|quelle"),
        (
            "target|tgt|trg|dst|dest|destination|to|receiver|recipient|head|end|infectee",
            "2|b|j|v",
            "v|j|alter|v2|nach|ziel|contact|friend|neighbou?r",
        ),
    )
]
_WEIGHTS = ("weight", "weights", "rate", "w", "value", "strength", "count")
_NOT_WEIGHTS = re.compile(r"(edge)?id|key|index|label|type|kind|t|time\w*|date|year|day|\w*ts|")


def end_columns(cells: Sequence[str]) -> list[int] | None:
    """The columns of the sender and the receiver, if a header names both."""
    words = list(map(keyword, cells))
    ends = []
    for pattern, plain in zip(_ENDS, ("source", "target"), strict=True):
        matches = [k for k, word in enumerate(words) if pattern.fullmatch(word)]
        ends += [words.index(plain)] if plain in words else matches[:1]
    return ends if len(ends) == 2 else None


def named_header(table: Table) -> Row | None:
    """A row near the top that names both ends, with names that no node resembles."""
    for position, row in enumerate(table.sample[:20]):
        if ends := end_columns(row.cells):
            stems = {_stem(row.cells[end]) for end in ends}
            others = table.sample[:position] + table.sample[position + 1 :]
            cells = [cell for other in others if other.cells != row.cells for cell in other.cells]
            letters = all(len(row.cells[end]) == 1 for end in ends) and row.filled == 2
            # "node1" resembles "node7", but "sender" does not resemble "sender7".
            numbered = stems.isdisjoint(cell.casefold() for cell in row.cells)
            others_like = set(map(_stem if numbered else str.casefold, cells))
            if stems == {"source", "target"} or not (
                stems & others_like or (letters and any(map(_is_letter, cells)))
            ):
                return row
    return None


def has_two_rows_of_words(table: Table) -> bool:
    """Whether a list of numbers has two rows above it: a title, and then a header."""
    numeric = [[is_number(cell) for cell in row.cells[:2]] for row in table.sample]
    return len(numeric) > 3 and not any(map(any, numeric[:2])) and all(map(all, numeric[2:]))


def is_header(table: Table, ends: Sequence[int], options: Options) -> bool:
    """Whether the first row, whose names are unknown, differs in kind from the rows below."""
    first, below = table.sample[0], table.sample[1:]
    names = [table.column(end)[0] for end in ends]
    seen = Counter(cell for end in ends for cell in table.column(end, 1))
    if not below or any(is_number(name) or name in seen for name in names):
        return False
    if len(below) > 1 and all(map(is_number, seen)):
        return True
    others = [k for k in range(len(first.cells)) if k not in ends and first.cells[k]]
    if any(is_number(first.cells[k]) for k in others):
        return False
    if any(is_number(cell) for k in others for cell in table.column(k, 1)):
        return True
    pairs = zip(*(table.column(end, 1) for end in ends), strict=True)
    if 20 <= len(below) < SAMPLE - 1 and all(seen[u] + seen[v] > 2 for u, v in pairs):
        cause = f"{listing(names)} may be a header or a link; pass --header or --no-header"
        raise FileError(cause, first.line)
    options.notes.append(f"line {first.line} taken as a link, not a --header")
    return False


def weight_column(
    table: Table, names: list[str] | None, taken: Sequence[int], options: Options
) -> int | None:
    """The column of the weights, among those that are not `taken`. Columns count from 1."""
    free = [k for k in range(table.width) if k not in taken and any(table.column(k))]
    words = [keyword(name) for name in names or []] + [""] * table.width
    for row in table.sample if names else []:
        if any(row.cells[len(names or []) :]):
            raise FileError("the row has more cells than the header", row.line)
    if options.weight is None:
        return None
    if options.weight != "auto":
        return chosen_column(options.weight, names, table.width, taken)
    if names is None:
        if len(free) > 1:
            cause = f"there are {len(free) + 2} columns and no header"
            hint = "pass --weight COLUMN or --weight none (a matrix would have to be square)"
            raise FileError(f"{cause}; {hint}", table.sample[0].line)
        return next(iter(free), None)
    for word in _WEIGHTS:
        if words.count(word) > 1:
            raise FileError(f"several columns are named {word!r}; pass --weight with its number")
        if word in words and words.index(word) in range(table.width):
            return words.index(word)
    free = [k for k in free if not _NOT_WEIGHTS.fullmatch(words[k])]
    free = [k for k in free if any(map(is_number, table.column(k)))]
    if len(free) > 1:
        found = listing(names[k] for k in free)
        raise FileError(f"any of {found} may be the weight; pass --weight NAME or --weight none")
    return next(iter(free), None)


def chosen_column(
    wanted: str | int, names: list[str] | None, width: int, taken: Sequence[int]
) -> int:
    """The column that the user gives by name or by number."""
    words = [keyword(name) for name in names or []]
    if isinstance(wanted, str) and keyword(wanted) in words:
        column = names.index(wanted) if names and wanted in names else words.index(keyword(wanted))
    else:
        column = int(wanted) - 1 if str(wanted).isdecimal() else -1
    if column not in range(width) or column in taken:
        have = f"the header has {listing(names, 20)}" if names else f"there are {width}, unnamed"
        raise FileError(f"no column of values is called {wanted!r}: {have}")
    return column


def _stem(cell: str) -> str:
    return re.sub(r"(?<=\D)\d+$|(?<=...)[ _-]\w$", "", cell.casefold())


def _is_letter(cell: str) -> bool:
    return len(cell) == 1 and cell.isalpha()
