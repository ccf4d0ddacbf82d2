"""Per-node values from a table, joined to a network by label."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from netcure.core.errors import warn
from netcure.core.network import Network
from netcure.core.numerics.arrays import Mask
from netcure.core.values import listing, repeated
from netcure.files.lists.survey import chosen_column
from netcure.files.node_columns import SYNONYMS, NodeTable, below_heading, is_bare, without_title
from netcure.files.options import FileError, Options, counted, naming
from netcure.files.reading import NetworkFile
from netcure.files.text.labels import by_value, spellings
from netcure.files.text.numbers import is_number
from netcure.files.text.table import Table, read_table

#: Of some labels, those that are nodes. Under MPI all ranks must ask about the same labels.
WhichExist: TypeAlias = Callable[[list[str]], set[str]]


class PartialValues(NamedTuple):
    """A column of a table that need not fit the network.

    `has_row` marks the nodes that have a row, and `values` holds theirs, in the network's order.
    `strangers` are the labels of the rows that have no node.
    """

    values: Any
    has_row: Mask
    strangers: list[str]


def read_node_values(
    path: str | PathLike[str],
    network: Network,
    column: str | int | None = None,
    *,
    kind: str = "value",
    decimal: str | None = None,
    encoding: str | None = None,
) -> Any:
    """One column of a table with a row per node, as an array in the network's node order.

    A node with no row, or with several, raises `InputError`. A row for a node that the network
    lacks is left out, with a warning. If the network has no labels of its own, as with a bare
    matrix, the table may be a single column in the order of the nodes.

    Parameters
    ----------
    column
        Its name, or its number from 1. By default the one named like `kind`, or the only one.
    kind
        What the values are, such as "cost" or "delta". They are numbers, unless it is "group".
        Only a "cap" may be `inf`.
    decimal, encoding
        As in `read_network`.
    """
    nodes, which_exist = _labels(network)
    options = Options(decimal=decimal, encoding=encoding)
    values = join(Path(path), nodes, which_exist, column, kind, options, _numbering(network))
    for note in options.warnings:
        warn(note)
    return values


def join(
    path: Path,
    nodes: Sequence[str],
    which_exist: WhichExist,
    column: str | int | None,
    kind: str,
    options: Options,
    numbering: Sequence[str] = (),
) -> Any:
    """The values of `nodes`, which must all have a row. Rows left out go to `options.warnings`.

    If the nodes have no labels of their own, `numbering` lists the numbers that stand in for them.
    """
    with naming(path):
        table, known = _open(path, which_exist, kind, options)
        if is_bare(table):
            values = _bare_column(table, len(numbering), column, kind, options)
            return _select(values, numbering, nodes)
        found = NodeTable.find(table, known)
        index = found.value_column(column, kind)
        rows, is_node = _row_labels(found, which_exist, options)
        strangers = [rows[k] for k in np.flatnonzero(~is_node)]
        _check_complete(found.table, rows, strangers, nodes)
        if strangers:
            found.check_key(index)
            if len(strangers) > len(numbering) > 0:
                raise FileError(
                    f"the table has {len(rows):,} rows for {len(numbering):,} nodes that have no "
                    "labels, so it seems to belong to another network"
                )
            options.warnings.append(
                f"{path.name}: {counted(len(strangers), 'row')} left out, as the network has no "
                f"node {listing(strangers)}."
            )
        values = _values(found.table.keeping(is_node), index, kind, options)
    return _select(values, [rows[k] for k in np.flatnonzero(is_node)], nodes)


def read_partial_values(
    path: str | PathLike[str],
    network: Network,
    column: str | int | None = None,
    *,
    kind: str = "value",
    decimal: str | None = None,
    encoding: str | None = None,
) -> PartialValues:
    """As `read_node_values`, but a node may lack a row, and nothing is warned of."""
    nodes, which_exist = _labels(network)
    options = Options(decimal=decimal, encoding=encoding)
    with naming(path):
        table, known = _open(Path(path), which_exist, kind, options)
        if is_bare(table):
            numbering = _numbering(network)
            values = _bare_column(table, len(numbering), column, kind, options)
            return PartialValues(_select(values, numbering, nodes), np.ones(len(nodes), bool), [])
        found = NodeTable.find(table, known, trust_header=True)
        index = found.value_column(column, kind)
        rows, is_node = _row_labels(found, which_exist, options)
        if not is_node.all():
            found.check_key(index)
        values = _values(found.table.keeping(is_node), index, kind, options)
    kept = [rows[k] for k in np.flatnonzero(is_node)]
    listed = set(kept)
    return PartialValues(
        values=_select(values, kept, [node for node in nodes if node in listed]),
        has_row=np.array([node in listed for node in nodes]),
        strangers=[rows[k] for k in np.flatnonzero(~is_node)],
    )


def value_columns(
    path: str | PathLike[str], network: Network, *, encoding: str | None = None
) -> list[str]:
    """The names of a table's columns of values. One without a name goes by its number from 1."""
    _, which_exist = _labels(network)
    with naming(path):
        table, known = _open(Path(path), which_exist, "value", Options(encoding=encoding))
        if is_bare(table):
            _, heading = below_heading(table)
            return [heading or str(table.filled_columns[0] + 1)]
        found = NodeTable.find(table, known, trust_header=True)
    return [found.name(k) or str(k + 1) for k in found.value_columns()]


