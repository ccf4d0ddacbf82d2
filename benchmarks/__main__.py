"""Run the benchmarks. A full run rewrites the table and the plot of docs/performance.md."""

import argparse
import importlib
import os
import platform
import re
from pathlib import Path

from netcure.compendium.datasets import UnavailableError

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ["NETCURE_PROGRESS"] = "0"

GROUPS = {
    "curing": "Curing",
    "run_times": "The run times of Mai et al.",
    "containment": "Containment",
    "simulation": "Simulation",
    "illness": "The least illness in the exact process",
    "vaccination": "Vaccination and the endemic state",
    "scale": "Ten million arcs",
    "shapes": "Hard shapes",
    "files": "Reading and MPI",
}
PAGE = Path("docs/performance.md")


def main() -> None:
    """Print each row as it is measured."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("groups", nargs="*", help=f"some of: {', '.join(GROUPS)}")
    chosen = parser.parse_args().groups
    if unknown := set(chosen) - set(GROUPS):
        parser.error(f"unknown groups: {', '.join(unknown)}")
    lines = [["case", "measured", "result", "target", ""], ["---"] * 5]
    for group in chosen or GROUPS:
        lines.append([f"**{GROUPS[group]}**", "", "", "", ""])
        try:
            for row in importlib.import_module(f"benchmarks.{group}").run():
                lines.append(row.cells())
                print(" | ".join(lines[-1]), flush=True)
        except (FileNotFoundError, UnavailableError) as error:
            lines.append(["not measured", str(error), "", "", ""])
            print(f"The rest of {group} is not measured: {error}")
    if not chosen:
        table = "\n".join(f"| {' | '.join(line)} |" for line in lines)
        block = f"<!-- measured -->\n{_machine()}\n\n{table}\n<!-- end -->"
        text = re.sub(
            r"(?s)<!-- measured -->.*<!-- end -->", lambda _: block, PAGE.read_text("utf-8")
        )
        PAGE.write_text(text, encoding="utf-8")
        importlib.import_module("benchmarks.scale").plot(PAGE.with_name("scaling.png"))


def _machine() -> str:
    from importlib.metadata import version

    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", info.read_text() if info.exists() else "")
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    peers = ("numpy", "scipy", "numba", "cvxpy", "EoN", "fastgemf", "graph-tiger")
    return (
        f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, {memory:.0f} GiB, "
        f"{platform.system()}; Python {platform.python_version()}, "
        f"{', '.join(f'{name} {version(name)}' for name in peers)}."
    )


if __name__ == "__main__":
    main()
