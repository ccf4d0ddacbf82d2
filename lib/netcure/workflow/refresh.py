"""Bring the committed notebooks, and the counts in the README and the docs, up to date."""

import hashlib
import tempfile
from pathlib import Path
from typing import Any

import nbformat

from netcure.compendium import places
from netcure.compendium.setting import plain
from netcure.core.errors import InputError
from netcure.core.saving import write
from netcure.workflow import job
from netcure.workflow.account import PAGES, with_tables
from netcure.workflow.gallery import publish
from netcure.workflow.ledger import read_claims
from netcure.workflow.notebooks import Notebook
from netcure.workflow.plan import Plan

TOUR = places.NOTEBOOKS / "start_here.ipynb"
#: The notebooks that make no figure of the gallery.
GUIDES = (TOUR, places.NOTEBOOKS / "explore.ipynb")
_WIDGET = "application/vnd.jupyter.widget-view+json"
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def refresh(plan: Plan) -> None:
    """Copy each executed notebook over its source, without time stamps or paths."""
    if any(plan.settings.parameters.values()) or plan.settings.output != places.FIGURES:
        raise InputError("refresh needs the default parameters and output folder")
    records = {notebook: plan.record(notebook) or {} for notebook in plan.notebooks}
    if any(record.get("synthetic") for record in records.values()):
        raise InputError("refresh needs the real data sets; set NETCURE_DATA or go online")
    for notebook in records:
        _check_current(plan, notebook)
    for notebook, record in records.items():
        if record.get("changed"):
            _adopt_defaults(plan, notebook)
        executed = nbformat.read(plan.result(notebook, ".ipynb"), as_version=4)
        write(notebook.path, tidy(executed, stamp(notebook, Path(plan.figure(notebook, ".csv")))))
    publish(plan)
    claims = read_claims(plan.settings.output / "claims.csv")
    for page in filter(Path.exists, PAGES):
        write(page, with_tables(page.read_text(encoding="utf-8"), claims))
    for guide in filter(Path.exists, GUIDES):
        with tempfile.TemporaryDirectory(prefix="netcure") as folder:
            executed = job.execute(guide, {}, Path(folder))
        write(guide, tidy(executed, {"cells": Notebook(guide).digest}))


def _check_current(plan: Plan, notebook: Notebook) -> None:
    """Refuse to overwrite edits. Snakemake takes any result for current if .snakemake is lost."""
    executed = Path(plan.result(notebook, ".ipynb"))
    if Notebook(executed).digest != notebook.digest:
        raise InputError(
            f"{executed} was run from other cells than {notebook.path} has now; "
            "delete it, and refresh again"
        )


def _adopt_defaults(plan: Plan, notebook: Notebook) -> None:
    """Make an edited parameters cell the committed setting, and check the claims there."""
    before = notebook.path.read_bytes()
    write(
        notebook.path, tidy(nbformat.read(notebook.path, 4), {"setting": plain(notebook.defaults)})
    )
    try:
        job.run(notebook, {}, plan.settings.output, plan.settings.results)
    except BaseException:
        write(notebook.path, before)
        raise
    if changed := (plan.record(notebook) or {}).get("changed"):
        raise InputError(f"{notebook.path} gives {changed[0]} a value outside its parameters cell")


def stamp(notebook: Notebook, numbers: Path) -> dict[str, Any]:
    """What a committed notebook's outputs belong to: its cells, its setting and its CSV."""
    text = numbers.read_text(encoding="utf-8")
    digest = hashlib.sha256(text.encode()).hexdigest()[:16]
    return {"cells": notebook.digest, "numbers": digest, "setting": plain(notebook.defaults)}


def tidy(executed: nbformat.NotebookNode, made_from: dict[str, Any]) -> str:
    """The notebook's text, with only the metadata that two runs share."""
    executed.metadata = nbformat.from_dict(
        {"kernelspec": _KERNEL, "language_info": {"name": "python"}, "netcure": made_from}
    )
    for cell in executed.cells:
        tags = cell.metadata.get("tags")
        cell.metadata = nbformat.from_dict({"tags": tags} if tags else {})
        if "outputs" in cell:  # A widget has a random id, and shows nothing without its kernel.
            cell.outputs = [out for out in cell.outputs if _WIDGET not in out.get("data", {})]
        if "solution" in (tags or []):
            cell.metadata["jupyter"] = {"source_hidden": True, "outputs_hidden": True}
        elif "claims" in (tags or []):
            cell.metadata["jupyter"] = {"source_hidden": True}
    return str(nbformat.writes(executed)) + "\n"
