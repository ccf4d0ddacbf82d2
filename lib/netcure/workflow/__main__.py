"""The steps after the notebooks: ``python -m netcure.workflow publish|refresh CONFIG``.

The Snakefile calls them through the shell, because its `run` blocks fail when the interpreter's
path has a space.
"""

import json
import sys

from netcure.workflow.gallery import publish
from netcure.workflow.plan import Plan

if __name__ == "__main__":
    step, config = sys.argv[1:]
    if step == "refresh":
        from netcure.workflow.refresh import refresh

        refresh(Plan(json.loads(config)))
    else:
        publish(Plan(json.loads(config)))
