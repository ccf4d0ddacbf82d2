"""Newton's method on both halves at once, behind a barrier: slow per step, but sure.

With Y = log x and t = log g, the problem is the geometric program

    minimise Σ φ(exp t)   subject to   log Σ_j B_ij exp(Y_j − Y_i) ≤ t_i,   log low ≤ t ≤ log high.

We call the sum in row i the *need* of node i. The row's multiplier is the flow through the node.
`interior_point.py` takes the steps, in the variables (Y, t). Y is y + log z, in the terms of
`engine/__init__.py`.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from netcure.allocate.engine.certificate import FLOW_ROUNDING
from netcure.allocate.engine.costs import TINY, Costs, SharedCosts
from netcure.allocate.engine.cycles import Cycles, Point
from netcure.allocate.engine.interior_point import InteriorPoint
from netcure.core.numerics.arrays import (
    Floats,
    Ints,
    Mask,
    Sparse,
    rescale,
    row_sums,
    scale_rows,
    submatrix,
)
from netcure.core.numerics.components import Components

#: The method usually needs a few dozen steps.
_MOST_STEPS = 300
#: The start keeps this far from every constraint, in logarithms, where the limits leave room. It is
#: a tuning choice: less makes the first steps short, and more starts further from the answer.
_ROOM = 0.5
#: A range too narrow for that is cut into so many equal parts, and the start avoids the outer two.
_PARTS_OF_RANGE = 3
#: The method aims this many times below the allowed gap, since the certificate loses some more.
#: Aiming at 0 would make its linear systems singular. It is a tuning choice: more brings them
#: nearer to that, and less may leave the certificate just short.
_OVERSHOOT = 30


def barrier_steps(cycles: Cycles, costs: Costs, log_x: Floats, tolerance: float) -> Iterator[Point]:
    """The points of an interior-point method whose own estimate of the gap is small enough."""
    linked = cycles.linked
    rates = submatrix(cycles.rates, linked)
    size = rates.shape[0]
    parts = cycles.parts.select(cycles.parts.max(linked.astype(float)) > 0)
    bought = _Resistances(costs, linked)
    box = _Box.of(bought, size)
    search = _start(rates, parts, bought, box, log_x[linked])
    for _ in range(_MOST_STEPS):
        log_x = search.point[:size]
        t = search.point[size:]
        flow = search.price[:size]
        tilted = rescale(rates, log_x)
        need = row_sums(tilted)
        total, slope, curvature = bought.derivatives(t)
        allowed = max(tolerance * abs(total), FLOW_ROUNDING * flow.sum())
        if search.gap <= allowed:
            yield _point(linked, log_x, z=np.sqrt(flow / need))

        # With S_ij the share of arc (i, j) in the need of node i, the gradient of log need is
        # S − I. The Hessian of its sum, weighted by the flows F, is diag(SᵀF) − Sᵀ diag(F) S.
        shares = scale_rows(tilted, 1 / need)
        rows = sp.hstack([shares - sp.eye_array(size), -bought.of_node])
        padded_shares = sp.hstack([shares, sp.csr_array((size, len(t)))], format="csr")
        search.step(
            gradient=np.r_[np.zeros(size), slope],
            values=np.r_[np.log(need) - bought.log_g(t), box.rows @ search.point - box.limits],
            jacobian=sp.vstack([rows, box.rows], format="csr"),
            hessian=sp.diags_array(np.r_[shares.T @ flow, curvature]),
            squares=[(padded_shares, -flow)],
            least_gap=allowed / _OVERSHOOT,
        )


class _Resistances:
    """The variables t: one for each piece of the cost of each *owner*, a linked node or its group.

    A piece's t is the log g that it reaches. Each piece but the first adds to its owner's log g
    only what lies above its own start.

    Attributes
    ----------
    low, high, scale
        Those of each variable's piece.
    of_node
        The matrix with a 1 at (linked node, variable of its owner).
    """

    def __init__(self, costs: Costs, linked: Mask) -> None:
        owners: Ints = np.arange(len(linked))
        if isinstance(costs, SharedCosts):
            owners = costs.groups.labels
            costs = costs.shared
        self._costs = costs
        self._pieces = costs.pieces()
        lows = np.array([piece.low for piece in self._pieces])
        highs = np.array([piece.high for piece in self._pieces])
        # These arrays have a row for each piece. Empty pieces need no variable, but owners do.
        self._used = lows < highs
        self._used[0] = True
        self._used &= np.isin(np.arange(len(costs.low)), owners[linked])
        self._lows = lows
        self.low = lows[self._used]
        self.high = highs[self._used]
        self.scale = np.array([piece.scale for piece in self._pieces])[self._used]

        piece, owner = np.nonzero(self._used)
        by_owner = Components(owner, len(costs.low)).indicator.T
        self.of_node = sp.csr_array(sp.csr_array(by_owner)[owners[linked]])
        self._starts = np.log(self.low, out=np.zeros(len(piece)), where=piece > 0)

    def log_g(self, t: Floats) -> Floats:
        """The logarithm of each linked node's resistance."""
        return self.of_node @ (t - self._starts)

    def highest(self, values: Floats) -> Floats:
        """For each variable, the highest of the values of its nodes."""
        nodes, variables = self.of_node.nonzero()
        return Components(variables, len(self.low)).max(values[nodes])

    def derivatives(self, t: Floats) -> tuple[float, Floats, Floats]:
        """The total cost, and its first and second derivative in each t."""
        g = np.exp(t).clip(self.low, self.high)
        table = self._lows.copy()
        table[self._used] = g
        g_of_owners = table[0] + (table - self._lows)[1:].sum(axis=0)
        total = self._costs.cost(g_of_owners).sum()
        slopes = [piece.slopes(row) for piece, row in zip(self._pieces, table, strict=True)]
        first = np.array([first for first, _ in slopes])[self._used]
        second = np.array([second for _, second in slopes])[self._used]
        # In t = log g these are gφ′ and gφ′ + g²φ″. Only noise can make the second negative.
        slope = first * g
        return float(total), slope, np.maximum(slope + second * g**2, 0)


