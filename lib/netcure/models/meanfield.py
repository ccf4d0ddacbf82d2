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
    v: Floats = 1.0 * endemic
    moved, stuck = np.inf, delta == 0  # Such a node stays infected, whatever reaches it.
    for sweep in range(200):
        target = products.times(rates, v)
        target[stuck] = 1
        target /= target + delta
        if np.min(target, initial=1, where=endemic) < 1e-290:
            break  # A value that underflows is lost, though it may feed others.
        v, moved, before = target, (v - target).max(), moved
        # At this rate of convergence, ten times the step bounds the error.
        if moved <= 1e-12 * v.max() and moved <= 0.9 * before:
            return v
        if sweep >= 10 and moved > 0.85 * before:
            break
    v[endemic] = _newton(submatrix(rates, endemic), delta[endemic], v[endemic])
    return v


def _newton(rates: Sparse, delta: Floats, v: Floats) -> Floats:
    """Newton's method, with each node measured in units of its own v.

    Where infection flows one way, a value far below the least float can feed a large one. There the
    edge of the epidemic also recedes by only a node or so in a step, so many steps are allowed.
    """
    y, solve, least, stalled = np.log(v), LinearSolver(), np.inf, 0
    arcs, identity = rescale(rates, y), sp.eye_array(len(v), format="csr")
    with progress("steady state") as report:
        for _ in range(200 + 50 * len(v)):
            pressure = np.where(delta == 0, 1, row_sums(arcs))
            total = pressure * v + delta
            jacobian = identity - scale_rows(arcs, delta / total / total)
            step = np.log1p(-np.minimum(solve(jacobian, 1 - pressure / total, 1e-6), 0.99))
            step = np.minimum(step, -y)
            y, arcs, before = y + step, rescale(arcs, step), v
            v = np.exp(y)
            moved = np.abs(v - before).max()
            least, stalled = min(least, moved), stalled + (least <= moved <= 1e-8)
            if moved <= 1e-14 or stalled == 3:
                return np.where(delta > 0, v, 1)
            if not np.isfinite(moved):
                break
            report(f"moved by {moved:.0e}")
    raise ConvergenceError(f"the steady state still moves by {moved:.1e} per step")
