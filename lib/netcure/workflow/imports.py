"""Which of the library's files a notebook can run."""

import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path

_LIBRARY = Path(__file__).parents[2]
_IMPORT = re.compile(
    r"^\s*(?:from (netcure[\w.]*) import (\([^)]*\)|.*)|import (netcure[\w.]*))", re.MULTILINE
)


def library_files(code: str) -> list[Path]:
    """The files that `code` imports, directly or not, at the top or inside a function."""
    found: set[Path] = set()
    waiting = set(_imported(code))
    while waiting:
        found |= waiting
        waiting = {path for importer in waiting for path in _imported_by(importer)} - found
    return sorted(found)


@cache
def _imported_by(path: Path) -> list[Path]:
    return list(_imported(path.read_text(encoding="utf-8")))


def _imported(code: str) -> Iterator[Path]:
    for package, names, module in _IMPORT.findall(code):
        parts = (package or module).split(".")
        stems = [_LIBRARY.joinpath(*parts[: depth + 1]) for depth in range(len(parts))]
        for stem in stems + [stems[-1] / name for name in re.findall(r"\w+", names)]:
            yield from filter(Path.is_file, (stem.with_suffix(".py"), stem / "__init__.py"))
