"""What the simulator's compiled loops read and write; `channels` explains the tables."""

from typing import NamedTuple, TypeAlias

import numpy as np

from netcure.core.numerics.arrays import Floats, Ints, Mask
from netcure.core.values import count

#: Draws between two chances for Ctrl-C: about a tenth of a second.
DRAWS_AT_ONCE = 2_000_000

#: The modes: the network has no switch, one for each edge, or one for its whole configuration.
STATIC, BY_EDGE, BY_CONFIGURATION = range(3)
#: Places in `State.counts`: the nodes infected, the changes of nodes and of switches so far, and
#: the times recorded so far.
INFECTED, EVENTS, SWITCHES, RECORDED = range(4)
#: The columns of `Tables.heavy`.
TAIL, HEAD, LINK = range(3)
#: The target of an action that cuts its edge.
CUT = -2
#: The position of a channel that is not open.
CLOSED = -1

#: What a draw reads, side by side to spare the cache: a channel's whole rate, the part of it that
#: is recovery, its first action, how many it has, and whether their rates differ.
CHANNEL = np.dtype(
    [("rate", "f8"), ("recovery", "f8"), ("first", "i8"), ("count", "i4"), ("uneven", "?")],
    align=True,
)
#: What an event reads: a status, a channel's place in its group, and whether heavy arcs watch it.
CELL = np.dtype(
    [("status", "i4"), ("position", "i4"), ("group", "i2"), ("watched", "?")], align=True
)
Records: TypeAlias = np.ndarray


class Tables(NamedTuple):
    """What stays fixed during a run. An array named ``first_x`` says where each owner's x begin.

    Attributes
    ----------
    first_state
        The channel of the first state of a switch.
    channels, cells
        Each channel's `CHANNEL`, and its `CELL` before a run.
    ceiling, first_member
        Each group's highest rate, and where its open channels stand in `State.members`.
    threshold, alias
        The `alias_tables` that pick one of a channel's actions.
    targets, links
        For each action: the node that it infects, the channel of the state that it moves to, or
        `CUT`; and the link of its arc, or its switch.
    heavy
        A row for each heavy arc.
    first_watched, watched
        For each place in `State.status`, the heavy arcs that open or close with it.
    mode, switch, is_up, initial, shares
        As in `Layout`.
    """

    mode: int
    first_state: int
    channels: Records
    cells: Records
    ceiling: Floats
    first_member: Ints
    threshold: Floats
    alias: Ints
    targets: Ints
    links: Ints
    heavy: Ints
    first_watched: Ints
    watched: Ints
    switch: Ints
    is_up: Mask
    initial: Floats
    shares: Floats


class State(NamedTuple):
    """One run. Single numbers are held in arrays, so that the compiled loop can change them.

    Attributes
    ----------
    random, clock, counts
        The random generator's four words, the time of the last event, and the counts named above.
    status
        0 or 1 for each node, and then the channel of each switch's state. It is a view of `cells`.
    members, sizes
        The open channels, group by group, and how many each group has.
    reach
        The running sum over the groups of their rates of draws.
    recorded
        The number infected at each recorded time.
    history
        If it has rows, it keeps the status at the last recorded times, and a run that dies out
        continues from one of them.
    """

    random: Ints
    clock: Floats
    counts: Ints
    status: Ints
    members: Ints
    cells: Records
    sizes: Ints
    reach: Floats
    recorded: Ints
    history: Ints


def new_state(tables: Tables, stream: Ints, infected: Mask, points: int, remembered: int) -> State:
    """A run at time 0, with room to record `points` times and to remember some statuses."""
    cells = tables.cells.copy()
    switches = tables.switch.max(initial=-1) + 1
    status = cells["status"][: len(infected) + switches]
    status[: len(infected)] = infected
    counts = np.zeros(4, np.int64)
    counts[INFECTED] = np.count_nonzero(infected)
    return State(
        random=stream.copy(),
        clock=np.zeros(1),
        counts=counts,
        status=status,
        members=np.zeros(len(tables.channels), np.int32),
        cells=cells,
        sizes=np.zeros(len(tables.ceiling), np.int64),
        reach=np.zeros(len(tables.ceiling)),
        recorded=np.zeros(points, np.int32),
        history=np.zeros((remembered, len(status)), np.int32),
    )


def random_streams(seed: int | None, runs: int) -> Ints:
    """Four random 64-bit words for each run."""
    sequence = np.random.SeedSequence(None if seed is None else count(seed, "seed", least=0))
    return np.random.default_rng(sequence).integers(2**64, size=(runs, 4), dtype=np.uint64)
