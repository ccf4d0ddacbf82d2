"""Three ways to propose vectors that close the `Brackets` on a Perron root, the cheapest first.

1. Sweeps cost one product each, and settle most networks.
2. Arnoldi's method serves large networks whose factors would fill in, if sweeps crawl there.
3. Inverse iteration needs factors, and serves the rest: rings, grids, and weakly joined clusters.

`Brackets.test` judges every vector, so the constants here affect the time and not the answer.
"""

import numpy as np
import scipy.sparse as sp
from scipy.sparse import linalg as spla

from netcure.core.errors import ConvergenceError
from netcure.core.numerics.arrays import Floats, Sparse, submatrix
from netcure.core.numerics.brackets import LEAST_ENTRY, Brackets
from netcure.core.numerics.components import Components
from netcure.core.numerics.linear import factorise, factors_stay_sparse
from netcure.core.numerics.products import times

# Sweeps.
_MOST_SWEEPS = 600
#: A test costs several times as much as a product, so only one sweep in this many has one.
_SWEEPS_PER_TEST = 4
#: Sweeps crawl if this many of them do not bring the bounds' width down to a share of what it was.
_WINDOW = 16
#: That share. Small networks have cheap factors, and so are given up much sooner than large ones.
_WANTED_IF_SMALL = 0.1
_WANTED_IF_LARGE = 0.8
_LARGE = 2000
#: This share of the old vector stays, so that periodic graphs converge too.
_KEPT = 0.15
#: λ stays this far above the diagonal, so that x / (λ − diagonal)² cannot overflow.
_LEAST_HEIGHT = 1e-100
#: Newton steps for λ in each sweep. They start from the last sweep's, so a few are enough.
_HEIGHT_STEPS = 2

# Arnoldi's method.
#: Up to this size, a component's factors are cheap even if they are dense.
_ARNOLDI_NODES = 500
#: With more arcs per node than this, factors are taken to fill in without a look at the pattern.
_WELL_CONNECTED = 8
#: ARPACK's basis and its restarts. If these do not suffice, inverse iteration is quicker.
_BASIS = 30
_RESTARTS = 300
#: The error of its vector's entries, as a share of the largest.
_ARNOLDI_NOISE = 1e-14

# Inverse iteration.
#: Every other shift at least halves the bounds' width, so this many span 60 orders of magnitude.
_MOST_SHIFTS = 400
#: Factors cost much more than solving with them, so each set is used this often.
_SOLVES_PER_SHIFT = 4
#: Near the root Noda's steps shrink fast. One that is not below this share of the last one crawls.
_FAST = 0.25
#: After a failed shift the next is this share as far from the upper bound. If it was as near as
#: `_AT_THE_BOUND` already, it moves `_AWAY` instead. All are shares of the bounds' width.
_NEARER = 0.25
_AT_THE_BOUND = 1e-3
_AWAY = 0.3


def close(brackets: Brackets, start: Floats | None = None) -> None:
    """Narrow the bounds until none is open. `start` is a positive guess; by default all ones."""
    x = np.ones(len(brackets.diagonal)) if start is None else np.maximum(start, LEAST_ENTRY)
    brackets.test(x)
    if brackets.settled():
        return
    settled_nodes = brackets.parts.sizes[~brackets.is_open()].sum()
    # Dropping copies the matrix, which pays only if most of it goes.
    if settled_nodes > len(x) / 2:
        x = x[brackets.drop_settled()]

    x = _sweeps(brackets, x)
    if brackets.settled():
        return
    x = x[brackets.drop_settled()]

    if _factors_fill_in(brackets.arcs):
        x = _arnoldi(brackets, x)
        if brackets.settled():
            return
        x = x[brackets.drop_settled()]

    _inverse_iteration(brackets, x)
    if not brackets.settled():
        lower, upper = brackets.working_bounds()
        stuck = brackets.is_open().argmax()
        raise ConvergenceError(
            f"the Perron root lies between {lower[stuck]:.15g} and {upper[stuck]:.15g}, "
            "and these bounds do not close"
        )


def _sweeps(brackets: Brackets, x: Floats) -> Floats:
    """Iterate x ← Bx / (λ − diagonal), with λ chosen to keep each component's total.

    Unlike the power method, this does not slow down when the diagonal is uneven. We write
    λ − diagonal as height + depth, both measured from the component's largest diagonal entry.
    """
    parts = brackets.parts
    depth = parts.spread(parts.max(brackets.diagonal)) - brackets.diagonal
    uneven = bool(depth.any())
    height: Floats = np.zeros(parts.count)
    wanted = _WANTED_IF_SMALL if len(x) < _LARGE else _WANTED_IF_LARGE
    last_width = np.inf
    x = x.copy()
    for sweep in range(1, _MOST_SWEEPS + 1):
        x /= _totals(parts, x)
        if sweep % _SWEEPS_PER_TEST == 0:
            product = brackets.test(x)
            if brackets.settled():
                break
        else:
            product = times(brackets.arcs, x)
        if sweep % _WINDOW == 0:
            width = brackets.width()
            if not width < wanted * last_width:
                break
            last_width = width
        if uneven:
            height = _height(parts, product, depth, height)
            product /= parts.spread(height) + depth
        total = _totals(parts, product)
        # In place, as fresh memory costs more than the arithmetic on long vectors.
        x *= _KEPT
        product *= 1 - _KEPT
        product /= total
        x += product
    return x


