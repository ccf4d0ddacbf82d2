"""The public data sets: found in NETCURE_DATA, in the download cache, or at their publisher."""

import gzip
import hashlib
import io
import os
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from netcure.core.errors import InputError, NetcureError
from netcure.core.saving import write

Rows: TypeAlias = list[tuple[str, ...]]

_DAMAGE = (OSError, EOFError, ValueError, LookupError, zlib.error)


class UnavailableError(NetcureError):
    """A data set is in no folder, and cannot be downloaded."""


@dataclass(frozen=True)
class Dataset:
    """A file at its publisher. The digest is of the parsed rows, since the bytes may vary."""

    url: str
    digest: str
    parse: Callable[[bytes], Rows]

    @property
    def filename(self) -> str:
        """The publisher's name for the file."""
        return self.url.rsplit("/", 1)[1]

    def load(self, cache: Path, *, download: bool = True) -> Rows:
        """The rows, sorted. Raises `UnavailableError` if no source has them."""
        if folder := os.environ.get("NETCURE_DATA"):
            if not Path(folder).is_dir():
                raise InputError(f"NETCURE_DATA names {folder}, which is not a folder")
            for path in (
                Path(folder, self.filename),
                Path(folder, self.filename.removesuffix(".gz")),
            ):
                if path.is_file():
                    if (rows := self._checked(path.read_bytes())) is None:
                        raise InputError(f"{path} is damaged, or is not the data of {self.url}")
                    return rows
        cached = cache / self.filename
        if cached.is_file() and (rows := self._checked(cached.read_bytes())):
            return rows
        if not download or os.environ.get("NETCURE_OFFLINE", "0") not in ("", "0"):
            raise UnavailableError(f"{self.filename} is not at hand, and downloads are off")
        content = self._download()
        if (rows := self._checked(content)) is None:
            raise UnavailableError(f"{self.url} sent other data than expected")
        write(cached, content)
        return rows

    def _download(self) -> bytes:
        # Imported here, since most notebooks and most steps of the workflow download nothing.
        from netcure.compendium.download import download

        try:
            return download(self.url)
        except OSError as error:
            raise UnavailableError(f"{self.url} cannot be downloaded: {error}") from error

    def _checked(self, content: bytes) -> Rows | None:
        try:
            rows = sorted(
                self.parse(gzip.decompress(content) if content[:2] == b"\x1f\x8b" else content)
            )
        except (*_DAMAGE, tarfile.TarError, zipfile.BadZipFile):
            return None
        return rows if digest(rows) == self.digest else None


def digest(rows: Rows) -> str:
    """The SHA-256 of sorted rows."""
    return hashlib.sha256("\n".join(map(" ".join, sorted(rows))).encode()).hexdigest()


def columns(content: bytes) -> Rows:
    """Rows of words, without comments."""
    lines = content.decode().splitlines()
    return [tuple(line.split()) for line in lines if line.strip() and not line.startswith("#")]


def _zipped_columns(content: bytes) -> Rows:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
        return columns(archive.read(next(iter(names), "")))


def _edges_of_23_may(content: bytes) -> Rows:
    with tarfile.open(fileobj=io.BytesIO(content)) as archive:
        members = {Path(member.name).name: member for member in archive if member.isfile()}
        file = archive.extractfile(members["cumulative_2009-05-23.gml"])
        return re.findall(r"source (\d+)\s+target (\d+)", file.read().decode() if file else "")


def _numbers(content: bytes) -> Rows:
    """Rows of comma-separated numbers, each in its shortest spelling."""
    lines = content.decode().split()
    return [tuple(repr(float(cell)) for cell in line.split(",")) for line in lines]


def _entries(content: bytes) -> Rows:
    """A matrix as rows (i, j, value), which may be sorted."""
    rows = enumerate(_numbers(content))
    return [(str(i), str(j), value) for i, row in rows for j, value in enumerate(row)]


_MIXING = (
    "https://raw.githubusercontent.com/mobs-lab/mixing-patterns/"
    "1a28882617cab97a9578c2af8fd21d9e582e12a2/data/"
)
_SOCIOPATTERNS = "https://sociopatterns.org/assets/data/"
#: How the claims name the network that stands in for that of Preciado et al.
VISITORS = "240 visitors of the Infectious exhibition"

DATASETS = {
    "wiki-Vote": Dataset(
        "https://snap.stanford.edu/data/wiki-Vote.txt.gz",
        "d270aed3890b1fd3cfdff7b286397d017e90d54f0686a2d718a3bf139ed0476b",
        columns,
    ),
    "Infectious": Dataset(
        _SOCIOPATTERNS + "INFECTIOUS_cumulative_daily_networks.tar.gz",
        "cba509215901aae5f17db2ef58114aa21b11f72d4cc089953da625e2f9961821",
        _edges_of_23_may,
    ),
    "workplace-contacts": Dataset(
        _SOCIOPATTERNS + "workplace_InVS_tij.dat.zip",
        "236a1a68d3a51b06177e7c679532094b727cd9ba55ebaafa4509418ca0c5648c",
        _zipped_columns,
    ),
    "workplace-departments": Dataset(
        _SOCIOPATTERNS + "workplace_InVS_metadata.txt",
        "259cf37e936925c3e3f46e44483fda7d96fde6be231036a1b1abb9624461f218",
        columns,
    ),
    "Italy-contacts": Dataset(
        _MIXING + "contact_matrices/Italy_country_level_M_overall_contact_matrix_18.csv",
        "fe415ab70a7166e51ffcfd74644d87d6327a538096a145b4a8e1d7e657c7de82",
        _entries,
    ),
    "Italy-ages": Dataset(
        _MIXING + "age_distributions/Italy_country_level_age_distribution_18.csv",
        "84aae6d2c9985c94e4d138cc9d2523cb9e828a89d779519dea3a364d76d787bb",
        _numbers,
    ),
}
