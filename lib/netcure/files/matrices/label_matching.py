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
    best = _matches(side, top, list)
    plain = _matches(side, top, _plain)
    if len(plain) > len(best):
        best = plain
    # Without their prefixes, some labels would match by chance. So all must.
    unprefixed = _matches(side, top, _unprefixed)
    if len(best) < len(unprefixed) == len(side) == len(top):
        best = unprefixed
    return best


def counts(labels: list[str]) -> bool:
    """Whether labels only number the rows or columns, from 0 or from 1."""
    plain = list(map(by_value, labels))
    return any(plain == [str(k + first) for k in range(len(labels))] for first in (0, 1))


def are_placeholders(labels: list[str]) -> bool:
    """Whether labels are V1, V2 and so on."""
    found = [_PLACEHOLDER.fullmatch(label) for label in labels]
    return len(labels) > 1 and counts([number[1] if number else "" for number in found])


def _matches(
    side: list[str], top: list[str], form: Callable[[list[str]], list[str]]
) -> dict[str, str]:
    """The labels that are equal in one `form`, or none if that form merges different labels."""
    rows = dict(zip(form(side), side, strict=True))
    columns = dict(zip(form(top), top, strict=True))
    if len(rows) < len(set(side)) or len(columns) < len(set(top)):
        return {}
    return {rows[key]: columns[key] for key in rows if key in columns}


def _plain(labels: list[str]) -> list[str]:
    """R turns 0-4 into X0.4, and 65+ into X65. with a point."""
    dotted = (re.sub(r"[\W_]+", ".", by_value(label).casefold()) for label in labels)
    return [re.sub(r"^x(?=[\d.])", "", label).strip(".") for label in dotted]


def _unprefixed(labels: list[str]) -> list[str]:
    """contact_0 and contact_1 become 0 and 1. A common ending goes too."""
    plain = _plain(labels)
    prefix = _common_length(plain)
    backwards = [label[prefix:][::-1] for label in plain]
    ending = _common_length(backwards)
    return [label[ending:][::-1] for label in backwards]


def _common_length(labels: list[str]) -> int:
    """How many characters all labels start with."""
    by_place = zip(*labels, strict=False)
    return len(list(takewhile(lambda characters: len(set(characters)) == 1, by_place)))
