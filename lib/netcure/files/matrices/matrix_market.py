"""Matrix Market: a banner, the size, and then a line for each entry."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import scipy.sparse as sp

from netcure.files.links import Links, numbered
from netcure.files.options import FileError, Options
from netcure.files.text.columns import read_columns
from netcure.files.text.table import Table


def read_matrix_market(text: bytes, options: Options) -> Links:
    """Coordinates or an array, general or symmetric."""
    banner = text.lstrip()[:200].split(b"\n")[0].decode(errors="replace").lower().split()
    if odd := {"complex", "skew-symmetric"} & set(banner):
        raise FileError(f"a {odd.pop()} matrix cannot hold infection rates", 1)
    last = text.find(b"\n", text.rfind(b"%")) % (len(text) + 1)
    table = Table(re.sub(rb"(?m)^[ \t]*%.*", b"", text[:last]) + text[last:], " ")
    dense, sizes = "array" in banner, next(iter(table.sample), None)
    if not sizes or len(sizes.cells) != 3 - dense or not all(map(str.isdecimal, sizes.cells)):
        raise FileError("the matrix's size must follow the banner", sizes and sizes.line)
    size, columns, *promised = map(int, sizes.cells)
    if size != columns:
        raise FileError(f"the matrix must be square, not {size}×{columns}", sizes.line)
    symmetric, table = bool({"symmetric", "hermitian"} & set(banner)), table.after(sizes)
    names = ["entry"] if dense else ["row", "column", "entry"][: 3 - ("pattern" in banner)]
    for row in table.sample:
        if len(row.cells) != len(names):
            raise FileError(f"each line must give the {', '.join(names)}", row.line)
    values: list[Any] = [np.zeros(0)] * len(names)
    if table.sample:
        *_, values, line_of = read_columns(table, [], dict(enumerate(names)), Options(decimal="."))
    wanted = promised[0] if promised else size * (size + 1) // 2 if symmetric else size**2
    if (found := len(values[0])) != wanted:
        raise FileError(f"{wanted:,} entries are promised, but {found:,} follow", sizes.line)
    labels = numbered(size, found, 1, sizes.line)
    if dense:
        heads, tails = np.triu_indices(size) if symmetric else np.divmod(np.arange(found), size)
    else:
        ends = np.array(values[:2])
        if (bad := ((ends < 1) | (ends > size) | (ends % 1 != 0)).any(axis=0)).any():
            line = line_of(int(bad.argmax()))
            raise FileError(f"rows and columns are numbered from 1 to {size}", line)
        tails, heads = ends.astype(np.int32) - 1
    weights = values[-1] if names[-1] == "entry" and options.weight is not None else None
    if symmetric and not options.directed:
        present = values[-1] > 0
        weights = None if weights is None else weights[present]
        return Links(tails[present], heads[present], weights, labels, False, is_unlabelled=True)
    entries = values[-1] if names[-1] == "entry" else np.ones(found)
    matrix = sp.csr_array((entries, (tails, heads)), (size, size))
    matrix = matrix.maximum(matrix.T) if symmetric else matrix
    links = Links.of_matrix(matrix if names[-1] == "entry" else matrix > 0, labels, options)
    return replace(links, is_unlabelled=True)
