"""Trimming a plan so that it never costs more than the budget, not even by rounding."""

from collections.abc import Callable

from netcure.core.numerics.arrays import Floats

#: The first cut goes this much further than the arithmetic asks: a few units of rounding.
_FIRST_MARGIN = 1e-15


def trim(plan: Floats, base: Floats, cost: Callable[[Floats], float], budget: float) -> Floats:
    """The plan if it is affordable, and otherwise an affordable one on the line to `base`.

    `cost` gives the total of a plan. If it is linear, the result spends the budget up to rounding.
    If it is convex, the result may spend less. If even `base` costs too much, that is returned.

    Examples
    --------
    >>> import numpy as np
    >>> trim(np.array([3.0, 5.0]), np.ones(2), np.sum, budget=5).round(9)
    array([2., 3.])
    """
    total = cost(plan)
    if total <= budget:
        return plan
    base_cost = cost(base)
    margin = _FIRST_MARGIN
    while base_cost <= budget and margin < 1:
        share = (budget - base_cost) / (total - base_cost)
        plan = base + (plan - base) * (share * (1 - margin))
        total = cost(plan)
        if total <= budget:
            return plan
        margin *= 2  # Rounding swallowed the cut.
    return base


def linear_cost(price: Floats, natural: Floats | float = 0) -> Callable[[Floats], float]:
    """The cost Σ price · (plan − natural), for `trim`.

    A dot product and a sum round differently, and a user may check the budget with either. So
    this gives the larger of the two.
    """

    def cost(plan: Floats) -> float:
        rise = plan - natural
        return float(max(price @ rise, (price * rise).sum()))

    return cost
