"""A matrix in text, with its labels told from its entries and from its margins."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from netcure.core.numerics.arrays import Floats, Mask
from netcure.core.values import listing
from netcure.files.matrices.label_matching import pairing
from netcure.files.options import MOST_QUOTED
from netcure.files.text import numbers
from netcure.files.text.labels import UNCOMPUTED, fault
from netcure.files.text.numbers import is_number
from netcure.files.text.table import Row
from netcure.files.text.vocabulary import is_summary, is_total

#: What people write where a node meets itself.
NO_VALUE = ("NA", "NaN", "nan", "N/A", "<NA>", "-", "--", "–", "—", ".")
#: Entries are rounded for print, so their total may be off by this share.
_ROUNDING = 0.005

# NumPy's axes.
_ROWS = 0
_COLUMNS = 1


def is_entry(cell: str) -> bool:
    """Whether a cell is a number, or stands in place of one."""
    return is_number(cell) or cell in NO_VALUE or bool(fault(cell))


@dataclass(frozen=True)
class Grid:
    """The labels are empty if the file has none. `lengths` counts the cells on each row's line."""

    side: list[str]
    top: list[str]
    cells: np.ndarray
    lines: list[int]
    lengths: list[int]
    separator: str
    corner: str = ""
    dropped: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, top: list[str], body: list[Row], start: int, *, has_side: bool, separator: str
    ) -> Grid:
        """The cells of `body` from the column `start` on. Any labels stand just before it."""
        width = max(start + len(top), *(len(row.cells) for row in body))
        padded = np.array([row.cells + [""] * (width - len(row.cells)) for row in body], object)
        return cls(
            side=padded[:, start - 1].tolist() if has_side else [""] * len(body),
            top=top + [""] * (width - start - len(top)),
            cells=padded[:, start:],
            lines=[row.line for row in body],
            lengths=[len(row.cells) - start for row in body],
            separator=separator,
        )

    @cached_property
    def pairs(self) -> dict[str, str]:
        """For labels at the side, the same nodes on top."""
        return pairing(list(filter(None, self.side)), list(filter(None, self.top)))

    @cached_property
    def entries(self) -> Mask:
        """Which cells are entries."""
        codes, cells = pd.factorize(self.cells.ravel())
        return np.array(list(map(is_entry, cells)), bool)[codes].reshape(self.cells.shape)

    @cached_property
    def texts(self) -> Mask:
        """Which cells are neither entries nor empty."""
        return ~self.entries & (self.cells != "")

    def without_margins(self) -> Grid:
        """The grid without footnotes, remarks, axis titles and what is named as a total."""
        grid = self._without(rows=self._notes())
        grid = grid._without(columns=grid._remarks())
        return grid._without(rows=grid._summaries(_ROWS), columns=grid._summaries(_COLUMNS))

    def without_sums(self) -> Grid:
        """The grid without a last or first row or column that adds up the others."""
        return self._without_sums_at(-1)._without_sums_at(0)

    def _without_sums_at(self, k: int) -> Grid:
        height, width = self.cells.shape
        if min(height, width) < 2:
            return self
        values = np.roll(self._values, -1 - k, (_ROWS, _COLUMNS))  # Now k is the last of each.
        row_is_sum = _ends_with_sums(values)
        column_is_sum = _ends_with_sums(values.T)
        # Groups that mix in proportion to 1, 2 and 3 also have such sums.
        if not (row_is_sum and column_is_sum and _is_irregular(values[:-1, :-1])):
            row_is_sum = row_is_sum and self._spare(_ROWS)[k]
            column_is_sum = column_is_sum and self._spare(_COLUMNS)[k]
        return self._without(
            rows=[k % height] if row_is_sum else [], columns=[k % width] if column_is_sum else []
        )

    def _unpaired(self, axis: int) -> Mask:
        """The rows or the columns that lack a partner."""
        if axis == _ROWS:
            return np.array([name not in self.pairs for name in self.side], bool)
        partners = set(self.pairs.values())
        return np.array([name not in partners for name in self.top], bool)

    def _spare(self, axis: int) -> Mask:
        """The rows or columns that lack a partner where others have one, or that are too many."""
        are_too_many = self.cells.shape[axis] > min(self.cells.shape)
        return self._unpaired(axis) & (len(self.pairs) > 1 or are_too_many)

    def _notes(self) -> list[int]:
        """Rows of words below the entries, and a title for the side above them."""
        entries = self.entries.sum(axis=_COLUMNS)
        texts = self.texts.sum(axis=_COLUMNS)
        is_short = np.array(self.lengths) < np.median(self.lengths)
        is_prose = is_short & [" " in name or ":" in name for name in self.side]
        is_bare = (entries == 0) & (self._spare(_ROWS) | is_short)
        is_note = self._unpaired(_ROWS) & ((entries < texts) | is_prose | is_bare)
        has_title = len(is_note) > 1 and is_note[0] and not entries[0]
        return [0, *_last(is_note)] if has_title else _last(is_note)

    def _remarks(self) -> list[int]:
        """Columns of words, and empty ones. Without labels that pair up, only the last ones."""
        entries = self.entries.sum(axis=_ROWS)
        texts = self.texts.sum(axis=_ROWS)
        is_empty = (entries + texts == 0) & self._spare(_COLUMNS)
        is_remark = is_empty | (self._unpaired(_COLUMNS) & (entries < texts))
        return np.flatnonzero(is_remark).tolist() if len(self.pairs) > 1 else _last(is_remark)

    def _summaries(self, axis: int) -> list[int]:
        """Rows or columns that are named as totals. A node may be called All, but is no sum."""
        spare = self._spare(axis)
        found = []
        for k, name in enumerate(self.side if axis == _ROWS else self.top):
            says_total = is_total(name) or is_total(name.partition(" ")[0])
            if (spare[k] and is_summary(name)) or (says_total and self._is_largest(axis, k)):
                found.append(k)
        return found

    def _is_largest(self, axis: int, k: int) -> bool:
        """Whether a row or column could be a total, but for an empty corner and for formulas."""
        is_smaller = self._values.take(k, axis) < self._values.max(axis)
        smaller = self.cells.take(k, axis)[is_smaller].tolist()
        return [cell for cell in smaller if cell != UNCOMPUTED] in ([], [""])

    @cached_property
    def _values(self) -> Floats:
        """The entries for comparing them, with 0 in place of any that is no number."""
        if self.separator != ";":
            with suppress(ValueError):
                return np.nan_to_num(self.cells.astype(float), posinf=0, neginf=0)
        codes, cells = pd.factorize(self.cells.ravel())
        return numbers.roughly(cells, self.separator)[codes].reshape(self.cells.shape)

    def _without(self, rows: Sequence[int] = (), columns: Sequence[int] = ()) -> Grid:
        if not rows and not columns:
            return self
        filled = [k for k in columns if self.top[k] or self.cells[:, k].any()]
        dropped = [*map(self._row_name, rows), *map(self._column_name, filled)]
        kept = [k for k in range(len(self.side)) if k not in rows]
        lengths = [self.lengths[k] for k in kept]
        return replace(
            self,
            side=[self.side[k] for k in kept],
            top=[name for k, name in enumerate(self.top) if k not in columns],
            cells=np.delete(self.cells[kept], list(columns), axis=_COLUMNS),
            lines=[self.lines[k] for k in kept],
            lengths=[length - sum(k < length for k in columns) for length in lengths],
            dropped=(*self.dropped, *dropped),
        )

    def _row_name(self, k: int) -> str:
        label = f" ({self.side[k][:MOST_QUOTED]!r})" if self.side[k] else ""
        return f"line {self.lines[k]}{label}"

    def _column_name(self, k: int) -> str:
        number = k + 2 if any(self.side) else k + 1
        return f"column {listing([self.top[k] or number])}"


def _ends_with_sums(rows: Floats) -> bool:
    """Whether the last row adds up two others or more. Zeros and ones may do so by chance."""
    if len(rows) < 3 or rows[-1].max() <= 1:
        return False
    return bool(np.allclose(rows[:-1].sum(axis=_ROWS), rows[-1], rtol=_ROUNDING))


def _is_irregular(values: Floats) -> bool:
    """Whether there are several values, in rows that are no multiples of one row."""
    return len(np.unique(values)) > 2 and np.linalg.matrix_rank(values) > 1


def _last(marked: Mask) -> list[int]:
    """The marked places at the end, unless all are marked."""
    unmarked = np.flatnonzero(~marked)
    return list(range(unmarked[-1] + 1, len(marked))) if len(unmarked) else []
