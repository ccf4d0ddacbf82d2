"""The cheapest partial vaccination that stops an epidemic."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from netcure.allocate.engine.certificate import Solution
from netcure.allocate.engine.cost_curves import Curve, checked
from netcure.allocate.engine.costs import Costs, CurvedCosts, LinearCosts
from netcure.allocate.engine.cycles import Point
from netcure.allocate.engine.solve import solve
from netcure.allocate.result import CostedAllocation, describe_gap, sketch_of
from netcure.allocate.vaccination.vaccine import Vaccine
from netcure.core.errors import InputError
from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import Floats
from netcure.core.values import Bounds, PerNode, number, per_node

#: The cost and its bound are sums with rounding errors, so a smaller gap cannot be proven.
_LEAST_TOLERANCE = 1e-10


@dataclass(frozen=True, eq=False, repr=False)
class Vaccination(CostedAllocation):
    """Infection rates with a proof of their cost.

    Attributes
    ----------
    beta, beta_cost
        Each node's infection rate, and what it spends on it.
    cost
        The total.
    lower_bound
        No rates that reach the decay rate cost less.
    abscissa
        The growth rate under `beta`: −decay, or less if no vaccine is needed.
    """

    beta: Floats
    beta_cost: Floats

    def summary(self) -> str:
        """The answer in a few sentences."""
        if not self.beta_cost.any():
            return f"No vaccine needs to be bought: the growth rate is {self.abscissa:.6g}."
        return (
            f"Vaccinating {np.count_nonzero(self.beta_cost):,} of {len(self.nodes):,} nodes, in "
            f"part or in full, costs {self.cost:.7g}, proven optimal within a relative "
            f"{describe_gap(self.gap)}.\n{self._outcome()}"
        )

    def _shown(self) -> tuple[str, Floats]:
        return "spending on the vaccine", self.beta_cost


def vaccinate(
    network: NetworkLike,
    beta: Bounds,
    delta: PerNode,
    decay: float = 0,
    cost: PerNode = 1,
    *,
    beta_cost: Curve | None = None,
    tolerance: float = 1e-8,
) -> Vaccination:
    """The cheapest infection rates under which the epidemic dies out at rate `decay`.

    Minimises Σ f_i(β_i) subject to abscissa(diag(β)·A − diag(δ)) ≤ −decay: Problem 1 of Preciado
    et al. It raises `InfeasibleError` if even full vaccination is not enough.

    Parameters
    ----------
    network
        Directed or not. Its weights are contact strengths, which the receiver's β scales.
    beta
        Bounds (lo, hi), each a number or a per-node value: with a full dose, and with none.
    delta
        The recovery rates.
    decay
        The wanted rate of die-out.
    cost
        The price T_i of a full dose. The cost rises linearly in 1/β (eq. 5).
    beta_cost
        In place of eq. 5: a function from the array of rates to the array of costs, convex in 1/β
        (Assumption 1). `cost` multiplies it.
    tolerance
        The largest relative gap between the cost and its lower bound. If a network lies within a
        millionth of its threshold, the cost is tiny and rounding may leave a larger `gap`.

    Examples
    --------
    >>> result = vaccinate([[0, 1], [1, 0]], beta=(0.25, 1), delta=0.5)
    >>> result.beta, round(result.cost, 6)
    (array([0.5, 0.5]), 0.666667)
    """
    problem = Shares(Vaccine.check(network, beta, delta, decay, cost), beta_cost)
    if number(tolerance, "tolerance") < _LEAST_TOLERANCE:
        raise InputError(
            f"tolerance {tolerance} is below {_LEAST_TOLERANCE:g}, which rounding does not allow"
        )
    vaccine = problem.vaccine
    solution = problem.solve(vaccine.decay, tolerance)
    rates, spent = problem.bought(solution.g, vaccine.decay)
    total = float(spent.sum())
    # If any vaccine is needed, the cheapest plan just reaches the decay rate. 0.0 − 0 is not −0.
    needed = solution.circulation.through.any()
    growth = 0.0 - vaccine.decay if needed else vaccine.abscissa(rates)
    return Vaccination(
        nodes=vaccine.network.nodes,
        sketch=sketch_of(vaccine.network),
        beta=rates,
        beta_cost=spent,
        cost=total,
        lower_bound=min(solution.lower_bound, total),
        abscissa=growth,
    )


class Shares:
    """Partial vaccination as the engine's problem. A share of a dose is linear in 1/β, as g is."""

    def __init__(self, vaccine: Vaccine, curve: Curve | None = None) -> None:
        self.vaccine = vaccine
        self.cycles = vaccine.cycles
        nodes = vaccine.network.nodes
        per_node(vaccine.protected, nodes, "the lower bound on beta", positive=True)
        self._curve = None
        if curve is not None:
            shape = "convex in 1/β (Assumption 1)"
            self._curve = checked(curve, self._rate, nodes, "beta_cost", shape)

    def costs(self, decay: float) -> Costs:
        """What each node's resistance costs at this decay rate."""
        low, high = self._resistances(decay)
        if self._curve is None:
            return LinearCosts(low, high, self.vaccine.price / np.where(high > low, high - low, 1))
        return CurvedCosts(low, high, lambda g: self._spending(_share(g, low, high)))

    def solve(self, decay: float, tolerance: float, start: Point | None = None) -> Solution:
        """The cheapest resistances, or an `InfeasibleError`."""
        solution = solve(self.cycles, self.costs(decay), tolerance, start)
        if solution is None:
            raise replace(self.vaccine, decay=decay).out_of_reach()
        return solution

    def reach(self) -> tuple[float, float]:
        """The decay rates with nobody vaccinated, and with everybody."""
        vaccine = self.vaccine
        return -vaccine.abscissa(vaccine.natural), -vaccine.abscissa(vaccine.protected)

    def bought(self, g: Floats, decay: float) -> tuple[Floats, Floats]:
        """Each node's infection rate, and what it spends."""
        share = _share(g, *self._resistances(decay))
        return self._rate(share), self._spending(share)

    def _resistances(self, decay: float) -> tuple[Floats, Floats]:
        """Each node's resistance with no dose, and with a full one."""
        margin = self.vaccine.delta - decay
        return margin / self.vaccine.natural, margin / self.vaccine.protected

    def _rate(self, share: Floats) -> Floats:
        """The infection rates that these shares of a full dose leave."""
        protected = self.vaccine.protected
        natural = self.vaccine.natural
        between = (natural / (1 + share * (natural / protected - 1))).clip(protected, natural)
        return np.where(share < 1, between, protected)

    def _spending(self, share: Floats) -> Floats:
        """What these shares of a full dose cost."""
        return self.vaccine.price * (share if self._curve is None else self._curve(share))


def _share(g: Floats, low: Floats, high: Floats) -> Floats:
    """The share of a full dose that gives the resistance g."""
    return ((g - low) / np.where(high > low, high - low, 1)).clip(0, 1)
