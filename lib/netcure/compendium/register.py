"""What a paper says, as data/published/<paper>.yaml lists it."""

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

import yaml

from netcure.compendium import places
from netcure.core.errors import InputError

#: A printed number. A unit may follow, as in "71 ms" or "10%".
_NUMBER = re.compile(r"([-+−]?(?:\d{1,3}(?:,\d{3})+|\d+|(?=\.\d))(?:\.\d+)?(?:[eE][-+−]?\d+)?)\D*")
#: A place that names a numbered result, such as "Thm. 3" or "Lemma 2".
_NUMBERED = re.compile(r"(Thm|Theorem|Lemma|Prop|Proposition|Cor|Corollary)\.? ?\d")


@dataclass(frozen=True)
class Entry:
    """One claim of a paper. workflow/register.schema.yaml describes the fields."""

    id: str
    where: str
    kind: str
    gist: str
    printed: tuple[str, ...] = ()
    unit: float = 1
    parameters: Mapping[str, Any] = field(default_factory=dict)
    note: str = ""
    unchecked: str = ""
    fails_if: str = ""
    correction: str = ""
    same_as: str = ""
    numbered: bool = False
    extraction: bool = False
    withdrawn: str = ""

    @property
    def numbers(self) -> list[Decimal]:
        """The printed values, which remember how many digits they have."""
        found = [_NUMBER.fullmatch(text) for text in self.printed]
        if not all(found):
            raise InputError(f"{self.id}: printed must hold numbers, not {list(self.printed)}")
        return [Decimal(match[1].replace("−", "-").replace(",", "")) for match in found if match]


def path_of(root: Path, paper: str) -> Path:
    """Where a paper's register lies."""
    return root / places.PUBLISHED / f"{paper}.yaml"


def parse(path: Path) -> Any:
    """The YAML of a register."""
    try:
        return yaml.load(path.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except yaml.YAMLError as error:
        raise InputError(f"{path} is not valid YAML: {' '.join(str(error).split())}") from None


def read(path: Path) -> dict[str, Entry]:
    """The entries of a register by id, or none if there is no such file."""
    entries: dict[str, Entry] = {}
    if not path.exists():
        return entries
    for fields in _with_numbered(parse(path)["claims"]):
        words = {key: " ".join(text.split()) for key, text in fields.items() if type(text) is str}
        try:
            printed = _printed(fields.get("printed", ()), path.parent)
            arguments: dict[str, Any] = fields | words | {"printed": printed}
            entry = Entry(**arguments)
        except (TypeError, InputError) as error:
            raise InputError(f"{path}: {fields.get('id')}: {error}") from None
        if entries.setdefault(entry.id, entry) is not entry:
            raise InputError(f"{path}: two entries have the id {entry.id!r}")
    return entries


def names_a_result(where: str) -> bool:
    """Whether a place in a paper is a numbered theorem, lemma, proposition or corollary."""
    return bool(_NUMBERED.match(where))


def _with_numbered(claims: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """In a register that never says `numbered`, as those of version 0.2, the place tells."""
    if any("numbered" in fields for fields in claims):
        return claims
    return [fields | {"numbered": names_a_result(str(fields.get("where")))} for fields in claims]


def _printed(given: Any, folder: Path) -> tuple[str, ...]:
    """The text as it is given, or the cells of a printed table that it names, row by row."""
    if not isinstance(given, Mapping):
        return (given,) if isinstance(given, str) else tuple(given)
    path = folder / f"{given['table']}.csv"
    if not path.is_file():
        raise InputError(f"there is no table {path}")
    lines = path.read_text(encoding="utf-8").splitlines()
    head, *body = csv.reader(line for line in lines if line and not line.startswith("#"))
    table = {row[0]: dict(zip(head, row, strict=False)) for row in body}
    try:
        return tuple(
            table[str(row)][column]
            for row in given.get("rows", table)
            for column in given.get("columns", head[1:])
        )
    except KeyError as error:
        raise InputError(f"{path} has no row or column {error}") from None
