"""Graphs and dense oracles that the tests share."""

from pathlib import Path

import networkx as nx
import numpy as np
import scipy.sparse as sp

ROOT = Path(__file__).parents[1]


def dense_abscissa(adjacency, delta=0):
    matrix = adjacency.toarray() if sp.issparse(adjacency) else np.asarray(adjacency, float)
    return np.linalg.eigvals(matrix - np.diag(np.broadcast_to(delta, len(matrix)))).real.max()


def strong(size, random, density=0.3):
    """A random directed network that is strongly connected."""
    links = (random.random((size, size)) < density) | (np.roll(np.eye(size), 1, 1) > 0)
    np.fill_diagonal(links, False)
    return links * random.uniform(0.1, 2, (size, size))


def undirected(size, random, density=0.3):
    upper = np.triu(random.random((size, size)) < density, 1) * random.uniform(0.2, 2, (size, size))
    return upper + upper.T


def awkward(random, orders=0):
    """A small network of a random kind: periodic, reducible, with loops or with isolated nodes."""
    size = int(random.choice([1, 2, 3, 5, 8, 20, 60]))
    sparse = random.random((size, size)) < 1.5 / size
    ring = np.roll(np.eye(size), 1, 1) > 0
    path = np.eye(size, k=1) + np.eye(size, k=-1) > 0
    kinds = [
        random.random((size, size)) < 0.4,
        sparse,
        sparse | sparse.T,
        ring,
        path,
        ring | sparse,
    ]
    return kinds[random.integers(6)] * 10 ** random.uniform(-orders / 2, orders / 2, (size, size))


def ring(rates):
    nodes = np.arange(len(rates))
    return sp.csr_array((rates, (nodes, np.roll(nodes, -1))))


def grid(side):
    path = sp.diags_array([np.ones(side - 1)] * 2, offsets=[1, -1])
    return sp.csr_array(sp.kronsum(path, path))


def karate():
    return nx.to_numpy_array(nx.karate_club_graph(), weight=None)
