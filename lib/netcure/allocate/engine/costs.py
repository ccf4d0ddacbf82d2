"""What a problem tells the engine: the cost φ(g) of each node's resistance, its step and dual.

`engine/__init__.py` defines the terms. In a dual, `at` is any positive reference for g.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property
from itertools import pairwise

import numpy as np

from netcure.allocate.engine.bisection import bisect
from netcure.allocate.engine.corners import corners, free_effort
from netcure.allocate.engine.cost_curves import Curve
from netcure.core.numerics.arrays import Floats, Mask
from netcure.core.numerics.components import Components

#: Stands in for 0 in a divisor or a logarithm. It is close to the least positive float.
TINY = 1e-300
#: The relative step of finite differences. Near the cube root of the machine's precision, the
#: errors from rounding and from curvature are equal.
_STEP = 3e-6
#: The step is `_STEP` times g − low, so that it shrinks where the cost is small. That distance
#: counts as at least this share of g, or of high − low if that is less. It is a tuning choice: a
#: smaller share loses more digits to rounding near `low`, and a larger one more to curvature.
_LEAST_STEP = 1e-3
#: Bisection halves the range of log g so often, which leaves ten to twelve digits.
_HALVINGS = 42
#: Where φ is concave in g, the step overshoots, and whole sweeps would oscillate. The share
#: is a tuning choice: a larger one calms them less, and a smaller one slows every sweep.
_DAMPING_IF_CONCAVE = 0.65


class Costs(ABC):
    """Rising costs, convex in log g, of resistances between `low` ≥ 0 and `high`.

    Every method takes and returns arrays with one entry per node. A subclass defines `cost`, `step`
    and `dual`, and sets to False each of the three facts below that does not hold for it.
    `solve.methods_for` chooses by them.
    """

    #: Whether φ is convex in g itself, which is more than being convex in log g.
    convex = True
    #: Whether each node's step depends on its own pressure alone.
    separable = True
    #: Whether each of the `pieces` of φ has two derivatives, which Newton's method needs.
    smooth = True

    def __init_subclass__(cls) -> None:
        # Some subclasses were written before `convex`, and say by a damping that they are not.
        own = vars(cls)
        if "convex" not in own and isinstance(own.get("damping"), float) and own["damping"] != 1:
            cls.convex = False

    def __init__(self, low: Floats, high: Floats) -> None:
        self.low = low
        self.high = high

    @abstractmethod
    def cost(self, g: Floats) -> Floats:
        """φ(g)."""

    @abstractmethod
    def step(self, pressure: Floats) -> Floats:
        """The allowed g that minimises φ(g) + pressure² / g."""

    @abstractmethod
    def dual(self, flow: Floats, at: Floats) -> Floats:
        """The least value of φ(g) − flow · log(g / at) over the allowed g, or a bound below it."""

    @cached_property
    def damping(self) -> float:
        """The share of each step that a sweep takes."""
        return 1.0 if self.convex else _DAMPING_IF_CONCAVE

    @cached_property
    def unlimited(self) -> bool:
        """Whether the cost is linear and no limit can bind, so that z is known: it is `scale`."""
        return False

    @cached_property
    def scale(self) -> Floats:
        """The z at which the last bit of protection just pays: √φ′(high).

        It is the unit of z, and must be positive. A node with no slope gets a typical value.
        """
        slope = self.slopes(self.high)[0]
        paid = slope > 0
        if not paid.all():
            typical = np.median(slope[paid]) if paid.any() else 1
            slope = np.where(paid, slope, typical)
        return np.sqrt(slope)

    def pieces(self) -> list[Costs]:
        """φ from each of its corners to the next, in rising order. Most costs have no corner."""
        return [self]

    def slopes(self, g: Floats) -> tuple[Floats, Floats]:
        """φ′(g) and φ″(g), by finite differences. Both are 0 where g cannot move."""
        left, middle, right = self._stencil(g)
        before = self._secant(left, middle)
        after = self._secant(middle, right)
        width = np.maximum(right - left, np.sqrt(TINY))  # It divides a slope that may be large.
        return (before + after) / 2, 2 * (after - before) / width

    def _stencil(self, g: Floats) -> tuple[Floats, Floats, Floats]:
        """Three evenly spaced points near g, with no limit or corner between them."""
        least_size = _LEAST_STEP * np.minimum(self.high - self.low, g)
        step = _STEP * np.maximum(g - self.low, least_size)
        start, end = self._piece_around(g)
        step = np.minimum(step, (end - start) / 2)
        centre = g.clip(start + step, end - step)
        return centre - step, centre, centre + step

    def _piece_around(self, g: Floats) -> tuple[Floats, Floats]:
        """The ends of the piece in which g lies."""
        return self.low, self.high

    def _secant(self, left: Floats, right: Floats) -> Floats:
        return (self.cost(right) - self.cost(left)) / np.maximum(right - left, TINY)


class LinearCosts(Costs):
    """φ(g) = base + price · (g − low), with positive prices. `high` may be infinite."""

    def __init__(self, low: Floats, high: Floats, price: Floats, base: Floats | float = 0) -> None:
        super().__init__(low, high)
        self._price = price
        self._base = base

    def cost(self, g: Floats) -> Floats:
        return self._base + self._price * (g - self.low)

    def step(self, pressure: Floats) -> Floats:
        return (pressure / self.scale).clip(self.low, self.high)  # `scale` is √price.

    def dual(self, flow: Floats, at: Floats) -> Floats:
        g = (flow / self._price).clip(self.low, self.high)
        return _lagrangian(self, g, flow, at)

    def slopes(self, g: Floats) -> tuple[Floats, Floats]:
        return np.where(self.low < self.high, self._price, 0), np.zeros(len(g))

    @cached_property
    def unlimited(self) -> bool:
        return not self.low.any() and bool(np.isinf(self.high).all())


class CurvedCosts(Costs):
    """Any φ that is convex in g, between finite limits. Its step and dual come by bisection.

    The curve may have corners. If it starts flat, `low` moves up to take what is free.
    """

    def __init__(self, low: Floats, high: Floats, curve: Curve) -> None:
        self._curve = curve
        free = free_effort(lambda effort: curve(_between(low, high, effort)), len(low))
        super().__init__(_between(low, high, free), high)

    def cost(self, g: Floats) -> Floats:
        return self._curve(g)

    def step(self, pressure: Floats) -> Floats:
        return self._where_slope_meets(lambda g: (pressure / g) ** 2)

    def dual(self, flow: Floats, at: Floats) -> Floats:
        best = self._where_slope_meets(lambda g: flow / g)
        left, middle, right = (_lagrangian(self, g, flow, at) for g in self._stencil(best))
        # The minimum lies between the outer points. Beyond the middle one, a convex function stays
        # above the secant that comes from the other side.
        steepest_fall = np.maximum(np.maximum(left, right) - middle, 0)
        return middle - steepest_fall

    def pieces(self) -> list[Costs]:
        if not len(self._corners):
            return [self]
        ends = [self.low, *self._corners, self.high]
        return [CurvedCosts(start, end, self._curve) for start, end in pairwise(ends)]

    @cached_property
    def _corners(self) -> Floats:
        """A row for each corner. A node that has fewer is padded with `high`."""
        low = self.low
        high = self.high
        efforts = corners(lambda effort: self._curve(_between(low, high, effort)), len(low))
        return _between(low, high, efforts)

    def _piece_around(self, g: Floats) -> tuple[Floats, Floats]:
        start = self.low
        end = self.high
        for corner in self._corners:
            start = np.where((corner <= g) & (corner < self.high), corner, start)
            end = np.where(g < corner, np.minimum(corner, end), end)
        return start, end

    def _where_slope_meets(self, gain: Curve) -> Floats:
        """The g at which φ′ reaches a falling `gain`, or the limit or corner that is nearest."""

        def pays(log_g: Floats) -> Mask:
            g = np.exp(log_g)
            left, _, right = self._stencil(g)
            return self._secant(left, right) < gain(g)

        log_low = np.log(np.maximum(self.low, TINY))
        log_high = np.log(np.maximum(self.high, TINY))
        below, above = bisect(pays, log_low, log_high, _HALVINGS)
        g = np.where(below == log_low, self.low, np.exp(below))
        return np.where(above == log_high, self.high, g)


class SharedCosts(Costs):
    """The nodes of a group share one resistance. `shared` holds the costs of the groups.

    Each node is charged an equal part of its group's cost.
    """

    separable = False

    def __init__(self, shared: Costs, groups: Components) -> None:
        super().__init__(shared.low[groups.labels], shared.high[groups.labels])
        self.shared = shared
        self.groups = groups
        self.scale = np.sqrt(self._split(shared.scale**2))

    def cost(self, g: Floats) -> Floats:
        """A group pays for the highest resistance that a member needs."""
        return self._split(self.shared.cost(self.groups.max(g)))

    def step(self, pressure: Floats) -> Floats:
        """The members' terms pressure² / g add up."""
        joint_pressure = np.sqrt(self.groups.sum(pressure**2))
        return self.shared.step(joint_pressure)[self.groups.labels]

    def dual(self, flow: Floats, at: Floats) -> Floats:
        """The members' flows add up, once their `at` is changed to a common one."""
        common = self.groups.max(at)
        together = self.shared.dual(self.groups.sum(flow), common)
        return self._split(together) + flow * np.log(at / common[self.groups.labels])

    def _split(self, totals: Floats) -> Floats:
        return (totals / self.groups.sizes)[self.groups.labels]


def _lagrangian(costs: Costs, g: Floats, flow: Floats, at: Floats) -> Floats:
    """What the dual minimises. A node without flow may have g = 0."""
    return costs.cost(g) - flow * np.log(np.maximum(g / at, TINY))


def _between(low: Floats, high: Floats, share: Floats) -> Floats:
    """The point at this share of the way, which is exactly `high` at the end."""
    return np.where(share < 1, low + share * (high - low), high)
