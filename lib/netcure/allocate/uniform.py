"""The policies that treat every node alike, against which the optima are measured."""

from functools import cache

import numpy as np

from netcure.allocate.engine.bisection import bisect, falling_root
from netcure.allocate.engine.cost_curves import Curve, power_curve
from netcure.allocate.vaccination.vaccine import Vaccine
from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics.arrays import Floats
from netcure.core.values import Bounds, PerNode, bounds, per_node
from netcure.models.contacts import ContactModel, as_model
from netcure.models.meanfield import abscissa

#: The relative error of a common rate or share, which is below the gap of the optima.
_ACCURACY = 1e-9
#: An abscissa within this share of the common rate counts as 0: ten times its own tolerance.
_NOISE = 1e-11
#: With caps, the others may need far more than the common rate without caps. So that is multiplied
#: by `_RAISE` up to `_MOST_RAISES` times, by 1e18 in all, before the caps count as too low.
_RAISE = 4
_MOST_RAISES = 30
#: Halvings that narrow an interval to the rounding of its larger end.
_HALVINGS = 60
#: The default costs of `contain`, as arguments of `power_curve`.
_CURVE_POWER = 0.1
_FULL_COST = 0.5


def curing_cost(
    network: NetworkLike, cost: PerNode = 1, decay: float = 0, *, delta: Bounds | None = None
) -> float:
    """The cost of the least common curing rate that reaches the decay rate.

    With limits `delta`, each node comes as close to the common rate as its limits allow, and only
    the rise is paid for. The cost is infinite if the caps are too low.
    """
    net = as_network(network)
    price = per_node(cost, net.nodes, "cost")
    level = abscissa(net, 0) + decay  # The common rate without limits.
    if delta is None:
        return level * float(price.sum())
    natural, most = bounds(delta, net.nodes, "delta", positive=False, finite=False)
    noise = _NOISE * level

    @cache
    def excess(common: float) -> float:
        return abscissa(net, np.clip(common, natural, most)) + decay

    if excess(0) <= noise:
        return 0.0
    for _ in range(_MOST_RAISES):
        if excess(level) <= noise:
            break
        level *= _RAISE
    else:
        return np.inf
    if excess(level) < -noise:
        level = falling_root(excess, 0, level, rtol=_ACCURACY)
    return float(price @ (np.clip(level, natural, most) - natural))


def curing_rates(
    network: NetworkLike, budget: float, cost: PerNode = 1, *, delta: Bounds | None = None
) -> Floats:
    """The highest common curing rate that the budget buys, at each node within its limits."""
    nodes = as_network(network).nodes
    price = per_node(cost, nodes, "cost", positive=True)
    if delta is None:
        return np.full(len(nodes), budget / price.sum())
    natural, most = bounds(delta, nodes, "delta", positive=False, finite=False)

    def affordable(common: float) -> bool:
        return price @ (np.clip(common, natural, most) - natural) <= budget

    highest = float(natural.max() + budget / price.min())
    level, _ = bisect(affordable, 0.0, highest, _HALVINGS)
    return np.clip(level, natural, most)


def vaccination_cost(
    network: NetworkLike, beta: Bounds, delta: PerNode, decay: float = 0, cost: PerNode = 1
) -> float:
    """The cost of the least share of a full dose that reaches the decay rate if all get it."""
    vaccine = Vaccine.check(network, beta, delta, decay, cost)
    vaccine.require_reachable()
    return equal_shares(vaccine, decay)


def equal_shares(vaccine: Vaccine, decay: float) -> float:
    """`vaccination_cost` for checked arguments, and a decay rate within reach."""

    def excess(share: float) -> float:
        return _abscissa_at_share(vaccine, share) + decay

    return falling_root(excess, 0, 1, rtol=_ACCURACY) * _full_doses_cost(vaccine)


def vaccination_abscissa(
    network: NetworkLike, beta: Bounds, delta: PerNode, budget: float, cost: PerNode = 1
) -> float:
    """The abscissa when the budget gives everybody the same share of a full dose."""
    vaccine = Vaccine.check(network, beta, delta, 0, cost)
    share = min(budget / (_full_doses_cost(vaccine) or 1), 1)
    return _abscissa_at_share(vaccine, share)


def _abscissa_at_share(vaccine: Vaccine, share: float) -> float:
    """The growth rate if everybody gets this share of a dose. A share is linear in 1/β."""
    steepness = vaccine.natural / vaccine.least_beta - 1
    return vaccine.abscissa(vaccine.natural / (1 + share * steepness))


def _full_doses_cost(vaccine: Vaccine) -> float:
    """The price of a full dose for all whom it helps."""
    return float(vaccine.price[vaccine.least_beta < vaccine.natural].sum())


def containment_abscissa(
    model: ContactModel | NetworkLike, beta: Bounds, delta: Bounds, budget: float
) -> float:
    """The abscissa when each rate that can move gets an equal share, at `contain`'s own costs."""
    model = as_model(model)
    least_beta, natural_beta = bounds(beta, model.nodes, "beta", positive=True)
    natural_delta, most_delta = bounds(delta, model.nodes, "delta", positive=False)
    movable = int((least_beta < natural_beta).sum() + (natural_delta < most_delta).sum())
    money = budget / max(movable, 1)
    beta_cost = power_curve(natural_beta, least_beta, 0, _CURVE_POWER, _FULL_COST)
    delta_cost = power_curve(natural_delta, most_delta, 2 * most_delta, _CURVE_POWER, _FULL_COST)
    return model.abscissa(
        beta=_bought(beta_cost, natural_beta, least_beta, money),
        delta=_bought(delta_cost, natural_delta, most_delta, money),
    )


def _bought(cost: Curve, cheap: Floats, dear: Floats, money: float) -> Floats:
    """Each node's rate if it spends the money on the way from `cheap` to `dear`."""
    rates, _ = bisect(lambda rates: cost(rates) <= money, cheap, dear, _HALVINGS)
    return rates
