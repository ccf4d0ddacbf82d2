"""Cost curves: what it costs to move a rate from its natural value.

The solvers see a curve as a function of an *effort*, which runs from 0 at the natural rate to 1 at
the extreme one.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from netcure.core.errors import InputError
from netcure.core.numerics.arrays import Floats

#: A function from an array with each node's rate to an array with each node's cost. Inside the
#: solvers, any other function of one value per node has this type too.
Curve: TypeAlias = Callable[[Floats], Floats]

#: A user's curve is tested at this many even efforts.
_GRID = 33
#: A curve may miss being convex by this share of its largest value, which is rounding.
_ROUNDING = 1e-11
#: Half the length of the secant that stands for a tangent. For a curve that bends gently, its sag
#: is below `_USUAL_SAG` of the cost. A shorter secant would give a noisy curvature.
_STEP = 1e-5
_USUAL_SAG = 1e-10
#: The sag is lost to the bound. So where a curve bends sharply, the secant is shortened until its
#: sag is this share, still well above rounding. It gets no shorter than the rates can resolve.
_SHORT_SAG = 1e-12
_LEAST_STEP = 1e-8


class Tangent(NamedTuple):
    """A line below a convex cost, by its height at some effort and its slope; and the curvature."""

    height: Floats
    slope: Floats
    curvature: Floats


def power_curve(
    natural: Floats, extreme: Floats, pole: Floats | float, power: float, most: float
) -> Curve:
    """c + c′ / |rate − pole|^power, from 0 at the natural rate to `most` at the extreme one.

    This is eq. 9 of Ogura and Preciado (docs/bibliography.md). The two ends fix the constants c
    and c′. A rate that cannot move costs nothing.

    Examples
    --------
    >>> power_curve(np.array([1.0]), np.array([0.2]), 0, 1, most=8)(np.array([0.5]))
    array([2.])
    """
    moves = np.not_equal(natural, extreme)
    distance = np.where(moves, np.subtract(natural, pole), 1)

    def rise(rate: Floats) -> Floats:
        """((rate − pole) / distance)^−power − 1, without cancellation near the natural rate."""
        return np.expm1(-power * np.log1p((rate - natural) / distance))

    factor = np.where(moves, most, 0) / np.where(moves, rise(extreme), 1)
    return lambda rate: factor * rise(rate) + 0.0  # Adding 0 turns −0 into 0.


def checked(curve: Curve, rate: Curve, nodes: Sequence[Hashable], name: str, shape: str) -> Curve:
    """The cost as a function of the effort, tested on a grid to be convex and never to fall.

    `rate` gives the rates at an effort. An error calls the curve `name`, and words the rule of
    convexity as `shape`.
    """
    if not callable(curve):
        raise InputError(f"{name} must be a function from rates to costs, not {curve!r}")

    def cost(effort: Floats) -> Floats:
        return np.asarray(curve(rate(effort)), dtype=float)

    grid = np.array([cost(np.full(len(nodes), effort)) for effort in np.linspace(0, 1, _GRID)])
    if grid.shape[1:] != (len(nodes),):
        raise InputError(f"{name} must return one cost per node, not the shape {grid.shape[1:]}")
    noise = _ROUNDING * np.abs(grid).max(axis=0)
    with np.errstate(invalid="ignore"):  # An infinite cost is reported below.
        rises = np.diff(grid, axis=0)
        bends = np.diff(rises, axis=0)
    tests = {
        "finite": np.isfinite(grid).all(axis=0),
        "higher for more protection": (rises >= -noise).all(axis=0),
        shape: (bends >= -noise).all(axis=0),
    }
    for rule, passed in tests.items():
        if not passed.all():
            culprit = nodes[int(passed.argmin())]
            raise InputError(f"{name} must be {rule}, and is not at node {culprit!r}")
    return cost


def tangent(cost: Curve, effort: Floats) -> Tangent:
    """A line that lies below a convex cost everywhere, and nearly touches it at `effort`.

    The line has the slope of a short secant. It passes below the middle of the curve by as much as
    the secant passes above it, which is the *sag*: curvature · step² / 2.
    """
    line = _from_secant(cost, effort, _STEP)
    sag = line.curvature * (_STEP**2 / 2)
    # Rounding blurs the cost by a share of its height. It also blurs the effort, which is at most
    # 1, and that moves the cost by the same share of its slope.
    size = np.abs(line.height) + line.slope
    sharp = sag > _USUAL_SAG * size
    if not sharp.any():
        return line
    step = np.full(len(effort), _STEP)
    step[sharp] *= np.sqrt(_SHORT_SAG * size[sharp] / sag[sharp])
    return _from_secant(cost, effort, np.maximum(step, _LEAST_STEP))


def _from_secant(cost: Curve, effort: Floats, step: Floats | float) -> Tangent:
    centre = effort.clip(step, 1 - step)
    left = cost(centre - step)
    middle = cost(centre)
    right = cost(centre + step)
    slope = (right - left) / (2 * step)
    sag = np.maximum((left + right) / 2 - middle, 0)
    height = middle - sag + slope * (effort - centre)
    return Tangent(height=height, slope=slope, curvature=2 * sag / step**2)
