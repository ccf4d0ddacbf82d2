"""The rows of claims.csv: reading them, writing them, and showing them in Markdown."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TypeAlias

from netcure.compendium.claims import COLUMNS, with_expected

Rows: TypeAlias = list[dict[str, str]]

#: Every version of claims.csv starts with these columns.
_FIRST_COLUMNS = COLUMNS[: COLUMNS.index("kind")]


def read_claims(path: Path) -> Rows:
    """The rows of a claims.csv, or none if it is missing or is some other table."""
    if not path.exists():
        return []
    with path.open(encoding="utf-8-sig", newline="") as file:
        reader = csv.DictReader(file)
        head = tuple(reader.fieldnames or ())
        if head[: len(_FIRST_COLUMNS)] != _FIRST_COLUMNS:
            return []
        return [upgraded(row) for row in reader]


def upgraded(row: dict[str, str]) -> dict[str, str]:
    """A row that any release stored, with today's columns."""
    if "kind" not in row:
        # Version 0.1 had no kinds. Its `printed` may be our own output, so the row is ours.
        note = with_expected(row["note"], row["printed"])
        row = row | {"printed": "", "note": note, "kind": "ours", "where": ""}
    return {"id": "", "correction": ""} | row


def to_csv(rows: Rows) -> str:
    """The text of claims.csv."""
    text = io.StringIO()
    writer = csv.DictWriter(text, COLUMNS, extrasaction="ignore", lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def those(rows: Rows, **values: str) -> Rows:
    """The rows that have these values."""
    return [row for row in rows if values.items() <= row.items()]


def markdown_table(lines: Iterable[Sequence[str]]) -> str:
    """A table whose first line is its head."""
    head, *body = ([_escaped(cell) for cell in line] for line in lines)
    rule = ["---"] * len(head)
    return "\n".join(f"| {' | '.join(line)} |" for line in (head, rule, *body))


def _escaped(text: str) -> str:
    """Text in which Markdown finds nothing to format but `code`."""
    return re.sub(r"(`[^`|]*`)|[\\|*_<$\[]", lambda found: found[1] or "\\" + found[0], text)
