"""A program written against any release in releases/ keeps working. Additions are free."""

import ast
import functools
from pathlib import Path

import interface
import pytest
import yaml
from helpers import ROOT

import netcure

RELEASES = {
    path.stem: yaml.safe_load(path.read_text(encoding="utf-8"))
    for path in sorted(Path(__file__).with_name("releases").glob("*.yaml"))
}
REQUIRED = "no default"


def parameters(signature):
    """Each parameter's place (None if it is keyword only) and default, by name."""
    given = ast.parse(f"def f{signature}: ...").body[0].args
    ordered = given.posonlyargs + given.args
    defaults = [None] * (len(ordered) - len(given.defaults)) + given.defaults + given.kw_defaults
    places = [*range(len(ordered)), *[None] * len(given.kwonlyargs)]
    found = {
        argument.arg: (place, argument in given.posonlyargs, ast.unparse(d) if d else REQUIRED)
        for argument, place, d in zip(ordered + given.kwonlyargs, places, defaults, strict=True)
    }
    if given.vararg:
        found["*"] = (len(ordered), True, "()")
    if given.kwarg:
        found["**"] = (None, False, "{}")
    return found


def accepts(now, then):
    """Whether each call of the old signature means the same with the new one."""
    old, new = parameters(then), parameters(now)
    for name, (place, by_place_only, default) in old.items():
        if name not in new or new[name][:2] != (place, by_place_only):
            return False
        if default not in (REQUIRED, new[name][2]):
            return False
    return all(new[name][2] != REQUIRED for name in new.keys() - old.keys())


def keeps(now, then):
    if isinstance(then, list) and isinstance(now, list):
        # A required argument may become optional.
        return set(then) - {"required"} <= set(now)
    if str(then).startswith("(") and str(now).startswith("("):
        return accepts(now, then)
    return now == then or (then == "class" and now is not None)


def breaks(now, then):
    return [
        f"{name} was {promise}, and is {now.get(name, 'gone')}"
        for name, promise in then.items()
        if not keeps(now.get(name), promise)
    ]


def used_by_notebooks():
    names = {name for release in RELEASES.values() for name in release["used by notebooks"]}
    return interface.library(name for name in sorted(names) if "()" not in name)


SURVEYS = {
    "public": interface.public,
    "used by notebooks": used_by_notebooks,
    "flags": interface.flags,
    "outputs": interface.outputs,
    "compendium": lambda: interface.compendium(ROOT),
}


@functools.cache
def today(part):
    return SURVEYS[part]()


@pytest.mark.parametrize("commit", ["df8529d", "ecb4fe0"])
@pytest.mark.parametrize("part", SURVEYS)
def test_a_release_still_holds(part, commit):
    broken = breaks(today(part), RELEASES[commit][part])
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize(
    ("now", "kept"),
    [
        ("(a, b=1, *, c=None)", True),
        ("(a=0, b=1, d=2, *, e=3, c=None)", True),
        ("(a, *, c=None)", False),
        ("(a, d=2, b=1, *, c=None)", False),
        ("(a, b=2, *, c=None)", False),
        ("(a, b, *, c=None)", False),
        ("(a, *, b=1, c=None)", False),
        ("(a, /, b=1, *, c=None)", False),
        ("(a, b=1, *, c=None, d)", False),
        ("(x, b=1, *, c=None)", False),
    ],
)
def test_which_signatures_break_a_call(now, kept):
    assert keeps(now, "(a, b=1, *, c=None)") == kept


def test_a_changed_library_is_caught(monkeypatch):
    monkeypatch.setattr(netcure.simulate, "__defaults__", (1,) * 6)
    monkeypatch.delattr(netcure.Network, "largest_component")
    promised = RELEASES["ecb4fe0"]["public"]
    broken = {line.split()[0] for line in breaks(interface.public(), promised)}
    assert {"netcure.simulate", "netcure.Network.largest_component"} <= broken


def test_a_lost_key_is_caught():
    promised = RELEASES["ecb4fe0"]["outputs"]
    now = {name: keys[1:] for name, keys in promised.items()}
    assert len(breaks(now, promised)) == len(now)
