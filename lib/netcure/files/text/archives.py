"""A file's bytes, unpacked within limits."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path, PurePosixPath
from typing import IO, Any

from netcure.core.values import listing
from netcure.files.options import FileError, Options, parsing

#: No file may hold more, packed or not.
MOST_BYTES = 4 * 2**30
#: A packed file may grow to this size, whatever its own.
ALWAYS_UNPACKED = 256 * 2**20
#: Or it may grow by this factor. Real networks grow about fivefold.
MOST_GROWTH = 100
#: Enough for a .tar.gz within a zip. An archive may also hold itself, without end.
_MOST_LAYERS = 3
#: The size is checked after each block of this many bytes.
_BLOCK = 2**22

_STREAMS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_ZIP = b"PK\x03\x04"
_TAR = b"ustar"
_TAR_OFFSET = 257
#: How the names of members start that hold no network.
_ASIDE = (".", "readme", "licen", "meta.", "ent.", "citation")


def unpack(path: Path, options: Options) -> tuple[str, bytes]:
    """The name and the content of the innermost file. A workbook or .npz stays packed."""
    if path.is_char_device():
        raise FileError("this is a device, not a file")
    if path.stat().st_size > MOST_BYTES:
        raise FileError(f"the file is larger than the limit of {MOST_BYTES >> 30} GiB")
    name = path.name
    content = path.read_bytes()
    limit = size_limit(content)
    for _ in range(_MOST_LAYERS + 1):
        opener = next((_STREAMS[start] for start in _STREAMS if content.startswith(start)), None)
        with parsing("packed"):
            if opener:
                name = Path(name).stem
                content = _read(opener(io.BytesIO(content)), limit)
            elif content.startswith(_TAR, _TAR_OFFSET):
                with tarfile.open(fileobj=io.BytesIO(content)) as tar:
                    name = _choose([one.name for one in tar if one.isfile()], options)
                    content = _read(tar.extractfile(name), limit)
            elif content.startswith(_ZIP):
                archive = zipfile.ZipFile(io.BytesIO(content))
                check_size(sum(one.file_size for one in archive.infolist()), limit)
                suffix = _zipped_format(archive.namelist())
                if suffix:
                    return name + suffix, content
                name = _choose([n for n in archive.namelist() if not n.endswith("/")], options)
                content = _read(archive.open(name), limit)
            else:
                return PurePosixPath(name).name, content
    raise FileError(f"the file is packed more than {_MOST_LAYERS} times over")


def size_limit(packed: bytes) -> int:
    """How many bytes these may unpack to."""
    return min(MOST_BYTES, max(ALWAYS_UNPACKED, MOST_GROWTH * len(packed)))


def check_size(size: int, limit: int) -> None:
    """Refuse what unpacks to more than the limit."""
    if size > limit:
        raise FileError(f"the file unpacks to more than its size limit of {limit >> 20:,} MiB")


def choose_member(names: Sequence[str], likely: Sequence[str], kind: str, options: Options) -> str:
    """The one of `names` that the user asks for, or else the only likely one."""
    if options.member is not None:
        likely = [name for name in names if options.member in (name, PurePosixPath(name).name)]
        if not likely:
            raise FileError(f"there is no {kind} {options.member!r}, only {listing(names)}")
    if not likely:
        raise FileError(f"there is no {kind} with a network in it")
    if len(likely) > 1:
        raise FileError(f"more than one {kind} could be meant: {listing(likely)}; pass --member")
    if len(names) > 1:
        options.notes.append(f"{kind} {likely[0]!r}")
    return likely[0]


def _choose(names: list[str], options: Options) -> str:
    files = [n for n in names if not PurePosixPath(n).name.lower().startswith(_ASIDE)]
    konect = [name for name in files if PurePosixPath(name).name.startswith("out.")]
    if len(files) == 1 and options.member not in names:
        return files[0]  # Then `member` is for a sheet or variable inside it.
    # Newman's archives hold a GML file and a description of it.
    graphs = [name for name in files if name.endswith((".gml", ".graphml", ".gexf", ".mtx"))]
    return choose_member(names, konect or graphs or files, "member", options)


def _zipped_format(names: list[str]) -> str:
    if "[Content_Types].xml" in names:
        return ".xlsx"
    if "content.xml" in names and "mimetype" in names:
        raise FileError("this is an OpenDocument file; save it as .xlsx or .csv")
    return ".npz" if names and all(name.endswith(".npy") for name in names) else ""


def _read(stream: Any, limit: int) -> bytes:
    content = io.BytesIO()
    while block := stream.read(_BLOCK):
        content.write(block)
        check_size(content.tell(), limit)
    return content.getvalue()
