"""Searches along one variable: for the border of a condition, and for the root of a function."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from netcure.core.numerics.arrays import Floats

Position = TypeVar("Position", float, Floats)


def bisect(
    holds: Callable[[Position], Any], inside: Position, outside: Position, steps: int
) -> tuple[Position, Position]:
    """Halve the interval from `inside`, where a condition holds, to `outside`, where it fails.

    Returns the new (inside, outside). Either may be the larger, and neither given end is tested.
    The ends are two numbers, or two arrays whose entries are searched side by side.

    Examples
    --------
    >>> bisect(lambda x: x * x < 2, 0.0, 2.0, steps=4)
    (1.375, 1.5)
    """
    for _ in range(steps):
        middle = (inside + outside) / 2
        held = holds(middle)
        if isinstance(middle, np.ndarray):
            inside = np.where(held, middle, inside)
            outside = np.where(held, outside, middle)
        elif held:
            inside = middle
        else:
            outside = middle
    return inside, outside


def falling_root(
    function: Callable[[float], float], low: float, high: float, **tolerances: float
) -> float:
    """Where a falling function passes 0, or the nearer of `low` and `high` if not between them.

    The `tolerances` are those of SciPy's `brentq`: `xtol` and `rtol`.
    """
    from scipy.optimize import brentq

    if function(low) <= 0:
        return low
    if function(high) >= 0:
        return high
    return float(brentq(function, low, high, **tolerances))
