"""OptimalThreshold2D and its three helpers (Ottaviano et al., Tab. 1 to 3).

Two rates, δ0 for central cells and δ1 for terminal ones, must make Q − diag(δ) negative definite.
The feasible pairs form a convex set; its frontier is δ1 = φ(δ0), and the search bisects on the
slope of U(δ0) = ĉ0 δ0 + ĉ1 φ(δ0).

The code departs from the tables in three ways. It keeps the half that Remark 5.2 names, where
Tab. 1 has the two halves exchanged. It doubles Tab. 3's upper bracket if that is not feasible,
which happens only next to the left corner. And it stops on the width of the bracket, because on a
large network the determinant stays huge at every pair of rates that floating point can hold.
``as_printed=True`` undoes the first two.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from netcure.core.errors import InputError
from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, Mask
from netcure.core.values import PerNode, per_node
from netcure.models.partitions import Groups, partition, quotient
from netcure.reference.symmetric import symmetrised

#: Searches end at this share of their first bracket, or one whose answer is 0 would never end.
_RESOLUTION = 1e-30
#: Remark 5.2's second point lies the bracket's width over this number to the right of the first.
_PROBE_PARTS = 20


class Point(NamedTuple):
    """A pair of rates, and its cost."""

    delta0: float
    delta1: float
    cost: float


@dataclass(frozen=True, eq=False)
class TwoLevel:
    """Problem 5.3: the matrix Q, its central cells, and the cost ĉ of each level's rate.

    `row_sum` is the largest row sum of the full network, and Q's takes its place if it is not
    given. `accuracy` is the relative width at which the searches of Tab. 2 and 3 stop.
    """

    matrix: Floats
    central: Mask
    cost0: float
    cost1: float
    row_sum: float | None = None
    accuracy: float = 1e-13

    def __post_init__(self) -> None:
        if not 1e-15 <= self.accuracy < 1:
            raise InputError(f"accuracy must lie between 1e-15 and 1, not {self.accuracy}")

    @classmethod
    def of(
        cls, network: NetworkLike, cells: Groups, central: Mask, cost: PerNode = 1
    ) -> "TwoLevel":
        """The problem on a network with an equitable partition; `central` marks nodes."""
        net = as_network(network)
        parts = partition(net, cells)[1]
        prices = per_node(cost, net.nodes, "cost", positive=True)
        marked = per_node(central, net.nodes, "central") > 0
        is_central = parts.sum(marked.astype(float)) > 0
        if (is_central[parts.labels] != marked).any() or marked.all() or not marked.any():
            raise InputError("central must mark some whole cells, and not all of them")
        return cls(
            matrix=symmetrised(quotient(net, cells)),
            central=is_central,
            cost0=prices[marked].sum(),
            cost1=prices[~marked].sum(),
            row_sum=float(net.adjacency.sum(axis=1).max()),
        )

    @property
    def l_max(self) -> float:
        """The largest row sum: the pair (l_max, l_max) is always feasible (Theorem 3.3)."""
        # On a regular network that pair lies on the frontier, which Cholesky's test excludes.
        return (self.row_sum or float(self.matrix.sum(axis=1).max())) * (1 + 1e-9)

    def margin(self, delta0: float, delta1: float) -> Floats:
        """diag(δ) − Q."""
        margin = np.negative(self.matrix, dtype=float)
        margin.flat[:: len(margin) + 1] += np.where(self.central, delta0, delta1)
        return margin

    def feasible(self, delta0: float, delta1: float) -> bool:
        """The paper's isNegativeDefinite(Q − D)."""
        margin = self.margin(delta0, delta1)
        _, failed_minor = lapack.dpotrf(margin.T, lower=1, clean=0, overwrite_a=1)
        return not failed_minor

    def point(self, delta0: float, delta1: float) -> Point:
        """The pair with its cost."""
        return Point(delta0, delta1, float(self.cost0 * delta0 + self.cost1 * delta1))


def left_corner(problem: TwoLevel) -> Point:
    """Tab. 2: the feasible pair with the least δ0 among those that cost as much as l_max."""
    ceiling = (problem.cost0 + problem.cost1) * problem.l_max

    def rest(delta0: float) -> float:
        return (ceiling - problem.cost0 * delta0) / problem.cost1

    delta0 = _least(lambda x: problem.feasible(x, rest(x)), problem.l_max, problem.accuracy)
    return problem.point(delta0, rest(delta0))


def right_corner(problem: TwoLevel) -> Point:
    """The same with the levels exchanged: the least δ1."""
    exchanged = replace(problem, central=~problem.central, cost0=problem.cost1, cost1=problem.cost0)
    mirror = left_corner(exchanged)
    return problem.point(mirror.delta1, mirror.delta0)


def bisection_threshold(problem: TwoLevel, delta0: float, *, as_printed: bool = False) -> Point:
    """Tab. 3: the pair on the frontier at a given δ0."""
    upper = problem.l_max
    while not as_printed and not problem.feasible(delta0, upper):
        upper *= 2
        if upper > problem.l_max / _RESOLUTION:
            raise InputError(f"no terminal rate is feasible with the central rate {delta0}")
    delta1 = _least(lambda x: problem.feasible(delta0, x), upper, problem.accuracy)
    return problem.point(delta0, delta1)


def optimal_threshold_2d(
    problem: TwoLevel, tolerance: float = 1e-7, *, as_printed: bool = False
) -> list[Point]:
    """Tab. 1: the frontier points that the search visits. The last one is the answer.

    It stops when the bracket on δ0 is narrower than `tolerance`, relatively. The slope comes
    from a second point a little to the right (Remark 5.2).
    """
    left = left_corner(problem).delta0
    right = right_corner(problem).delta0
    visited: list[Point] = []
    while not visited or right - left > tolerance * right:
        here = bisection_threshold(problem, (left + right) / 2)
        beside = bisection_threshold(problem, here.delta0 + (right - left) / _PROBE_PARTS)
        visited.append(here)
        falling = beside.cost < here.cost
        go_right = not falling if as_printed else falling
        if go_right:
            left = here.delta0
        else:
            right = beside.delta0
    return visited


def _least(feasible: Callable[[float], bool], upper: float, accuracy: float) -> float:
    """The least feasible rate between 0 and `upper`, or `upper` if there is none."""
    lower = 0.0
    resolution = _RESOLUTION * upper
    while upper - lower > max(accuracy * upper, resolution):
        middle = (lower + upper) / 2
        if feasible(middle):
            upper = middle
        else:
            lower = middle
    return upper
