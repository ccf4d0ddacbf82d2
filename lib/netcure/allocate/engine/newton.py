"""Newton's method for each half of the sweep, for thin networks on which sweeps crawl.

A sweep carries news across one link. A Newton step solves a sparse linear system, and so carries
it across the whole network. `halves.py` defines the halves y and z, and `engine/__init__.py` the
other terms.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from netcure.allocate.engine.certificate import Certifier
from netcure.allocate.engine.costs import TINY
from netcure.allocate.engine.cycles import Cycles, Point
from netcure.core.numerics.arrays import (
    Floats,
    Sparse,
    differences,
    rescale,
    row_sums,
    scale_rows,
    submatrix,
)
from netcure.core.numerics.components import Components
from netcure.core.numerics.linear import LinearSolver

#: A Laplacian is singular. Raising its diagonal by this share, just above rounding, mends that.
_REGULARISER = 1e-13
#: The relative error of the linear solve in y. The next step corrects it, so it may be rough.
_ROUGH_SOLVE = 1e-4
#: No step in y changes the logarithm of a flow by more: a parabola fits exp only nearby. It
#: is a tuning choice: a longer step may overshoot, and shorter ones must be more.
_LONGEST_STEP = 4

#: A cap on the steps in z, far above the few dozen that long chains take.
_MOST_STEPS = 1000
#: A z that is too low is first lifted by this share, and each further lift is `_LIFT_GROWTH` times
#: larger. Beyond `_LARGEST_LIFT`, the size of z is not the trouble. They are tuning choices: small
#: lifts waste more solves, and large ones leave z further to descend.
_FIRST_LIFT = 1e-4
_LIFT_GROWTH = 8
_LARGEST_LIFT = 1e12
#: A step is idle if it moves no z by this share. After `_MOST_IDLE` of them the method has
#: converged as far as it can. They are tuning choices: a larger share or fewer steps may give up
#: just before a proof, and the opposite delays the next method.
_IDLE_MOVE = 1e-7
_MOST_IDLE = 10
#: A cap on the rounds that settle which nodes are at `high`. The next step goes on from there.
_MOST_POLICIES = 50
#: A node does not switch for a gain below this share of its push. Any share well below 1 leaves the
#: point feasible, and chasing every gain could cycle.
_NEGLIGIBLE_GAIN = 0.25
#: The linear solve in z must be exact to less than the push, or its answer is not feasible.
_EXACT_SOLVE = 1e-12
#: A relative difference in z below this is rounding.
_ROUNDING_OF_Z = 1e-14


def step_in_y(cycles: Cycles, point: Point, solve: LinearSolver) -> Point:
    """Lower the total flow Σ z_i B_ij z_j exp(y_j − y_i) at a fixed z.

    Its gradient is the flows' column sums less their row sums, and its Hessian is their Laplacian.
    """
    z, y = point
    flows = scale_rows(rescale(cycles.rates, y + np.log(z)), z * z)
    rows = row_sums(flows)
    columns = row_sums(flows.T)
    degrees = rows + columns
    diagonal = np.where(degrees > 0, degrees * (1 + _REGULARISER), 1)
    laplacian = sp.diags_array(diagonal) - flows - flows.T
    direction = solve(laplacian, rows - columns, _ROUGH_SOLVE)

    # Each component takes as much of its step as is safe.
    parts = cycles.parts
    arcs = Components(parts.labels[flows.indices], parts.count)
    largest_change = arcs.max(np.abs(differences(flows, direction)))
    length = _LONGEST_STEP / np.maximum(largest_change, _LONGEST_STEP)
    return Point(z=z, y=y + parts.spread(length) * direction)


def steps_in_z(certify: Certifier, z: Floats) -> Iterator[Floats]:
    """Points that descend to the fixed point on an undirected network, for costs convex in g."""
    costs = certify.costs
    lift = _FIRST_LIFT
    idle_steps = 0
    for _ in range(_MOST_STEPS):
        if lift > _LARGEST_LIFT or idle_steps > _MOST_IDLE:
            return
        better = _step_in_z(certify, z)
        if better is None:
            # A higher z puts fewer nodes at `low`, and with none there the step exists.
            z = z * (1 + lift) + lift * costs.scale
            lift *= _LIFT_GROWTH
            continue
        yield better
        if np.allclose(better, z, rtol=_IDLE_MOVE, atol=0):
            idle_steps += 1
        z = better
        lift = _FIRST_LIFT


class _Line(NamedTuple):
    """For each node, the function P ↦ offset + slope · P of its pressure."""

    offset: Floats
    slope: Floats


def _step_in_z(certify: Certifier, z: Floats) -> Floats | None:
    """Write the sweep as z ← max(h(Bz), Bz / high), replace h by its tangent, and solve.

    Here h is the sweep without the upper limit. It is concave, so the result lies above the fixed
    point, and later steps descend. The nodes at `high` are found by policy iteration: solve for
    one guess, and let each node switch to the larger term. None means that z was too low.
    """
    rates = certify.cycles.rates
    costs = certify.costs
    push = certify.push * costs.scale
    pressure = rates @ z
    g = np.maximum(costs.step(pressure), TINY)
    tangent = _tangent(certify, pressure, g)
    slope_at_high = certify.cycles.linked / np.maximum(costs.high, TINY)
    at_high = g >= costs.high
    for _ in range(_MOST_POLICIES):
        line = _Line(
            offset=push + np.where(at_high, 0, tangent.offset),
            slope=np.where(at_high, slope_at_high, tangent.slope),
        )
        z = _fixed_point(rates, line, z)
        if not (z > 0).all():  # The matrix was not positive definite.
            return None
        lead_of_high = (slope_at_high - tangent.slope) * (rates @ z) - tangent.offset
        gain_by_switching = np.where(at_high, -lead_of_high, lead_of_high)
        switches = gain_by_switching > _NEGLIGIBLE_GAIN * push + _ROUNDING_OF_Z * z
        if not switches.any():
            break
        at_high ^= switches
    return z


def _tangent(certify: Certifier, pressure: Floats, g: Floats) -> _Line:
    """The tangent of h at this pressure P, where the step is g.

    Between the limits P = g·h and h² = φ′(g), so that dh/dP = φ″ / (gφ″ + 2φ′). At `low`, h is
    P / low. At `high`, h is continued as the constant √φ′.
    """
    costs = certify.costs
    first, second = np.maximum(costs.slopes(g), 0)
    at_low = g <= costs.low
    at_high = g >= costs.high
    slope = second / np.maximum(g * second + 2 * first, TINY)
    slope = np.where(at_high, 0, slope)
    slope = np.where(at_low, 1 / g, slope)
    slope = np.where(certify.cycles.linked, slope, 0)
    height = np.where(at_high & ~at_low, np.sqrt(first), pressure / g)
    return _Line(offset=np.maximum(height - slope * pressure, 0), slope=slope)


def _fixed_point(rates: Sparse, line: _Line, z: Floats) -> Floats:
    """Solve z = offset + slope ∘ Bz, as a correction of the given z. NaN means that it failed.

    Each row is divided by its slope, which makes the matrix symmetric.
    """
    coupled = line.slope > 0
    z = np.where(coupled, z, line.offset)
    if not coupled.any():
        return z
    slope = line.slope[coupled]
    matrix = sp.csr_array(sp.diags_array(1 / slope) - submatrix(rates, coupled))
    residual = (line.offset - z)[coupled] / slope + (rates @ z)[coupled]
    try:
        z[coupled] += LinearSolver(symmetric=True)(matrix, residual, _EXACT_SOLVE)
    except RuntimeError:  # The matrix is singular.
        z[coupled] = np.nan
    return z
