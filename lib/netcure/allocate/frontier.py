"""What each further unit of money buys: the least cost of each decay rate."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from netcure.allocate import uniform
from netcure.allocate.curing.problem import Curing
from netcure.allocate.engine.certificate import Solution
from netcure.allocate.result import describe_gap
from netcure.allocate.vaccination.partial import Shares
from netcure.allocate.vaccination.vaccine import Vaccine
from netcure.core.errors import InputError
from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, read_only
from netcure.core.progress import tracked
from netcure.core.values import Bounds, PerNode, as_floats, count

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

#: The relative gap of each cost, as in `cure` and `vaccinate`.
_TOLERANCE = 1e-8
#: The default decay rates end at this share of the way to the best one, where costs rise steeply.
_LAST_SHARE = 0.99
#: A slope is measured over this share of the decay rate's scale. A solve that serves only for a
#: slope has the same relative gap.
_SLOPE_STEP = 1e-6


@dataclass(frozen=True, eq=False, repr=False)
class Frontier:
    """The least cost of several decay rates, in rising order. Each array has an entry for each.

    Attributes
    ----------
    decay
        The rate of die-out. A negative one is an epidemic that still grows, but more slowly.
    cost, lower_bound
        What reaching it costs, and a proven bound below that.
    uniform_cost
        What it costs to treat every node alike.
    marginal_cost
        The slope of the cost: what one more unit of decay rate would cost there.
    """

    decay: Floats
    cost: Floats
    lower_bound: Floats
    uniform_cost: Floats
    marginal_cost: Floats

    def summary(self) -> str:
        """The answer in a few sentences."""
        paid = self.cost > 0
        gaps = (self.cost - self.lower_bound)[paid] / self.cost[paid]
        gap = describe_gap(gaps.max(initial=0))
        return (
            f"Decay rates from {self.decay[0]:.4g} to {self.decay[-1]:.4g} cost from "
            f"{self.cost[0]:.6g} to {self.cost[-1]:.6g}, proven optimal within a relative {gap}.\n"
            f"Treating every node alike costs from {self.uniform_cost[0]:.6g} to "
            f"{self.uniform_cost[-1]:.6g}."
        )

    def to_frame(self) -> pd.DataFrame:
        """The costs, indexed by decay rate."""
        import pandas as pd

        columns = {field.name: getattr(self, field.name) for field in fields(self)}
        return pd.DataFrame(columns).set_index("decay")

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw both costs against the decay rate, on `ax` or in a new figure. Returns the axes."""
        from netcure.plots.results import cost_curves

        return cost_curves(ax, self.to_frame())

    def __repr__(self) -> str:
        return self.summary()


def frontier(
    network: NetworkLike,
    cost: PerNode = 1,
    *,
    delta: Bounds | None = None,
    beta: Bounds | None = None,
    decays: ArrayLike | None = None,
    points: int = 21,
) -> Frontier:
    """The least cost of each decay rate, beside that of treating every node alike.

    It cures, with the `cost` and the limits `delta` of `cure`. If `beta` is given it vaccinates
    instead, with the `beta`, `delta` and `cost` of `vaccinate`. Each optimum starts from the last.

    Parameters
    ----------
    decays
        The decay rates. One that cannot be reached raises `InfeasibleError`.
    points
        Without `decays`, this many run evenly from the decay rate that costs nothing to 99% of the
        way to the best one. Without caps there is no best one, and they end as far beyond the
        threshold as they start before it.

    Examples
    --------
    >>> star = [[0, 1, 1], [1, 0, 0], [1, 0, 0]]
    >>> costs = frontier(star, delta=(1, 3), decays=[0, 0.5])
    >>> costs.cost.round(6), costs.uniform_cost.round(3)
    (array([1. , 2.5]), array([1.243, 2.743]))
    """
    net = as_network(network)
    problem: Curing | Shares
    if beta is None:
        problem = Curing(net, cost, delta)
    elif delta is None:
        raise InputError("the frontier of vaccination needs the recovery rates: pass delta")
    else:
        problem = Shares(Vaccine.check(net, beta, delta, 0, cost))  # type: ignore[arg-type]
    free, best = problem.reach()
    if decays is None:
        wanted = _spaced(free, best, count(points, "points", least=2))
    else:
        wanted = _checked(decays)

    least_cost = np.empty(len(wanted))
    lower_bound = np.empty(len(wanted))
    uniform_cost = np.empty(len(wanted))
    marginal_cost = np.empty(len(wanted))
    start = None
    for k, decay in enumerate(tracked(wanted.tolist(), "frontier")):
        solution = problem.solve(decay, _TOLERANCE, start)
        start = solution.point if _has_flows(solution) else None
        least_cost[k] = solution.cost
        lower_bound[k] = solution.lower_bound
        uniform_cost[k] = _uniform_cost(problem, decay)
        marginal_cost[k] = _marginal_cost(problem, solution, decay, free, best)
    return Frontier(
        decay=read_only(wanted),
        cost=read_only(least_cost),
        lower_bound=read_only(lower_bound),
        uniform_cost=read_only(uniform_cost),
        marginal_cost=read_only(marginal_cost),
    )


def _has_flows(solution: Solution) -> bool:
    """Whether any cycle needed help. If none did, the solution says nothing of the next one."""
    return bool(solution.circulation.through.any())


def _uniform_cost(problem: Curing | Shares, decay: float) -> float:
    if isinstance(problem, Shares):
        return uniform.equal_shares(problem.vaccine, decay)
    limits = (problem.natural, problem.most)
    return uniform.curing_cost(problem.network, problem.price, decay, delta=limits)


def _marginal_cost(
    problem: Curing | Shares, solution: Solution, decay: float, free: float, best: float
) -> float:
    """The slope of the least cost, between the decay rates that are `free` and `best`.

    One circulation bounds the cost of every decay rate. The bound touches the cost at the rate
    that it was found for, so there the two have the same slope.
    """
    scale = min(best - decay, abs(decay) + abs(free)) or 1
    step = _SLOPE_STEP * scale
    flows = solution.circulation
    if not _has_flows(solution) and free < decay + step < best:  # Spending starts just here.
        flows = problem.solve(decay + step, _SLOPE_STEP).circulation
    here = flows.bound(problem.costs(decay))
    beyond = flows.bound(problem.costs(decay + step))
    return (beyond - here) / step


def _spaced(free: float, best: float, points: int) -> Floats:
    """The default decay rates, as `frontier` describes them."""
    without_caps = 2 * abs(free) or 1
    span = _LAST_SHARE * (best - free) if np.isfinite(best) else without_caps
    return np.unique(np.linspace(free, free + span, points))


def _checked(decays: ArrayLike) -> Floats:
    values = as_floats(decays)
    if values is None or values.ndim > 1 or not values.size or not np.isfinite(values).all():
        raise InputError(f"decays must be a list of finite numbers, not {decays!r}")
    return np.unique(values)
