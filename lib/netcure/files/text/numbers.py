"""Numbers as people write them: 0.5, 0,5, 1 234,5 or 1,234.5."""

import re
from collections.abc import Callable, Sequence

import numpy as np

from netcure.core.numerics.arrays import Floats
from netcure.files.options import MOST_QUOTED, FileError, NumberError
from netcure.files.text.labels import fault

_NUMBER = re.compile(r"[+\-−]?[.,]?\d[\d.,'’\s]*([eE][+-]?\d+)?")
#: The one kind of value that may be `inf`: an upper limit.
CAP = "cap"
# For each decimal mark: a number that has it where a mark between thousands could stand, any
# number that may be written with it, and the way to make that readable for Python.
_THOUSANDS = {mark: re.compile(rf"[1-9]\d{{0,2}}\{mark}\d{{3}}") for mark in ".,"}
_FORMS = {
    mark: re.compile(
        rf"[+-]?(?=\{mark}?\d)(\d*|[1-9]\d{{0,2}}([{other}'’\s]\d{{3}})+)(\{mark}\d*)?([eE][+-]?\d+)?"
    )
    for mark, other in (".,", ",.")
}
_DIGITS = {
    mark: str.maketrans(dict.fromkeys(".,'’ \t\xa0\u202f\u2009") | {mark: "."}) for mark in ".,"
}


def is_number(cell: str) -> bool:
    """Whether a cell looks like a number in any convention."""
    return bool(_NUMBER.fullmatch(cell))


def decimal_mark(cells: Sequence[str], separator: str) -> str | int:
    """The decimal mark that the cells use, or the position of a cell that leaves it open.

    Only a number such as 1,234 can be read both ways. Semicolons go with decimal commas, and other
    separators with points, so it is open only if it uses the other mark and no cell settles that.
    """
    usual = _usual_mark(separator)
    unusual = "." if usual == "," else ","
    doubtful = None
    for position, cell in enumerate(cell.strip() for cell in cells):
        fits = [mark for mark, form in _FORMS.items() if form.fullmatch(cell)]
        if len(fits) == 1:
            return fits[0]
        if doubtful is None and _THOUSANDS[unusual].fullmatch(cell):
            doubtful = position
    return usual if doubtful is None else doubtful


def parse(
    cells: Sequence[str], mark: str | int, name: str, line_of: Callable[[int], int | None]
) -> Floats:
    """The cells as finite numbers that are not negative. `mark` is from `decimal_mark`."""
    if isinstance(mark, int):
        raise FileError(
            f"the {name} {cells[mark].strip()!r} is ambiguous: its mark may stand for decimals or "
            "for thousands; pass --decimal . or --decimal ,",
            line_of(mark),
        )
    values = np.empty(len(cells))
    for position, cell in enumerate(cells):
        text = cell.strip().replace("−", "-")
        if name == CAP and text.lower() in ("inf", "infinity", "∞"):
            values[position] = np.inf
        elif _FORMS[mark].fullmatch(text):
            values[position] = float(text.translate(_DIGITS[mark]))
        else:
            raise NumberError(f"the {name} {_why_no_number(text, mark)}", line_of(position))
    return checked(values, name, line_of)


def roughly(cells: Sequence[str], separator: str) -> Floats:
    """The cells as numbers to compare, with 0 for any that `parse` would refuse."""
    found = decimal_mark(cells, separator)
    mark = found if isinstance(found, str) else _usual_mark(separator)
    form = _FORMS[mark]
    values = [float(cell.translate(_DIGITS[mark])) if form.fullmatch(cell) else 0 for cell in cells]
    return np.nan_to_num(np.array(values, dtype=float), posinf=0, neginf=0)


def checked(values: Floats, name: str, line_of: Callable[[int], int | None]) -> Floats:
    """The values, if none is negative, and none is infinite unless it is a `CAP`."""
    may_be_infinite = name == CAP
    if values.min(initial=0) >= 0 and (may_be_infinite or values.max(initial=0) < np.inf):
        return values
    is_valid = (values >= 0) & (np.isfinite(values) | may_be_infinite)
    position = int(is_valid.argmin())
    rule = "at least 0" if may_be_infinite else "finite and not negative"
    raise NumberError(f"the {name} must be {rule}, not {values[position]:g}", line_of(position))


def _usual_mark(separator: str) -> str:
    return "," if separator == ";" else "."


def _why_no_number(text: str, mark: str) -> str:
    if not text:
        return "is missing"
    if fault(text):
        return f"is {fault(text)}"
    hint = f" with the decimal mark {mark!r}" if is_number(text) else ""
    return f"{text[:MOST_QUOTED]!r} is not a number{hint}"
