"""The fewest doses, by age group or region, that bring the reproduction number to a target."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np

from netcure.allocate.engine.bisection import falling_root
from netcure.allocate.result import Allocation, sketch_of
from netcure.allocate.vaccination.coverage_search import (
    ROUNDING,
    WORTH_A_START,
    CoverageSearch,
    shift_proof,
)
from netcure.allocate.vaccination.population import Convention, Population
from netcure.core.errors import InfeasibleError, InputError
from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import Floats
from netcure.core.values import Bounds, PerNode, number


@dataclass(frozen=True, eq=False, repr=False)
class GroupPlan(Allocation):
    """What the two results for groups share. `GroupVaccination` describes the attributes."""

    coverage: Floats
    group_doses: Floats
    doses: float
    reproduction_number: float
    lower_bound: float
    population: float
    r0: float
    reproduction_number_before: float

    def _start(self) -> str:
        """The sentence on where the plan starts from, in which a forgotten `r0` shows."""
        start = f"With nobody vaccinated, R0 is {self.r0:.6g}"
        if np.isclose(self.reproduction_number_before, self.r0, rtol=1e-7, atol=0):
            return f"{start}."
        return (
            f"{start}; the doses already given bring it to {self.reproduction_number_before:.6g}."
        )

    def _outcome(self) -> str:
        """The sentence on what the plan takes and does."""
        doses = f"{self.doses:,.0f}" if self.doses >= 1e4 else f"{self.doses:.6g}"
        return (
            f"Vaccinating {self.doses / self.population:.2%} of the population ({doses} doses, in "
            f"{np.count_nonzero(self.group_doses):,} of {len(self.nodes):,} groups) brings the "
            f"reproduction number to {self.reproduction_number:.6g}."
        )

    def _shown(self) -> tuple[str, Floats]:
        return "share vaccinated", self.coverage


@dataclass(frozen=True, eq=False, repr=False)
class GroupVaccination(GroupPlan):
    """The share of each group to vaccinate, with a bound on the fewest doses.

    Attributes
    ----------
    coverage
        The share of each group that is vaccinated in the end, with those who were already.
    group_doses, doses
        The further doses that each group gets, and their total.
    reproduction_number
        With this coverage: at most the target.
    lower_bound
        No coverage that reaches the target takes fewer doses.
    population
        The number of people in all groups together.
    r0, reproduction_number_before
        The reproduction number with nobody vaccinated, and with the doses already given.
    uniform_doses
        What it would take to reach the target with one coverage for all, as far as limits allow.
    """

    uniform_doses: float

    @property
    def gap(self) -> float:
        """The share of the doses that a better answer could save, at most."""
        return 1 - self.lower_bound / self.doses if self.doses else 0.0

    def summary(self) -> str:
        """The answer in a few sentences."""
        if not self.doses:
            return (
                f"Nobody needs a dose: the reproduction number is {self.reproduction_number:.6g}."
                f"\n{self._start()}"
            )
        return (
            f"{self._outcome()}\nIt is proven that no other plan saves more than "
            f"{describe_share(self.gap)} of these doses.\n{self._start()}"
        )


def vaccinate_groups(
    network: NetworkLike,
    population: PerNode,
    efficacy: PerNode,
    *,
    r0: float | None = None,
    delta: PerNode = 1,
    target: float = 1,
    contacts: Convention | None = None,
    susceptibility: PerNode = 1,
    coverage: Bounds = (0, 1),
    tolerance: float = 0.01,
    time_limit: float = 60,
) -> GroupVaccination:
    """The share of each group to vaccinate, so that the fewest doses reach the target.

    A node is a group of people. Vaccinating the share v of it takes population · v doses, and
    multiplies the rates into it by 1 − efficacy · v. In `vaccinate`, by contrast, a node is one
    person, who gets a stronger or a weaker dose. It raises `InfeasibleError` if vaccinating
    everyone who can be is not enough.

    Parameters
    ----------
    network
        The rates of infection between groups. A contact matrix will do, together with `r0`.
        Transposing it changes neither the reproduction number nor the best plan.
    population
        The number of people in each group. A group of nobody is left out, with a warning.
    efficacy
        The share of infections that a dose prevents, from 0 to 1, for all groups or for each.
    r0
        Scale the network to this reproduction number with nobody vaccinated, at the given
        susceptibilities and recovery rates.
    delta
        The recovery rates.
    target
        The reproduction number to reach.
    contacts
        What the entry in row i and column j counts. "per person": the contacts that one person of
        group i has with group j. "total": those of all of group i. "per capita": those per person,
        divided by the size of group j. By default it is read per person, with a warning if the
        matrix is symmetric although the groups differ in size.
    susceptibility
        How easily each group is infected: a factor on all rates into it.
    coverage
        Limits (already, most) on each group's share, each a number or a per-node value. Only the
        doses beyond `already` count. One value alone is `already`.
    tolerance, time_limit
        Stop when the `gap` is this small, or after so many seconds with the gap reached by then.
        Only in the second case does the answer depend on the machine's speed.

    Examples
    --------
    >>> plan = vaccinate_groups([[4, 0], [0, 0.5]], population=[100, 900], efficacy=1)
    >>> plan.coverage.round(6), round(plan.doses)
    (array([0.75, 0.  ]), 75)
    """
    deadline = time.monotonic() + number(time_limit, "time_limit")
    target = number(target, "target", positive=True)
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
    if groups.least > target * (1 + ROUNDING):
        raise _out_of_reach(groups, target)
    fill, bound = _fewest_doses(groups, target, tolerance, deadline)
    return GroupVaccination(
        nodes=groups.network.nodes,
        sketch=sketch_of(groups.network),
        coverage=groups.coverage(fill),
        group_doses=groups.room * fill,
        doses=groups.doses(fill),
        reproduction_number=groups.reproduction_number(fill),
        lower_bound=min(float(bound), groups.doses(fill)),
        population=float(groups.people.sum()),
        r0=groups.r0,
        reproduction_number_before=groups.present,
        uniform_doses=_uniform_doses(groups, target),
    )


def _fewest_doses(
    groups: Population, target: float, tolerance: float, deadline: float
) -> tuple[Floats, float]:
    """A fill that reaches the target, and a bound on the doses of any that does."""
    if groups.present <= target * (1 + ROUNDING):
        return np.zeros(len(groups.people)), 0.0
    proof = shift_proof(groups, target)
    search = CoverageSearch(groups, target, tolerance, deadline)
    search.improve(proof.shares)
    if proof.bound < search.record * (1 - WORTH_A_START * tolerance):
        search.try_plain_starts()
    if proof.bound >= search.cutoff():
        return search.best, proof.bound
    # Branching is left for contacts that go one way, or mostly to other groups than one's own.
    boxes, bound = search.root(deadline)
    bound = search.run(boxes, bound, deadline)
    return search.best, max(bound, proof.bound)


def _uniform_doses(groups: Population, target: float) -> float:
    """The doses that reach the target if all groups are brought to one coverage."""

    def excess(coverage: float) -> float:
        return groups.reproduction_number(groups.alike(coverage)) - target

    if groups.present <= target * (1 + ROUNDING):
        return 0.0
    return groups.doses(groups.alike(falling_root(excess, 0, 1)))


def _out_of_reach(groups: Population, target: float) -> InfeasibleError:
    """The error for a target that the most doses miss."""
    effort = "everyone vaccinated"
    cause = "the efficacy is too low"
    if (groups.most < 1)[groups.people > 0].any():
        effort = "every group at its cap"
        cause = "the caps on coverage or the efficacy are too low"
    return InfeasibleError(
        f"even with {effort} the reproduction number is {groups.least:.9g}, and {target:g} is "
        f"wanted: {cause} for this target at an R0 of {groups.r0:.6g}"
    )


def checked_tolerance(tolerance: float) -> float:
    """A relative gap that the search can reach: the local search is no more exact than 1e-6."""
    if not 1e-6 <= number(tolerance, "tolerance") < 1:
        raise InputError(f"tolerance must be at least 1e-6 and below 1, not {tolerance}")
    return float(tolerance)


def describe_share(gap: float) -> str:
    """A gap as a percentage, rounded up so that it claims no more than is proven."""
    return f"{np.ceil(1e4 * gap) / 1e4:.2%}"
