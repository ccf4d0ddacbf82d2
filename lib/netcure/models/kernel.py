"""The compiled loop of the exact simulator; `channels` explains its tables.

An open channel is drawn in two steps: a group by its size times its highest rate, then one of its
members, which fires with the ratio of its own rate to that. Both take constant time.
"""

from typing import NamedTuple, TypeAlias

import numba
import numpy as np

from netcure.core.arrays import Floats, Ints, Mask

STATIC, BY_EDGE, BY_CONFIGURATION = 0, 1, 2
RECOVER, CUT = -1, -2
#: Places in `State.counts`.
INFECTED, EVENTS, SWITCHES, RECORDED = range(4)

#: What a draw reads lies side by side, to spare the cache. Only uneven actions need their alias.
CHANNEL = np.dtype(
    [("rate", "f8"), ("recovery", "f8"), ("first", "i8"), ("count", "i4"), ("uneven", "?")],
    align=True,
)
Records: TypeAlias = np.ndarray


class Tables(NamedTuple):
    """What stays fixed. An array named ``first_x`` says where each owner's x begin."""

    mode: int
    first_state: int
    channels: Records
    group: Ints
    ceiling: Floats
    first_member: Ints
    threshold: Floats
    alias: Ints
    target: Ints
    link: Ints
    heavy: Ints
    first_watched: Ints
    watched: Ints
    switch: Ints
    is_up: Mask
    initial: Floats
    shares: Floats


class State(NamedTuple):
    """One run. ``status`` holds 0 or 1 for each node, and then each switch's channel.

    If `history` has rows, it keeps the status at the last recorded times, and a run that dies
    out continues from one of them.
    """

    random: Ints
    clock: Floats
    counts: Ints
    status: Ints
    members: Ints
    position: Ints
    sizes: Ints
    reach: Floats
    recorded: Ints
    history: Ints


def new_state(tables: Tables, stream: Ints, infected: Mask, points: int, remembered: int) -> State:
    """A run at time 0. `stream` is four random 64-bit words."""
    status = np.zeros(len(infected) + tables.switch.max(initial=-1) + 1, np.int32)
    status[: len(infected)] = infected
    counts = np.array([np.count_nonzero(infected), 0, 0, 0], np.int64)
    return State(
        random=stream.copy(),
        clock=np.zeros(1),
        counts=counts,
        status=status,
        members=np.zeros(len(tables.channels), np.int32),
        position=np.full(len(tables.channels), -1, np.int32),
        sizes=np.zeros(len(tables.ceiling), np.int64),
        reach=np.zeros(len(tables.ceiling)),
        recorded=np.zeros(points, np.int32),
        history=np.zeros((remembered, len(status)), np.int32),
    )


@numba.njit(cache=True)
def alias_tables(first: Ints, weights: Floats) -> tuple[Floats, Ints]:
    """Walker's tables for each run of weights: a slot below its threshold, else its alias."""
    threshold, alias = np.ones(len(weights)), np.arange(len(weights))
    stack = np.empty(len(weights), np.int64)
    for owner in range(len(first) - 1):
        start, end = first[owner], first[owner + 1]
        total = 0.0
        for slot in range(start, end):
            total += weights[slot]
        # Slots below the mean pile up from the start of the stack, the others from its end.
        low, high = start, end
        for slot in range(start, end):
            threshold[slot] = weights[slot] / total * (end - start)
            if threshold[slot] < 1:
                stack[low], low = slot, low + 1
            else:
                stack[high - 1], high = slot, high - 1
        while low > start and high < end:
            low, large = low - 1, stack[high]
            alias[stack[low]] = large
            threshold[large] -= 1 - threshold[stack[low]]
            if threshold[large] < 1:
                stack[low], low, high = large, low + 1, high + 1
    return threshold, alias


