"""A sheet of an Excel workbook as tab-separated text, with a line per row."""

import csv
import io
import re
import warnings
import zipfile
from itertools import islice
from typing import Any

from netcure.files.options import FileError, Options, parsing
from netcure.files.text.archives import choose_member
from netcure.files.text.decoding import keyword
from netcure.files.text.labels import UNCOMPUTED

#: Excel's own limit.
_MOST_ROWS = 2**20
#: A few bytes can place a cell far away, and each cell up to there takes memory.
_MOST_CELLS = 50_000_000
#: A table starts within this many rows of its sheet.
_TOP_ROWS = 200
#: Excel keeps 15 digits, so a larger number is no exact label or count.
_MOST_EXACT = 1e15


def sheet_text(content: bytes, usual_names: tuple[str, ...], options: Options) -> bytes:
    """The sheet that the user names, that has one of the usual names, or the only table."""
    import openpyxl

    with parsing("Excel"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about styles.
        has_formulas, awaits_computing = _scan(content)
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        for sheet in sheets.values():
            sheet.reset_dimensions()  # What a sheet says of its own size is often wrong.
        likely = _likely_sheets(sheets, usual_names)
        if not likely and has_formulas:  # Without their values, formulas look like empty cells.
            likely = list(sheets)
        title = choose_member(list(sheets), likely, "sheet", options)
        rows = _rows(sheets[title])
        if has_formulas:
            # Some programs store 0 for each formula, and ask the spreadsheet to compute them.
            _mark_formulas(content, title, rows, unset=("", "0") if awaits_computing else ("",))
    width = max(map(len, rows), default=0)
    text = io.StringIO()
    padded = (row + [""] * (width - len(row)) for row in rows)
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(padded)
    return text.getvalue().encode()


def _scan(content: bytes) -> tuple[bool, bool]:
    """Whether the workbook has formulas, and whether it asks to compute them on opening."""
    has_formulas = False
    awaits_computing = False
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        for name in archive.namelist():
            part = archive.read(name).replace(b"\0", b"")  # A part may be in UTF-16.
            if b"<!ENTITY" in part:
                raise FileError("the workbook declares an XML entity; the limit on those is 0")
            has_formulas |= bool(re.search(rb"<(\w+:)?f[ >]", part))
            awaits_computing |= bool(re.search(rb'fullCalcOnLoad="(1|true)"', part))
    return has_formulas, awaits_computing


def _likely_sheets(sheets: dict[str, Any], usual_names: tuple[str, ...]) -> list[str]:
    """The tables with a usual name, or else all tables, or else the single columns."""
    tables = [name for name, sheet in sheets.items() if _has_row_of(2, sheet)]
    if not tables:
        return [name for name, sheet in sheets.items() if _has_row_of(1, sheet)]
    return [name for name in tables if keyword(name) in usual_names] or tables


def _has_row_of(cells: int, sheet: Any) -> bool:
    rows = islice(sheet.iter_rows(values_only=True), _TOP_ROWS)
    return any(sum(value is not None for value in row) >= cells for row in rows)


def _rows(sheet: Any) -> list[list[str]]:
    rows = []
    width = 0
    for row in sheet.iter_rows():
        rows.append(list(map(_text, row)))
        width = max(width, len(row))
        if len(rows) > _MOST_ROWS or len(rows) * width > _MOST_CELLS:
            raise FileError(f"the sheet is past the limit of {_MOST_CELLS:,} cells")
    return rows


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, float) and value.is_integer() and abs(value) < _MOST_EXACT:
        return str(int(value))
    text = "" if value is None else " ".join(str(value).splitlines())
    if not text and cell.data_type == "str":
        return " "  # A formula whose result is empty text, which is not one without a result.
    return text


def _mark_formulas(
    content: bytes, title: str, rows: list[list[str]], unset: tuple[str, ...]
) -> None:
    """Put `UNCOMPUTED` in place of each formula whose stored value is one of `unset`."""
    import openpyxl

    sheet = openpyxl.load_workbook(io.BytesIO(content), read_only=True)[title]
    sheet.reset_dimensions()
    for texts, row in zip(rows, sheet.iter_rows(), strict=True):
        for k, cell in enumerate(row):
            if cell.data_type == "f" and texts[k] in unset:
                texts[k] = UNCOMPUTED
