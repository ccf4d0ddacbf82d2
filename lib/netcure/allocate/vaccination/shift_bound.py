"""A lower bound on the cost of vaccination, from a shift that makes the contacts semidefinite.

Let A be symmetric. The resistances g hold the epidemic exactly when diag(g) ⪰ A. Choose a shift
λ ≥ 0 for which P = A + diag(λ) ⪰ 0, and write t_i = 1 / (g_i + λ_i). The condition becomes
diag(1/t) ⪰ P, and then every vector x obeys

    Σ t_i (Px)_i² ≤ xᵀPx .

So each x gives a *cut*: one linear inequality in t that all successful plans meet. If a node pays
in proportion to the infections that it is spared, paying a share of its price lowers t_i by at most
that share of the whole fall. The cheapest way to meet the cut is therefore a fractional knapsack,
and its cost is the bound, both for whole doses and for the coverage of groups. A perfect vaccine
is simply t_i = 0. "The shift bound" in docs/methods.md has the derivation.
"""

from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from scipy.sparse import linalg as spla

from netcure.allocate.engine.cycles import Cycles
from netcure.allocate.engine.knapsack import least_price
from netcure.allocate.engine.relaxation import mutual_arcs
from netcure.core.numerics.arrays import Floats, Sparse
from netcure.core.numerics.linear import factors_stay_sparse
from netcure.core.numerics.perron import perron_root

#: Up to this many nodes, finding all eigenvalues is quicker than finding one and proving it.
_DENSE = 500
#: A shift is raised by this share of the spectral radius, which is far more than rounding.
_MARGIN = 1e-9
#: The accuracy of an iterated eigenvalue. The shift is raised by twice this before its proof.
_ACCURACY = 1e-4
#: The most restarts of that iteration, a tuning choice. More take longer to give up, and fewer fall
#: back more often on the spectral radius, which is a safe shift but gives a weaker bound.
_RESTARTS = 100
#: A matrix with more than this share of its entries is multiplied as a dense one. It is a tuning
#: choice: a dense product is quicker for each entry, but visits the zeros too.
_NEARLY_FULL = 0.25
#: The corner between a dose and none is rounded over these shares of a node's price to each side,
#: in turn. A wide curve is easy to climb, and its top is a good start for the next. None is above
#: 1, or nodes with no value would be treated, and near the threshold the top would be at x = 0.
_WIDTHS = 1, 0.3, 0.1, 0.03, 0.01, 0.003
#: The most steps of L-BFGS at each width. More raise the bound by under 0.1% on our networks.
_STEPS = 60
#: How much more of the shift a certain node bears than one in doubt. This about halves the gap on
#: age groups; more gains little, and makes nodes that seemed certain doubtful.
_UNEVENNESS = 10
#: The share of xᵀPx that a cut gives away, so that rounding does not prove anything.
_ROUNDING = 1e-11


class Proof(NamedTuple):
    """A cost that no successful plan beats, and the `value` of treating each node.

    That is what it gains in the cut, for its price. Good plans treat the nodes with a value above
    1, and leave out those below.
    """

    bound: float
    value: Floats

    @property
    def shares(self) -> Floats:
        """The share of its price that each node would pay: nearly a best plan, for groups."""
        return _ramp(self.value, _WIDTHS[-1])


def shift_bound(cycles: Cycles, low: Floats, left: Floats, price: Floats) -> Proof:
    """The bound if, for its `price`, a node's resistance rises from `low` to low / `left`.

    A directed network is replaced by its mutual arcs, so the bound is weak if most go one way.
    """
    movable = cycles.linked & (left < 1)
    if not movable.any():
        return Proof(bound=0.0, value=np.zeros(len(low)))
    # In these units every resistance starts at 1, and the usual price is 1.
    contacts = _scaled(mutual_arcs(cycles), np.where(cycles.linked, low, 1))
    left = np.where(movable, left, 1)
    unit = float(price[movable].mean())
    price = np.where(movable, price / unit, 1)

    even = _prove(contacts, left, price, weights=np.ones(len(low)))
    # A shift only loses at the nodes in doubt, so the others can bear more of it in their place.
    # Certainty is 0 at the value 1, and reaches 1 at a factor of e to either side.
    value = even.value.clip(1 / np.e, np.e)
    certainty = np.abs(np.log(value))
    fitted = _prove(contacts, left, price, weights=1 + _UNEVENNESS * certainty)
    best = max(even, fitted, key=lambda proof: proof.bound)
    return best._replace(bound=unit * best.bound)


