"""A table of numbers as CSV, as TeX, as Markdown and as a picture."""

import re

import pandas as pd
from matplotlib.figure import Figure

from netcure.compendium import table_picture
from netcure.compendium.typeset import Cell, Table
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
    "·": r"$\cdot$",
    "×": r"$\times$",
    "*": "$^*$",
}
#: Blanks as wide as a digit and as a decimal point, which line up numbers in Markdown.
_DIGIT_SPACE = "\N{FIGURE SPACE}"
_POINT_SPACE = "\N{PUNCTUATION SPACE}"


def to_csv(numbers: pd.DataFrame) -> str:
    """One header line, and nine digits: the rest would be rounding noise."""
    flat = numbers.reset_index(drop=not any(numbers.index.names))
    if isinstance(flat.columns, pd.MultiIndex):
        flat.columns = [" ".join(filter(None, parts)) for parts in flat.columns]
    return csv_text(flat, digits=9)


def draw(numbers: Table | pd.DataFrame) -> Figure:
    """The table as a figure."""
    return table_picture.draw(_as_table(numbers))


def to_tex(numbers: Table | pd.DataFrame) -> str:
    r"""A table to ``\input``, which needs only booktabs. The caption stands in a comment."""
    table = _as_table(numbers)
    lines = _tabular(table)
    notes = [_tex(table.note)] if table.note else []
    notes += [f"$^{{{letter}}}$ {_tex(note)}" for letter, note in table.footnotes.items()]
    if notes:
        # The box measures the table, so that the notes get its width.
        lines = [
            r"\begingroup\footnotesize",
            r"\sbox0{%",
            *lines[:-1],
            lines[-1] + "}%",
            r"\begin{minipage}{\wd0}\usebox0",
            *(rf"\par\smallskip {note}" for note in notes),
            r"\end{minipage}\endgroup",
        ]
    if table.caption:
        lines.insert(0, rf"% \caption{{{_tex(table.caption)}}}")
    return "\n".join([*lines, ""])


def to_markdown(table: Table) -> str:
    """A pipe table. Markdown has no heads that span columns, so each names its group."""
    rows = table.rows
    groups = [name for name, span in table.groups for _ in range(span)]
    heads = [
        "<br>".join(_markdown(part) for part in parts if part)
        for parts in zip(groups, table.heads, strict=True)
    ]
    lines = [
        [*map(_markdown, table.label_heads), *heads],
        [":--" for _ in table.label_heads] + ["--:" for _ in heads],
    ]
    longest = [max(len(row.cells[i].fraction) for row in rows) for i in range(len(heads))]
    for row in rows:
        lines.append([*map(_markdown, row.labels), *map(_markdown_cell, row.cells, longest)])
    parts = [
        _markdown(table.caption),
        "\n".join(f"| {' | '.join(line)} |" for line in lines),
        _markdown(table.note),
        *(f"<sup>{letter}</sup> {_markdown(note)}" for letter, note in table.footnotes.items()),
    ]
    return "\n\n".join(filter(None, parts)) + "\n"


def _as_table(table: Table | pd.DataFrame) -> Table:
    return table if isinstance(table, Table) else Table(table)


def _tabular(table: Table) -> list[str]:
    """Each entry takes two columns of TeX, which meet at its decimal point."""
    stubs = len(table.label_heads)
    columns = ["l" for _ in range(stubs)] + ["r@{}l" for _ in table.heads]
    lines = [rf"\begin{{tabular}}{{{' '.join(columns)}}}", r"\toprule"]
    if any(name for name, _ in table.groups):
        spanning = [_centred(name, 2 * span) for name, span in table.groups]
        lines.append(_tex_line(["" for _ in range(stubs)] + spanning))
        first = stubs + 1
        for name, span in table.groups:
            if name:
                lines.append(rf"\cmidrule(lr){{{first}-{first + 2 * span - 1}}}")
            first += 2 * span
    heads = [_centred(head, 2) for head in table.heads]
    lines += [_tex_line([*map(_tex, table.label_heads), *heads]), r"\midrule"]
    for row in table.rows:
        if row.starts_group:
            lines.append(r"\addlinespace")
        lines.append(_tex_line([*map(_tex, row.labels), *map(_tex_cell, row.cells)]))
    return [*lines, r"\bottomrule", r"\end{tabular}"]


def _centred(text: str, columns: int) -> str:
    return rf"\multicolumn{{{columns}}}{{c}}{{{_tex(text)}}}"


def _tex_line(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"


def _tex_cell(cell: Cell) -> str:
    whole = _tex(cell.whole)
    fraction = _tex(cell.fraction)
    if not cell.letters:
        return f"{whole}&{fraction}"
    return rf"\textbf{{{whole}}}&\textbf{{{fraction}}}\rlap{{$^{{{cell.letters}}}$}}"


def _tex(text: str) -> str:
    return "".join(_TEX.get(character, character) for character in text)


def _markdown_cell(cell: Cell, longest_fraction: int) -> str:
    """The letters stand before the number, where they do not move its decimal point."""
    text = _markdown(cell.text)
    if not text:
        return ""
    if cell.letters:
        text = f"<sup>{cell.letters}</sup> **{text}**"
    fraction = cell.fraction
    if longest_fraction and not fraction:
        text += _POINT_SPACE
        fraction = "."
    padded = text + _DIGIT_SPACE * (longest_fraction - len(fraction))
    # Markdown strips blanks from the end of a cell, unless they are written as entities.
    return padded.replace(_DIGIT_SPACE, "&numsp;").replace(_POINT_SPACE, "&puncsp;")


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_|$<\[]", r"\\\g<0>", text)
