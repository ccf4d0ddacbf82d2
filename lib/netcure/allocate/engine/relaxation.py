"""The logarithmic relaxation of a cost that is not convex: its chord in log g.

A node's share s, from 0 to 1, stands for the resistance g = low · exp(s · span). A box gives each
share an interval, on which a chord lies below any cost that is concave in s. Sweeps find the best
shares under the chords, and a circulation turns those into a bound ("Whole doses" in
docs/methods.md). Arrays have a row per box: many boxes are solved at once, as copies of the network
that lie side by side. `engine/__init__.py` defines B, g, x, u, z and y.

A perfect vaccine makes g infinite, which has no logarithm. Its *stand-in* leaves a small share ε of
the infections, the *leak*. To make up for that, bounds allow a spectral radius of 1 + η.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.special import kl_div

from netcure.allocate.engine.circulation import Routes
from netcure.allocate.engine.cycles import Cycles, Point
from netcure.core.numerics.arrays import Floats, Sparse, scale_rows
from netcure.core.numerics.components import Components
from netcure.core.numerics.perron import perron_root

#: Added to what may be 0 before it divides, such as the ratios of a node on no cycle. The
#: product of two such ratios must not underflow, so it is far above the least float.
NOT_ZERO = 1e-100
#: A sweep takes this share of its step, in logarithms. On a bipartite network with g at its limits,
#: one part of the error is multiplied by 1 − 2 · share, so a whole step would oscillate for ever.
#: This share halves that part. A smaller one would slow the parts that do not oscillate.
_DAMPING = 0.75
#: z stays between these multiples of its first guess. It would fall without end at a node that
#: needs no protection, and rise without end in a box that holds no successful plan. Any z
#: gives a valid bound, so these are tuning choices: narrower limits keep z from its best value, and
#: wider ones take more sweeps to come back from. Flows go as z², so the floor leaves 1e-8 of them.
_LEAST_Z = 1e-4
_MOST_Z = 1e12
#: The worth of a unit of gain is 1 at convergence, and infinite in a box that cannot meet its cut.
#: It is cut off here, which is a tuning choice: a lower limit gives such a box a weaker bound, and
#: a higher one magnifies the rounding in that bound.
_MOST_WORTH = 1e6
#: A cut allows a spectral radius this much above 1, so that rounding does not prove anything.
_ROUNDING = 1e-11
#: A radius counts as at least this, so that η, which goes as its logarithm, is positive.
_LEAST_RADIUS = 1 + 1e-9
#: Contacts count as reciprocal if their mutual arcs lose less than this share of the radius. It is
#: a tuning choice: a larger share lets the bound lose more, and a smaller one takes contacts that
#: were merely rounded for directed ones, which may give them a needlessly small leak.
_RECIPROCAL = 1e-5
#: A stand-in for a perfect vaccine that leaves less than this spans too much for the sweeps.
_LEAST_LEAK = 1e-40


class Boxes(NamedTuple):
    """The ends of each share's interval, and the `Point` that the sweeps have reached."""

    lower: Floats
    upper: Floats
    z: Floats
    y: Floats


class Cut(NamedTuple):
    """What a circulation proves: all shares s that hold the epidemic have Σ gain · s ≥ need.

    The *worth* of a unit of gain is what the last unit costs, if the cheapest are bought first.
    """

    gain: Floats
    need: Floats

    def bound(self, boxes: Boxes, price: Floats) -> tuple[Floats, Floats]:
        """The least Σ price · (s − lower) under the cut, and the worth of one unit of gain.

        This is a fractional knapsack for each box: the shares that gain most for their price are
        raised first, and the last of them sets the worth. Any worth gives a valid bound: pay it
        for the whole need, less a rebate from each share that supplies gain more cheaply.
        """
        width = boxes.upper - boxes.lower
        need = self.need - (self.gain * boxes.lower).sum(axis=1)
        dearness = price / (self.gain + NOT_ZERO)
        rows = np.arange(len(price))
        order = rows[:, None], np.argsort(dearness, axis=1)
        met = (self.gain * width)[order].cumsum(axis=1) >= need[:, None]
        worth = np.where(met[:, -1], dearness[order][rows, met.argmax(axis=1)], np.inf)
        worth = np.where(need > 0, worth.clip(max=_MOST_WORTH), 0)
        rebate = (width * np.maximum(worth[:, None] * self.gain - price, 0)).sum(axis=1)
        return worth * need - rebate, worth


