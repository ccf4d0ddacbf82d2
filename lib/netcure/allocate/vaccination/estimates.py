"""The abscissa of a set of doses, and a quick estimate of it after any one node changes.

With left and right vectors u and x, the abscissa of diag(β)·A − diag(δ) is about

    (uᵀAx − Σ δ_i m_i) / Σ m_i,    where m_i = u_i x_i / β_i is the mass of node i,

and at least that on an undirected network. When one β_i changes, the best new u_i and x_i come
from a 2×2 eigenproblem: node i against all the others. So the vectors of a few recent sets estimate
the effect of every single change at once.
"""

from collections import deque
from contextlib import suppress

import numpy as np
import scipy.linalg
from scipy.sparse import linalg as spla

from netcure.allocate.vaccination.vaccine import Vaccine
from netcure.core.numerics.arrays import Floats, Mask, Sparse

#: The sets whose vectors are kept. Several are needed to see more than one focus of infection.
_REMEMBERED = 8
#: Up to this many nodes, a dense eigensolver is quicker than Lanczos's method.
_DENSE = 150
#: The size of Lanczos's basis, which is small as each start is good, and its most restarts.
_BASIS = 16
_RESTARTS = 200
#: On a directed network the vectors only guide, and so many products are enough for that.
_POWER_STEPS = 40
#: A product costs one unit of work for each arc, and about this many for each node.
_WORK_PER_NODE = 20
#: This share of a start's largest entry is added to all, to find foci that it did not touch.
_START_FLOOR = 1e-4
#: This is added to an eigenvector, so that it can divide.
_VECTOR_FLOOR = 1e-30
#: Where the other nodes hold less than this share of the mass, their part is lost to rounding.
_LEAST_REST = 1e-3


class Estimates:
    """Solves the eigenproblems of a sequence of similar sets, and counts the `work` of that."""

    def __init__(self, vaccine: Vaccine) -> None:
        self._vaccine = vaccine
        self._cycles = vaccine.cycles
        self._loops = vaccine.cycles.rates.diagonal()
        # For each recent set, per node: u_i x_i, u_i (Ax)_i and x_i (Aᵀu)_i.
        self._recent: deque[tuple[Floats, Floats, Floats]] = deque(maxlen=_REMEMBERED)
        # The last eigenvectors of diag(√β)·A·diag(√β) − diag(δ), which start the next solve.
        self._right: Floats = np.ones(len(self._loops))
        self._left: Floats = np.ones(len(self._loops))
        self._known: dict[bytes, float] = {}  # On a small network, a walk meets a set many times.
        self.work = 0

    def abscissa(self, chosen: Mask, accuracy: float = 1e-8) -> float:
        """Solve the eigenproblem of a set, and remember its vectors."""
        cycles = self._cycles
        root = np.sqrt(self._vaccine.beta(chosen))
        value, self._right = self._top(cycles.rates, root, self._right, accuracy)
        if cycles.symmetric:
            self._left = self._right
        else:
            _, self._left = self._top(cycles.transposed, root, self._left, accuracy)
        positive_root = np.sqrt(self._beta(chosen))
        x = positive_root * self._right
        u = positive_root * self._left
        self._recent.append((u * x, u * (cycles.rates @ x), x * (cycles.transposed @ u)))
        if np.isfinite(value):
            return value
        key = np.packbits(chosen).tobytes()
        if key not in self._known:
            self._known[key] = self._vaccine.abscissa(self._vaccine.beta(chosen))
        return self._known[key]

    def expect_focus(self, node: int) -> None:
        """Start the next solve from vectors that are large at a node that has lost its dose."""
        self._right[node] = 1
        self._left[node] = 1

    def after_each_change(self, chosen: Mask) -> Floats:
        """For each node, the estimated abscissa once that node alone has changed."""
        delta = self._vaccine.delta
        new_beta = self._beta(~chosen)
        # These have a row for each recent set, and a column for each node.
        product, received, sent = np.array(self._recent).transpose(1, 0, 2)
        mass = product / self._beta(chosen)
        own = self._loops * product
        total = mass.sum(axis=1, keepdims=True)
        numerator = (received - delta * mass).sum(axis=1, keepdims=True)
        sound = total - mass > _LEAST_REST * total
        rest = np.where(sound, total - mass, total)

        # The 2×2 matrix: its diagonal, and the product of its other two entries.
        others = (numerator - received - sent + own + delta * mass) / rest
        alone = new_beta * self._loops - delta
        coupling = np.abs((received - own) * (sent - own)) / product * new_beta / rest
        joint = (others + alone) / 2 + np.sqrt((others - alone) ** 2 / 4 + coupling)
        return np.asarray(np.where(sound, joint, alone).max(axis=0))

    def _beta(self, chosen: Mask) -> Floats:
        """The infection rates, kept above 0 so that they can divide."""
        return np.where(chosen, self._vaccine.least_beta, self._vaccine.natural)

    def _top(
        self, arcs: Sparse, root: Floats, start: Floats, accuracy: float
    ) -> tuple[float, Floats]:
        """The top eigenpair of diag(root)·arcs·diag(root) − diag(δ).

        On a directed network, general eigensolvers can be far off. There, and if a solver fails,
        this gives NaN and a rough vector.
        """
        size = len(root)
        shift = self._vaccine.scale  # It leaves no entry negative.
        diagonal = shift - self._vaccine.delta

        def times(x: Floats) -> Floats:
            self.work += arcs.nnz + _WORK_PER_NODE * size
            return np.asarray(root * (arcs @ (root * x)) + diagonal * x)

        start = start + _START_FLOOR * start.max()
        if self._cycles.symmetric:
            # LAPACK may return no eigenvalue if the largest is repeated: an IndexError here.
            with suppress(spla.ArpackError, IndexError):
                if size <= _DENSE:
                    dense = root[:, None] * arcs.toarray() * root + np.diag(diagonal)
                    last = (size - 1, size - 1)
                    values, vectors = scipy.linalg.eigh(dense, subset_by_index=last, driver="evx")
                else:
                    operator = spla.LinearOperator(arcs.shape, times, dtype=float)
                    values, vectors = spla.eigsh(
                        operator,
                        1,
                        which="LA",
                        v0=start,
                        tol=accuracy,
                        ncv=_BASIS,
                        maxiter=_RESTARTS,
                    )
                return float(values[0] - shift), np.abs(vectors[:, 0]) + _VECTOR_FLOOR
        for _ in range(_POWER_STEPS):
            start = times(start) + shift / 4 * start  # Without this, a ring would only rotate it.
            start /= start.max()
        return np.nan, start + _VECTOR_FLOOR
