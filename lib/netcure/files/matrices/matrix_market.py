"""Matrix Market: a banner, the size, and then a line for each entry."""

import re
from dataclasses import replace

import numpy as np
import scipy.sparse as sp

from netcure.core.numerics.arrays import Floats, Ints
from netcure.files.links import Links, numbered
from netcure.files.options import FileError, Options
from netcure.files.text.columns import Columns, read_columns
from netcure.files.text.decoding import line_end
from netcure.files.text.table import Table

#: The five words of a banner fit into this many bytes.
_BANNER_BYTES = 200


def read_matrix_market(text: bytes, options: Options) -> Links:
    """Coordinates or an array, general or symmetric."""
    banner = _banner(text)
    is_array = "array" in banner
    is_symmetric = "symmetric" in banner or "hermitian" in banner
    has_values = is_array or "pattern" not in banner

    table = Table(_without_comments(text), " ")
    size, promised = _size(table, is_array, is_symmetric)
    sizes = table.sample[0]
    names = [] if is_array else ["row", "column"]
    if has_values:
        names.append("entry")
    columns = _columns(table.after(sizes), names)
    found = len(columns.numbers[0])
    if found != promised:
        raise FileError(f"{promised:,} entries are promised, but {found:,} follow", sizes.line)
    labels = numbered(size, found, 1, sizes.line)

    tails, heads = _places_in_array(size, is_symmetric) if is_array else _coordinates(columns, size)
    entries: Floats = columns.numbers[-1] if has_values else np.ones(found)
    if is_symmetric and not options.directed:
        present = entries > 0
        weights = entries[present] if has_values and options.weight is not None else None
        links = Links(tails[present], heads[present], weights, labels, directed=False)
    else:
        matrix = sp.csr_array((entries, (tails, heads)), (size, size))
        if is_symmetric:
            matrix = matrix.maximum(matrix.T)
        links = Links.of_matrix(matrix if has_values else matrix > 0, labels, options)
    return replace(links, is_unlabelled=True)


def _banner(text: bytes) -> list[str]:
    """The words of the first line."""
    line = text.lstrip()[:_BANNER_BYTES].split(b"\n")[0]
    words = line.decode(errors="replace").lower().split()
    for kind in ("complex", "skew-symmetric"):
        if kind in words:
            raise FileError(f"a {kind} matrix cannot hold infection rates", 1)
    return words


def _without_comments(text: bytes) -> bytes:
    end = line_end(text, text.rfind(b"%"))
    return re.sub(rb"(?m)^[ \t]*%.*", b"", text[:end]) + text[end:]


def _size(table: Table, is_array: bool, is_symmetric: bool) -> tuple[int, int]:
    """From the first row: the number of nodes, and that of the entries which must follow."""
    cause = "the matrix's size must follow the banner"
    if not table.sample:
        raise FileError(cause)
    first = table.sample[0]
    if len(first.cells) != (2 if is_array else 3) or not all(map(str.isdecimal, first.cells)):
        raise FileError(cause, first.line)
    height, width = map(int, first.cells[:2])
    if height != width:
        raise FileError(f"the matrix must be square, not {height}×{width}", first.line)
    if not is_array:
        return height, int(first.cells[2])
    return height, height * (height + 1) // 2 if is_symmetric else height**2


def _columns(table: Table, names: list[str]) -> Columns:
    """All lines as numbers, with a column for each of `names`."""
    for row in table.sample:
        if len(row.cells) != len(names):
            raise FileError(f"each line must give the {', '.join(names)}", row.line)
    if not table.sample:
        empty: list[Floats] = [np.zeros(0) for _ in names]
        return Columns(codes=np.zeros((0, 0), int), labels=[], numbers=empty, line_of=table.line_of)
    return read_columns(table, [], dict(enumerate(names)), Options(decimal="."))


def _places_in_array(size: int, is_symmetric: bool) -> tuple[Ints, Ints]:
    """An array goes column by column, and a symmetric one from the diagonal down."""
    columns, rows = np.triu_indices(size) if is_symmetric else np.divmod(np.arange(size**2), size)
    return rows, columns


def _coordinates(columns: Columns, size: int) -> tuple[Ints, Ints]:
    """The row and the column of each entry, counted from 0."""
    places = np.array(columns.numbers[:2])
    is_bad = ((places < 1) | (places > size) | (places % 1 != 0)).any(axis=0)
    if is_bad.any():
        line = columns.line_of(int(is_bad.argmax()))
        raise FileError(f"rows and columns are numbered from 1 to {size}", line)
    tails, heads = places.astype(np.int32) - 1
    return tails, heads