@dataclass(frozen=True, eq=False)
class Relaxation:
    """A network whose resistances can rise from `low` by the factor exp(`span`)."""

    cycles: Cycles
    low: Floats
    span: Floats
    _copies: dict[int, Cycles] = field(default_factory=dict, init=False)

    @classmethod
    def pair(
        cls, cycles: Cycles, low: Floats, left: Floats, slack: float
    ) -> tuple[Relaxation, Relaxation]:
        """Two relaxations: the first is for finding answers, and the second for proving bounds.

        A full share raises a node's resistance from `low` to low / `left`. The two are the same
        unless `left` is 0 somewhere. Both then put the leak ε in its place, which raises a spectral
        radius of 1 to at most 1 + η. So the second has resistances that are 1 + η times higher,
        which costs its bounds about the share `slack`.
        """
        low = np.where(cycles.linked, low, 1)
        left = np.where(cycles.linked, left, 1)
        if left.all():
            exact = cls(cycles, low, -np.log(left))
            return exact, exact
        radius = max(_radius(cycles.rates, low), _LEAST_RADIUS)
        # A plan must lower the logarithm of the radius to 0, and about η of that now comes free. If
        # the cost goes with that fall, it loses the share η / log(radius). The cap keeps η small.
        eta = slack * min(np.log(radius), 1)
        arcs, leak = _leak(cycles, low, radius, eta)
        span = -np.log(np.where(left > 0, left, leak))
        return cls(cycles, low, span), cls(arcs, low * (1 + eta), span)

    @property
    def unit_span(self) -> Floats:
        """`span`, with 1 at the nodes that cannot move, so that it can divide."""
        return np.where(self.span > 0, self.span, 1)

    def whole_box(self, price: Floats) -> Boxes:
        """The one box that allows every share, with a first guess at the point."""
        zeros = np.zeros((1, len(self.low)))
        return Boxes(
            lower=zeros.copy(), upper=zeros + (self.span > 0), z=self._first_z(price), y=zeros
        )

    def sweep(self, boxes: Boxes, price: Floats, sweeps: int) -> tuple[Boxes, Floats]:
        """Move towards the shares that hold the epidemic at the least Σ price · s.

        Returns the boxes with their new points, and those shares. This is the sweep of
        docs/methods.md for the cost slope · log g, whose step is g = (Bx ∘ Bᵀu) / slope.
        """
        lower, upper, z, y = boxes
        cycles = self._side_by_side(len(z))
        least_g = self.low * np.exp(lower * self.span)
        most_g = self.low * np.exp(upper * self.span)
        slope = price / self.unit_span
        least_z = _LEAST_Z * self._first_z(price)
        most_z = _MOST_Z * self._first_z(price)
        for _ in range(sweeps):
            inward, outward = (ratio + NOT_ZERO for ratio in _ratios(cycles, z, y))
            product = inward * outward
            # On small arrays, `clip` takes several times as long as these two calls.
            g = np.minimum(np.maximum(z * z * product / slope, least_g), most_g)
            z = z * np.exp(_DAMPING / 2 * np.log(product / (g * g)))
            z = np.minimum(np.maximum(z, least_z), most_z)
            if not cycles.symmetric:
                y = y + _DAMPING / 2 * np.log(inward / outward)
        between = (np.log(g / self.low) / self.unit_span).clip(lower, upper)
        return Boxes(lower, upper, z, y), np.where(g >= most_g, upper, between)

    def cut(self, boxes: Boxes) -> Cut:
        """The certificate of each box's point. It is valid however far that is from converged.

        With the flow F_i through node i, every successful plan has Σ F_i log(g_i / inward_i) ≥ 0,
        where inward = Bx / x. On a directed network, balancing the flows loses a little of that.
        """
        cycles = self._side_by_side(len(boxes.z))
        inward, outward = _ratios(cycles, boxes.z, boxes.y)
        through: Floats = boxes.z * boxes.z * inward
        loss: Floats = np.zeros(through.shape)
        if not cycles.symmetric:
            imbalance = boxes.z * boxes.z * (inward - outward)
            through, loss = _balanced(cycles, boxes, through, imbalance)
        excess = np.log((inward + NOT_ZERO) / self.low) - _ROUNDING
        return Cut(gain=through * self.span, need=(through * excess - loss).sum(axis=1))

    def _first_z(self, price: Floats) -> Floats:
        """The z at which a node that is just held is indifferent to its first bit of a share."""
        return np.sqrt(price / self.unit_span / self.low)

    def _side_by_side(self, count: int) -> Cycles:
        """So many copies of the network, as one network."""
        if count == 1:
            return self.cycles
        if count not in self._copies:
            parts = self.cycles.parts
            rates = sp.kron(sp.eye_array(count), self.cycles.rates, format="csr")
            transposed = rates if self.cycles.symmetric else rates.T.tocsr()
            labels = (parts.labels + parts.count * np.arange(count)[:, None]).ravel()
            self._copies[count] = Cycles(rates, transposed, Components(labels, count * parts.count))
        return self._copies[count]


