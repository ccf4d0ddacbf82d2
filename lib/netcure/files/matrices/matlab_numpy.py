"""Matrices in the binary files of MATLAB, NumPy and SciPy."""

import io
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse as sp

from netcure.files.links import Links
from netcure.files.options import FileError, Options, parsing
from netcure.files.text.archives import check_size, choose_member, size_limit

#: A MATLAB file has a header of this many bytes. The last two tell the order of bytes.
_HEADER = 128
#: Each variable then starts with its type and its size, in four bytes each.
_TAG = 8
_COMPRESSED_TYPE = 15
#: zlib unpacks to about a thousand times the size at most, so such a piece fits into memory.
_PIECE = 2**14


def read_matlab(content: bytes, options: Options) -> Links:
    """The square matrix among the variables and their fields."""
    if content.startswith(b"MATLAB 7.3"):
        raise FileError("MATLAB's format 7.3 is not read; save the matrix with -v7")
    with parsing("MATLAB"):
        limit = size_limit(content)
        _check_compressed(content, limit)
        for _, shape, kind in scipy.io.whosmat(io.BytesIO(content)):
            may_be_sparse = kind in ("sparse", "logical")
            size = max(shape, default=0) if may_be_sparse else int(np.prod(shape, dtype=float))
            check_size(size, limit)
        found = dict(_squares(scipy.io.loadmat(io.BytesIO(content), simplify_cells=True)))
        # The SuiteSparse collection keeps its matrix there, beside others.
        likely = ["Problem.A"] if "Problem.A" in found else list(found)
        matrix = found[choose_member(list(found), likely, "square matrix", options)]
        return Links.of_matrix(_sound(matrix), 1, options)


def read_numpy(content: bytes, options: Options) -> Links:
    """A sparse matrix from SciPy's ``save_npz``, or a square array in .npz or .npy."""
    with parsing("NumPy"):
        try:
            loaded = np.load(io.BytesIO(content), allow_pickle=False)
            arrays = {"array": loaded} if isinstance(loaded, np.ndarray) else dict(loaded)
        except ValueError as error:
            if "pickle" not in str(error):
                raise
            raise FileError("the file holds pickled objects, which are never loaded") from None
        if "format" in arrays and "shape" in arrays:
            matrix = sp.load_npz(io.BytesIO(content))
        else:
            found = dict(_squares(arrays))
            matrix = found[choose_member(list(found), list(found), "square matrix", options)]
        return Links.of_matrix(_sound(matrix), 0, options)


def _squares(variables: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """The square arrays of numbers, with their names, also among the fields of structures."""
    for name, value in variables.items():
        if isinstance(value, dict):
            yield from _squares(value, f"{prefix}{name}.")
        elif getattr(value, "ndim", 0) == 2 and value.dtype.kind in "biufc":
            height, width = value.shape
            if height == width > 0:
                yield prefix + name, value


def _sound(matrix: Any) -> Any:
    """SciPy trusts the indices of a compressed matrix, and a file's may point anywhere."""
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix


def _check_compressed(content: bytes, limit: int) -> None:
    """Unpack each compressed variable without keeping it, and stop at the limit."""
    order = "<" if content[:_HEADER].endswith(b"IM") else ">"
    position = _HEADER
    total = 0
    while position + _TAG <= len(content):
        kind, size = struct.unpack_from(f"{order}II", content, position)
        start = position + _TAG
        position = start + size
        if kind != _COMPRESSED_TYPE:
            continue
        packed = memoryview(content)[start:position]
        stream = zlib.decompressobj()
        for offset in range(0, len(packed), _PIECE):
            total += len(stream.decompress(packed[offset : offset + _PIECE]))
            check_size(total, limit)
