"""Sparse linear systems: Krylov methods on well-connected graphs, factors on the others."""

from collections.abc import Callable

import numpy as np
import scipy.sparse as sp
from scipy.sparse import csgraph
from scipy.sparse import linalg as spla

from netcure.core.numerics.arrays import Floats, Sparse, row_indices

#: Below this size a factorisation costs less than the overhead of iterating.
SMALL = 300
#: A row or column is a hub if it has more than this many times √N entries, as in COLAMD itself.
_HUB = 10

#: Factors are affordable up to this many nodes, even if they are dense.
_FEW_NODES = 3000
#: So they are with this few independent cycles, since only those cause fill.
_FEW_CYCLES = 5000
#: And so they are if the band is no wider than this many times √N, which is that of a square grid.
_NARROW_BAND = 4

#: Krylov steps before factors are considered, and before old factors count as out of date.
_STEPS = 100
_STEPS_WITH_FACTORS = 8
#: Krylov steps where factors would fill in.
_PATIENT_STEPS = 5000
#: Above this size such factors take gigabytes, so an unfinished iterate is returned instead.
_MOST_NODES_TO_FILL = 20_000


def factorise(matrix: Sparse) -> Callable[[Floats], Floats]:
    """LU factors without pivoting, which M-matrices and positive definite ones do not need."""
    columns = sp.csc_array(matrix)
    longest = max(np.diff(columns.indptr).max(), np.bincount(columns.indices).max())
    # Minimum degree gives less fill, but takes quadratic time on a hub.
    hub = longest > _HUB * np.sqrt(columns.shape[0])
    return spla.splu(
        columns,
        permc_spec="COLAMD" if hub else "MMD_AT_PLUS_A",
        diag_pivot_thresh=0,
        options={"SymmetricMode": True},
    ).solve


def factors_stay_sparse(matrix: Sparse) -> bool:
    """A cheap guess: true for small, tree-like and narrow graphs, false for large expanders."""
    size = matrix.shape[0]
    if size <= _FEW_NODES:
        return True
    pattern = sp.csr_array(abs(matrix) + abs(matrix.T) + sp.eye_array(size))
    edges = (pattern.nnz - size) // 2
    independent_cycles = edges - size
    if independent_cycles <= _FEW_CYCLES:
        return True
    order = csgraph.reverse_cuthill_mckee(pattern, symmetric_mode=True)
    position = np.empty_like(order)
    position[order] = np.arange(size)
    reach = position[row_indices(pattern)] - position[pattern.indices]
    widths = np.maximum.reduceat(reach, pattern.indptr[:-1])
    return bool(widths.mean() <= _NARROW_BAND * np.sqrt(size))


class LinearSolver:
    """Solves a sequence of similar systems, such as the steps of Newton's method.

    It iterates first. If that is slow it factorises, and those factors then precondition the
    next systems. Answers are approximate: the caller checks its own result.
    """

    def __init__(self, *, symmetric: bool = False) -> None:
        self._krylov = spla.cg if symmetric else spla.bicgstab
        self._factors: Callable[[Floats], Floats] | None = None
        self._factorable: bool | None = None

    def __call__(self, matrix: Sparse, right: Floats, rtol: float = 1e-10) -> Floats:
        """Solve ``matrix @ x = right``. The diagonal must be positive."""
        scale = np.abs(right).max()  # Krylov methods square the right side, which may underflow.
        if scale == 0:
            return np.zeros_like(right)
        if len(right) <= SMALL:
            return factorise(matrix)(right)
        steps = _STEPS if self._factors is None else _STEPS_WITH_FACTORS
        x, solved = self._iterate(matrix, right / scale, rtol, steps)
        if solved:
            return x * scale
        if self._factorable is None:
            self._factorable = factors_stay_sparse(matrix)
        if not self._factorable:
            x, solved = self._iterate(matrix, right / scale, rtol, _PATIENT_STEPS)
            if solved or len(right) > _MOST_NODES_TO_FILL:
                return x * scale
        self._factors = factorise(matrix)
        return self._factors(right)

    def _iterate(
        self, matrix: Sparse, right: Floats, rtol: float, steps: int
    ) -> tuple[Floats, bool]:
        """Some Krylov steps: a finite answer, and whether it is within `rtol`."""
        diagonal = matrix.diagonal()
        inverse = spla.LinearOperator(
            matrix.shape, self._factors or (lambda x: x / diagonal), dtype=float
        )
        with np.errstate(all="ignore"):
            x, status = self._krylov(matrix, right, rtol=rtol, maxiter=steps, M=inverse)
        if not np.isfinite(x).all():  # The method broke down.
            return right / diagonal, False
        return x, status == 0
