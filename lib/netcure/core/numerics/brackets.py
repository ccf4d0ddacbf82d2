"""Two-sided bounds on the Perron root of each strong component.

For an irreducible matrix M with no negative entry off its diagonal, any x > 0 gives

    min_i (Mx)_i / x_i  ≤  root  ≤  max_i (Mx)_i / x_i        (Collatz and Wielandt),

and the left side holds for x ≥ 0 too, over its support. The methods in `closing` only propose
vectors. The bounds come from this test alone, so a method that goes wrong cannot give a wrong
answer.
"""

from collections.abc import Callable

import numpy as np

from netcure.core.numerics.arrays import EPSILON, Floats, Mask, Sparse, closed_submatrix, rescale
from netcure.core.numerics.components import Components
from netcure.core.numerics.products import times

#: Bounds count as met when they meet after each arc is changed by this relative amount.
TOLERANCE = 1e-12
#: A smaller entry of a vector counts as 0, because its product with a weak arc may underflow.
LEAST_ENTRY = 1e-200


class Brackets:
    """Bounds for M = arcs + diag(diagonal), open while ``unsettled(lower, upper)`` marks them.

    Attributes
    ----------
    lower, upper
        Per component: below the root of the matrix with arcs larger by `TOLERANCE`, and above
        that of the matrix with arcs smaller by it. They cross when the root is found.
    log_vector
        Per node: the logarithm of the vector that proves `lower`.
    arcs, diagonal, parts
        The *working set*, on which vectors are proposed. `drop_settled` shrinks it, and `absorb`
        changes its coordinates.
    """

    def __init__(
        self,
        arcs: Sparse,
        diagonal: Floats,
        parts: Components,
        unsettled: Callable[[Floats, Floats], Mask],
    ) -> None:
        # A vector that is 0 except at the largest diagonal entries gives the first lower bound.
        self.lower = parts.max(diagonal)
        self.upper = np.full(parts.count, np.inf)
        self.log_vector = np.where(diagonal == parts.spread(self.lower), 0, -np.inf)
        self._unsettled = unsettled

        self.arcs = arcs
        self.diagonal = diagonal
        self.parts = parts
        #: The original numbers of the working set's components, and of its nodes.
        self._ids = np.arange(parts.count)
        self._nodes = np.arange(len(diagonal))
        #: A vector x in the working set stands for x · exp(_log_unit).
        self._log_unit = np.zeros(len(diagonal))
        #: The relative error allowed in each row of a product. It grows with the row's length.
        self._slack = TOLERANCE + EPSILON * np.diff(arcs.indptr)

    def is_open(self) -> Mask:
        """Which components of the working set are not settled yet."""
        return self._unsettled(self.lower, self.upper)[self._ids]

    def settled(self) -> bool:
        """Whether no work is left."""
        return not self.is_open().any()

    def working_bounds(self) -> tuple[Floats, Floats]:
        """`lower` and `upper`, for the components of the working set."""
        return self.lower[self._ids], self.upper[self._ids]

    def width(self) -> float:
        """The total distance between the bounds that are open."""
        lower, upper = self.working_bounds()
        return float((upper - lower)[self.is_open()].sum())

    def test(self, x: Floats) -> Floats:
        """Tighten the bounds with a vector x ≥ 0, and return the product of the arcs with it."""
        product = times(self.arcs, np.where(x >= LEAST_ENTRY, x, 0))
        with np.errstate(all="ignore"):  # Entries off the support are set aside.
            lower, upper = self._bounds(x, product)
            logarithm = self._log_unit + np.log(x)
        better = np.isfinite(lower) & (lower > self.lower[self._ids])
        improved = np.broadcast_to(self.parts.spread(better), len(x))
        if len(x) == len(self.log_vector):  # The same, without a copy of a long vector.
            np.copyto(self.log_vector, logarithm, where=improved)
        else:
            self.log_vector[self._nodes[improved]] = logarithm[improved]
        self.lower[self._ids[better]] = lower[better]
        self.upper[self._ids] = np.minimum(self.upper[self._ids], upper)
        return product

    def drop_settled(self) -> Mask:
        """Take the settled components out of the working set; return the nodes that stay."""
        is_open = self.is_open()
        keep = is_open[self.parts.labels]
        self.arcs = closed_submatrix(self.arcs, keep)
        self.diagonal = self.diagonal[keep]
        self.parts = self.parts.select(is_open)
        self._ids = self._ids[is_open]
        self._nodes = self._nodes[keep]
        self._log_unit = self._log_unit[keep]
        self._slack = self._slack[keep]
        return keep

    def absorb(self, x: Floats) -> None:
        """Change coordinates so that x becomes all ones, and test that.

        Repeated, this reaches vectors whose entries span more orders than floats do.
        """
        largest = self.parts.spread(self.parts.max(x))
        logarithm = np.log(np.maximum(x / largest, LEAST_ENTRY))
        self.arcs = rescale(self.arcs, logarithm)
        self._log_unit = self._log_unit + logarithm
        self.test(np.ones(len(x)))

    def _bounds(self, x: Floats, product: Floats) -> tuple[Floats, Floats]:
        """The least and the largest (Mx)_i / x_i of each component, moved inwards by the slack."""
        gain = product / x
        ratio = gain + self.diagonal
        rounding_of_sum = 2 * EPSILON * np.abs(self.diagonal) * (gain > 0)
        margin = self._slack * gain + rounding_of_sum
        # An infinite ratio off the support leaves the lower bound alone, and voids the upper one.
        on_support = (x >= LEAST_ENTRY) & np.isfinite(gain)
        lower = self.parts.min(np.where(on_support, ratio + margin, np.inf))
        upper = self.parts.max(np.where(on_support, ratio - margin, np.inf))
        return lower, upper
