"""The network and the values of the options, with a record of what was assumed or scaled."""

from argparse import Namespace
from collections.abc import Hashable
from functools import partial
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

import netcure
from netcure.cli import inputs
from netcure.core.errors import InputError
from netcure.core.network import Network
from netcure.core.numerics.arrays import Floats
from netcure.core.values import per_node, probabilities

#: One number for all nodes, or one for each.
Value = float | Floats
_Default = TypeVar("_Default", float, tuple[float, float])

#: The efficacy that is assumed: in Preciado et al., a dose leaves a fifth of the infections.
_EFFICACY = 0.8


class Question:
    """What the user asks.

    Attributes
    ----------
    network
        As it was read.
    contacts
        What --beta and --r0 scale. It is the network, unless a command puts another in its place.
    scaling
        The JSON keys of --r0, once it has been applied.
    """

    def __init__(self, network: Network, given: Namespace) -> None:
        self.network = network
        self.contacts = network
        self.given = given
        self.scaling: dict[str, float] = {}
        self._assumed: list[str] = []
        self._notes: list[str] = []
        self._values: dict[tuple[str, str], Any] = {}

    def value(self, name: str, default: float = 1) -> Value:
        """An option that takes one VALUE. If it is missing, the report owns up to the default."""
        if not inputs.texts(self.given, name):
            return self.assume(name, default)
        return self.optional(name, default)

    def optional(self, name: str, default: float) -> Value:
        """An option that takes one VALUE, with a default that goes without saying."""
        texts = inputs.texts(self.given, name)
        if len(texts) > 1:
            raise InputError(f"--{name} takes one value here, not {len(texts)}")
        return self._read(texts[0], name) if texts else default

    def bounds(self, name: str, kinds: tuple[str, str] | None = None) -> tuple[Value, Value] | None:
        """An option that takes LO HI, or one value for both. `kinds` name their columns."""
        texts = inputs.texts(self.given, name)
        if len(texts) > 2:
            raise InputError(f"--{name} takes LO HI, not {len(texts)} values")
        if not texts:
            return None
        values = list(map(self._read, texts, kinds or (name, name)))
        return values[0], values[-1]

    def limits(
        self, name: str, kinds: tuple[str, str], no_cap: float
    ) -> tuple[Value, Value] | None:
        """An option that takes a starting value and, if there is one, a cap."""
        bounds = self.bounds(name, kinds)
        if bounds and len(inputs.texts(self.given, name)) == 1:
            return bounds[0], no_cap
        return bounds

    def groups(self) -> list[Hashable] | None:
        """Each node's group, from --groups."""
        return self._read(self.given.groups, "group") if self.given.groups else None

    def efficacy(self) -> Value:
        """The share of infections that a dose prevents."""
        return self.value("efficacy", _EFFICACY)

    def beta(self, delta: Value, default: float = 1) -> Value:
        """The factor on the weights: --beta, or the one that gives --r0 at these recovery rates."""
        if self.given.r0 is None:
            return self.value("beta", default)
        recovery = per_node(delta, self.network.nodes, "delta")
        beta = inputs.beta_for(self.given.r0, netcure.reproduction_number(self.contacts, recovery))
        self.scaling = {"r0": self.given.r0, "scale": beta}
        return beta

    def beta_bounds(self, delta: Value, *, whole: bool = False) -> tuple[Value, Value]:
        """β with a full dose and with none. Only a `whole` dose may prevent every infection."""
        given = self.given
        if given.r0 is None and given.efficacy is None:
            return self.bounds("beta") or self._illustrative_bounds(delta)
        if len(given.beta or []) > 1:
            raise InputError("--efficacy sets the β of a full dose: give --beta one value only")
        efficacy = probabilities(self.efficacy(), self.network.nodes, "efficacy")
        if efficacy.max() == 1 and not whole:
            raise InputError("--efficacy must be below 1, unless doses are --all-or-nothing")
        if given.beta or given.r0:
            beta = self.beta(delta)
        else:
            beta = self.assume("beta", self.twice_threshold(delta))
        return (1 - efficacy) * per_node(beta, self.network.nodes, "beta"), beta

    def twice_threshold(self, delta: Value) -> float:
        """A β for illustration, when the user gives none. Without a cycle, it is the mean δ."""
        radius = netcure.abscissa(self.contacts, 0)
        return 2 * recovery_scale(delta) / radius if radius else recovery_scale(delta)

    def rates(self, beta: Value) -> Network:
        """The network of infection rates."""
        return self.contacts.scaled(receiver=per_node(beta, self.network.nodes, "beta"))

    def table(self, **columns: ArrayLike) -> pd.DataFrame:
        """A row per node."""
        return pd.DataFrame(columns, pd.Index(self.network.nodes, name="node"))

    def assume(self, flag: str, default: _Default) -> _Default:
        """`default`, which the report will own up to."""
        self._assumed.append(f"--{flag} {' '.join(f'{x:.6g}' for x in np.ravel(default))}")
        return default

    def note(self, sentence: str) -> None:
        """Add a sentence to the remarks, which even a run with --json shows."""
        self._notes.append(sentence)

    def point_to_check(self) -> None:
        """Say that --r0 undoes a plan that is given as --delta."""
        table = inputs.table_of(self.given, "delta")
        if self.given.r0 is not None and table:
            self.note(
                f"If {table.name} is a plan, this scaling undoes it. To keep R0 for the rates "
                f"before the plan, use: netcure check {self.given.file} --plan {table} "
                f"--r0 {self.given.r0:g}"
            )

    def remarks(self) -> list[str]:
        """A line on what was assumed, one on what was scaled, and any notes."""
        lines = [f"Assumed {', '.join(self._assumed)}."] if self._assumed else []
        if self.scaling:
            lines.append(inputs.describe_scaling(self.given, self.scaling["scale"]))
        return lines + self._notes

    def _illustrative_bounds(self, delta: Value) -> tuple[float, float]:
        natural = self.twice_threshold(delta)
        return self.assume("beta", ((1 - _EFFICACY) * natural, natural))

    def _read(self, text: str, kind: str) -> Any:
        if (text, kind) not in self._values:
            read = partial(netcure.read_node_values, network=self.network)
            self._values[text, kind] = inputs.value(text, kind, read, self.given)
        return self._values[text, kind]


def recovery_scale(delta: Value) -> float:
    """A typical recovery rate, for defaults that must follow the user's unit of time."""
    return float(np.mean(delta)) or 1.0
