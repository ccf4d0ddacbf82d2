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


def read_matlab(content: bytes, options: Options) -> Links:
    """The square matrix among the variables and their fields."""
    if content.startswith(b"MATLAB 7.3"):
        raise FileError("MATLAB's format 7.3 is not read; save the matrix with -v7")
    with parsing("MATLAB"):
        limit = size_limit(content)
        _check_compressed(content, limit)
        for _, shape, kind in scipy.io.whosmat(io.BytesIO(content)):
            sparse = kind in ("sparse", "logical")
            check_size(max(shape, default=0) if sparse else int(np.prod(shape, dtype=float)), limit)
        found = dict(_squares(scipy.io.loadmat(io.BytesIO(content), simplify_cells=True)))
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
    for name, value in variables.items():
        if isinstance(value, dict):
            yield from _squares(value, f"{prefix}{name}.")
        elif getattr(value, "ndim", 0) == 2 and value.dtype.kind in "biufc":
            yield from [(prefix + name, value)] * (value.shape[0] == value.shape[1] > 0)


def _sound(matrix: Any) -> Any:
    """SciPy trusts the indices of a compressed matrix, and a file's may point anywhere."""
    if hasattr(matrix, "check_format"):
        matrix.check_format(full_check=True)
    return matrix


def _check_compressed(content: bytes, limit: int) -> None:
    """Unpack each compressed variable without keeping it, and stop at the limit."""
    order, position, total = "<" if content[126:128] == b"IM" else ">", 128, 0
    while content.startswith(b"MATLAB") and position + 8 <= len(content):
        kind, size = struct.unpack_from(f"{order}II", content, position)
        stream, position = zlib.decompressobj(), position + 8
        for start in (
            range(position, min(position + size, len(content)), 2**14) if kind == 15 else []
        ):
            total += len(stream.decompress(content[start : min(start + 2**14, position + size)]))
            check_size(total, limit)
        position += size