def mutual_arcs(cycles: Cycles) -> Sparse:
    """The symmetric matrix √(B_ij B_ji). Under any resistances, its radius is at most that of B."""
    if cycles.symmetric:
        return cycles.rates
    return sp.csr_array(cycles.rates.sqrt().multiply(cycles.transposed.sqrt()))


def _ratios(cycles: Cycles, z: Floats, y: Floats) -> tuple[Floats, Floats]:
    """The inward ratio Bx / x and the outward ratio Bᵀu / u, with a row for each box."""
    inward, outward = cycles.ratios(Point(z.ravel(), y.ravel()))
    return inward.reshape(z.shape), outward.reshape(z.shape)


def _balanced(
    cycles: Cycles, boxes: Boxes, through: Floats, imbalance: Floats
) -> tuple[Floats, Floats]:
    """Each node's flow once extra flows have made a circulation, and what that loses of the bound.

    The loss is how far the node's flows, arc by arc, have left the proportions u_i B_ij x_j.
    """
    routes = Routes(cycles.rates, cycles.transposed, cycles.parts, through.ravel())
    extra = routes.correction(imbalance.ravel()).tocoo()
    if not extra.nnz:
        return through, np.zeros(through.shape)
    i, j = extra.coords
    log_z = np.log(boxes.z.ravel())
    y = boxes.y.ravel()
    flow = cycles.rates[i, j] * np.exp(log_z[i] + log_z[j] + y[j] - y[i])

    def by_node(values: Floats) -> Floats:
        return np.asarray(np.bincount(i, values, through.size), float).reshape(through.shape)

    mended = through + by_node(extra.data)
    return mended, by_node(kl_div(flow + extra.data, flow)) - kl_div(mended, through)


def _radius(rates: Sparse, low: Floats) -> float:
    return perron_root(scale_rows(rates, 1 / low), np.zeros(len(low)))


def _leak(cycles: Cycles, low: Floats, radius: float, eta: float) -> tuple[Cycles, float]:
    """Arcs that spread no more than these, and an ε that adds at most η to a radius of 1 on them.

    The mutual arcs always do, but they lose the flows that go one way. Those can be kept if all
    nodes touch all, or if there are very few. See "A perfect vaccine" in docs/methods.md.
    """
    size = len(low)
    mutual = mutual_arcs(cycles)
    if not cycles.symmetric and _radius(mutual, low) < radius * (1 - _RECIPROCAL):
        if cycles.rates.nnz == size**2:
            dense = cycles.rates.toarray() / low[:, None]
            column_ratio = (dense.max(axis=0) / dense.min(axis=0)).max()
            return cycles, eta / column_ratio / dense.sum(axis=1).max()
        leak = (eta / (2 + radius)) ** size / size
        if leak > _LEAST_LEAK:
            return cycles, leak
    return Cycles(mutual, mutual, cycles.parts), eta / radius**2
