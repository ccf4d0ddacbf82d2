"""`netcure coverage` on two groups that do not meet, where each answer has a closed form."""

from pathlib import Path

import pandas as pd
import pytest

from netcure.cli import main

PEOPLE = "group,population,already,most,susceptibility\nold,100,0.25,0.9,0.5\nyoung,300,0,1,1\n"
APART = "contacts.csv", "--population", "people.csv", "--efficacy", 1


@pytest.fixture(autouse=True)
def files(run):
    Path("people.csv").write_text(PEOPLE)
    Path("contacts.csv").write_text(",old,young\nold,4,0\nyoung,0,2\n")


@pytest.mark.parametrize(
    ("options", "doses", "coverage"),
    [
        ([], 225, [0.75, 0.5]),
        (["--coverage", 0.25], 125, [0.75, 0.5]),
        (["--coverage", "people.csv", "people.csv"], 200, [0.75, 0.5]),
        (["--susceptibility", "people.csv"], 200, [0.5, 0.5]),
        (["--budget", 50], 50, [0.5, 0]),
    ],
)
def test_the_usual_questions(run, options, doses, coverage):
    facts = run("coverage", *APART, "--beta", 1, *options, "--json", "--out", "plan.csv")
    assert facts["doses"] == pytest.approx(doses, rel=1e-4)
    assert pd.read_csv("plan.csv").coverage.tolist() == pytest.approx(coverage, abs=1e-4)


def test_r0_holds_at_the_given_susceptibilities(run):
    facts = run("coverage", *APART, "--r0", 4, "--susceptibility", "people.csv", "--json")
    assert (facts["scale"], facts["doses"]) == pytest.approx((2, 300))


def test_a_cap_that_is_too_low_is_named(run):
    assert "caps" in run("coverage", *APART, "--beta", 1, "--coverage", 0, 0.6, status=1)


def test_the_three_conventions_give_one_plan_and_a_symmetric_matrix_warns(run, capsys):
    matrices = {
        "per-person": "old,2,3\nyoung,1,6\n",
        "total": "old,200,300\nyoung,300,1800\n",
        "per-capita": "old,0.02,0.01\nyoung,0.01,0.02\n",
    }
    doses = []
    for name, rows in matrices.items():
        Path("contacts.csv").write_text(f",old,young\n{rows}")
        doses.append(run("coverage", *APART, "--r0", 2, "--contacts", name, "--json")["doses"])
    assert doses == pytest.approx([doses[0]] * 3, rel=1e-5)
    assert main(["coverage", *map(str, APART), "--r0", "2"]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("netcure: warning: ")
    assert "--contacts total" in line and "--contacts per-capita" in line
