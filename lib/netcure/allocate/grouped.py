"""One curing rate per group, for any partition.

The problem is a geometric program. With flows f_ij = B_ij exp(y_j − y_i):

    minimise Σ_g C_g exp(z_g)   subject to   log Σ_j f_ij ≤ z_g(i)  for every node i.

A primal-dual interior-point method solves it. Its multipliers split each group's cost among the
group's nodes, and the per-node problem with any such split is a relaxation: the lower bound.
"""

from collections.abc import Callable

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse import linalg as spla

from netcure.allocate.balancing import balance
from netcure.core.arrays import (
    Floats,
    Sparse,
    differences,
    rescale,
    row_sums,
    scale_rows,
    submatrix,
)
from netcure.core.components import Components
from netcure.core.errors import ConvergenceError
from netcure.core.linear import factorise, factors_stay_sparse


def cure_groups(
    rates: Sparse, parts: Components, groups: Components, cost: Floats, tolerance: float
) -> tuple[Floats, float]:
    """Each group's rate at decay 0, and a lower bound on the cost. `cost` is per group."""
    matrix = sp.csr_array(parts.inner_arcs(rates) + sp.diags_array(rates.diagonal()))
    on_cycle = np.diff(matrix.indptr) > 0
    delta = np.zeros(groups.count)
    if not on_cycle.any():
        return delta, 0.0
    used, labels = np.unique(groups.labels[on_cycle], return_inverse=True)
    program = _Program(
        submatrix(matrix, on_cycle),
        parts.select(parts.max(on_cycle.astype(float)) > 0),
        Components(labels, len(used)),
        cost[used],
    )
    delta[used], bound = program.solve(tolerance)
    return delta, bound


class _Program:
    def __init__(self, rates: Sparse, parts: Components, groups: Components, cost: Floats) -> None:
        self.rates, self.parts, self.groups, self.cost = rates, parts, groups, cost
        self.arcs = parts.inner_arcs(rates)
        self.size = size = rates.shape[0]
        self.y = self._relax(np.ones(size), None, 1e-2)[0]
        need = np.log(row_sums(rescale(rates, self.y)))
        self.z = groups.max(need) + 1
        self.slack = groups.spread(self.z) - need
        self.price = groups.spread(cost * np.exp(self.z) / groups.sizes) * np.ones(size)
        # The Newton matrix links nodes two steps apart, so hubs make it dense.
        two_step = np.square(np.diff(rates.indptr), dtype=float).sum()
        self.direct = size <= 3000 or (two_step <= 100 * size and factors_stay_sparse(rates))

    def solve(self, tolerance: float) -> tuple[Floats, float]:
        bound, best, total = 0.0, self.cost, np.inf
        for _ in range(300):
            flows = rescale(self.rates, self.y)
            need = row_sums(flows)
            delta = self.groups.max(need)
            if delta @ self.cost < total:
                best, total = delta, float(delta @ self.cost)
            if self.price @ self.slack <= tolerance * total:
                bound = max(bound, self._relax(self.price, self.y, tolerance / 4)[1])
                if total - bound <= tolerance * bound:
                    return best, min(bound, total)
            self._step(scale_rows(flows, 1 / need), np.log(need), tolerance * total / 100)
        raise ConvergenceError(
            f"the least cost per group lies between {bound:.12g} and {total:.12g}; "
            f"the gap does not close to the tolerance {tolerance:.1e}"
        )

    def _relax(self, shares: Floats, y: Floats | None, tolerance: float) -> tuple[Floats, float]:
        """Solve the per-node problem with each group's cost split in proportion to `shares`."""
        cost = shares * self.groups.spread(self.cost / self.groups.sum(shares))
        answer = balance(scale_rows(self.arcs, cost), self.parts, tolerance, start=y)
        return answer.y, answer.lower_bound + float(cost @ self.rates.diagonal())

    def _step(self, shares: Sparse, log_need: Floats, least_gap: float) -> None:
        """One predictor-corrector step. `shares` are the flows, scaled so that rows sum to 1."""
        size, price, slack = self.size, self.price, self.slack
        spending = self.cost * np.exp(self.z)
        jacobian = sp.hstack([shares - sp.eye_array(size), -self.groups.indicator], format="csr")
        violation = log_need - self.groups.spread(self.z) + slack
        solve = self._newton_solver(shares, jacobian, spending)

        def direction(target: Floats) -> tuple[Floats, Floats, Floats]:
            pull = (target + price * violation) / slack
            move = solve(-(jacobian.T @ pull) - np.r_[np.zeros(size), spending])
            d_slack = -violation - jacobian @ move
            return move, d_slack, (target - price * d_slack) / slack - price

        move, d_slack, d_price = direction(np.zeros(size))
        gap = price @ slack
        reached = (slack + _room(slack, d_slack) * d_slack) @ (
            price + _room(price, d_price) * d_price
        )
        # The barrier must not vanish before the constraints hold.
        goal = max(gap * min(max((reached / gap) ** 2, 0.02), 0.8), least_gap)
        goal = max(goal, min(gap, 0.1 * price @ np.abs(violation)))
        move, d_slack, d_price = direction(np.full(size, goal / size))
        reach = max(np.abs(differences(shares, move[:size])).max(), np.abs(move[size:]).max())
        length = min(_room(slack, d_slack), 2 / max(reach, 2))
        self.y, self.z = self.y + length * move[:size], self.z + length * move[size:]
        self.slack = slack + length * d_slack
        self.price = price + min(_room(price, d_price), 2 / max(reach, 2)) * d_price

    def _newton_solver(
        self, shares: Sparse, jacobian: Sparse, spending: Floats
    ) -> Callable[[Floats], Floats]:
        size, price, stiffness = self.size, self.price, self.price / self.slack
        own = np.r_[shares.T @ price, spending]
        padded = sp.hstack([shares, sp.csr_array((size, self.groups.count))], format="csr")
        diagonal = own + jacobian.power(2).T @ stiffness - padded.power(2).T @ price
        # y is free up to a constant on each component: tie one node down.
        anchors = self.parts.argmax(diagonal[:size])
        tie = 1e-15 * np.abs(diagonal)
        tie[anchors] = np.maximum(diagonal[anchors], price[anchors])
        own, diagonal = own + tie, np.maximum(diagonal + tie, tie)
        if not self.direct:

            def product(x: Floats) -> Floats:
                curved = own * x - padded.T @ (price * (padded @ x))
                return curved + jacobian.T @ (stiffness * (jacobian @ x))

            operator = spla.LinearOperator((len(own), len(own)), product, dtype=float)
            inverse = sp.diags_array(1 / diagonal)
            return lambda right: spla.cg(operator, right, rtol=1e-11, maxiter=3000, M=inverse)[0]
        matrix = (
            sp.diags_array(own)
            + jacobian.T @ scale_rows(jacobian, stiffness)
            - padded.T @ scale_rows(padded, price)
        )
        if matrix.nnz < 0.02 * len(own) ** 2:
            return factorise(matrix)
        scale = 1 / np.sqrt(diagonal)
        factors = scipy.linalg.lu_factor(scale[:, None] * matrix.toarray() * scale)
        return lambda right: scale * scipy.linalg.lu_solve(factors, scale * right)


def _room(values: Floats, step: Floats) -> float:
    """The longest step up to 1 that keeps a hundredth of each positive value."""
    return 0.99 / max(float((-step / values).max()), 0.99)
