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
from netcure.files.text.labels import MISSING, fault, is_whole, respelled
from netcure.files.text.table import Table

#: From the position of a row to its line in the file.
LineOf: TypeAlias = Callable[[int], int | None]
Cells: TypeAlias = NDArray[Any]

# What pandas may make of a column, as NumPy's letters for kinds of types. Else it stays text.
_TEXT = ""
_WHOLE = "i"
_NUMBERS = "if"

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
    first_values = [cell for k in valued for cell in table.column(k)]
    mark = options.decimal or numbers.decimal_mark(first_values, table.separator)
    kinds = {k: _WHOLE if "".join(table.column(k)).isdecimal() else _TEXT for k in named}
    kinds |= dict.fromkeys(valued, _NUMBERS if isinstance(mark, str) else _TEXT)

    blocks = table.blocks()
    parts = each(partial(_parse, table.width, kinds, mark), blocks)
    any_column = min(kinds)
    starts = np.cumsum([0, *(len(part[any_column]) for part in parts)])

    def line_of(position: int) -> int | None:
        block = int(np.searchsorted(starts, position, side="right")) - 1
        return blocks[block].line_of(position - int(starts[block]))

    for start, part in zip(starts, parts, strict=False):
        row = _mark_gaps(part, named, gaps)
        if row is not None:
            raise FileError("a label is missing", line_of(start + row))
    values = []
    for column, name in valued.items():
        pieces = [part[column] for part in parts]
        # Once pandas has read fractions with the mark of the first rows, that mark is settled.
        settled = mark if any(piece.dtype == float for piece in pieces) else options.decimal
        values.append(_numbers(pieces, name, settled, table.separator, line_of))
    codes, labels = _coded([[part[column] for column in named] for part in parts], line_of)
    return Columns(codes=codes, labels=labels, numbers=values, line_of=line_of)


def respell(
    codes: list[Ints], labels: Sequence[str], spellings: set[str]
) -> tuple[list[Ints], Sequence[str]]:
    """Columns of codes and their labels, with 2 and 2.0 as one label among numbers."""
    plain = respelled(labels, spellings)
    if not plain:
        return codes, labels
    # The None at the end is where the code −1 points, so that it stays −1.
    position, merged = _in_order(np.array([*plain, None], dtype=object))
    return [position[column] for column in codes], merged


def _parse(width: int, kinds: dict[int, str], mark: str | int, block: Table) -> dict[int, Cells]:
    """Each column in one of its `kinds` of NumPy types if it fits, and else as text."""
    # A first row of zeros fixes the length: pandas would cut a longer first row short.
    zeros = block.separator.join("0" * width).encode()
    text = b"\n".join([zeros, block.text, b""])
    texts = {k for k, kind in kinds.items() if kind == _TEXT}
    wholes = {k for k, kind in kinds.items() if kind == _WHOLE}
    if wholes and _has_padded_number(text, block.separator):
        texts |= wholes
    while True:
        try:
            frame = _frame(text, block.separator, texts, mark)
        except pd.errors.ParserError:
            raise _fault(block, width) from None
        misfits = {k for k in kinds.keys() - texts if frame[k].dtype.kind not in kinds[k]}
        if not misfits:
            return {k: frame[k].to_numpy()[1:] for k in kinds}
        texts |= misfits


def _frame(text: bytes, separator: str, texts: set[int], mark: str | int) -> pd.DataFrame:
    """All columns, with those in `texts` as they stand."""
    if texts:  # A row of empty cells turns every column into text, so only then can there be one.
        empty_row = rb'\n(?:[ \t%s]|""|\xc2\xa0)++(?=\n)' % re.escape(separator.encode())
        text = re.sub(empty_row, b"", text)
    return pd.read_csv(
        io.BytesIO(text),
        sep=r"\s+" if separator == " " else separator,
        header=None,
        dtype=dict.fromkeys(texts, object),
        decimal="," if mark == "," else ".",
        skipinitialspace=True,
        na_filter=False,
        low_memory=False,
        **_EXACT,
    )


def _has_padded_number(text: bytes, separator: str) -> bool:
    """Whether a cell starts like 007, +7 or -7, and so may not survive as a whole number."""
    signs = np.frombuffer(text, np.uint8)
    for start in range(0, len(signs), _WINDOW):
        window = signs[start : start + _WINDOW + 2]
        before = window[:-2]
        first = window[1:-1]
        second = window[2:]
        # White space and the quotation mark come before all other signs in ASCII.
        starts_cell = (before <= ord('"')) | (before == ord(separator))
        # Bytes wrap round below 0, so one comparison finds the digits.
        has_zero = (first == ord("0")) & (second - ord("0") < 10)
        has_sign = (first == ord("+")) | (first == ord("-"))
        if (starts_cell & (has_zero | has_sign)).any():
            return True
    return False