@numba.njit(cache=True, nogil=True, error_model="numpy", _nrt=False)
def advance(tables: Tables, state: State, times: Floats, size: int, tries: int) -> bool:
    """Make at most `tries` draws, and say whether the run is over. `size` counts the nodes.

    It allocates nothing, so numba's reference counting is off. The helpers are closures, which
    numba inlines.
    """
    mode, first_state, channels, group, ceiling, first_member, threshold, alias, target = tables[:9]
    link, heavy, first_watched, watched, switch, is_up, initial, shares = tables[9:]
    random, clock, counts, status, members, position, sizes, reach, recorded, history = state

    def uniform() -> float:
        """xoshiro256+, by Blackman and Vigna."""
        a, b, c, d = random[0], random[1], random[2] ^ random[0], random[3] ^ random[1]
        word = a + random[3]
        random[0], random[1], random[2] = a ^ d, b ^ c, c ^ (b << np.uint64(17))
        random[3] = (d << np.uint64(45)) | (d >> np.uint64(19))
        return np.int64(word >> np.uint64(11)) * 2.0**-53

    def set_open(channel: int, wanted: bool) -> None:
        g = group[channel]
        if wanted and position[channel] < 0:
            position[channel] = first_member[g] + sizes[g]
            members[position[channel]] = channel
            sizes[g] += 1
        elif not wanted and position[channel] >= 0:
            sizes[g] -= 1
            last = members[first_member[g] + sizes[g]]
            members[position[channel]], position[last] = last, position[channel]
            position[channel] = -1

    def is_there(edge: int) -> bool:
        return mode != BY_EDGE or is_up[status[size + edge] - first_state]

    def change(place: int, value: int) -> None:
        """Set the status of a node or a switch, and update the channels that depend on it."""
        if place < size:
            counts[INFECTED] += value - status[place]
        else:
            set_open(status[place], False)
        status[place] = value
        set_open(place if place < size else value, value > 0)
        for k in range(first_watched[place], first_watched[place + 1]):
            arc = watched[k]
            can_infect = status[heavy[arc, 0]] > status[heavy[arc, 1]]
            set_open(size + arc, can_infect and is_there(heavy[arc, 2]))

    def restore(saved: Ints) -> None:
        for place in range(len(saved)):
            change(place, saved[place])

    if counts[RECORDED] == 0:
        left = 0.0
        for k in range(len(switch)):
            if k == 0 or switch[k] != switch[k - 1]:
                left = uniform()
            if left >= 0 and initial[k] > 0:
                status[size + switch[k]] = first_state + k
            left -= initial[k]
        restore(status)

    def wait(chance: float, total: float) -> bool:
        """Let the time of some draws pass, and record it. Says whether the run is over."""
        now = clock[0] - np.log(chance) / total if total > 0 else np.inf
        while counts[RECORDED] < len(times) and times[counts[RECORDED]] < now:
            recorded[counts[RECORDED]] = counts[INFECTED]
            if len(history):
                for place in range(len(status)):
                    history[counts[RECORDED] % len(history), place] = status[place]
            counts[RECORDED] += 1
        clock[0] = now if now < times[-1] else clock[0]
        return counts[RECORDED] == len(times)

    def total_rate() -> float:
        total = 0.0
        for g in range(len(sizes)):
            total += sizes[g] * ceiling[g]
            reach[g] = total
        return total if counts[INFECTED] else 0.0

    # Draws that change nothing share one logarithm: `chance` is the product of their uniforms.
    total, chance = total_rate(), 1.0
    for _ in range(tries):
        if total == 0 or chance < 1e-200:
            if wait(chance, total):
                return True
            chance = 1.0
        chance *= 1 - uniform()
        g, left = 0, uniform() * total
        for k in range(len(reach) - 1):
            g += left >= reach[k]
        if sizes[g] == 0:
            continue
        channel = members[first_member[g] + int(uniform() * sizes[g])]
        own, draw = channels[channel], uniform() * ceiling[g]
        if draw >= own["rate"]:
            continue
        action, what = 0, RECOVER
        if draw >= own["recovery"]:
            action = own["first"] + int(uniform() * own["count"])
            if own["uneven"] and uniform() >= threshold[action]:
                action = alias[action]
            what = target[action]

        if what == RECOVER:
            place, value = channel, 0
        elif what >= size:
            place, value = size + link[action], what
        elif mode == BY_EDGE and not is_there(link[action]):
            continue
        elif what == CUT:
            place, value = size + link[action], status[size + link[action]] + 1
        elif status[what] or (
            mode == BY_CONFIGURATION
            and uniform() >= shares[status[size] - first_state, link[action]]
        ):
            continue
        else:
            place, value = what, 1
        if wait(chance, total):
            return True
        change(place, value)
        counts[EVENTS if place < size else SWITCHES] += 1
        if counts[INFECTED] == 0 and len(history):
            restore(history[int(uniform() * min(counts[RECORDED], len(history)))])
        total, chance = total_rate(), 1.0
    return wait(chance, total)
