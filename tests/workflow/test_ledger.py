"""The registers, their audit, and the pages that count claims. No notebook runs here."""

import csv
import json
import shutil
from pathlib import Path

import nbformat
import pytest
from scratch_compendium import NINE

from netcure import InputError
from netcure.compendium.claims import COLUMNS
from netcure.workflow import findings, ledger
from netcure.workflow.account import with_tables
from netcure.workflow.gallery import publish
from netcure.workflow.plan import Plan
from netcure.workflow.refresh import tidy

#: What each release wrote for ottaviano/examples and one more item.
RELEASED = Path(__file__).with_name("released")
LEMMA = {"id": "lemma", "where": "Lemma 2", "kind": "theorem", "gist": "It is convex"}
TABLE = {"table": "tab1", "columns": ["cost"]}


def row(kind="number", verdict="reproduced", **fields):
    blank = dict.fromkeys(COLUMNS, "") | {"paper": "one", "item": "fig1", "id": "nine"}
    return blank | {"kind": kind, "verdict": verdict} | fields


def record(toy, *rows, changed=()):
    content = {"claims": rows, "synthetic": [], "changed": changed, "output": "figures"}
    toy.write("results/one/fig1.json", json.dumps(content))


@pytest.mark.parametrize(
    ("entries", "message"),
    [
        ([NINE | {"printed": 9.0}], "one.yaml: nine: printed: .* put it in quotes"),
        ([NINE | {"printed": "about nine"}], "nine: printed must hold numbers"),
        ([NINE | {"kind": "ours"}], "nine: kind: 'ours' is not one of"),
        ([NINE | {"uncheked": "x"}], "'uncheked' was unexpected"),
        ([NINE | {"unchecked": " "}], "nine: unchecked"),
        ([LEMMA | {"kind": "number"}], "lemma: 'printed' is a required property"),
        ([NINE | {"printed": TABLE}], "nine: there is no table"),
        ([NINE, NINE], "two entries have the id 'nine'"),
        ([NINE | {"same_as": "ten"}], "nine: same_as names 'ten', which is no id"),
        ([NINE | {"same_as": "lemma"}, LEMMA | {"same_as": "nine"}], "is itself the same as"),
        (["nine"], "'nine' is not of type 'object'"),
    ],
)
def test_a_faulty_register_stops_the_run_before_it_starts(toy, entries, message):
    toy.register("one", *entries)
    with pytest.raises(SystemExit, match=message):
        Plan({})


def test_an_entry_needs_a_check_or_a_reason(toy):
    record(toy.register("one", NINE, LEMMA), row())
    with pytest.raises(InputError, match="no notebook checks lemma"):
        Plan({}).audit("one")
    toy.register("one", NINE, LEMMA | {"unchecked": "It is a limit."})
    Plan({}).audit("one")
    toy.register("one", NINE, LEMMA | {"withdrawn": "The paper does not say so."})
    Plan({}).audit("one")


def test_other_parameters_and_older_notebooks_may_skip_an_entry(toy, capsys):
    record(toy.register("one", NINE, LEMMA), row(), changed=["size"])
    Plan({}).audit("one")
    record(toy.add("one/fig1", metadata={"netcure": {"cells": "", "numbers": ""}}), row())
    Plan({}).audit("one")
    assert "fig1_toy.ipynb is from an earlier release" in capsys.readouterr().err


def test_a_changed_register_or_table_changes_the_jobs_of_its_paper_only(toy):
    def jobs():
        plan = Plan({})
        return [plan.job(notebook) for notebook in plan.notebooks]

    toy.add("two/fig1").register("one", NINE | {"printed": TABLE})
    toy.write("data/published/tab1.csv", "k,cost\n1,9.0\n")
    first = jobs()
    toy.write("data/published/tab1.csv", "k,cost\n1,9.1\n")
    second = jobs()
    toy.register("one", NINE | {"printed": TABLE, "where": "Tab. 2"})
    assert [len(set(versions)) for versions in zip(first, second, jobs(), strict=True)] == [3, 1]


