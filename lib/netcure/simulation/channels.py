"""The layout of a contact model as the simulator's tables.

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

from netcure.core.numerics.arrays import Floats, Ints, Mask, row_indices
from netcure.simulation.draws import alias_tables
from netcure.simulation.layouts import Layout
from netcure.simulation.run_state import BY_EDGE, CELL, CHANNEL, CLOSED, CUT, Records, Tables

#: An arc is heavy if its rate exceeds the sum of its ends' recovery rates by this factor.
_HEAVY = 2


class _Actions(NamedTuple):
    """Each action's channel, its rate, and its `target` and `link` as in `Tables`."""

    owner: Ints
    rate: Floats
    target: Ints
    link: Ints


def tables(layout: Layout, beta: Floats, delta: Floats, *, every_try: bool = False) -> Tables:
    """Channels are numbered: nodes, heavy arcs, states of switches.

    With `every_try` no arc counts as heavy, so that the wasted tries are drawn too.
    """
    size = len(delta)
    rate = layout.strength * beta[layout.heads]
    heavy = np.zeros(len(rate), dtype=bool)
    if not every_try:
        heavy = rate > _HEAVY * (delta[layout.tails] + delta[layout.heads])
    first_state = size + int(heavy.sum())
    count = first_state + len(layout.switch)

    channel_of_arc = np.where(heavy, size + np.cumsum(heavy) - 1, layout.tails)
    actions = _actions(layout, channel_of_arc, rate, first_state)
    first_action = _starts(actions.owner, count)
    threshold, alias = alias_tables(first_action, actions.rate)
    channels = _channels(actions, first_action, delta)
    group, ceiling = _groups(channels["rate"])
    places, watched = _watches(layout, heavy, size)

    cells = np.zeros(count, CELL)
    cells["position"] = CLOSED
    cells["group"] = group
    cells["watched"][places] = True
    heavy_arcs = np.column_stack([layout.tails[heavy], layout.heads[heavy], layout.link[heavy]])
    return Tables(
        mode=layout.mode,
        first_state=first_state,
        channels=channels,
        cells=cells,
        ceiling=ceiling,
        first_member=_starts(group, len(ceiling)),
        threshold=threshold,
        alias=_small(alias),
        targets=_small(actions.target),
        links=_small(actions.link),
        heavy=_small(heavy_arcs),
        first_watched=_starts(places, size + len(layout.switch)),
        watched=_small(watched),
        switch=_small(layout.switch),
        is_up=layout.is_up.copy(),
        initial=layout.initial.copy(),
        shares=np.ascontiguousarray(layout.shares),
    )


def _actions(layout: Layout, channel_of_arc: Ints, rate: Floats, first_state: int) -> _Actions:
    """All tries to infect, moves of switches and tries to cut that have a rate, by channel."""
    infections = _Actions(owner=channel_of_arc, rate=rate, target=layout.heads, link=layout.link)
    left = row_indices(layout.moves)
    moves = _Actions(
        owner=first_state + left,
        rate=layout.moves.data,
        target=first_state + layout.moves.indices,
        link=layout.switch[left],
    )
    kinds = [infections, moves]
    if layout.cutting is not None:
        cuts = _Actions(
            owner=layout.tails,
            rate=layout.cutting[layout.tails],
            target=np.full(len(layout.tails), CUT),
            link=layout.link,
        )
        kinds.append(cuts)
    every = _Actions._make(np.concatenate(column) for column in zip(*kinds, strict=True))
    possible = np.flatnonzero(every.rate > 0)
    order = possible[np.argsort(every.owner[possible], kind="stable")]
    return _Actions._make(column[order] for column in every)


def _channels(actions: _Actions, first_action: Ints, delta: Floats) -> Records:
    """The record `CHANNEL` of each channel."""
    channels = np.zeros(len(first_action) - 1, CHANNEL)
    channels["first"] = first_action[:-1]
    channels["count"] = np.diff(first_action)
    unlike_first = actions.rate != actions.rate[first_action[actions.owner]]
    channels["uneven"][actions.owner[unlike_first]] = True
    channels["recovery"][: len(delta)] = delta
    acting = np.bincount(actions.owner, actions.rate, minlength=len(channels))
    channels["rate"] = channels["recovery"] + acting
    return channels


def _groups(rates: Floats) -> tuple[Ints, Floats]:
    """Each channel's group, and each group's highest rate.

    A group's rates share their power of two, so at least half of its draws fire. The fastest
    group comes first, and the channels that never fire come last.
    """
    _, power = np.frexp(rates)
    slowness = np.where(rates > 0, -power, np.iinfo(power.dtype).max)
    kinds, group = np.unique(slowness, return_inverse=True)
    ceiling = np.zeros(len(kinds))
    np.maximum.at(ceiling, group, rates)
    return group, ceiling


def _watches(layout: Layout, heavy: Mask, size: int) -> tuple[Ints, Ints]:
    """The places in a run's status that heavy arcs watch, and those arcs in order of place.

    A heavy arc opens or closes when one of its ends changes, or its edge.
    """
    by_role = [layout.tails[heavy], layout.heads[heavy]]
    if layout.mode == BY_EDGE:
        by_role.append(size + layout.link[heavy])
    places = np.concatenate(by_role)
    arcs = np.tile(np.arange(heavy.sum()), len(by_role))
    return places, arcs[np.argsort(places, kind="stable")]


def _starts(owners: Ints, count: int) -> Ints:
    """Where each owner's entries begin once they are sorted by owner, and where the last end."""
    return np.r_[0, np.cumsum(np.bincount(owners, minlength=count))].astype(np.int64)


def _small(values: Ints) -> Ints:
    """In 32 bits, so that more fits the cache and the loop is compiled for one type."""
    return np.ascontiguousarray(values, dtype=np.int32)
