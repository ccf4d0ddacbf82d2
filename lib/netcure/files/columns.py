"""A table's columns as labels and numbers, at the speed of pandas."""

import io
import re
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from netcure.core.arrays import Floats, Ints
from netcure.core.threads import cores
from netcure.files import numbers
from netcure.files.options import FileError, Options
from netcure.files.table import Table
from netcure.files.text import label

#: A longer table is parsed in pieces of this many bytes, on several threads.
PIECE = 2**22


class Columns(NamedTuple):
    """`codes` has a row per column of labels, with each cell's position in `labels`."""

    codes: Ints
    labels: list[str]
    numbers: list[Floats]


def read_columns(
    table: Table, named: Sequence[int], valued: Mapping[int, str], options: Options
) -> Columns:
    """The `named` columns as labels, and the `valued` ones as numbers, known by these names."""
    marks = {options.decimal or _mark(table.column(column), table) for column in valued}
    long = len(table.text) - table.start > PIECE
    cells = None
    if long and len(marks) <= 1 and not any(isinstance(mark, int) for mark in marks):
        cells = _quick(table, named, list(valued), str(next(iter(marks), ".")))
    cells = cells or read_text(table)
    values = [_numbers(cells[column], name, table, options) for column, name in valued.items()]
    return Columns(*_coded([cells[column] for column in named], table), values)


def read_text(table: Table) -> dict[int, NDArray[Any]]:
    """Every column as text."""
    frame = _parse(table.text[table.start :], table, dtype=object)
    return {column: frame[column].to_numpy() for column in range(table.width)}


def _mark(cells: Sequence[str], table: Table) -> str | int:
    return numbers.decimal_mark(cells, table.separator)


def _numbers(cells: NDArray[Any], name: str, table: Table, options: Options) -> Floats:
    if cells.dtype != object:
        return numbers.checked(cells.astype(float, copy=False), name, table.line_of)
    codes, distinct = pd.factorize(cells)
    mark = options.decimal or _mark(distinct, table)
    return numbers.parse(distinct, mark, name, lambda k: table.line_of(int(np.argmax(codes == k))))[
        codes
    ]


def _parse(text: bytes, table: Table, **how: Any) -> pd.DataFrame:
    mark = re.escape(table.separator.encode())
    if table.separator != " " and _has_padded_line(text, table.separator):
        text = re.sub(rb'(?m)^(?:[ \t%s]|""|\xc2\xa0)+$' % mark, b"", text)
    try:
        # The empty row on top fixes the number of columns; pandas would cut a longer first row.
        frame = pd.read_csv(
            io.BytesIO(table.separator.join("0" * table.width).encode() + b"\n" + text),
            sep=r"\s+" if table.separator == " " else table.separator,
            header=None,
            skipinitialspace=True,
            na_filter=False,
            low_memory=False,
            **how,
        )
    except pd.errors.ParserError:
        for row in table.rows():
            if len(row.cells) > table.width:
                cause = f"the row has {len(row.cells)} cells, and those above have {table.width}"
                raise FileError(cause, row.line) from None
        line = next((row.line for row in table.rows() if '"' in "".join(row.cells)), None)
        raise FileError("a quotation mark is never closed", line) from None
    return frame.iloc[1:]


def _has_padded_line(text: bytes, separator: str) -> bool:
    codes = np.frombuffer(b"\n" + text, np.uint8)
    firsts = codes[1:][codes[:-1] == ord("\n")]
    return bool(np.isin(firsts, list(f' \t"{separator}'.encode() + b"\xc2")).any())


def _quick(
    table: Table, named: Sequence[int], valued: list[int], mark: str
) -> dict[int, NDArray[Any]] | None:
    """Let pandas convert the numbers, and the labels too if no label would change by that."""
    text = table.text
    cuts = [text.find(b"\n", at) % (len(text) + 1) for at in range(table.start, len(text), PIECE)]
    cuts = [table.start, *([] if b'"' in text else cuts[1:]), len(text)]
    whole = all(cell.isdecimal() for column in named for cell in table.column(column))

    def parse(piece: tuple[int, int], as_text: Sequence[int]) -> dict[int, NDArray[Any]] | None:
        part = text[slice(*piece)]
        if not as_text and named and _has_padded_number(part, table.separator):
            return None
        # The quick converter counts leading zeros among its 17 digits.
        precision = "round_trip" if valued and b"0000000" in part else None
        types = dict.fromkeys(as_text, object)
        frame = _parse(part, table, dtype=types, decimal=mark, float_precision=precision)
        kinds = dict.fromkeys(named, "O" if as_text else "i") | dict.fromkeys(valued, "if")
        if all(frame[column].dtype.kind in kind for column, kind in kinds.items()):
            return {column: frame[column].to_numpy() for column in kinds}
        return None

    for as_text in ((), named) if whole else (named,):
        with ThreadPoolExecutor(1 if as_text else min(cores(), 4)) as pool:
            parts = list(pool.map(parse, pairwise(cuts), [as_text] * len(cuts)))
        if found := all(parts) and [part for part in parts if part]:
            return {column: np.concatenate([part[column] for part in found]) for column in found[0]}
    return None


def _has_padded_number(text: bytes, separator: str) -> bool:
    """Whether a cell starts like 007, +7 or -0."""
    codes = np.frombuffer(b"\n" + text + b"\n", np.uint8)
    before, first, second = codes[:-2], codes[1:-1], codes[2:]
    odd = ((first == ord("0")) & (second - ord("0") < 10)) | (first == ord("+"))
    odd |= first == ord("-")
    return bool((odd & ((before <= ord('"')) | (before == ord(separator)))).any())


def _coded(columns: list[NDArray[Any]], table: Table) -> tuple[Ints, list[str]]:
    """Whole numbers come in their order, and other labels in that of their first mention."""
    if not columns:
        return np.empty((0, 0), int), []
    if columns[0].dtype != object and (most := max(map(np.max, columns))) < 10 * len(columns[0]):
        used = np.zeros(most + 1, dtype=bool)
        for column in columns:
            used[column] = True
        position = np.cumsum(used, dtype=np.int32) - 1
        labels = list(map(str, np.flatnonzero(used).tolist()))
        return np.stack([position[column] for column in columns]), labels
    codes, cells = pd.factorize(np.column_stack(columns).ravel())
    merged, distinct = pd.factorize(np.array([label(str(c)) for c in cells.tolist()], dtype=object))
    codes, labels = merged[codes].reshape(-1, len(columns)), distinct.tolist()
    for code, name in enumerate(labels):
        if not name or "\n" in name:
            cause = "a quotation mark joins several lines" if name else "a label is missing"
            raise FileError(cause, table.line_of(int((codes == code).any(axis=1).argmax())))
    if all(name.isdecimal() and len(name) < 19 for name in labels):
        order = np.argsort(np.array(list(map(int, labels))), kind="stable")
        return np.argsort(order)[codes.T], [labels[i] for i in order.tolist()]
    return codes.T, labels
