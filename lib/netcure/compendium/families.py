"""The graphs on which the papers experiment."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from netcure.core.network import Network
from netcure.core.numerics.arrays import Ints, Mask, with_entries


class Communities(NamedTuple):
    """A network with an equitable partition into cells, and the nodes that are central."""

    network: Network
    cells: Ints
    central: Mask


def erdos_renyi(size: int, p: float, random: np.random.Generator) -> Network:
    """Each pair is linked with probability p. The pairs are drawn row by row."""
    linked = np.zeros((size, size), dtype=bool)
    linked[~np.tri(size, dtype=bool)] = random.random(size * (size - 1) // 2) < p
    linked |= linked.T
    columns = np.flatnonzero(linked) % size
    ends = np.r_[0, np.cumsum(linked.sum(axis=1))]
    return Network(sp.csr_array((np.ones(len(columns)), columns, ends), (size, size)))


def random_rates(network: Network, low: float, high: float, random: np.random.Generator) -> Network:
    """The same links with uniform random rates: one per arc, or per edge if undirected."""
    links = network.adjacency if network.directed else sp.triu(network.adjacency, format="csr")
    rates = with_entries(links, random.uniform(low, high, links.nnz))
    return Network(rates if network.directed else rates + sp.triu(rates, 1).T, network.nodes)


def interconnected_stars(hubs: Network, k: int, leaf_rate: ArrayLike) -> Communities:
    """Give each hub k leaves. A hub is a cell, and so are its leaves; hubs come first."""
    m = len(hubs)
    spokes = sp.kron(sp.diags_array(np.full(m, leaf_rate, dtype=float)), np.ones((1, k)))
    matrix = sp.block_array([[hubs.adjacency, spokes], [spokes.T, None]])
    cells = np.r_[np.arange(m), m + np.repeat(np.arange(m), k)]
    return Communities(Network(matrix), cells, cells < m)


def complete_bipartite(k0: int, k1: int, rate: float = 1) -> Communities:
    """Each of k0 central nodes is linked to each of k1 terminal ones."""
    cells = np.repeat([0, 1], [k0, k1])
    return Communities(Network(rate * (cells[:, None] != cells)), cells, cells == 0)


def four_communities() -> Communities:
    """An equitable example: one central node, a pair, a ring of four and a ring of six."""
    pair = [1, 2]
    square = [3, 4, 5, 6]
    hexagon = [7, 8, 9, 10, 11, 12]
    edges = [(0, 1), (0, 2), (1, 2), *((0, node) for node in square)]
    edges += [(ring[i - 1], node) for ring in (square, hexagon) for i, node in enumerate(ring)]
    edges += [(pair[i // 3], node) for i, node in enumerate(hexagon)]
    cells = np.repeat(np.arange(4), [1, 2, 4, 6])
    return Communities(Network.from_edges(edges, range(13)), cells, cells == 0)


#: Where to draw the nodes of `four_communities`, so that no link passes behind a node.
FOUR_COMMUNITIES_LAYOUT = np.array(
    [
        [0, 0.7, 0.7, -0.55, -1.35, -1.35, -0.55, 1.3, 1.85, 2.4, 2.4, 1.85, 1.3],
        [0, 0.95, -0.95, 1.0, 0.5, -0.5, -1.0, 0.4, 1.2, 0.45, -0.45, -1.2, -0.4],
    ]
).T


def directed_communities(rates: Sequence[float]) -> Communities:
    """A directed equitable example, with cells of three, three and six nodes.

    Infection travels one way only. The four `rates` are those from the first cell to the second,
    from the second to the third, from the third back to the first, and round the first cell.
    """
    onward, outward, back, around = rates
    arcs = []
    for i in range(3):
        arcs += [(i, 3 + i, onward), (i, (i + 1) % 3, around)]
        for last in (6 + 2 * i, 7 + 2 * i):
            arcs += [(3 + i, last, outward), (last, (i + 1) % 3, back)]
    cells = np.repeat(np.arange(3), [3, 3, 6])
    return Communities(Network.from_edges(arcs, range(12), directed=True), cells, cells == 0)
