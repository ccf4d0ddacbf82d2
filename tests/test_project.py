"""The layers, the start-up cost, the pins and the Makefile's check of the interpreter."""

import ast
import graphlib
import re
import subprocess
import sys
import tomllib

import pytest
import yaml
from helpers import ROOT
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

#: From the bottom up. Folders on one line do not import each other.
LAYERS = [
    ["core.errors"],
    ["core.numerics"],
    ["core"],
    ["files"],
    ["models"],
    ["simulation"],
    ["allocate"],
    ["plots"],
    ["api"],
    ["reference", "distributed"],
    ["compendium"],
    ["workflow"],
    ["cli"],
    ["__main__"],
]
RANK = {name: rank for rank, names in enumerate(LAYERS) for name in names}
PROBLEMS = {"curing", "vaccination", "containment"}
LIBRARY = ROOT / "lib/netcure"
PATHS = {
    ".".join(path.relative_to(LIBRARY).with_suffix("").parts).removesuffix(".__init__"): path
    for path in LIBRARY.rglob("*.py")
    if path != LIBRARY / "__init__.py"
}
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def imports(node, on_use=False):
    """Each module of ours that the code imports, and whether it does so inside a function."""
    if isinstance(node, ast.Import | ast.ImportFrom):
        assert not getattr(node, "level", 0), "imports are absolute"
        start = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
        for alias in node.names:
            package, _, name = (start + alias.name).partition(".")
            if package == "netcure":
                yield name if name in PATHS else name.rpartition(".")[0] or "api", on_use
    for child in ast.iter_child_nodes(node):
        yield from imports(child, on_use or isinstance(node, ast.FunctionDef))


@pytest.fixture(scope="module")
def arrows():
    return {
        (module, other, on_use)
        for module, path in PATHS.items()
        for other, on_use in imports(ast.parse(path.read_text(encoding="utf-8")))
    }


def layer(module):
    return max((name for name in RANK if f"{module}.".startswith(f"{name}.")), key=len)


def test_imports_point_down(arrows):
    upward = {
        (module, other)
        for module, other, on_use in arrows
        if layer(module) != layer(other) and RANK[layer(module)] <= RANK[layer(other)]
        # A result's `plot` loads the plots when it is called.
        if not (on_use and layer(module) in ("allocate", "simulation") and layer(other) == "plots")
    }
    assert not upward


def test_neither_the_engine_nor_a_problem_imports_another_problem(arrows):
    def folder(module):
        return module.split(".")[1] if module.startswith("allocate.") else None

    assert {folder(module) for module in PATHS} >= {"engine", *PROBLEMS}
    assert not {
        (module, other)
        for module, other, _ in arrows
        if folder(module) in {"engine", *PROBLEMS} and folder(other) in PROBLEMS - {folder(module)}
    }


def test_no_imports_go_round_in_a_circle(arrows):
    order = graphlib.TopologicalSorter()
    for module, other, _ in arrows:
        if (layer(module), layer(other)) != ("allocate", "plots"):
            order.add(module, other)
    order.prepare()  # Raises an error that names the circle.


def test_the_import_loads_numpy_and_scipy_only():
    code = "import sys; from netcure import *; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"cvxpy", "numba", "pandas", "matplotlib", "networkx", "tqdm"} & set(loaded)


def test_every_dependency_has_a_pin_within_its_bound():
    extras = PROJECT["optional-dependencies"]
    wanted = PROJECT["dependencies"] + [x for key in extras if key != "bench" for x in extras[key]]
    pins = re.findall(r"(?m)^([\w-]+)==(\S+)", (ROOT / "requirements.txt").read_text())
    for requirement in map(Requirement, wanted):
        versions = [pin for name, pin in pins if name == canonicalize_name(requirement.name)]
        assert versions and all(pin in requirement.specifier for pin in versions), requirement


def test_conda_gets_the_same_bounds_and_a_python_that_binder_reads():
    python, *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    listed = {line.replace("-base", "") for line in [*conda, *pip["pip"]]}
    assert listed == {*PROJECT["dependencies"], "pip", "-e ."}
    supported = re.search(r"PYTHONS \?= (.*)", (ROOT / "Makefile").read_text())[1].split()
    assert python in [f"python={version}" for version in supported]


def refusal_of_make(folder, *settings):
    """What `make install` says in a bare copy of the project, where it must install nothing."""
    for name in ("Makefile", "requirements.txt", "pyproject.toml"):
        (folder / name).write_bytes((ROOT / name).read_bytes())
    command = ["make", "install", f"PYTHON={sys.executable}", *settings]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    assert done.returncode and not (folder / ".venv").exists()
    return done.stderr


def test_make_refuses_a_python_without_wheels_before_it_installs(tmp_path):
    assert "wheels for Python 3.1, 3.2" in refusal_of_make(tmp_path, "PYTHONS=3.1 3.2")


def test_make_sends_an_intel_mac_to_conda(tmp_path):
    # Python looks for modules in the working folder first.
    (tmp_path / "platform.py").write_text("system = lambda: 'Darwin'\nmachine = lambda: 'x86_64'")
    version = "{}.{}".format(*sys.version_info)
    message = refusal_of_make(tmp_path, f"PYTHONS={version}")
    assert "Intel Mac" in message and "conda" in message
