"""The jobs of a run, and what each depends on."""

import hashlib
import json
import os
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from netcure.compendium import places, register, setting
from netcure.compendium.datasets import DATASETS, UnavailableError
from netcure.core.errors import InputError, NetcureError
from netcure.workflow import audit, ledger
from netcure.workflow.imports import library_files
from netcure.workflow.notebooks import Notebook, find_notebooks
from netcure.workflow.settings import Settings


class Plan:
    """The notebooks under the working folder, with checked settings."""

    caption_template = str(Path(__file__).with_name("caption.rst"))

    def __init__(self, config: Mapping[str, Any]) -> None:
        try:
            self.notebooks = find_notebooks()
            self.settings = Settings.check(config, self.notebooks)
            self.papers = list(dict.fromkeys(notebook.paper for notebook in self.notebooks))
            paths = {paper: register.path_of(Path(), paper) for paper in self.papers}
            self.registers = {p: audit.checked_register(x) for p, x in paths.items() if x.exists()}
        except NetcureError as error:
            sys.exit(f"netcure: error: {error}")
        self._data: dict[str, str] = {}

    def figure(self, notebook: Notebook, suffix: str) -> str:
        """One of a notebook's files in the output folder."""
        return str(self.settings.output / (notebook.name + suffix))

    def result(self, notebook: Notebook, suffix: str) -> str:
        """One of a notebook's files in the results folder."""
        return str(self.settings.results / (notebook.name + suffix))

    def files(self, paper: str | None = None) -> list[str]:
        """What the notebooks of one paper make, or those of all."""
        chosen = [notebook for notebook in self.notebooks if paper in (None, notebook.paper)]
        figures = [self.figure(n, suffix) for n in chosen for suffix in n.suffixes]
        return figures + [self.result(n, suffix) for n in chosen for suffix in (".ipynb", ".json")]

    def audited(self, paper: str | None = None) -> list[str]:
        """The files that mark a paper's register as covered by its notebooks, or all registers."""
        papers = [name for name in self.registers if paper in (None, name)]
        return [str(self.settings.results / name / "audited") for name in papers]

    def record(self, notebook: Notebook) -> dict[str, Any] | None:
        """What the notebook's last run into this output folder left, if there was one."""
        path = Path(self.result(notebook, ".json"))
        record = json.loads(path.read_text()) if path.exists() else None
        if not record or record["output"] != str(self.settings.output):
            return None
        return {"changed": []} | record | {"claims": list(map(ledger.upgraded, record["claims"]))}

    def audit(self, paper: str) -> None:
        """Fail if the paper's register has an entry that no notebook checks, without a reason."""
        notebooks = [notebook for notebook in self.notebooks if notebook.paper == paper]
        records = list(filter(None, map(self.record, notebooks)))
        cited = {row.get("id", "") for record in records for row in record["claims"]}
        missing = ", ".join(audit.overlooked(self.registers[paper], cited))
        # At other parameters, a notebook may have no occasion to cite an entry.
        if not missing or any(record["changed"] for record in records):
            return
        complaint = f"{register.path_of(Path(), paper)}: no notebook checks {missing}."
        if not (old := [notebook.path for notebook in notebooks if notebook.predates_registers]):
            raise InputError(f"{complaint} Cite each in a notebook, or say why under 'unchecked'.")
        print(f"netcure: {complaint} {old[0]} is from an earlier release.", file=sys.stderr)

    def job(self, notebook: Notebook) -> str:
        """The JSON for `netcure.workflow.job`. Snakemake runs the job again when it changes."""
        parameters = self.settings.parameters.get(notebook.name, {})
        values = (notebook.defaults | parameters).values()
        named = [Path(value) for value in values if isinstance(value, str)]
        return json.dumps(
            {
                "notebook": str(notebook.path),
                "parameters": parameters,
                "folders": [str(self.settings.output), str(self.settings.results)],
                "cells": notebook.digest,
                "setting": setting.plain(notebook.setting),
                "library": _digest([*library_files(notebook.code), Path("requirements.txt")]),
                "files": _digest([*notebook.published, *named]),
                "data": [self._state(dataset) for dataset in notebook.datasets],
            }
        )

    def lock(self) -> None:
        """Keep a second run out. Unlike Snakemake's own lock, this one ends with the process."""
        if os.name != "posix":
            return
        import fcntl

        results = self.settings.results
        results.mkdir(parents=True, exist_ok=True)
        handle = os.open(results / ".lock", os.O_CREAT | os.O_WRONLY, 0o666)
        try:
            fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            sys.exit(f"netcure: error: another run is writing to {results}")
        except OSError as error:
            # Some cluster file systems, such as Lustre, can be mounted without locks.
            os.close(handle)
            print(
                f"netcure: warning: {results} cannot be locked ({error.strerror}), "
                "so take care that no second run writes there.",
                file=sys.stderr,
            )

    def _state(self, dataset: str) -> str:
        """Fetch a data set once, here, so that parallel notebooks all see the same."""
        if dataset not in self._data:
            try:
                DATASETS[dataset].load(places.DOWNLOADS)
                self._data[dataset] = DATASETS[dataset].digest[:16]
            except NetcureError as error:
                if self.settings.require_real_data or not isinstance(error, UnavailableError):
                    sys.exit(f"netcure: error: {error}")
                print(f"netcure: {error}. A synthetic stand-in takes its place.", file=sys.stderr)
                self._data[dataset] = "stand-in"
        return self._data[dataset]


def _digest(paths: Iterable[Path]) -> str:
    total = hashlib.sha256()
    for path in paths:
        if os.path.isfile(path):  # noqa: PTH113 (Path.is_file raises on text that is no path)
            with path.open("rb") as file:
                total.update(hashlib.file_digest(file, "sha256").digest())
    return total.hexdigest()[:16]
