"""The exact process with infection that also arrives from outside, and runs of it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import scipy.sparse as sp

from netcure.core.errors import InputError
from netcure.core.network import Network, NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, Ints, Mask
from netcure.core.numerics.components import reachable
from netcure.core.numerics.threads import each
from netcure.core.values import PerNode, listing, per_node
from netcure.models.contacts import ContactModel, StaticNetwork
from netcure.simulation.run_state import DRAWS_AT_ONCE, Tables, new_state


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

        size = len(self.nodes) + 1
        arcs = sp.vstack([self.network.adjacency, sp.csr_array([self.imports])], format="csr")
        arcs.resize((size, size))
        layout = channels.layout(StaticNetwork(arcs))
        return channels.tables(layout, np.ones(size), np.append(delta, 0), None, every_try=True)


@dataclass
class Tally:
    """A stretch of a run: its length, each node's time ill, and the harm that each node did.

    The harm is the sum in the formula of `dominators`: divided by the time, it is the gain.
    """

    time: float
    time_ill: Floats
    harm: Floats

    def __add__(self, other: Tally) -> Tally:
        return Tally(
            time=self.time + other.time,
            time_ill=self.time_ill + other.time_ill,
            harm=self.harm + other.harm,
        )


class Run:
    """A run that can go on for ever in fixed memory. `ill` says who is ill at its start."""

    def __init__(self, process: ImportedProcess, tables: Tables, stream: Ints, ill: Mask) -> None:
        from netcure.simulation.dominators import new_tree

        self._weights = process.weights
        self._tables = tables
        self._state = new_state(tables, stream, np.append(ill, True), points=0, remembered=0)
        self._tree = new_tree(len(ill))

    def change_rates(self, tables: Tables) -> None:
        """Go on from the present state with other tables."""
        ill = self._state.status > 0
        self._tables = tables
        self._state = new_state(tables, self._state.random, ill, points=0, remembered=0)

    def advance(self, draws: int) -> Tally:
        """Go on for a number of draws."""
        from netcure.simulation.dominators import grow, prune, settle

        size = len(self._weights)
        tally = Tally(time=0.0, time_ill=np.zeros(size), harm=np.zeros(size))
        while draws > 0:
            made, time = grow(self._tables, self._state, self._tree, draws)
            settle(self._tree, self._weights, tally.time_ill, tally.harm)
            prune(self._tree)
            tally.time += time
            draws -= made
        return tally


def advance_all(runs: Sequence[Run], draws: int) -> list[Tally]:
    """Advance each run by `draws`, on a thread each, with pauses in which Ctrl-C is heard."""
    now = min(draws, DRAWS_AT_ONCE)
    tallies = each(lambda run: run.advance(now), runs)
    for done in range(now, draws, DRAWS_AT_ONCE):
        now = min(draws - done, DRAWS_AT_ONCE)
        more = each(lambda run: run.advance(now), runs)  # noqa: B023 (It is called at once.)
        tallies = [old + new for old, new in zip(tallies, more, strict=True)]
    return tallies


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
