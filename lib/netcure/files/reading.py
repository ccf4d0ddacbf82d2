"""`read_network` and `read_contacts`: from a file of any known kind to a network."""

from __future__ import annotations

import re
from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from netcure.core.errors import warn
from netcure.core.network import Network
from netcure.files import unread_formats
from netcure.files.links import Links, adjacency
from netcure.files.options import FileError, Options, counted, naming
from netcure.files.text.archives import unpack
from netcure.files.text.table import Table, read_table, text_of

if TYPE_CHECKING:
    import pandas as pd


class NetworkFile(Network):
    """A network with a record of how it was read.

    Attributes
    ----------
    reading
        One line on what was read and assumed.
    left_out
        The file's nodes that lie outside the chosen component.
    """

    reading: str
    left_out: frozenset[str]
    #: If the file has no labels, the numbers that stand in for them, in the order of its rows.
    _numbering: Sequence[str] = ()
    _copies = False


def read_network(
    path: str | PathLike[str],
    directed: bool | None = None,
    *,
    source: str | int | None = None,
    target: str | int | None = None,
    weight: str | int | None = "auto",
    transpose: bool = False,
    largest_component: bool = False,
    layout: str | None = None,
    header: bool | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    member: str | None = None,
) -> NetworkFile:
    """Read an edge list, a matrix, or a GraphML, GML, GEXF, Pajek or JSON file, packed or not.

    Labels stay text. The result's `reading` says what was assumed. A file that is broken or
    ambiguous raises `InputError`; an option that its message gives as --name is name= here.

    Parameters
    ----------
    directed
        By default what the file declares, or else whether some pair comes in both orders.
    source, target
        The columns of who infects and who is infected, by name or by number from 1. By default
        those with known names, or else the first two, unless the content speaks against them.
    weight
        The name of the weight's column or attribute, its number from 1, or None for no weights.
    transpose
        Reverse every arc, as for a contact matrix that has the receiver in the row.
    largest_component
        Keep only the largest strong component.
    layout, header, decimal, encoding
        For tables that leave them open: "edges", "matrix" or "contacts" (rows of t i j); whether
        the first row holds names; "." or ","; and a name such as "cp1250".
    member
        The file in an archive, the sheet in a workbook, or the variable in .mat or .npz, or the
        network in a Pajek project.
    """
    options = Options(
        directed=directed,
        weight=weight,
        layout=layout,
        header=header,
        decimal=decimal,
        encoding=encoding,
        member=member,
        source=source,
        target=target,
    )
    with naming(path):
        links = _links(Path(path), options)
        if links.lacking:
            options.notes.append(f"no link from {counted(links.lacking, 'row')} with a missing end")
        matrix, directed = adjacency(links, options)
        # An undirected matrix is symmetric by construction; saying so would have it checked again.
        network = NetworkFile(matrix.T if transpose else matrix, links.labels, directed or None)
    network.left_out = frozenset()
    if largest_component:
        network = NetworkFile(network.largest_component())
        network.left_out = frozenset(links.labels).difference(map(str, network.nodes))
        options.notes.append(f"the largest strong component of {len(links.labels):,} nodes")
    if links.is_unlabelled:
        network._numbering = links.labels
    if transpose:
        options.notes.append("transposed")
    loops = int((network.adjacency.diagonal() > 0).sum())
    network.reading = describe(
        path,
        nodes=len(network),
        count=network.adjacency.nnz if directed else (network.adjacency.nnz + loops) // 2,
        loops=loops,
        directed=directed,
        weighted=links.weights is not None,
        options=options,
    )
    for doubt in options.warnings:
        warn(f"{Path(path).name}: {doubt}.")
    return network


