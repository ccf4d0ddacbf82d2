"""Static, Markov, AMEI and adaptive networks in one form: arcs, and switches that govern them.

A *switch* is a small Markov chain. In an AMEI or adaptive network each edge has one, which says
whether the edge is there. A Markov network has a single switch, which names its configuration.
"""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from netcure.core.numerics.arrays import Floats, Ints, Mask, Sparse, row_indices
from netcure.models.adaptive import AdaptiveNetwork
from netcure.models.amei import AMEINetwork
from netcure.models.contacts import ContactModel
from netcure.models.edges import Edges
from netcure.models.markov import MarkovNetwork
from netcure.simulation.run_state import BY_CONFIGURATION, BY_EDGE, STATIC


class Layout(NamedTuple):
    """The arcs of a model, and the states of all its switches in one list.

    Attributes
    ----------
    mode
        What a switch stands for: `STATIC` if there is none, `BY_EDGE` or `BY_CONFIGURATION`.
    tails, heads, strength
        Each arc's sender and receiver, and its strength when it is strongest.
    link
        Each arc's edge, or its column in `shares`.
    moves
        The rates from state to state.
    switch, is_up, initial
        Each state's switch, whether its edge is then there, and the probability to start in it.
    shares
        For each configuration and arc, the share of the arc's strength that it then has.
    cutting
        The rate at which each node, while infected, cuts each of its edges; None if none does.
    """

    mode: int
    tails: Ints
    heads: Ints
    strength: Floats
    link: Ints
    moves: Sparse = sp.csr_array((0, 0))
    switch: Ints = np.zeros(0, dtype=int)
    is_up: Mask = np.zeros(0, dtype=bool)
    initial: Floats = np.zeros(0)
    shares: Floats = np.zeros((1, 1))
    cutting: Floats | None = None


def layout(model: ContactModel) -> Layout:
    """The arcs and switches of a model. Self-loops are left out."""
    if isinstance(model, AMEINetwork):
        return _amei(model)
    if isinstance(model, AdaptiveNetwork):
        return _adaptive(model)
    if isinstance(model, MarkovNetwork):
        return _markov(model)
    return _arcs(STATIC, model.linear_bound.contacts)


def _amei(model: AMEINetwork) -> Layout:
    """Each edge runs its own copy of its process. Edges of one kind are listed together."""
    arcs = _both_ways(model.edges)
    if not len(model.edges):
        return arcs
    ends_of_kinds = np.cumsum(np.bincount(model.kinds))
    edges_by_kind = np.split(np.argsort(model.kinds), ends_of_kinds[:-1])
    moves = []
    switch = []
    is_up = []
    initial = []
    for process, edges in zip(model.processes, edges_by_kind, strict=True):
        jumps = sp.csr_array(process.generator.clip(0))
        moves.append(sp.kron(sp.eye_array(len(edges)), jumps))
        switch.append(edges.repeat(len(process.active)))
        is_up.append(np.tile(process.active, len(edges)))
        initial.append(np.tile(process.stationary, len(edges)))
    return arcs._replace(
        moves=sp.csr_array(sp.block_diag(moves)),
        switch=np.concatenate(switch),
        is_up=np.concatenate(is_up),
        initial=np.concatenate(initial),
    )


def _adaptive(model: AdaptiveNetwork) -> Layout:
    """Edge e is there in state 2e, and cut in the next. Only its return is a move of its own."""
    edges = np.arange(len(model.edges))
    there = 2 * edges
    cut = there + 1
    states = 2 * len(edges)
    is_up = np.tile([True, False], len(edges))
    return _both_ways(model.edges)._replace(
        moves=sp.csr_array((model.reconnecting, (cut, there)), shape=(states, states)),
        switch=edges.repeat(2),
        is_up=is_up,
        initial=is_up.astype(float),
        cutting=model.cutting,
    )


def _markov(model: MarkovNetwork) -> Layout:
    """Every arc that any configuration has. A run starts in the first configuration."""
    strongest = model.networks[0].rates
    for network in model.networks[1:]:
        strongest = strongest.maximum(network.rates)
    arcs = _arcs(BY_CONFIGURATION, strongest)
    if len(arcs.link):
        strengths = [network.rates[arcs.heads, arcs.tails] for network in model.networks]
        arcs = arcs._replace(shares=np.array(strengths) / arcs.strength)
    states = len(model.networks)
    initial = np.zeros(states)
    initial[0] = 1
    return arcs._replace(
        moves=sp.csr_array(model.generator.clip(0)),
        switch=np.zeros(states, dtype=int),
        is_up=np.ones(states, dtype=bool),
        initial=initial,
    )


def _arcs(mode: int, rates: Sparse) -> Layout:
    """The arcs of a matrix in which the column infects the row."""
    heads = row_indices(rates)
    tails = rates.indices
    keep = heads != tails
    return Layout(
        mode=mode,
        tails=tails[keep],
        heads=heads[keep],
        strength=rates.data[keep],
        link=np.arange(keep.sum()),
    )


def _both_ways(edges: Edges) -> Layout:
    """Two arcs for each edge."""
    return Layout(
        mode=BY_EDGE,
        tails=np.concatenate([edges.first, edges.second]),
        heads=np.concatenate([edges.second, edges.first]),
        strength=np.tile(edges.strength, 2),
        link=np.tile(np.arange(len(edges)), 2),
    )
