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

_MOST_ROWS, _MOST_CELLS = 2**20, 50_000_000


def sheet_text(content: bytes, usual_names: tuple[str, ...], options: Options) -> bytes:
    """The sheet that the user names, that has one of the usual names, or the only table."""
    import openpyxl

    with parsing("Excel"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about styles.
        has_formulas = awaits_computing = False
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for name in archive.namelist():
                part = archive.read(name).replace(b"\0", b"")
                if b"<!ENTITY" in part:
                    raise FileError("the workbook declares an XML entity; the limit on those is 0")
                has_formulas |= bool(re.search(rb"<(\w+:)?f[ >]", part))
                awaits_computing |= bool(re.search(rb'fullCalcOnLoad="(1|true)"', part))
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        sheets = {sheet.title: sheet for sheet in book.worksheets}
        for sheet in sheets.values():
            sheet.reset_dimensions()  # What a sheet says of its own size is often wrong.
        tables = [name for name, sheet in sheets.items() if _has_row_of(2, sheet)]
        likely = [name for name in tables if keyword(name) in usual_names] or tables
        likely = likely or [name for name, sheet in sheets.items() if _has_row_of(1, sheet)]
        likely = likely or list(sheets) * has_formulas
        sheet = sheets[choose_member(list(sheets), likely, "sheet", options)]
        rows, width = [], 0
        for row in sheet.iter_rows():
            # A formula whose result is empty text has the type "str".
            rows.append([_text(cell.value) or " " * (cell.data_type == "str") for cell in row])
            width = max(width, len(row))
            if len(rows) > _MOST_ROWS or len(rows) * width > _MOST_CELLS:
                raise FileError(f"the sheet is past the limit of {_MOST_CELLS:,} cells")
        if has_formulas:
            # Some programs store 0 for each formula, and ask the spreadsheet to compute them.
            _mark_formulas(content, sheet.title, rows, ("", "0") if awaits_computing else ("",))
    text = io.StringIO()
    padded = (row + [""] * (width - len(row)) for row in rows)
    csv.writer(text, delimiter="\t", lineterminator="\n").writerows(padded)
    return text.getvalue().encode()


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


def _has_row_of(cells: int, sheet: Any) -> bool:
    rows = islice(sheet.iter_rows(values_only=True), 200)
    return any(sum(value is not None for value in row) >= cells for row in rows)


def _text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e15:
        return str(int(value))
    return "" if value is None else " ".join(str(value).splitlines())
