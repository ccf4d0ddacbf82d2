"""Runs through Snakemake. Each start costs seconds, so one test follows a story through several."""

import json
import os
import shutil
import signal
import sys
import time

import pytest
from helpers import ROOT
from scratch_compendium import CITES, NINE, Compendium

from netcure import InputError
from netcure.core.errors import NetcureError
from netcure.workflow.plan import Plan
from netcure.workflow.refresh import refresh

pytestmark = pytest.mark.slow


def test_only_what_changed_runs_again(toy):
    # A library to edit, a kernel that fails if it is used, and a TMPDIR too long for sockets.
    library = shutil.copytree(ROOT / "lib", toy.root / "lib")
    kernel = {"argv": ["false"], "display_name": "x", "language": "python"}
    toy.write("jupyter/kernels/python3/kernel.json", json.dumps(kernel))
    (scratch := toy.root / ("long" * 30)).mkdir()
    toy.env |= {"PYTHONPATH": str(library), "JUPYTER_PATH": "jupyter", "TMPDIR": str(scratch)}
    toy.env.pop("DISPLAY", None)
    toy.register("one", NINE).add("one/fig1", claims=CITES)
    toy.add("two/fig1", "if False:\n    import netcure.reference.mai", bare=True)

    *items, last = toy.run(quiet=True).splitlines()
    assert [line[:5] for line in items] == ["[1/2]", "[2/2]"]
    assert {line[6:] for line in items} == {"one/fig1", "two/fig1"}
    assert last == "netcure: Numbers: 1 reproduced. See figures/README.md"
    assert "one,fig1,The cost,9.0,9,reproduced," in toy.read("figures/claims.csv")
    assert "(two/fig1.png)" in toy.read("figures/README.md")
    assert "Nothing to be done" in toy.run()
    with (library / "netcure/reference/mai.py").open("a") as file:
        file.write("# changed\n")
    planned = toy.run("--dry-run", "one", "two")
    assert "Params have changed" in planned and "two/fig1" in planned and "one/fig1" not in planned

    output = toy.run("one/fig1", "--config", 'parameters={"one/fig1": {"size": 4}}')
    assert "Numbers: 1 not applicable" in output
    assert toy.read("figures/one/fig1.csv") == "cost\n16\n"


def test_an_unpacked_archive_is_regenerated_though_its_ledger_looks_new(toy):
    toy.add("one/fig1", bare=True)
    for name in ("one/fig1.png", "one/fig1.csv", "claims.csv", "README.md"):
        toy.write(f"figures/{name}", "committed")
    toy.run()
    assert toy.read("figures/one/fig1.csv") == "made"
    (toy.root / "figures/one/fig1.png").unlink()
    assert "Missing output files: figures/one/fig1.png" in toy.run("--dry-run", "refresh")


def test_a_failure_names_the_cell_and_keeps_the_old_figure(toy):
    toy.write("figures/one/fig1.csv", "committed").add("one/fig1", "size = 1 / 0", bare=True)
    output = toy.run(succeeds=False, quiet=True)
    assert "fig1_toy.ipynb failed in cell [3]" in output and "ZeroDivisionError" in output
    assert "Its log is results/one/fig1.log" in output and len(output.splitlines()) < 12
    assert "ZeroDivisionError" in toy.read("results/one/fig1.failed.ipynb")
    assert toy.read("figures/one/fig1.csv") == "committed"


def test_an_unchecked_entry_fails_every_run_until_it_is_mended(toy):
    toy.register("one", NINE).add("one/fig1", bare=True)
    for target in ("all", "one"):
        output = toy.run(target, succeeds=False, quiet=True)
        assert output.count("no notebook checks nine") == 1 and "Traceback" not in output


def test_a_misspelt_parameter_stops_the_run_before_it_starts(toy):
    toy.write("config.yaml", "parameters: {one/fig1: {sise: 4}}")
    assert "did you mean 'size'?" in toy.run(succeeds=False)
    assert not (toy.root / "results").exists()


def test_an_output_folder_above_the_compendium_leaves_its_figures_alone(toy):
    toy.add("one/fig1", bare=True).write("figures/one/fig1.csv", "committed")
    toy.run("one/fig1", "--config", "output=../../figures")
    assert toy.read("figures/one/fig1.csv") == "committed"
    assert toy.read("../../figures/one/fig1.csv") == "made"


