"""What is checked before anything runs."""

import errno
import os
import shutil
from pathlib import Path

import pytest
from helpers import ROOT

from netcure import InputError
from netcure.workflow.imports import library_files
from netcure.workflow.notebooks import Notebook, find_notebooks
from netcure.workflow.parameters import overrides, typed
from netcure.workflow.plan import Plan
from netcure.workflow.settings import Settings


def check(**config):
    return Settings.check(config, find_notebooks())


@pytest.mark.parametrize(
    ("config", "message"),
    [
        ({"ouput": "x"}, "no setting 'ouput'; did you mean 'output'"),
        ({"output": 3}, "output: 3 is not of type 'string'"),
        ({"parameters": {"one/fig": {}}}, "did you mean 'one/fig1'"),
        ({"parameters": {"one/fig1": {"sise": 4}}}, "no parameter 'sise'; did you mean 'size'"),
        ({"parameters": {"one/fig1": {"size": 2.5}}}, "'size' of one/fig1 must be a whole number"),
        ({"parameters": {"one/fig1": {"scale": "big"}}}, "must be a number such as 1.0"),
        ({"parameters": {"one/fig1": {"values": 1}}}, "must be a list"),
        ({"parameters": {"one/fig1": {"values": [True]}}}, "each value in"),
        ({"parameters": {"one/fig1": {"nested": "on"}}}, "must be a mapping"),
        ({"parameters": {"one/fig1": {"nested": {"on": "flase"}}}}, "'on' in .* true or false"),
        ({"network": "missing.csv"}, "there is no file missing.csv"),
        ({"results": "notebooks"}, "results: choose a folder outside notebooks"),
        ({"output": "x/../data/published"}, "outside data/published"),
        ({"output": ".snakemake/backups/figures"}, "outside .snakemake"),
        ({"output": "{figures}"}, "wildcard"),
        ({"output": "Snakefile"}, "is not a folder"),
    ],
)
def test_a_mistake_in_the_settings_is_named(toy, config, message):
    with pytest.raises(InputError, match=message):
        check(**config)


def test_values_may_arrive_as_text(toy):
    given = {
        "scale": "1e-8",
        "values": ["4"],
        "size": 3,
        "nested": {"on": "false", "n": ["2", "a"]},
    }
    assert check(parameters={"one/fig1": given}).parameters == {
        "one/fig1": {"scale": 1e-8, "values": [4], "nested": {"on": False, "n": [2, "a"]}}
    }
    assert typed(["0.5", "2"], (0, 1.5), "pair") == (0.5, 2.0)


def test_reading_options_get_the_types_of_read_network():
    notebook = Notebook(ROOT / "notebooks/beyond/your_network.ipynb")
    given = {"largest_component": "false", "directed": "True", "weight": "null", "member": "007"}
    assert overrides(notebook, {"options": given})["options"] == {
        "largest_component": False,
        "directed": True,
        "weight": None,
        "member": "007",
    }
    with pytest.raises(InputError, match=r"'transpose' in .* must be true or false, not 'flase'"):
        overrides(notebook, {"options": {"transpose": "flase"}})
    with pytest.raises(InputError, match="no option 'direted'; did you mean 'directed'"):
        overrides(notebook, {"options": {"direted": True}})


def test_no_folder_keeps_a_double_dot(toy):
    settings = check(output="../../figures", results=f"../{toy.root.name}/kept")
    assert settings.output == toy.root.resolve().parents[1] / "figures"
    assert settings.results == Path("kept")


def test_the_gallery_replaces_no_other_readme(toy):
    toy.write("README.md", "# My thesis").write("old/README.md", "# Gallery\n")
    with pytest.raises(InputError, match=r"would replace README\.md"):
        check(output=".")
    assert check(output="old").output == Path("old")


def test_a_copied_notebook_must_take_a_new_name(toy):
    shutil.copy("notebooks/one/fig1_toy.ipynb", "notebooks/one/fig2_a.ipynb")
    with pytest.raises(InputError, match=r'as in Item\("one/fig2"\)'):
        find_notebooks()


def test_the_introduction_comes_first_and_then_the_numbered_items(toy):
    toy.add("one/bounds").add("one/tab1").add("one/fig10").add("one/fig2").add("one/intro")
    names = [notebook.name.removeprefix("one/") for notebook in find_notebooks()]
    assert names == ["intro", "fig1", "fig2", "fig10", "tab1", "bounds"]


def test_a_notebook_depends_on_what_it_imports():
    names = {path.name for path in library_files("from netcure.reference import (\n    mai,\n)")}
    assert {"mai.py", "errors.py"} <= names
    assert "ogura.py" not in names


@pytest.mark.parametrize("code", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_gives_a_warning(toy, monkeypatch, capsys, code):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr("fcntl.flock", refuse)
    Plan({}).lock()
    assert f"results cannot be locked ({os.strerror(code)})" in capsys.readouterr().err
