"""Local search over sets of doses: taking and releasing one dose at a time.

Estimates choose each move, and an eigenproblem then judges it. The searches stop after a fixed
amount of work and not of time, so their answers do not depend on the machine's speed.
"""

import time
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from netcure.allocate.vaccination.estimates import Estimates
from netcure.allocate.vaccination.vaccine import Vaccine
from netcure.core.numerics.arrays import Mask
from netcure.core.progress import progress

#: The most moves of a walk, and the most work of it and its polish: a few seconds of arithmetic.
_MOVES = 600
_WORK = 8e8
#: A walk is bold and careful by turns, for so many moves each.
_STRETCH = 100
#: A node that has changed rests for a random number of moves in this range, which breaks cycles.
_REST = 3, 12
#: The accuracy of a first, quick look at whether a dose can be spared.
_ROUGH = 1e-2


class Visit(NamedTuple):
    """A set on a walk, with its cost and its abscissa."""

    chosen: Mask
    cost: float
    growth: float


class Exchanges:
    """Moves between sets of vaccinated nodes. A set is enough if it meets the vaccine's `goal`."""

    def __init__(self, vaccine: Vaccine, deadline: float = np.inf) -> None:
        self.vaccine = vaccine
        self._deadline = deadline
        self._estimates = Estimates(vaccine)

    def abscissa(self, chosen: Mask) -> float:
        """The growth rate if these nodes are vaccinated."""
        return self._estimates.abscissa(chosen)

    def complete(self, chosen: Mask) -> Mask:
        """Add the most useful nodes until the set is enough, then release all that can go."""
        goal = self.vaccine.goal
        chosen = chosen.copy()
        growth = self.abscissa(chosen)
        with progress("adding doses") as tell:
            while growth > goal and not chosen.all():
                # A gain beyond the goal is worth nothing.
                gain = growth - np.maximum(self._estimates.after_each_change(chosen), goal)
                chosen[np.where(chosen, -np.inf, gain / self.vaccine.price).argmax()] = True
                growth = self.abscissa(chosen)
                tell(f"{chosen.sum()} doses")
        return self._released(chosen, growth)

    def walk(self, chosen: Mask, takes: Callable[[Visit, bool], bool]) -> Iterator[Visit]:
        """A tabu search, which yields each set on its way.

        It takes the most useful node if `takes(visit, bold)`, and otherwise releases the least
        useful. A node that has just changed stays put for a while. Every other stretch of the walk
        is `bold`, and the caller says what that means.
        """
        price = self.vaccine.price
        random = np.random.default_rng(0)
        free_from = np.zeros(len(price))
        self._estimates.work = 0
        with progress("exchanges", _MOVES) as tell:
            for move in range(_MOVES):
                visit = Visit(chosen, cost=float(price @ chosen), growth=self.abscissa(chosen))
                yield visit
                bold = move // _STRETCH % 2 == 0
                take = takes(visit, bold)
                movable = (chosen != take) & self.vaccine.cycles.linked
                if self._exhausted() or not movable.any():
                    return
                rested = movable & (free_from <= move)
                allowed = rested if rested.any() else movable
                gain = visit.growth - self._estimates.after_each_change(chosen)
                node = np.where(allowed, gain / price, -np.inf).argmax()
                chosen = chosen.copy()
                chosen[node] = take
                free_from[node] = move + random.integers(*_REST)
                tell(f"cost {visit.cost:.6g}")

    def polish(self, chosen: Mask) -> Mask:
        """Move single doses, at no higher price, for as long as that lowers the abscissa."""
        price = self.vaccine.price
        growth = self.abscissa(chosen)
        untried = list(np.flatnonzero(chosen))
        while untried and not self._exhausted():
            giver = untried.pop()
            trial = chosen.copy()
            trial[giver] = False
            self.abscissa(trial)  # Its vectors show where the dose is now needed most.
            takers = ~chosen & (price <= price[giver])
            after = np.where(takers, self._estimates.after_each_change(trial), np.inf)
            if after.min() >= growth:
                continue
            trial[after.argmin()] = True
            reached = self.abscissa(trial)
            if reached < growth - self.vaccine.real_gain:
                chosen = trial
                growth = reached
                untried = list(np.flatnonzero(chosen))
        return chosen

    def _released(self, chosen: Mask, growth: float) -> Mask:
        """The set without the doses that it can spare, the least useful for their price first."""
        goal = self.vaccine.goal
        # Releasing others only raises the abscissa, so a node that is needed stays needed.
        untried = chosen.copy()
        with progress("releasing doses") as tell:
            while untried.any():
                after = self._estimates.after_each_change(chosen)
                node = int(
                    np.where(untried, (after - growth) / self.vaccine.price, np.inf).argmin()
                )
                untried[node] = False
                trial = chosen.copy()
                trial[node] = False
                self._estimates.expect_focus(node)
                # On an undirected network an estimate is never too high, however rough it is.
                hopeless = self.vaccine.cycles.symmetric and (
                    after[node] > goal or self._estimates.abscissa(trial, _ROUGH) > goal
                )
                reached = np.inf if hopeless else self.abscissa(trial)
                if reached <= goal:
                    chosen = trial
                    growth = reached
                tell(f"{chosen.sum()} doses")
        return chosen

    def _exhausted(self) -> bool:
        return self._estimates.work > _WORK or time.monotonic() > self._deadline


def rounded(value: float, digits: int) -> float:
    """A value with only so many significant digits, so that noise does not decide a tie."""
    return float(f"{value:.{digits}g}")
