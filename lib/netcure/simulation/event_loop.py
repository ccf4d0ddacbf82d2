"""The compiled loop of the exact simulator; `channels` explains its tables.

A *place* is a position in the run's status: a node, or from `size` on a switch. An event gives one
place a new value. Draws come at a rate that only events change, and many draws change nothing.
"""

import numpy as np

from netcure.core.numerics.arrays import Floats, Ints
from netcure.simulation.draws import (
    NOTHING,
    RECOVERY,
    draw,
    inlined,
    loop,
    rate_of_draws,
    set_open,
    uniform,
)
from netcure.simulation.run_state import (
    BY_CONFIGURATION,
    BY_EDGE,
    CUT,
    EVENTS,
    HEAD,
    INFECTED,
    LINK,
    RECORDED,
    STATIC,
    SWITCHES,
    TAIL,
    State,
    Tables,
)

#: The place of a draw that changes nothing.
_NOWHERE = -1
#: A product of uniform numbers is turned into time at this size, well before it could underflow.
_LEAST_PRODUCT = 1e-200


@loop
def advance(tables: Tables, state: State, times: Floats, size: int, draws: int) -> bool:
    """Make at most `draws` draws, and say whether the run is over. `size` counts the nodes."""
    if state.counts[RECORDED] == 0:
        _draw_switches(tables, state, size)
        _restore(tables, state, size, state.status)

    # Each draw takes the time −log(u) / total. To spare logarithms, the u are multiplied together
    # until a draw changes something.
    total = _pace(tables, state)
    product = 1.0
    for _ in range(draws):
        if total == 0 or product < _LEAST_PRODUCT:
            if _wait(state, times, product, total):
                return True
            product = 1.0
        product *= 1 - uniform(state.random)
        channel, action = draw(tables, state, total)
        if action == NOTHING:
            continue
        place, value = _effect(tables, state, size, channel, action)
        if place == _NOWHERE:
            continue
        if _wait(state, times, product, total):
            return True
        _change(tables, state, size, place, value)
        state.counts[EVENTS if place < size else SWITCHES] += 1
        if state.counts[INFECTED] == 0 and len(state.history):
            remembered = min(state.counts[RECORDED], len(state.history))
            _restore(tables, state, size, state.history[int(uniform(state.random) * remembered)])
        total = _pace(tables, state)
        product = 1.0
    return _wait(state, times, product, total)


@inlined
def _pace(tables: Tables, state: State) -> float:
    """The rate of draws. Once nobody is infected, the switches no longer matter."""
    total = rate_of_draws(tables, state)
    return total if state.counts[INFECTED] > 0 else 0.0


@inlined
def _effect(tables: Tables, state: State, size: int, channel: int, action: int) -> tuple[int, int]:
    """The place that an action changes, or `_NOWHERE`, and its new value."""
    if action == RECOVERY:
        return channel, 0
    target = tables.targets[action]
    link = 0 if tables.mode == STATIC else tables.links[action]
    if target >= size:  # A switch moves to another state.
        return size + link, target
    if not _is_there(tables, state, size, link):
        return _NOWHERE, 0
    if target == CUT:  # The state in which an edge is cut follows that in which it is there.
        return size + link, state.status[size + link] + 1
    if state.status[target]:
        return _NOWHERE, 0
    if tables.mode == BY_CONFIGURATION:
        configuration = state.status[size] - tables.first_state
        if uniform(state.random) >= tables.shares[configuration, link]:
            return _NOWHERE, 0
    return target, 1


@inlined
def _is_there(tables: Tables, state: State, size: int, edge: int) -> bool:
    return tables.mode != BY_EDGE or tables.is_up[state.status[size + edge] - tables.first_state]


@inlined
def _change(tables: Tables, state: State, size: int, place: int, value: int) -> None:
    """Set the status of a node or a switch, and update the channels that depend on it."""
    if place < size:
        state.counts[INFECTED] += value - state.status[place]
        set_open(tables, state, place, value > 0)
    else:
        set_open(tables, state, state.status[place], False)
        set_open(tables, state, value, True)
    state.status[place] = value
    if not state.cells[place]["watched"]:
        return
    for entry in range(tables.first_watched[place], tables.first_watched[place + 1]):
        arc = tables.watched[entry]
        can_infect = state.status[tables.heavy[arc, TAIL]] > state.status[tables.heavy[arc, HEAD]]
        is_open = can_infect and _is_there(tables, state, size, tables.heavy[arc, LINK])
        set_open(tables, state, size + arc, is_open)


@inlined
def _wait(state: State, times: Floats, product: float, total: float) -> bool:
    """Let the time of some draws pass, and record it. Says whether the run is over."""
    now = state.clock[0] - np.log(product) / total if total > 0 else np.inf
    point = state.counts[RECORDED]
    while point < len(times) and times[point] < now:
        state.recorded[point] = state.counts[INFECTED]
        if len(state.history):
            for place in range(len(state.status)):
                state.history[point % len(state.history), place] = state.status[place]
        point += 1
        state.counts[RECORDED] = point
    if now < times[-1]:
        state.clock[0] = now
    return point == len(times)


@loop
def _draw_switches(tables: Tables, state: State, size: int) -> None:
    """Draw the first state of each switch. The states of one switch stand side by side."""
    left = 0.0
    for number, switch in enumerate(tables.switch):
        if number == 0 or switch != tables.switch[number - 1]:
            left = uniform(state.random)
        # The last state that is reached with something left is the one that was drawn.
        if left >= 0 and tables.initial[number] > 0:
            state.status[size + switch] = tables.first_state + number
        left -= tables.initial[number]


@loop
def _restore(tables: Tables, state: State, size: int, status: Ints) -> None:
    """Set every place to a given status."""
    for place in range(len(status)):
        _change(tables, state, size, place, status[place])
