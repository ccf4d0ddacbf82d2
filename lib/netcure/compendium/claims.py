"""Checks of what a paper prints or says. Verdicts are computed here, never typed in."""

from __future__ import annotations

import html
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from netcure.core.errors import NetcureError

COLUMNS = ("paper", "item", "claim", "printed", "computed", "verdict", "note")
VERDICTS = ("reproduced", "differs", "stand-in", "not applicable")


class ClaimError(NetcureError, AssertionError):
    """A check failed where it must hold."""


class Claims:
    """The claims of one notebook.

    A claim depends on the paper's setting unless it is marked `always`, as a theorem is. Away
    from that setting its verdict is "not applicable", and on synthetic data it may fail. Anywhere
    else a failed check raises `ClaimError`.

    Parameters
    ----------
    changed
        The parameters whose values are not the paper's.
    other_data
        The name of the data that takes the place of the paper's, if any.
    synthetic
        Whether that data is synthetic.
    keep
        Called with the rows by `save`.
    """

    def __init__(
        self,
        changed: list[str],
        other_data: str,
        synthetic: bool,
        keep: Callable[[list[dict[str, str]]], None],
    ) -> None:
        self._changed, self._other_data, self._synthetic = changed, other_data, synthetic
        self._keep = keep
        self.rows: list[dict[str, str]] = []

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
        """Check that numbers agree, each `within` an absolute or `relative` tolerance."""
        note = f"within {'a relative ' * relative}{within:g}"
        passed = _agree(printed, computed, within, relative)
        self._add(claim, printed, computed, passed, "reproduced", note, always)

    def holds(
        self, claim: str, check: ArrayLike, computed: ArrayLike, *, always: bool = False
    ) -> None:
        """Check a statement in words. `computed` is the evidence to show."""
        passed = bool(np.size(check) and np.all(check))
        self._add(claim, "", computed, passed, "reproduced", "", always)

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
        """Check that our value is not the printed one, and that a second method gives ours.

        If `printed` is a statement in words, `contradicts` says whether our value refutes it.
        """
        if isinstance(printed, str) and not isinstance(computed, str):
            apart = contradicts is not None and bool(np.all(contradicts))
        else:
            apart = not _agree(printed, computed, within)
        passed = apart and _agree(second_method, computed, within)
        evidence = f"; the second method gives {show(second_method)}"
        self._add(claim, printed, computed, passed, "differs", cause, False, evidence)

    def save(self) -> Claims:
        """Record the claims for the workflow, and return them for display."""
        self._keep(self.rows)
        return self

    def _add(
        self,
        claim: str,
        printed: ArrayLike,
        computed: ArrayLike,
        passed: bool,
        verdict: str,
        note: str,
        always: bool,
        evidence: str = "",
    ) -> None:
        if self._changed and not always:
            verdict, note = "not applicable", f"changed: {', '.join(self._changed)}"
        elif not passed and (always or not self._synthetic):
            raise ClaimError(
                f"this check failed: {claim} (printed {show(printed) or 'in words'}, "
                f"computed {show(computed)}{evidence})"
            )
        elif self._other_data:
            outcome = ("holds" if verdict == "reproduced" else "differs") if passed else "fails"
            verdict, note = "stand-in", f"{outcome} on {self._other_data}{'; ' * bool(note)}{note}"
        values = (claim, show(printed), show(computed), verdict, note)
        self.rows.append(dict(zip(COLUMNS[2:], values, strict=True)))

    def __repr__(self) -> str:
        return "\n".join(f"{row['verdict']}: {row['claim']}" for row in self.rows)

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Any) -> str:
            start = f'<{tag} style="text-align:left">'
            return f"<tr>{''.join(f'{start}{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

        body = "\n".join(line("td", row.values()) for row in self.rows)
        return f"<table>\n{line('th', COLUMNS[2:])}\n{body}\n</table>"


def changed_parameters(namespace: Mapping[str, Any], setting: Mapping[str, Any]) -> list[str]:
    """The names whose values in `namespace` are not those of `setting`."""
    return [name for name, value in setting.items() if not np.array_equal(namespace[name], value)]


def show(value: ArrayLike) -> str:
    """Up to six numbers, or the first and the last. Rounding noise shows as 0."""
    if isinstance(value, str):
        return value
    words = [f"{x if abs(x) >= 1e-9 else 0:.6g}" for x in np.ravel(np.asarray(value, dtype=float))]
    return (
        ", ".join(words) if len(words) <= 6 else f"{words[0]} … {words[-1]} ({len(words)} values)"
    )


def _agree(expected: ArrayLike, value: ArrayLike, within: float, relative: bool = False) -> bool:
    if isinstance(expected, str) or isinstance(value, str):
        return expected == value
    expected, value = np.asarray(expected, dtype=float), np.asarray(value, dtype=float)
    if not value.size or (expected.ndim and expected.shape != value.shape):
        return False
    within *= 1 + 1e-9  # So that 36.4402 lies within 2e-4 of 36.44.
    return bool(np.allclose(value, expected, rtol=within * relative, atol=within * (not relative)))
