"""The evidence on a table's columns, gathered once from rows all through the file."""

from __future__ import annotations

import re
import shlex
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

import numpy as np

from netcure.core.numerics.arrays import Floats, Ints
from netcure.core.values import listing
from netcure.files.options import MOST_LISTED, FileError
from netcure.files.text import vocabulary
from netcure.files.text.decoding import keyword
from netcure.files.text.labels import by_value, fault, is_date, is_whole
from netcure.files.text.numbers import is_number, roughly
from netcure.files.text.table import Table

#: In fewer rows than this, chance makes patterns that would mean something in a longer table.
FEW_ROWS = 10
#: Two columns of numbers that have less than this share of labels in common may do so by chance.
CHANCE_OVERLAP = 0.3
#: Badges record every 20 seconds or so. Labels and weights seldom have so large a common step.
_LEAST_TICK = 10
#: Fewer rows than this that agree with an earlier one may do so by chance.
_LEAST_AGREEING = 3
#: Unix's seconds have had this many digits since 1973. A date such as 20210301 has one fewer.
_UNIX_DIGITS = 9

_STAMP = re.compile(
    r"(19|20)\d\d((0[1-9]|1[0-2])([0-3]\d(\d{4}|\d{6})?)?)?(\.0)?"  # 2021, 202103, 20210301, ...
    r"|[0-3]?\d[0-3]\d(19|20)\d\d"  # 01032021
    r"|(4[0-7]\d{3}|([6-9]|[1-3]\d)\d{8}(\d{3})?)(\.\d+)?"  # Excel's days; Unix's (milli)seconds
)
_ANSWERS = {"yes", "no", "y", "n", "true", "false", "unknown", "other", "male", "female", "m", "f"}


@dataclass(frozen=True, eq=False)
class Column:
    """Some cells of a column, in the order of the file. `name` is empty if there is none."""

    index: int
    name: str
    cells: list[str]

    def __str__(self) -> str:
        return repr(self.name) if self.name else str(self.index + 1)

    @cached_property
    def filled(self) -> list[str]:
        """The cells that hold something."""
        return [cell for cell in self.cells if cell not in ("", "NA")]

    @cached_property
    def labels(self) -> set[str]:
        """The distinct cells, as they would name nodes."""
        return set(map(by_value, set(self.filled)))

    @cached_property
    def numbers(self) -> Floats:
        """The filled cells as numbers to compare."""
        return roughly(self.filled, " ")

    @cached_property
    def has_numbers(self) -> bool:
        """Whether some cell is a number, or a spreadsheet's failure to compute one."""
        return any(is_number(cell) or fault(cell) for cell in self.filled)

    @cached_property
    def is_numeric(self) -> bool:
        """Whether all cells are numbers."""
        return bool(self.filled) and all(map(is_number, self.filled))

    @cached_property
    def has_fractions(self) -> bool:
        """Whether the cells are numbers, and not all whole."""
        return self.is_numeric and any(re.search("[.,]", label) for label in self.labels)

    @cached_property
    def is_dated(self) -> bool:
        """Whether most cells are written as dates or times of day."""
        return 2 * sum(map(is_date, self.filled)) > len(self.filled)

    @cached_property
    def is_stamped(self) -> bool:
        """Whether all cells are numbers that could be dates.

        One or two such numbers are no evidence, unless they are as long as 20210301 or Unix's time.
        """
        is_enough = len(self.filled) > 2 or any(len(cell) in (8, 10) for cell in self.filled)
        return is_enough and all(map(_STAMP.fullmatch, self.filled))

    @property
    def is_unix_time(self) -> bool:
        """Whether the cells could be seconds or milliseconds since 1970."""
        return self.is_stamped and len(self.filled[0]) >= _UNIX_DIGITS

    @cached_property
    def is_time(self) -> bool:
        """Whether the column says when, by its cells or by its name."""
        return self.is_dated or (self.is_numeric and vocabulary.is_time(self.name))

    @cached_property
    def steps(self) -> Ints | None:
        """The steps between whole numbers that never fall, as a clock's or a row count's."""
        plain = [by_value(cell) for cell in self.filled]
        if len(self.labels) < 3 or not all(map(is_whole, plain)):
            return None
        steps = np.diff(list(map(int, plain)))
        return steps if steps.min() >= 0 else None

    @property
    def counts(self) -> bool:
        """Whether each cell is one more than the one above."""
        return self.steps is not None and bool((self.steps == 1).all())

    @property
    def ticks(self) -> bool:
        """Whether the cells rise by multiples of one large step, as a badge's clock does."""
        return self.steps is not None and bool(np.gcd.reduce(self.steps) >= _LEAST_TICK)

    @property
    def has_gaps(self) -> bool:
        """Whether some cell is empty or NA."""
        return len(self.filled) < len(self.cells)

    @property
    def is_constant(self) -> bool:
        """Whether several rows all hold the same."""
        return len(self.labels) == 1 and len(self.filled) > 2

    @property
    def is_key(self) -> bool:
        """Whether each row has a label of its own."""
        return len(self.labels) == len(self.cells)

    @cached_property
    def may_be_end(self) -> bool:
        """Whether nothing speaks against labels of nodes."""
        measures = self.has_fractions or (self.is_numeric and vocabulary.is_amount(self.name))
        answers = {label.lower() for label in self.labels} <= _ANSWERS
        return not (self.is_time or measures or answers or self.is_constant)

    def shared(self, other: Column) -> int:
        """How many labels occur in both columns."""
        return len(self.labels & other.labels)

    def overlap(self, other: Column) -> float:
        """The shared labels as a fraction of those of the richer column."""
        return self.shared(other) / max(len(self.labels), len(other.labels), 1)

    def meets(self, other: Column) -> bool:
        """Whether some row has the same in both columns."""
        return any(a == b for a, b in zip(self.cells, other.cells, strict=True))


