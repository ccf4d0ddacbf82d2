"""An answer as text, as JSON, as a table and as a figure."""

import json
import sys
from argparse import Namespace
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from netcure.allocate.frontier import Frontier
from netcure.allocate.result import Allocation
from netcure.core.network import Network
from netcure.core.numerics.arrays import Floats
from netcure.core.saving import replacing
from netcure.files.export import csv_text

#: How many nodes are listed, and how many are drawn as bars.
_LISTED = 5
_DRAWN = 15
#: The keys of --json, and their values.
Facts = dict[str, Any]


@dataclass
class Report:
    """Sentences for a person, facts for a program, and a table.

    The table has a row per node, `ranked` by one column. Without one, all its rows are shown.
    The library's `result` draws the figure. Without one, the ranked column shades the `sketch`.
    """

    sentences: list[str]
    facts: Facts
    table: pd.DataFrame
    ranked: str = ""
    meaning: str = ""
    course: pd.DataFrame | None = None
    result: Allocation | Frontier | None = None
    sketch: Network | None = None

    def top(self, count: int) -> pd.Series:
        """The largest values. Those that agree to six digits keep their order."""
        values = self.table[self.ranked]
        rounded = (values / (values.max() or 1)).round(6).to_numpy()
        return values.iloc[(-rounded).argsort(kind="stable")[:count]]

    def deliver(
        self,
        given: Namespace,
        opening: list[str],
        degrees: Floats,
        csv: Iterable[bytes] | None = None,
    ) -> None:
        """Write the files, all or none, and then print. `opening` says what was read."""
        contents: dict[Path, Iterable[bytes]] = {}
        if given.out:
            contents[given.out] = csv or [table_bytes(self.table)]
        if given.plot:
            contents[given.plot] = [self._image(degrees, given.plot.suffix[1:].lower())]
        with ExitStack() as stack:
            for path, blocks in contents.items():
                with stack.enter_context(replacing(path)).open("wb") as file:
                    file.writelines(blocks)
        if given.json:
            print(*opening, sep="\n", file=sys.stderr)
            print(self._json(" ".join(opening)))
        else:
            written = [f"Wrote {path}." for path in contents]
            print(*opening, *self.sentences, *self._rows(), *written, sep="\n")

    def _rows(self) -> list[str]:
        if not self.ranked:
            return [self.table.reset_index().to_string(index=False, float_format="{:.6g}".format)]
        top = self.top(_LISTED)
        names = [name if name.isprintable() else ascii(name) for name in top.index]
        width = max(map(len, names))
        rows = [f"  {name:<{width}}  {value:.4g}" for name, value in zip(names, top, strict=True)]
        return [f"Top nodes by {self.meaning}:", *rows] if top.any() else []

    def _json(self, reading: str) -> str:
        key = "top" if self.ranked else "points"
        rows = self.top(_LISTED) if self.ranked else self.table
        records = [_plain(row) for row in rows.reset_index().to_dict("records")]
        return json.dumps(_plain(self.facts) | {key: records, "reading": reading}, allow_nan=False)

    def _image(self, degrees: Floats, kind: str) -> bytes:
        from netcure.plots.charts import ranking
        from netcure.plots.images import image, summary_image

        if self.result is None:
            return summary_image(
                values=self.table[self.ranked],
                top=self.top(_DRAWN),
                degrees=degrees,
                meaning=self.meaning,
                runs=self.course,
                kind=kind,
                sketch=self.sketch,
            )
        if not self.ranked:
            return image({"what money buys": self.result.plot}, kind)
        top = partial(ranking, top=self.top(_DRAWN), meaning=self.meaning)
        return image({"the answer": self.result.plot, "the top nodes": top}, kind)


def facts_of(result: Allocation, *more: str) -> Facts:
    """A result's cost, bound and abscissa, and `more` of its attributes."""
    return {name: getattr(result, name) for name in ("cost", "lower_bound", "abscissa", *more)}


def saving(cost: float, uniform: float, policy: str) -> str:
    """The comparison with a uniform policy."""
    share = round(1 - cost / uniform, 6) + 0.0 if uniform else 0
    verdict = f"saves {share:.1%}" if share >= 0 else f"costs {-share:.1%} more"
    return f"{policy} would cost {uniform:.6g}: this {verdict}."


def table_bytes(table: pd.DataFrame, *, header: bool = True) -> bytes:
    """The per-node CSV."""
    text = csv_text(table.reset_index())
    return (text if header else text.partition("\n")[2]).encode()


def _plain(facts: Mapping[str, object]) -> dict[str, object]:
    """Python's own types, with None for infinity and NaN, which JSON does not have."""
    return {key: _plain_value(value) for key, value in facts.items()}


def _plain_value(value: object) -> object:
    if isinstance(value, Mapping):
        return _plain(value)
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not np.isfinite(value):
        return None
    return value
