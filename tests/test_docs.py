"""The examples in the docs run as printed, and their links resolve."""

import doctest
import re
import shlex
import shutil
from urllib.parse import unquote

import pytest
from helpers import ROOT

from netcure.cli import main
from netcure.cli.arguments import parse
from netcure.workflow.notebooks import Notebook

LOOSE = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
PAGES = [ROOT / "README.md", ROOT / "figures/README.md", *sorted(ROOT.glob("docs/*.md"))]
PAGES += sorted([*ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("notebooks/[!.]*/*.ipynb")])


@pytest.fixture(autouse=True)
def examples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(ROOT / "data/examples", tmp_path / "examples"))


@pytest.mark.parametrize(
    "page", ["README.md", "docs/files.md", "docs/python.md", "docs/contributing.md"]
)
def test_python_examples(page, monkeypatch):
    if page == "README.md":
        monkeypatch.chdir(ROOT)
    failed, tried = doctest.testfile(str(ROOT / page), False, optionflags=LOOSE, encoding="utf-8")
    assert tried and not failed


def test_command_line_examples(capsys):
    text = (ROOT / "docs/cli.md").read_text(encoding="utf-8")
    examples = re.findall(r"(?ms)^ *\$ netcure (.*?)\n(.*?)(?=^ *(?:\$|```))", text)
    assert len(examples) > 5
    for command, wanted in examples:
        assert main(shlex.split(command)) == 0
        printed = capsys.readouterr().out
        assert doctest.OutputChecker().check_output(wanted, printed, LOOSE), printed


def test_the_examples_in_the_help_parse(capsys):
    for command in (
        "threshold",
        "cure",
        "vaccinate",
        "coverage",
        "frontier",
        "contain",
        "simulate",
        "check",
        "reproduce",
    ):
        with pytest.raises(SystemExit):
            parse([command, "--help"])
        lines = re.findall(r"(?m)^  netcure (.*)", capsys.readouterr().out)
        assert {parse(line.split()).command for line in lines} == {command}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_resolve(page):
    text = page.read_text(encoding="utf-8")
    if page.suffix == ".ipynb":
        text = "\n".join(Notebook(page).sources("markdown"))
    text = re.sub(r"(?s)```.*?```|`.*?`|\$\$.*?\$\$|\$.*?\$", "", text)
    for target in re.findall(r"\]\(([^)#:]+)[)#]", text):
        assert (page.parent / unquote(target)).exists(), target
