"""Whole doses on a tiny network, by trying every set.

A set keeps the abscissa below r exactly when Gaussian elimination of diag(δ + r) − diag(β)·A meets
only positive pivots. A node's dose first matters when that node is eliminated. So sets that agree
on the first nodes share those steps, the matrices shrink as the sets multiply, and all sets
together take only a few operations each.
"""

from typing import NamedTuple

import numpy as np

from netcure.allocate.vaccination.vaccine import COST_ROUNDING, Vaccine
from netcure.core.numerics.arrays import Floats, Ints, Mask, submatrix

#: Up to this many nodes on cycles, which is a million sets, trying all beats searching.
_MOST_NODES = 20


class _Sets(NamedTuple):
    """Sets and their costs. Bit k of a code tells whether the kth node on a cycle gets a dose."""

    codes: Ints
    costs: Floats


def are_few(vaccine: Vaccine) -> bool:
    """Whether there are few enough sets to try them all."""
    return int(vaccine.cycles.linked.sum()) <= _MOST_NODES


def cheapest_set(vaccine: Vaccine) -> Mask:
    """The cheapest set that reaches the decay rate; among several, that of the least abscissa."""
    sets = _sets_below(vaccine, vaccine.goal, np.inf)
    if not len(sets.codes):  # Everyone is only just enough, and rounding went the other way.
        return vaccine.movable
    first = _members(vaccine, sets.codes[sets.costs.argmin()])
    return _slowest_growing(vaccine, sets.costs.min() * (1 + COST_ROUNDING), first)[0]


def best_affordable_set(vaccine: Vaccine, budget: float) -> tuple[Mask, float]:
    """The cheapest of the affordable sets with the least abscissa, and a bound on that abscissa."""
    nobody = np.zeros(len(vaccine.price), dtype=bool)
    _, growth = _slowest_growing(vaccine, budget, nobody)
    equals = _sets_below(vaccine, growth + vaccine.tie(growth), budget)
    return _members(vaccine, equals.codes[equals.costs.argmin()]), growth - vaccine.tie(growth)


def _slowest_growing(vaccine: Vaccine, budget: float, chosen: Mask) -> tuple[Mask, float]:
    """The affordable set with the least abscissa, and that abscissa, from any affordable start.

    Each round moves to a random one of the better sets, which on average leaves half of them.
    """
    random = np.random.default_rng(0)
    growth = level = vaccine.abscissa(vaccine.beta(chosen))
    while True:
        # The level falls in every round, so rounding cannot make this go on for ever.
        level = min(level, growth) - vaccine.tie(growth)
        better = _sets_below(vaccine, level, budget)
        if not len(better.codes):
            return chosen, growth
        chosen = _members(vaccine, random.choice(better.codes))
        growth = vaccine.abscissa(vaccine.beta(chosen))


def _sets_below(vaccine: Vaccine, growth: float, budget: float) -> _Sets:
    """All sets within the budget whose abscissa is below `growth`."""
    margin = vaccine.delta + growth
    if (margin <= 0).any():  # Some node recovers too slowly, whoever is vaccinated.
        return _Sets(codes=np.zeros(0, dtype=int), costs=np.zeros(0))
    linked = vaccine.cycles.linked
    # For each set so far: the contacts among the remaining nodes, direct or through the others.
    contacts = submatrix(vaccine.cycles.rates, linked).toarray()[None]
    codes = np.zeros(1, dtype=int)
    costs = np.zeros(1)
    for bit, node in enumerate(np.flatnonzero(linked)):
        # Each set goes on in two ways: without a dose for this node, and with one.
        beta = np.array([vaccine.natural[node], vaccine.protected[node]])
        pivots = margin[node] - beta * contacts[:, 0, 0, None]
        totals = costs[:, None] + [0, vaccine.price[node]]
        parent, dosed = np.nonzero((pivots > 0) & (totals <= budget))
        passed_on = beta[dosed] / pivots[parent, dosed]
        through = contacts[parent, 1:, :1] * contacts[parent, :1, 1:]
        contacts = contacts[parent, 1:, 1:] + passed_on[:, None, None] * through
        codes = codes[parent] | (dosed << bit)
        costs = totals[parent, dosed]
    return _Sets(codes=codes, costs=costs)


def _members(vaccine: Vaccine, code: int) -> Mask:
    """The nodes of the set with this code."""
    linked = vaccine.cycles.linked
    chosen = np.zeros(len(linked), dtype=bool)
    chosen[linked] = (code >> np.arange(linked.sum())) & 1
    return chosen
