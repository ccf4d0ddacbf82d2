"""Random draws in constant time, for the compiled loops; `channels` explains the tables.

An open channel is drawn in two steps: a group by its size times its highest rate, then one of its
members, which fires with the ratio of its own rate to that.
"""

from functools import partial

import numpy as np

from netcure.core.numerics.arrays import Floats, Ints
from netcure.core.numerics.compiling import compiled
from netcure.simulation.run_state import CLOSED, State, Tables

#: A loop that allocates nothing can do without numba's reference counting and its checks for
#: division by zero.
loop = partial(compiled, error_model="numpy", _nrt=False)
#: A part of such a loop. A real call would cost more than the part itself.
inlined = partial(loop, inline="always")

#: What `draw` gives in place of an action's number.
RECOVERY = -1
NOTHING = -2


@inlined
def uniform(random: Ints) -> float:
    """A number in [0, 1) from the four words `random`: xoshiro256+, by Blackman and Vigna."""
    first = random[0]
    second = random[1]
    third = random[2] ^ first
    fourth = random[3] ^ second
    word = first + random[3]
    random[0] = first ^ fourth
    random[1] = second ^ third
    random[2] = third ^ (second << np.uint64(17))
    random[3] = (fourth << np.uint64(45)) | (fourth >> np.uint64(19))
    return np.int64(word >> np.uint64(11)) * 2.0**-53


@inlined
def set_open(tables: Tables, state: State, channel: int, wanted: bool) -> None:
    """Open or close a channel. The open members of a group stand side by side."""
    cell = state.cells[channel]
    group = cell["group"]
    position = cell["position"]
    if wanted and position == CLOSED:
        end = tables.first_member[group] + state.sizes[group]
        state.members[end] = channel
        cell["position"] = end
        state.sizes[group] += 1
    elif not wanted and position != CLOSED:
        state.sizes[group] -= 1
        last = state.members[tables.first_member[group] + state.sizes[group]]
        state.members[position] = last
        state.cells[last]["position"] = position
        cell["position"] = CLOSED


@inlined
def rate_of_draws(tables: Tables, state: State) -> float:
    """The draws per unit of time. Call it after each change, since it updates `state.reach`."""
    total = 0.0
    for group in range(len(state.sizes)):
        total += state.sizes[group] * tables.ceiling[group]
        state.reach[group] = total
    return total


@inlined
def draw(tables: Tables, state: State, total: float) -> tuple[int, int]:
    """An open channel and what it does: an action's number, `RECOVERY` or `NOTHING`.

    `total` is the `rate_of_draws`.
    """
    point = uniform(state.random) * total
    group = 0
    for earlier in range(len(state.reach) - 1):
        group += point >= state.reach[earlier]
    channel = 0
    action = NOTHING
    if state.sizes[group] > 0:  # Only rounding can pick an empty group.
        member = int(uniform(state.random) * state.sizes[group])
        channel = state.members[tables.first_member[group] + member]
        own = tables.channels[channel]
        level = uniform(state.random) * tables.ceiling[group]
        if level < own["recovery"]:
            action = RECOVERY
        elif level < own["rate"]:
            action = own["first"] + int(uniform(state.random) * own["count"])
            if own["uneven"] and uniform(state.random) >= tables.threshold[action]:
                action = tables.alias[action]
    return channel, action


@compiled
def alias_tables(first: Ints, weights: Floats) -> tuple[Floats, Ints]:
    """Walker's tables, for draws in proportion to each owner's weights.

    An owner's slots begin at ``first[owner]``. Draw one of them evenly. Keep it with the
    probability `threshold`, and otherwise take its `alias`.
    """
    threshold = np.ones(len(weights))
    alias = np.arange(len(weights))
    stack = np.empty(len(weights), np.int64)
    for owner in range(len(first) - 1):
        start = first[owner]
        end = first[owner + 1]
        total = 0.0
        for slot in range(start, end):
            total += weights[slot]
        # Slots below the mean pile up in stack[start:low], and the others in stack[high:end].
        low = start
        high = end
        for slot in range(start, end):
            threshold[slot] = weights[slot] / total * (end - start)
            if threshold[slot] < 1:
                stack[low] = slot
                low += 1
            else:
                high -= 1
                stack[high] = slot
        # A large slot fills up a small one, and may become small by that.
        while low > start and high < end:
            low -= 1
            small = stack[low]
            large = stack[high]
            alias[small] = large
            threshold[large] -= 1 - threshold[small]
            if threshold[large] < 1:
                high += 1
                stack[low] = large
                low += 1
    return threshold, alias
