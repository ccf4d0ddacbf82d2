"""What each further unit of money buys: the least cost of each decay rate."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from netcure.allocate import uniform
from netcure.allocate.curing.problem import Curing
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
        gap = describe_gap(((self.cost - self.lower_bound) / np.maximum(self.cost, 1e-300)).max())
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
        problem = Shares(vaccine := Vaccine.check(net, beta, delta, 0, cost))  # type: ignore[arg-type]
    free, best = problem.reach()
    wanted = (
        _spaced(free, best, count(points, "points", least=2))
        if decays is None
        else _checked(decays)
    )
    rows, start = [], None
    for decay in tracked(wanted.tolist(), "frontier"):
        solution = problem.solve(decay, 1e-8, start)
        start = solution.point if solution.circulation.through.any() else None
        step = 1e-6 * (min(best - decay, abs(decay) + abs(free)) or 1)
        flows = solution.circulation
        if start is None and free < decay + step < best:  # The very first step has no flows yet.
            flows = problem.solve(decay + step, 1e-6).circulation
        here, beyond = (flows.bound(problem.costs(d)) for d in (decay, decay + step))
        if isinstance(problem, Curing):
            alike = uniform.curing_cost(net, cost, decay, delta=(problem.natural, problem.most))
        else:
            alike = uniform.equal_shares(vaccine, decay)
        rows.append((decay, solution.cost, solution.lower_bound, alike, (beyond - here) / step))
    return Frontier(*map(read_only, np.array(rows).T.copy()))


def _spaced(free: float, best: float, points: int) -> Floats:
    last = free + 0.99 * (best - free) if np.isfinite(best) else free + (2 * abs(free) or 1)
    return np.unique(np.linspace(free, last, points))


def _checked(decays: ArrayLike) -> Floats:
    values = as_floats(decays)
    if values is None or values.ndim > 1 or not values.size or not np.isfinite(values).all():
        raise InputError(f"decays must be a list of finite numbers, not {decays!r}")
    return np.unique(values)
