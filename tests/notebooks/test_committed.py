"""The committed notebooks and figures are whole and up to date. `make refresh` mends them."""

import json
import re

import pytest
from helpers import ROOT

from netcure.compendium.register import path_of
from netcure.workflow.account import PAGES, with_tables
from netcure.workflow.audit import checked_register
from netcure.workflow.ledger import read_claims
from netcure.workflow.notebooks import PAPERS, find_notebooks
from netcure.workflow.refresh import stamp

NOTEBOOKS = find_notebooks(ROOT)
CLAIMS = read_claims(ROOT / "figures/claims.csv")
each_notebook = pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda notebook: notebook.name)


def claims_of(notebook, rows):
    return [row for row in rows if f"{row['paper']}/{row['item']}" == notebook.name]


@each_notebook
def test_outputs_belong_to_these_cells_and_numbers(notebook):
    numbers = ROOT / "figures" / f"{notebook.name}.csv"
    assert notebook.content["metadata"].get("netcure") == stamp(notebook, numbers), "make refresh"
    for suffix in notebook.suffixes:
        assert numbers.with_suffix(suffix).stat().st_size > 0


@each_notebook
def test_a_notebook_is_clean(notebook):
    outputs = [output for cell in notebook.content["cells"] for output in cell.get("outputs", [])]
    assert not [output for output in outputs if output.get("name") == "stderr"]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not re.search(r"/(tmp|home|Users)/\w+[/_]|site-packages| at 0x", json.dumps(outputs))
    assert not re.search(r"sys\.path|subprocess|^\s*[!%]", notebook.code, re.MULTILINE)
    assert notebook.defaults
    assert notebook.caption


@each_notebook
def test_claims_were_made_on_real_data_at_the_papers_setting(notebook):
    rows = claims_of(notebook, CLAIMS)
    assert rows or ".claims(" not in notebook.code
    assert not [
        row for row in rows if row["verdict"] == "not applicable" or "synthetic" in row["note"]
    ]


@pytest.mark.parametrize("paper", [paper for paper in PAPERS if paper != "beyond"])
def test_each_claim_of_a_paper_is_checked_or_says_why_not(paper):
    entries = checked_register(path_of(ROOT, paper)).values()
    rows = [row for row in CLAIMS if row["paper"] == paper and row["kind"] != "ours"]
    assert {(row["id"], row["where"], row["claim"], row["printed"]) for row in rows} == {
        (entry.id, entry.where, entry.gist, ", ".join(entry.printed))
        for entry in entries
        if not (entry.unchecked or entry.withdrawn)
    }


@pytest.mark.parametrize("paper", [paper for paper in PAPERS if paper != "beyond"])
def test_a_verdict_names_what_would_fail_it_or_what_is_true_instead(paper):
    entries = checked_register(path_of(ROOT, paper))
    rows = [row for row in CLAIMS if row["paper"] == paper and row["kind"] != "ours"]
    reproduced = [row["id"] for row in rows if row["verdict"] == "reproduced"]
    false = [row["id"] for row in rows if row["verdict"] in ("misprint", "differs")]
    assert not [name for name in reproduced if not entries[name].fails_if]
    assert not [name for name in false if not entries[name].correction]


@pytest.mark.parametrize("page", PAGES, ids=str)
def test_the_counts_of_claims_are_current(page):
    text = (ROOT / page).read_text(encoding="utf-8")
    assert "| theorems |" in text
    assert text == with_tables(text, CLAIMS, ROOT), "make refresh"
