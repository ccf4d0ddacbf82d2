"""The long-run illness of a small network from its master equation, written out in full."""

import numpy as np
import scipy.sparse as sp
from scipy.sparse.linalg import splu


def exact_illness(adjacency, delta, imports, beta=1, severity=1):
    """The share ill, each node's probability, and minus the share's derivative in each δ."""
    size = len(adjacency)
    states = np.arange(2**size)
    ill = states[:, None] >> np.arange(size) & 1
    flipped = states[:, None] ^ 1 << np.arange(size)
    rates = np.where(ill, delta, beta * (ill @ np.asarray(adjacency, float) + imports))
    jumps = sp.csr_array((rates.ravel(), (states.repeat(size), flipped.ravel())))
    generator = jumps - sp.diags_array(rates.sum(axis=1))
    weights = np.broadcast_to(severity, size) / np.broadcast_to(severity, size).sum()
    # With ones in its first column, the generator gives the distribution and Poisson's equation.
    factors = splu(sp.hstack([np.ones((len(states), 1)), generator[:, 1:]], format="csc"))
    distribution = factors.solve(1.0 * (states == 0), "T")
    future = -factors.solve(ill @ weights)
    future[0] = 0
    by_node = distribution @ ill
    return by_node @ weights, by_node, distribution @ (ill * (future[:, None] - future[flipped]))
