"""Typeset tables, in each of their three forms."""

import re

import matplotlib.pyplot as plt
import pandas as pd
import pytest

from netcure import InputError
from netcure.compendium import tables
from netcure.compendium.typeset import Mark, Table, in_rows, paired

COLUMNS = pd.MultiIndex.from_product([["a rather long group"], ["U*", "δ"]])
PRINTED = pd.DataFrame([[0.80572, 13.1], [110.5, 7.0]], pd.Index([1, 2], name="k"), COLUMNS)
OURS = pd.DataFrame([[0.805718, 14.26], [3.0, -4.0]], pd.Index([1, 3], name="k"), COLUMNS)
ENTRIES = paired(PRINTED, OURS, {"U*": 2, "δ": 1})
MARKS = [
    Mark(in_rows("printed", PRINTED < 0), "Marks nothing."),
    Mark(in_rows("printed", PRINTED == 13.1), "Is 8% below ours. " * 9),
]
TABLE = Table(ENTRIES, caption="A caption.", note="A note.", marks=MARKS)


def test_a_pair_keeps_every_printed_digit_and_rows_without_a_partner():
    assert dict(zip(ENTRIES.index, ENTRIES.to_numpy().tolist(), strict=True)) == {
        (1, "printed"): ["0.80572", "13.1"],
        (1, "ours"): ["0.80572", "14.3"],
        (2, "printed"): ["110.50", "7.0"],
        (3, "ours"): ["3.00", "-4.0"],
    }


def test_only_a_footnote_that_marks_a_cell_gets_a_letter():
    assert list(TABLE.footnotes) == ["a"]
    marked = [cell.text for row in TABLE.rows for cell in row.cells if cell.letters]
    assert marked == ["13.1"]


def test_a_mark_on_a_cell_that_is_not_there_is_refused():
    misspelt = Mark(in_rows("print", PRINTED > 0), "Lost.")
    with pytest.raises(InputError, match="marks cells that the table lacks"):
        tables.to_tex(Table(ENTRIES, marks=[misspelt]))


def test_tex_cuts_numbers_at_the_point_and_fills_every_column():
    tex = tables.to_tex(TABLE)
    assert r"1 & printed & 0&.80572 & \textbf{13}&\textbf{.1}\rlap{$^{a}$} \\" in tex
    assert r"3 & ours & 3&.00 & $-$4&.0 \\" in tex
    assert r"$^{a}$ Is 8\% below ours." in tex
    assert tex.count(r"\addlinespace") == 2
    for line in (line for line in tex.splitlines() if line.endswith(r"\\")):
        spanned = sum(int(span) - 1 for span in re.findall(r"multicolumn\{(\d+)", line))
        assert line.count("&") + 1 + spanned == 6


def test_markdown_pads_short_fractions_and_escapes_stars():
    text = tables.to_markdown(TABLE)
    assert r"a rather long group<br>U\*" in text
    assert "| 2 | printed | 110.50&numsp;&numsp;&numsp; | 7.0 |" in text
    assert "<sup>a</sup> **13.1**" in text


def test_in_the_picture_points_line_up_and_no_text_overlaps_or_leaves_the_page():
    figure = tables.draw(TABLE)
    figure.set_dpi(300)
    texts = [text for text in figure.axes[0].texts if text.get_text()]
    boxes = [text.get_window_extent() for text in texts]
    for place, box in enumerate(boxes):
        assert figure.bbox.contains(box.x0, box.y0) and figure.bbox.contains(box.x1, box.y1)
        assert not box.count_overlaps(boxes[:place]), texts[place]
    ends = {text.get_text(): box.x1 for text, box in zip(texts, boxes, strict=True)}
    assert ends["110.50"] == pytest.approx(ends["3.00"], abs=2)
    assert ends["0.80572"] > ends["3.00"] + 20
    plt.close(figure)


def test_a_plain_frame_is_a_table_without_notes():
    tex = tables.to_tex(pd.DataFrame({"x": [1.5, float("nan")], "name": ["a-b", "c"]}))
    assert tex.startswith(r"\begin{tabular}{r@{}l r@{}l}")
    assert r"1&.5 & a-b& \\" in tex
