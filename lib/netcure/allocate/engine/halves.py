"""One sweep, in its three forms: only y moves, only z moves, or both do.

With p = Bx and q = Bᵀu, a sweep takes each node's step g, and then sets x ← p / g and u ← q / g.
In the terms of a `Point`, and with the pressure P = √(pq), it has two halves:

    z ← P / g        and        y ← log(p / q) / 2.

An undirected network needs only the first half. Linear costs without limits need only the second,
which is matrix balancing. docs/methods.md derives this under "The sweep".

Each form writes the halves that move as one vector, its *state*, and says how a sweep changes it.
Anderson's method then extrapolates from the last few states; `sweep.py` runs that loop.
"""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np

from netcure.allocate.engine.certificate import Certifier
from netcure.allocate.engine.costs import TINY, Costs
from netcure.allocate.engine.cycles import Point, Ratios
from netcure.core.numerics.anderson import Anderson
from netcure.core.numerics.arrays import Floats

#: The share of its step that y takes. A whole step would oscillate on a network with a period,
#: such as a directed ring. It is a tuning choice: nearer to 1 the oscillation dies more slowly, and
#: a smaller share slows the errors that do not oscillate.
_DAMPING_OF_Y = 0.85
#: A relative move of z below this is rounding in the products, and is left out of the residual.
_ROUNDING = 1e-14
#: How many past sweeps Anderson's method mixes when z moves. Each is one more vector to read.
_DEPTH = 5
#: z = 0 is nearly a fixed point too, and the mixing is drawn to it. So the mixing may not take an
#: entry below this share of what a plain sweep gives. It is a tuning choice: a higher floor also
#: blocks good extrapolations, and a lower one lets z collapse further.
_LEAST_SHARE = 0.25
#: Once y has moved this far from where the mixing began, x and u differ by a factor of e⁶ ≈ 400
#: in the units of the state, and the mixing would ignore the smaller one.
_MOST_DRIFT = 3


class Step(NamedTuple):
    """A state, what one damped sweep adds to it, and a distance from the fixed point."""

    state: Floats
    change: Floats
    residual: float


def _next_z(costs: Costs, pressure: Floats, push: float) -> Floats:
    """The first half of a sweep, undamped. `Certifier.push` explains the second term."""
    g = np.maximum(costs.step(pressure), TINY)
    return pressure / g + push * costs.scale


class Form(ABC):
    """What the loop of sweeps needs to know about the halves that move."""

    def __init__(self, certify: Certifier) -> None:
        self._certify = certify
        self._costs = certify.costs

    @abstractmethod
    def step(self, point: Point, ratios: Ratios) -> Step:
        """One sweep from this point."""

    @abstractmethod
    def mixer(self, point: Point, ratios: Ratios) -> Anderson:
        """A fresh Anderson's method, which weighs each entry of the state by its importance."""

    @abstractmethod
    def point(self, state: Floats, old: Point) -> Point:
        """The point that a state stands for. A half that does not move is that of `old`."""

    def mixed(self, mixer: Anderson, step: Step) -> Floats:
        """The next state, extrapolated from this step and the earlier ones."""
        state = mixer.advance(step.state, step.change)
        floor = _LEAST_SHARE * (step.state + step.change)
        return np.maximum(state, floor, out=state)

    def recentre(self, point: Point) -> None:  # noqa: B027
        """Measure states from this point on. Only `BothHalves` has a centre."""

    def has_drifted(self, point: Point) -> bool:
        """Whether the point is so far from the centre that the mixing must start again."""
        return False

    def _tilt(self, ratios: Ratios) -> Floats:
        """The factor √(right / left) by which a whole sweep multiplies exp(y)."""
        ones = np.ones(len(ratios.right))
        linked = self._certify.cycles.linked
        return np.sqrt(np.divide(ratios.right, ratios.left, out=ones, where=linked))


class OnlyY(Form):
    """Matrix balancing. The state is y."""

    def step(self, point: Point, ratios: Ratios) -> Step:
        """The residual is the share of the cost that balancing each node on its own would save.

        A node whose row and column carry the flows r and c saves (√r − √c)² = c · (tilt − 1)².
        """
        tilt = self._tilt(ratios)
        flow = point.z * point.z * ratios.left
        saved = flow @ np.square(tilt - 1) / flow.sum()
        return Step(state=point.y, change=_DAMPING_OF_Y * np.log(tilt), residual=float(saved))

    def mixer(self, point: Point, ratios: Ratios) -> Anderson:
        """The cost of an error in y_i is its square times the flow in and out of node i."""
        return Anderson(point.z * np.sqrt(ratios.right + ratios.left))

    def point(self, state: Floats, old: Point) -> Point:
        return Point(z=old.z, y=state)

    def mixed(self, mixer: Anderson, step: Step) -> Floats:
        """No floor is needed, as y may have any sign."""
        return mixer.advance(step.state, step.change)


class OnlyZ(Form):
    """The sweep on an undirected network. The state is z."""

    def step(self, point: Point, ratios: Ratios) -> Step:
        """The residual is the largest move of z, in units of `Costs.scale`."""
        z = point.z
        move = _next_z(self._costs, z * ratios.right, self._certify.push) - z
        distance = np.abs(move) - _ROUNDING * z
        residual = float((distance / self._costs.scale).max(initial=0))
        return Step(state=z, change=self._costs.damping * move, residual=residual)

    def mixer(self, point: Point, ratios: Ratios) -> Anderson:
        return Anderson(1 / self._costs.scale, depth=_DEPTH)

    def point(self, state: Floats, old: Point) -> Point:
        return Point(z=state, y=old.y)


class BothHalves(Form):
    """The whole sweep. The state is x followed by u, with y measured from a recent centre.

    Where a node sits at a limit, the sweep is linear in x and u, and so they mix better than z and
    y would. Without the centre, exp(y) could overflow.
    """

    def recentre(self, point: Point) -> None:
        self._centre = point.y

    def has_drifted(self, point: Point) -> bool:
        return bool(np.abs(point.y - self._centre).max() > _MOST_DRIFT)

    def step(self, point: Point, ratios: Ratios) -> Step:
        """The residual is about the largest move of x or u, in units of `Costs.scale`."""
        z = point.z
        tilt = self._tilt(ratios)
        pressure = z * ratios.left * tilt
        new_z = _next_z(self._costs, pressure, self._certify.push)
        distance = np.abs(new_z - z) + z * (np.abs(tilt - 1) - _ROUNDING)
        residual = float((distance / self._costs.scale).max(initial=0))

        exp_y = np.exp(point.y - self._centre)
        state = _x_and_u(z, exp_y)
        change = _x_and_u(new_z, exp_y * tilt)
        change -= state
        change *= min(self._costs.damping, _DAMPING_OF_Y)
        return Step(state=state, change=change, residual=residual)

    def mixer(self, point: Point, ratios: Ratios) -> Anderson:
        return Anderson(np.tile(1 / self._costs.scale, 2), depth=_DEPTH)

    def point(self, state: Floats, old: Point) -> Point:
        root_x, root_u = np.sqrt(state).reshape(2, -1)
        return Point(z=root_x * root_u, y=self._centre + np.log(root_x / root_u))


def _x_and_u(z: Floats, exp_y: Floats) -> Floats:
    """z · exp(y) followed by z / exp(y), written straight into one array."""
    both = np.empty((2, len(z)))
    np.multiply(z, exp_y, out=both[0])
    np.divide(z, exp_y, out=both[1])
    return both.ravel()
