"""A contact model as the simulator's tables.

A *channel* fires at a fixed rate while it is open, and then picks one of its *actions*:

- A node's channel is open while the node is infected. It recovers, tries to infect along an arc,
  or tries to cut an edge. A try may do nothing, and then no neighbour needs an update.
- A *heavy* arc, one faster than its ends recover, would waste most of its tries. It has its own
  channel, which is open only while it can infect.
- Each state of a *switch* has a channel. A switch is an edge, or the whole configuration.

So the work per arc and unit of time is about the lesser of its rate and its ends' recovery rates.
"""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from netcure.core.numerics.arrays import Floats, Ints, Mask, Sparse, row_indices
from netcure.models.adaptive import AdaptiveNetwork
from netcure.models.amei import AMEINetwork
from netcure.models.contacts import ContactModel
from netcure.models.markov import MarkovNetwork
from netcure.simulation.draws import alias_tables
from netcure.simulation.run_state import (
    BY_CONFIGURATION,
    BY_EDGE,
    CELL,
    CHANNEL,
    CUT,
    STATIC,
    Tables,
)


class Layout(NamedTuple):
    """Arcs with their `link`, and the switches' states: `moves` holds the rates between them.

    The link is the arc's edge, or its column in `shares`, its strength by configuration.
    `initial` holds the probability that a state's switch starts in it.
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


def layout(model: ContactModel) -> Layout:
    """The arcs and switches of a model. Self-loops are left out."""
    if isinstance(model, AMEINetwork | AdaptiveNetwork):
        edges, numbers = model.edges, np.arange(len(model.edges))
        ends = np.r_[edges.first, edges.second], np.r_[edges.second, edges.first]
        arcs = Layout(BY_EDGE, *ends, np.tile(edges.strength, 2), np.tile(numbers, 2))
        if isinstance(model, AMEINetwork):
            return _with_processes(arcs, model) if len(edges) else arcs
        is_up, shape = np.tile([True, False], len(edges)), (2 * len(edges),) * 2
        moves = sp.csr_array((model.reconnecting, (2 * numbers + 1, 2 * numbers)), shape)
        return arcs._replace(
            moves=moves, switch=numbers.repeat(2), is_up=is_up, initial=1.0 * is_up
        )
    if not isinstance(model, MarkovNetwork):
        return _arcs(STATIC, model.linear_bound.contacts)
    strongest = model.networks[0].rates
    for network in model.networks[1:]:
        strongest = strongest.maximum(network.rates)
    arcs, states = _arcs(BY_CONFIGURATION, strongest), np.arange(len(model.networks))
    if len(arcs.link):
        strengths = [network.rates[arcs.heads, arcs.tails] for network in model.networks]
        arcs = arcs._replace(shares=np.array(strengths) / arcs.strength)
    moves = sp.csr_array(model.generator.clip(0))
    return arcs._replace(
        moves=moves, switch=0 * states, is_up=states >= 0, initial=1.0 * (states == 0)
    )


def tables(
    layout: Layout, beta: Floats, delta: Floats, cutting: Floats | None, *, every_try: bool = False
) -> Tables:
    """Channels are numbered: nodes, heavy arcs, states of switches.

    With `every_try` no arc counts as heavy, so that the wasted tries are drawn too.
    """
    size, tails, heads, link = len(delta), layout.tails, layout.heads, layout.link
    rate = layout.strength * beta[heads]
    heavy = (rate > 2 * (delta[tails] + delta[heads])) & (not every_try)
    first_state = size + int(heavy.sum())
    channel = np.where(heavy, size + np.cumsum(heavy) - 1, tails)
    moves, sources = layout.moves, row_indices(layout.moves)
    actions = [
        (channel, rate, heads, link),
        (first_state + sources, moves.data, first_state + moves.indices, layout.switch[sources]),
    ]
    if cutting is not None:
        actions.append((tails, cutting[tails], np.full(len(tails), CUT), link))
    owner, weight, target, which = (np.concatenate(column) for column in zip(*actions, strict=True))
    order = np.flatnonzero(weight > 0)
    order = order[np.argsort(owner[order], kind="stable")]
    count = first_state + len(layout.switch)
    first_action = _starts(owner[order], count)
    threshold, alias = alias_tables(first_action, weight[order])
    channels = np.zeros(count, CHANNEL)
    channels["first"], channels["count"] = first_action[:-1], np.diff(first_action)
    channels["uneven"][owner[order][weight[order] != weight[order][first_action[owner[order]]]]] = (
        True
    )
    channels["recovery"][:size] = delta
    channels["rate"] = total = channels["recovery"] + np.bincount(owner, weight, count)
    # Channels whose rates lie within a factor of two share a group.
    exponents, group = np.unique(
        np.where(total > 0, -np.frexp(total)[1], 9999), return_inverse=True
    )
    ceiling = np.zeros(len(exponents))
    np.maximum.at(ceiling, group, total)
    # A heavy arc opens or closes when one of its ends changes, or its edge.
    watched = [tails[heavy], heads[heavy], *([size + link[heavy]] * (layout.mode == BY_EDGE))]
    watchers = np.concatenate(watched)
    cells = np.zeros(count, CELL)
    cells["position"], cells["group"], cells["watched"][watchers] = -1, group, True
    return Tables(
        mode=layout.mode,
        first_state=first_state,
        channels=channels,
        cells=cells,
        ceiling=ceiling,
        first_member=_starts(group, len(ceiling)),
        threshold=threshold,
        alias=_small(alias),
        targets=_small(target[order]),
        links=_small(which[order]),
        heavy=_small(np.column_stack([tails[heavy], heads[heavy], link[heavy]])),
        first_watched=_starts(watchers, size + len(layout.switch)),
        watched=_small(
            np.tile(np.arange(heavy.sum()), len(watched))[np.argsort(watchers, kind="stable")]
        ),
        switch=_small(layout.switch),
        is_up=layout.is_up.copy(),
        initial=layout.initial.copy(),
        shares=np.ascontiguousarray(layout.shares),
    )


def _arcs(mode: int, rates: Sparse) -> Layout:
    heads, tails = row_indices(rates), rates.indices
    keep = heads != tails
    return Layout(mode, tails[keep], heads[keep], rates.data[keep], np.arange(keep.sum()))


def _with_processes(arcs: Layout, model: AMEINetwork) -> Layout:
    by_kind = np.split(np.argsort(model.kinds), np.cumsum(np.bincount(model.kinds))[:-1])
    blocks, columns = [], []
    for process, edges in zip(model.processes, by_kind, strict=True):
        blocks.append(sp.kron(sp.eye_array(len(edges)), sp.csr_array(process.generator.clip(0))))
        repeated = (np.tile(values, len(edges)) for values in (process.active, process.stationary))
        columns.append((edges.repeat(len(process.active)), *repeated))
    switch, is_up, initial = map(np.concatenate, zip(*columns, strict=True))
    moves = sp.csr_array(sp.block_diag(blocks))
    return arcs._replace(moves=moves, switch=switch, is_up=is_up, initial=initial)


def _starts(owners: Ints, count: int) -> Ints:
    return np.r_[0, np.cumsum(np.bincount(owners, minlength=count))].astype(np.int64)


def _small(values: Ints) -> Ints:
    return np.ascontiguousarray(values, dtype=np.int32)