def _totals(parts: Components, x: Floats) -> Floats:
    """At each node, the sum of x over its component: never 0, so that it can divide."""
    return parts.spread(np.maximum(parts.sum(x), LEAST_ENTRY))


def _height(parts: Components, product: Floats, depth: Floats, height: Floats) -> Floats:
    """Steps towards the h with S(h) = Σ product / (h + depth) = 1 in each component.

    They are Newton's steps for 1 / S, which is nearly straight in h.
    """
    floor = np.maximum(parts.max(product - depth), _LEAST_HEIGHT)  # Below it, one term exceeds 1.
    for _ in range(_HEIGHT_STEPS):
        height = np.maximum(height, floor)
        distance = parts.spread(height) + depth
        terms = product / distance
        total = parts.sum(terms)
        steepness = np.maximum(parts.sum(terms / distance), LEAST_ENTRY)
        height += total * (total - 1) / steepness
    return np.maximum(height, floor)


def _factors_fill_in(arcs: Sparse) -> bool:
    size = arcs.shape[0]
    well_connected = size > _ARNOLDI_NODES and arcs.nnz > _WELL_CONNECTED * size
    return well_connected or not factors_stay_sparse(arcs)


def _arnoldi(brackets: Brackets, x: Floats) -> Floats:
    """ARPACK on each large component, then sweeps to mend the entries that it rounds off."""
    parts = brackets.parts
    x = x.copy()
    for part in np.flatnonzero(parts.sizes > _ARNOLDI_NODES):
        nodes = parts.labels == part
        diagonal = brackets.diagonal[nodes]
        block = submatrix(brackets.arcs, nodes) + sp.diags_array(diagonal - diagonal.min())
        try:
            _, vectors = spla.eigs(block, 1, which="LR", v0=x[nodes], ncv=_BASIS, maxiter=_RESTARTS)
        except spla.ArpackError:
            continue
        x[nodes] = np.abs(vectors[:, 0])
    noise = _ARNOLDI_NOISE * parts.spread(parts.max(x))
    # Small entries that err low prove the lower bound, and those that err high the upper.
    _sweeps(brackets, np.maximum(x - noise, 0))
    return _sweeps(brackets, x + noise)


def _inverse_iteration(brackets: Brackets, x: Floats) -> None:
    """Inverse iteration, shifted to the upper bound (Noda), with bisection when it crawls.

    (σ − M)⁻¹1 is positive when the shift σ exceeds the root, and then lowers the upper bound.
    Otherwise its negative part proves that the root exceeds σ.
    """
    brackets.absorb(x)
    inwards = 0.0  # How far σ lies from the upper bound, as a share of the way to the lower one.
    last_gain = np.inf
    for _ in range(_MOST_SHIFTS):
        lower, upper = brackets.working_bounds()
        if not _try_shift(brackets, upper - inwards * (upper - lower)):
            # Singular, or an overflow: a shift a little elsewhere is neither.
            inwards = _NEARER * inwards if inwards > _AT_THE_BOUND else inwards + _AWAY
            continue
        if brackets.settled():
            return
        _, new_upper = brackets.working_bounds()
        gain = float((upper - new_upper).max())
        noda_crawls = inwards == 0 and not 0 < gain < _FAST * last_gain
        inwards = 0.5 if noda_crawls else 0.0
        last_gain = gain
        brackets.drop_settled()


def _try_shift(brackets: Brackets, shift: Floats) -> bool:
    """A few inverse steps from all ones, with a shift per component. False if one fails."""
    parts = brackets.parts
    try:
        solve = factorise(sp.diags_array(parts.spread(shift) - brackets.diagonal) - brackets.arcs)
    except RuntimeError:
        return False
    x = np.ones(len(brackets.diagonal))
    last_positive = x
    for _ in range(_SOLVES_PER_SHIFT):
        solution = solve(x)
        if not np.isfinite(solution).all():
            return False
        below_root = parts.spread(parts.min(solution) < 0)
        x = np.maximum(np.where(below_root, -solution, solution), 0)
        x /= parts.spread(np.maximum(parts.max(x), LEAST_ENTRY))
        brackets.test(x)
        last_positive = np.where(below_root, last_positive, x)
    brackets.absorb(last_positive)
    return True
