"""A matrix in text, with its labels told from its entries and from its margins."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from netcure.core.numerics.arrays import Floats, Mask
from netcure.core.values import listing
from netcure.files.matrices.label_matching import pairing
from netcure.files.text import numbers, vocabulary
from netcure.files.text.labels import UNCOMPUTED, fault
from netcure.files.text.numbers import is_number
from netcure.files.text.table import Row

#: What people write where a node meets itself.
NO_VALUE = ("NA", "NaN", "nan", "N/A", "<NA>", "-", "--", "–", "—", ".")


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
    def of(cls, top: list[str], body: list[Row], start: int, beside: bool, separator: str) -> Grid:
        """The cells of `body` from the column `start` on, with labels `beside` them or not."""
        width = max(len(row.cells) for row in body)
        width = max(width, start + len(top))
        padded = np.array([row.cells + [""] * (width - len(row.cells)) for row in body], object)
        side = padded[:, start - 1].tolist() if beside else [""] * len(body)
        top = top + [""] * (width - start - len(top))
        lengths = [len(row.cells) - start for row in body]
        return cls(side, top, padded[:, start:], [row.line for row in body], lengths, separator)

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
        """The grid without footnotes, remarks, axis titles and totals."""
        grid = self._without(rows=self._notes())
        grid = grid._without(columns=grid._remarks())
        return grid._without(grid._summaries(0), grid._summaries(1))

    def without_sums(self) -> Grid:
        """The grid without a last or first row or column that adds up the others."""
        return self._without_sums_at(-1)._without_sums_at(0)

    def _without_sums_at(self, k: int) -> Grid:
        if min(self.cells.shape) < 2:
            return self
        values, (height, width) = np.roll(self._values, -1 - k, (0, 1)), self.cells.shape
        row, column = (
            len(part) > 2 and part[-1].max() > 1 and np.allclose(part[:-1].sum(0), part[-1], 0.005)
            for part in (values, values.T)
        )
        # Groups that mix in proportion to 1, 2 and 3 also have such sums.
        inner = values[:-1, :-1]
        if not (row and column and len(np.unique(inner)) > 2 and np.linalg.matrix_rank(inner) > 1):
            spare_row, spare_column = self._spare()
            row, column = row and spare_row[k], column and spare_column[k]
        return self._without([k % height] * bool(row), [k % width] * bool(column))

    def _unpaired(self) -> tuple[Mask, Mask]:
        above = set(self.pairs.values())
        rows = [name not in self.pairs for name in self.side]
        return np.array(rows, bool), np.array([name not in above for name in self.top], bool)

    def _spare(self) -> tuple[Mask, Mask]:
        """The rows and columns that lack a partner where others have one, or that are too many."""
        (rows, columns), (height, width) = self._unpaired(), self.cells.shape
        paired = len(self.pairs) > 1
        return rows & (paired or height > width), columns & (paired or width > height)

    def _notes(self) -> list[int]:
        """Rows of words below the entries, and a title for the side above them."""
        entries, texts = self.entries.sum(axis=1), self.texts.sum(axis=1)
        usual, unpaired = np.median(self.lengths), self._unpaired()[0]
        prose = [
            (" " in name or ":" in name) and length < usual
            for name, length in zip(self.side, self.lengths, strict=True)
        ]
        spare = self._spare()[0] | (np.array(self.lengths) < usual)
        wordy = unpaired & ((entries < texts) | prose | ((entries == 0) & spare))
        return [0] * bool(len(wordy) > 1 and wordy[0] and not entries[0]) + _last(wordy)

    def _remarks(self) -> list[int]:
        """Columns of words, and empty ones. Without labels that pair up, only the last ones."""
        entries, texts = self.entries.sum(axis=0), self.texts.sum(axis=0)
        empty = (entries + texts == 0) & self._spare()[1]
        wordy = (self._unpaired()[1] & (entries < texts)) | empty
        return np.flatnonzero(wordy).tolist() if len(self.pairs) > 1 else _last(wordy)

    def _summaries(self, axis: int) -> list[int]:
        """Rows or columns that are named as totals. A node may be called All, but is no sum."""
        found, spare = [], self._spare()[axis]
        for k, name in enumerate((self.side, self.top)[axis]):
            total = any(map(vocabulary.is_total, (name, name.partition(" ")[0])))
            if (spare[k] and vocabulary.is_summary(name)) or (total and self._is_largest(axis, k)):
                found.append(k)
        return found

    def _is_largest(self, axis: int, k: int) -> bool:
        """Whether a row or column could be a total, but for its corner and for its formulas."""
        values, cells = (np.moveaxis(part, axis, 0) for part in (self._values, self.cells))
        smaller = cells[k][values[k] < values.max(axis=0)].tolist()
        return [cell for cell in smaller if cell != UNCOMPUTED] in ([], [""])

    @cached_property
    def _values(self) -> Floats:
        """The entries for comparing them, with 0 in place of any that is no number."""
        if self.separator != ";":
            with suppress(ValueError):
                return np.nan_to_num(self.cells.astype(float), posinf=0, neginf=0)
        codes, cells = pd.factorize(self.cells.ravel())
        return numbers.roughly(cells, self.separator)[codes].reshape(self.cells.shape)

    def _without(self, rows: list[int] | None = None, columns: list[int] | None = None) -> Grid:
        rows, columns = rows or [], columns or []
        if not rows + columns:
            return self
        dropped = [
            f"line {self.lines[k]}" + f" ({self.side[k][:30]!r})" * bool(self.side[k]) for k in rows
        ]
        for k in columns:
            if self.top[k] or self.cells[:, k].any():
                dropped.append(f"column {listing([self.top[k] or k + 1 + any(self.side)])}")
        kept = [k for k in range(len(self.side)) if k not in rows]
        return replace(
            self,
            side=[self.side[k] for k in kept],
            top=[name for k, name in enumerate(self.top) if k not in columns],
            cells=np.delete(self.cells[kept], columns, axis=1),
            lines=[self.lines[k] for k in kept],
            lengths=[self.lengths[k] - sum(j < self.lengths[k] for j in columns) for k in kept],
            dropped=(*self.dropped, *dropped),
        )


def _last(marked: Mask) -> list[int]:
    """The marked places at the end, unless all are marked."""
    unmarked = np.flatnonzero(~marked)
    return list(range(unmarked[-1] + 1, len(marked))) if len(unmarked) else []
