"""The Perron root and vector of a matrix with no negative entry off its diagonal."""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp

from netcure.core.errors import ConvergenceError
from netcure.core.numerics.arrays import EPSILON, Floats, Mask, Sparse, submatrix
from netcure.core.numerics.brackets import TOLERANCE, Brackets
from netcure.core.numerics.closing import close
from netcure.core.numerics.components import Components, reachable
from netcure.core.numerics.linear import LinearSolver
from netcure.core.numerics.products import transpose

#: A vector is polished until its residual is within the first multiple of `_noise`. It is refused
#: above the second, which leaves room for the solve on the nodes downstream.
_POLISHED = 10
_ACCEPTED = 1000
#: Polishing is shifted this many times `_noise` above the root, so surely above the true one.
_SHIFT = 100
#: So near the root, each step of it gains several digits, even if it is solved only roughly.
_MOST_POLISHING = 20
_ROUGH = 1e-4
#: The nodes downstream are solved for once, and so nearly to rounding.
_PRECISE = 1e-14


class Perron(NamedTuple):
    """The rightmost eigenvalue, and an eigenvector that is not negative and sums to 1."""

    root: float
    vector: Floats


def perron_root(matrix: Sparse, diagonal: Floats, parts: Components | None = None) -> float:
    """The rightmost eigenvalue of matrix + diag(diagonal), with strong components `parts`."""
    return _root(_top_brackets(matrix, diagonal, parts or Components.strong(matrix)))


def perron_pair(matrix: Sparse, diagonal: Floats, parts: Components | None = None) -> Perron:
    """The rightmost eigenvalue of ``matrix + diag(diagonal)`` and its right eigenvector.

    The vector lives on a component with that root, the *top*, and on the nodes *downstream* of it:
    those whose rows lead to it.
    """
    parts = parts or Components.strong(matrix)
    brackets = _top_brackets(matrix, diagonal, parts)
    root = _root(brackets)
    # SciPy numbers a component before those that point at it, so among ties the last has no
    # other downstream. If it had, `_extend` would find that one.
    tied = np.flatnonzero(brackets.lower >= brackets.upper.max())
    top = parts.labels == tied[-1]
    log_on_top = brackets.log_vector[top]
    on_top = np.exp(log_on_top - log_on_top.max())
    vector: Floats = np.zeros(len(diagonal))
    vector[top] = _polish(submatrix(matrix, top), diagonal[top], root, on_top)
    if parts.count > 1:
        vector = _extend(matrix, diagonal, root, vector, top)
    if not _is_eigenvector(matrix, diagonal, root, vector, _ACCEPTED):
        raise ConvergenceError(f"no accurate eigenvector was found for the root {root:.15g}")
    return Perron(root, vector / vector.sum())


def growing(matrix: Sparse, diagonal: Floats, parts: Components) -> Mask:
    """The nodes whose strong component has a root above 0 by more than rounding."""
    # For the sign of a root, a larger diagonal is the same as smaller arcs.
    brackets = Brackets(
        parts.inner_arcs(matrix),
        (diagonal + matrix.diagonal()) / (1 - 2 * TOLERANCE),
        parts,
        unsettled=lambda lower, upper: (lower <= 0) & (upper > 0),
    )
    close(brackets)
    return (brackets.upper > 0)[parts.labels]


def _top_brackets(matrix: Sparse, diagonal: Floats, parts: Components) -> Brackets:
    """Bounds that are closed for every component that may have the largest root."""
    brackets = Brackets(
        parts.inner_arcs(matrix),
        diagonal + matrix.diagonal(),
        parts,
        unsettled=lambda lower, upper: upper > lower.max(),
    )
    close(brackets)
    return brackets


def _root(brackets: Brackets) -> float:
    middle = float(brackets.lower.max() + brackets.upper.max()) / 2
    return middle + 0.0  # This turns -0.0 into 0.0.


def _extend(matrix: Sparse, diagonal: Floats, root: float, on_top: Floats, top: Mask) -> Floats:
    """An eigenvector of the whole matrix, from one of the `top` component that is 0 elsewhere."""
    downstream = reachable(transpose(matrix), top) & ~top
    if not downstream.any():
        return on_top
    block = submatrix(matrix, downstream)
    if perron_root(block, diagonal[downstream]) >= root - _noise(matrix, diagonal, on_top):
        # The same root again: what grows there outgrows the top, which feeds it.
        vector: Floats = np.zeros(len(diagonal))
        vector[downstream] = perron_pair(block, diagonal[downstream]).vector
        return vector
    shifted = sp.diags_array(root - diagonal[downstream]) - block
    inflow = (matrix @ on_top)[downstream]
    vector = on_top.copy()
    vector[downstream] = np.maximum(LinearSolver()(shifted, inflow, _PRECISE), 0)
    return vector


def _polish(matrix: Sparse, diagonal: Floats, root: float, vector: Floats) -> Floats:
    """Inverse iteration: a vector that proves the root may still be off where it is small."""
    solve = LinearSolver()
    for _ in range(_MOST_POLISHING):
        if _is_eigenvector(matrix, diagonal, root, vector, _POLISHED):
            break
        shift = root + _SHIFT * _noise(matrix, diagonal, vector)
        vector = np.abs(solve(sp.diags_array(shift - diagonal) - matrix, vector, _ROUGH))
        vector /= vector.max()
    return vector


def _noise(matrix: Sparse, diagonal: Floats, vector: Floats) -> float:
    """How far the tolerance of the root lets Mx stray from λx, for a largest entry of 1."""
    size = matrix @ vector + np.abs(diagonal) * vector
    slack = TOLERANCE + EPSILON * np.diff(matrix.indptr).max()
    return float(slack * size.max() / vector.max())


def _is_eigenvector(
    matrix: Sparse, diagonal: Floats, root: float, vector: Floats, allowance: float
) -> bool:
    if not np.isfinite(vector).all():
        return False
    residual = np.abs(matrix @ vector + (diagonal - root) * vector).max() / vector.max()
    return bool(residual <= allowance * _noise(matrix, diagonal, vector))
