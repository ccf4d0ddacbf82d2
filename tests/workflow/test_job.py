"""A job's arithmetic, as NumPy itself reports it in a fresh process."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

from netcure.workflow import job

FOUND = np.show_config(mode="dicts")["SIMD Extensions"].get("found", [])
#: The features that go beyond AVX, by the names of older and newer NumPy.
AVX2 = ("AVX2", "X86_V3", "AVX512", "X86_V4")
REPORT = """
import json, numpy as np
loops = np.lib.introspect.opt_func_info().values()
print(json.dumps([target["current"] for loop in loops for target in loop.values()]))
"""


@pytest.fixture(autouse=True)
def untouched(monkeypatch):
    for name in ("NPY_ENABLE_CPU_FEATURES", "NPY_DISABLE_CPU_FEATURES", "OPENBLAS_CORETYPE"):
        monkeypatch.delenv(name, raising=False)


def uses(features, variables):
    """Whether any loop of NumPy runs on one of these features."""
    report = subprocess.check_output([sys.executable, "-c", REPORT], env=os.environ | variables)
    return any(name in target for target in json.loads(report) for name in features)


@pytest.mark.parametrize("user_enables", [False, True])
@pytest.mark.parametrize("wide", [job._WIDE_FEATURES, AVX2], ids=["AVX-512", "AVX2 in its place"])
def test_a_job_runs_no_loop_on_the_wide_features(wide, user_enables, monkeypatch):
    if not any(name.startswith(wide) for name in FOUND):
        pytest.skip("this processor does not have them")
    monkeypatch.setattr(job, "_WIDE_FEATURES", wide)
    if user_enables:
        monkeypatch.setenv("NPY_ENABLE_CPU_FEATURES", " ".join(FOUND))
    assert uses(wide, {})
    assert not uses(wide, job.common_arithmetic())


def test_what_the_user_disabled_stays_disabled(monkeypatch):
    simd = {"baseline": ["X86_V2"], "found": ["X86_V4"]}
    monkeypatch.setattr(np, "show_config", lambda mode: {"SIMD Extensions": simd})
    monkeypatch.setenv("NPY_DISABLE_CPU_FEATURES", "AVX512_ICL,AVX512_SPR")
    disabled = job.common_arithmetic()["NPY_DISABLE_CPU_FEATURES"]
    assert disabled == "AVX512_ICL AVX512_SPR X86_V4"
