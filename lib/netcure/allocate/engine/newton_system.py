"""The linear system of an interior-point step, whose first unknowns are potentials on a network.

Its matrix is a sparse Hessian plus terms Aᵀ diag(w) A. Only differences of potentials matter, so it
is singular until one potential is tied down in each strong component.
"""

from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse import linalg as spla

from netcure.core.numerics.arrays import Floats, Ints, Sparse, scale_rows
from netcure.core.numerics.components import Components
from netcure.core.numerics.linear import factorise, factors_stay_sparse

#: Pairs (A, w), which each stand for the matrix Aᵀ diag(w) A.
Squares: TypeAlias = Sequence[tuple[Sparse, Floats]]
#: A function from the right side of a linear system to its solution.
Solver: TypeAlias = Callable[[Floats], Floats]

#: Up to this many nodes, even dense factors take only seconds.
_ALWAYS_FACTORISE = 3000
#: The matrix links nodes that are two steps apart, so hubs make it dense. A larger network is
#: factorised only if a node has no more than this many such links on average. It is a tuning
#: choice: more risks factors that fill the memory, and fewer leaves more to conjugate gradients.
_MOST_TWO_STEP_LINKS = 100
#: The diagonal is raised by this share, so that rounding cannot make a pivot 0.
_REGULARISER = 1e-15
#: Late systems are badly conditioned, so conjugate gradients must be nearly exact, and take long.
_EXACT_SOLVE = 1e-11
_MOST_ITERATIONS = 3000
#: A row of A is *long* if it has more entries than this, and than the unknowns divided by
#: `_LONG_PART`. They are tuning choices: a long row costs one more unknown, and any other fills as
#: many entries as the square of its length.
_LONG_ROW = 100
_LONG_PART = 3
#: If more than this share of the entries is filled, dense factors are quicker than sparse ones.
_DENSE = 0.02


class NewtonSystem:
    """Solves the systems of one program, which has so many `unknowns`.

    Where arcs far heavier than the rest tie some nodes together, `leaders` gives for each node one
    node of its cluster. The others' potentials are then solved for as offsets from their leader's,
    or rounding would wipe the light arcs out of the matrix.
    """

    def __init__(
        self, arcs: Sparse, parts: Components, unknowns: int, leaders: Ints | None = None
    ) -> None:
        nodes = np.arange(arcs.shape[0])
        if leaders is None:
            leaders = nodes
        self._parts = parts
        self._leads = leaders == nodes
        self._basis = _offset_basis(leaders, unknowns)
        self._factorable = _is_factorable(arcs)

    def solver(self, hessian: Sparse, squares: Squares, price: Floats) -> Solver:
        """A solver for the matrix `hessian` plus `squares`. `price` starts with the nodes' own."""
        basis = self._basis
        if basis is None:
            return self._tied_down(hessian, squares, price)
        changed_hessian = sp.csr_array(basis.T @ hessian @ basis)
        changed_squares = [(sp.csr_array(rows @ basis), weights) for rows, weights in squares]
        solve = self._tied_down(changed_hessian, changed_squares, price)
        return lambda right: basis @ solve(basis.T @ right)

    def _tied_down(self, hessian: Sparse, squares: Squares, price: Floats) -> Solver:
        """A solver for the matrix in which each component's stiffest leader has a spring to 0."""
        diagonal = hessian.diagonal() + sum(rows.power(2).T @ weights for rows, weights in squares)
        stiffness = np.where(self._leads, diagonal[: len(self._leads)], -np.inf)
        anchors = self._parts.argmax(stiffness)
        springs = _REGULARISER * np.abs(diagonal)
        # A component of one node has nothing on the diagonal, and its price gives the unit.
        springs[anchors] = np.maximum(diagonal[anchors], price[anchors])
        matrix = hessian + sp.diags_array(springs)
        diagonal = np.maximum(diagonal + springs, springs)
        if self._factorable:
            return _by_factors(matrix, squares, diagonal)
        return _by_iteration(matrix, squares, diagonal)


def _offset_basis(leaders: Ints, unknowns: int) -> Sparse | None:
    """The matrix that adds each leader's potential to its followers' offsets, if any follow."""
    followers = np.flatnonzero(leaders != np.arange(len(leaders)))
    if not followers.size:
        return None
    positions = (followers, leaders[followers])
    additions = sp.csr_array((np.ones(len(followers)), positions), shape=(unknowns, unknowns))
    return sp.csr_array(sp.eye_array(unknowns) + additions)


def _is_factorable(arcs: Sparse) -> bool:
    nodes = arcs.shape[0]
    if nodes <= _ALWAYS_FACTORISE:
        return True
    two_step_links = np.square(np.diff(arcs.indptr), dtype=float).sum()
    return two_step_links <= _MOST_TWO_STEP_LINKS * nodes and factors_stay_sparse(arcs)


def _by_iteration(matrix: Sparse, squares: Squares, diagonal: Floats) -> Solver:
    """Conjugate gradients, preconditioned by the diagonal. The squares are never multiplied out."""

    def product(x: Floats) -> Floats:
        return matrix @ x + sum(rows.T @ (weights * (rows @ x)) for rows, weights in squares)

    operator = spla.LinearOperator(matrix.shape, product, dtype=float)
    inverse = sp.diags_array(1 / diagonal)

    def solve(right: Floats) -> Floats:
        # An unfinished solve only gives a poorer step: every answer is proven apart from it.
        return spla.cg(operator, right, rtol=_EXACT_SOLVE, maxiter=_MOST_ITERATIONS, M=inverse)[0]

    return solve


def _by_factors(matrix: Sparse, squares: Squares, diagonal: Floats) -> Solver:
    """LU factors of the matrix, scaled to a unit diagonal.

    The square of a long row, such as a budget, would fill the matrix. So the long rows L border it
    instead: (M + LᵀL) x = r is the same as Mx + Lᵀv = r with Lx − v = 0.
    """
    unknowns = len(diagonal)
    long_rows = []
    for rows, weights in squares:
        long = (np.diff(rows.indptr) > max(unknowns / _LONG_PART, _LONG_ROW)) & (weights > 0)
        matrix = matrix + rows[~long].T @ scale_rows(rows[~long], weights[~long])
        long_rows.append(scale_rows(rows[long], np.sqrt(weights[long])))
    border = sp.vstack(long_rows)
    extra = border.shape[0]
    corner = sp.diags_array(-np.ones(extra))
    bordered = sp.block_array([[matrix, border.T], [border, corner]], format="csr")
    scale = np.r_[1 / np.sqrt(diagonal), np.ones(extra)]
    solve_scaled = _factors(sp.csr_array(scale[:, None] * bordered * scale))

    def solve(right: Floats) -> Floats:
        padded = np.r_[right, np.zeros(extra)]
        return (scale * solve_scaled(scale * padded))[:unknowns]

    return solve


def _factors(matrix: Sparse) -> Solver:
    if matrix.nnz < _DENSE * matrix.shape[0] ** 2:
        return factorise(matrix)
    factors = scipy.linalg.lu_factor(matrix.toarray())
    return lambda right: scipy.linalg.lu_solve(factors, right)
