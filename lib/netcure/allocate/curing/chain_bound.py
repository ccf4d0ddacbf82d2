"""A lower bound on the infected fraction that a short budget can buy.

Holding the steady state at v costs I(v) = Σ w_ij v_j u_i, with w_ij = c_i B_ij and the odds
u_i = 1/v_i − 1. Along any rising chain of states g_0 ≤ g_1 ≤ …, each node can be charged for its
own moves, h_i(v_i), so that I(v) ≥ I(g_0) + Σ h_i(v_i). That splits the problem by node: for any
price μ > 0 of an infected node, every v within the budget has

    μ Σ v_i ≥ I(g_0) − budget + Σ_i min over x of (h_i(x) + μ x).

Every chain and every μ give a valid bound, so the constants below affect only how good it is and
how long it takes. "A short budget for curing" in docs/methods.md has the proof.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from netcure.allocate.curing.cure import cure_nodes
from netcure.allocate.curing.log_root import rising_root
from netcure.core.network import Network
from netcure.core.numerics.arrays import Floats, Sparse, by_row, keep_entries, scale_rows
from netcure.core.progress import tracked

#: The share of the bound that the start of the chain may lose, and so may the length of a step.
_LOSS = 1e-3
#: This share of the sums in the bound is taken off it, for their rounding errors.
_ROUNDING = 1e-12

# The price μ.
#: The chain's own costs choose among these multiples of the mean saving per infected node.
_SCANNED = np.geomspace(0.01, 100, 2000)
#: The bound is then worked out at these multiples of their choice, all in one pass.
_TRIED = np.array([0.75, 0.9, 0.97, 1, 1.03, 1.1])
#: No state of the chain is pressed down by a price above this multiple of the mean saving.
_MOST_PRICE = 4

# The chain.
#: From one state to the next, Σ v falls by at most one part in this many of its whole range,
_STRIDES = 20
#: and by at most this factor, so that the states crowd together near the start.
_MOST_FALL = 1.7
#: A total within this share of the start's counts as that of the start.
_SAME_TOTAL = 1e-9
#: Each state gets this many sweeps, of which each goes this share of the way in log v.
_SWEEPS = 16
_DAMPING = 0.8
#: The error in log μ within a sweep. A state need not have exactly the total that it aims at.
_PRICE_ACCURACY = 1e-3
#: The most steps that are put between two of those states.
_MOST_STEPS = 60

# The start g_0.
#: The relative gap of the curing problem that gives its shape. The gap is taken off the bound.
_SHAPE_TOLERANCE = 1e-7
#: Its shape and its level stay above these, so that 1 / g_0² does not overflow.
_LOG_LEAST_SHAPE = -200
_LEAST_LEVEL = 1e-30
#: No node starts above this, because lifting a state to g_0 is nearly free only if g_0 is small.
_HIGHEST_START = 0.01


def chain_bound(
    network: Network, cost: Floats, budget: float, lowest: Floats, highest: Floats, found: Floats
) -> float:
    """No steady state between `lowest` and `highest` with I(v) ≤ budget has a smaller Σ v.

    `found` is a good state. The bound's validity does not depend on it: it only sets the scale.
    """
    holding = _HoldingCost(network, cost, level=_LOSS * found.mean())
    start = np.maximum(holding.floor, lowest)
    shortfall = holding(start) - holding.slack - budget
    if shortfall <= 0 or found.sum() <= lowest.sum():
        return float(lowest.sum())

    mean_saving = shortfall / (found.sum() - lowest.sum())
    top = np.maximum(highest, start)
    chain = list(_cheapest_states(holding, top, start, most_price=_MOST_PRICE * mean_saving))
    chain.reverse()
    costs = np.array([holding(v) for v in chain])
    totals = np.array([v.sum() for v in chain])
    price = _best_price(mean_saving * _SCANNED, totals, costs - budget)

    prices = price * _TRIED
    least = _least_charges(holding, chain, prices, lowest, step_loss=_LOSS * price * found.sum())
    rounding = _ROUNDING * (np.abs(costs).max() + np.abs(least).sum(axis=1))
    return float(((shortfall + least.sum(axis=1) - rounding) / prices).max())


class _HoldingCost:
    """A cost J with J(max(v, floor)) ≤ I(v) + slack, so that the chain need not start at 0.

    Within a strong component the floor has the shape that is cheapest at the threshold, so lifting
    a state to it costs next to nothing. An arc between components counts only what its sender has
    above the floor. `level` is the mean of the floor that is wanted.
    """

    def __init__(self, network: Network, cost: Floats, level: float) -> None:
        parts = network.components
        self.weights = scale_rows(network.rates, cost)
        self._transposed = self.weights.T
        inner = by_row(self.weights, parts.labels) == parts.labels[self.weights.indices]
        self._within = keep_entries(self.weights, inner)
        self._across = keep_entries(self.weights, ~inner)

        log_x, _, threshold_bound = cure_nodes(network, cost, _SHAPE_TOLERANCE)
        shape = np.exp(np.maximum(log_x - parts.spread(parts.max(log_x)), _LOG_LEAST_SHAPE))
        shape /= parts.spread(parts.sum(shape) / parts.sizes)
        self.floor = shape * np.clip(level, _LEAST_LEVEL, _HIGHEST_START / shape.max())
        # No state below the floor costs less than the threshold, less the floor's Σ w_ij v_j.
        self.slack = self(self.floor) + (self._within @ self.floor).sum() - threshold_bound

    def __call__(self, v: Floats) -> float:
        return float(self.received(v) @ (1 / v - 1))

    def received(self, v: Floats) -> Floats:
        """Wv: the derivative of the cost in each u_i."""
        if not self._across.nnz:
            return self._within @ v
        return self._within @ v + self._across @ (v - self.floor)

    def sent(self, odds: Floats) -> Floats:
        """Wᵀu: the derivative of the cost in each v_j."""
        return self._transposed @ odds


def _best_price(prices: Floats, totals: Floats, overspent: Floats) -> float:
    """The μ that would give the highest bound, if the states of the chain were the only ones."""
    bounds = (totals + np.outer(1 / prices, overspent)).min(axis=1)
    return float(prices[bounds.argmax()])


def _least_charges(
    holding: _HoldingCost, chain: list[Floats], prices: Floats, lowest: Floats, step_loss: float
) -> Floats:
    """The least h_i(x) + μx along the chain, with a row for each μ and a column for each node.

    Within a step, a node that moves from `before` to x is charged
    sent · (x − before) + received · (1/x − 1/before), where both factors are means over the step's
    two ends. With μx added, that is least at x = √(received / (sent + μ)).
    """
    mu = prices[:, np.newaxis]
    charged = np.zeros(len(lowest))  # h_i at the chain's current state
    least = mu * lowest
    for low, high in tracked(list(pairwise(chain)), "lower bound"):
        for before, after in pairwise(_between(holding.weights, low, high, step_loss)):
            sent = holding.sent((1 / before + 1 / after) / 2 - 1)
            received = holding.received((before + after) / 2)
            x = np.sqrt(received / (sent + mu)).clip(before, after)
            up_to_x = (x - before) * (sent - received / before / x)
            least = np.minimum(least, charged + up_to_x + mu * x)
            charged += (after - before) * (sent - received / before / after)
    return least


def _between(weights: Sparse, low: Floats, high: Floats, step_loss: float) -> Iterator[Floats]:
    """States from `low` to `high`, so close that a step between two loses about `step_loss`.

    If v_j rises by A and u_i falls by C, the charges lose about w_ij A C / 4 halfway. Cutting the
    step into k divides both A and C by k.
    """
    growth = np.log(high / low)
    middle = np.sqrt(low * high)
    rise = middle * growth  # A
    fall = growth / middle  # C
    loss_in_one_step = (fall / 2) @ (weights @ (rise / 2))
    steps = int(np.clip(np.ceil(np.sqrt(loss_in_one_step / step_loss)), 1, _MOST_STEPS))
    for step in range(steps):
        yield np.minimum(low * np.exp(growth * (step / steps)), high)
    yield high


def _cheapest_states(
    holding: _HoldingCost, top: Floats, start: Floats, most_price: float
) -> Iterator[Floats]:
    """Falling states from `top` to `start`, each nearly the cheapest for its total.

    A state stays above its total if meeting it would take a price above `most_price`.
    """
    most_log_price = np.log(most_price)
    log_price = most_log_price
    v = top
    yield v
    for total in _falling_totals(top, start):
        above = v
        v = np.maximum(v * min(total / v.sum(), 1), start)
        for _ in range(_SWEEPS):
            answers = _Answers(
                received=holding.received(v), sent=holding.sent(1 / v - 1), low=start, high=above
            )
            log_price = min(answers.log_price_for(total, guess=log_price), most_log_price)
            v = (v * (answers.at(log_price) / v) ** _DAMPING).clip(start, above)
        yield v
    yield start


def _falling_totals(top: Floats, start: Floats) -> Iterator[float]:
    """The values of Σ v that the chain aims at, strictly between its ends."""
    stride = (top - start).sum() / _STRIDES
    # A state within half a step of the start would add nothing.
    last = start.sum() * (1 + _SAME_TOTAL) + min(stride, start.sum()) / 2
    total = top.sum()
    while True:
        total = max(total / _MOST_FALL, total - stride)
        if total <= last:
            return
        yield total


class _Answers(NamedTuple):
    """Each node's best v_i while the others stay: it minimises received / v_i + (sent + μ) v_i."""

    received: Floats
    sent: Floats
    low: Floats
    high: Floats

    def at(self, log_price: float) -> Floats:
        """The answers at this log μ, between `low` and `high`."""
        best = np.sqrt(self.received / (self.sent + np.exp(log_price)))
        return np.minimum(np.maximum(best, self.low), self.high)

    def log_price_for(self, total: float, guess: float) -> float:
        """The log μ at which the answers have this total."""
        return rising_root(lambda log: total - self.at(log).sum(), guess, _PRICE_ACCURACY)
