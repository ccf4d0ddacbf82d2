"""Seeded graphs, and the real ones."""

import os
from pathlib import Path

import numpy as np
import scipy.sparse as sp

from netcure import Network
from netcure.compendium import places
from netcure.compendium.datasets import DATASETS


def dataset(name: str, *, directed: bool) -> Network:
    """The largest strong component of a data set of the compendium; never a stand-in."""
    edges = [(int(u), int(v)) for u, v in DATASETS[name].load(places.DOWNLOADS)]
    return Network.from_edges(edges, directed=directed).largest_component()


def workplace() -> Network:
    """Who ever met whom in the workplace data."""
    rows = DATASETS["workplace-contacts"].load(places.DOWNLOADS)
    return Network.from_edges(sorted({tuple(sorted(row[1:])) for row in rows}))


def sample(name: str) -> Path:
    """A file in the samples folder of NETCURE_DATA."""
    path = Path(os.environ.get("NETCURE_DATA", ""), "samples", name)
    if not path.is_file():
        raise FileNotFoundError(f"$NETCURE_DATA/samples/{name} is missing")
    return path


def grid(side: int) -> sp.csr_array:
    """A square grid with a random rate on each arc."""
    path = sp.diags_array([np.ones(side - 1)] * 2, offsets=[1, -1])
    matrix = sp.csr_array(sp.kronsum(path, path))
    matrix.data = np.random.default_rng(0).random(matrix.nnz)
    return matrix


def ring(size: int) -> sp.csr_array:
    """A directed ring with rates over two orders of magnitude."""
    nodes = np.arange(size)
    rates = 10 ** np.random.default_rng(0).uniform(-1, 1, size)
    return sp.csr_array((rates, (nodes, np.roll(nodes, -1))))


def triangles(count: int) -> sp.csr_array:
    """Directed triangles in a chain: each is a strong component."""
    nodes = np.arange(3 * count)
    tails = np.r_[nodes, nodes[:-3]]
    heads = np.r_[nodes - nodes % 3 + (nodes + 1) % 3, nodes[3:]]
    return sp.csr_array((np.random.default_rng(0).random(len(tails)), (tails, heads)))


def heavy_tailed(size: int, arcs: int, *, directed: bool = True) -> sp.csr_array:
    """A Chung–Lu graph with degree exponent 2.5, random rates and nodes in random order."""
    random = np.random.default_rng(0)
    weights = np.arange(1, size + 1) ** (-2 / 3)
    order = random.permutation(size).astype(np.int32)
    ends = order[
        random.choice(size, (2, arcs if directed else arcs // 2), p=weights / weights.sum())
    ]
    ends = ends[:, ends[0] != ends[1]]
    matrix = sp.csr_array((random.random(ends.shape[1]), tuple(ends)), (size, size))
    return matrix if directed else sp.csr_array(matrix + matrix.T)
