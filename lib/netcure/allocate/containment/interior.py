"""The least abscissa by an interior-point method: slow per step, but it serves any model.

With y the logarithm of a positive vector, x the efforts and λ a level, the program is

    minimise λ   subject to   Σ_s M_rs(x) exp(y_s − y_r) ≤ λ in each row r,
                              Σ cost(x) ≤ budget,   0 ≤ x ≤ 1.

We call the sum in row r its *need*. The rows' multipliers are the weights π of `program.py`. The
variables are (y, x, λ), and the constraints come in the order above. Rates are divided by a `unit`,
and costs by the `money` that is free to spend, so that all of them are near 1.
"""

from collections.abc import Iterator

import numpy as np
import scipy.sparse as sp

from netcure.allocate.containment.problem import Problem
from netcure.allocate.containment.program import Answer, Program
from netcure.allocate.engine.cost_curves import tangent
from netcure.allocate.engine.interior_point import InteriorPoint
from netcure.core.numerics.arrays import (
    Floats,
    Ints,
    Sparse,
    keep_entries,
    rescale,
    row_sums,
    scale_rows,
)
from netcure.core.numerics.brackets import TOLERANCE
from netcure.core.numerics.components import Components

#: The method usually needs a few dozen steps.
_MOST_STEPS = 300
#: A proof is tried once the method's own estimate of the gap is this share of the allowed one.
_RIPE = 1 / 10
#: The method aims this many times lower still. Aiming at 0 would make its linear systems singular.
_OVERSHOOT = 100
#: Switching counts as fast if it is this many times faster than any contact.
_FAST = 30
#: Each lazy jump of a chain about halves the imbalance of its fast flows: 1e-12 after this many.
_JUMPS = 40


def by_interior_point(problem: Problem, known: Answer) -> Iterator[Answer]:
    """An answer for each step. It is the `known` one until the method is close to the optimum."""
    search = _Search(problem.program)
    for _ in range(_MOST_STEPS):
        goal = _RIPE * problem.allowed_gap(search.level)
        yield search.answer(goal) if search.gap <= goal else known
        search.step(least_gap=goal / _OVERSHOOT)


class _Search:
    """The method's present point, in the program's own terms."""

    def __init__(self, program: Program) -> None:
        """Start at half of the equal efforts that the budget buys, with λ well above each need."""
        self._program = program
        x = program.affordable(np.ones(program.efforts)) / 2
        received = row_sums(program.arcs(x))
        diagonal = program.diagonal(x)
        self._unit = float((received + np.abs(diagonal)).max()) or 1.0
        self._money = program.budget - program.total_cost(np.zeros(program.efforts))
        need = (received + diagonal) / self._unit
        level = need.max() + 1
        unspent = (program.budget - program.total_cost(x)) / self._money
        slack = np.r_[level - need, unspent, x, 1 - x]
        self._method = InteriorPoint(
            point=np.r_[np.zeros(program.rows), x, level],
            slack=slack,
            price=1 / (program.rows * slack),  # On the central path, with Σ π near 1.
            arcs=program.pattern,
            parts=program.parts,
            leaders=_leaders(program),
        )

    @property
    def level(self) -> float:
        """λ, the method's estimate of the least abscissa."""
        return float(self._method.point[-1] * self._unit)

    @property
    def gap(self) -> float:
        """The method's estimate of its distance to that."""
        return self._method.gap * self._unit

    def answer(self, precision: float) -> Answer:
        """The present efforts, with proven bounds that rounding blurs by less than `precision`."""
        program = self._program
        y, x, weights = self._unpack()
        x = program.affordable(x)
        if TOLERANCE * self._unit <= precision:
            upper = program.abscissa(x)
        else:  # Fast switching blurs the Perron root. The largest need stays sharp.
            tilted = rescale(program.arcs(x), y)
            upper = float((row_sums(tilted) + program.diagonal(x)).max())
            weights = _settled(tilted, weights)
        return Answer(effort=x, upper=upper, lower=program.lower_bound(x, y, weights))

    def step(self, least_gap: float) -> None:
        """One step, which aims no lower than `least_gap`."""
        program = self._program
        rows = program.rows
        y, x, weights = self._unpack()
        tilted = rescale(program.arcs(x), y) / self._unit
        need = row_sums(tilted) + program.diagonal(x) / self._unit
        row_jacobian, row_hessian = self._row_derivatives(x, tilted, weights)

        line = tangent(program.cost, x)
        overspent = (program.total_cost(x) - program.budget) / self._money
        budget_jacobian = sp.csr_array([np.r_[np.zeros(rows), line.slope / self._money, 0]])
        budget_price = self._method.price[rows] / self._money
        budget_hessian = sp.diags_array(np.r_[np.zeros(rows), budget_price * line.curvature, 0])

        pick_x = sp.eye_array(program.efforts, len(self._method.point), k=rows)
        self._method.step(
            gradient=np.r_[np.zeros(rows + program.efforts), 1],
            values=np.r_[need - self._method.point[-1], overspent, -x, x - 1],
            jacobian=sp.vstack([row_jacobian, budget_jacobian, -pick_x, pick_x], format="csr"),
            hessian=row_hessian + budget_hessian,
            least_gap=least_gap / self._unit,
        )

    def _unpack(self) -> tuple[Floats, Floats, Floats]:
        """y, x and π."""
        rows = self._program.rows
        return self._method.point[:rows], self._method.point[rows:-1], self._method.price[:rows]

    def _row_derivatives(self, x: Floats, tilted: Sparse, weights: Floats) -> tuple[Sparse, Sparse]:
        """In (y, x, λ): the Jacobian of need − λ, and the Hessian of its sum weighted by π.

        `tilted` holds the terms M_rs exp(y_s − y_r). Each is the exponential of a linear function,
        in which only the contacts have a term −shrink·x.
        """
        program = self._program
        shrink = program.shrink
        contacts = program.contact_part(tilted)
        infecting = row_sums(contacts) + program.loops(x) / self._unit
        by_y = -_laplacian(tilted)
        by_x = -scale_rows(shrink, infecting) - program.drain / self._unit
        by_level = sp.csr_array(-np.ones((program.rows, 1)))

        flows = scale_rows(tilted, weights)
        by_y_and_y = _laplacian(flows + flows.T)
        by_y_and_x = _laplacian(contacts).T @ scale_rows(shrink, weights)
        by_x_and_x = shrink.T @ scale_rows(shrink, weights * infecting)
        blocks = [
            [by_y_and_y, by_y_and_x, None],
            [by_y_and_x.T, by_x_and_x, None],
            [None, None, sp.csr_array((1, 1))],
        ]
        return sp.hstack([by_y, by_x, by_level]), sp.block_array(blocks, format="csr")


def _laplacian(matrix: Sparse) -> Sparse:
    return sp.diags_array(row_sums(matrix)) - matrix


def _settled(rates: Sparse, weights: Floats) -> Floats:
    """The weights after a few jumps of the chain with these rates, which balance its fast flows."""
    leaving = row_sums(rates)
    for _ in range(_JUMPS):
        arriving = np.divide(rates.T @ weights, leaving, out=weights.copy(), where=leaving > 0)
        weights = (weights + arriving) / 2
    return weights


def _leaders(program: Program) -> Ints:
    """For each row, one of the rows that it switches with far faster than any contact infects."""
    switching = program.switching
    fastest_contact = program.contacts.data.max(initial=0)
    fast = keep_entries(switching, switching.data > _FAST * fastest_contact)
    clusters = Components.strong(sp.csr_array(fast + fast.T))
    any_member = clusters.argmax(np.zeros(program.rows))
    return any_member[clusters.labels]
