"""A fit of one node's cost curves, on which the best split between β and δ has a closed form.

`static.py` defines a = −log β, b = log(δ − decay), and the logarithm m of the marginal cost. Each
smooth piece of a lever covers a stretch of a or of b, and we take m to be linear there. Then a and
b are piecewise linear in m, with a vertex wherever a piece starts or ends.

All nodes are handled at once, in columns. An array `a_and_b` has two rows, and a *table* has a row
for each piece, those of β first.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from netcure.allocate.containment.levers import Lever
from netcure.allocate.engine.cost_curves import tangent
from netcure.allocate.engine.costs import TINY
from netcure.core.numerics.arrays import Floats

#: δ − decay counts as at least this share of its highest value, so that it has a logarithm.
_LEAST_MARGIN = 1e-14
#: Stands in for a slope or a highest margin of 0. Products and quotients of it stay in range.
_NEARLY_ZERO = 1e-150
#: An effort this close to 0 or 1 has only been rounded on its way through the logarithms.
_AT_END = 1e-13
#: A cost that is linear in log β has a constant m. It is given this slope, so that a is a function
#: of m. Likewise m rises by at least `_LEAST_RISE` over a piece, which is above rounding.
_LEAST_GROWTH = 1e-9
_LEAST_RISE = 1e-12


class Tangents(NamedTuple):
    """A table of efforts, and the tables of each piece's `cost_curves.tangent` there."""

    pieces: list[Lever]
    efforts: Floats
    height: Floats
    slope: Floats
    curvature: Floats

    @classmethod
    def at(cls, pieces: list[Lever], efforts: Floats) -> Tangents:
        lines = [tangent(piece.cost, row) for piece, row in zip(pieces, efforts, strict=True)]
        height, slope, curvature = np.swapaxes(lines, 0, 1)
        return cls(
            pieces=pieces,
            efforts=efforts,
            height=height,
            slope=np.maximum(slope, _NEARLY_ZERO),
            curvature=curvature,
        )


class Logarithms:
    """The change from efforts to a and b, and back, at one decay rate.

    Attributes
    ----------
    on_beta, on_delta
        The rows of a table that belong to each lever.
    starts, ends
        Tables of the a or b at which each piece starts and ends.
    least, most
        The limits of `a_and_b`.
    """

    def __init__(self, pieces: list[Lever], decay: float) -> None:
        self._lever = np.array([int(piece.name == "delta") for piece in pieces])
        first_on_delta = int(self._lever.argmax())
        self.on_beta = slice(first_on_delta)
        self.on_delta = slice(first_on_delta, None)

        # Along a piece, a or δ − decay is origin + effort · effect.
        natural = np.array([piece.natural for piece in pieces])
        self._origin = np.vstack([-np.log(natural[self.on_beta]), natural[self.on_delta] - decay])
        self._effect = np.array([piece.effect for piece in pieces])
        self._divisor = np.where(self._effect > 0, self._effect, 1)
        highest_margin = np.maximum(self._origin[-1] + self._effect[-1], _NEARLY_ZERO)
        self._least_margin = _LEAST_MARGIN * highest_margin

        self.starts = self.reached(np.zeros(natural.shape))
        self.ends = self.reached(np.ones(natural.shape))
        self.least = self.starts[[0, first_on_delta]]
        self.most = self.ends[[first_on_delta - 1, -1]]

    def reached(self, efforts: Floats) -> Floats:
        """The table of the a or b that each piece reaches at its effort."""
        table = self._origin + efforts * self._effect
        table[self.on_delta] = np.log(np.maximum(table[self.on_delta], self._least_margin))
        return table

    def on_pieces(self, a_and_b: Floats) -> Floats:
        """The table of the nearest a or b that each piece covers."""
        return np.minimum(np.maximum(a_and_b[self._lever], self.starts), self.ends)

    def efforts(self, a_and_b: Floats) -> Floats:
        """The table of efforts that reaches a and b, with the pieces bought in their order."""
        return self._efforts_for(self.on_pieces(a_and_b))

    def effort_per_log(self, table: Floats) -> Floats:
        """The derivative of each effort in its a or b, at this table of them."""
        derivative = 1 / self._divisor
        derivative[self.on_delta] *= np.exp(table[self.on_delta])
        return derivative

    def best_for_lines(self, slope: Floats, m: Floats) -> tuple[Floats, Floats]:
        """The efforts that minimise Σ slope · effort − exp(m) · log g, and that log g.

        Each piece is chosen on its own. One of β is bought wholly or not at all. One of δ is bought
        until its marginal cost, slope · exp(b) / effect, reaches exp(m).
        """
        log_value = m + np.log(self._divisor / slope)
        table = np.where(log_value > 0, self.ends, self.starts)
        table[self.on_delta] = log_value.clip(self.starts, self.ends)[self.on_delta]
        log_g = self.least.sum(axis=0) + (table - self.starts).sum(axis=0)
        return self._efforts_for(table), log_g

    def _efforts_for(self, table: Floats) -> Floats:
        linear = np.vstack([table[self.on_beta], np.exp(table[self.on_delta])])
        efforts = (linear - self._origin) / self._divisor
        efforts[efforts < _AT_END] = 0
        efforts[efforts > 1 - _AT_END] = 1
        return efforts


