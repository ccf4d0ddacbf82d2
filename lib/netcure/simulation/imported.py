"""The exact process with infection that also arrives from outside, and runs of it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import scipy.sparse as sp

from netcure.core.errors import InputError
from netcure.core.network import Network, NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, Ints, Mask
from netcure.core.numerics.components import reachable
from netcure.core.numerics.threads import each
from netcure.core.values import PerNode, listing, per_node
from netcure.models.contacts import ContactModel, StaticNetwork
from netcure.simulation.layouts import Layout, layout
from netcure.simulation.run_state import DRAWS_AT_ONCE, State, Tables, new_state


class ImportedProcess:
    """The checked arguments of `illness`, all but the curing rates.

    Attributes
    ----------
    network
        The contacts, with the rates into each node multiplied by its β.
    imports
        Each node's rate of infection from outside, multiplied by its β.
    weights
        The severities, scaled to add up to 1.
    exposed
        The nodes that an infection from outside can reach. The others are never ill.
    """

    def __init__(
        self, network: NetworkLike, imports: PerNode, beta: PerNode, severity: PerNode
    ) -> None:
        contacts = _static_without_loops(network)
        self.nodes = contacts.nodes
        susceptibility = per_node(beta, self.nodes, "beta")
        arriving = per_node(imports, self.nodes, "imports")
        if not arriving.any():
            raise InputError(
                "imports must be positive at some node: without infection from outside, every "
                "epidemic dies out in the end. quasi_stationary gives its level until then"
            )
        weights = per_node(severity, self.nodes, "severity")
        if not weights.any():
            raise InputError("severity must be positive at some node, or no illness would count")
        self.weights = weights / weights.sum()
        self.network = contacts.scaled(receiver=susceptibility)
        self.imports = arriving * susceptibility
        self.exposed = np.zeros(len(self.nodes), dtype=bool)
        if self.imports.any():
            self.exposed = reachable(self.network.adjacency, self.imports > 0)

    def tables(self, delta: Floats) -> Tables:
        """The simulator's tables, with the outside world as a last node that never recovers."""
        from netcure.simulation import channels

        beta = np.ones(len(delta) + 1)
        return channels.tables(self._layout, beta, np.append(delta, 0), every_try=True)

    @cached_property
    def _layout(self) -> Layout:
        size = len(self.nodes) + 1
        arcs = sp.vstack([self.network.adjacency, sp.csr_array([self.imports])], format="csr")
        arcs.resize((size, size))
        return layout(StaticNetwork(arcs))


@dataclass
class Tally:
    """A stretch of a run: its length, each node's time ill, and the harm that each node did.

    The harm is the sum in the formula of `dominators`: divided by the time, it is the gain.
    `fewest` is the least number of nodes that were ill at once. If the tree `overflowed`, some harm
    is missing.
    """

    time: float
    time_ill: Floats
    harm: Floats
    fewest: int
    overflowed: bool = False

    def __add__(self, other: Tally) -> Tally:
        return Tally(
            time=self.time + other.time,
            time_ill=self.time_ill + other.time_ill,
            harm=self.harm + other.harm,
            fewest=min(self.fewest, other.fewest),
            overflowed=self.overflowed or other.overflowed,
        )


class TwoRuns:
    """A run that starts with everyone ill and one with nobody, on two random `streams`.

    The process is monotone, so every other start lies between these two. They can go on for ever
    in fixed memory.
    """

    def __init__(self, process: ImportedProcess, delta: Floats, streams: Ints) -> None:
        from netcure.simulation.dominators import new_tree

        self._process = process
        self._trees = [new_tree(len(delta)) for _ in streams]
        nobody = np.zeros(len(delta), dtype=bool)
        self._start(delta, streams, [process.exposed, nobody])

    def change_rates(self, delta: Floats) -> None:
        """Go on from the present states with other curing rates."""
        streams = [state.random for state in self._states]
        self._start(delta, streams, [state.status[:-1] > 0 for state in self._states])

    def advance(self, draws: int) -> list[Tally]:
        """Advance each run by `draws`, on a thread of its own, and tally that stretch."""
        size = len(self._process.nodes)
        tallies = [
            Tally(time=0.0, time_ill=np.zeros(size), harm=np.zeros(size), fewest=size)
            for _ in range(2)
        ]
        for done in range(0, draws, DRAWS_AT_ONCE):
            now = min(draws - done, DRAWS_AT_ONCE)
            each(partial(self._advance_one, tallies, now), range(2))
        return tallies

    def _start(self, delta: Floats, streams: Iterable[Ints], starts: Iterable[Mask]) -> None:
        self._tables = self._process.tables(delta)
        # An exposed node that never recovers is ill in the long run, however long that takes.
        incurable = self._process.exposed & (delta == 0)
        self._states: list[State] = []
        for stream, ill in zip(streams, starts, strict=True):
            with_outside = np.append(ill | incurable, True)
            state = new_state(self._tables, stream, with_outside, points=0, remembered=0)
            self._states.append(state)

    def _advance_one(self, tallies: list[Tally], draws: int, run: int) -> None:
        from netcure.simulation.dominators import grow, prune, settle

        tree = self._trees[run]
        tally = tallies[run]
        while draws > 0:
            made, time, fewest = grow(self._tables, self._states[run], tree, draws)
            settle(tree, self._process.weights, tally.time_ill, tally.harm)
            tally.overflowed |= prune(tree)
            tally.time += time
            tally.fewest = min(tally.fewest, fewest)
            draws -= made


def _static_without_loops(network: NetworkLike) -> Network:
    if isinstance(network, ContactModel):
        raise InputError(
            f"the long-run illness needs a static network, not this {type(network).__name__}. "
            "simulate, ensemble and quasi_stationary take temporal and adaptive networks"
        )
    contacts = as_network(network)
    looped = np.flatnonzero(contacts.adjacency.diagonal()).tolist()
    if looped:
        raise InputError(
            f"the network has a self-loop at node {listing(contacts.nodes[i] for i in looped)}. "
            "In the exact process a node is one individual, who cannot infect itself. If the nodes "
            "are individuals, set the diagonal to 0; if they are groups, use steady_state"
        )
    return contacts
