"""Who is infected at time 0: what the arguments `initial` and `cases` mean.

`initial` either lists labels, or gives each node's probability of being infected, as it does in
`trajectory`. A mask is such a list of probabilities.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np

from netcure.core.errors import InputError, warn
from netcure.core.network import positions
from netcure.core.numerics.arrays import Floats, Ints, Mask
from netcure.core.values import PerNode, count, listing, probabilities, repeated

#: Node labels, or a probability of being infected for each node.
Initial: TypeAlias = Iterable[Hashable] | PerNode


class Start:
    """Either a number of random `cases`, or each node's independent `chance` of being infected."""

    def __init__(
        self, nodes: Sequence[Hashable], initial: Initial | None, cases: int | None
    ) -> None:
        self.chance: Floats = np.ones(len(nodes))
        self.cases = None if cases is None else count(cases, "cases", least=0)
        if initial is not None and cases is not None:
            raise InputError("give either initial or cases, not both")
        if self.cases is not None and self.cases > len(nodes):
            raise InputError(f"cases is {cases}, but there are only {len(nodes)} nodes")
        if initial is not None:
            self.chance = _chances(nodes, initial)
        self._sure = self.chance == 1
        self._unsure = np.flatnonzero((self.chance > 0) & ~self._sure)

    def draw(self, stream: Ints) -> Mask:
        """Who is infected in the run with this random stream, which is not used up."""
        if self.cases is not None:
            infected = np.zeros(len(self.chance), dtype=bool)
            chosen = np.random.default_rng(stream).choice(len(infected), self.cases, replace=False)
            infected[chosen] = True
            return infected
        infected = self._sure.copy()
        if self._unsure.size:
            luck = np.random.default_rng(stream).random(self._unsure.size)
            infected[self._unsure] = luck < self.chance[self._unsure]
        return infected

    def distribution(self, states: Mask) -> Floats:
        """The probability of each row of `states`, which has a row for every set of nodes."""
        if self.cases is None:
            return np.where(states, self.chance, 1 - self.chance).prod(axis=1)
        fitting = states.sum(axis=1) == self.cases
        return fitting / fitting.sum()


def _chances(nodes: Sequence[Hashable], initial: Any) -> Floats:
    """Each node's probability of being infected."""
    if isinstance(initial, float | np.floating):
        return probabilities(initial, nodes, "initial")
    if isinstance(initial, Integral):
        raise InputError(
            f"initial must list node labels, as in [{initial}]. "
            f"For that many random nodes, give cases={initial}"
        )
    if isinstance(initial, str) or not hasattr(initial, "__iter__"):
        raise InputError(f"initial must list node labels, as in [{initial!r}]")

    if hasattr(initial, "keys") and _is_by_label(nodes, initial):
        return probabilities(_without_counts(initial), nodes, "initial", default=0)
    entries = list(initial)
    ordered = isinstance(initial, list | tuple | np.ndarray)
    if any(map(_is_truth, entries)) or (ordered and _is_in_node_order(nodes, entries)):
        return probabilities(entries, nodes, "initial")
    chance = np.zeros(len(nodes))
    chance[positions(nodes, entries, "initial")] = 1
    return chance


def _without_counts(initial: Any) -> Any:
    """A mapping of counts of cases, such as a `Counter`, infects each node that has any."""
    if not isinstance(initial, Mapping):
        return initial
    several = [label for label, value in initial.items() if value > 1]
    if several:
        warn(f"initial is above 1 for {listing(several)}, which is read as infected")
    return {label: min(value, 1) for label, value in initial.items()}


def _is_by_label(nodes: Sequence[Hashable], initial: Any) -> bool:
    """Whether a mapping or Series gives probabilities. If not, iterating over it gives labels."""
    values = [value for _, value in initial.items()]
    if not all(isinstance(value, Real) or _is_truth(value) for value in values):
        return False  # Such as a column of names, or the `nodes` of a networkx graph.
    is_series = hasattr(initial, "iloc")
    if not is_series or any(map(_is_truth, values)):
        return True

    # A Series of numbers may also be a column of labels, whose index means nothing.
    known = set(nodes)
    index = set(initial.keys())
    if not known.issuperset(values):
        return not known.isdisjoint(index)
    if not known.issuperset(index) or not all(0 <= value <= 1 for value in values):
        return False
    if index == known or repeated(values) or initial.dtype.kind == "f":
        return True
    _warn_read_as_labels(values)
    return False


def _is_in_node_order(nodes: Sequence[Hashable], entries: list[Any]) -> bool:
    """Whether a list has a probability for each node, and is not a list of different labels."""
    if len(entries) != len(nodes):
        return False
    if not all(isinstance(entry, Real) and 0 <= float(entry) <= 1 for entry in entries):
        return False
    if set(entries) != set(nodes):
        return True
    _warn_read_as_labels(entries)
    return False


def _is_truth(value: Any) -> bool:
    return isinstance(value, bool | np.bool_)


def _warn_read_as_labels(labels: list[Any]) -> None:
    warn(
        f"initial is read as the labels {listing(labels)}, not as a value for each node. "
        "A set of labels, or a mask of True and False, leaves no doubt"
    )
