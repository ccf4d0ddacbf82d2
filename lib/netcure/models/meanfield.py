"""The mean-field SIS model (NIMFA): dp/dt = (1 − p) ∘ Bp − δ ∘ p."""

from __future__ import annotations

import numpy as np
import scipy.sparse as sp

from netcure.core.errors import ConvergenceError
from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics import products
from netcure.core.numerics.arrays import (
    Floats,
    Mask,
    Sparse,
    rescale,
    row_sums,
    scale_rows,
    submatrix,
)
from netcure.core.numerics.components import reachable
from netcure.core.numerics.linear import LinearSolver
from netcure.core.numerics.perron import growing, perron_root
from netcure.core.progress import progress
from netcure.core.values import PerNode, per_node
from netcure.models.contacts import ContactModel

# Sweeps.
#: They end at a step of this share of the largest v, if it is at most `_CONVERGING` times the one
#: before. At that pace all further steps add up to less than ten times this one.
_SMALL_STEP = 1e-12
_CONVERGING = 0.9
#: After the first few, a step above this share of the one before hands over to Newton's method.
_FIRST_SWEEPS = 10
_CRAWLING = 0.85
#: Sweeps that do not crawl gain fourteen digits in this many.
_MOST_SWEEPS = 200
#: A smaller v is about to underflow. It would be lost, though it may feed others.
_LEAST_PROBABILITY = 1e-290

# Newton's method.
#: It ends when no v moves by more than this, which is rounding.
_SETTLED = 1e-14
#: Near the threshold rounding is magnified. So it also ends once steps below `_NOISY` have failed
#: `_STALLS` times to be the smallest so far.
_NOISY = 1e-8
_STALLS = 3
#: The next step corrects this one, so each is solved only to this relative error.
_STEP_ACCURACY = 1e-6
#: No step takes more than this share off a v, which keeps it positive.
_MOST_FALL = 0.99
#: Where infection flows one way, the edge of the epidemic recedes by only a node or so in a step.
#: So the number of steps that are allowed grows with the nodes.
_MOST_STEPS = 200
_MORE_STEPS_PER_NODE = 50


def abscissa(network: NetworkLike | ContactModel, delta: PerNode) -> float:
    """The growth rate of a small outbreak: the rightmost eigenvalue of B − diag(δ).

    The epidemic dies out below 0, in the mean-field model and in the exact process alike.

    Examples
    --------
    >>> round(abscissa([[0, 2], [2, 0]], delta=3), 9)
    -1.0
    """
    if isinstance(network, ContactModel):
        return network.abscissa(1, delta)
    net = as_network(network)
    return perron_root(net.adjacency, -per_node(delta, net.nodes, "delta"), net.components)


def steady_state(network: NetworkLike, delta: PerNode) -> Floats:
    """Each node's long-run probability of infection, after everyone starts infected.

    It is the largest solution of (1 − v) ∘ Bv = δ ∘ v. It is exactly 0 wherever no strong
    component above its threshold can reach. A node with δ = 0 never recovers: it has v = 1, and
    keeps infecting others.

    Examples
    --------
    >>> steady_state([[0, 2], [2, 0]], delta=0.5)
    array([0.75, 0.75])
    """
    net = as_network(network)
    recovery = per_node(delta, net.nodes, "delta")
    sources = growing(net.adjacency, -recovery, net.components) | (recovery == 0)
    if not sources.any():
        return np.zeros(len(net))
    return _endemic_state(net.rates, recovery, reachable(net.adjacency, sources))


def _endemic_state(rates: Sparse, delta: Floats, endemic: Mask) -> Floats:
    """The fixed point of v ↦ Bv / (Bv + δ), approached from above on the `endemic` nodes.

    The map is monotone and concave, so sweeps and Newton steps from v = 1 both descend to the
    largest fixed point. Sweeps are cheaper, but crawl near the threshold.
    """
    v: Floats = endemic.astype(float)
    never_recovers = delta == 0
    last_step = np.inf
    for sweep in range(_MOST_SWEEPS):
        target = products.times(rates, v)
        target[never_recovers] = 1  # Any positive pressure gives such a node v = 1.
        target /= target + delta
        if np.min(target, initial=1, where=endemic) < _LEAST_PROBABILITY:
            break
        step = (v - target).max()
        v = target
        if step <= _SMALL_STEP * v.max() and step <= _CONVERGING * last_step:
            return v
        if sweep >= _FIRST_SWEEPS and step > _CRAWLING * last_step:
            break
        last_step = step
    v[endemic] = _newton(submatrix(rates, endemic), delta[endemic], v[endemic])
    return v


def _newton(rates: Sparse, delta: Floats, v: Floats) -> Floats:
    """Newton's method, with each node measured in units of its own v.

    Where infection flows one way, a value far below the least float can feed a large one. So we
    keep y = log v, and the rates B_ij v_j / v_i, which stay moderate.
    """
    y = np.log(v)
    arcs = rescale(rates, y)
    identity = sp.eye_array(len(v), format="csr")
    solve = LinearSolver()
    least_moved = np.inf
    stalls = 0
    with progress("steady state") as report:
        for _ in range(_MOST_STEPS + _MORE_STEPS_PER_NODE * len(v)):
            pressure = np.where(delta == 0, 1, row_sums(arcs))  # Bv / v
            turnover = pressure * v + delta  # Bv + δ
            residual = 1 - pressure / turnover  # (v − Bv / (Bv + δ)) / v
            jacobian = identity - scale_rows(arcs, delta / turnover / turnover)
            fall = np.minimum(solve(jacobian, residual, _STEP_ACCURACY), _MOST_FALL)
            step = np.minimum(np.log1p(-fall), -y)  # No v rises above 1.

            y += step
            arcs = rescale(arcs, step)
            new_v = np.exp(y)
            moved = np.abs(new_v - v).max()
            v = new_v
            if least_moved <= moved <= _NOISY:
                stalls += 1
            least_moved = min(least_moved, moved)
            if moved <= _SETTLED or stalls == _STALLS:
                return np.where(delta > 0, v, 1)
            if not np.isfinite(moved):
                break
            report(f"moved by {moved:.0e}")
    raise ConvergenceError(f"the steady state still moves by {moved:.1e} per step")
