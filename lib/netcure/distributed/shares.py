"""Each rank's share of the lines of a plain edge list."""

import re
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from netcure.distributed.team import Team
from netcure.files.links import Links
from netcure.files.lists.edge_lists import EdgeList, doubtful_comment, note_count
from netcure.files.matrices.detection import is_matrix
from netcure.files.options import FileError, Options, naming
from netcure.files.reading import as_table, graph_format
from netcure.files.text.decoding import plain
from netcure.files.text.labels import spellings
from netcure.files.text.table import MOST_LINE_BYTES, Table

#: Every rank reads this many bytes from the top, to learn the columns.
_HEAD = 2**16


def read_share(team: Team, path: Path, options: Options, remedy: str = "") -> Links:
    """The links in this rank's part of the file, with labels of its own.

    `remedy` is the command that turns another kind of file into a plain edge list.
    """
    with team.together(), naming(path), path.open("rb") as file:
        size = path.stat().st_size
        length = _line_start(file, _HEAD, size)
        file.seek(0)
        top, edges = _columns(path, head := file.read(length), options, remedy)
        # The lines above the first link belong to rank 0.
        skipped = top.text.count(b"\n", 0, edges.table.start)
        ends = re.finditer(rb"\r{0,2}\n|\r|\Z", head)
        body = [0, *(end.end() for end in ends)][skipped + 1] if edges.table.start else 0
        start, stop = (
            _line_start(file, body + (size - body) * k // team.size, size) if k else body
            for k in (team.rank, team.rank + 1)
        )
        file.seek(start)
        text = plain(file.read(stop - start), replace(options, notes=[]))
    before = sum(team.world.allgather(text.count(b"\n"))[: team.rank]) + skipped + (body > 0)
    with team.together(), naming(path):
        table = replace(Table.sniff(text, edges.table.separator), lines_before=before)
        del text
        links = _links(replace(edges, table=table), edges.table.width, options)
        if links.lacking:
            raise FileError(f"--mpi needs both ends in every row; write such a list with: {remedy}")
    links = edges.respelled(links, set().union(*team.world.allgather(spellings(links.labels))))
    doubts = team.world.allgather(doubtful_comment(top) + doubtful_comment(table))
    options.notes.extend([note for notes in doubts for note in notes][:1])
    note_count(top, int(team.sum(len(links.tails))), options)
    return links


def _columns(path: Path, head: bytes, options: Options, remedy: str) -> tuple[Table, EdgeList]:
    refusal = FileError(
        f"--mpi reads a plain edge list, unpacked and in UTF-8; write one with: {remedy}"
    )
    if b"\0" in head or head.startswith((b"\x1f\x8b", b"BZh", b"PK\3\4")) or options.member:
        raise refusal
    text = plain(head, options)
    try:
        if graph_format(text, Options()):
            raise refusal
    except FileError:
        raise refusal from None
    table = as_table(path.name.lower(), text, None, options)
    if options.layout == "contacts" or is_matrix(path.name, table, options):
        raise refusal
    edges = EdgeList.find(table, options)
    if edges.bipartite:
        raise refusal
    return table, edges


def _links(edges: EdgeList, width: int, options: Options) -> Links:
    if not edges.table.sample:
        none = np.zeros(0, dtype=np.int32)
        directed = edges.directed if edges.direction is None else none > 0
        return Links(none, none, None if edges.weight is None else 1.0 * none, [], directed)
    for row in edges.table.sample:
        if len(row.cells) > width or edges.table.width < width:
            cause = f"the row has {len(row.cells)} cells, and those above have {width}"
            raise FileError(cause, row.line)
    return edges.links(options)


def _line_start(file: BinaryIO, position: int, size: int) -> int:
    """The start of the first line after a position."""
    file.seek(position)
    end = re.search(rb"[\r\n]+", file.read(MOST_LINE_BYTES))
    if not end and position + MOST_LINE_BYTES < size:
        raise FileError("a line is longer than the limit of 1 MiB")
    return position + end.end() if end else size
