"""A typeset table as a picture. All lengths are in points, from the top left corner."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.patches import Rectangle
from matplotlib.textpath import text_to_path

from netcure.compendium.typeset import Cell, Row, Table

_POINTS_PER_INCH = 72
#: The sizes of the letters: in the table, in the notes, and of a footnote's raised letter.
_SIZE = 9
_NOTE_SIZE = 8
_LETTER_SIZE = 6.5
_LINE = 14
_NOTE_LINE = 11.5
#: The white space between columns, the extra space before a group, and round the whole picture.
_GAP = 15
_GROUP_GAP = 9
_MARGIN = 10
#: The space on either side of a rule.
_PAD = 3
#: The share of a line that prose may fill. Letters are drawn a little wider than they measure.
_FILL = 0.985
_INK = "0.15"
#: Marked cells are tinted, and not bold, since bold digits are wider and would not line up.
_TINT = "#fde3c0"


@dataclass(frozen=True)
class _Column:
    left: float
    point: float
    right: float


def draw(table: Table) -> Figure:
    """The table with the rules of its TeX form, its caption and its notes."""
    rows = table.rows
    stubs = _stubs(table, rows)
    columns = _columns(table, rows, start=stubs[-1])
    width = columns[-1].right + _GAP / 2
    figure = plt.figure(layout="none")
    page = _Page(figure.add_axes((0, 0, 1, 1)), width)

    page.paragraph(table.caption, _SIZE, _LINE)
    page.rule(1.1)
    if any(name for name, _ in table.groups):
        page.group_heads(table.groups, columns)
    page.labels(table.label_heads, stubs)
    for head, column in zip(table.heads, columns, strict=True):
        page.text((column.left + column.right) / 2, head, ha="center")
    page.y += _LINE
    page.rule(0.6)
    for row in rows:
        if row.starts_group:
            page.rule(0.4, colour="0.8")
        page.labels(row.labels, stubs)
        for cell, column in zip(row.cells, columns, strict=True):
            page.cell(cell, column)
        page.y += _LINE
    page.rule(1.1)
    page.paragraph(table.note, _NOTE_SIZE, _NOTE_LINE)
    for letter, note in table.footnotes.items():
        page.footnote(letter, note)

    page.axes.set(xlim=(-_MARGIN, width + _MARGIN), ylim=(page.y + _MARGIN, -_MARGIN))
    page.axes.set_axis_off()
    size = [(length + 2 * _MARGIN) / _POINTS_PER_INCH for length in (width, page.y)]
    figure.set_size_inches(size[0], size[1])
    return figure


@dataclass
class _Page:
    """Writes from the top down. `y` is the top of the next line."""

    axes: Axes
    width: float
    y: float = 0

    def text(self, x: float, words: str, size: float = _SIZE, drop: float = 0, **how: Any) -> None:
        baseline = self.y + _SIZE + 1 + drop
        self.axes.text(x, baseline, words, size=size, color=_INK, parse_math=False, **how)

    def rule(self, thickness: float, colour: str = _INK) -> None:
        self.axes.hlines(self.y + _PAD, 0, self.width, color=colour, lw=thickness)
        self.y += 2 * _PAD

    def group_heads(self, groups: list[tuple[str, int]], columns: list[_Column]) -> None:
        first = 0
        for name, span in groups:
            left = columns[first].left
            right = columns[first + span - 1].right
            first += span
            if name:
                self.text((left + right) / 2, name, ha="center", weight="bold")
                self.axes.hlines(self.y + _LINE + 1, left, right, color=_INK, lw=0.5)
        self.y += _LINE + _PAD

    def labels(self, labels: list[str], stubs: list[float]) -> None:
        for label, x in zip(labels, stubs, strict=False):
            self.text(x, label)

    def cell(self, cell: Cell, column: _Column) -> None:
        start = column.point - _width(cell.whole)
        end = column.point + _width(cell.fraction)
        self.text(start, cell.text)
        if cell.letters:
            corner = (start - 2, self.y + 1)
            self.axes.add_patch(Rectangle(corner, end - start + 4, _LINE - 2, color=_TINT, lw=0))
            self.text(end + _PAD, cell.letters, _LETTER_SIZE, drop=-_PAD)

    def paragraph(self, words: str, size: float, line: float, indent: float = 0) -> None:
        for text in _wrapped(words, size, _FILL * self.width - indent):
            self.text(indent, text, size)
            self.y += line

    def footnote(self, letter: str, note: str) -> None:
        self.y += _PAD
        self.text(0, letter, _LETTER_SIZE, drop=-_PAD)
        self.paragraph(note, _NOTE_SIZE, _NOTE_LINE, indent=_LETTER_SIZE + 1)


def _stubs(table: Table, rows: list[Row]) -> list[float]:
    """The left edge of each column of labels, and then that of the entries."""
    edges = [float(_PAD)]
    for level, head in enumerate(table.label_heads):
        widest = max(map(_width, [head, *(row.labels[level] for row in rows)]))
        edges.append(edges[-1] + widest + _GAP)
    return edges


def _columns(table: Table, rows: list[Row], start: float) -> list[_Column]:
    """Each column is as wide as its head, its entries and its share of the group's head."""
    columns: list[_Column] = []
    left = start
    for name, span in table.groups:
        share = (_width(name, weight="bold") - (span - 1) * _GAP) / span
        for _ in range(span):
            place = len(columns)
            cells = [row.cells[place] for row in rows]
            before = max((_width(cell.whole) for cell in cells), default=0)
            after = max((_width(cell.fraction) for cell in cells), default=0)
            width = max(before + after, _width(table.heads[place]), share)
            point = left + (width + before - after) / 2
            columns.append(_Column(left=left, point=point, right=left + width))
            left += width + _GAP
        left += _GROUP_GAP
    return columns


def _wrapped(words: str, size: float, width: float) -> list[str]:
    lines: list[str] = []
    for word in filter(None, words.split(" ")):
        if lines and _width(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


@cache
def _width(text: str, size: float = _SIZE, weight: str = "normal") -> float:
    font = FontProperties(size=size, weight=weight)
    return float(text_to_path.get_text_width_height_descent(text, font, ismath=False)[0])