def read_contacts(
    path: str | PathLike[str], *, source: str | int | None = None, target: str | int | None = None
) -> pd.DataFrame:
    """The columns t, i and j of a contact list, for `ContactLog`. Further columns are ignored.

    The time may come first or last; a date or a time of day becomes seconds. `source` and `target`
    give the columns of the two persons, by name or by number from 1.
    """
    from netcure.files.lists.contact_lists import moments

    options = Options(layout="contacts", source=source, target=target)
    with naming(path):
        return moments(read_table(Path(path), ("contacts",), options), options)


def describe(
    path: str | PathLike[str],
    nodes: int,
    count: int,
    loops: int,
    directed: bool,
    weighted: bool,
    options: Options,
) -> str:
    """The line that says what was read and assumed."""
    size = f"{nodes:,} nodes, {count:,} {'arcs' if directed else 'edges'}"
    notes = [size] if weighted else [size, "no weights"]
    notes += options.notes
    if loops:
        notes.append(counted(loops, "self-loop"))
    return f"Read {Path(path).name}: {'; '.join(notes)}."


def _links(path: Path, options: Options) -> Links:
    """The content tells the format. The readers load on use, as most of them need pandas."""
    from netcure.files.matrices import matlab_numpy

    name, content = unpack(path, options)
    links: Links | None
    if re.match(rb"MATLAB \S+ MAT-file", content):
        links = matlab_numpy.read_matlab(content, options)
    elif content.startswith(b"\x93NUMPY") or (name.endswith(".npz") and content.startswith(b"PK")):
        links = matlab_numpy.read_numpy(content, options)
    else:
        text, separator = text_of(name, content, ("edges", "links", "edgelist"), options)
        links = None if separator else graph_format(text, options)  # A sheet is always a table.
        if links is None:
            return _table_links(name, as_table(name.lower(), text, separator, options), options)
    _refuse_named_ends(options)
    return links


def _table_links(name: str, table: Table, options: Options) -> Links:
    """A table is a contact list if the user says so, and else a list of links or a matrix."""
    from netcure.files.lists import contact_lists, edge_lists, pivots
    from netcure.files.matrices import delimited, detection

    pivots.refuse_compact(table)
    try:
        if options.layout == "contacts":
            return contact_lists.totals(table, options)
        if not detection.is_matrix(name, table, options):
            return edge_lists.read_edge_list(table, options)
    except FileError:
        pivots.refuse_blank_repeats(table)
        raise
    _refuse_named_ends(options)
    return delimited.read_matrix(table, options)


def _refuse_named_ends(options: Options) -> None:
    if options.names_ends:
        raise FileError("only a list of links has columns for its ends; omit --source and --target")


def as_table(name: str, text: bytes, separator: str | None, options: Options) -> Table:
    """The rows of a text that is in no graph format."""

    table = Table.sniff(text, separator)
    if name.endswith((".mtx", ".graphml", ".gexf", ".gml", ".mat")) and len(table.sample) < 2:
        raise FileError(f"the content is not that of a {Path(name).suffix} file", 1)
    unread_formats.refuse_by_rows(name, text, table, options)
    return table


def graph_format(text: bytes, options: Options) -> Links | None:
    """The links of a file that is no table, or else None."""
    from netcure.files.graphs import gml, graphml_gexf, json_graphs, pajek
    from netcure.files.matrices import matrix_market

    head = text[: unread_formats.OPENING_BYTES].lstrip()
    unread_formats.refuse_by_opening(head)
    if re.match(rb'\{\s*["}]|\[\s*[\[{]', head):
        return json_graphs.read_json(text, options)
    if re.match(rb"(?i)%+ ?MatrixMarket", head):
        return matrix_market.read_matrix_market(text, options)
    if re.match(rb"(?i)<([?!]|(\w+:)?(graphml|gexf|html))", head):
        return graphml_gexf.read_markup(text, options)
    if re.search(rb"(?im)^\s*\*vertices\b", head):
        return pajek.read_pajek(text, options)
    if re.search(rb"(?m)(^|[\"\d]\s)\s*graph\s*\[", head):
        return gml.read_gml(text, options)
    return None
