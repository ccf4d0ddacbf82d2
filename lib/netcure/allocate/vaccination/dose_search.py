"""Whole doses as a search: a share is 0 or 1, and its relaxed cost is a line in log g."""

import numpy as np

from netcure.allocate.engine.branch_and_bound import Search
from netcure.allocate.engine.relaxation import Relaxation
from netcure.allocate.vaccination.exchanges import Exchanges, Visit, rounded
from netcure.allocate.vaccination.vaccine import COST_ROUNDING, Vaccine
from netcure.core.numerics.arrays import Floats, Ints, Mask

#: Up to this many nodes, greedy sets from nobody and from everybody compete with the dive.
_GREEDY = 700
#: The share of the bound that the stand-in for a perfect vaccine may lose. A closer stand-in is
#: steeper, and that loses more.
_SLACK = 0.05
#: A set counts as cheaper only if it saves this share of the cost.
LEAST_SAVING = 1e-9
#: The cutoff lies this share of a price unit above a multiple of it, so that it rounds up.
_ABOVE_MULTIPLE = 1e-5
#: The sweeps of a dive's first solve, and of each later one, which starts from the last.
_FIRST_SWEEPS = 200
_LATER_SWEEPS = 30
#: A dive ends when no undecided node wants this share of a dose.
_NEGLIGIBLE = 0.02
#: Each step of a dive gives one in so many of the doses still wanted, and at least one.
_DIVE_PACE = 25


class DoseSearch(Search):
    """The cheapest set that reaches the vaccine's decay rate. It starts from everyone."""

    whole = True

    def __init__(self, vaccine: Vaccine, deadline: float = np.inf) -> None:
        self.vaccine = vaccine
        self.exchanges = Exchanges(vaccine, deadline)
        self._guide, proving = Relaxation.pair(
            vaccine.cycles, vaccine.resistance, vaccine.left, slack=_SLACK
        )
        everyone = vaccine.movable.astype(float)
        super().__init__(proving, best=everyone, record=float(vaccine.price @ everyone))

    def cost(self, shares: Floats) -> Floats:
        return self.vaccine.price * shares

    def chord(self, lower: Floats, upper: Floats) -> Floats:
        return np.broadcast_to(self.vaccine.price, np.broadcast(lower, upper).shape)

    def cutoff(self) -> float:
        whole_unit = self.vaccine.price_unit * (1 - _ABOVE_MULTIPLE)
        return self.record - max(whole_unit, LEAST_SAVING * self.record)

    def attempt(self, shares: Floats) -> None:
        if self.exchanges.abscissa(shares > 0) <= self.vaccine.goal:
            self.keep(shares > 0)

    def keep(self, chosen: Mask) -> None:
        """Take a set that is enough as the one to beat."""
        self.best = chosen.astype(float)
        self.record = float(self.vaccine.price @ chosen)

    def rounded_up(self, bound: float) -> float:
        """If all prices are multiples of one unit, so is the least cost."""
        unit = self.vaccine.price_unit
        if not unit:
            return bound
        # A bound that passes a multiple by rounding alone must stay at that multiple.
        units = bound / unit * (1 - COST_ROUNDING) - _ABOVE_MULTIPLE / 10
        return unit * int(np.ceil(units))

    def dive(self) -> Ints:
        """Give whole doses to the largest shares, solve again, and repeat. Lists those nodes."""
        price = self.vaccine.price[None]
        order = np.zeros(0, dtype=np.intp)
        boxes, shares = self._guide.sweep(self._guide.whole_box(price), price, _FIRST_SWEEPS)
        while True:
            wanted = (shares - boxes.lower)[0]
            if wanted.max() < _NEGLIGIBLE:
                return order
            # Rounded, so that noise does not choose between equal nodes.
            ranking = np.argsort(-wanted.round(9), kind="stable")
            dosed = ranking[: 1 + int(wanted.sum() / _DIVE_PACE)]
            boxes.lower[0, dosed] = 1
            order = np.append(order, dosed)
            boxes, shares = self._guide.sweep(boxes, price, _LATER_SWEEPS)

    def first_answer(self, bound: float) -> None:
        """Find a good set without branching. `bound` is a lower bound on its cost."""
        start = self._best_start()
        chosen = self.exchanges.polish(self._best_on_walk(start, bound))
        if chosen is not start:  # The start has no dose to spare, but this set may.
            chosen = self.exchanges.complete(chosen)
        self.keep(chosen)

    def _best_start(self) -> Mask:
        """A completed dive, or a greedy set if that is better."""
        exchanges = self.exchanges
        price = self.vaccine.price
        nobody = np.zeros(len(price), dtype=bool)
        dived = nobody.copy()
        dived[self.dive()] = True
        sets = [exchanges.complete(dived)]
        if len(price) <= _GREEDY:
            sets.append(exchanges.complete(nobody))
            sets.append(exchanges.complete(self.vaccine.cycles.linked))
            sets = [exchanges.polish(chosen) for chosen in sets]
        return min(sets, key=lambda chosen: (price @ chosen, exchanges.abscissa(chosen)))

    def _best_on_walk(self, start: Mask, bound: float) -> Mask:
        """Walk to a cheaper set that is enough, or to a lower abscissa at the same cost.

        A bold stretch works one dose below the best cost, unless that has met its bound.
        """
        price = self.vaccine.price
        goal = self.vaccine.goal
        best = Visit(start, cost=float(price @ start), growth=np.inf)

        def takes(visit: Visit, bold: bool) -> bool:
            held_back = price.min() if bold and best.cost > bound else 0
            return visit.growth > goal and visit.cost + held_back < best.cost * (1 - LEAST_SAVING)

        def standing(visit: Visit) -> tuple[float, float]:
            return rounded(visit.cost, digits=11), rounded(visit.growth, digits=8)

        for visit in self.exchanges.walk(start, takes):
            if visit.growth <= goal and standing(visit) < standing(best):
                best = visit
        return best.chosen