def _labels(network: Network) -> tuple[list[str], WhichExist]:
    """The nodes as text. Those outside a chosen component also exist."""
    nodes = list(map(str, network.nodes))
    known = {*nodes, *getattr(network, "left_out", ())}
    has_decimal_points = bool(spellings(list(known)) - {"", "name"})
    if has_decimal_points and len(set(map(by_value, known))) == len(known):
        nodes = list(map(by_value, nodes))
        known = set(map(by_value, known))
    return nodes, known.intersection


def _numbering(network: Network) -> Sequence[str]:
    """What stands in for labels in a network that has none. It is empty for any other network."""
    if isinstance(network, NetworkFile):
        return list(map(by_value, network._numbering))
    if list(network.nodes) == list(range(len(network))):
        return list(map(str, network.nodes))
    return ()


def _open(
    path: Path, which_exist: WhichExist, kind: str, options: Options
) -> tuple[Table, set[str]]:
    """The table without its title and total, and the cells of its first rows that name nodes."""
    table = read_table(path, ("nodes", *SYNONYMS.get(kind, ())), options)
    table = table.without_total(options, lambda name: bool(which_exist([name])))
    cells = [cell for row in table.sample for cell in row.cells]
    known = set(_nodes_of(cells, which_exist))
    return without_title(table, known), known


def _nodes_of(cells: list[str], which_exist: WhichExist) -> dict[str, str]:
    """The node of each cell that has one. 2.0 may be 2, and our own files write =A as '=A."""
    # Of the forms that exist, the last wins, which is the cell as it stands.
    forms = {cell: (by_value(cell), cell.removeprefix("'"), cell) for cell in cells}
    known = which_exist(list(dict.fromkeys(form for some in forms.values() for form in some)))
    return {cell: form for cell, some in forms.items() for form in some if form in known}


def _row_labels(
    found: NodeTable, which_exist: WhichExist, options: Options
) -> tuple[list[str], Mask]:
    """Each row's label, spelt as in the network, and whether it is that of a node."""
    from netcure.files.text.columns import read_columns

    (codes,), labels, *_ = read_columns(found.table, [found.key], {}, options)
    node_of = _nodes_of(labels, which_exist)
    is_node = np.array([label in node_of for label in labels], dtype=bool)[codes]
    respelt = [node_of.get(label, label) for label in labels]
    rows = [respelt[code] for code in codes.tolist()]
    twice = repeated(rows[k] for k in np.flatnonzero(is_node))
    if twice:
        first = rows.index(str(twice[0]))
        second = rows.index(str(twice[0]), first + 1)
        raise FileError(f"more than one row for {listing(twice)}", found.table.line_of(second))
    return rows, is_node


def _check_complete(
    table: Table, rows: list[str], strangers: list[str], nodes: Sequence[str]
) -> None:
    """Refuse a node without a row. A row without a node may then be its label, misspelt."""
    listed = set(rows)
    missing = [node for node in nodes if node not in listed]
    if not missing:
        return
    cause = f"no row for node {listing(missing)}"
    if not strangers:
        raise FileError(cause)
    line = table.line_of(rows.index(strangers[0]))
    raise FileError(f"the network has no node {listing(strangers)}; and {cause}", line)


def _bare_column(
    table: Table, size: int, wanted: str | int | None, kind: str, options: Options
) -> Any:
    """The values in a table of one column, for `size` nodes that have no labels either."""
    first = table.sample[0]
    if not size:
        cause = f"each row needs a node's label and its {kind}, since the network has labels"
        raise FileError(cause, first.line)
    index = table.filled_columns[0]
    if kind != "group":
        table, heading = below_heading(table)
    else:  # Only the number of rows tells a heading from the name of a group.
        heading, *below = table.column(index)
        if _height(table) == size + 1 and not is_number(heading) and heading not in below:
            table = table.after(first)
    if wanted is not None:
        index = chosen_column(wanted, [""] * index + [heading], index + 1, taken=[])
    if _height(table) != size:
        raise FileError(
            f"a column without labels must have a row for each of the {size:,} nodes, in their "
            f"order, and this one has {_height(table):,}"
        )
    return _values(table, index, kind, options)


def _height(table: Table) -> int:
    return sum(1 for _ in table.rows())


def _values(table: Table, index: int, kind: str, options: Options) -> Any:
    """A column as numbers, or as text if it holds groups."""
    from netcure.files.text.columns import read_columns, respell

    if not table.sample:
        return np.zeros(0)
    if kind != "group":
        return read_columns(table, [], {index: kind}, options).numbers[0]
    (codes,), names, *_ = read_columns(table, [index], {}, options)
    (codes,), merged = respell([codes], names, spellings(names))
    return np.array(merged)[codes]


def _select(values: Any, rows: Sequence[str], nodes: Sequence[str]) -> Any:
    """From a value for each of `rows`, those of `nodes`."""
    position = {label: k for k, label in enumerate(rows)}
    return values[[position[node] for node in nodes]]
