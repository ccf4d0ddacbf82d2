"""The best whole doses within a budget: searches for the cheapest set, at trial decay rates.

If a bound on the cost of some decay rate exceeds the budget, no affordable set reaches that rate.
We call such a rate a *limit*. Dives and exchanges find a good set, and the limit says how good.
"""

from dataclasses import replace

import numpy as np

from netcure.allocate.engine.bisection import bisect
from netcure.allocate.vaccination import all_sets
from netcure.allocate.vaccination.dose_search import LEAST_SAVING, DoseSearch
from netcure.allocate.vaccination.exchanges import Exchanges, Visit, rounded
from netcure.allocate.vaccination.shift_bound import shift_bound
from netcure.allocate.vaccination.vaccine import COST_ROUNDING, Vaccine
from netcure.core.numerics.arrays import Mask

#: Up to this many nodes on cycles, so many rounds of branch and bound try to prove the answer.
_SMALL = 100
_ROUNDS = 30
#: Halvings in the search for the relaxation's limit, over all the decay rates that doses can give.
_LIMIT_HALVINGS = 14
#: Halvings in the search for the rate whose dive just spends the budget. Each gives a start.
_DIVES = 6
#: Halvings in the search for the shift bound's limit, over the gap that the relaxation left.
_SHIFT_HALVINGS = 5
#: The trials of whether a dose can be spared may visit so many arcs together: about two seconds.
#: Setting up a trial takes as long as so many arcs.
_SPARING_WORK = 2_000_000
_TRIAL_WORK = 2_000


def best_set(vaccine: Vaccine, budget: float) -> tuple[Mask, float]:
    """An affordable set, and a bound below the abscissa of every affordable set."""
    unit = vaccine.price_unit
    if unit:  # What is left beyond a multiple of the unit buys nothing.
        budget = unit * np.floor(budget / unit + LEAST_SAVING)
    budget *= 1 + COST_ROUNDING
    useful = vaccine.movable & (vaccine.price <= budget)
    vaccine = replace(vaccine, protected=vaccine.beta(useful))
    if all_sets.are_few(vaccine):
        return all_sets.best_affordable_set(vaccine, budget)
    if vaccine.price @ useful <= budget:
        return _cheapest_equal(vaccine, useful), vaccine.abscissa(vaccine.protected)

    slowest = -vaccine.abscissa(vaccine.natural)
    limit = _relaxed_limit(vaccine, budget, slowest)
    best = _exchanged(Exchanges(vaccine), _dives(vaccine, budget, slowest, limit), budget)
    limit = _shifted_limit(vaccine, budget, -best.growth, limit)
    if vaccine.cycles.linked.sum() <= _SMALL:
        best, limit = _branched(vaccine, budget, best, limit)
    return _cheapest_equal(vaccine, best.chosen), -limit


def _search_at(vaccine: Vaccine, decay: float, budget: float) -> DoseSearch:
    """A search for any affordable set that reaches a decay rate."""
    search = DoseSearch(replace(vaccine, decay=decay))
    # A record just above the budget puts the cutoff at the budget.
    search.record = budget + max(vaccine.price_unit, LEAST_SAVING * budget)
    return search


def _relaxed_limit(vaccine: Vaccine, budget: float, slowest: float) -> float:
    """The limit that the logarithmic relaxation proves."""

    def too_dear(decay: float) -> bool:
        _, bound = _search_at(vaccine, decay, budget).root()
        return bound > budget

    fastest = -vaccine.abscissa(vaccine.protected)
    return bisect(too_dear, fastest, slowest, _LIMIT_HALVINGS)[0]


def _shifted_limit(vaccine: Vaccine, budget: float, reached: float, limit: float) -> float:
    """A limit nearer to the decay rate `reached`, if the shift bound proves one."""

    def too_dear(decay: float) -> bool:
        resistance = replace(vaccine, decay=decay).resistance
        return shift_bound(vaccine.cycles, resistance, vaccine.left, vaccine.price).bound > budget

    if not too_dear(limit):
        return limit
    return bisect(too_dear, limit, reached, _SHIFT_HALVINGS)[0]


def _dives(vaccine: Vaccine, budget: float, slowest: float, limit: float) -> list[Mask]:
    """Affordable sets: the first doses of dives at decay rates that spend about the budget."""
    price = vaccine.price
    sets = []

    def overspends(decay: float) -> bool:
        order = _search_at(vaccine, decay, budget).dive()
        affordable = price[order].cumsum() <= budget
        sets.append(np.isin(np.arange(len(price)), order[affordable]))
        return not affordable.all()

    bisect(overspends, limit, slowest, _DIVES)
    return sets


def _exchanged(exchanges: Exchanges, starts: list[Mask], budget: float) -> Visit:
    """The best affordable set on a walk from the best start. A bold stretch overspends a dose."""
    price = exchanges.vaccine.price

    def takes(visit: Visit, bold: bool) -> bool:
        return visit.cost + (0 if bold else price.min()) <= budget

    walk = exchanges.walk(min(starts, key=exchanges.abscissa), takes)
    affordable = (visit for visit in walk if visit.cost <= budget)
    best = min(affordable, key=lambda visit: rounded(visit.growth, digits=10))
    chosen = exchanges.polish(best.chosen)
    return Visit(chosen, cost=float(price @ chosen), growth=exchanges.abscissa(chosen))


def _branched(vaccine: Vaccine, budget: float, best: Visit, limit: float) -> tuple[Visit, float]:
    """Look for an affordable set that is a little better, until there is none. Returns a limit."""
    while True:
        decay = vaccine.real_gain - best.growth
        if decay >= limit:
            return best, limit
        search = _search_at(vaccine, decay, budget)
        boxes, bound = search.root()
        bound = search.run(boxes, bound, np.inf, _ROUNDS)
        if vaccine.price @ search.best > budget:  # It found none.
            return best, decay if bound >= search.cutoff() else limit
        best = _exchanged(search.exchanges, [search.best > 0], budget)


def _cheapest_equal(vaccine: Vaccine, chosen: Mask) -> Mask:
    """This set, or a cheaper one with the same abscissa.

    Doses can be spared in a strong component that is not the worst, and beside perfect doses. And
    a node may have a cheaper twin.
    """
    growth = vaccine.abscissa(vaccine.beta(chosen))
    equal = replace(vaccine, decay=-growth - vaccine.tie(growth))
    chosen = chosen & equal.unheld(np.zeros_like(chosen))
    for node in _perhaps_spare(vaccine, chosen, growth):
        trial = chosen.copy()
        trial[node] = False
        if not equal.unheld(trial).any():
            chosen = trial
    if chosen.any() and vaccine.cycles.linked.sum() <= _SMALL:
        search = DoseSearch(equal)
        search.keep(chosen)
        boxes, bound = search.root()
        search.run(boxes, bound, np.inf, _ROUNDS)
        chosen = search.best > 0
    return chosen


def _perhaps_spare(vaccine: Vaccine, chosen: Mask, growth: float) -> list[int]:
    """The doses to try without, as many as the work allows: first the dear ones with few arcs."""
    doubtful = chosen
    if vaccine.protected.all():  # Then each dose in the worst component lowers the abscissa.
        faster = replace(vaccine, decay=-growth + vaccine.tie(growth))
        doubtful = chosen & ~faster.unheld(chosen)
    rates = vaccine.cycles.rates
    order = np.lexsort((np.diff(rates.indptr), -vaccine.price))
    return order[doubtful[order]][: _SPARING_WORK // (rates.nnz + _TRIAL_WORK)].tolist()
