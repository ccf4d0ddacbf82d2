"""The fractional knapsack: any share of an item can be bought, so the best value goes first."""

import numpy as np

from netcure.core.numerics.arrays import Floats

#: A free item counts as costing this, so that it has a gain per price, and sorts first.
_NEARLY_FREE = 1e-200


def most_gain(gain: Floats, price: Floats, money: float) -> float:
    """The most gain that the money buys. No gain or price is negative.

    Examples
    --------
    >>> most_gain(gain=np.array([1.0, 6.0]), price=np.array([1.0, 2.0]), money=2.5)
    6.5
    """
    spent, gained = _running_totals(gain, price)
    for_free_items = len(price) * _NEARLY_FREE
    return float(np.interp(max(money, for_free_items), spent, gained))


def least_price(gain: Floats, price: Floats, need: float) -> float:
    """The least money that buys the gain `need`, or all the gain there is if that is less."""
    useful = gain > 0
    spent, gained = _running_totals(gain[useful], price[useful])
    return float(np.interp(need, gained, spent))


def _running_totals(gain: Floats, price: Floats) -> tuple[Floats, Floats]:
    """The money spent and the gain made after 0, 1, 2, … whole items, the best value first."""
    price = np.maximum(price, _NEARLY_FREE)
    order = np.argsort(-gain / price)
    return np.r_[0, price[order].cumsum()], np.r_[0, gain[order].cumsum()]
