"""Which column of a per-node table holds the labels, and which the values."""

from __future__ import annotations

from dataclasses import dataclass

from netcure.core.values import listing
from netcure.files.lists.survey import Column, chosen_column
from netcure.files.options import MOST_LISTED, FileError, Options
from netcure.files.text.decoding import keyword
from netcure.files.text.numbers import is_number
from netcure.files.text.table import HEADER_ROWS, Row, Table

#: The usual names of the column of labels.
_LABELS = ("node", "label", "id", "name", "nodeid", "vertex", "person")
#: The usual names of a column of values, by their kind.
SYNONYMS = {
    "cost": ("cost", "costs", "price"),
    "delta": ("delta", "δ", "recovery", "recoveryrate"),
    "cap": ("cap", "caps", "most", "max"),
    "group": ("group", "groups", "department", "community", "class"),
}


@dataclass(frozen=True)
class NodeTable:
    """The rows below the header, with the labels in the column `key`.

    `free` are the other columns that hold something. `known` are the cells of the first rows that
    are labels of nodes.
    """

    table: Table
    names: list[str] | None
    key: int
    free: list[int]
    known: set[str]

    @classmethod
    def find(cls, table: Table, known: set[str], *, trust_header: bool = False) -> NodeTable:
        """Make sense of a table without a title. The labels are where most nodes are named.

        With `trust_header`, a column called "node" holds the labels even if none is known.
        """
        first = table.sample[0]
        filled = table.filled_columns
        titled = [k for k, cell in enumerate(first.cells) if keyword(cell) in _LABELS]
        titled = [k for k in titled if k in filled]
        confirmed = [k for k in titled if known.intersection(table.column(k))]
        candidates = confirmed or (titled if trust_header else []) or filled

        def fit(index: int) -> tuple[int, bool]:
            return len(known.intersection(table.column(index))), index in titled

        key = max(candidates, key=fit)
        free = [k for k in filled if k != key]
        others = [cell for k, cell in enumerate(first.cells) if k != key and cell]
        if table.column(key)[0] in known or all(map(is_number, others)):
            return cls(table, None, key, free, known)
        return cls(table.below(first, first.cells, "rows"), first.cells, key, free, known)

    def name(self, index: int) -> str:
        """A column's name in the header, which is empty if it has none."""
        return self.names[index] if self.names and index < len(self.names) else ""

    def value_column(self, wanted: str | int | None, kind: str) -> int:
        """The column that the user names, else the one named like `kind`, else the only one."""
        if wanted is not None:
            return chosen_column(wanted, self.names, self.table.width, [self.key])
        synonyms = SYNONYMS.get(kind, (kind,))
        named = [k for k in self.free if keyword(self.name(k)) in synonyms]
        likely = named or self.value_columns()
        if len(likely) > 1:
            found = listing([self.name(k) or k + 1 for k in likely], MOST_LISTED)
            raise FileError(
                f"any of the columns {found} may hold the {kind}; name one, as in FILE:COLUMN"
            )
        return likely[0]

    def value_columns(self) -> list[int]:
        """The free columns, but for the row numbers that R and pandas write under no name."""
        has_row_numbers = bool(self.names) and not self.name(0)
        return [k for k in self.free if k > 0 or not has_row_numbers] or self.free

    def check_key(self, values: int) -> None:
        """Refuse row numbers as labels while another column, but `values`, also names nodes.

        In a table with more rows than nodes, the row numbers may cover all nodes by chance.
        """
        key = self._column(self.key)
        if keyword(key.name) in _LABELS or not key.counts:
            return
        for other in (self._column(k) for k in self.free if k != values):
            if other.is_key and self.known.intersection(other.cells):
                raise FileError(
                    f"the labels may be in column {key} or in column {other}; call the right one "
                    "'node' in the header"
                )

    def _column(self, index: int) -> Column:
        return Column(index, self.name(index), self.table.column(index))


def without_title(table: Table, known: set[str]) -> Table:
    """The table from its header on, or from its first row of values if it has no header."""

    def is_header(row: Row) -> bool:
        names_labels = any(keyword(cell) in _LABELS for cell in row.cells)
        return names_labels and row.filled > 1 and known.isdisjoint(row.cells)

    header = next(filter(is_header, table.sample[:HEADER_ROWS]), None)
    return table.without_title(Options(), header)


def is_bare(table: Table) -> bool:
    """Whether the table has only one column. Spaces may have split its heading into several."""
    if table.separator == " " and len(table.sample) > 1:
        return all(len(row.cells) == 1 for row in table.sample[1:])
    return len(table.filled_columns) == 1


def below_heading(table: Table) -> tuple[Table, str]:
    """A bare column from its first number on, and the words right above that, if any."""
    rows = table
    heading = ""
    for row in table.sample[:-1]:
        text = " ".join(filter(None, row.cells))
        if is_number(text) or text.lower() == "inf":
            break
        rows = table.after(row)
        heading = text
    return rows, heading
