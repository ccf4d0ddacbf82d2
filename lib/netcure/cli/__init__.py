"""The command line. `--help` loads nothing but argparse."""

import os
import sys
import warnings
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from netcure.cli.arguments import parse
from netcure.core.errors import NetcureError


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and return the exit status."""
    given = parse(arguments)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with _plain_warnings():
            return _dispatch(given)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (NetcureError, OSError, MemoryError) as error:
        print(f"netcure: {str(error) or 'there is not enough memory'}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("netcure: interrupted", file=sys.stderr)
        return 130


def _dispatch(given: Namespace) -> int:
    if given.command == "reproduce":
        from netcure.workflow.reproduce import reproduce

        return reproduce(given.folder, given.targets, given.cores, given.config)
    if getattr(given, "mpi", False):
        from netcure.cli.parallel import run_on_ranks

        return run_on_ranks(given)
    from netcure.cli.commands import run

    run(given)
    return 0


@contextmanager
def _plain_warnings() -> Iterator[None]:
    """Print each warning once, as a line without Python's file name and source."""
    shown: set[str] = set()

    def show(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in shown:
            shown.add(str(message))
            print(f"netcure: warning: {message}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", UserWarning)
        warnings.showwarning = show
        yield
