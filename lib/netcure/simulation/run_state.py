"""What the simulator's compiled loop reads and writes; `channels` explains the tables."""

from typing import NamedTuple, TypeAlias

import numpy as np

from netcure.core.numerics.arrays import Floats, Ints, Mask
from netcure.core.values import count

STATIC, BY_EDGE, BY_CONFIGURATION = 0, 1, 2
RECOVER, CUT = -1, -2
#: The position of a channel that is not open.
CLOSED = -1
#: Draws between two chances for Ctrl-C: about a tenth of a second.
DRAWS_AT_ONCE = 2_000_000
#: Places in `State.counts`.
INFECTED, EVENTS, SWITCHES, RECORDED = range(4)

# What a draw reads lies side by side, to spare the cache.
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
    """What stays fixed. An array named ``first_x`` says where each owner's x begin."""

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
    """One run. ``status`` holds 0 or 1 for each node, and then each switch's channel.

    It is a view of `cells`. If `history` has rows, it keeps the status at the last recorded times,
    and a run that dies out continues from one of them.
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
    """A run at time 0. `stream` is four random 64-bit words."""
    cells = tables.cells.copy()
    status = cells["status"][: len(infected) + tables.switch.max(initial=-1) + 1]
    status[: len(infected)] = infected
    counts = np.array([np.count_nonzero(infected), 0, 0, 0], np.int64)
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