def test_a_stand_in_is_announced_and_replaced(toy, monkeypatch, request):
    toy.add("one/fig1", 'item.network("Infectious", directed=False)').env.pop("NETCURE_DATA", None)
    with monkeypatch.context() as patch:
        patch.delenv("NETCURE_DATA", raising=False)
        with pytest.raises(SystemExit, match="downloads are off"):
            (plan := Plan({"require_real_data": "true"})).job(plan.notebooks[0])
    assert "A synthetic stand-in took the place of Infectious" in toy.run("one/fig1")
    assert ",stand-in," in toy.read("figures/claims.csv")
    with pytest.raises(NetcureError, match="needs the real data"):
        refresh(Plan({}))
    toy.env["NETCURE_DATA"] = str(request.getfixturevalue("data"))
    assert "Our own checks: 1 reproduced" in toy.run("one/fig1")


def test_a_refresh_adopts_an_edited_default_and_fills_the_readme(toy):
    toy.register("one", NINE).write("README.md", "<!-- claims: headline -->\n<!-- end -->")
    toy.add("one/fig1", claims=CITES, metadata={"netcure": {"setting": {"size": 5}}})
    toy.run("refresh")
    assert "| numbers | 1 | 0 |" in toy.read("README.md")
    assert Plan({}).notebooks[0].setting["size"] == 3
    toy.add("one/fig1", "edited = True", claims=CITES)
    with pytest.raises(InputError, match="was run from other cells"):
        refresh(Plan({}))
    assert "edited = True" in Plan({}).notebooks[0].code


def test_a_killed_run_resumes(toy):
    wait = "import time\nif not os.path.exists('began'): open('began', 'w'); time.sleep(20)"
    toy.write("figures/one/fig1.png", "truncated").add("one/fig1", wait, bare=True)
    process = toy.start("one/fig1")
    while not (toy.root / "began").exists():
        assert process.poll() is None
        time.sleep(0.1)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    process.stdout.close()
    toy.run("one/fig1")
    assert (toy.root / "figures/one/fig1.png").read_bytes().startswith(b"\x89PNG")


def test_eight_kernels_start_at_once(toy):
    for number in range(1, 9):
        toy.add(f"one/fig{number}", bare=True)
    toy.run("one", cores=8)
    assert len(list(toy.root.glob("figures/one/*.png"))) == 8


def test_a_cluster_executor_runs_the_same_workflow_and_the_report_holds_the_figure(toy):
    pytest.importorskip("snakemake_executor_plugin_cluster_generic")
    if " " in sys.executable:
        pytest.skip("Snakemake's job scripts do not quote the interpreter's path")
    toy.write("submit", '#!/bin/sh\necho "$1 $2" >> asked\nsh "$3" > /dev/null 2>&1 &\necho $!\n')
    (toy.root / "submit").chmod(0o755)
    output = toy.run(
        *("--executor", "cluster-generic", "--jobs", "2", "--seconds-between-status-checks", "1"),
        *("--cluster-generic-submit-cmd", "./submit {threads} {resources.mem_mb}"),
    )
    assert "Our own checks: 1 reproduced" in output
    assert toy.read("asked") == "1 1000\n"
    toy.run("--report", "report.html")
    assert "data:image/png" in toy.read("report.html")


def test_the_slurm_profile_plans_the_whole_compendium(tmp_path):
    pytest.importorskip("snakemake_executor_plugin_slurm")
    real = Compendium(tmp_path, "notebooks", "data")
    assert "ottaviano/tab4" in real.run("--profile", "profiles/slurm", "--dry-run")


def test_a_network_of_your_own_gets_its_own_folder_and_all_its_nodes(tmp_path):
    real = Compendium(tmp_path, "notebooks", "data")
    real.write("my net.csv", "a$_,=b\n=b,a$_\n=b,c\nc,a$_\nc,d\n")
    options = "parameters={beyond/your_network: {options: {largest_component: false}}}"
    real.run("beyond/your_network", "--config", "network=my net.csv", options)
    table = real.read("results/networks/my net/beyond/your_network.csv")
    assert "'=b," in table and "\nd," in table
    assert not (tmp_path / "figures").exists()
