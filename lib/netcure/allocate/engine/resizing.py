"""A jump to the right size of z, for sweeps that have found only its shape.

A node at its limit `high` sweeps as z ← P / high, where the pressure P is linear in z. So when
nearly all of a component's flow passes through such nodes, every multiple of z is nearly a fixed
point, and sweeps creep from one to the next. That happens when full protection is only just enough.

The *shape* of z is the ratios between its entries, and its *size* is their common factor.
`engine/__init__.py` defines the other terms.
"""

import numpy as np

from netcure.allocate.engine.certificate import Certifier
from netcure.allocate.engine.cycles import Point, Ratios
from netcure.core.numerics.arrays import Floats, Mask

#: A step that comes from a search may miss `high` by this share, and still counts as being there.
_AT_LIMIT = 1e-9
#: A component is *stiff* if more than this share of its flow passes through nodes at `high`. It is
#: a tuning choice: a lower share also restarts healthy sweeps, and a higher one lets more creep.
_STIFF_SHARE = 0.95
#: The search first moves by this factor, then by its square root, and so on, up to 16 in all.
_FIRST_FACTOR = 4.0
#: After this many moves, the last one is about a thousandth.
_MOVES = 11
#: A jump restarts the mixing, so a change of size below this is left to the sweeps.
_LEAST_JUMP = 0.01
#: The shape lags behind a z that is too small, so the best factor falls short. A factor above 1 is
#: raised to this power, so a jump can be as large as 16² = 256.
_OVERSHOOT = 2


def resized(certify: Certifier, point: Point, ratios: Ratios) -> Point | None:
    """The point with z multiplied by one factor in each stiff component, or None if none helps."""
    costs = certify.costs
    parts = certify.cycles.parts
    if costs.unlimited:  # Then z is known.
        return None
    pressure = ratios.pressure(point.z)
    flow = point.z * pressure
    full = costs.step(pressure) >= costs.high * (1 - _AT_LIMIT)
    stiff = parts.sum(flow * full) > _STIFF_SHARE * parts.sum(flow)
    if not stiff.any():
        return None
    factor = _best_factor(certify, point.z, pressure, stiff)
    if np.abs(np.log(factor)).max() < _LEAST_JUMP:
        return None
    factor = np.maximum(factor, factor**_OVERSHOOT)
    return Point(z=point.z * parts.spread(factor), y=point.y)


def _best_factor(certify: Certifier, z: Floats, pressure: Floats, stiff: Mask) -> Floats:
    """For each stiff component, the multiple s of z that gives the best bound, by bisection.

    At the fixed point, P = g · (z − lift) at each node, where lift = push · scale. The *surplus*
    Σ z (P − g · (z − lift / s)) is what sz lacks of that, over s². It falls as s rises, since the
    steps g then rise.

    The flows F = zP grow as s², and the bound's slope in s² is Σ F log(P / gz). Near the fixed
    point, and but for the lift, that is the surplus. So the bound is best about where it is 0.
    """
    costs = certify.costs
    cycles = certify.cycles
    lift = certify.push * costs.scale
    factor = np.ones(cycles.parts.count)
    for move in range(_MOVES):
        s = cycles.parts.spread(factor)
        g = costs.step(s * pressure)
        surplus = z * (pressure - g * (z - lift / s))
        direction = np.sign(cycles.parts.sum(surplus * cycles.linked))
        factor *= _FIRST_FACTOR ** (np.where(stiff, direction, 0) / 2**move)
    return factor
