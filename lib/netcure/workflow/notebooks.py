"""What the workflow knows about a notebook without running it."""

import hashlib
import json
import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from netcure.compendium import places, register, setting
from netcure.compendium.datasets import DATASETS
from netcure.core.errors import InputError

#: The order in which papers are shown. Any other folder follows.
PAPERS = ("ottaviano", "mai", "ogura", "preciado", "vanmieghem", "beyond")
#: The items that come first, where their names alone would not give the paper's order.
_FIRST = {
    "preciado": ("fig1", "fig2", "dual"),
    "ottaviano": (
        "fig1",
        "fig2",
        "directed",
        "bisection",
        "fig3",
        "tab4",
        "tab5",
        "fig4",
        "fig5",
        "quotient",
    ),
    "ogura": ("fig1", "fig2", "fig3", "fig4", "tab1"),
    "vanmieghem": ("steady_state", "threshold"),
}


@dataclass(frozen=True)
class Notebook:
    """A file notebooks/<paper>/<item>_<subject>.ipynb that declares ``Item("<paper>/<item>")``."""

    path: Path

    @cached_property
    def content(self) -> dict[str, Any]:
        """The notebook's JSON."""
        try:
            return dict(json.loads(self.path.read_text(encoding="utf-8")))
        except ValueError as error:
            raise InputError(f"{self.path} is not a notebook: {error}") from error

    def sources(self, kind: str | None = None) -> list[str]:
        """The text of the cells: all, or those of one kind."""
        cells = [cell for cell in self.content["cells"] if kind in (None, cell["cell_type"])]
        return ["".join(cell["source"]) for cell in cells]

    @cached_property
    def code(self) -> str:
        """All code cells."""
        return "\n".join(self.sources("code"))

    @cached_property
    def name(self) -> str:
        """Such as "ottaviano/tab4"."""
        found = re.search(r"""\bItem\(["']([\w-]+)/([\w-]+)["']\)""", self.code)
        paper, stem = self.path.parent.name, self.path.stem
        if not found or found[1] != paper or not f"{stem}_".startswith(f"{found[2]}_"):
            raise InputError(
                f'{self.path} must declare its own name, as in Item("{paper}/{stem.split("_")[0]}")'
            )
        return f"{paper}/{found[2]}"

    @property
    def paper(self) -> str:
        """The folder."""
        return self.path.parent.name

    @property
    def title(self) -> str:
        """The first heading."""
        found = re.search(r"^# (.+)", "\n".join(self.sources("markdown")), re.MULTILINE)
        return found[1] if found else self.name

    @property
    def caption(self) -> str:
        """The paragraph under the heading "What to see"."""
        text = "\n\n".join([*self.sources("markdown"), ""])
        found = re.search(r"## What to see\s+(.+?)\n\n", text, re.DOTALL)
        return " ".join(found[1].split()) if found else ""

    @cached_property
    def defaults(self) -> dict[str, Any]:
        """The values in the cell that is tagged "parameters"."""
        return setting.defaults(self.content, self.path)

    @property
    def setting(self) -> dict[str, Any]:
        """The values that its committed outputs belong to."""
        return setting.committed(self.content, self.path)

    @property
    def predates_registers(self) -> bool:
        """Whether it was last refreshed by a release that had no registers of claims."""
        return "setting" not in self.content["metadata"].get("netcure", {"setting": None})

    @property
    def suffixes(self) -> list[str]:
        """The kinds of file that it writes."""
        if ".save_typeset(" in self.code:
            return [".png", ".csv", ".tex", ".md"]
        return [".png", ".csv", *([".tex"] if ".save_table(" in self.code else [])]

    @property
    def datasets(self) -> list[str]:
        """The public data sets that it names."""
        return [name for name in DATASETS if re.search(f"""[\"']{name}[\"']""", self.code)]

    @property
    def published(self) -> list[Path]:
        """The printed tables that it reads, and its paper's register and tables."""
        names = re.findall(r"""\.published\(["'](.+?)["']\)""", self.code)
        paths = {places.PUBLISHED / f"{name}.csv" for name in names}
        if (path := register.path_of(Path(), self.paper)).exists():
            printed = [entry.get("printed") for entry in register.parse(path)["claims"]]
            paths |= {
                path,
                *(path.with_name(f"{p['table']}.csv") for p in printed if type(p) is dict),
            }
        return sorted(paths)

    @property
    def digest(self) -> str:
        """A digest of the cells' text. Outputs and metadata do not count."""
        return hashlib.sha256(json.dumps(self.sources()).encode()).hexdigest()[:16]


def find_notebooks(root: Path = Path()) -> list[Notebook]:
    """Every item, by paper: its introduction, its figures and tables in order, and the rest."""
    paths = (root / places.NOTEBOOKS).glob("[!.]*/[!.]*.ipynb")
    notebooks = sorted(map(Notebook, paths), key=_order)
    seen: dict[str, Notebook] = {}
    for notebook in notebooks:
        if (first := seen.setdefault(notebook.name, notebook)) != notebook:
            raise InputError(f"{first.path} and {notebook.path} both declare {notebook.name}")
    return notebooks


def _order(notebook: Notebook) -> tuple[int, str, int, bool, str]:
    def place(name: str, names: tuple[str, ...]) -> int:
        return names.index(name) if name in names else len(names)

    paper, item = notebook.name.split("/")
    padded = re.sub(r"\d+", lambda digits: digits[0].zfill(4), notebook.path.stem)
    early = place(item, ("intro", *_FIRST.get(paper, ())))
    return place(paper, PAPERS), paper, early, not re.match(r"(fig|tab)\d", padded), padded
