"""Minimise Σ φ_i(g_i) subject to ρ(diag(1/g) B) ≤ 1 and low ≤ g ≤ high.

g_i is node i's resistance, φ_i is its cost, and ρ is the spectral radius. `methods_for` lists what
is tried on each kind of problem. A method only proposes points: an answer is returned when its
certificate holds. docs/methods.md describes the problem under "One problem".
"""

from collections.abc import Callable
from itertools import islice
from typing import TypeAlias

import numpy as np

from netcure.allocate.engine.barrier import barrier_steps
from netcure.allocate.engine.certificate import Certifier, Circulation, Solution
from netcure.allocate.engine.costs import Costs, LinearCosts
from netcure.allocate.engine.cycles import Cycles, Point
from netcure.allocate.engine.newton import step_in_y, steps_in_z
from netcure.allocate.engine.sweep import Outcome, Sweeps
from netcure.allocate.engine.symmetrising import symmetrising_y
from netcure.core.errors import ConvergenceError
from netcure.core.numerics.linear import LinearSolver

#: A method is given the point that the one before it returned, and may start from there.
Method: TypeAlias = Callable[[Certifier, Point], Outcome]

#: If full protection is only just enough, the dual has no maximum. Such a component's rates are
#: lowered by this share, which is ten times the error of a computed spectral radius.
_ROOM = 1e-11
#: Newton's method in y may need many short steps where rates span orders of magnitude.
_MOST_NEWTON_STEPS = 500
#: Runs of sweeps go on while every `_RUNS_TO_HALVE` of them halve the residual, up to a cap. Both
#: are tuning choices, with the same trade as the patience below.
_MOST_RUNS = 40
_RUNS_TO_HALVE = 5
#: The barrier starts from balanced flows. This relative gap is close enough for a start.
_ROUGH = 1e-3
#: The barrier proposes points once it thinks itself done. If this many fail, more will not help.
_MOST_BARRIER_POINTS = 25

#: The most sweeps of a run, and its patience: the sweeps in which `Sweeps.run` must see progress.
#: All are tuning choices. More waste time where sweeps crawl, and fewer hand problems that sweeps
#: would have solved to a dearer method. So they rise with the cost of the method that comes next.
_MOST_SWEEPS_IN_Y = 200
_MOST_SWEEPS = 1000
_PATIENCE_IN_Y = 6
_PATIENCE_IN_Z = 12
_LONG_PATIENCE = 25
#: The sweeps after each Newton step in y: few, as they crawl on the networks that need such steps.
_MENDING_SWEEPS = 3


def solve(
    cycles: Cycles, costs: Costs, tolerance: float, start: Point | None = None
) -> Solution | None:
    """The cheapest resistances, within a relative `tolerance`, or None if no allowed ones hold.

    `start` may be the `point` of the solution to a similar problem.
    """
    if not costs.unlimited:
        tight = cycles.exceeds(costs.high * (1 - _ROOM))
        if tight.any():
            if cycles.exceeds(costs.high).any():
                return None
            cycles = cycles.scaled(np.where(tight, 1 - _ROOM, 1))
        # A component that the lowest resistances hold needs nothing.
        cycles = cycles.only(cycles.exceeds(costs.low))
    return minimise(cycles, costs, tolerance, start)


def minimise(
    cycles: Cycles, costs: Costs, tolerance: float, start: Point | None = None
) -> Solution:
    """`solve`, for a problem that is known to be feasible with room to spare."""
    if not cycles.rates.nnz:
        return _nothing_to_buy(costs)
    certify = Certifier(cycles, costs, tolerance)
    point = _first_point(cycles, costs, start)
    for method in methods_for(cycles, costs):
        point, solution = method(certify, point)
        if solution:
            return solution
    if np.isnan(certify.gap):
        raise ConvergenceError("the `cost` or the `dual` of these costs is not a number")
    raise ConvergenceError(
        f"the search for the least cost stopped at a relative gap of {certify.gap:.1e}, above the "
        f"tolerance {tolerance:.1e}"
    )


def methods_for(cycles: Cycles, costs: Costs) -> list[Method]:
    """What is tried, in turn, on this kind of problem."""
    if costs.unlimited and cycles.symmetric:
        return [closed_form]
    if costs.unlimited:
        return [balancing, newton_in_y]
    if not costs.smooth:
        return [sweeps_and_newton_in_y]
    if cycles.symmetric and costs.convex and costs.separable and len(costs.pieces()) == 1:
        return [sweeps_in_z, newton_in_z, barrier]
    return [sweeps_and_newton_in_y, barrier]


