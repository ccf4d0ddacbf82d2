"""Every notebook at its own parameters, and with another seed or size.

The cells run in this process, so that all notebooks share one start-up.
"""

import dataclasses
import json
import os
from pathlib import Path

import matplotlib.pyplot as plt
import pandas as pd
import pytest
import yaml
from helpers import ROOT
from scratch_compendium import run_cells

import netcure
from netcure.compendium import item, places
from netcure.compendium.claims import ClaimError, Claims
from netcure.workflow.ledger import read_claims, those
from netcure.workflow.notebooks import Notebook, find_notebooks
from netcure.workflow.refresh import GUIDES

pytestmark = pytest.mark.slow

NOTEBOOKS = {notebook.name: notebook for notebook in find_notebooks(ROOT)}
CLAIMS = read_claims(ROOT / "figures/claims.csv")
CHANGES = {
    name: changes
    for path in Path(__file__).with_name("changes").glob("*.yaml")
    for name, changes in yaml.safe_load(path.read_text(encoding="utf-8")).items()
}


@pytest.fixture(autouse=True)
def staged(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    monkeypatch.setenv(places.STAGE_VARIABLE, str(tmp_path))
    yield
    plt.close("all")


def run(name, stage, changes=None):
    """The record of a run, its numbers, and the committed ones."""
    run_cells(NOTEBOOKS[name].path, changes)
    record = {"claims": []}
    for path in filter(Path.exists, (stage / f"{name}.run.json", stage / f"{name}.json")):
        record |= json.loads(path.read_text())
    return record, *(pd.read_csv(root / f"{name}.csv") for root in (stage, ROOT / "figures"))


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_fresh_run_gives_the_committed_numbers_and_verdicts(name, tmp_path, monkeypatch):
    monkeypatch.setattr(item, "_png", lambda *_: b"")  # The next test renders the picture.
    record, new, old = run(name, tmp_path)
    assert not record["changed"], "a parameter gets a value outside its cell, or: make refresh"
    if record["synthetic"]:
        assert not os.environ.get("NETCURE_DATA")
        pytest.skip("it ran on synthetic data, so its numbers cannot be compared")
    pd.testing.assert_frame_equal(new, old, check_dtype=False, rtol=1e-4, atol=1e-6, obj=name)
    paper, short = name.split("/")
    fresh, committed = (
        [[row[key] for key in ("claim", "printed", "verdict", "kind", "where")] for row in rows]
        for rows in (record["claims"], those(CLAIMS, paper=paper, item=short))
    )
    assert fresh == committed, "make refresh"


@pytest.fixture
def universal(monkeypatch):
    """The claims that a run makes for any parameters: theorems, and those marked `always`."""
    gists = set()

    def noting(claims, entry, found, always=False, stand_in=True, add=Claims._add):
        if always or (entry.kind == "theorem" and found.verdict == "reproduced"):
            gists.add(entry.gist)
        add(claims, entry, found, always, stand_in)

    monkeypatch.setattr(Claims, "_add", noting)
    return gists


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_other_parameters_give_other_numbers(name, tmp_path, universal):
    changes = CHANGES.get(name, {"seed": 2})
    assert changes.keys() <= NOTEBOOKS[name].defaults.keys(), "name a change in changes/"
    record, new, old = run(name, tmp_path, changes)
    assert not new.equals(old)
    assert record["changed"]
    others = {row["verdict"] for row in record["claims"] if row["claim"] not in universal}
    assert others <= {"not applicable"}


def test_a_wrong_solver_fails_a_notebook(monkeypatch):
    def wrong(*arguments, cure=netcure.cure, **options):
        right = cure(*arguments, **options)
        return dataclasses.replace(right, delta=0.99 * right.delta, cost=0.99 * right.cost)

    monkeypatch.setattr(netcure, "cure", wrong)
    with pytest.raises(ClaimError, match="this check failed"):
        run_cells(NOTEBOOKS["beyond/one_problem"].path)


@pytest.mark.parametrize("path", GUIDES, ids=lambda path: path.stem)
def test_a_guide_runs_and_is_up_to_date(path):
    guide = Notebook(ROOT / path)
    run_cells(guide.path)
    assert guide.content["metadata"]["netcure"] == {"cells": guide.digest}, "make refresh"
