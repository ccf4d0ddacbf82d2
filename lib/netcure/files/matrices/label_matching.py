"""Which label above a matrix is which label at its side."""

import re
from collections.abc import Callable
from itertools import takewhile

from netcure.files.text.labels import by_value

#: What R and pandas call columns that have no names.
_PLACEHOLDER = re.compile(r"(?:V|X|Var|Column ?|col_?|Unnamed: |\.\.\.)(\d+)")


def pairing(side: list[str], top: list[str]) -> dict[str, str]:
    """For labels at the side, those on top that are the same nodes.

    They are equal, or else differ only as R and pandas make them differ, or in a common prefix.
    """
    best: dict[str, str] = {}
    forms: list[Callable[[list[str]], list[str]]] = [list, _plain, _unprefixed]
    for form in forms:
        rows, columns = (dict(zip(form(names), names, strict=True)) for names in (side, top))
        distinct = (len(rows), len(columns)) == (len(set(side)), len(set(top)))
        found = {rows[key]: columns[key] for key in rows if key in columns}
        whole = len(found) == len(side) == len(top)
        if distinct and len(found) > len(best) and (whole or form is not _unprefixed):
            best = found
    return best


def counts(labels: list[str]) -> bool:
    """Whether labels only number the rows or columns, from 0 or from 1."""
    plain = list(map(by_value, labels))
    return any(plain == [str(k + first) for k in range(len(labels))] for first in (0, 1))


def are_placeholders(labels: list[str]) -> bool:
    """Whether labels are V1, V2 and so on."""
    found = [_PLACEHOLDER.fullmatch(label) for label in labels]
    return len(labels) > 1 and counts([number[1] if number else "" for number in found])


def _plain(labels: list[str]) -> list[str]:
    """R turns 0-4 into X0.4, and 65+ into X65. with a point."""
    dotted = (re.sub(r"[\W_]+", ".", by_value(label).casefold()) for label in labels)
    return [re.sub(r"^x(?=[\d.])", "", label).strip(".") for label in dotted]


def _unprefixed(labels: list[str]) -> list[str]:
    """contact_0 and contact_1 become 0 and 1. A common ending goes too."""
    labels = _plain(labels)
    for _ in range(2):
        common = len(list(takewhile(lambda signs: len({*signs}) == 1, zip(*labels, strict=False))))
        labels = [label[common:][::-1] for label in labels]
    return labels
