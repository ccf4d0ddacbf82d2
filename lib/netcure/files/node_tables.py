"""Per-node values from a table, joined to a network by label."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from netcure.core.network import Network
from netcure.core.values import listing, repeated
from netcure.files.options import FileError, Options, naming
from netcure.files.text.labels import by_value, spellings

if TYPE_CHECKING:
    from netcure.files.text.table import Table

_LABELS = ("node", "label", "id", "name", "nodeid", "vertex", "person")
_SYNONYMS = {
    "cost": ("cost", "costs", "price"),
    "delta": ("delta", "δ", "recovery", "recoveryrate"),
    "cap": ("cap", "caps", "most", "max"),
    "group": ("group", "groups", "department", "community", "class"),
}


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

    Missing, unknown and repeated labels raise `InputError`.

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
    nodes = list(map(str, network.nodes))
    known = {*nodes, *getattr(network, "left_out", ())}
    if spellings(list(known)) - {"", "name"} and len(set(map(by_value, known))) == len(known):
        nodes, known = list(map(by_value, nodes)), set(map(by_value, known))
    options = Options(decimal=decimal, encoding=encoding)
    return join(Path(path), nodes, known.intersection, column, kind, options)


def join(
    path: Path,
    nodes: Sequence[str],
    which_exist: Callable[[list[str]], set[str]],
    column: str | int | None,
    kind: str,
    options: Options,
) -> Any:
    """The values of `nodes`. The table may also have rows for other labels that exist."""
    from netcure.files.text.columns import read_columns, respell
    from netcure.files.text.table import read_table

    with naming(path):
        table = read_table(path, ("nodes", *_SYNONYMS.get(kind, ())), options)
        table = table.without_total(options, lambda name: bool(which_exist([name])))
        cells = [cell for row in table.sample for cell in row.cells]
        table, key, column = _find_columns(table, set(_nodes(cells, which_exist)), column, kind)
        (codes,), labels, values, _ = read_columns(
            table, [key], {} if kind == "group" else {column: kind}, options
        )
        if kind == "group":
            (groups,), names, *_ = read_columns(table, [column], {}, options)
            (groups,), merged = respell([groups], names, spellings(names))
            values = [np.array(merged)[groups]]
        found = _nodes(labels, which_exist)
        labels, known = [found.get(name, name) for name in labels], set(found.values())
        rows = [labels[code] for code in codes.tolist()]
        if twice := repeated(rows):
            line = table.line_of(rows.index(twice[0], rows.index(twice[0]) + 1))
            raise FileError(f"more than one row for {listing(twice)}", line)
        position = {name: row for row, name in enumerate(rows)}
        missing = [node for node in nodes if node not in position]
        lacks = f"no row for node {listing(missing)}" if missing else ""
        if unknown := [name for name in rows if name not in known]:
            cause = f"the network has no node {listing(unknown)}{lacks and '; and '}{lacks}"
            raise FileError(cause, table.line_of(position[unknown[0]]))
        if missing:
            raise FileError(lacks)
    return values[0][[position[node] for node in nodes]]


def _nodes(cells: list[str], which_exist: Callable[[list[str]], set[str]]) -> dict[str, str]:
    """The node of each cell that has one. 2.0 may be 2, and our own files write =A as '=A."""
    forms = {cell: (by_value(cell), cell.removeprefix("'"), cell) for cell in cells}
    known = which_exist(list(dict.fromkeys(form for some in forms.values() for form in some)))
    return {cell: form for cell, some in forms.items() for form in some if form in known}


def _find_columns(
    table: Table, known: set[str], wanted: str | int | None, kind: str
) -> tuple[Table, int, int]:
    """The rows below the header, the column of labels and that of values."""
    from netcure.files.lists.survey import chosen_column
    from netcure.files.text.decoding import keyword
    from netcure.files.text.numbers import is_number

    named = (row for row in table.sample[:20] if {*map(keyword, row.cells)} & {*_LABELS})
    header = next((row for row in named if row.filled > 1 and not known & {*row.cells}), None)
    table = table.without_title(Options(), header)
    first = table.sample[0]
    filled = [k for k in range(table.width) if any(table.column(k))]
    if len(filled) < 2:
        raise FileError(f"each row needs a node's label and its {kind}", first.line)
    words = [keyword(cell) for cell in first.cells] + [""] * table.width
    titled = [k for k in filled if words[k] in _LABELS and known.intersection(table.column(k))]
    key = max(
        titled or filled, key=lambda k: (len(known & {*table.column(k)}), words[k] in _LABELS)
    )
    others = [cell for k, cell in enumerate(first.cells) if k != key and cell]
    names = None
    if table.column(key)[0] not in known and not all(map(is_number, others)):
        names, table = first.cells, table.below(first, first.cells, "rows")
    free = [k for k in filled if k != key]
    if wanted is not None:
        return table, key, chosen_column(wanted, names, table.width, [key])
    likely = [k for k in free if names and words[k] in _SYNONYMS.get(kind, (kind,))]
    # R and pandas write row numbers under an empty name.
    likely = likely or [k for k in free if k or not names or names[0]] or free
    if len(likely) > 1:
        found = listing([names[k] if names and k < len(names) else k + 1 for k in likely], 20)
        raise FileError(
            f"any of the columns {found} may hold the {kind}; name one, as in FILE:COLUMN"
        )
    return table, key, likely[0]
