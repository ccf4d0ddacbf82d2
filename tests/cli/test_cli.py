"""The command line, against the library and against closed forms."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT

import netcure
from netcure.compendium.tables import to_tex

VILLAGE, NODES = (ROOT / "data/examples" / name for name in ("village.csv", "village_nodes.csv"))
ODD = ["=1+1", "a$b_c$^", "@x", r"$\frac$", "-y", "漢"]


def test_a_star_in_closed_form(run):
    facts = run("threshold", "star.csv", "--beta", 1, "--delta", 1, "--json")
    assert (facts["nodes"], facts["directed"]) == (5, False)
    assert [facts["spectral_radius"], facts["abscissa"]] == pytest.approx([2, 1])
    assert facts["prevalence"] == pytest.approx((3 / 5 + 4 * 3 / 8) / 5)
    facts = run("cure", "star.csv", "--decay", 1, "--json")
    wanted = {"cost": 13, "lower_bound": 13, "abscissa": -1, "uniform_cost": 15}
    assert {name: facts[name] for name in wanted} == pytest.approx(wanted)
    assert run("cure", "star.csv", "--budget", 13, "--json")["abscissa"] == pytest.approx(-1)
    assert run("threshold", "star.csv", "--directed", "--json")["threshold"] is None
    assert "saves 20.0%" in run("cure", "star.csv")


def test_uniform_policies_in_closed_form(run):
    # β = 1/2 everywhere is a third of the way from 1/β = 1 to 4.
    facts = run("vaccinate", "star.csv", "--beta", 0.25, 1, "--delta", 1, "--json")
    assert [facts["cost"], facts["uniform_cost"]] == pytest.approx([1, 5 / 3])
    facts = run("contain", "star.csv", "--beta", 1, "--delta", 1, 2, "--budget", 1, "--json")
    rise = 0.2 / 0.5 * (2**-0.1 - 3**-0.1)
    assert facts["uniform_abscissa"] == pytest.approx(2 - 4 + (3**-0.1 + rise) ** -10)


def test_tables_reach_the_solver(run):
    network = netcure.read_network(VILLAGE)
    table = pd.read_csv(NODES, index_col=0)
    best = netcure.cure(network, table.cost, groups=table.group)
    facts = run(
        "cure", VILLAGE, "--cost", NODES, "--groups", f"{NODES}:group", "--json", "--out", "o"
    )
    assert facts["cost"] == pytest.approx(best.cost)
    spent = run("cure", VILLAGE, "--groups", NODES, "--budget", 900, "--json")
    assert spent["cost"] == pytest.approx(900)
    assert spent["lower_bound"] == pytest.approx(900)
    assert "must be enough" in run("cure", VILLAGE, "--groups", NODES, "--budget", 9, status=1)
    assert np.allclose(pd.read_csv("o", index_col=0).delta[list(best.nodes)], best.delta)


@pytest.mark.parametrize(
    "command",
    [
        "threshold",
        "cure",
        "cure --budget 1",
        "vaccinate",
        "vaccinate --exact",
        "cure --delta 1 3 --budget 1",
        "vaccinate --budget 1 --all-or-nothing",
        "coverage --population 10 --r0 2 --tolerance 0.2",
        "contain",
        "simulate",
    ],
)
def test_every_command_writes_odd_labels_safely(run, tmp_path, command):
    (tmp_path / "odd.csv").write_text("".join(f"{ODD[0]},{name}\n" for name in ODD[1:]), "utf-8")
    out = run(*command.split(), "odd.csv", "--out", "new/o.csv", "--plot", "p.png")
    assert out.startswith("Read odd.csv: 6 nodes, 5 edges")
    written = ["'=1+1", ODD[1], "'@x", ODD[3], "'-y", "漢"]
    assert pd.read_csv("new/o.csv").node.tolist() == written
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    assert run(*command.split(), "odd.csv", "--json")["nodes"] == 6


def test_tex_escapes_labels():
    assert r"a\$b\_c\$\textasciicircum{}" in to_tex(pd.DataFrame({"node": ODD}))


def test_the_component_reads_back(run, tmp_path):
    (tmp_path / "g.csv").write_text('a b,"# c",0.1\n"# c",=d,2\n=d,a b,3\n=d,e,1\n')
    run("component", "g.csv", "--directed", "--out", "core.tsv")
    core = netcure.read_network("core.tsv")
    assert (core.nodes, core.directed) == (("a b", "# c", "=d"), True)
    assert netcure.abscissa(core, 0) == pytest.approx(0.6 ** (1 / 3))


@pytest.mark.parametrize(
    ("command", "status", "message"),
    [
        ("cure none.csv", 1, "none.csv: No such file"),
        ("cure .", 1, "directory"),
        ("cure star.csv --cost 0", 1, "cost must be finite and positive"),
        ("cure star.csv --cost prices.csv", 1, "no file prices.csv"),
        ("cure star.csv --decay -1", 2, "--decay"),
        ("cure star.csv --decay 1 --budget 1", 2, "not allowed"),
        ("cure star.csv --plot p.txt", 1, "--plot must end in"),
        ("cure star.csv --plot star.csv/p.png", 1, "not a folder"),
        ("cure star.csv --delta 1 1.5", 1, "best decay rate that can be reached is -0.5"),
        ("cure star.csv --delta 2 1", 1, "reversed"),
        ("cure star.csv --delta inf", 1, "finite"),
        ("cure star.csv --delta 1 2 3", 1, "not 3 values"),
        ("cure star.csv --r0 2 --beta 1", 2, "not allowed with"),
        ("cure star.csv --r0 0", 2, "above 0"),
        ("cure star.csv --r0 2 --delta 0 5", 1, "R0 is infinite"),
        ("threshold star.csv --r0 2 --directed", 1, "no cycle"),
        ("vaccinate star.csv --r0 2 --beta 0.1 1", 2, "not allowed with"),
        ("vaccinate star.csv --efficacy 0.5 --beta 0.1 1", 1, "one value only"),
        ("vaccinate star.csv --efficacy 80", 1, "cannot be 80"),
        ("vaccinate star.csv --efficacy 1", 1, "--all-or-nothing"),
        ("vaccinate star.csv --r0 6", 1, "even with everyone vaccinated"),
        ("vaccinate star.csv --budget 1 --exact", 1, "--exact does not work"),
        ("coverage star.csv --population 9", 1, "needs --r0"),
        ("coverage star.csv --r0 2", 2, "--population"),
        ("coverage star.csv --population 9 --r0 6", 1, "reproduction number is 1.2"),
        ("frontier star.csv --delta 1 3 --decays 0 2", 1, "can be reached is 1,"),
        ("frontier star.csv --beta 0.1 1", 1, "add --vaccinate"),
        ("frontier star.csv --points 1", 1, "at least 2"),
        ("vaccinate star.csv --beta 0.9 1", 1, "best decay rate"),
        ("contain star.csv --beta 2 1", 1, "reversed"),
        ("simulate star.csv --initial z", 1, "'z'"),
    ],
)
def test_an_error_is_one_line_and_writes_nothing(run, tmp_path, command, status, message):
    (tmp_path / "o.csv").write_text("earlier")
    error = run(*command.split(), "--out", "o.csv", status=status)
    assert message in error
    assert error.count("\n") == 1
    assert sorted(path.name for path in tmp_path.iterdir()) == ["o.csv", "star.csv"]
    assert (tmp_path / "o.csv").read_text() == "earlier"


def test_the_input_is_never_overwritten(run):
    table = ("coverage", "star.csv", "--population", "people.csv:size", "--out", "people.csv")
    assert "already an input" in run(*table, status=1)
    assert "already an input" in run("cure", "star.csv", "--out", "./star.csv", status=1)


def test_help_has_examples_and_loads_no_numpy():
    command = [sys.executable, "-X", "importtime", "-m", "netcure", "cure", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "netcure cure links.csv" in done.stdout
    assert "numpy" not in done.stderr


def test_simulate_starts_from_random_cases(run):
    frozen = "simulate", "star.csv", "--beta", 0, "--delta", 0, "--t-max", 1, "--runs", 200
    assert run(*frozen, "--cases", 2, "--json", "--out", "o.csv")["infected"] == 2
    assert pd.read_csv("o.csv").infected.between(0.25, 0.55).all()
    assert "only 5 nodes" in run(*frozen, "--cases", 6, status=1)
