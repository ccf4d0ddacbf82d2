"""From the arguments to a network and its per-node values."""

import math
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from netcure.core.errors import InputError

PLOTS = (".png", ".pdf", ".svg")
#: The options that may name a table.
_PER_NODE = (
    "beta",
    "cost",
    "coverage",
    "delta",
    "efficacy",
    "groups",
    "imports",
    "population",
    "severity",
    "susceptibility",
)


def reading_options(given: Namespace) -> dict[str, Any]:
    """The arguments that `read_network` and `Options` share."""
    names = ("directed", "layout", "header", "decimal", "encoding", "member", "source", "target")
    weight = None if given.weight.lower() == "none" else given.weight
    return {name: getattr(given, name) for name in names} | {"weight": weight}


def texts(given: Namespace, name: str) -> list[str]:
    """What was typed after an option: nothing, one VALUE or several."""
    typed = getattr(given, name, None)
    return [typed] if isinstance(typed, str) else typed or []


def value(text: str, kind: str, read: Callable[..., Any], given: Namespace) -> Any:
    """A number, or what `read` finds in FILE or FILE:COLUMN."""
    if kind != "group" and _is_number(text):
        return float(text)
    path, column = _table(text)
    if not path.exists():
        kinds = "a file" if kind == "group" else "a number or a file"
        raise InputError(f"the {kind} must be {kinds}, and there is no file {path}")
    return read(path, column=column, kind=kind, decimal=given.decimal, encoding=given.encoding)


def table_of(given: Namespace, name: str) -> Path | None:
    """The file that an option's first VALUE names, if it is no number."""
    typed = texts(given, name)
    return _table(typed[0])[0] if typed and not _is_number(typed[0]) else None


def beta_for(r0: float, unscaled: float) -> float:
    """The factor on the weights that turns the reproduction number `unscaled` into `r0`."""
    if not unscaled:
        raise InputError("--r0 cannot be set: the network has no cycle, so its R0 is always 0")
    if math.isinf(unscaled):
        raise InputError("--r0 cannot be set: a node on a cycle has --delta 0, so R0 is infinite")
    return r0 / unscaled


def describe_scaling(given: Namespace, beta: float) -> str:
    """What --r0 did, and against which recovery rates."""
    delta = [*texts(given, "delta"), "1"][0]
    if _is_number(delta):
        recovery = f"every node recovers at rate {float(delta):g}"
    else:
        recovery = f"the nodes recover at the rates in {delta}"
    return f"Scaled every weight by β = {beta:.6g}, so that R0 is {given.r0:g} if {recovery}."


def check_outputs(given: Namespace) -> None:
    """Refuse before the work what could not be written after it, or would destroy an input."""
    plot = getattr(given, "plot", None)
    if plot and plot.suffix.lower() not in PLOTS:
        raise InputError(f"--plot must end in {', '.join(PLOTS)}, not {plot.name!r}")
    tables = [_table(text)[0] for name in _PER_NODE for text in texts(given, name)]
    if given.command == "check":
        tables.append(given.plan)
    taken = [path.resolve() for path in (given.file, *tables)]
    for path in filter(None, (given.out, plot)):
        if path.resolve() in taken:
            raise InputError(f"{path} is already an input or an output; choose another name")
        if path.exists() and not path.is_file():
            raise InputError(f"{path} cannot be written: it is not a regular file")
        folder = next(parent for parent in path.resolve().parents if parent.exists())
        if not folder.is_dir():
            raise InputError(f"{path} cannot be written: {folder} is not a folder")
        taken.append(path.resolve())


def _is_number(text: str) -> bool:
    try:
        float(text)
    except ValueError:
        return False
    return True


def _table(text: str) -> tuple[Path, str | None]:
    name, _, column = text.rpartition(":")
    return (Path(name), column) if name and not Path(text).exists() else (Path(text), None)
