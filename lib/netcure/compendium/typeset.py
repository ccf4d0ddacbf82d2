"""A table as a journal sets it: grouped heads and rows, aligned decimals, marks and notes.

This module says what stands where. `tables` writes that as TeX, as Markdown and as a picture.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from string import ascii_lowercase
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from netcure.core.errors import InputError

_NUMBER = re.compile(r"(−?\d+)((?:\.\d+)?(?:e[+−]\d+)?)")


class Mark(NamedTuple):
    """A footnote. It marks the cells at whose labels `where` is true."""

    where: pd.DataFrame
    note: str


class Cell(NamedTuple):
    """An entry, cut before its decimal point, and the letters of its footnotes."""

    whole: str
    fraction: str
    letters: str

    @property
    def text(self) -> str:
        """The entry in one piece."""
        return self.whole + self.fraction


class Row(NamedTuple):
    """A line of the table. A label that repeats the one above it is left blank."""

    labels: list[str]
    cells: list[Cell]
    #: Whether it is the first line of a group other than the first.
    starts_group: bool


@dataclass(frozen=True, eq=False)
class Table:
    """Numbers or text, with a caption above them and notes below.

    A first level of the columns names groups of columns, and a first level of the index groups of
    rows. Text is set as it is, so give text to fix the number of decimals.
    """

    entries: pd.DataFrame
    caption: str = ""
    note: str = ""
    marks: Sequence[Mark] = ()

    @property
    def label_heads(self) -> list[str]:
        """The heads of the columns that label the rows. An index without names is not shown."""
        names = self.entries.index.names
        return [str(name or "") for name in names] if any(names) else []

    @property
    def heads(self) -> list[str]:
        """The head of each column of entries."""
        return [head for _, head in self._columns()]

    @property
    def groups(self) -> list[tuple[str, int]]:
        """Each group of columns, with their number. Columns outside a group have the name ""."""
        names = [group for group, _ in self._columns()]
        return [(name, len(list(members))) for name, members in groupby(names)]

    @property
    def footnotes(self) -> dict[str, str]:
        """The notes that mark some cell, by their letters."""
        return {letter: mark.note for letter, mark in self._lettered().items()}

    @property
    def rows(self) -> list[Row]:
        """The lines under the heads."""
        letters = np.full(self.entries.shape, "", dtype=object)
        for letter, mark in self._lettered().items():
            letters[self._marked(mark)] += letter
        rows: list[Row] = []
        above: tuple[Any, ...] = ()
        for place, (key, *values) in enumerate(self.entries.itertuples()):
            labels = key if isinstance(key, tuple) else (key,)
            shown = _new_labels(labels, above) if self.label_heads else []
            cells = list(map(_cell, values, letters[place]))
            starts_group = len(shown) > 1 and place > 0 and labels[0] != above[0]
            rows.append(Row(labels=shown, cells=cells, starts_group=starts_group))
            above = labels
        return rows

    def _columns(self) -> list[tuple[str, str]]:
        if not isinstance(self.entries.columns, pd.MultiIndex):
            return [("", str(head)) for head in self.entries.columns]
        return [(group, head) if head else ("", group) for group, head in self.entries.columns]

    def _marked(self, mark: Mark) -> np.ndarray:
        rows = self.entries.index
        columns = self.entries.columns
        if not (mark.where.index.isin(rows).all() and mark.where.columns.isin(columns).all()):
            raise InputError(f"the footnote {mark.note!r} marks cells that the table lacks")
        return mark.where.reindex(index=rows, columns=columns).eq(True).to_numpy()

    def _lettered(self) -> dict[str, Mark]:
        used = [mark for mark in self.marks if self._marked(mark).any()]
        return dict(zip(ascii_lowercase, used, strict=False))


def paired(printed: pd.DataFrame, ours: pd.DataFrame, decimals: Mapping[str, int]) -> pd.DataFrame:
    """Each printed row above ours, as text, in the columns of `printed`.

    `decimals` gives the places for each head. A pair gets more if the paper prints more, so no
    printed digit is lost. The rows are labelled (row, "printed") and (row, "ours").
    """
    lines: dict[tuple[Any, str], dict[Any, str]] = {}
    for row in printed.index.union(ours.index):
        for source, numbers in {"printed": printed, "ours": ours}.items():
            if row not in numbers.index:
                continue
            lines[row, source] = {}
            for column in printed.columns:
                places = decimals[column[-1] if isinstance(column, tuple) else column]
                if row in printed.index:
                    places = max(places, _places(printed.loc[row, column]))
                lines[row, source][column] = f"{numbers.loc[row, column]:.{places}f}"
    return pd.DataFrame(lines).T.rename_axis([printed.index.name, ""])


def in_rows(source: str, where: pd.DataFrame) -> pd.DataFrame:
    """`where`, relabelled for the "printed" or "ours" rows of a table that `paired` made."""
    return pd.concat({source: where}).swaplevel()


def _places(number: float) -> int:
    return len(np.format_float_positional(number).partition(".")[2])


def _new_labels(labels: tuple[Any, ...], above: tuple[Any, ...]) -> list[str]:
    shown = [_text(label) for label in labels]
    for level in range(len(labels) - 1):
        if labels[: level + 1] == above[: level + 1]:
            shown[level] = ""
    return shown


def _cell(value: Any, letters: str) -> Cell:
    text = _text(value)
    number = _NUMBER.fullmatch(text.replace("-", "−"))
    if number is None:
        return Cell(whole=text, fraction="", letters=letters)
    return Cell(whole=number[1], fraction=number[2], letters=letters)


def _text(value: Any) -> str:
    if pd.isna(value):
        return ""
    return f"{value:.6g}".replace("-", "−") if isinstance(value, float) else str(value)
