"""Checks of the registers: that each is well formed, and that the notebooks cover it."""

from collections.abc import Collection, Mapping
from pathlib import Path

import jsonschema

from netcure.compendium import register
from netcure.compendium.register import Entry
from netcure.core.errors import InputError

_SCHEMA = register.parse(Path(__file__).with_name("register.schema.yaml"))


def checked_register(path: Path) -> dict[str, Entry]:
    """The entries of a register, or an `InputError` that names the entry at fault."""
    content = register.parse(path)
    for error in jsonschema.Draft202012Validator(_SCHEMA).iter_errors(content):
        place = list(error.path)
        if len(place) > 1 and isinstance(fields := content["claims"][place[1]], dict):
            place[:2] = [fields.get("id", f"entry {int(place[1]) + 1}")]
        wants_text = "string" in str(error.validator_value)
        is_number = isinstance(error.instance, int | float)
        hint = "; put it in quotes" if wants_text and is_number else ""
        raise InputError(": ".join(map(str, [path, *place, error.message + hint])))
    entries = register.read(path)
    try:
        for entry in entries.values():
            if entry.kind == "number" and not entry.unchecked:
                _ = entry.numbers
            _check_same_as(entry, entries)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return entries


def overlooked(entries: Mapping[str, Entry], cited: Collection[str]) -> list[str]:
    """The ids of the entries that are not cited, and give no reason."""
    due = [name for name, entry in entries.items() if not (entry.unchecked or entry.withdrawn)]
    return [name for name in due if name not in cited]


def _check_same_as(entry: Entry, entries: Mapping[str, Entry]) -> None:
    if not entry.same_as:
        return
    if entry.same_as not in entries:
        raise InputError(f"{entry.id}: same_as names {entry.same_as!r}, which is no id here")
    further = entries[entry.same_as].same_as
    if further:
        raise InputError(f"{entry.id}: {entry.same_as} is itself the same as {further}; name that")