def closed_form(certify: Certifier, point: Point) -> Outcome:
    """For linear costs without limits on an undirected network: the first point is the answer."""
    return Outcome(point, certify(point))


def balancing(certify: Certifier, point: Point) -> Outcome:
    """For linear costs without limits on a well-connected network: sweeps of y alone.

    They get little patience, since Newton's method is cheap for this problem.
    """
    return Sweeps(certify).run(point, most=_MOST_SWEEPS_IN_Y, patience=_PATIENCE_IN_Y)


def newton_in_y(certify: Certifier, point: Point) -> Outcome:
    """For the same costs on a thin network, such as a grid or a ring, where sweeps crawl.

    A few sweeps follow each step. They mend the nodes with little flow, and try for the proof.
    """
    sweeps = Sweeps(certify)
    linear_solver = LinearSolver(symmetric=True)
    for _ in range(_MOST_NEWTON_STEPS):
        point = step_in_y(certify.cycles, point, linear_solver)
        point, solution = sweeps.run(point, most=_MENDING_SWEEPS, patience=_MENDING_SWEEPS)
        if solution:
            return Outcome(point, solution)
    return Outcome(point)


def sweeps_in_z(certify: Certifier, point: Point) -> Outcome:
    """For convex costs on a well-connected undirected network: one run of sweeps of z alone."""
    return Sweeps(certify).run(point, most=_MOST_SWEEPS, patience=_PATIENCE_IN_Z)


def newton_in_z(certify: Certifier, point: Point) -> Outcome:
    """For the same costs on a thin undirected network, where sweeps crawl."""
    for z in steps_in_z(certify, point.z):
        solution = certify(Point(z=z, y=point.y))
        if solution:
            return Outcome(solution.point, solution)
    return Outcome(point)


def sweeps_and_newton_in_y(certify: Certifier, point: Point) -> Outcome:
    """For any other problem between limits: several runs of sweeps.

    They get much patience, since only slow methods come after them. What holds them up on a
    directed network is often a cluster with weak links to the rest, and one Newton step in y
    between the runs sets that right.
    """
    sweeps = Sweeps(certify)
    linear_solver = LinearSolver(symmetric=True)
    residuals: list[float] = []
    for _ in range(_MOST_RUNS):
        point, solution = sweeps.run(point, most=_MOST_SWEEPS, patience=_LONG_PATIENCE)
        if solution:
            return Outcome(point, solution)
        residuals.append(sweeps.residual)
        earlier = min(residuals[:-_RUNS_TO_HALVE], default=np.inf)
        if min(residuals) >= earlier / 2:
            break
        if not certify.cycles.symmetric:
            point = step_in_y(certify.cycles, point, linear_solver)
    return Outcome(point)


def barrier(certify: Certifier, point: Point) -> Outcome:
    """For smooth costs on which all else has stalled: an interior-point method, slow but sure.

    It starts afresh, from the answer for linear costs without limits.
    """
    cycles = certify.cycles
    costs = certify.costs
    size = len(costs.low)
    unlimited = LinearCosts(low=np.zeros(size), high=np.full(size, np.inf), price=costs.scale**2)
    start = minimise(cycles, unlimited, _ROUGH).point
    proposals = barrier_steps(cycles, costs, start.y + np.log(start.z), certify.tolerance)
    for proposal in islice(proposals, _MOST_BARRIER_POINTS):
        solution = certify(proposal)
        if solution:
            return Outcome(proposal, solution)
    return Outcome(point)


def _first_point(cycles: Cycles, costs: Costs, start: Point | None) -> Point:
    if start is None:
        return Point(z=costs.scale, y=symmetrising_y(cycles))
    if costs.unlimited:  # Then z is known, and no method moves it.
        return Point(z=costs.scale, y=start.y)
    return start


def _nothing_to_buy(costs: Costs) -> Solution:
    """Without a cycle the lowest resistances are enough, and the empty circulation proves it."""
    size = len(costs.low)
    cost = float(costs.cost(costs.low).sum())
    return Solution(
        g=costs.low,
        cost=cost,
        lower_bound=cost,
        point=Point(z=costs.scale, y=np.zeros(size)),
        circulation=Circulation(through=np.zeros(size), at=np.ones(size), loss=0),
    )
