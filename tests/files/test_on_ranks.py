"""The reading rules hold when each MPI rank reads a part of the file."""

import json
import re
import shlex
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

from netcure.cli import main

MPIEXEC = Path(sys.executable).with_name("mpiexec")
pytestmark = pytest.mark.skipif(
    not (find_spec("mpi4py") and MPIEXEC.exists()), reason="the mpi extra is not installed"
)


def cure_on_ranks(*arguments):
    command = [MPIEXEC, "-n", "2", sys.executable, "-m", "netcure", "cure", *arguments]
    return subprocess.run(
        [*command, "--mpi", "--json"], capture_output=True, text=True, timeout=200
    )


def test_chosen_ends_and_spellings_that_differ_between_the_ranks(tmp_path):
    (path := tmp_path / "g.csv").write_text("day,p,q\n1,1,2\n1,2,3\n2,3.0,4.0\n3,4.0,1.0\n")
    facts = json.loads(cure_on_ranks(path, "--source", "p", "--target", "q").stdout)
    assert (facts["nodes"], facts["cost"]) == (4, pytest.approx(8))


def test_the_remedy_for_a_line_list_keeps_the_options_and_the_labels(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("g.csv").write_text("case,age,by\n=a,3,\nb,4,=a\nc,5,=a\n")
    refusal = cure_on_ranks("g.csv", "--source", "by", "--target", "case").stderr
    assert main(shlex.split(re.search("netcure (component .*)", refusal)[1])) == 0
    facts = json.loads(cure_on_ranks("core.tsv").stdout)
    assert (facts["top"][0]["node"], facts["cost"]) == ("=a", pytest.approx(4))
