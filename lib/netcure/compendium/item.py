"""A notebook's link to the compendium: its data, its output files and its claims."""

import io
import json
import os
import reprlib
import sys
import textwrap
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import Image
from matplotlib.figure import Figure
from matplotlib.transforms import Bbox

from netcure.compendium import places, register, setting, style, tables
from netcure.compendium.claims import Claims
from netcure.compendium.datasets import DATASETS, Rows, UnavailableError
from netcure.compendium.stand_ins import stand_in
from netcure.compendium.typeset import Table
from netcure.core.network import Network
from netcure.core.saving import write


class Item:
    """One figure or table, named like "ottaviano/tab4". Creating it sets the plot style.

    Run by hand, a notebook writes into figures/. The workflow then runs it again.
    """

    def __init__(self, name: str) -> None:
        self.name, self.root = name, places.find_root()
        self._stage = os.environ.get(places.STAGE_VARIABLE)
        self._synthetic: list[str] = []
        self._namespace = sys._getframe(1).f_globals  # The notebook's variables.
        self._setting = setting.of_item(self.root, name)
        self._register = register.path_of(self.root, name.split("/")[0])
        style.use()

    def rows(self, dataset: str) -> Rows:
        """A public data set as rows of words, or its synthetic stand-in."""
        try:
            return DATASETS[dataset].load(self.root / places.DOWNLOADS, download=not self._stage)
        except UnavailableError:
            self._synthetic = sorted({*self._synthetic, dataset})
            print(f"{dataset} is not available: a synthetic stand-in takes its place.")
            return stand_in(dataset)

    def network(self, dataset: str, *, directed: bool) -> Network:
        """The largest strong component of a data set, with all rates 1."""
        edges = [(int(u), int(v)) for u, v in self.rows(dataset)]
        nodes = sorted({node for edge in edges for node in edge})
        return Network.from_edges(edges, nodes, directed).largest_component()

    def published(self, name: str) -> pd.DataFrame:
        """A paper's printed numbers, indexed by their first column."""
        return pd.read_csv(self.root / places.PUBLISHED / f"{name}.csv", comment="#", index_col=0)

    def save(self, figure: Figure, numbers: pd.DataFrame) -> Image:
        """Write the figure and the numbers that it shows. Returns the figure for display."""
        return self._save(figure, {".csv": tables.to_csv(numbers)})

    def save_table(self, numbers: pd.DataFrame, figure: Figure | None = None) -> Image:
        """Write a table as TeX too. The picture is the table itself, unless a figure is given."""
        files = {".csv": tables.to_csv(numbers), ".tex": self._tex(numbers)}
        return self._save(figure or tables.draw(numbers), files)

    def save_typeset(self, table: Table, numbers: pd.DataFrame) -> Image:
        """Write a typeset table as a picture, as TeX and as Markdown, and its numbers as CSV."""
        warnings = "".join(f"> {warning}\n\n" for warning in self._warnings())
        files = {
            ".csv": tables.to_csv(numbers),
            ".tex": self._tex(table),
            ".md": warnings + tables.to_markdown(table),
        }
        return self._save(tables.draw(table), files)

    def claims(
        self, namespace: Mapping[str, Any] | None = None, other_data: str = "", **values: Any
    ) -> Claims:
        """Start the claims. `other_data` names real data that replaces the paper's.

        They apply while no parameter is changed. If a `namespace` is given, they apply while
        it has the given `values`.
        """
        if namespace is None:
            namespace, values = self._namespace, self._setting | values
        if self._synthetic:
            other_data = f"a synthetic stand-in for {', '.join(self._synthetic)}"
        changed = setting.changed_parameters(namespace, values)
        self._setting = self._setting | values
        entries = register.read(self._register)
        return Claims(changed, other_data, bool(self._synthetic), self._keep, entries, namespace)

    def _changed(self) -> list[str]:
        return setting.changed_parameters(self._namespace, self._setting)

    def _warnings(self) -> list[str]:
        """Why this figure is not the committed one."""
        warnings = []
        if self._synthetic:
            warnings.append(f"Synthetic stand-in for {', '.join(self._synthetic)}")
        if values := [f"{key} = {reprlib.repr(self._namespace[key])}" for key in self._changed()]:
            whose = "default" if self.name.startswith("beyond/") else "paper's"
            warnings.append(f"Not the {whose} setting: {' '.join(', '.join(values).split())}")
        return warnings

    def _tex(self, table: Table | pd.DataFrame) -> str:
        return "".join(f"% {warning}\n" for warning in self._warnings()) + tables.to_tex(table)

    def _save(self, figure: Figure, files: dict[str, str]) -> Image:
        png = _png(figure, self._warnings())
        self._write(".png", png)
        for suffix, text in files.items():
            self._write(suffix, text)
        if self._stage:
            self._write(".run.json", json.dumps(self._facts()))
        else:
            print(f"Wrote {places.FIGURES / self.name}.png and {', '.join(files)}.")
            print(*self._warnings(), sep="\n", end="")
        return Image(png, width=round(100 * figure.get_figwidth()))

    def _keep(self, rows: list[dict[str, str]]) -> None:
        if self._stage:
            self._write(".json", json.dumps({"claims": rows} | self._facts()))

    def _facts(self) -> dict[str, Any]:
        return {"synthetic": self._synthetic, "changed": self._changed()}

    def _write(self, suffix: str, content: str | bytes) -> None:
        if not self._stage:
            (self.root / places.RESULTS / f"{self.name}.json").unlink(missing_ok=True)
        write(Path(self._stage or self.root / places.FIGURES, self.name + suffix), content)


def _png(figure: Figure, warnings: list[str]) -> bytes:
    """The picture. Any warnings stand in a strip above it, where they hide nothing."""
    width, height = figure.get_size_inches()
    lines = [line for text in warnings for line in textwrap.wrap(text, int(12 * width))]
    frame = None
    if lines:
        words = "\n".join(lines)
        text = figure.text(0.5, 1, words, ha="center", va="bottom", size=9, color="firebrick")
        text.set(parse_math=False, in_layout=False)
        frame = Bbox([[0, 0], [width, height + 0.08 + 0.16 * len(lines)]])
    png = io.BytesIO()
    figure.savefig(png, format="png", metadata={"Software": None}, bbox_inches=frame)
    plt.close(figure)
    return png.getvalue()
