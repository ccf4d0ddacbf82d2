"""Where a user's cost curve stops being free, and where it has corners, as a tiered price does.

Newton's method and finite differences both go wrong at a corner. So the solvers cut a curve there,
and treat each smooth piece as something to buy on its own. A convex curve's pieces get dearer, so
they are bought in the right order. Cutting anywhere leaves the problem the same: a corner that is
missed or misplaced can keep a gap open, but cannot make an answer wrong.

A curve here takes each node's *effort*, from 0 to 1, and returns each node's cost.
"""

import numpy as np

from netcure.allocate.engine.bisection import bisect
from netcure.allocate.engine.cost_curves import Curve
from netcure.core.numerics.arrays import Floats, Mask

#: A window is tested at this many even points. They give two fifth differences, and no position
#: of a corner makes both vanish.
_POINTS = 7
#: A corner is seen if the slope jumps by about this share. Smaller ones do the solvers no harm.
_LEAST_JUMP = 1e-4
#: A fifth difference has weights that total 32, and each value is off by some units of rounding.
_ROUNDING = 1e-13
#: A window that is still not smooth at this width holds a corner. A stretch this short is also
#: too little to count as free: rounding alone can make the start of a parabola look flat.
_NARROWEST = 1e-6
#: A window grows or shrinks by this factor. It is no whole number, so that the points do not stay
#: in step with evenly spaced corners, which would look smooth.
_ZOOM = 3.3
#: The search keeps this far from both ends, where a smooth curve such as x^1.5 may be singular.
_MARGIN = 5 * _NARROWEST
#: A curve with more corners than this is noisy, or a fine table of a smooth one. It is not cut.
_MOST_CORNERS = 200
#: So many halvings find an effort to the last digit.
_HALVINGS = 53


def free_effort(cost: Curve, size: int) -> Floats:
    """For each of `size` nodes, the most effort that costs no more than none."""
    none = np.zeros(size)
    full = np.ones(size)
    least = cost(none)
    all_free = cost(full) <= least
    starts_flat = (cost(np.full(size, _NARROWEST)) <= least) & ~all_free
    if not starts_flat.any():
        return np.where(all_free, full, none)
    free, _ = bisect(lambda effort: cost(effort) <= least, none, full, _HALVINGS)
    return np.select([all_free, starts_flat], [full, free], none)


def corners(cost: Curve, size: int) -> Floats:
    """The efforts at which the slope jumps: a row for each corner, and a column for each node.

    A node with fewer corners is padded with 1. Each node moves a window from left to right. Where
    the curve is smooth in it, the window moves on and grows, and elsewhere it shrinks.

    Examples
    --------
    >>> corners(lambda effort: np.maximum(effort, 3 * effort - [0.5, 9]), size=2).round(9)
    array([[0.25, 1.  ]])
    """
    found = np.ones((0, size))
    count = np.zeros(size, dtype=int)
    start = np.full(size, _MARGIN)
    width = np.full(size, _NARROWEST)
    while (searching := start < 1 - 2 * _MARGIN).any():
        width = np.clip(width, _NARROWEST, 1 - _MARGIN - start)
        smooth = _is_smooth(cost, start, width)
        cornered = searching & ~smooth & (width <= _NARROWEST)
        if cornered.any():
            if count[cornered].max() == len(found):
                found = np.vstack([found, np.ones(size)])
            if len(found) > _MOST_CORNERS:
                return np.ones((0, size))
            found[count[cornered], cornered] = _corner_in(cost, start, width)[cornered]
            count[cornered] += 1
        # Smooth windows overlap by one cell, since a corner at the very edge does not show.
        all_but_one_cell = width * (_POINTS - 2) / (_POINTS - 1)
        start = start + np.select([cornered, smooth & searching], [width, all_but_one_cell], 0)
        width = np.where(smooth, width * _ZOOM, width / _ZOOM)
    return found


def _is_smooth(cost: Curve, start: Floats, width: Floats) -> Mask:
    """Whether a polynomial fits the window.

    With cells of width h, a jump J in the slope gives a fifth difference of about J·h. A smooth
    curve gives one of the order h⁵.
    """
    values = np.array([cost(start + share * width) for share in np.linspace(0, 1, _POINTS)])
    roughness = np.abs(np.diff(values, n=_POINTS - 2, axis=0)).max(axis=0)
    rise_per_cell = (values[-1] - values[0]) / (_POINTS - 1)
    return roughness <= _LEAST_JUMP * rise_per_cell + _ROUNDING * np.abs(values).max(axis=0)


def _corner_in(cost: Curve, start: Floats, width: Floats) -> Floats:
    """Where the secants on both sides of a narrow window meet. For straight pieces it is exact."""
    before, left, right, after = (cost((start + k * width).clip(0, 1)) for k in (-1, 0, 1, 2))
    rise_before = left - before
    rise_inside = right - left
    rise_after = after - right
    jump = rise_after - rise_before
    share = np.divide(rise_after - rise_inside, jump, out=np.zeros(len(start)), where=jump > 0)
    return start + share.clip(0, 1) * width
