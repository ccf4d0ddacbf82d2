"""``python -m netcure.workflow run [TARGET...]`` is what `make` calls: Snakemake, kept quiet.

The other steps are the Snakefile's: ``audit CONFIG PAPER``, ``publish CONFIG`` and
``refresh CONFIG``. It calls them through the shell, because its `run` blocks fail when the
interpreter's path has a space.
"""

import json
import sys
from pathlib import Path

import yaml

from netcure.core.errors import NetcureError
from netcure.workflow.gallery import publish
from netcure.workflow.plan import Plan
from netcure.workflow.watch import watch


def run(*arguments: str) -> None:
    """Run the workflow on all cores. The summary is shown even if there was nothing to do."""
    cores = [] if "--cores" in arguments else ["--cores", "all"]
    status, busy = watch([*arguments, *cores])
    if not busy and not any(argument.startswith("-") for argument in arguments):
        print(publish(Plan(yaml.safe_load(Path("config.yaml").read_bytes()) or {})))
    sys.exit(status)


def main(step: str, *arguments: str) -> None:
    """Take one step."""
    if step == "run":
        run(*arguments)
    plan = Plan(json.loads(arguments[0]))
    if step == "audit":
        plan.audit(arguments[1])
    elif step == "refresh":
        from netcure.workflow.refresh import refresh

        refresh(plan)
    else:
        publish(plan)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except NetcureError as error:
        sys.exit(f"netcure: error: {error}")
