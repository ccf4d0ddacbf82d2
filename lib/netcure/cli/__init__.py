"""The command line. `--help` loads nothing but argparse."""

import os
import sys
from collections.abc import Sequence

from netcure.cli.arguments import parse
from netcure.core.errors import NetcureError


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return the exit status."""
    given = parse(arguments)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        if given.command == "reproduce":
            from netcure.workflow.reproduce import reproduce

            return reproduce(given.folder, given.targets, given.cores, given.config)
        if getattr(given, "mpi", False):
            from netcure.cli.parallel import run_on_ranks

            return run_on_ranks(given)
        from netcure.cli.commands import run

        run(given)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (NetcureError, OSError, MemoryError) as error:
        print(f"netcure: {str(error) or 'there is not enough memory'}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("netcure: interrupted", file=sys.stderr)
        return 130
    return 0
