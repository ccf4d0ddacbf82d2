"""A table of numbers as CSV, as TeX and as a picture."""

from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.figure import Figure

from netcure.files.export import csv_text

_TEX = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "β": r"$\beta$",
    "δ": r"$\delta$",
    "λ": r"$\lambda$",
    "₀": "$_0$",
    "₁": "$_1$",
    "ᵀ": "$^T$",
    "−": "$-$",
}


def to_csv(numbers: pd.DataFrame) -> str:
    """One header line, and nine digits: the rest would be rounding noise."""
    flat = _with_index(numbers)
    if isinstance(flat.columns, pd.MultiIndex):
        flat.columns = [" ".join(filter(None, parts)) for parts in flat.columns]
    return csv_text(flat, digits=9)


def to_tex(numbers: pd.DataFrame) -> str:
    """A booktabs table. Column groups, if there are two header levels, span their columns."""
    groups, names, body = _cells(numbers)

    def escape(text: str) -> str:
        return "".join(_TEX.get(character, character) for character in text)

    lines = [[rf"\multicolumn{{{span}}}{{c}}{{{escape(name)}}}" for name, span in groups]]
    lines += [[escape(cell) for cell in row] for row in (names, *body)]
    rows = [" & ".join(line) + r" \\" for line in lines if line]
    head = len(rows) - len(body)
    start = rf"\begin{{tabular}}{{{'r' * len(names)}}}"
    parts = [start, r"\toprule", *rows[:head], r"\midrule", *rows[head:], r"\bottomrule"]
    return "\n".join([*parts, r"\end{tabular}", ""])


def draw(numbers: pd.DataFrame) -> Figure:
    """The table as a figure, with the rules of its TeX form."""
    groups, names, body = _cells(numbers)
    widths = [max(map(len, column)) + 2.5 for column in zip(names, *body, strict=True)]
    edges = [sum(widths[:i]) for i in range(len(widths) + 1)]
    top = -1 if groups else 0
    figure, axes = plt.subplots(figsize=(0.078 * edges[-1] + 0.2, 0.25 * (len(body) - top) + 0.5))
    axes.set(xlim=(0, edges[-1]), ylim=(len(body) + 0.7, top - 0.7))
    axes.set_axis_off()
    for y, row in enumerate((names, *body)):
        for edge, cell in zip(edges[1:], row, strict=True):
            axes.text(edge - 0.8, y, cell, ha="right", va="center", size=9, parse_math=False)
    first = 0
    for name, span in groups:
        left, right, first = edges[first] + 1.2, edges[first + span] - 0.5, first + span
        if name:
            axes.text((left + right) / 2, -1, name, ha="center", va="center", size=9, weight="bold")
            axes.hlines(-0.5, left, right, color="0.2", lw=0.5)
    axes.hlines([top - 0.6, 0.5, len(body) + 0.6], 0, edges[-1], color="0.2", lw=[1.2, 0.6, 1.2])
    return figure


def _with_index(numbers: pd.DataFrame) -> pd.DataFrame:
    return numbers.reset_index(drop=not any(numbers.index.names))


def _cells(numbers: pd.DataFrame) -> tuple[list[tuple[str, int]], list[str], list[list[str]]]:
    """The column groups with their widths, the column names, and the rows as text."""
    flat = _with_index(numbers)
    body = [[_text(value) for value in row] for row in flat.itertuples(index=False)]
    if not isinstance(flat.columns, pd.MultiIndex):
        return [], list(map(str, flat.columns)), body
    groups: list[tuple[str, int]] = []
    for group, name in flat.columns:
        span = groups.pop()[1] if groups and name and groups[-1][0] == group else 0
        groups.append((group if name else "", span + 1))
    return groups, [name or group for group, name in flat.columns], body


def _text(value: Any) -> str:
    if pd.isna(value):
        return ""
    return f"{value:.6g}".replace("-", "−") if isinstance(value, float) else str(value)
