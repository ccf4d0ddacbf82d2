"""config.yaml, checked before anything runs."""

import difflib
import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from netcure.compendium import places
from netcure.core.errors import InputError
from netcure.workflow.notebooks import Notebook

_SCHEMA = yaml.safe_load(Path(__file__).with_name("config.schema.yaml").read_text())
_KINDS = {bool: "true or false", int: "a whole number", float: "a number", str: "text"}
_OWN_NETWORK = "beyond/your_network"


@dataclass(frozen=True)
class Settings:
    """The folders, and for each notebook the parameters that differ from its defaults."""

    output: Path
    results: Path
    require_real_data: bool
    parameters: dict[str, dict[str, Any]]

    @classmethod
    def check(cls, config: Mapping[str, Any], notebooks: list[Notebook]) -> "Settings":
        """Settings from Snakemake's `config`, or an `InputError` that names the mistake."""
        config = dict(config)
        for key in config:
            _known(key, _SCHEMA["properties"], "the configuration has no setting")
        strict = _typed(config.pop("require_real_data", False), False, "require_real_data")
        try:
            jsonschema.validate(config, _SCHEMA)
        except jsonschema.ValidationError as error:
            raise InputError(f"{'.'.join(map(str, error.path))}: {error.message}") from None
        output = Path(config.get("output", places.FIGURES))
        results = Path(config.get("results", places.RESULTS))
        given = {name: values or {} for name, values in (config.get("parameters") or {}).items()}
        if network := config.get("network"):
            if not Path(network).is_file():
                raise InputError(f"network: there is no file {network}")
            given[_OWN_NETWORK] = given.get(_OWN_NETWORK, {}) | {"network": network}
            own = results / "networks" / Path(network).name.split(".")[0]
            output, results = own if output == places.FIGURES else output, own
        by_name = {notebook.name: notebook for notebook in notebooks}
        parameters = {
            name: _overrides(by_name[_known(name, by_name, "there is no notebook")], values)
            for name, values in given.items()
        }
        return cls(output, results, strict, parameters)


def _overrides(notebook: Notebook, values: Mapping[str, Any]) -> dict[str, Any]:
    typed = {}
    for key, value in values.items():
        _known(key, notebook.defaults, f"{notebook.name} has no parameter")
        typed[key] = _typed(value, notebook.defaults[key], f"parameter {key!r} of {notebook.name}")
    return {key: value for key, value in typed.items() if value != notebook.defaults[key]}


def _known(name: str, valid: Iterable[str], complaint: str) -> str:
    if name not in valid:
        nearest = difflib.get_close_matches(str(name), list(valid), n=1, cutoff=0)
        hint = f"; did you mean {nearest[0]!r}?" if nearest else ""
        raise InputError(f"{complaint} {name!r}{hint}")
    return name


def _typed(value: Any, default: Any, name: str) -> Any:
    """`value` in the type of `default`. Numbers arrive as text from --config, and as 1e-8."""
    if isinstance(default, list):
        if isinstance(value, list) and value:
            return (
                [_typed(x, default[0], f"each value in {name}") for x in value]
                if default
                else value
            )
        raise InputError(f"{name} must be a list such as {default}, not {value!r}")
    kind = type(default)
    if isinstance(value, str) and kind is not str:
        with suppress(ValueError, KeyError):
            value = {"true": True, "false": False}[value.lower()] if kind is bool else kind(value)
    if type(value) in (int, float) and kind in (float, str):
        value = kind(value)
    if kind in _KINDS and (type(value) is not kind or (kind is float and not math.isfinite(value))):
        raise InputError(f"{name} must be {_KINDS[kind]} such as {default!r}, not {value!r}")
    return value
