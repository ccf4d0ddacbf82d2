"""A notebook's link to the compendium: its data, its output files and its claims."""

import io
import json
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import Image
from matplotlib.figure import Figure

from netcure.compendium import places, style, tables
from netcure.compendium.claims import Claims, changed_parameters
from netcure.compendium.datasets import DATASETS, Rows, UnavailableError
from netcure.compendium.stand_ins import stand_in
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
        if self._synthetic:
            figure.suptitle(
                f"Synthetic stand-in for {', '.join(self._synthetic)}", color="firebrick"
            )
        png = io.BytesIO()
        figure.savefig(png, format="png", metadata={"Software": None})
        plt.close(figure)
        self._write(".csv", tables.to_csv(numbers))
        self._write(".png", png.getvalue())
        return Image(png.getvalue(), width=round(100 * figure.get_figwidth()))

    def save_table(self, numbers: pd.DataFrame, figure: Figure | None = None) -> Image:
        """Write a table as TeX too. The picture is the table itself, unless a figure is given."""
        self._write(".tex", tables.to_tex(numbers))
        return self.save(figure or tables.draw(numbers), numbers)

    def claims(self, namespace: Mapping[str, Any], other_data: str = "", **setting: Any) -> Claims:
        """Start the claims.

        `setting` gives the parameter values at which the paper's statements apply, and
        `namespace` those in use. `other_data` names real data that replaces the paper's.
        """
        if self._synthetic:
            other_data = f"a synthetic stand-in for {', '.join(self._synthetic)}"
        changed = changed_parameters(namespace, setting)
        return Claims(changed, other_data, bool(self._synthetic), self._keep)

    def _keep(self, rows: list[dict[str, str]]) -> None:
        if self._stage:
            self._write(".json", json.dumps({"claims": rows, "synthetic": self._synthetic}))

    def _write(self, suffix: str, content: str | bytes) -> None:
        if not self._stage:
            (self.root / places.RESULTS / f"{self.name}.json").unlink(missing_ok=True)
        write(Path(self._stage or self.root / places.FIGURES, self.name + suffix), content)
