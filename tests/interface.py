"""Describes what programs can rely on: calls, attributes, flags, outputs, notebooks and settings.

To record a release, check it out in FOLDER, and run

    PYTHONPATH=FOLDER/lib python tests/interface.py FOLDER > tests/releases/COMMIT.yaml
"""

import argparse
import ast
import contextlib
import inspect
import io
import json
import pkgutil
import re
import sys
import tempfile
from pathlib import Path
from unittest import mock

import yaml

import netcure
from netcure.cli import main

#: One run for each shape of answer, on a star with four leaves.
RUNS = [
    "threshold",
    "threshold --beta 1 --delta 1",
    "cure",
    "cure --groups groups.csv",
    "cure --budget 1",
    "cure --budget 13",
    "cure --budget 13 --groups groups.csv",
    "cure --r0 2 --delta 1 3",
    "cure --r0 2 --delta 1 3 --budget 0.5",
    "cure --r0 2 --delta 1 3 --budget 9",
    "vaccinate",
    "vaccinate --all-or-nothing",
    "vaccinate --r0 2 --budget 1",
    "vaccinate --r0 2 --budget 1 --all-or-nothing",
    "coverage --r0 2 --population 100",
    "frontier --points 3",
    "frontier --points 3 --r0 2 --vaccinate",
    "contain",
    "simulate --runs 2",
]


def signature(function):
    """The parameters as Python prints them, without annotations."""
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
        if parameter.name != "self"
    ]
    return re.sub(r"<[^>]* at 0x\w+>", "...", str(inspect.Signature(parameters)))


def attributes(cls):
    """The public names of a class and of its instances."""
    names = set()
    for base in cls.__mro__:
        if base.__module__.startswith("netcure"):
            names |= {*vars(base), *inspect.get_annotations(base)}
            for node in ast.walk(ast.parse(inspect.getsource(base))):
                match node:
                    case ast.Attribute(value=ast.Name(id="self"), ctx=ast.Store()):
                        names.add(node.attr)
    return sorted(name for name in names if name[0] != "_" or name in ("__len__", "__call__"))


def describe(name, thing, wanted=lambda member: True, seen=()):
    """Facts about an object, its members and what it returns. `f().x` is the x of f's result."""
    if inspect.isclass(thing):
        facts = {name: "class"}
        if issubclass(thing, Exception):
            bases = [base for base in thing.__mro__[1:] if issubclass(base, Exception)]
            return {name: [base.__name__ for base in bases]}
        if issubclass(thing, tuple):
            facts[name] = f"tuple of {', '.join(thing._fields)}"
        elif not name.endswith("()") and not hasattr(thing, "to_frame"):  # Nobody builds a result.
            facts[name] = signature(thing)
        for member in filter(wanted, attributes(thing)):
            found = getattr(thing, member, None)
            facts |= describe(f"{name}.{member}", found, wanted, (*seen, thing))
        return facts
    if not callable(thing) or not inspect.isroutine(inspect.unwrap(thing)):
        return {name: "value"}
    facts, function = {name: signature(thing)}, inspect.unwrap(thing)
    returned = getattr(function, "__annotations__", {}).get("return")
    if isinstance(returned, str):
        returned = function.__globals__.get(returned)
    ours = inspect.isclass(returned) and returned.__module__.startswith("netcure")
    if ours and returned not in seen and returned.__name__ not in netcure.__all__:
        facts |= describe(f"{name}()", returned, wanted, seen)
    return facts


def library(names, wanted=lambda member: True):
    """The facts about those of the dotted names that exist."""
    facts = {}
    for name in names:
        try:
            thing = pkgutil.resolve_name(name)
        except (ImportError, AttributeError):
            continue
        facts |= describe(name, thing, wanted)
    return facts


def flags():
    """Each command's options, and its positional arguments by their place."""
    with (
        mock.patch("argparse.ArgumentParser.parse_args", autospec=True) as parse,
        contextlib.suppress(SystemExit),
    ):
        parse.side_effect = SystemExit
        main([])
    top, facts = parse.call_args.args[0], {}
    (commands,) = (a.choices for a in top._actions if isinstance(a, argparse._SubParsersAction))
    for command, parser in {"netcure": top, **commands}.items():
        for place, action in enumerate(parser._get_positional_actions() + parser._actions):
            positional = place < len(parser._get_positional_actions())
            for flag in [f"argument {place + 1}"] if positional else action.option_strings:
                takes = 1 if action.nargs is None else action.nargs
                default = "required" if action.required else f"default {action.default!r}"
                choices = [f"choice {choice}" for choice in action.choices or ()]
                facts[f"{command} {flag}"] = [f"takes {takes}", default, *choices]
    return facts


