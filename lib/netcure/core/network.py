"""A weighted, directed contact network with labelled nodes."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from numbers import Real
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from netcure.core.errors import InputError
from netcure.core.numerics.arrays import (
    Ints,
    Sparse,
    read_only,
    same_pattern,
    scale_rows,
    with_entries,
)
from netcure.core.numerics.components import Components
from netcure.core.numerics.products import transpose
from netcure.core.values import PerNode, as_floats, listing, per_node, repeated

if TYPE_CHECKING:
    import networkx as nx

#: Above this many arcs, a sample of them is checked for symmetry before a transpose is made.
_MANY_ARCS = 100_000
_SAMPLE = 20


class Graph(Protocol):
    """A networkx graph, described without loading networkx."""

    def is_directed(self) -> bool:
        """Whether its links have a direction."""


class Network:
    """Who infects whom, and at what rate.

    Parameters
    ----------
    source
        A networkx graph (its ``weight`` attribute counts, default 1), or a square matrix in
        which the row infects the column: sparse, an array or a DataFrame. It is copied.
    nodes
        Labels for the rows of a matrix. The default is 0, 1, 2, ...
    directed
        By default, what the graph declares, or whether the matrix is asymmetric.

    Attributes
    ----------
    nodes
        The labels, in the order of every per-node array.
    adjacency
        Sparse matrix in which the row infects the column.

    Examples
    --------
    >>> Network.from_edges([("a", "b", 0.5), ("b", "c")], directed=True)
    <Network: 3 nodes, 2 arcs, directed>
    """

    adjacency: Sparse
    nodes: Sequence[Hashable]
    #: A subclass that owns its matrix sets this to False, which saves a copy of it.
    _copies = True

    def __init__(
        self,
        source: NetworkLike,
        nodes: Iterable[Hashable] | None = None,
        directed: bool | None = None,
    ) -> None:
        given: Any = source
        if hasattr(given, "is_directed"):
            given = Network.from_edges(
                given.edges(data="weight", default=1), given.nodes, given.is_directed()
            )
        if isinstance(given, Network):
            nodes = given.nodes if nodes is None else nodes
            directed = given.directed if directed is None else directed
            given = given.adjacency
        elif hasattr(given, "columns"):
            nodes = given.index if nodes is None else nodes
            given = _aligned(given)
        self.adjacency = _square_matrix(given, self._copies)
        self.nodes = _labels(nodes, self.adjacency.shape[0])
        self._check_rates()
        self._directed = directed
        if directed is False and not self.symmetric:
            raise InputError("an undirected network needs a symmetric matrix")

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Sequence[Any]],
        nodes: Iterable[Hashable] | None = None,
        directed: bool = False,
    ) -> Network:
        """Build a network from (u, v) or (u, v, rate): u infects v. Repeated edges add up."""
        triples = [_triple(edge) for edge in edges]
        ends = [node for edge in triples for node in edge[:2]]
        labels = tuple(dict.fromkeys(ends) if nodes is None else nodes)
        rows, columns = positions(labels, ends, "the edges").reshape(-1, 2).T
        rates = np.array([edge[2] for edge in triples], dtype=float)
        matrix = sp.csr_array((rates, (rows, columns)), shape=(len(labels), len(labels)))
        if not directed:  # Each edge in both directions, but a loop only once.
            matrix = matrix + matrix.T - sp.diags_array(matrix.diagonal())
        return cls(matrix, labels, directed)

    @cached_property
    def rates(self) -> Sparse:
        """The papers' matrix B, the transpose of `adjacency`: B_ij is the rate from j to i."""
        return transpose(self.adjacency)

    @cached_property
    def symmetric(self) -> bool:
        """Whether every arc has a reverse arc with the same rate."""
        matrix = self.adjacency
        if matrix.nnz > _MANY_ARCS:
            sample = np.arange(0, matrix.nnz, matrix.nnz // _SAMPLE, dtype=matrix.indptr.dtype)
            reverse_rates = matrix[matrix.indices[sample], _rows_of(matrix, sample)]
            if (reverse_rates != matrix.data[sample]).any():
                return False
        return same_pattern(matrix, self.rates) and np.array_equal(matrix.data, self.rates.data)

    @property
    def directed(self) -> bool:
        """Whether links have a direction."""
        return not self.symmetric if self._directed is None else self._directed

    @property
    def links(self) -> int:
        """The number of arcs, or of edges if the network is undirected."""
        if self.directed:
            return int(self.adjacency.nnz)
        return int(self.adjacency.nnz + np.count_nonzero(self.adjacency.diagonal())) // 2

    @cached_property
    def components(self) -> Components:
        """The strong components."""
        return Components.strong(self.adjacency)

    def positions(self, labels: Iterable[Hashable], name: str = "the labels") -> Ints:
        """Where the given labels stand in `nodes`."""
        return positions(self.nodes, list(labels), name)

    def scaled(self, *, sender: PerNode = 1, receiver: PerNode = 1) -> Network:
        """The network with each rate u → v multiplied by ``sender[u] * receiver[v]``."""
        matrix = scale_rows(self.adjacency, per_node(sender, self.nodes, "sender"))
        factors = per_node(receiver, self.nodes, "receiver")[matrix.indices]
        return Network(with_entries(matrix, matrix.data * factors), self.nodes)

    def largest_component(self) -> Network:
        """The largest strong component."""
        keep = np.flatnonzero(self.components.labels == self.components.sizes.argmax())
        labels = [self.nodes[i] for i in keep.tolist()]
        return Network(self.adjacency[keep][:, keep], labels, self.directed)

    def to_networkx(self) -> nx.Graph:
        """A networkx graph with the rates as ``weight``."""
        import networkx as nx

        kind = nx.DiGraph if self.directed else nx.Graph
        graph = nx.from_scipy_sparse_array(self.adjacency, create_using=kind)
        return nx.relabel_nodes(graph, dict(enumerate(self.nodes)))

    def __len__(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        kind = "arcs, directed" if self.directed else "edges, undirected"
        return f"<Network: {len(self):,} nodes, {self.links:,} {kind}>"

    def _check_rates(self) -> None:
        matrix = self.adjacency
        least = matrix.data.min(initial=1)
        most = matrix.data.max(initial=1)
        if not (least >= 0 and most < np.inf):  # NaN fails both.
            entry = np.argmin(np.isfinite(matrix.data) & (matrix.data >= 0))
            sender = self.nodes[int(_rows_of(matrix, entry))]
            receiver = self.nodes[matrix.indices[entry]]
            raise _bad_rate(sender, receiver, matrix.data[entry])
        if least == 0:
            matrix.eliminate_zeros()
        read_only(matrix.data)


#: A `Network`, a networkx graph, a SciPy sparse matrix, an array or a square DataFrame.
NetworkLike: TypeAlias = Network | Graph | sp.sparray | sp.spmatrix | ArrayLike


def as_network(network: NetworkLike) -> Network:
    """`network` itself if it is a `Network`, else a new one."""
    return network if isinstance(network, Network) else Network(network)


def _square_matrix(source: Any, copy: bool) -> Sparse:
    """`source` in compressed rows of floats, with sorted indices and no repeated entry."""
    matrix = source if sp.issparse(source) else as_floats(source)
    if matrix is None or matrix.dtype.kind not in "biuf" or matrix.ndim == 0:
        raise InputError(
            "a network must be a Network, a networkx graph or a square matrix of real numbers, "
            f"not this {type(source).__name__}"
        )
    if 0 in matrix.shape:
        raise InputError("the network is empty: it has no nodes")
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"the adjacency matrix must be square, not of shape {matrix.shape}")
    is_in_rows = getattr(matrix, "format", None) == "csr"
    rows: Sparse = matrix if is_in_rows else sp.csr_array(matrix, dtype=float)
    # Short indices take less memory, and so make every product faster.
    fits_short = max(rows.nnz, rows.shape[0]) < np.iinfo(np.int32).max
    index_type = np.int32 if fits_short else np.int64
    entries = rows.data.astype(float, copy=copy)
    columns = rows.indices.astype(index_type, copy=copy)
    starts = rows.indptr.astype(index_type, copy=copy)
    result = sp.csr_array((entries, columns, starts), rows.shape)
    result.sum_duplicates()
    return result


def _rows_of(matrix: Sparse, entries: Any) -> Any:
    """The row of a stored entry, or of each of several."""
    return np.searchsorted(matrix.indptr, entries, side="right") - 1


def _aligned(frame: Any) -> Any:
    """A DataFrame's values, with its columns in the order of its rows."""
    odd = set(frame.index) ^ set(frame.columns)
    if odd:
        raise InputError(f"the table's rows and columns have different labels: {listing(odd)}")
    return frame[list(frame.index)].to_numpy()


def _labels(nodes: Iterable[Hashable] | None, size: int) -> Sequence[Hashable]:
    if nodes is None:
        return range(size)
    if isinstance(nodes, np.ndarray):
        nodes = nodes.tolist()
    labels = nodes if isinstance(nodes, range) else tuple(nodes)
    if len(labels) != size:
        raise InputError(f"nodes has length {len(labels)}, but the matrix has {size} rows")
    if isinstance(labels, tuple) and len(set(labels)) != size:
        raise InputError(f"nodes has repeated labels: {listing(repeated(labels))}")
    return labels


def positions(nodes: Sequence[Hashable], labels: Sequence[Hashable], name: str) -> Ints:
    """Where the given labels stand in `nodes`."""
    position = {node: i for i, node in enumerate(nodes)}
    unknown = dict.fromkeys(label for label in labels if label not in position)
    if unknown:
        raise InputError(f"unknown labels in {name}: {listing(unknown)}")
    return np.array([position[label] for label in labels], dtype=np.intp)


def _triple(edge: Sequence[Any]) -> tuple[Hashable, Hashable, float]:
    if not hasattr(edge, "__len__") or len(edge) not in (2, 3):
        raise InputError(f"an edge must be (u, v) or (u, v, rate), not {edge!r}")
    rate = edge[2] if len(edge) == 3 else 1
    if not (isinstance(rate, Real | np.bool_) and 0 <= float(rate) < np.inf):
        raise _bad_rate(edge[0], edge[1], rate)
    return edge[0], edge[1], float(rate)


def _bad_rate(sender: Hashable, receiver: Hashable, rate: Any) -> InputError:
    return InputError(
        f"the rate from node {sender!r} to node {receiver!r} must be a finite number "
        f"that is not negative, not {listing([rate])}"
    )
