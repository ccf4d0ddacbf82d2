"""The logarithmic relaxation of a cost that is not convex: its chord in log g.

A node's share s, from 0 to 1, stands for the resistance g = low · exp(s · span). A box gives each
share an interval, on which a chord lies below any cost that is concave in s. Arrays have a row per
box: many boxes are solved at once, as copies of the network that lie side by side.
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

#: Added to ratios that are 0 at a node on no cycle.
_FLOOR = 1e-100


class Boxes(NamedTuple):
    """The ends of each share's interval, and the `Point` that the sweeps have reached."""

    lower: Floats
    upper: Floats
    z: Floats
    y: Floats


class Cut(NamedTuple):
    """What a circulation proves: all shares s that hold the epidemic have Σ gain · s ≥ need."""

    gain: Floats
    need: Floats

    def bound(self, boxes: Boxes, price: Floats) -> tuple[Floats, Floats]:
        """The least Σ price · (s − lower) under the cut, and the worth of one unit of gain.

        This is a knapsack: the shares that gain most for their price are raised first.
        """
        width, rows = boxes.upper - boxes.lower, np.arange(len(price))
        need = self.need - (self.gain * boxes.lower).sum(axis=1)
        dearness = price / (self.gain + _FLOOR)
        order = rows[:, None], np.argsort(dearness, axis=1)
        met = (self.gain * width)[order].cumsum(axis=1) >= need[:, None]
        worth = np.where(met[:, -1], dearness[order][rows, met.argmax(axis=1)], np.inf)
        worth = worth.clip(max=1e6) * (need > 0)
        rebate = (width * np.minimum(price - worth[:, None] * self.gain, 0)).sum(axis=1)
        return worth * need + rebate, worth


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
        """One to find answers and one to prove bounds, if a full share leaves `left` of 1/g.

        They differ only if that is 0 somewhere, which has no logarithm. Leaving a small ε instead
        raises a spectral radius of 1 to at most 1 + η, so bounds come from resistances that are
        1 + η times higher. That costs them about the share `slack`.
        """
        low, left = np.where(cycles.linked, low, 1), np.where(cycles.linked, left, 1)
        if left.all():
            return (exact := cls(cycles, low, -np.log(left))), exact
        radius = max(_radius(cycles.rates, low), 1 + 1e-9)
        arcs, leak = _leak(cycles, low, radius, eta := slack * min(np.log(radius), 1))
        span = -np.log(np.where(left > 0, left, leak))
        return cls(cycles, low, span), cls(arcs, low * (1 + eta), span)

    def whole_box(self, price: Floats) -> Boxes:
        """The one box that allows every share, with a first guess at the point."""
        none = np.zeros((1, len(self.low)))
        return Boxes(none, none + (self.span > 0), none + self._scale(price), none)

    def sweep(self, boxes: Boxes, price: Floats, sweeps: int) -> tuple[Boxes, Floats]:
        """Move towards the shares that hold the epidemic at the least Σ price · s. Returns both."""
        cycles, (lower, upper, z, y) = self._side_by_side(len(boxes.z)), boxes
        least, most = (self.low * np.exp(end * self.span) for end in (lower, upper))
        slope, scale = price / self.unit_span, self._scale(price)
        floor, ceiling = 1e-4 * scale, 1e12 * scale
        for _ in range(sweeps):
            right, left = (ratio + _FLOOR for ratio in _ratios(cycles, z, y))
            product = right * left
            g = np.minimum(np.maximum(z * z * product / slope, least), most)
            # Three quarters of a sweep, in logarithms: a whole one would oscillate.
            rise = 0.375 * np.log(product / (g * g))
            z = np.minimum(np.maximum(z * np.exp(rise), floor), ceiling)
            if not cycles.symmetric:
                y = y + 0.375 * np.log(right / left)
        shares = np.where(
            g >= most, upper, (np.log(g / self.low) / self.unit_span).clip(lower, upper)
        )
        return Boxes(lower, upper, z, y), shares

    def cut(self, boxes: Boxes) -> Cut:
        """The certificate of each box's point. It is valid however far that is from converged."""
        cycles, z = self._side_by_side(len(boxes.z)), boxes.z
        right, left = _ratios(cycles, z, boxes.y)
        through, loss = z * z * right, np.zeros(z.shape)
        if not cycles.symmetric:
            routes = Routes(cycles.rates, cycles.transposed, cycles.parts, through.ravel())
            extra = routes.correction((z * z * (right - left)).ravel()).tocoo()
            (i, j), log_z, y = extra.coords, np.log(z.ravel()), boxes.y.ravel()
            flow = cycles.rates[i, j] * np.exp(log_z[i] + log_z[j] + y[j] - y[i]) if len(i) else 0
            added, lost = (
                np.bincount(i, values, z.size).reshape(z.shape)
                for values in (extra.data, kl_div(flow + extra.data, flow))
            )
            through, loss = through + added, lost - kl_div(through + added, through)
        excess = np.log((right + _FLOOR) / self.low) - 1e-11  # Rounding must not prove anything.
        return Cut(through * self.span, (through * excess - loss).sum(axis=1))

    @property
    def unit_span(self) -> Floats:
        return np.where(self.span > 0, self.span, 1)

    def _scale(self, price: Floats) -> Floats:
        return np.sqrt(price / self.unit_span / self.low)

    def _side_by_side(self, count: int) -> Cycles:
        if count > 1 and count not in self._copies:
            one, parts, eye = self.cycles, self.cycles.parts, sp.eye_array(count)
            rates = sp.kron(eye, one.rates, format="csr")
            labels = (parts.labels + parts.count * np.arange(count)[:, None]).ravel()
            transposed = rates if one.symmetric else rates.T.tocsr()
            self._copies[count] = Cycles(rates, transposed, Components(labels, count * parts.count))
        return self._copies.get(count, self.cycles)


def _ratios(cycles: Cycles, z: Floats, y: Floats) -> tuple[Floats, Floats]:
    right, left = cycles.ratios(Point(z.ravel(), y.ravel()))
    return right.reshape(z.shape), left.reshape(z.shape)


def _radius(rates: Sparse, low: Floats) -> float:
    return perron_root(scale_rows(rates, 1 / low), 0 * low)


def _leak(cycles: Cycles, low: Floats, radius: float, eta: float) -> tuple[Cycles, float]:
    """Arcs that spread no more than these, and an ε that adds at most η to a radius of 1 on them.

    The mutual arcs √(B_ij B_ji) always do, but they lose the flows that go one way. Those can be
    kept if all nodes touch all, or if there are very few. docs/methods.md has the three proofs.
    """
    mutual, size = mutual_arcs(cycles), len(low)
    if not cycles.symmetric and _radius(mutual, low) < radius * (1 - 1e-5):
        if cycles.rates.nnz == size**2:
            dense = cycles.rates.toarray() / low[:, None]
            spread = (dense.max(axis=0) / dense.min(axis=0)).max()
            return cycles, eta / spread / dense.sum(axis=1).max()
        if (leak := (eta / (2 + radius)) ** size / size) > 1e-40:
            return cycles, leak
    return Cycles(mutual, mutual, cycles.parts), eta / radius**2


def mutual_arcs(cycles: Cycles) -> Sparse:
    """The symmetric matrix √(B_ij B_ji). Under any resistances, its radius is at most that of B."""
    if cycles.symmetric:
        return cycles.rates
    return sp.csr_array(cycles.rates.sqrt().multiply(cycles.transposed.sqrt()))
