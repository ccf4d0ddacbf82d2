"""The quick path for long tables: the numbers are converted piece by piece on several threads.

Plain whole numbers go to `digits`, and the rest to pandas. This path gives up on anything unusual,
and `columns` then reads every cell as text.
"""

import io
import re
import warnings
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from netcure.core.arrays import Ints, Mask
from netcure.core.numerals import Numerals
from netcure.core.threads import blockwise, each
from netcure.files.digits import whole_numbers
from netcure.files.table import Table

#: Bytes per piece. A shorter table does not take this path.
PIECE = 2**21
_BLOCK = 500_000

Piece = dict[int, NDArray[Any]]


def parse(source: bytes | Path, table: Table, **how: Any) -> pd.DataFrame:
    """Bytes must start with `first_row`, which fixes the length: pandas would cut a longer row."""
    separator = r"\s+" if table.separator == " " else table.separator
    how = {"sep": separator, "header": None, "skipinitialspace": True, "na_filter": False} | how
    if isinstance(source, bytes):
        return pd.read_csv(io.BytesIO(source), low_memory=False, **how).iloc[1:]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pd.errors.DtypeWarning)  # The caller checks the types.
        return pd.read_csv(source, skiprows=table.sample[0].line - 1, compression=None, **how)


def first_row(table: Table) -> bytes:
    """A row of zeros."""
    return table.separator.join("0" * table.width).encode() + b"\n"


def read_pieces(table: Table, named: Sequence[int], valued: list[int], mark: str) -> list[Piece]:
    """The `valued` columns as numbers, and the `named` ones too if no label changes by that."""
    text, top, spans = table.text, first_row(table), _spans(table, PIECE)
    with suppress(ValueError):
        return _read_digits(table, [*named, *valued])
    # The quick converter counts leading zeros among its 17 digits.
    exact = "round_trip" if valued and any(each(partial(_has_many_zeros, text), spans)) else None

    def read(span: tuple[int, int] | Path, *, as_text: bool) -> Piece:
        source: Any = span
        if isinstance(span, tuple):
            source = b"".join([top, memoryview(text)[slice(*span)], b"\n"])
        types = dict.fromkeys(named, f"S{_longest_line(source)}") if as_text else None
        # Numbers are read past spaces anyway, and pandas is faster if it need not skip them.
        how = {"decimal": mark, "float_precision": exact, "skipinitialspace": as_text}
        frame = parse(source, table, dtype=types, **how)
        kinds = dict.fromkeys(named, "S" if as_text else "i") | dict.fromkeys(valued, "if")
        if frame.shape[1] != table.width or any(frame[c].dtype.kind not in kinds[c] for c in kinds):
            raise ValueError
        return {column: frame[column].to_numpy() for column in kinds}

    whole = all(cell.isdecimal() for column in named for cell in table.column(column))
    if whole and not (named and any(each(partial(_has_padded_number, table), spans))):
        with suppress(ValueError):
            # From a file, pandas uses several threads itself, and needs less fresh memory.
            if table.origin:
                return [read(table.origin, as_text=False)]
            return each(partial(read, as_text=False), spans)
    with suppress(ValueError):
        return each(partial(read, as_text=True), spans) if named else []
    return []


