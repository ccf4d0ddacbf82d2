"""The geometric programs of Ogura and Preciado (Theorems 1 to 3), in cvxpy.

They are written in logarithms, with one term per edge. Where the chapter maximises a positive
decay rate, these minimise the abscissa, which may have either sign.
"""

from typing import Any

import cvxpy as cp
import numpy as np
import scipy.sparse as sp

from netcure.core.errors import InputError
from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import Floats, Sparse
from netcure.models.adaptive import AdaptiveNetwork
from netcure.models.contacts import ContactModel, as_model
from netcure.reference.convex import solve

#: The most that a full vaccine, or a full antidote, costs (after eq. 9).
_FULL_DOSE = 0.5


def rates_program(
    model: ContactModel | NetworkLike,
    beta: tuple[float, float],
    delta: tuple[float, float],
    budget: float,
    q: float = 0.1,
    r: float = 0.1,
) -> tuple[Floats, Floats]:
    """Theorems 1 and 2, with the costs of eq. 9 and δ̂ = 2δ̄. Returns β and δ."""
    model = as_model(model)
    contacts, switching, owner = model.linear_bound
    log_beta, beta_cost, beta_box = _tunable(
        len(model), natural=beta[1], extreme=beta[0], power=q, most=_FULL_DOSE
    )
    # The variable for recovery is the rest δ̃ = δ̂ − δ, which money lowers as it lowers β.
    ceiling = 2 * delta[1]
    log_rest, delta_cost, delta_box = _tunable(
        len(model), natural=ceiling - delta[0], extreme=ceiling - delta[1], power=r, most=_FULL_DOSE
    )
    y = cp.Variable(len(owner))
    rows = _row_sums(contacts, y, log_beta[owner]) + _row_sums(switching, y, 0 * y)
    _minimise(
        rows + cp.exp(log_rest)[owner], [*beta_box, *delta_box, beta_cost + delta_cost <= budget]
    )
    return np.exp(log_beta.value), ceiling - np.exp(log_rest.value)


def cutting_program(
    model: AdaptiveNetwork, beta: float, delta: float, cutting: tuple[float, float], budget: float
) -> Floats:
    """Theorem 3, with the cost of §4.3. Returns the cutting rates."""
    size = len(model)
    owner = model.linear_bound.owner
    ceiling = 100 * cutting[1]  # The chapter's φ̂. The variable is the rest, φ̂ − φ.
    log_rest, cost, box = _tunable(
        size, natural=ceiling - cutting[0], extreme=ceiling - cutting[1], power=1, most=1
    )
    y = cp.Variable(len(owner))
    # The model's matrix has its own cutting rates on the diagonal, so we add the difference.
    change = (cp.exp(log_rest) - ceiling + model.cutting)[owner]
    rows = _row_sums(model.matrix(beta, delta), y, 0 * y)
    is_edge = np.arange(len(owner)) >= size
    _minimise(rows + cp.multiply(is_edge, change), [*box, cost <= budget])
    return ceiling - np.exp(log_rest.value)


def _tunable(
    size: int, natural: float, extreme: float, power: float, most: float
) -> tuple[Any, Any, list[Any]]:
    """The logarithm of a quantity that money lowers, its total cost, and its bounds."""
    if not 0 < extreme < natural:
        raise InputError("the geometric programs need bounds (lo, hi) with 0 < lo < hi")
    span = np.log(natural / extreme)
    share = cp.Variable(size)
    cost = most * cp.sum(cp.exp(power * span * share) - 1) / np.expm1(power * span)
    return np.log(natural) - span * share, cost, [share >= 0, share <= 1]


def _row_sums(matrix: Sparse, y: Any, log_factor: Any) -> Any:
    """Σ_s factor_r M_rs exp(y_s − y_r). A negative diagonal enters as a constant."""
    entries = matrix.tocoo()
    constant = np.minimum(matrix.diagonal(), 0)
    # Masking copies. In SciPy 1.15, `matrix.maximum(0)` shares its indices with the model's matrix.
    positive = entries.data > 0
    rows = entries.row[positive]
    columns = entries.col[positive]
    values = entries.data[positive]
    if not len(values):
        return constant
    weights = sp.csr_array((values, (rows, np.arange(len(values)))), (len(constant), len(values)))
    return weights @ cp.exp(log_factor[rows] + y[columns] - y[rows]) + constant


def _minimise(rows: Any, constraints: list[Any]) -> None:
    abscissa = cp.Variable()
    solve(cp.Problem(cp.Minimize(abscissa), [rows <= abscissa, *constraints]), "CLARABEL")
