"""The least reproduction number that a fixed stock of doses buys, by age group or region.

The plan and its bound both come from the opposite question: how few doses reach a given target?
If a plan reaches the target with doses to spare, those lower the target. If a bound on the doses
exceeds the stock, no affordable plan reaches the target.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from netcure.allocate.engine.bisection import bisect, falling_root
from netcure.allocate.result import sketch_of
from netcure.allocate.vaccination.coverage_search import (
    ROUNDING,
    WORTH_A_START,
    CoverageSearch,
    less_tolerance,
    shift_proof,
)
from netcure.allocate.vaccination.groups import GroupPlan, checked_tolerance, describe_share
from netcure.allocate.vaccination.population import Convention, Population
from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import Floats
from netcure.core.values import Bounds, PerNode, number

#: Lowering the target is Newton's method in effect, and takes a few rounds. It ends after so many,
#: or when a round gains less than this share.
_ROUNDS = 30
_SETTLED = 1e-6
#: The search for the target at which a bound meets the stock ends at this share of the tolerance.
_PRECISION = 0.01
#: Halvings that leave no float between the ends.
_TO_THE_LAST_BIT = 60


@dataclass(frozen=True, eq=False, repr=False)
class BudgetGroupVaccination(GroupPlan):
    """The share of each group to vaccinate from a fixed stock, with a bound on what it can do.

    Attributes
    ----------
    coverage
        The share of each group that is vaccinated in the end, with those who were already.
    group_doses, doses
        The further doses that each group gets, and their total: never more than the stock.
    reproduction_number
        With this coverage.
    lower_bound
        No coverage within the stock has a smaller reproduction number.
    population
        The number of people in all groups together.
    r0, reproduction_number_before
        The reproduction number with nobody vaccinated, and with the doses already given.
    uniform_reproduction_number
        What the stock would reach with one coverage for all, as far as limits allow.
    """

    uniform_reproduction_number: float

    @property
    def gap(self) -> float:
        """The share of the reproduction number that a better answer could remove, at most."""
        return 1 - self.lower_bound / self.reproduction_number if self.reproduction_number else 0.0

    def summary(self) -> str:
        """The answer in a few sentences."""
        lines = [
            self._outcome(),
            f"It is proven that no other plan lowers it by {describe_share(self.gap)} more.",
        ]
        if self.lower_bound > 1:
            lines.append("That is above 1: this stock does not stop the epidemic.")
        elif self.reproduction_number > 1 + _SETTLED:
            lines.append("That is above 1, but the bound leaves open whether every plan is.")
        return "\n".join([*lines, self._start()])


def vaccinate_groups_on_budget(
    network: NetworkLike,
    population: PerNode,
    efficacy: PerNode,
    budget: float,
    *,
    r0: float | None = None,
    delta: PerNode = 1,
    contacts: Convention | None = None,
    susceptibility: PerNode = 1,
    coverage: Bounds = (0, 1),
    tolerance: float = 0.01,
    time_limit: float = 60,
) -> BudgetGroupVaccination:
    """Share `budget` doses among the groups, so that the reproduction number is least.

    The other arguments are those of `vaccinate_groups`, but `tolerance` is now a share of the
    reproduction number. It also answers when the stock cannot stop the epidemic. Doses that would
    lower the reproduction number no further stay unspent.

    Examples
    --------
    >>> plan = vaccinate_groups_on_budget([[4, 0], [0, 2]], [100, 100], efficacy=1, budget=80)
    >>> plan.coverage.round(4), round(plan.reproduction_number, 4)
    (array([0.6, 0.2]), 1.6)
    """
    deadline = time.monotonic() + number(time_limit, "time_limit")
    budget = number(budget, "budget")
    tolerance = checked_tolerance(tolerance)
    groups = Population.check(
        network,
        population,
        efficacy,
        r0=r0,
        delta=delta,
        contacts=contacts,
        susceptibility=susceptibility,
        coverage=coverage,
    )
    stock = _Stock(groups, budget, tolerance, deadline)
    uniform = stock.reached
    stock.solve()
    return BudgetGroupVaccination(
        nodes=groups.network.nodes,
        sketch=sketch_of(groups.network),
        coverage=groups.coverage(stock.fill),
        group_doses=groups.room * stock.fill,
        doses=groups.doses(stock.fill),
        reproduction_number=stock.reached,
        lower_bound=min(stock.bound, stock.reached),
        population=float(groups.people.sum()),
        r0=groups.r0,
        reproduction_number_before=groups.present,
        uniform_reproduction_number=uniform,
    )


class _Stock:
    """The best affordable `fill` so far, the reproduction number `reached`, and a `bound` on that.

    It starts with all groups alike.
    """

    def __init__(
        self, groups: Population, budget: float, tolerance: float, deadline: float
    ) -> None:
        self._groups = groups
        self._budget = budget
        self._tolerance = tolerance
        self._deadline = deadline
        self.fill = self._most_affordable(groups.alike, 0, 1) * groups.useful
        self.reached = groups.reproduction_number(self.fill)
        self.bound = groups.least

    def solve(self) -> None:
        """Improve the plan and the bound, by the quickest means first, until they are close."""
        groups = self._groups
        if self._budget == 0 or groups.present <= groups.least * (1 + ROUNDING):
            self.fill = np.zeros(len(self.fill))
            self.reached = self.bound = groups.present
            return
        if self.reached > 0:
            target = self._raise_bound(lambda target: shift_proof(groups, target).bound)
            self._adopt(shift_proof(groups, target).shares)
        self._descend()
        if self.bound < self.reached * (1 - WORTH_A_START * self._tolerance):
            search = self._search(self.reached)
            search.try_plain_starts()
            if self._adopt(search.best):
                self._descend()
        # The rest is for contacts that go one way, or mostly to other groups than one's own.
        if self.bound < self._enough():
            self._raise_bound(lambda target: self._search(target).root(self._deadline)[1])
        while self.bound < self._enough() and self._branch():
            self._descend()
        if self.reached == 0:
            self._release_needless()

    def _enough(self) -> float:
        """The bound that meets the tolerance."""
        return less_tolerance(self.reached, self._tolerance)

    def _search(self, target: float, budget: float | None = None) -> CoverageSearch:
        return CoverageSearch(self._groups, target, self._tolerance, self._deadline, budget)

    def _raise_bound(self, fewest_doses: Callable[[float], float]) -> float:
        """Return the target at which a bound on the doses meets the stock, and raise `bound`."""

        def overspent(target: float) -> float:
            excess = fewest_doses(target) - self._budget
            if excess > 0:
                self.bound = max(self.bound, target)
            return excess

        precision = _PRECISION * self._tolerance
        lowest = max(self.bound, precision * self.reached)  # A target must be positive.
        return falling_root(
            overspent, lowest, self.reached, xtol=precision * lowest, rtol=precision
        )

    def _descend(self) -> None:
        """Find fewer doses that reach the same, spend what that saves, and repeat."""
        for _ in range(_ROUNDS):
            if self.reached == 0:
                return
            search = self._search(self.reached)
            search.improve(self.fill)
            if not self._adopt(search.best) or time.monotonic() > self._deadline:
                return

    def _branch(self) -> bool:
        """Whether an affordable plan is better by the tolerance. A proof of none is the bound."""
        target = self._enough()
        search = self._search(target, self._budget)
        search.improve(self.fill)
        boxes, doses = search.root(self._deadline)
        doses = search.run(boxes, doses, self._deadline)
        if search.record <= self._budget:
            self._adopt(search.best)
            return True
        if doses >= self._budget:
            self.bound = target
        return False

    def _adopt(self, fill: Floats) -> bool:
        """Keep a plan that is better, or as good and cheaper. Tells whether it is much better.

        The plan is tried with the whole stock spent on it, and as it is.
        """
        groups = self._groups
        before = self.reached
        spent = self._most_affordable(lambda by: groups.nudged(fill, by), -2, 2)
        for plan in (spent, fill):
            reached = groups.reproduction_number(plan)
            doses = groups.doses(plan)
            lower = reached < self.reached * (1 - ROUNDING)
            cheaper = reached <= self.reached * (1 + ROUNDING) and doses < groups.doses(self.fill)
            if doses <= self._budget and (lower or cheaper):
                self.fill = plan
                self.reached = reached
        return self.reached < before * (1 - _SETTLED)

    def _release_needless(self) -> None:
        """With every cycle cut by a perfect vaccine, empty the groups that need no dose for it."""
        for group in np.argsort(-self._groups.room * self.fill, kind="stable"):
            trial = self.fill.copy()
            trial[group] = 0
            if self._groups.reproduction_number(trial) == 0:
                self.fill = trial

    def _most_affordable(
        self, plan_at: Callable[[float], Floats], low: float, high: float
    ) -> Floats:
        """The last plan within the stock, along a path on which the doses rise."""

        def affordable(position: float) -> bool:
            return self._groups.doses(plan_at(position)) <= self._budget

        if affordable(high):
            return plan_at(high)
        return plan_at(bisect(affordable, low, high, _TO_THE_LAST_BIT)[0])
