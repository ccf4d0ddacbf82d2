"""A primal-dual interior-point method for convex programs on a network.

It minimises a function of a point, subject to constraints c ≤ 0. Each constraint has a slack s > 0
and a price p > 0. With J the constraints' Jacobian, each step is Newton's for

    gradient + Jᵀp = 0,        c + s = 0,        p ∘ s = target,

and the target falls towards 0 (Mehrotra's predictor-corrector method). Eliminating the changes of
s and p leaves one system for the move of the point, which `newton_system.py` solves:

    (Hessian + Jᵀ diag(p / s) J) move = −gradient − Jᵀ ((target + p ∘ (c + s)) / s).

The first variables are potentials y, one per node. They enter only as exp(y_j − y_i) along arcs.
The others are logarithms too, or lie between 0 and 1. The method only proposes points: its callers
prove their own bounds.
"""

from typing import NamedTuple

import numpy as np

from netcure.allocate.engine.newton_system import NewtonSystem, Squares
from netcure.core.numerics.arrays import Floats, Ints, Sparse, differences
from netcure.core.numerics.components import Components

#: A step aims at between these shares of the present gap. A bolder one leaves the central path, and
#: a more timid one makes no progress. These four constants are tuning choices.
_BOLDEST = 0.02
_MOST_TIMID = 0.8
#: No step changes an exponent by more than this: a parabola fits exp only nearby. A longer step
#: may overshoot, and shorter ones must be more.
_LONGEST_STEP = 2
#: A step goes at most this share of the way to where a slack or a price would be 0. Nearer
#: to 1 it leaves the next step less room, and further from 1 the last steps gain fewer digits.
_TO_THE_BORDER = 0.99


class _Direction(NamedTuple):
    """The changes of the point, the slacks and the prices in a whole Newton step."""

    point: Floats
    slack: Floats
    price: Floats


class InteriorPoint:
    """A point, with a positive slack and a positive price for each constraint.

    `arcs` and `parts` are the network and its strong components. The first constraints belong to
    its nodes, one each. `NewtonSystem` explains `leaders`.
    """

    def __init__(
        self,
        point: Floats,
        slack: Floats,
        price: Floats,
        arcs: Sparse,
        parts: Components,
        leaders: Ints | None = None,
    ) -> None:
        self.point = point
        self.slack = slack
        self.price = price
        self._arcs = arcs
        self._system = NewtonSystem(arcs, parts, len(point), leaders)

    @property
    def gap(self) -> float:
        """An estimate of the distance to the optimum, which is exact on the central path."""
        return float(self.price @ self.slack)

    def step(
        self,
        gradient: Floats,
        values: Floats,
        jacobian: Sparse,
        hessian: Sparse,
        least_gap: float,
        squares: Squares = (),
    ) -> None:
        """One step, which aims no lower than `least_gap`.

        `values` are the constraints c. The Lagrangian's Hessian is `hessian` plus `squares`.
        """
        price = self.price
        slack = self.slack
        violation = values + slack
        solve = self._system.solver(hessian, [*squares, (jacobian, price / slack)], price)

        def towards(target: float) -> _Direction:
            move = solve(-gradient - jacobian.T @ ((target + price * violation) / slack))
            slack_change = -violation - jacobian @ move
            price_change = (target - price * slack_change) / slack - price
            return _Direction(point=move, slack=slack_change, price=price_change)

        goal = max(self._goal(towards(0)), least_gap)
        direction = towards(goal / len(price))
        trusted = self._trusted_length(direction.point)
        length = min(_room(slack, direction.slack), trusted)
        self.point = self.point + length * direction.point
        self.slack = slack + length * direction.slack
        self.price = price + min(_room(price, direction.price), trusted) * direction.price

    def _goal(self, predictor: _Direction) -> float:
        """The gap to aim at. The further a step straight at 0 would get, the bolder it is."""
        slack = self.slack + _room(self.slack, predictor.slack) * predictor.slack
        price = self.price + _room(self.price, predictor.price) * predictor.price
        remaining = slack @ price / self.gap
        return float(self.gap * np.clip(remaining**2, _BOLDEST, _MOST_TIMID))

    def _trusted_length(self, move: Floats) -> float:
        """The longest share of the move, up to 1, that changes no exponent by too much."""
        nodes = self._arcs.shape[0]
        exponents = np.r_[differences(self._arcs, move[:nodes]), move[nodes:]]
        return float(_LONGEST_STEP / max(np.abs(exponents).max(), _LONGEST_STEP))


def _room(values: Floats, change: Floats) -> float:
    """The longest share of the change, up to 1, that keeps these values safely positive."""
    fastest_fall = float((-change / values).max())
    return _TO_THE_BORDER / max(fastest_fall, _TO_THE_BORDER)