class Fit:
    """For each piece, the line m + growth · (t − centre) in its own a or b, here called t.

    With e′ the derivative of the effort in t, the marginal cost is slope · e′. Its logarithm grows
    at the rate curvature · e′ / slope, and for δ by 1 more, since there e′ is a multiple of exp(t).
    """

    def __init__(self, logs: Logarithms, tangents: Tangents) -> None:
        self.tangents = tangents
        self._logs = logs
        self._centre = logs.reached(tangents.efforts)
        effort_per_log = logs.effort_per_log(self._centre)
        self.m = np.log(tangents.slope) + np.log(effort_per_log)
        bend = tangents.curvature / tangents.slope * effort_per_log
        self._sensitivity = np.maximum(bend, effort_per_log)

        growth = bend + _LEAST_GROWTH
        growth[logs.on_delta] += 1
        self._spans = logs.ends - logs.starts
        self._m_at_starts = self.m + growth * (logs.starts - self._centre)
        self._m_at_ends = self._m_at_starts + np.maximum(growth * self._spans, _LEAST_RISE)

    def strain(self, a_and_b: Floats) -> float:
        """How far the fit is extrapolated: the largest change of an effort, or of a log slope."""
        distance = np.abs(self._logs.on_pieces(a_and_b) - self._centre)
        return float((distance * self._sensitivity).max())

    def with_m(self, m: Floats) -> Floats:
        """The a and b at this m. Given several rows of m, it returns as many for each of them."""
        logs = self._logs
        a_and_b = np.empty((2, *m.shape))
        for lever, rows in enumerate([logs.on_beta, logs.on_delta]):
            a_and_b[lever] = logs.least[lever]
            pieces = self._m_at_starts[rows], self._m_at_ends[rows], self._spans[rows]
            for start, end, span in zip(*pieces, strict=True):
                a_and_b[lever] += span * ((m - start) / (end - start)).clip(0, 1)
        return a_and_b

    def with_sum(self, target: Floats) -> Floats:
        """The a and b on the path for which a + b is the target, or the nearer end of the path."""
        return self._by_sum.at(target)

    def with_sum_and_m(self, target: Floats) -> Floats:
        """The same, for a + b + m."""
        return self._by_sum_and_m.at(target)

    @cached_property
    def _vertices(self) -> tuple[Floats, Floats]:
        """The m of each vertex, in rising order, and the a and b there."""
        m = np.sort(np.vstack([self._m_at_starts, self._m_at_ends]), axis=0)
        return m, self.with_m(m)

    @cached_property
    def _by_sum(self) -> _Path:
        _, a_and_b = self._vertices
        return _Path(a_and_b.sum(axis=0), a_and_b, self._logs.most)

    @cached_property
    def _by_sum_and_m(self) -> _Path:
        m, a_and_b = self._vertices
        return _Path(a_and_b.sum(axis=0) + m, a_and_b, self._logs.most)


class _Path:
    """`np.interp` for each node: a and b as functions of a position along the vertices."""

    def __init__(self, positions: Floats, a_and_b: Floats, last: Floats) -> None:
        self._positions = positions
        self._lengths = np.maximum(np.diff(positions, axis=0), TINY)
        self._first = a_and_b[:, 0]
        self._rises = np.diff(a_and_b, axis=1)
        self._last = last

    def at(self, position: Floats) -> Floats:
        covered = ((position - self._positions[:-1]) / self._lengths).clip(0, 1)
        a_and_b = self._first + np.einsum("lsn,sn->ln", self._rises, covered)
        # The sum would miss the end by rounding, and the engine asks who is exactly at a limit.
        return np.where(position >= self._positions[-1], self._last, a_and_b)
