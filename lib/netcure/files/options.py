"""What the user says about a file, what the readers assume, and how they complain."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from os import PathLike
from typing import Any

from netcure.core.errors import InputError

LAYOUTS = ("edges", "matrix", "contacts")
#: A message lists this many names that the user could choose from.
MOST_LISTED = 20
#: A message quotes this many characters of a cell.
MOST_QUOTED = 40
#: And this many of another library's error, which may quote a whole line.
_MOST_RELAYED = 200


@dataclass(frozen=True)
class Options:
    """The options of `read_network`.

    Each reader adds what it assumes to `notes`, which make the reading line. `warnings` are for
    what the user must see even without that line.
    """

    directed: bool | None = None
    weight: str | int | None = "auto"
    layout: str | None = None
    header: bool | None = None
    decimal: str | None = None
    encoding: str | None = None
    member: str | None = None
    source: str | int | None = None
    target: str | int | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    @property
    def names_ends(self) -> bool:
        """Whether the user has named a column of ends."""
        return self.source is not None or self.target is not None

    @property
    def names_weight(self) -> bool:
        """Whether the user has named the column or attribute of the weights."""
        return self.weight not in ("auto", None)

    def doubt(self, note: str) -> None:
        """Go on with a guess, but warn that another reading is possible."""
        self.notes.append(note)
        self.warnings.append(note)

    def __post_init__(self) -> None:
        choices: dict[str, tuple[Any, ...]] = {
            "directed": (True, False),
            "header": (True, False),
            "layout": LAYOUTS,
            "decimal": (".", ","),
        }
        for name, valid in choices.items():
            value = getattr(self, name)
            if value not in (None, *valid):
                raise InputError(f"{name} must be one of {valid}, not {value!r}")


class FileError(InputError):
    """A file is broken or ambiguous. `naming` adds which file."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line


class NumberError(FileError):
    """A cell that should hold a number holds none, or one that is not allowed."""


def counted(number: int, noun: str) -> str:
    """Such as "1 row" or "2,500 rows"."""
    return f"1 {noun}" if number == 1 else f"{number:,} {noun}s"


@contextmanager
def naming(path: str | PathLike[str]) -> Iterator[None]:
    """Put the file and the line in front of a reader's complaint."""
    try:
        yield
    except InputError as error:
        line = getattr(error, "line", None)
        place = f"{path}, line {line}" if line else path
        raise InputError(f"{place}: {error}") from None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror or error}") from None


@contextmanager
def parsing(kind: str) -> Iterator[None]:
    """Other libraries' parsers raise errors of every type on a damaged file."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        cause = str(error)[:_MOST_RELAYED] or type(error).__name__
        raise FileError(f"this {kind} file is damaged or cut short ({cause})") from None
