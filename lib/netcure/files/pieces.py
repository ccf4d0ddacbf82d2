"""The quick path for long tables: pandas converts the numbers, piece by piece on several threads.

It gives up on anything unusual, and `columns` then reads every cell as text.
"""

import io
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from netcure.core.arrays import Ints
from netcure.core.numerals import Numerals
from netcure.core.threads import each
from netcure.files.table import Table

#: Bytes per piece. A shorter table does not take this path.
PIECE = 2**21

Piece = dict[int, NDArray[Any]]


def parse(text: bytes, table: Table, **how: Any) -> pd.DataFrame:
    """Rows that follow `first_row`, which fixes their length: pandas would cut a longer one."""
    separator = r"\s+" if table.separator == " " else table.separator
    fixed = {"header": None, "skipinitialspace": True, "na_filter": False, "low_memory": False}
    return pd.read_csv(io.BytesIO(text), sep=separator, **fixed, **how).iloc[1:]


def first_row(table: Table) -> bytes:
    """A row of zeros."""
    return table.separator.join("0" * table.width).encode() + b"\n"


def read_pieces(table: Table, named: Sequence[int], valued: list[int], mark: str) -> list[Piece]:
    """The `valued` columns as numbers, and the `named` ones too if no label changes by that."""
    text, top = table.text, first_row(table)
    cuts = [text.find(b"\n", at) % (len(text) + 1) for at in range(table.start, len(text), PIECE)]
    ranges = list(pairwise([table.start, *cuts[1:], len(text)]))

    def read(span: tuple[int, int], as_text: Sequence[int]) -> Piece:
        part = b"".join([top, memoryview(text)[slice(*span)], b"\n"])
        if named and not as_text and _has_padded_number(part, table.separator):
            raise ValueError
        # The quick converter counts leading zeros among its 17 digits.
        exact = "round_trip" if valued and _has_many_zeros(part) else None
        types = dict.fromkeys(as_text, object)
        frame = parse(part, table, dtype=types, decimal=mark, float_precision=exact)
        kinds = dict.fromkeys(named, "O" if as_text else "i") | dict.fromkeys(valued, "if")
        if any(frame[column].dtype.kind not in kind for column, kind in kinds.items()):
            raise ValueError
        return {column: frame[column].to_numpy() for column in kinds}

    if all(cell.isdecimal() for column in named for cell in table.column(column)):
        with suppress(ValueError):
            return each(lambda span: read(span, ()), ranges)
    with suppress(ValueError):
        return [read((table.start, len(text)), named)] if named else []
    return []


def numbered(pieces: list[Piece], named: Sequence[int]) -> tuple[Ints, Numerals] | None:
    """Codes and labels through a table with a slot per number, if the numbers are small enough."""
    if not named or pieces[0][named[0]].dtype == object:
        return None
    ends = np.cumsum([len(piece[named[0]]) for piece in pieces])
    most = max(each(lambda piece: max(piece[c].max(initial=0) for c in named), pieces))
    if most > 10 * ends[-1]:
        return None
    used, codes = np.zeros(most + 1, dtype=bool), np.empty((len(named), ends[-1]), dtype=np.int32)
    each(lambda piece: [used.__setitem__(piece[column], True) for column in named], pieces)
    position = np.cumsum(used, dtype=np.int32) - 1

    def fill(k: int) -> None:
        for row, column in zip(codes, named, strict=True):
            cells = pieces[k][column]
            position.take(cells, out=row[ends[k] - len(cells) : ends[k]], mode="clip")

    each(fill, range(len(pieces)))
    return codes, Numerals(np.flatnonzero(used))


def _has_padded_number(text: bytes, separator: str) -> bool:
    """Whether a cell starts like 007, +7 or -0."""
    codes = np.frombuffer(text, np.uint8)
    odd = codes[1:-1] == ord("0")
    odd &= codes[2:] - ord("0") < 10
    for sign in (sign for sign in b"+-" if sign in text):
        odd |= codes[1:-1] == sign
    return bool((odd & ((codes[:-2] <= ord('"')) | (codes[:-2] == ord(separator)))).any())


def _has_many_zeros(text: bytes) -> bool:
    """Any run of seven zeros holds an aligned word of four; `in` alone takes ten times as long."""
    words = np.frombuffer(text, np.uint32, len(text) // 4)
    runs = np.flatnonzero(words == 0x30303030)
    return any(b"0000000" in text[max(4 * k - 6, 0) : 4 * k + 10] for k in runs.tolist())