def _prove(contacts: Sparse, left: Floats, price: Floats, weights: Floats) -> Proof:
    """The bound for resistances that start at 1, from a shift in proportion to `weights`."""
    shift = weights * safe_shift(_scaled(contacts, weights))
    shifted = sp.csr_array(contacts + sp.diags_array(shift))
    # t = 1 / (g + shift), where treatment raises g from 1 to 1 / left, and `left` may be 0.
    untreated = 1 / (1 + shift)
    treated = left / (1 + shift * left)
    fall = untreated - treated

    x = _best_vector(shifted, untreated, fall, price)
    pressure = shifted @ x
    gain = fall * pressure**2
    need = untreated @ pressure**2 - (1 + _ROUNDING) * (x @ pressure)
    return Proof(bound=least_price(gain, price, need), value=gain / price)


def _best_vector(shifted: Sparse, untreated: Floats, fall: Floats, price: Floats) -> Floats:
    """An x ≥ 0 whose cut is dear to meet. Any x gives a valid bound, so this need not converge.

    Node i has t_i = untreated_i for free, or less by fall_i for its price. We maximise
    Σ min(t_i (Px)_i² + what node i pays) − xᵀPx, with the corner of each minimum rounded.
    """
    from scipy.optimize import minimize

    # Contact matrices are full, and a dense product is then several times quicker.
    matrix = shifted.toarray() if shifted.nnz > _NEARLY_FULL * len(price) ** 2 else shifted

    def loss(signed: Floats, width: float) -> tuple[float, Floats]:
        x = np.abs(signed)  # Vectors of mixed sign have poor local maxima.
        pressure = matrix @ x
        value = fall * pressure**2 / price
        share = _ramp(value, width)
        # The integral of the ramp: max(value − 1, 0), with its corner rounded.
        profit = share * (value - 1 + width * (1 - share))
        height = untreated @ pressure**2 - price @ profit - x @ pressure
        t = untreated - fall * share
        slope = 2 * (matrix @ (t * pressure - x))
        return -height, np.where(signed < 0, slope, -slope)

    # At the best x we have x = t · Px, and a node in doubt has fall · (Px)² = price.
    x = untreated * np.sqrt(price / np.where(fall > 0, fall, np.inf))
    for width in _WIDTHS:
        options = {"maxiter": _STEPS}
        x = np.abs(minimize(loss, x, args=(width,), jac=True, method="L-BFGS-B", options=options).x)
    return x


def _ramp(value: Floats, width: float) -> Floats:
    """The share of a treatment to buy: it rises from 0 to 1 within `width` of the value 1."""
    return ((value - 1 + width) / (2 * width)).clip(0, 1)


def _scaled(matrix: Sparse, divisors: Floats) -> Sparse:
    """The symmetric matrix with the eigenvalues of diag(1/divisors) · matrix."""
    root = sp.diags_array(divisors**-0.5)
    return sp.csr_array(root @ matrix @ root)


def safe_shift(matrix: Sparse) -> float:
    """A small λ ≥ 0 that makes matrix + λI semidefinite. The matrix is symmetric, and ≥ 0."""
    size = matrix.shape[0]
    if size <= _DENSE:
        values = np.linalg.eigvalsh(matrix.toarray())
        return max(float(_MARGIN * values[-1] - values[0]), 0.0)
    # No eigenvalue lies below minus the spectral radius, so that is the shift of last resort.
    radius = perron_root(matrix, np.zeros(size))
    shift = radius
    if radius > 0 and factors_stay_sparse(matrix):
        guess = _guess_shift(matrix, radius)
        if guess < radius and _is_definite(matrix + guess * sp.eye_array(size)):
            shift = guess
    return shift + _MARGIN * radius


def _guess_shift(matrix: Sparse, radius: float) -> float:
    """Minus the least eigenvalue, and a little more. Lanczos's method may miss that eigenvalue."""
    size = matrix.shape[0]
    # ARPACK's accuracy is relative to the eigenvalue, so we move that away from 0.
    lowered = matrix - radius * sp.eye_array(size)
    start = np.random.default_rng(0).normal(size=size)
    try:
        least = spla.eigsh(lowered, 1, which="SA", v0=start, tol=_ACCURACY, maxiter=_RESTARTS)[0][0]
    except spla.ArpackError:
        return radius
    return max(float(-least * (1 + 2 * _ACCURACY) - radius), 0.0)


def _is_definite(matrix: Sparse) -> bool:
    """Whether elimination down the diagonal meets only positive pivots, which proves it."""
    try:
        factors = spla.splu(
            sp.csc_array(matrix),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options={"SymmetricMode": True},
        )
    except RuntimeError:  # The matrix is singular.
        return False
    down_the_diagonal = np.array_equal(factors.perm_r, factors.perm_c)
    return down_the_diagonal and bool((factors.U.diagonal() > 0).all())