def _fault(block: Table, width: int) -> FileError:
    """Why pandas refused a block."""
    first_quote = None
    for row in block.rows():
        if len(row.cells) > width:
            cause = f"the row has {len(row.cells)} cells, and those above have {width}"
            return FileError(cause, row.line)
        if first_quote is None and '"' in "".join(row.cells):
            first_quote = row.line
    return FileError("a quotation mark is never closed", first_quote)


def _mark_gaps(
    part: dict[int, Cells], named: Sequence[int], gaps: Sequence[int] | None
) -> int | None:
    """Mark the labels that may be missing, and return the first row that lacks any other."""
    texts = [k for k in part if part[k].dtype == object]
    faults = []
    for column in (k for k in named if k in texts):
        empty = part[column] == ""
        lacking = empty | (part[column] == MISSING)
        if not lacking.any():
            continue
        if gaps is None:
            faults.append(int(lacking.argmax()))
        elif column not in gaps and empty.any():
            faults.append(int(empty.argmax()))
        part[column] = np.where(lacking, MISSING, part[column])
        # A row that gives no link needs no weight.
        part |= {k: np.where(lacking, "0", part[k]) for k in texts if k not in named}
    return min(faults, default=None)


def _numbers(
    pieces: list[Cells], name: str, mark: str | int | None, separator: str, line_of: LineOf
) -> Floats:
    """The pieces as one column. Those that pandas left as text may still be numbers to us."""
    is_text = [piece.dtype == object for piece in pieces]
    values = np.concatenate([np.zeros(len(p)) if p.dtype == object else p for p in pieces])
    values = values.astype(float, copy=False)
    rows = np.flatnonzero(np.repeat(is_text, list(map(len, pieces))))
    if len(rows):
        codes, cells = pd.factorize(np.concatenate([p for p in pieces if p.dtype == object]))

        def first_line(code: int) -> int | None:
            return line_of(rows[np.argmax(codes == code)])

        mark = mark or numbers.decimal_mark(cells, separator)
        values[rows] = numbers.parse(cells, mark, name, first_line)[codes]
    return numbers.checked(values, name, line_of)


def _coded(parts: list[list[Cells]], line_of: LineOf) -> tuple[Ints, list[str]]:
    """Whole numbers come in their order, and other labels in that of their first mention."""
    width = len(parts[0])
    if not width:
        return np.empty((0, 0), int), []
    cells = np.concatenate([np.column_stack(part).ravel() for part in parts])
    if cells.dtype != object and cells.max(initial=0) < len(cells):
        # Small whole numbers index a table, which is faster than hashing them.
        used = np.bincount(cells) > 0
        rank = np.cumsum(used, dtype=np.int32) - 1
        labels = list(map(str, np.flatnonzero(used).tolist()))
        return rank[cells].reshape(-1, width).T, labels
    codes, cells = pd.factorize(cells)
    if cells.dtype == object:
        names = [label(str(cell)) for cell in cells.tolist()]
        for code, name in enumerate(names):
            if not name or "\n" in name or fault(name):
                row = int(np.argmax(codes == code)) // width
                raise FileError(_label_fault(name), line_of(row))
        cells = np.array([None if name == MISSING else name for name in names], dtype=object)
    position, labels = _in_order(cells)
    return position[codes].reshape(-1, width).T, labels


def _label_fault(name: str) -> str:
    if "\n" in name:
        return "a quotation mark joins several lines"
    return f"a label is {fault(name) or 'missing'}"


def _in_order(cells: Cells) -> tuple[Ints, list[str]]:
    """The position of each cell among the distinct ones, or −1 for None; and those as labels."""
    if cells.dtype == object:  # Text may have merged on the way.
        codes, distinct = pd.factorize(cells)
    else:  # Whole numbers arrive distinct.
        codes = np.arange(len(cells))
        distinct = cells
    order = np.arange(len(distinct))
    if cells.dtype != object or all(map(is_whole, distinct)):
        order = np.argsort(distinct.astype(np.int64), kind="stable")
    position = np.append(np.argsort(order), -1).astype(np.int32)
    return position[codes], list(map(str, distinct[order].tolist()))
