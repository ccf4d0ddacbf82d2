"""The least value of a function of one variable that may have several local minima."""

from collections.abc import Callable

import numpy as np

from netcure.core.numerics.arrays import Floats

#: The error of the place, as a share of its size. Rounding hides a flat minimum well before that.
_ACCURACY = 1e-10


def refine_minimum(function: Callable[[float], float], grid: Floats, values: Floats) -> float:
    """Where the function is least, near the best of its `values` on a grid that rises from ≥ 0."""
    from scipy.optimize import minimize_scalar

    best = int(np.argmin(values))
    left = grid[max(best - 1, 0)]
    right = grid[min(best + 1, len(grid) - 1)]
    found = minimize_scalar(function, bounds=(left, right), options={"xatol": _ACCURACY * right})
    # The search never tries the ends of its interval, and the minimum may be an end of the grid.
    return float(found.x if found.fun < values[best] else grid[best])
