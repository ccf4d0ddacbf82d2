"""Cells that are no names: numbers in several spellings, dates, and a spreadsheet's errors."""

import re
from collections.abc import Sequence
from decimal import Decimal

#: Stands for R's bare NA.
MISSING = "<NA>"
#: Stands for a workbook's formula that has no stored value.
UNCOMPUTED = "#FORMULA!"
#: What a spreadsheet shows in a cell that it could not compute, in its commonest languages.
ERROR = (
    r"#(?:N/[ABD]|NV|N/D!|(?:¡|¿)?(?:REF|RIF|BEZUG|VALUE|VALEUR|VALOR|VALORE|WERT|DIV/0|NAME|NOME?"
    r"|NOMBRE|NUM|ZAHL|NULL|SPILL|CALC|ERROR|FORMULA)[!?])|Err:5\d\d"
)

#: Any number of this many digits is less than 2⁶³.
_MOST_DIGITS = 18

_NUMERAL = re.compile(r"-?(?:0|[1-9]\d*)(\.\d*|,00?)?([eE][+-]?\d\d?)?")
_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
_DAY = r"[0-3]?\d"
_YEAR = r"(?:19|20)\d\d"
_CLOCK = r"[0-2]?\d:[0-5]\d(?::[0-5]\d(?:[.,]\d+)?)?(?: ?[ap]m)? ?(?:z|utc|[+-]\d\d:?\d\d)?"
_DATE = re.compile(
    rf"(?i)(?:{_YEAR}[-/.][01]?\d[-/.]{_DAY}|{_DAY}([-/.]){_DAY}\1(?:19|20)?\d\d"
    rf"|{_YEAR}-(?:[01]\d|W\d\d|Q\d)|{_DAY}\.?[- /]?{_MONTH}[- /]?(?:19|20)?\d\d"
    rf"|{_MONTH} (?:{_DAY},? )?{_YEAR})(?:[T ,]+{_CLOCK})?|{_CLOCK}"
)


def is_whole(cell: str) -> bool:
    """Whether a cell is a whole number that fits into 64 bits."""
    return cell.isdecimal() and len(cell) <= _MOST_DIGITS


def is_date(cell: str) -> bool:
    """Whether a cell is written as a date or a time of day."""
    return bool(_DATE.fullmatch(cell))


def fault(cell: str) -> str | None:
    """What is wrong with a cell that a spreadsheet did not compute, or else None."""
    if cell == UNCOMPUTED:
        return "a formula with no stored value; let a spreadsheet compute it, and save the file"
    is_error = cell.startswith(("#", "Err:")) and re.fullmatch(ERROR, cell)
    return f"the spreadsheet error {cell}; mend that cell" if is_error else None


def by_value(label: str) -> str:
    """One spelling for 2, 2.0 and 2.000e+00. Any other label, such as 007, stays as it is."""
    if label.isdecimal() or not _NUMERAL.fullmatch(label):
        return label
    whole, _, fraction = f"{Decimal(label.replace(',', '.')):f}".partition(".")
    return f"{whole}.{fraction.rstrip('0')}".rstrip(".")


def spellings(labels: Sequence[str]) -> set[str]:
    """The ways in which whole numbers are written, or {"name"} if some label is no number.

    2 is written as "", 2.0 as ".0", and 2.00e+00 as ".00e".
    """
    if "".join(labels).isdecimal():
        return {""}
    found = set()
    for label in labels:
        numeral = _NUMERAL.fullmatch(label)
        if label.isdecimal():
            found.add("")
        elif not numeral:
            return {"name"}
        elif "." not in by_value(label):
            fraction, exponent = numeral.groups(default="")
            found.add(f"{fraction}e" if exponent else fraction)
    return {re.sub(r"\d", "0", spelling) for spelling in found}


def respelled(labels: Sequence[str], found: set[str]) -> list[str] | None:
    """The labels with whole numbers in one spelling, if all are numbers and `found` has several.

    1.1 and 1.10 stay apart, as they may be the first and the tenth member of a household.
    """
    if len(found) < 2 or "name" in found:
        return None
    plain = map(by_value, labels)
    return [old if "." in new else new for old, new in zip(labels, plain, strict=True)]