Pair: TypeAlias = tuple[Column, Column]


def repeats(pair: Pair) -> int:
    """How many rows have the same two cells as an earlier row."""
    one, other = pair
    return len(one.cells) - len(set(zip(one.cells, other.cells, strict=True)))


def describes(traits: Pair, persons: Pair) -> bool:
    """Whether two columns only say something of two others, such as each person's role."""
    if set(traits) & set(persons):
        return False
    labels = persons[0].cells + persons[1].cells
    values = traits[0].cells + traits[1].cells
    count = len(set(labels))
    is_fixed = len(set(zip(labels, values, strict=True))) == count
    return is_fixed and len(set(values)) < count <= len(labels) - _LEAST_AGREEING


@dataclass(frozen=True)
class Survey:
    """The columns of the rows below a header."""

    table: Table
    names: list[str] | None
    columns: list[Column]

    @classmethod
    def of(cls, table: Table, names: list[str] | None) -> Survey:
        """Look at the first rows and at some from each part, as many tables are sorted."""
        rows = [cells + [""] * (table.width - len(cells)) for cells in table.spread()]
        padded = (names or []) + [""] * table.width
        columns = [Column(k, padded[k], [row[k] for row in rows]) for k in range(table.width)]
        return cls(table, names, columns)

    def others(self, *taken: Column | None) -> list[Column]:
        """The columns that hold something, but for those that are taken."""
        return [column for column in self.columns if column not in taken and any(column.cells)]

    def candidates(self) -> list[Column]:
        """The columns that may be ends. Under a header, one without a name numbers the rows."""
        return [c for c in self.others() if c.may_be_end and (c.name or not self.names)]

    def chosen(self, wanted: str | int, *taken: Column) -> Column:
        """The column that the user gives by name or by number."""
        indices = [column.index for column in taken]
        return self.columns[chosen_column(wanted, self.names, len(self.columns), indices)]

    def flag(self, column: Column) -> str:
        """How to give a column on the command line."""
        keywords = [keyword(other.name) for other in self.columns]
        is_clear = column.name[:1].isalpha() and keywords.count(keyword(column.name)) == 1
        return shlex.quote(column.name) if is_clear else str(column.index + 1)


def chosen_column(wanted: str | int, names: list[str] | None, width: int, taken: list[int]) -> int:
    """The position of the column that the user gives by name, or by its number from 1."""
    keywords = [keyword(name) for name in names or []]
    column = None
    if names and wanted in names:
        column = names.index(wanted)
    elif isinstance(wanted, str) and keyword(wanted) in filter(None, keywords):
        column = keywords.index(keyword(wanted))
    elif str(wanted).isdecimal():
        column = int(wanted) - 1
    if column in taken:
        raise FileError(f"the column {wanted!r} cannot serve twice: it already holds labels")
    if column is None or column not in range(width):
        have = (
            f"the header has {listing(names, MOST_LISTED)}"
            if names
            else f"there are {width}, unnamed"
        )
        raise FileError(f"no column of values is called {wanted!r}: {have}")
    return column
