"""Work on several cores, for functions that free the interpreter."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from typing import Any, TypeVar

T = TypeVar("T")

#: More threads than this would only wait for memory.
MOST_THREADS = 8


def cores() -> int:
    """How many threads to use: OMP_NUM_THREADS if that is set, or else one per core."""
    asked = os.environ.get("OMP_NUM_THREADS", "")
    if asked.isdecimal():
        return max(int(asked), 1)
    if hasattr(os, "sched_getaffinity"):  # The cores that this process may use; only on Linux.
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def each(function: Callable[[Any], T], pieces: Iterable[Any]) -> list[T]:
    """Apply a function that spends its time in compiled code, on several threads."""
    context = copy_context()  # It holds the caller's `np.errstate`.
    with ThreadPoolExecutor(min(cores(), MOST_THREADS)) as pool:
        return list(pool.map(lambda piece: context.copy().run(function, piece), pieces))
