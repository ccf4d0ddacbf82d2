"""The rates that money moves, and their costs, as functions of an effort from 0 to 1."""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from netcure.allocate.engine.corners import corners, free_effort
from netcure.allocate.engine.cost_curves import Curve, checked, power_curve
from netcure.core.numerics.arrays import EPSILON, Floats
from netcure.core.values import Bounds, bounds
from netcure.models.contacts import ContactModel


class DefaultCost(NamedTuple):
    """The arguments of `power_curve`, with the pole as a multiple of the highest rate."""

    pole: float
    power: float
    most: float


#: Ogura and Preciado's eq. 9, with q = r = 0.1 and δ̂ = 2δ̄, and their cost of cutting in §4.3.
DEFAULT_COSTS = {
    "beta": DefaultCost(pole=0, power=0.1, most=0.5),
    "delta": DefaultCost(pole=2, power=0.1, most=0.5),
    "cutting": DefaultCost(pole=100, power=1, most=1),
}


@dataclass(frozen=True, eq=False)
class Lever:
    """One kind of rate, at every node. What costs nothing is already taken at the effort 0.

    Attributes
    ----------
    name
        "beta", "delta" or "cutting".
    rate, cost
        Each node's rate and cost, as functions of its effort.
    effect
        How much a full effort lowers log β, or raises the rate. It is 0 if the rate cannot move.
    corners
        The efforts at which the slope of the cost jumps, as `engine.corners` gives them.
    """

    name: str
    rate: Curve
    cost: Curve
    effect: Floats
    corners: Floats

    @property
    def natural(self) -> Floats:
        """The rates without any effort."""
        return self.rate(np.zeros(len(self.effect)))

    @property
    def extreme(self) -> Floats:
        """The rates at a full effort."""
        return self.rate(np.ones(len(self.effect)))

    def pieces(self) -> list[Lever]:
        """A smooth lever from each corner to the next. Their effects and their costs add up."""
        if not len(self.corners):
            return [self]
        first, *later = (self.between(start, end) for start, end in pairwise(self._ends()))
        return [first, *(piece._from_zero() for piece in later)]

    def effort(self, efforts_on_pieces: Floats) -> Floats:
        """The effort that has the same effect as these, with a row for each piece."""
        effort = (np.diff(self._ends(), axis=0) * efforts_on_pieces).sum(axis=0)
        # The widths of the pieces add up to 1 only within rounding.
        return np.where(effort < 1 - len(self.corners) * EPSILON, effort, 1)

    def between(self, start: Floats, end: Floats) -> Lever:
        """The part between two efforts, as a lever of its own without corners."""
        width = end - start
        return Lever(
            name=self.name,
            rate=lambda effort: self.rate(start + effort * width),
            cost=lambda effort: self.cost(start + effort * width),
            effect=self.effect * width,
            corners=self.corners[:0],
        )

    def _ends(self) -> Floats:
        size = len(self.effect)
        return np.vstack([np.zeros(size), self.corners, np.ones(size)])

    def _from_zero(self) -> Lever:
        """Without the cost of the effort 0, which the earlier pieces have paid."""
        paid = self.cost(np.zeros(len(self.effect)))
        return replace(self, cost=lambda effort: self.cost(effort) - paid)


def infection_lever(model: ContactModel, given: Bounds, curve: Curve | None) -> Lever:
    """An effort lowers log β in proportion."""
    low, high = bounds(given, model.nodes, "beta", positive=True)

    def rate(effort: Floats) -> Floats:
        return (high * (low / high) ** effort).clip(low, high)

    default = _default_cost("beta", natural=high, extreme=low)
    chosen = default if curve is None else curve
    cost = checked(chosen, rate, model.nodes, "beta_cost", "convex in log β")
    return _lever("beta", rate, cost, effect=np.log(high / low), known_smooth=curve is None)


def rate_lever(model: ContactModel, name: str, given: Bounds, curve: Curve | None) -> Lever:
    """An effort raises the rate "delta" or "cutting" in proportion."""
    low, high = bounds(given, model.nodes, name, positive=False)

    def rate(effort: Floats) -> Floats:
        return (low + effort * (high - low)).clip(low, high)

    default = _default_cost(name, natural=low, extreme=high)
    chosen = default if curve is None else curve
    cost = checked(chosen, rate, model.nodes, f"{name}_cost", "convex")
    return _lever(name, rate, cost, effect=high - low, known_smooth=curve is None)


def _default_cost(name: str, natural: Floats, extreme: Floats) -> Curve:
    shape = DEFAULT_COSTS[name]
    pole = shape.pole * np.maximum(natural, extreme)
    return power_curve(natural, extreme, pole, power=shape.power, most=shape.most)


def _lever(name: str, rate: Curve, cost: Curve, effect: Floats, known_smooth: bool) -> Lever:
    """A user's own curve is searched for a free start and for corners."""
    size = len(effect)
    lever = Lever(name=name, rate=rate, cost=cost, effect=effect, corners=np.ones((0, size)))
    if known_smooth:
        return lever
    free = free_effort(cost, size)
    if free.any():
        lever = lever.between(free, np.ones(size))
    return replace(lever, corners=corners(lever.cost, size))
