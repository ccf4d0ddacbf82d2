"""`netcure check`, `cure --imports`, and the summaries that must not mislead."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from exact_illness import exact_illness
from helpers import ROOT

from netcure.simulation.results import describe_share

EXAMPLES = ROOT / "data/examples"
VILLAGE = EXAMPLES / "village.csv"
STAR = np.zeros((5, 5))
STAR[0, 1:] = STAR[1:, 0] = 1
#: Frequent imports keep the runs short.
QUICK = ["--imports", 0.05]


def check(run, network, *options):
    return run("check", network, "--plan", "plan.csv", *options, "--json")


@pytest.mark.parametrize(
    ("command", "growth"),
    [
        (["cure", "--decay", 0.2], -0.2),
        (["cure", "--delta", 1, 4, "--decay", 0.2], -0.2),
        (["cure", "--delta", 1, 4, "--budget", 5], None),
        (["cure", "--delta", 1, 4, "--budget", 5, *QUICK], None),
        (["vaccinate", "--decay", 0.2], -0.2),
        (["vaccinate", "--all-or-nothing", "--efficacy", 1], None),
        (["vaccinate", "--all-or-nothing", "--budget", 3], None),
        (["contain"], None),
    ],
)
def test_each_plan_gives_the_growth_rate_that_its_solver_stated(run, command, growth):
    made = run(command[0], VILLAGE, *command[1:], "--r0", 2, "--out", "plan.csv", "--json")
    facts = check(run, VILLAGE, "--r0", 2, *QUICK)
    before, after = facts["before"], facts["after"]
    assert (before["reproduction_number"], before["abscissa"]) == pytest.approx((2, 1))
    assert after["abscissa"] == pytest.approx(growth or made["abscissa"], abs=1e-6)
    assert after["illness"] + 4 * after["illness_error"] < before["illness"]
    if "illness" in made:
        assert after["illness"] == pytest.approx(made["illness"], abs=6 * made["illness_error"])


def test_the_illness_is_that_of_the_master_equation(run):
    Path("plan.csv").write_text("Name,Delta,Vaccinated\nhub,3,no\na,1,YES\nvisitor,9,no\n")
    facts = check(run, "star.csv", "--beta", 0.9, "--efficacy", 0.75, *QUICK)
    assert (facts["nodes_without_row"], facts["rows_without_node"]) == (3, 1)
    worlds = {"before": (np.ones(5), np.ones(5)), "after": ([3, 1, 1, 1, 1], [1, 0.25, 1, 1, 1])}
    for name, (delta, left) in worlds.items():
        exact, *_ = exact_illness(0.9 * STAR, np.array(delta), 0.05, beta=np.array(left))
        assert facts[name]["illness"] == pytest.approx(exact, abs=4 * facts[name]["illness_error"])
    # R² is the sum over the leaves of the cases that go there, times those that come back.
    assert facts["after"]["reproduction_number"] == pytest.approx(0.9 * np.sqrt(3.25 / 3))
    text = run("check", "star.csv", "--plan", "plan.csv", "--beta", 0.9, *QUICK)
    assert "natural rates stay at the 3 nodes without one" in text and "'visitor'" in text


def test_a_dose_prevents_the_same_share_on_another_network(run):
    # On the star, β is 1 at R0 = 2, and the hub gets one dose that leaves a fifth.
    run("vaccinate", "star.csv", "--r0", 2, "--exact", "--out", "plan.csv")
    Path("pair.csv").write_text("hub,a\n")
    facts = check(run, "pair.csv", "--r0", 2, *QUICK)
    assert facts["after"]["reproduction_number"] == pytest.approx(2 * np.sqrt(0.2))
    text = run("check", "pair.csv", "--plan", "plan.csv", "--r0", 2, *QUICK)
    assert "The natural β here is 2 times" in text
    weaker = check(run, "star.csv", "--r0", 2, "--efficacy", 0.5, *QUICK)
    assert weaker["after"]["reproduction_number"] == pytest.approx(2 * np.sqrt(0.5))


def test_a_users_own_beta_and_rise_stand_as_they_are(run):
    Path("plan.csv").write_text("node,beta,rise\nhub,0.25,3\n")
    facts = check(run, "star.csv", "--beta", 1, *QUICK)
    assert facts["after"]["reproduction_number"] == pytest.approx(np.sqrt(4 * 0.25 / 4))


@pytest.mark.parametrize("contacts", ["per-person", "total", "per-capita"])
def test_a_coverage_plan_is_checked_without_the_exact_process(run, contacts):
    people = EXAMPLES / "ages_people.csv"
    world = EXAMPLES / "ages.csv", "--r0", 2, "--population", people, "--contacts", contacts
    run("coverage", *world, "--target-r", 1.1, "--out", "plan.csv")
    after = check(run, *world)["after"]
    assert after["reproduction_number"] == pytest.approx(1.1)
    assert (after["illness"], after["illness_error"]) == (None, None)
    assert "self-loops" in run("check", *world, "--plan", "plan.csv")


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ("node,price\nhub,2\n", "needs a column named delta"),
        ("node,delta\nx,2\ny,2\n", "no row of plan.csv belongs to a node"),
        ("node,delta,recovery\nhub,5,1\n", "both 'delta' and 'recovery'"),
        ("node,delta\nhub,-2\n", "delta"),
        ("node,delta,beta\nhub,2,1\na,,1\n", "line 3: the delta"),
        ("node,delta\nhub,2\nhub,3\n", "more than one row"),
        ("node,vaccinated\nhub,0.5\n", "true or false, not '0.5'"),
        ("node,coverage\nhub,50\n", "coverage"),
    ],
)
def test_a_faulty_plan_is_named(run, plan, message):
    Path("plan.csv").write_text(plan)
    assert message in run("check", "star.csv", "--plan", "plan.csv", "--r0", 2, status=1)


def test_the_plan_is_never_overwritten(run):
    Path("plan.csv").write_text("node,delta\nhub,2\n")
    command = "check", "star.csv", "--plan", "plan.csv", "--r0", 2, *QUICK
    assert "already an input" in run(*command, "--out", "plan.csv", status=1)
    run(*command, "--out", "ill.csv", "--plot", "ill.png")
    assert pd.read_csv("ill.csv").delta.tolist() == [2, 1, 1, 1, 1]


def test_the_least_illness_repeats_with_its_seed(run):
    command = "cure", "star.csv", "--r0", 3, "--delta", 1, 6, "--budget", 2, *QUICK
    first = run(*command, "--seed", 5, "--json", "--plot", "plan.png")
    assert first == run(*command, "--seed", 5, "--json")
    assert set(first["rivals"]) == {"search", "mean-field", "by degree", "uniform"}
    assert first["cost"] <= 2 and not first["guaranteed"]
    other = run(*command, "--seed", 6)
    assert (
        "no proof" in other
        and describe_share(first["illness"], first["illness_error"]) not in other
    )
    assert "add --budget" in run("cure", "star.csv", *QUICK, status=1)
    assert "add --imports" in run("cure", "star.csv", "--severity", 2, status=1)


def test_a_short_budget_names_its_model_and_the_other_way(run):
    text = run("cure", "star.csv", "--budget", 2)
    assert "mean-field" in text and "--imports" in text
    assert "--imports" not in run("cure", "star.csv", "--budget", 20)


def test_simulate_gives_the_r0_that_it_simulates(run):
    Path("loops.csv").write_text(",a,b\na,7,4\nb,4,7\n")
    scaled = run("simulate", "loops.csv", "--r0", 2, "--json")
    assert (scaled["scale"], scaled["reproduction_number"]) == pytest.approx((0.5, 2))
    assert scaled["mean_field"] == pytest.approx(1)
    assert "R0 is 0.4." in run("simulate", "loops.csv", "--beta", 0.1)


@pytest.mark.parametrize("command", ["threshold", "simulate"])
def test_r0_with_a_plans_file_points_to_check(run, command):
    run("cure", "star.csv", "--r0", 2, "--out", "plan.csv")
    hint = "netcure check star.csv --plan plan.csv --r0 2"
    assert hint in run(command, "star.csv", "--r0", 2, "--delta", "plan.csv")
    assert hint not in run(command, "star.csv", "--beta", 1, "--delta", "plan.csv")
