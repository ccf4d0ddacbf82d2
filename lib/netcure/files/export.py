"""CSV that a spreadsheet opens safely."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

#: What a spreadsheet would run as a formula. A plain signed number is safe.
FORMULA = re.compile(r"(?![+-]\d+(\.\d+)?\Z)[=+\-@\t\r]")


def csv_text(frame: pd.DataFrame, digits: int | None = None) -> str:
    """The columns as CSV. Text that starts like a formula gets an apostrophe in front."""
    safe = frame.copy()
    for name in safe.select_dtypes(exclude=["number", "bool"]):
        safe[name] = safe[name].map(_as_text)
    number = None if digits is None else f"%.{digits}g"
    return str(safe.to_csv(index=False, float_format=number, lineterminator="\n"))


def _as_text(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and FORMULA.match(value) else value