def test_the_counts_keep_the_kinds_apart_and_leave_ours_out(toy):
    toy.register("one", NINE, LEMMA | {"unchecked": "It is a limit."})
    slip = row(verdict="differs", id="u", claim="U* is 1", correction="U* is 2", where="Tab. 4")
    vague = row("statement", "depends", id="vague", claim="It falls")
    record(toy, row(), slip, vague, row("ours", id=""), row("ours", "differs", id=""))
    assert publish(Plan({})) == (
        "netcure: Numbers: 1 reproduced, 1 differs. Statements: 1 depends. Theorems: 1 unchecked. "
        "See figures/README.md"
    )
    gallery = toy.read("figures/README.md")
    assert "| numbers | 1 | 0 | 0 | 1 | 0 | 0 |" in gallery
    assert r"Corrected: U\* is 2" in gallery and "is 1" not in gallery
    assert "| It is convex | unchecked | It is a limit. |" in gallery
    rows = ledger.read_claims(Path("figures/claims.csv"))
    assert len(rows) == 5
    page = with_tables("<!-- claims: papers -->x<!-- end -->", rows)
    assert "| one | theorems | 0 | 0 | 0 | 0 | 0 | 1 |" in page
    assert with_tables(page, rows) == page


def test_the_counts_are_of_findings_and_not_of_rows(toy):
    toy.register(
        "one",
        NINE,
        NINE | {"id": "again", "same_as": "nine"},
        LEMMA | {"numbered": True},
        LEMMA | {"id": "step", "where": "Lemma 2, proof"},
        LEMMA | {"id": "hat", "extraction": True},
        LEMMA | {"id": "mine", "withdrawn": "The paper does not say so."},
    )
    rows = [
        row(),
        row(verdict="differs", id="again"),
        row("theorem", id="lemma"),
        row("theorem", id="lemma", item="fig2"),
        row("theorem", id="step"),
        row("theorem", "misprint", id="hat"),
        row("theorem", id="mine"),
    ]
    assert findings.headline(rows) == (
        "Numbers: 1 differs. Theorems: 1 reproduced. Formulas: 1 reproduced."
    )


def restore(toy, release):
    """Put what a release stored into the toy compendium, publish it, and read the new ledger."""
    stored = RELEASED / release
    toy.write("results/ottaviano/examples.json", (stored / "examples.json").read_text())
    Path("figures").mkdir()
    shutil.copy(stored / "claims.csv", "figures")
    publish(Plan({}))
    return ledger.read_claims(Path("figures/claims.csv"))


def test_what_the_first_release_stored_opens_whole(toy):
    new = restore(toy.add("ottaviano/examples").add("preciado/fig1"), "df8529d")
    assert new == ledger.read_claims(RELEASED / "df8529d/claims.csv") and len(new) == 10
    assert {(row["kind"], row["printed"]) for row in new} == {("ours", "")}
    assert new[5]["verdict"] == "differs" and new[5]["note"].endswith("(expected: 13.78)")


def test_what_the_second_release_stored_opens_whole(toy):
    new = restore(toy.add("ottaviano/examples").add("ottaviano/tab5"), "ecb4fe0")
    with (RELEASED / "ecb4fe0/claims.csv").open(encoding="utf-8", newline="") as file:
        old = list(csv.DictReader(file))
    assert [{column: row[column] for column in old[0]} for row in new] == old
    assert "differs" in findings.headline(new)


def test_a_committed_notebook_folds_solutions_and_has_no_widgets():
    make = nbformat.v4
    widget = {"application/vnd.jupyter.widget-view+json": {"model_id": "3f9a"}}
    outputs = [make.new_output("display_data", data) for data in (widget, {"text/plain": "7"})]
    cell = make.new_code_cell(outputs=outputs, metadata={"tags": ["solution"], "papermill": {}})
    text = tidy(make.new_notebook(cells=[cell], metadata={"widgets": {"3f9a": 1}}), {})
    (stored,) = json.loads(text)["cells"]
    assert stored["metadata"]["jupyter"] == {"source_hidden": True, "outputs_hidden": True}
    assert "3f9a" not in text and len(stored["outputs"]) == 1


def test_a_committed_notebook_folds_the_code_of_its_claims_and_shows_their_table():
    cell = nbformat.v4.new_code_cell(metadata={"tags": ["claims"]})
    (stored,) = json.loads(tidy(nbformat.v4.new_notebook(cells=[cell]), {}))["cells"]
    assert stored["metadata"]["jupyter"] == {"source_hidden": True}
