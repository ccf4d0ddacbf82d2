"""Small continuous-time Markov chains."""

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from netcure.core.errors import InputError
from netcure.core.numerics.arrays import Floats, Mask, read_only
from netcure.core.numerics.components import Components
from netcure.core.values import as_floats

#: A given diagonal may differ by this share from minus the rest of its row, as by rounding.
_ROW_SUM_ERROR = 1e-9


def generator(rates: ArrayLike) -> Floats:
    """The generator with ``rates[k][l]`` from k to l. A given diagonal is 0, or a generator's."""
    matrix = as_floats(sp.csr_array(rates).toarray() if sp.issparse(rates) else rates)
    if matrix is None or matrix.ndim != 2 or not 0 < len(matrix) == matrix.shape[1]:
        raise InputError("the switching rates must be a square matrix of numbers")
    given = matrix.diagonal().copy()
    np.fill_diagonal(matrix, 0)
    valid = np.isfinite(matrix) & (matrix >= 0)
    if not valid.all():
        source, target = np.argwhere(~valid)[0]
        raise InputError(
            f"the switching rate from {source} to {target} must be finite and not negative, "
            f"not {matrix[source, target]}"
        )
    leaving = matrix.sum(axis=1)
    balanced = np.isclose(given, -leaving, rtol=_ROW_SUM_ERROR, atol=0)
    if given.any() and not balanced.all():
        row = balanced.argmin()
        raise InputError(
            f"row {row} of the switching rates has {given[row]:g} on the diagonal: it must be 0 "
            f"in every row, or minus the rest of its row, {-leaving[row]:g}, as in a generator"
        )
    return read_only(matrix - np.diag(leaving))


def stationary(generator: Floats) -> Floats:
    """The long-run share of time in each state."""
    trap = _only_trap(generator)
    shares = np.zeros(len(generator))
    shares[trap] = _eliminate(generator[np.ix_(trap, trap)])
    return shares


def _only_trap(generator: Floats) -> Mask:
    """The states of the one strong component that the chain never leaves."""
    labels = Components.strong(sp.csr_array(generator)).labels
    crosses = labels[:, np.newaxis] != labels
    can_leave = ((generator > 0) & crosses).any(axis=1)
    traps = np.setdiff1d(labels, labels[can_leave])
    if len(traps) > 1:
        raise InputError("the switching rates have several traps, so no single long-run state")
    return labels == traps[0]


def _eliminate(rates: Floats) -> Floats:
    """The shares of an irreducible chain, by elimination without subtraction (GTH).

    The states go one by one, the last first, and the ways through each become direct rates. They
    then come back in turn, each with the weight at which its inflow and outflow balance.
    """
    rates = rates.copy()
    for k in range(len(rates) - 1, 0, -1):
        rates[:k, k] /= rates[k, :k].sum()
        rates[:k, :k] += np.outer(rates[:k, k], rates[k, :k])
    weights = np.ones(len(rates))
    for k in range(1, len(rates)):
        weights[k] = weights[:k] @ rates[:k, k]
    return weights / weights.sum()