def _read_digits(table: Table, columns: list[int]) -> list[Piece]:
    text = memoryview(table.text)

    def read(span: tuple[int, int]) -> Piece:
        rows = whole_numbers(text[slice(*span)], table.separator, table.width)
        return {column: rows[:, column] for column in columns}

    first, *others = _spans(table, PIECE // 3)  # The first shows whether this is worth a try.
    return [read(first), *each(read, others)]


def _spans(table: Table, size: int) -> list[tuple[int, int]]:
    """Whole lines, of about `size` bytes together."""
    text = table.text
    cuts = [text.find(b"\n", at) % (len(text) + 1) for at in range(table.start, len(text), size)]
    return list(pairwise([table.start, *(at for at in cuts[1:] if at < len(text) - 1), len(text)]))


def numbered(pieces: list[Piece], named: Sequence[int]) -> tuple[Sequence[Ints], Numerals] | None:
    """Codes and labels through a table with a slot per number, if the numbers are small enough."""
    if not named or pieces[0][named[0]].dtype.kind != "i":
        return None
    columns = each(partial(joined, pieces), named)
    most = int(max(each(np.max, columns)))
    if most > 10 * len(columns[0]):
        return None
    used = np.any(each(partial(_occurs, most), columns), axis=0)
    numbers, position = np.flatnonzero(used), np.cumsum(used, dtype=np.int32) - 1

    def coded(column: Ints) -> Ints:
        if most - (least := int(numbers[0])) < len(numbers):  # No number is left out.
            return np.subtract(column, least, dtype=np.int32, casting="unsafe")
        return position.take(column)

    return blockwise(lambda *some: tuple(map(coded, some)), *columns), Numerals(numbers)


def _occurs(most: int, numbers: Ints) -> Mask:
    used = np.zeros(most + 1, dtype=bool)
    used[numbers] = True
    return used


def joined(pieces: list[Piece], column: int) -> NDArray[Any]:
    """One column of all pieces."""
    return np.concatenate([p[column] for p in pieces]) if pieces[1:] else pieces[0][column]


def factorize(cells: NDArray[Any]) -> tuple[Ints, list[str]]:
    """Each cell's position among the distinct ones. Bytes are compared eight at a time."""
    if cells.dtype.kind != "S":
        codes, distinct = pd.factorize(cells)
        return codes, list(map(str, distinct.tolist()))
    words = cells.view(np.uint64).reshape(len(cells), -1)
    words = words[:, words.any(axis=0)]
    key = np.zeros(len(cells), np.uint64)
    for word in words.T:
        key = (key ^ (key >> np.uint64(29))) * np.uint64(0x9E3779B97F4A7C15) + word
    codes, distinct = pd.factorize(key)
    example = np.empty(len(distinct), dtype=np.intp)
    example[codes] = np.arange(len(codes))
    if not all(each(lambda word: (word[example][codes] == word).all(), words.T)):
        return factorize(np.char.decode(cells).astype(object))  # Two labels have the same hash.
    return codes, [cell.decode() for cell in cells[example].tolist()]


def _longest_line(text: bytes) -> int:
    """A width that no cell exceeds, in whole words."""
    longest = np.diff(np.flatnonzero(np.frombuffer(text, np.uint8) == ord("\n"))).max() - 2
    if longest > 128 or (b'"' in text and re.search(rb'(?m)^[^"\n]*("[^"\n]*"[^"\n]*)*+"', text)):
        raise ValueError  # Too wide to be worth it, or a cell that goes on over several lines.
    return 8 * int(max(longest, 1) // 8 + 1)


def _has_padded_number(table: Table, span: tuple[int, int]) -> bool:
    """Whether a cell starts like 007, +7 or -0. Small blocks stay in the cache."""
    if span[0] == 0 and re.match(rb"0\d|[+-]", table.text):
        return True
    whole = np.frombuffer(table.text, np.uint8)
    signs = [sign for sign in b"+-" if table.text.find(sign, *span) >= 0]
    for start in range(max(span[0] - 1, 0), span[1], _BLOCK):
        codes = whole[start : start + _BLOCK + 2]
        odd = codes[2:] - ord("0") < 10
        odd &= codes[1:-1] == ord("0")
        for sign in signs:
            odd |= codes[1:-1] == sign
        if (odd & ((codes[:-2] <= ord('"')) | (codes[:-2] == ord(table.separator)))).any():
            return True
    return False


def _has_many_zeros(text: bytes, span: tuple[int, int]) -> bool:
    """Any run of seven zeros holds an aligned word of four; `in` alone takes ten times as long."""
    words = np.frombuffer(text, np.uint32, (span[1] - span[0]) // 4, span[0])
    runs = span[0] + 4 * np.flatnonzero(words == 0x30303030)
    return any(b"0000000" in text[max(at - 6, 0) : at + 10] for at in runs.tolist())
