"""Whom to vaccinate, when a dose cannot be split."""

from __future__ import annotations

import time
from dataclasses import dataclass

import numpy as np

from netcure.allocate.result import CostedAllocation, sketch_of
from netcure.allocate.vaccination import all_sets
from netcure.allocate.vaccination.dose_search import DoseSearch
from netcure.allocate.vaccination.shift_bound import shift_bound
from netcure.allocate.vaccination.vaccine import Vaccine
from netcure.core.errors import ConvergenceError
from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import Floats, Mask
from netcure.core.values import Bounds, PerNode, count, number

#: A gap this small counts as a proof: it is what rounding leaves when prices have no common unit.
_PROVEN = 1e-6


@dataclass(frozen=True, eq=False, repr=False)
class Doses(CostedAllocation):
    """A set of vaccinated nodes that stops the epidemic, with a bound on the cheapest one.

    Attributes
    ----------
    vaccinated, beta
        Whether each node gets a dose, and its infection rate.
    cost
        The price of the doses.
    lower_bound
        No set that reaches the decay rate costs less.
    abscissa
        The growth rate under `beta`: at most −decay.
    """

    vaccinated: Mask
    beta: Floats

    @property
    def optimal(self) -> bool:
        """Whether the bound proves that no cheaper set exists."""
        return self.gap <= _PROVEN

    def summary(self) -> str:
        """The answer in a few sentences."""
        proof = "proven optimal"
        if not self.optimal:
            proof = f"not proven optimal: the least cost is at least {self.lower_bound:.7g}"
        return (
            f"Vaccinating {self.vaccinated.sum():,} of {len(self.nodes):,} nodes costs "
            f"{self.cost:.7g}, {proof}.\n{self._outcome()}"
        )


def vaccinate_all_or_nothing(
    network: NetworkLike,
    beta: Bounds,
    delta: PerNode,
    decay: float = 0,
    cost: PerNode = 1,
    *,
    exact: bool = False,
    time_limit: float = 60,
    rounds: int | None = None,
) -> Doses:
    """A cheap set of nodes whose vaccination makes the epidemic die out at rate `decay`.

    This is Problem 2 of Preciado et al., with the arguments of `vaccinate`. Here the lower β may
    be 0. With up to twenty nodes on cycles, every set is tried. Otherwise the answer comes from
    rounding a relaxation, and then from exchanges. The bound is the better of that relaxation's
    and the shift bound, rounded up if all prices are multiples of one unit.

    Parameters
    ----------
    exact
        Go on with branch and bound until the optimum is proven, which is practical up to about
        twenty doses. If it stops early, it has tightened the bound.
    time_limit, rounds
        Stop the exact search so many seconds after the call, or after so many rounds of branching.
        A first answer and its bound are always completed. Only a search that ends by `rounds` or
        by its proof gives the same answer on every machine.

    Examples
    --------
    >>> star = [[0, 1, 1], [1, 0, 0], [1, 0, 0]]
    >>> best = vaccinate_all_or_nothing(star, beta=(0.2, 1), delta=1)
    >>> best.vaccinated, best.optimal
    (array([ True, False, False]), True)
    """
    deadline = time.monotonic() + number(time_limit, "time_limit")
    rounds = None if rounds is None else count(rounds, "rounds")
    vaccine = Vaccine.check(network, beta, delta, decay, cost)
    if vaccine.abscissa(vaccine.natural) <= vaccine.goal:
        return _result(vaccine, np.zeros(len(vaccine.price), dtype=bool), bound=0)
    vaccine.require_reachable()
    if all_sets.are_few(vaccine):
        chosen = all_sets.cheapest_set(vaccine)
        return _result(vaccine, chosen, bound=float(vaccine.price @ chosen))

    search = DoseSearch(vaccine, deadline if exact else np.inf)
    boxes, relaxed = search.root()
    shifted = shift_bound(vaccine.cycles, vaccine.resistance, vaccine.left, vaccine.price).bound
    one_dose = vaccine.price.min()
    bound = search.rounded_up(max(relaxed, shifted, one_dose))
    search.first_answer(bound)
    if exact:
        bound = max(bound, search.rounded_up(search.run(boxes, bound, deadline, rounds)))
    return _result(vaccine, search.best > 0, bound)


def _result(vaccine: Vaccine, chosen: Mask, bound: float) -> Doses:
    """The answer, once the slower, two-sided eigensolver confirms that the set is enough."""
    rates = vaccine.beta(chosen)
    growth = vaccine.abscissa(rates)
    if growth > vaccine.goal + 10 * vaccine.noise:  # The two solvers may differ by that much.
        raise ConvergenceError(f"the chosen set leaves a growth rate of {growth:.9g}")
    cost = float(vaccine.price @ chosen)
    return Doses(
        nodes=vaccine.network.nodes,
        sketch=sketch_of(vaccine.network),
        vaccinated=chosen,
        beta=rates,
        cost=cost,
        lower_bound=float(min(bound, cost)),
        abscissa=growth,
    )