class _Box(NamedTuple):
    """The limits on t as ``rows @ (Y, t) ≤ limits``, and which variables have them."""

    rows: Sparse
    limits: Floats
    floored: Mask
    capped: Mask

    @classmethod
    def of(cls, bought: _Resistances, size: int) -> "_Box":
        """A fixed resistance gets only its cap, as a floor too would leave no interior point."""
        floored = (bought.low > 0) & (bought.low < bought.high)
        capped = np.isfinite(bought.high)
        pick_t = sp.eye_array(len(capped), size + len(capped), k=size, format="csr")
        return cls(
            rows=sp.vstack([-pick_t[floored], pick_t[capped]], format="csr"),
            limits=np.r_[-np.log(bought.low[floored]), np.log(bought.high[capped])],
            floored=floored,
            capped=capped,
        )


def _start(
    rates: Sparse, parts: Components, bought: _Resistances, box: _Box, log_x: Floats
) -> InteriorPoint:
    """A point inside the box, with resistances above the needs where the box allows that.

    Each constraint's price starts at what a unit of t is worth: g · φ′, with scale² for φ′. A
    group's worth is split among its nodes, and a node takes the mean over its pieces.
    """
    log_need = np.log(row_sums(rescale(rates, log_x)))
    least = np.log(np.where(box.floored, bought.low, TINY))
    most = np.log(bought.high)
    margin = np.minimum((most - least) / _PARTS_OF_RANGE, _ROOM)
    t = (bought.highest(log_need) + _ROOM).clip(least + margin, most - margin)
    point = np.r_[log_x, t]

    row_slack = np.maximum(bought.log_g(t) - log_need, _ROOM)
    worth = bought.scale**2 * np.exp(t)
    worth_per_node = worth / row_sums(bought.of_node.T)
    row_price = bought.of_node @ worth_per_node / row_sums(bought.of_node)
    return InteriorPoint(
        point=point,
        slack=np.r_[row_slack, box.limits - box.rows @ point],
        price=np.r_[row_price, worth[box.floored], worth[box.capped]],
        arcs=rates,
        parts=parts,
    )


def _point(linked: Mask, log_x: Floats, z: Floats) -> Point:
    """The `Point` of the whole network that has these values at the linked nodes."""
    point = Point(z=np.ones(len(linked)), y=np.zeros(len(linked)))
    point.z[linked] = z
    point.y[linked] = log_x - np.log(z)
    return point
