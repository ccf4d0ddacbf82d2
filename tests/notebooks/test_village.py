"""The README's picture is drawn by a notebook that solves the README's example."""

import re

from helpers import ROOT

from netcure.workflow.notebooks import Notebook


def test_the_village_notebook_has_the_answer_in_the_readme():
    notebook = Notebook(ROOT / "notebooks/beyond/village.ipynb")
    shown = "".join(
        "".join(output.get("data", {}).get("text/plain", ""))
        for cell in notebook.content["cells"]
        for output in cell.get("outputs", [])
    )
    answer = re.search(r"Curing \d+ of \d+ nodes faster costs [\d.]+", shown)[0]
    assert answer in (ROOT / "README.md").read_text(encoding="utf-8")
