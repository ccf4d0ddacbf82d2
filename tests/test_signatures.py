"""Public signatures read as they were written, in `help`, `inspect.signature` and Shift-Tab.

Python evaluates an annotation unless its module starts with `from __future__ import annotations`.
It then prints a short alias such as `PerNode` as hundreds of characters of NumPy's private names.
"""

import inspect
from functools import cached_property

import pytest

import netcure


def callables(public):
    """A public function, or the constructor, public methods and properties of a public class."""
    if not inspect.isclass(public):
        return [public]
    found = []
    for name, member in inspect.getmembers(public):
        if name.startswith("_") and name not in ("__init__", "__call__"):
            continue
        if isinstance(member, property):
            found.append(member.fget)
        elif isinstance(member, cached_property):
            found.append(member.func)
        elif inspect.isfunction(member) or inspect.ismethod(member):
            found.append(member)
    return found


@pytest.mark.parametrize("name", netcure.__all__)
def test_a_signature_reads_as_it_was_written(name):
    for function in callables(getattr(netcure, name)):
        signature = inspect.signature(function)
        annotations = [parameter.annotation for parameter in signature.parameters.values()]
        for annotation in [*annotations, signature.return_annotation]:
            as_written = isinstance(annotation, str) or annotation in (None, signature.empty)
            assert as_written, f"{function.__module__} needs `from __future__ import annotations`"
        assert " at 0x" not in str(signature), "a default has no readable form"
