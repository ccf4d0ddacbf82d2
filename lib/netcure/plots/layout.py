"""Where to draw each node."""

import networkx as nx
import numpy as np

from netcure.core.network import Network
from netcure.core.numerics.arrays import Floats

#: The space between two parts of a network, where a part of n nodes has a radius of about √n.
_SPACE = 1.5
#: Rounds of pushing nodes apart, each by a quarter of their overlap, so that they do not swing.
_PUSHES = 50


def layout(network: Network) -> Floats:
    """A position per node. It depends on the links alone, so a network always looks the same."""
    graph = nx.from_scipy_sparse_array((network.adjacency + network.rates).sign())
    parts = sorted(map(sorted, nx.connected_components(graph)), key=len, reverse=True)
    if len(parts) == 1:
        return _connected(graph)
    # The parts stand in rows, largest first, each with room in proportion to its nodes.
    positions = np.zeros((len(network), 2))
    row_width = 3 * np.sqrt(len(network))
    left = 0.0
    top = 0.0
    bottom = 0.0
    for part in parts:
        places = _connected(graph.subgraph(part)) * np.sqrt(len(part) - 1)
        places -= places.min(axis=0)
        width, height = places.max(axis=0) + _SPACE
        if left > 0 and left + width > row_width:
            left = 0.0
            top = bottom
        positions[part] = places + np.array([left, top - height])
        left += width
        bottom = min(bottom, top - height)
    positions -= (positions.min(axis=0) + positions.max(axis=0)) / 2
    return positions / np.abs(positions).max()


def _connected(graph: nx.Graph) -> Floats:
    """Distances on the page follow those along the links, and the long axis lies flat."""
    if len(graph) == 1:
        return np.zeros((1, 2))
    places = nx.kamada_kawai_layout(graph, weight=None)
    positions = np.array([places[node] for node in sorted(graph)])
    positions -= positions.mean(axis=0)
    _, _, main_axes = np.linalg.svd(positions, full_matrices=False)
    positions = positions @ main_axes.T
    # The signs of those axes are arbitrary, so the first node is put at the lower left.
    mirror = np.where(positions[0] > 0, -1, 1)
    positions *= mirror / np.abs(positions).max()
    return _spread(positions, gap=0.9 / np.sqrt(len(positions)))


def _spread(positions: Floats, gap: float) -> Floats:
    """Push apart the nodes that are closer than `gap`, so that their discs do not overlap."""
    for _ in range(_PUSHES):
        offsets = positions[:, None] - positions
        distances = np.linalg.norm(offsets, axis=2, keepdims=True).clip(1e-9)
        overlaps = offsets * (gap / distances - 1).clip(0)
        positions = positions + overlaps.sum(axis=1) / 4
    return positions
