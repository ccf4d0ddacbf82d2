"""A table's columns as labels and numbers. pandas parses every table, block by block."""

import io
import re
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from netcure.core.numerics.arrays import Floats, Ints
from netcure.core.numerics.threads import each
from netcure.files.options import FileError, Options
from netcure.files.text import numbers
from netcure.files.text.decoding import label
from netcure.files.text.labels import MISSING, fault, respelled
from netcure.files.text.table import Table

#: From the position of a row to its line in the file.
LineOf: TypeAlias = Callable[[int], int | None]
Cells: TypeAlias = NDArray[Any]

# Before pandas 3.1, its usual converter drops digits.
_OLD_PANDAS = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACT: dict[str, Any] = {"float_precision": "round_trip"} if _OLD_PANDAS else {}
#: NumPy's temporary arrays of this many bytes need no fresh pages of memory.
_WINDOW = 2**16


class Columns(NamedTuple):
    """`codes` has a row per column of labels, with each cell's position in `labels`."""

    codes: Ints
    labels: list[str]
    numbers: list[Floats]
    line_of: LineOf


def read_columns(
    table: Table,
    named: Sequence[int],
    valued: Mapping[int, str],
    options: Options,
    gaps: Sequence[int] | None = None,
) -> Columns:
    """The `named` columns as labels, and the `valued` ones as numbers, known by these names.

    With `gaps`, a label that is `MISSING`, or empty in one of those columns, gets the code −1.
    """
    if max([*named, *valued]) >= table.width:
        raise FileError("the row has fewer cells than the header", table.sample[0].line)
    mark = options.decimal or (
        numbers.decimal_mark([cell for k in valued for cell in table.column(k)], table.separator)
    )
    kinds = {k: "i" * "".join(table.column(k)).isdecimal() for k in named}
    kinds |= dict.fromkeys(valued, "if" if isinstance(mark, str) else "")
    blocks = table.blocks()
    parts = each(partial(_parse, table.width, kinds, mark), blocks)
    starts = np.cumsum([0, *(len(part[min(kinds)]) for part in parts)])

    def line_of(position: int) -> int | None:
        block = int(np.searchsorted(starts, position, side="right")) - 1
        return blocks[block].line_of(position - int(starts[block]))

    for start, part in zip(starts, parts, strict=False):
        if (row := _mark_gaps(part, named, gaps)) is not None:
            raise FileError("a label is missing", line_of(start + row))
    values = []
    for column, name in valued.items():
        pieces = [part[column] for part in parts]
        # Once pandas has read fractions with the mark of the first rows, that mark is settled.
        settled = mark if any(piece.dtype == float for piece in pieces) else options.decimal
        values.append(_numbers(pieces, name, settled, table.separator, line_of))
    codes, labels = _coded([[part[column] for column in named] for part in parts], line_of)
    return Columns(codes, labels, values, line_of)


def respell(
    codes: list[Ints], labels: Sequence[str], spellings: set[str]
) -> tuple[list[Ints], Sequence[str]]:
    """Columns of codes and their labels, with 2 and 2.0 as one label among numbers."""
    if not (plain := respelled(labels, spellings)):
        return codes, labels
    position, merged = _in_order(np.array([*plain, None], dtype=object))
    return [position[column] for column in codes], merged


def _parse(width: int, kinds: dict[int, str], mark: str | int, block: Table) -> dict[int, Cells]:
    """Each column in one of its `kinds` of NumPy types if it fits, and else as text."""
    empty = rb'\n(?:[ \t%s]|""|\xc2\xa0)++(?=\n)' % re.escape(block.separator.encode())
    # A first row of zeros fixes the length: pandas would cut a longer first row short.
    zeros = block.separator.join("0" * width).encode()
    text = b"\n".join([zeros, block.text, b""])
    windows = (text[at : at + _WINDOW + 2] for at in range(0, len(text), _WINDOW))
    padded = "i" in kinds.values() and any(_has_padded_number(w, block.separator) for w in windows)
    texts = {k for k, kind in kinds.items() if not kind or (kind == "i" and padded)}
    while True:
        try:
            frame = pd.read_csv(
                io.BytesIO(re.sub(empty, b"", text) if texts else text),
                sep=r"\s+" if block.separator == " " else block.separator,
                header=None,
                dtype=dict.fromkeys(texts, object),
                decimal=mark if mark == "," else ".",
                skipinitialspace=True,
                na_filter=False,
                low_memory=False,
                **_EXACT,
            )
        except pd.errors.ParserError:
            raise _fault(block, width) from None
        misfits = {k for k in kinds.keys() - texts if frame[k].dtype.kind not in kinds[k]}
        if not misfits:
            return {k: frame[k].to_numpy()[1:] for k in kinds}
        texts |= misfits


