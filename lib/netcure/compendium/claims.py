"""The rows that one notebook adds to the ledger. Each verdict rests on a check that can fail."""

from __future__ import annotations

import difflib
import html
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from netcure.compendium.citation import Citation, Finding
from netcure.compendium.evidence import Evidence, agree, show, tolerance
from netcure.compendium.register import Entry
from netcure.compendium.setting import changed_parameters
from netcure.core.errors import InputError, NetcureError

#: The columns of claims.csv. New ones go at the end, so that older programs still read the file.
COLUMNS = (
    "paper",
    "item",
    "claim",
    "printed",
    "computed",
    "verdict",
    "note",
    "kind",
    "where",
    "id",
    "correction",
)
VERDICTS = ("reproduced", "misprint", "depends", "differs", "stand-in", "not applicable")
#: The columns that a reader is shown.
_SHOWN = ("where", "kind", "claim", "printed", "computed", "verdict", "note")
#: The verdicts under which the paper's own sentence is false.
_CORRECTED = ("misprint", "differs")


class ClaimError(NetcureError, AssertionError):
    """A check failed where it must hold."""


@dataclass(repr=False)
class Claims:
    """The claims of one notebook: ``claims[id]`` is the paper's, and the methods check our own.

    Away from the paper's setting a verdict is "not applicable", and on synthetic data a check may
    fail. Anywhere else a failed check raises `ClaimError`. A theorem must hold at any setting and
    on any data, and so must a check that is marked `always`.
    """

    #: The parameters whose values are not the committed ones.
    changed: list[str]
    #: The name of the data that takes the place of the paper's, if any.
    other_data: str
    #: Whether that data is synthetic.
    synthetic: bool
    #: Called with the rows by `save`.
    keep: Callable[[list[dict[str, str]]], None]
    register: Mapping[str, Entry] = field(default_factory=dict)
    #: The notebook's variables.
    namespace: Mapping[str, Any] = field(default_factory=dict)
    rows: list[dict[str, str]] = field(default_factory=list)

    def __getitem__(self, name: str) -> Citation:
        return self.cite(name)

    def cite(self, name: str, *, always: bool = False, stand_in: bool = True) -> Citation:
        """An entry of the register. With `stand_in` false, its check does not use `other_data`."""
        if name not in self.register:
            nearest = difflib.get_close_matches(name, list(self.register), n=1)
            hint = f"; did you mean {nearest[0]!r}?" if nearest else ""
            raise InputError(f"this paper's register in data/published has no id {name!r}{hint}")
        entry = self.register[name]
        if entry.unchecked:
            warnings.warn(
                f"The register lists {name} as unchecked, so this counts as a check of ours. "
                "If it does test the paper, remove 'unchecked' from the register.",
                stacklevel=3,
            )
        if unknown := [key for key in entry.parameters if key not in self.namespace]:
            raise InputError(f"{name} applies at {unknown[0]!r}, which this notebook does not set")
        return Citation(entry, partial(self._add, entry, always=always, stand_in=stand_in))

    def equal(
        self,
        claim: str,
        printed: ArrayLike,
        computed: ArrayLike,
        *,
        within: float,
        relative: bool = False,
        always: bool = False,
    ) -> None:
        """A check of ours: `computed` is the expected value, `printed`, `within` a tolerance."""
        note = with_expected(tolerance(within, relative), show(printed))
        objection = "" if agree(printed, computed, within, relative) else f"it is not {note}"
        self._add(_ours(claim), Finding("reproduced", show(computed), note, objection), always)

    def holds(
        self, claim: str, check: ArrayLike, computed: Evidence, *, always: bool = False
    ) -> None:
        """A statement of ours. `computed` is the evidence to show."""
        objection = "" if np.size(check) and np.all(check) else "it does not hold"
        self._add(_ours(claim), Finding("reproduced", show(computed), "", objection), always)

    def differs(
        self,
        claim: str,
        printed: ArrayLike,
        computed: ArrayLike,
        *,
        second_method: ArrayLike,
        within: float,
        cause: str,
        contradicts: ArrayLike | None = None,
    ) -> None:
        """A check of ours: `computed` is not the expected value, and a second method confirms it.

        If `printed` is a statement in words, `contradicts` says whether our value refutes it.
        """
        if isinstance(printed, str) and not isinstance(computed, str):
            apart = contradicts is not None and bool(np.all(contradicts))
        else:
            apart = not agree(printed, computed, within)
        passed = apart and agree(second_method, computed, within)
        objection = f"expected {show(printed)}, and the second method gives {show(second_method)}"
        note = with_expected(cause, show(printed))
        found = Finding("differs", show(computed), note, "" if passed else objection)
        self._add(_ours(claim), found)

    def save(self) -> Claims:
        """Record the claims for the workflow, and return them for display."""
        self.keep(self.rows)
        return self

    def _add(
        self, entry: Entry, found: Finding, always: bool = False, stand_in: bool = True
    ) -> None:
        verdict, note = self._judge(entry, found, always, stand_in)
        row = {
            "claim": entry.gist,
            "printed": ", ".join(entry.printed),
            "computed": found.computed,
            "verdict": verdict,
            "note": note,
            "kind": entry.kind,
            "where": entry.where,
            "id": entry.id,
            "correction": entry.correction if found.verdict in _CORRECTED else "",
        }
        if entry.withdrawn or entry.unchecked:
            row |= {"kind": "ours", "printed": "", "note": with_expected(note, row["printed"])}
        self.rows.append(row)

    def _judge(self, entry: Entry, found: Finding, always: bool, stand_in: bool) -> tuple[str, str]:
        """The verdict and the note of a finding, at this setting and on this data."""
        # A true theorem holds everywhere. That one fails, or is misprinted, shows only on some
        # examples.
        always = always or (entry.kind == "theorem" and found.verdict == "reproduced")
        changed = changed_parameters(self.namespace, entry.parameters)
        if not always:
            changed = [*self.changed, *changed]
        if changed:
            return "not applicable", f"changed: {', '.join(dict.fromkeys(changed))}"

        may_fail = self.synthetic and stand_in and not always
        if found.objection and not may_fail:
            values = f"computed {found.computed}"
            if entry.printed:
                values = f"printed {', '.join(entry.printed)}, {values}"
            raise ClaimError(
                f"this check failed: {entry.id or entry.gist} ({found.objection}; {values})"
            )

        note = _joined(entry.note, found.note)
        # Any real network is as good a test of a theorem as the paper's own.
        data_matters = self.synthetic or entry.kind != "theorem"
        if self.other_data and stand_in and data_matters:
            outcome = "fails" if found.objection else found.verdict.replace("reproduced", "holds")
            return "stand-in", _joined(f"{outcome} on {self.other_data}", note)
        return found.verdict, note

    def __repr__(self) -> str:
        return "\n".join(f"{row['verdict']}: {sentence(row)}" for row in self.rows)

    def _repr_html_(self) -> str:
        head, *body = as_table(self.rows)
        lines = [_html_row("th", head), *(_html_row("td", cells) for cells in body)]
        return "\n".join(["<table>", *lines, "</table>"])


