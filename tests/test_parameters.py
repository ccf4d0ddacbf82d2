"""Every notebook with another seed or size. The cells run in this process, to save the start-up."""

import json
import re

import pandas as pd
import pytest
from helpers import ROOT

from netcure.compendium import places
from netcure.workflow.notebooks import Notebook, find_notebooks
from netcure.workflow.refresh import TOUR

CHANGES = {
    "ottaviano/fig1": {"instances": 3, "sizes": [30, 60], "seed": 2},
    "ottaviano/fig2": {"hubs": 4, "k": 3, "seed": 2},
    "ottaviano/fig3": {"hubs": 12, "sizes": [2, 5], "seed": 2},
    "ottaviano/fig4": {"hubs": 20, "sizes": [2, 5], "seed": 2},
    "ottaviano/fig5": {"k0": 7, "sizes": [1, 9]},
    "ottaviano/tab4": {"hubs": 15, "sizes": [3, 10], "seed": 2},
    "ottaviano/tab5": {"hubs": 15, "sizes": [3, 10], "seed": 2},
    "ottaviano/bisection": {"hubs": 20, "seed": 2},
    "ottaviano/examples": {"k0": 4, "sizes": [2, 5]},
    "ottaviano/quotient": {"seed": 2},
    "mai/fig1a": {"alphas": [0.5, 1.0], "iterations": 30, "seed": 2},
    "mai/fig1b": {"shares": [0.3, 0.6], "seed": 2},
    "mai/controllers": {"m": 4, "seed": 2},
    "ogura/fig1": {"size": 6, "rates": [[0, 2, 1], [1, 0, 1], [1, 3, 0]]},
    "ogura/fig2": {"on": [0.2, 0.1, 0.05]},
    "ogura/fig3": {"on": [0.2, 0.1, 0.05], "deltas": [0.1, 1.0]},
    "ogura/fig4": {"improvement": 0.3},
    "ogura/fig5": {"seed": 2},
    "ogura/fig6": {"budget": 10.0, "crowd": 100},
    "ogura/fig7": {"cutting": [1.0, 0.2]},
    "ogura/fig8": {"steps": [4, 3], "t_max": 100.0, "seed": 2},
    "ogura/fig9": {"budget": 8.0},
    "ogura/fig10": {"budget": 8.0},
    "ogura/tab1": {"budget": 8.0},
    "preciado/fig1": {"natural": 0.02},
    "preciado/fig2": {"factors": [1.5, 2.0]},
    "preciado/fig3": {"factors": [1.1], "rounds": 2},
    "preciado/fig4": {"factor": 1.3},
    "preciado/fig5": {"factor": 1.3},
    "vanmieghem/convexity": {"leaves": 5, "seed": 2},
    "vanmieghem/steady_state": {"seed": 2},
    "vanmieghem/threshold": {"size": 4, "seed": 2},
    "beyond/exact_check": {"runs": 300, "seed": 2},
    "beyond/one_problem": {"hubs": 4, "size": 30, "seed": 2},
    "beyond/workplace": {"excess": 4.0, "runs": 10, "seed": 2},
    "beyond/your_network": {
        "options": {"directed": True},
        "costs": "data/examples/village_nodes.csv",
    },
}


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv(places.STAGE_VARIABLE, str(tmp_path))

    def run(notebook, changes):
        namespace = {}
        for cell in notebook.content["cells"]:
            if cell["cell_type"] == "code":
                exec("".join(cell["source"]), namespace)
                namespace |= changes if cell["metadata"].get("tags") == ["parameters"] else {}
        return namespace

    return run


@pytest.mark.slow
@pytest.mark.parametrize("notebook", find_notebooks(ROOT), ids=lambda notebook: notebook.name)
def test_other_parameters_give_other_numbers(run, tmp_path, notebook):
    changes = CHANGES.get(notebook.name, {"seed": 2})
    assert changes.keys() <= notebook.defaults.keys(), "name a change for this notebook in CHANGES"
    run(notebook, changes)
    new, old = (pd.read_csv(root / f"{notebook.name}.csv") for root in (tmp_path, ROOT / "figures"))
    assert not new.equals(old)
    claims = json.loads((tmp_path / f"{notebook.name}.json").read_text())["claims"]
    # A theorem still applies, and was checked again by the run.
    checks = len(re.findall(r"claims\.(equal|holds|differs)\(", notebook.code))
    only_theorems = checks == notebook.code.count("always=True")
    assert ("not applicable" in [row["verdict"] for row in claims]) != only_theorems


@pytest.mark.slow
def test_the_tour_runs_and_is_up_to_date(run):
    tour = Notebook(ROOT / TOUR)
    assert run(tour, {})["cured"].gap < 1e-8
    assert tour.content["metadata"]["netcure"] == {"cells": tour.digest}, "make refresh"
