"""Delimited text as rows, each with its line."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from netcure.core.numerics.arrays import Mask
from netcure.files.options import FileError, Options
from netcure.files.text import separators
from netcure.files.text.archives import unpack
from netcure.files.text.binary_formats import refuse_binary
from netcure.files.text.decoding import line_at, line_end, plain
from netcure.files.text.numbers import is_number
from netcure.files.text.vocabulary import is_total
from netcure.files.text.workbooks import sheet_text

#: No row of a network is longer, and a file without line ends is refused at once.
MOST_LINE_BYTES = 2**20
#: How many rows the guesses look at.
SAMPLE = 200
#: A header stands within this many rows. Titles and remarks above it are seldom longer.
HEADER_ROWS = 20
#: Further down, the guesses look at this many bytes in each of `_WINDOWS` places.
WINDOW = 2**12
_WINDOWS = 16
#: pandas parses about this many bytes at a time. They fit the cache, and a fault is soon found.
BLOCK = 2**20

_LINE = re.compile(rb"[^\n]+")
_INK = re.compile(rb"\S")
#: The rest of a quoted cell, and of the line on which it ends.
_REST_OF_QUOTE = re.compile(rb'(?:[^"]|"")*+".*')


class Row(NamedTuple):
    """The cells of a line that is not empty, and the position after it."""

    line: int
    cells: list[str]
    end: int

    @property
    def filled(self) -> int:
        """How many cells are not empty."""
        return sum(map(bool, self.cells))

    def cell(self, index: int) -> str:
        """One cell, which is empty if the row ends before it."""
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """The rows of `text` from the byte `start` on. A `separator` of " " is any white space."""

    text: bytes
    separator: str
    comments: tuple[str, ...] = ()
    start: int = 0
    lines_before: int = 0

    @classmethod
    def sniff(cls, text: bytes, separator: str | None = None) -> Table:
        """Blank out the comments, and choose the separator that gives rows of one length."""
        comments: list[str] = []
        text = separators.without_comments(text, comments)
        lines = [row.cells[0] for row in cls(text, "\n").sample]
        text, separator = separators.settle(text, lines, separator, comments)
        return cls(text, separator, tuple(comments))

    def rows(self) -> Iterator[Row]:
        """The rows one by one. This is slow, and serves the guesses and the messages."""
        text = self.text
        position = self.start
        line = self.lines_before + line_at(text, position)
        while ink := _INK.search(text, position):
            line += text.count(b"\n", position, ink.start())
            start = text.rfind(b"\n", 0, ink.start()) + 1
            position = self._row_end(start, line)
            try:
                cells = separators.split(text[start:position].decode(), self.separator)
            except csv.Error as error:
                raise FileError(f"the row cannot be split into cells: {error}", line) from None
            if any(cells):
                yield Row(line, cells, position)
            line += text.count(b"\n", start, position)

    def _row_end(self, start: int, line: int) -> int:
        """A row ends with its line, unless a quoted cell goes on over several lines."""
        end = line_end(self.text, start)
        if end - start > MOST_LINE_BYTES:
            raise FileError("the line is longer than the limit of 1 MiB", line)
        may_go_on = self.separator in ",;\t|"
        if not (may_go_on and separators.has_open_quote(self.text[start:end], self.separator)):
            return end
        rest = _REST_OF_QUOTE.match(self.text, end)
        if not rest:
            raise FileError("a quotation mark is never closed", line)
        return rest.end()

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows."""
        return list(islice(self.rows(), SAMPLE))

    @cached_property
    def width(self) -> int:
        """The number of columns."""
        return max((len(row.cells) for row in self.sample), default=0)

    @cached_property
    def filled_columns(self) -> list[int]:
        """The columns that hold something in the first rows."""
        return [k for k in range(self.width) if any(self.column(k))]

    def column(self, index: int, skip: int = 0) -> list[str]:
        """One column of the sample."""
        return [row.cell(index) for row in self.sample[skip:]]

    def spread(self) -> list[list[str]]:
        """The cells of the first rows, and of some whole rows from each part of the rest."""
        found = [row.cells for row in self.sample]
        if len(self.sample) < SAMPLE:
            return found
        start = self.sample[-1].end
        stride = max(WINDOW, (len(self.text) - start) // _WINDOWS)
        for position in range(start, len(self.text), stride):
            first = line_end(self.text, position)
            last = line_end(self.text, position + WINDOW)
            with suppress(FileError):  # A window may cut a quoted cell.
                rows = Table(self.text[first:last], self.separator).rows()
                found += [row.cells for row in rows if len(row.cells) == self.width]
        return found

    def with_missing(self, mark: str) -> Table:
        """The table with a mark in place of each NA that stands outside quotation marks."""
        gap = re.escape(self.separator.encode()) + rb" \t\n"
        whole_cell = rb"NA(?<![^%s]NA)(?![^%s])" % (gap, gap)
        even_quotes_follow = rb'(?=(?:[^"\n]*"[^"\n]*")*+[^"\n]*+(?!"))'
        rows = re.sub(whole_cell + even_quotes_follow, mark.encode(), self.text[self.start :])
        return replace(self, text=self.text[: self.start] + rows)

    def after(self, row: Row) -> Table:
        """The table below one of its rows."""
        return replace(self, start=row.end)

    def keeping(self, kept: Mask) -> Table:
        """The table with only the rows that are `kept`, each still on its line."""
        if kept.all():
            return self
        parts = [self.text[: self.start]]
        start = self.start
        for row, keep in zip(self.rows(), kept, strict=False):
            text = self.text[start : row.end]
            parts.append(text if keep else b"\n" * text.count(b"\n"))
            start = row.end
        return replace(self, text=b"".join(parts))

    def without_total(
        self, options: Options, is_node: Callable[[str], bool] | None = None
    ) -> Table:
        """The table without a last row that holds only numbers and a word such as Total."""
        tail = self.text[-WINDOW:]
        padding = len(tail) - len(tail.rstrip(b" \t\n,;"))
        start = self.text.rfind(b"\n", 0, len(self.text) - padding) + 1
        if len(self.sample) < 3 or len(self.text) - start >= WINDOW:
            return self
        last_line = self.text[start : line_end(self.text, start)].decode()
        cells = separators.split(last_line, self.separator)
        names = {cell for cell in cells if cell and not is_number(cell)}
        if len(names) != 1:
            return self
        (name,) = names
        if not (is_total(name) or name.lower().startswith("total ")):
            return self
        if is_node(name) if is_node else self._is_link(name, cells, start):
            return self
        options.notes.append(f"line {line_at(self.text, start)} ({name!r}) dropped as a total")
        return replace(self, text=self.text[:start])

    def _is_link(self, name: str, cells: list[str], start: int) -> bool:
        """A word that also stands among the ends above is a node, and so is "Sum" in "Sum 1"."""
        ends = {cell for row in self.sample if row.end < start for cell in row.cells[:2]}
        return name in ends or (all(cells) and not ends.isdisjoint(cells[:2]))

    def below(self, header: Row, names: list[str], content: str) -> Table:
        """The rows below a header, which must fit it."""
        table = self.after(header)
        if not table.sample:
            raise FileError(f"the file has a header but no {content}", header.line)
        for row in table.sample:
            if any(row.cells[len(names) :]):
                raise FileError("the row has more cells than the header", row.line)
        return table

    def line_of(self, position: int) -> int | None:
        """The line of the row at a position."""
        return next((row.line for row in islice(self.rows(), position, None)), None)

    def blocks(self) -> list[Table]:
        """The table in parts of whole rows."""
        blocks: list[Table] = []
        start = self.start
        before = self.lines_before + self.text.count(b"\n", 0, start)
        while start < len(self.text) or not blocks:
            end = self._block_end(start)
            blocks.append(Table(self.text[start:end], self.separator, lines_before=before))
            before += self.text.count(b"\n", start, end)
            start = end
        return blocks

    def _block_end(self, start: int) -> int:
        """The first end of a line that lies a `BLOCK` further, and outside quotation marks."""
        end = line_end(self.text, start + BLOCK)
        if self.text.find(b'"', start, end) < 0:  # Finding none is faster than counting them.
            return end
        quotes = self.text.count(b'"', start, end)
        while quotes % 2:
            line = _LINE.search(self.text, end)
            if not line:
                break
            quotes += line[0].count(b'"')
            end = line.end()
        return end

    def without_title(self, options: Options, header: Row | None = None) -> Table:
        """Skip the rows above `header`, or else the first rows that fit no column."""
        if not self.sample:
            raise FileError("the file is empty: it has no rows of data")
        # Of two lengths that are equally common, that of the later rows wins.
        ((usual, _),) = Counter(row.filled for row in reversed(self.sample)).most_common(1)
        table = self
        for position, row in enumerate(self.sample[:-1]):
            below = {cell for other in self.sample[position + 1 :] for cell in other.cells[:2]}
            ends = [cell for cell in row.cells if cell][:2]
            is_data = not below.isdisjoint(ends) or all(map(is_number, ends))
            fits = row.filled == usual or (row.filled > 1 and len(row.cells) == self.width > 2)
            if row is header or is_data or (fits and header is None):
                break
            options.notes.append(f"line {row.line} skipped as a title")
            table = self.after(row)
        return table


def text_of(
    name: str, content: bytes, sheets: tuple[str, ...], options: Options
) -> tuple[bytes, str | None]:
    """The text of an unpacked file or of a workbook's sheet, and its separator if that is known."""
    if name.endswith(".xlsx") and content.startswith(b"PK"):
        return sheet_text(content, sheets, options), "\t"
    refuse_binary(name, content)
    return plain(content, options), None


def read_table(path: Path, sheets: tuple[str, ...], options: Options) -> Table:
    """The table in a file."""
    name, content = unpack(path, options)
    text, separator = text_of(name, content, sheets, options)
    return Table.sniff(text, separator)
