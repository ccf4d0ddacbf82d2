"""Bring the committed notebooks up to date with their executed copies."""

import hashlib
import sys
from pathlib import Path

import nbformat

from netcure.compendium import places
from netcure.core.saving import write
from netcure.workflow.gallery import read_record
from netcure.workflow.notebooks import Notebook
from netcure.workflow.plan import Plan

_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def refresh(plan: Plan) -> None:
    """Copy each executed notebook over its source, without time stamps or paths."""
    if any(plan.settings.parameters.values()) or plan.settings.output != places.FIGURES:
        sys.exit("netcure: refresh needs the default parameters and output folder")
    if any((read_record(plan, notebook) or {}).get("synthetic") for notebook in plan.notebooks):
        sys.exit("netcure: refresh needs the real data sets; set NETCURE_DATA or go online")
    for notebook in plan.notebooks:
        executed = nbformat.read(plan.result(notebook, ".ipynb"), as_version=4)
        write(notebook.path, tidy(executed, stamp(notebook, Path(plan.figure(notebook, ".csv")))))


def stamp(notebook: Notebook, numbers: Path) -> dict[str, str]:
    """What a committed notebook's outputs belong to: its cells, and the CSV that they wrote."""
    text = numbers.read_text(encoding="utf-8")
    return {"cells": notebook.digest, "numbers": hashlib.sha256(text.encode()).hexdigest()[:16]}


def tidy(executed: nbformat.NotebookNode, made_from: dict[str, str]) -> str:
    """The notebook's text, with only the metadata that two runs share."""
    executed.metadata = nbformat.from_dict(
        {"kernelspec": _KERNEL, "language_info": {"name": "python"}, "netcure": made_from}
    )
    for cell in executed.cells:
        tags = cell.metadata.get("tags")
        cell.metadata = nbformat.from_dict({"tags": tags} if tags else {})
    return str(nbformat.writes(executed)) + "\n"