def sentence(row: Mapping[str, str]) -> str:
    """What a reader is told: the claim, or its correction where the paper's words are false."""
    if row["correction"]:
        return f"Corrected: {row['correction']}"
    return row["claim"]


def as_table(rows: Iterable[Mapping[str, str]]) -> list[list[str]]:
    """The head and the cells that a reader is shown. Empty columns are left out."""
    shown = [{**row, "claim": sentence(row)} for row in rows]
    columns = [column for column in _SHOWN if any(row[column] for row in shown)]
    return [columns, *([row[column] for column in columns] for row in shown)]


def _html_row(tag: str, cells: Iterable[str]) -> str:
    inner = "".join(f'<{tag} style="text-align:left">{html.escape(cell)}</{tag}>' for cell in cells)
    return f"<tr>{inner}</tr>"


def with_expected(note: str, expected: str) -> str:
    """The note of a check of ours. Its expected value is no paper's, so it is not `printed`."""
    return f"{note} (expected: {expected})".lstrip() if expected else note


def _ours(claim: str) -> Entry:
    return Entry(id="", where="", kind="ours", gist=claim)


def _joined(first: str, second: str) -> str:
    if first.endswith(".") and second:
        return f"{first} {second[0].upper()}{second[1:]}."
    return "; ".join(filter(None, (first, second)))
