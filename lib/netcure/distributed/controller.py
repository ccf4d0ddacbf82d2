"""One rank's nodes, the arcs into and out of them, and its exchanges with its neighbours."""

from bisect import bisect_left
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import scipy.sparse as sp

from netcure.core.numerics.arrays import Floats, Ints, Sparse, by_row, keep_entries, row_indices
from netcure.distributed.team import Team
from netcure.files.links import Census, Links, adjacency
from netcure.files.options import Options

#: `Controller.order` holds the rank that first read a label above this bit, and its place below.
RANK_BIT = 40
#: Each rank offers the labels of about this many links, from which all agree who owns which nodes.
_SAMPLED_LINKS = 500


class Arcs:
    """A row for each own node, and a column for each own node and then each boundary node.

    ``arcs @ x`` fetches the boundary values of x from the ranks that own them, and no others.
    """

    def __init__(self, team: Team, matrix: Sparse, numbers: Ints, firsts: Ints) -> None:
        """Column k of `matrix` is node ``numbers[k]``; rank r owns those from ``firsts[r]`` on."""
        self.team = team
        self.own = matrix.shape[0]
        used = np.zeros(matrix.shape[1], dtype=bool)
        used[: self.own] = True
        used[matrix.indices] = True
        columns = (np.cumsum(used, dtype=np.int32) - 1)[matrix.indices]
        self.matrix = sp.csr_array((matrix.data, columns, matrix.indptr), (self.own, used.sum()))
        boundary = numbers[used][self.own :]
        self._cuts = self.own + np.searchsorted(boundary, firsts)
        asked = team.swap(np.split(boundary, self._cuts[1:-1] - self.own))
        self._wanted = [nodes - firsts[team.rank] for nodes in asked]
        self.bytes_sent = 8 * sum(map(len, asked))

    def extended(self, values: Floats) -> Floats:
        """The own values, followed by the boundary's."""
        world = self.team.world
        whole = np.empty(self.matrix.shape[1])
        whole[: self.own] = values
        slots = np.split(whole, self._cuts[:-1])[1:]
        parcels = [whole[nodes] for nodes in self._wanted]
        requests = [world.Irecv(slot, rank) for rank, slot in enumerate(slots) if slot.size]
        requests += [world.Isend(data, rank) for rank, data in enumerate(parcels) if data.size]
        self.team.mpi.Request.Waitall(requests)
        return whole

    def __matmul__(self, values: Floats) -> Floats:
        return self.matrix @ self.extended(values)


