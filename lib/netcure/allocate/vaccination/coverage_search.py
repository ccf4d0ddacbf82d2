"""The fewest doses that bring a population to one reproduction number, as a search.

The relaxation raises a group's resistance by the factor exp(share · span). That takes the fill
(1 − exp(−share · span)) / effect, so the doses are concave in the share. A tangent lies above them
and leads to good plans, and a chord lies below them and gives bounds.
"""

import time

import numpy as np
from scipy.special import exprel

from netcure.allocate.engine.branch_and_bound import Search
from netcure.allocate.engine.relaxation import Relaxation
from netcure.allocate.vaccination.population import Population
from netcure.allocate.vaccination.shift_bound import Proof, shift_bound
from netcure.core.numerics.arrays import Floats

#: Reproduction numbers within this share of each other count as equal: ten times their accuracy.
ROUNDING = 1e-11
#: A local search draws at most so many tangents, with so many sweeps for each.
_TANGENTS = 100
_SWEEPS = 30
#: It ends once no share moves by more than this, when the doses are right to about its square.
_STILL = 1e-6
#: Further starts are worth their time while the gap is above this share of the tolerance.
WORTH_A_START = 0.1


class CoverageSearch(Search):
    """A search whose `best` is the fill with the fewest doses so far. It starts from everyone.

    Branching ends with a proof that `best` is within the tolerance. Given a `budget`, it ends
    instead with a plan within that, or with a proof that there is none.
    """

    whole = False

    def __init__(
        self,
        groups: Population,
        target: float,
        tolerance: float,
        deadline: float,
        budget: float | None = None,
    ) -> None:
        self._budget = budget
        self._groups = groups
        self._target = target
        self._tolerance = tolerance
        self._deadline = deadline
        # The stand-in for a perfect vaccine may use up a quarter of the tolerance.
        self._guide, proving = Relaxation.pair(
            groups.cycles, target * groups.resistance, 1 - groups.effect, slack=tolerance / 4
        )
        # The doses that would prevent all of a group's infections. Where a dose does nothing the
        # share cannot move, and the sweeps only need a positive price of a usual size.
        self._price = np.where(groups.people > 0, groups.people, 1)
        np.divide(groups.room, groups.effect, out=self._price, where=groups.useful)
        everyone = groups.useful.astype(float)
        super().__init__(proving, best=everyone, record=groups.doses(everyone))

    def cost(self, shares: Floats) -> Floats:
        return -self._price * np.expm1(-shares * self._guide.span)

    def chord(self, lower: Floats, upper: Floats) -> Floats:
        span = self._guide.unit_span
        tangent = self._price * span * np.exp(-lower * span)
        return np.asarray(tangent * exprel((lower - upper) * span))

    def cutoff(self) -> float:
        if self._budget is None:
            return less_tolerance(self.record, self._tolerance)
        return self._budget if self.record > self._budget else 0.0

    def attempt(self, shares: Floats) -> None:
        """A local search: the tangent lies above a concave cost, so its optimum costs no more."""
        shares = shares[None]
        boxes = self._guide.whole_box(self.chord(shares, shares))
        for _ in range(_TANGENTS):
            last = shares
            boxes, shares = self._guide.sweep(boxes, self.chord(last, last), _SWEEPS)
            ended = np.abs(shares - last).max() < _STILL or time.monotonic() > self._deadline
            # Shares that are all 0 are not at rest: the sweeps have yet to reach them.
            if ended and shares.any():
                break
        self.offer(self._fill(shares[0]))

    def offer(self, fill: Floats) -> None:
        """Nudge a plan until it just reaches the target, and keep it if it beats the record."""
        fill = self._on_target(fill)
        doses = self._groups.doses(fill)
        if doses < self.record:
            self.best = fill
            self.record = doses

    def improve(self, fill: Floats) -> None:
        """Offer a plan, and then the end of a local search from it."""
        self.offer(fill)
        left = np.maximum(1 - self._groups.effect * fill, np.exp(-self._guide.span))
        self.attempt(-np.log(left) / self._guide.unit_span)

    def try_plain_starts(self) -> None:
        """Search from nobody, and from uneven shares, since equal ones can be a trap."""
        size = len(self.best)
        self.attempt(np.zeros(size))
        self.attempt(np.random.default_rng(0).uniform(0, 0.5, size))

    def _fill(self, shares: Floats) -> Floats:
        """The plan that these shares stand for."""
        room = np.where(self._groups.useful, self._groups.room, 1)
        return np.where(shares < 1, (self.cost(shares) / room).clip(0, 1), 1)

    def _on_target(self, fill: Floats) -> Floats:
        """The least nudge of a plan that reaches the target."""
        from scipy.optimize import brentq

        groups = self._groups

        def excess(by: float) -> float:
            return groups.reproduction_number(groups.nudged(fill, by)) / self._target - 1

        if groups.least / self._target > 1 - ROUNDING:  # Everyone is only just enough.
            return groups.nudged(fill, 2 if excess(0) > ROUNDING else 0)
        by = brentq(excess, -2, 2, xtol=ROUNDING)
        # The root may lie on the wrong side of the target.
        step = ROUNDING
        while excess(by + step) > 0:
            step *= 4
        return groups.nudged(fill, by + step)


def less_tolerance(value: float, tolerance: float) -> float:
    """The bound that proves a value: a little inside the tolerance, to leave room for rounding."""
    return value * (1 - tolerance * (1 - 1e-9))


def shift_proof(groups: Population, target: float) -> Proof:
    """The shift bound on the doses that reach a target, with the fill that it suggests."""
    return shift_bound(groups.cycles, target * groups.resistance, 1 - groups.effect, groups.room)
