"""A first y for directed networks that are undirected ones in disguise.

The flow on the arc (i, j) is proportional to B_ij exp(y_j − y_i). It equals the flow on the
reverse arc if

    y_i − y_j = log(B_ij / B_ji) / 2.

Some y meets this on every arc if each link goes both ways and the links form a tree, or if B is a
symmetric matrix with scaled rows. That y is then the optimum, which sweeps would approach slowly.
"""

import numpy as np

from netcure.allocate.engine.cycles import Cycles, Point
from netcure.core.numerics.arrays import Floats, Ints, same_pattern
from netcure.core.numerics.components import search_forest

#: Flows count as balanced within this share, which allows for rounding along deep trees.
_BALANCED = 1e-6


def symmetrising_y(cycles: Cycles) -> Floats:
    """The y that makes every flow equal to its reverse if there is one, and otherwise 0."""
    size = cycles.rates.shape[0]
    if cycles.symmetric or not same_pattern(cycles.rates, cycles.transposed):
        return np.zeros(size)
    y = _along_a_tree(cycles)
    with np.errstate(all="ignore"):  # A y that fits the tree alone may overflow on other arcs.
        right, left = cycles.ratios(Point(z=np.ones(size), y=y))
        balanced = np.allclose(right, left, rtol=_BALANCED, atol=0)
    return y if balanced else np.zeros(size)


def _along_a_tree(cycles: Cycles) -> Floats:
    """The y that meets the equation on a spanning tree of each component, rooted at its hub."""
    nodes = np.arange(cycles.rates.shape[0])
    degrees = np.diff(cycles.rates.indptr).astype(float)
    parents = search_forest(cycles.rates, roots=cycles.parts.argmax(degrees))
    parents = np.where(parents < 0, nodes, parents)
    rises = np.zeros(len(nodes))
    i = nodes[parents != nodes]
    if len(i):
        j = parents[i]
        rises[i] = np.log(cycles.rates[i, j] / cycles.transposed[i, j]) / 2
    return _sums_to_root(parents, rises)


def _sums_to_root(parents: Ints, values: Floats) -> Floats:
    """Each node's value plus those of its ancestors, by doubling. A root's value must be 0."""
    ancestors = parents
    while (ancestors != ancestors[ancestors]).any():
        values = values + values[ancestors]
        ancestors = ancestors[ancestors]
    return values
