"""A progress line that appears only when the work takes long.

Setting the environment variable NETCURE_PROGRESS to 0 hides it.
"""

import os
import sys
import time
from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

T = TypeVar("T")

#: Seconds of silence before the line appears.
DELAY = 2.0
#: Seconds between updates: on a screen, and in a log file, which keeps every one.
_ON_SCREEN = 0.3
_IN_LOG = 10


@contextmanager
def progress(label: str, total: int | None = None) -> Iterator[Callable[[str], None]]:
    """Yield a function to call after each step, with a few words on the state."""
    shown = os.environ.get("NETCURE_PROGRESS") != "0"
    start = time.monotonic()
    done = 0
    bar: Any = None

    def step(state: str) -> None:
        nonlocal bar, done
        done += 1
        if bar is not None:
            bar.set_postfix_str(state, refresh=False)
            bar.update()
        elif shown and time.monotonic() - start >= DELAY:
            from tqdm import tqdm

            on_screen = sys.stderr.isatty() or "ipykernel" in sys.modules
            line = tqdm(
                desc=label,
                total=total,
                initial=done,
                postfix=state,
                unit=" steps",
                leave=False,
                mininterval=_ON_SCREEN if on_screen else _IN_LOG,
            )
            bar = stack.enter_context(line)

    with ExitStack() as stack:
        yield step


def tracked(things: Collection[T], label: str) -> Iterator[T]:
    """Iterate, and show progress if that takes long."""
    with progress(label, len(things)) as step:
        for thing in things:
            yield thing
            step("")
