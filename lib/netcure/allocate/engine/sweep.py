"""The loop of sweeps: step, extrapolate, and ask for a proof whenever one looks within reach.

`halves.py` has the sweep itself. Each one reports a *residual*, which is 0 at the fixed point.
Anderson's method extrapolates from the last few sweeps, and is taken back where that does harm.
The loop ends with a proof, or when the residual stops falling.
"""

from typing import NamedTuple

import numpy as np

from netcure.allocate.engine.certificate import Certifier, Solution
from netcure.allocate.engine.cycles import Point, Ratios
from netcure.allocate.engine.halves import BothHalves, Form, OnlyY, OnlyZ, Step
from netcure.allocate.engine.resizing import resized
from netcure.core.numerics.anderson import Anderson

#: Anderson's method may raise the residual on its way down. A rise by more than this factor is a
#: wild proposal, and is taken back. It is a tuning choice: a smaller factor also takes back useful
#: proposals, and a larger one leaves more harm to undo.
_WILD_RISE = 30
#: Residuals are relative, and start near 1. Beyond this the sweeps diverge.
_DIVERGED = 1e10
#: A run has stalled if its `patience` in sweeps has not divided the residual by this. It is a
#: tuning choice: a larger factor gives up on slow runs sooner, and a smaller one lets them crawl.
_STALL_FACTOR = 3
#: Healthy sweeps gain a digit in this many turns. If they do not, z may have the wrong size.
_TURNS_PER_DIGIT = 8
#: When only y moves, the residual estimates the gap, but can fall short of it. A proof costs as
#: much as several sweeps, so the first waits until the residual is this share of the tolerance.
#: It is a tuning choice: a larger share risks failed proofs, and a smaller one needless sweeps.
_FIRST_PROOF = 0.01
#: One failed proof lowers the residual for the next by at most this factor, as a gap far from the
#: fixed point may be infinite.
_LONGEST_WAIT = 1e-6
#: When z moves, the residual does not predict the gap, and the next proof waits until it has fallen
#: by this factor. It is a tuning choice, with the same trade as `_FIRST_PROOF`.
_FALL_BETWEEN_PROOFS = 2


class Outcome(NamedTuple):
    """Where a method ended, and the solution if it found one. The next method may go on."""

    point: Point
    solution: Solution | None = None


class _Progress:
    """The best point of a run, and the least residual as it stood after each sweep."""

    def __init__(self, start: Point) -> None:
        self.best = start
        self._history: list[float] = []

    @property
    def least(self) -> float:
        """The residual of the best point."""
        return self._history[-1] if self._history else np.inf

    def record(self, point: Point, residual: float) -> None:
        if residual < self.least:
            self.best = point
        self._history.append(min(residual, self.least))

    def forget(self) -> None:
        """Drop the residuals, which do not compare with those after a jump."""
        self._history.clear()

    def has_stalled(self, patience: int) -> bool:
        """Whether to give up. The first `patience` sweeps are not judged: they find the limits."""
        if len(self._history) < 2 * patience:
            return False
        return self.least >= self._history[-patience] / _STALL_FACTOR

    def has_slowed(self) -> bool:
        """Whether the last few sweeps have gained less than a digit."""
        recent = self._history[-_TURNS_PER_DIGIT:]
        return self.least > recent[0] / 10


class Sweeps:
    """Runs of accelerated sweeps on one problem.

    Attributes
    ----------
    residual
        How far from the fixed point the last run ended, if it found no proof.
    """

    def __init__(self, certify: Certifier) -> None:
        self._certify = certify
        self.residual = np.inf
        self._form: Form
        if certify.costs.unlimited:
            self._form = OnlyY(certify)
            self._prove_below = _FIRST_PROOF * certify.tolerance
        else:
            self._form = OnlyZ(certify) if certify.cycles.symmetric else BothHalves(certify)
            # The push makes a point feasible as soon as no z moves by more than it.
            self._prove_below = certify.push

    # A wild proposal overflows. Its residual is then not finite, and it is taken back.
    @np.errstate(all="ignore")
    def run(self, point: Point, most: int, patience: int) -> Outcome:
        """Sweep until there is a proof, until the run stalls, or `most` times."""
        form = self._form
        progress = _Progress(point)
        mixer: Anderson | None = None
        last_residual = np.inf
        for turn in range(1, most + 1):
            if mixer is None or form.has_drifted(point):
                mixer = None
                form.recentre(point)
            ratios = self._certify.cycles.ratios(point)
            step = form.step(point, ratios)

            # Both comparisons are written so that a residual of NaN fails them.
            tame = step.residual <= _WILD_RISE * last_residual
            if not tame and mixer is not None and mixer.mixed:
                point = form.point(mixer.retreat(), point)
                continue
            if not step.residual < _DIVERGED:
                break
            last_residual = step.residual

            if step.residual <= self._prove_below:
                solution = self._prove(point, ratios, step)
                if solution:
                    return Outcome(point, solution)
            progress.record(point, step.residual)
            if progress.has_stalled(patience):
                break

            if turn % _TURNS_PER_DIGIT == 0 and progress.has_slowed():
                jump = resized(self._certify, point, ratios)
                if jump is not None:
                    point = jump
                    mixer = None
                    progress.forget()
                    continue

            if mixer is None:
                mixer = form.mixer(point, ratios)
            point = form.point(form.mixed(mixer, step), point)
        self.residual = progress.least
        return Outcome(progress.best)

    def _prove(self, point: Point, ratios: Ratios, step: Step) -> Solution | None:
        """Try for a proof. If it fails, lower the residual at which the next one is tried."""
        certify = self._certify
        if isinstance(self._form, OnlyZ):
            # The mixing's noise would give a trace of a dose to a node that just needs none. One
            # plain sweep clears it.
            solution = certify(Point(z=point.z + step.change, y=point.y))
        else:
            solution = certify(point, ratios)
        if solution:
            return solution
        if isinstance(self._form, OnlyY):
            # The gap falls in proportion to the residual.
            needed_fall = certify.tolerance / certify.gap
            self._prove_below = step.residual * max(needed_fall, _LONGEST_WAIT)
        else:
            self._prove_below = min(certify.push, step.residual / _FALL_BETWEEN_PROOFS)
        return None