class Controller(Census):
    """A range of the sorted labels, chosen so that all ranks get about as many arcs.

    Attributes
    ----------
    nodes, loops
        The own labels, and their self-loops.
    incoming, outgoing
        The rows of B and of its transpose, without the diagonal.
    size, links, all_loops, directed, symmetric
        Of the whole network.
    """

    def __init__(self, team: Team, share: Links, options: Options, transpose: bool) -> None:
        self.team = team
        numbers, firsts = self._number(share)
        links, known = self._collect(share, numbers, firsts)
        matrix, self.directed = adjacency(links, options, self)
        matrix = matrix.astype(float, copy=False)
        own = len(self.nodes)
        self.symmetric = not self.directed
        del links
        self.loops = matrix.diagonal()[:own]
        matrix.eliminate_zeros()
        matrix = keep_entries(matrix, row_indices(matrix) != matrix.indices)
        rows = Arcs(team, matrix[:own], known, firsts)
        columns = Arcs(team, matrix.T.tocsr()[:own], known, firsts)
        self.outgoing = columns if transpose else rows
        self.incoming = rows if transpose else columns
        self.size = int(firsts[-1])
        self.all_loops = int(team.sum(np.count_nonzero(self.loops)))
        arcs = int(team.sum(self.outgoing.matrix.nnz))
        self.links = self.all_loops + (arcs if self.directed else arcs // 2)

    def rows(self, rows: Ints) -> int:
        """How many of these rows there are, each counted by its owner."""
        return int(self.team.sum(np.count_nonzero(rows < len(self.nodes))))

    def entries(self, matrix: Sparse) -> int:
        """How many entries the own rows of all ranks have."""
        return int(self.team.sum(matrix.indptr[len(self.nodes)]))

    def anywhere(self, condition: Any) -> bool:
        """Whether something holds on some rank."""
        return bool(self.team.max(bool(condition)))

    def scale_receivers(self, beta: Floats) -> None:
        """Multiply the rates into each node."""
        into = self.incoming.matrix
        out = self.outgoing.matrix
        into.data = into.data * by_row(into, beta)
        out.data = out.data * self.outgoing.extended(beta)[out.indices]
        self.loops = self.loops * beta
        most = self.team.max(beta.max(initial=0))
        least = -self.team.max(-beta.min(initial=np.inf))
        self.symmetric &= bool(most == least)

    def which_exist(self, labels: list[str]) -> set[str]:
        """Those that some rank owns. All ranks must ask about the same labels."""
        own = set(self.nodes)
        found = np.array([label in own for label in labels], dtype=np.uint8)
        self.team.world.Allreduce(self.team.mpi.IN_PLACE, found, self.team.mpi.MAX)
        return {label for label, exists in zip(labels, found, strict=True) if exists}

    def _number(self, share: Links) -> tuple[Ints, Ints]:
        """The number of each of the share's labels, and the first number of each rank."""
        team = self.team
        labels = share.labels
        # Each label goes to the rank whose range of the sorted labels it falls in.
        borders = self._borders(share)
        order = np.array(sorted(range(len(labels)), key=lambda k: _key(labels[k])), dtype=np.intp)
        cuts = [bisect_left(order, border, key=lambda k: _key(labels[k])) for border in borders]
        parts = np.split(order, cuts)
        asked = team.swap([[labels[k] for k in part.tolist()] for part in parts])
        self.nodes = sorted({name for names in asked for name in names}, key=_key)

        # The owner answers with the label's number.
        position = {name: k for k, name in enumerate(self.nodes)}
        answers = [np.array([position[name] for name in names], dtype=np.int64) for names in asked]
        firsts = np.r_[0, np.cumsum(team.world.allgather(len(self.nodes)))]
        numbers: Ints = np.empty(len(labels), dtype=np.int32 if firsts[-1] < 2**31 else np.int64)
        numbers[order] = np.concatenate(team.swap([a + firsts[team.rank] for a in answers]))

        #: Sorts the nodes as `read_network` does: whole numbers by value, others by first mention.
        self.order = firsts[team.rank] + np.arange(len(self.nodes))
        if self.anywhere(not all(name.isdecimal() for name in self.nodes)):
            ends = np.column_stack([share.tails, share.heads]).ravel()
            mention = np.unique(ends, return_index=True)[1] + (team.rank << RANK_BIT)
            mentions = team.swap([mention[part] for part in parts])
            for nodes, first in zip(answers[::-1], mentions[::-1], strict=True):
                self.order[nodes] = first
        return numbers, firsts

    def _borders(self, share: Links) -> list[tuple[int, str]]:
        """The keys at which each rank's range ends, chosen to give all about as many arcs."""
        team = self.team
        step = 1 + len(share.tails) // _SAMPLED_LINKS
        ends = np.r_[share.tails[::step], share.heads[::step]]
        samples = team.world.allgather([share.labels[k] for k in ends.tolist()])
        keys = sorted(_key(label) for sample in samples for label in sample)
        return [keys[len(keys) * rank // team.size] for rank in range(1, team.size)]

    def _collect(self, share: Links, numbers: Ints, firsts: Ints) -> tuple[Links, Ints]:
        """Send each link to the owners of its ends. Returns the own links, and their nodes."""
        team = self.team
        owner = (np.searchsorted(firsts, numbers, side="right") - 1).astype(np.int32)
        senders = owner[share.tails]
        receivers = owner[share.heads]

        def collected(column: Any) -> Any:
            if not isinstance(column, np.ndarray):
                return column
            parts = [column[(senders == rank) | (receivers == rank)] for rank in range(team.size)]
            return np.concatenate(team.swap(parts))

        tails = collected(numbers[share.tails])
        heads = collected(numbers[share.heads])
        own = np.arange(*firsts[team.rank : team.rank + 2], dtype=numbers.dtype)
        known = np.r_[own, np.setdiff1d(_distinct(tails, heads), own, assume_unique=True)]
        links = replace(
            share,
            tails=_positions(known, tails),
            heads=_positions(known, heads),
            weights=collected(share.weights),
            labels=[""] * len(known),
            directed=collected(share.directed),
        )
        return links, known


def _key(label: str) -> tuple[int, str]:
    """Whole numbers sort by value, which keeps neighbours together in many files."""
    return len(label), label


def _distinct(tails: Ints, heads: Ints) -> Ints:
    return np.union1d(pd.unique(tails), pd.unique(heads))


def _positions(known: Ints, nodes: Ints) -> Ints:
    return pd.Index(known).get_indexer(nodes).astype(np.int32)