def _has_padded_number(text: bytes, separator: str) -> bool:
    """Whether a cell starts like 007, +7 or -7, and so may not survive as a whole number."""
    signs = np.frombuffer(text, np.uint8)
    before, first, second = signs[:-2], signs[1:-1], signs[2:]
    odd = (first == ord("0")) & (second - ord("0") < 10) | (first == ord("+")) | (first == ord("-"))
    return bool((odd & ((before <= ord('"')) | (before == ord(separator)))).any())


def _fault(block: Table, width: int) -> FileError:
    """Why pandas refused a block."""
    quoted = None
    for row in block.rows():
        if len(row.cells) > width:
            cause = f"the row has {len(row.cells)} cells, and those above have {width}"
            return FileError(cause, row.line)
        quoted = quoted or (row.line if '"' in "".join(row.cells) else None)
    return FileError("a quotation mark is never closed", quoted)


def _mark_gaps(
    part: dict[int, Cells], named: Sequence[int], gaps: Sequence[int] | None
) -> int | None:
    """Mark the labels that may be missing, and return the first row that lacks any other."""
    texts, faults = [k for k in part if part[k].dtype == object], []
    for column in (k for k in named if k in texts):
        empty, marked = part[column] == "", part[column] == MISSING
        refused = empty | marked if gaps is None else empty & (column not in gaps)
        faults += np.flatnonzero(refused)[:1].tolist()
        if (lacking := empty | marked).any():
            part[column] = np.where(lacking, MISSING, part[column])
            # A row that gives no link needs no weight.
            part |= {k: np.where(lacking, "0", part[k]) for k in texts if k not in named}
    return min(faults, default=None)


def _numbers(
    pieces: list[Cells], name: str, mark: str | int | None, separator: str, line_of: LineOf
) -> Floats:
    """The pieces as one column. Those that pandas left as text may still be numbers to us."""
    is_text = np.repeat([piece.dtype == object for piece in pieces], list(map(len, pieces)))
    values = np.concatenate([np.zeros(len(p)) if p.dtype == object else p for p in pieces])
    values = values.astype(float, copy=False)
    if len(rows := np.flatnonzero(is_text)):
        codes, cells = pd.factorize(np.concatenate([p for p in pieces if p.dtype == object]))
        mark = mark or numbers.decimal_mark(cells, separator)
        found = numbers.parse(cells, mark, name, lambda k: line_of(rows[np.argmax(codes == k)]))
        values[rows] = found[codes]
    return numbers.checked(values, name, line_of)


def _coded(parts: list[list[Cells]], line_of: LineOf) -> tuple[Ints, list[str]]:
    """Whole numbers come in their order, and other labels in that of their first mention."""
    if not (width := len(parts[0])):
        return np.empty((0, 0), int), []
    cells = np.concatenate([np.column_stack(part).ravel() for part in parts])
    if cells.dtype != object and cells.max(initial=0) < len(cells):
        # Small whole numbers index a table, which is faster than hashing them.
        used = np.bincount(cells) > 0
        codes = (np.cumsum(used, dtype=np.int32) - 1)[cells]
        return codes.reshape(-1, width).T, list(map(str, np.flatnonzero(used).tolist()))
    codes, cells = pd.factorize(cells)
    if cells.dtype == object:
        names = [label(str(cell)) for cell in cells.tolist()]
        for code, name in enumerate(names):
            if not name or "\n" in name or fault(name):
                cause = f"a label is {fault(name) or 'missing'}"
                cause = "a quotation mark joins several lines" if "\n" in name else cause
                raise FileError(cause, line_of(int(np.argmax(codes == code)) // width))
        cells = np.array([None if name == MISSING else name for name in names], dtype=object)
    position, labels = _in_order(cells)
    return position[codes].reshape(-1, width).T, labels


def _in_order(cells: Cells) -> tuple[Ints, list[str]]:
    """The position of each cell among the distinct ones, or −1 for None; and those as labels."""
    # Whole numbers arrive distinct, while text may have merged on the way.
    codes, distinct = (
        pd.factorize(cells) if cells.dtype == object else (np.arange(len(cells)), cells)
    )
    order = np.arange(len(distinct))
    if cells.dtype != object or all(name.isdecimal() and len(name) < 19 for name in distinct):
        order = np.argsort(distinct.astype(np.int64), kind="stable")
    position = np.append(np.argsort(order), -1).astype(np.int32)
    return position[codes], list(map(str, distinct[order].tolist()))