def outputs():
    """The keys of --json, and the place of each column of --out."""
    facts = {}
    with tempfile.TemporaryDirectory() as folder:
        star, groups, out = (Path(folder, f"{name}.csv") for name in ("star", "groups", "out"))
        star.write_text("hub,a\nhub,b\nhub,c\nhub,d\n")
        groups.write_text("node,group\nhub,x\na,y\nb,y\nc,y\nd,y\n")
        for run in RUNS:
            command, *options = (str(groups) if w == groups.name else w for w in run.split())
            with (
                contextlib.redirect_stdout(io.StringIO()) as text,
                contextlib.redirect_stderr(io.StringIO()) as errors,
            ):
                status = main([command, str(star), *options, "--json", "--out", str(out)])
            assert status == 0, errors.getvalue()
            answer, columns = json.loads(text.getvalue()), out.read_text().split()[0].split(",")
            rows = "top" if "top" in answer else "points"
            facts[f"{run} --json"] = [*answer, *(f"{rows}.{key}" for key in answer[rows][0])]
            facts[f"{run} --out"] = [f"{place} {name}" for place, name in enumerate(columns, 1)]
    return facts


def code_cells(path, tag=None):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return "\n".join(
        "".join(cell["source"])
        for cell in cells
        if cell["cell_type"] == "code" and tag in [None, *cell["metadata"].get("tags", [])]
    )


def compendium(root):
    """Each notebook's item, files and parameters; the settings, targets and claims' names."""
    facts = {}
    for path in sorted((root / "notebooks").glob("**/[!.]*.ipynb")):
        items = re.findall(r"""\bItem\(["'](.+?)["']""", code_cells(path))[:1]
        files = [file for item in items for file in sorted(root.glob(f"figures/{item}.*"))]
        facts[path.relative_to(root).as_posix()] = [
            *(f"item {item}" for item in items),
            *(f"writes {file.suffix}" for file in files),
            *re.findall(r"^(\w+) =", code_cells(path, "parameters"), re.MULTILINE),
        ]
    (schema,) = (root / "lib").glob("**/config.schema.yaml")
    facts["settings"] = list(yaml.safe_load(schema.read_text())["properties"])
    defaults = yaml.safe_load((root / "config.yaml").read_text())
    facts["config.yaml"] = [f"{key}={value}" for key, value in defaults.items()]
    facts["Snakefile"] = re.findall(r"^rule (\w+):", (root / "Snakefile").read_text(), re.MULTILINE)
    facts["Makefile"] = re.findall(r"^([a-z]+):", (root / "Makefile").read_text(), re.MULTILINE)
    with (root / "figures/claims.csv").open(encoding="utf-8") as claims:
        facts["figures/claims.csv"] = claims.readline().strip().split(",")
    for path in sorted(root.glob("data/published/*.yaml")):
        entries = yaml.safe_load(path.read_text(encoding="utf-8"))["claims"]
        facts[path.relative_to(root).as_posix()] = [entry["id"] for entry in entries]
    return facts


def used_by_notebooks(root):
    """The facts about what notebooks import and call, outside `netcure.__all__`."""
    names, members = set(), {"__call__", "__len__"}
    for path in (root / "notebooks").glob("**/[!.]*.ipynb"):
        code = code_cells(path)
        members |= set(re.findall(r"\.(\w+)", code))
        for module, imported in re.findall(r"^from (netcure\S*) import (.+)", code, re.MULTILINE):
            for name in imported.split(", "):
                if inspect.ismodule(pkgutil.resolve_name(f"{module}.{name}")):
                    parts = re.findall(rf"(?<![\w.]){name}\.(\w+)", code)
                    names |= {f"{module}.{name}.{part}" for part in parts}
                else:
                    names.add(f"{module}.{name}")
    return library(sorted(names), members.__contains__)


def public():
    errors = [f"core.errors.{name}" for name in netcure.__all__ if name.endswith("Error")]
    return library(f"netcure.{name}" for name in [*netcure.__all__, *errors])


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    record = {
        "public": public(),
        "used by notebooks": used_by_notebooks(folder),
        "flags": flags(),
        "outputs": outputs(),
        "compendium": compendium(folder),
    }
    print("# What the release promises. tests/interface.py writes this; do not edit it.")
    for part, facts in record.items():
        print(f"{part}:")
        for name, fact in facts.items():
            print(f"  {name}: {json.dumps(fact, ensure_ascii=False)}")
