"""Timing, and a row of the table."""

import resource
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple


class Row(NamedTuple):
    """A measured figure, and the target that it must be at least or at most."""

    case: str
    detail: str
    value: float
    unit: str
    at_least: float | None = None
    at_most: float | None = None

    def cells(self) -> list[str]:
        """The row as text."""
        target, met = "", True
        if self.at_least is not None:
            target, met = f"≥ {self.at_least:,g}", self.value >= self.at_least
        elif self.at_most is not None:
            target, met = f"≤ {self.at_most:,g}", self.value <= self.at_most
        value = f"{self.value:,.0f}" if abs(self.value) >= 100 else f"{self.value:.3g}"
        outcome = target and ("met" if met else "**missed**")
        return [self.case, self.detail, f"{value} {self.unit}".strip(), target, outcome]


def timed(call: Callable[[], Any], seconds: float = 2) -> tuple[float, Any]:
    """The best time of the calls that fit into `seconds`, at least one, and the last result."""
    best, deadline = float("inf"), time.perf_counter() + seconds
    while True:
        start = time.perf_counter()
        result = call()
        best = min(best, time.perf_counter() - start)
        if time.perf_counter() > deadline:
            return best, result


def peak_memory(call: Callable[[], Any]) -> int:
    """The most bytes that a call holds at once, as NumPy reports them to tracemalloc."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def resident_peak() -> int:
    """The most bytes that this process has held. On Linux, getrusage would count its parent's."""
    status = Path("/proc/self/status")
    if status.exists():
        return 1024 * int(status.read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def duration(seconds: float) -> str:
    """Such as "3.1 ms"."""
    return f"{seconds:.3g} s" if seconds >= 1 else f"{1000 * seconds:.3g} ms"


def race(case: str, ours: float, peer: str, theirs: float, target: float | None) -> Row:
    """How many times faster we are."""
    detail = f"{duration(ours)}; {peer}: {duration(theirs)}"
    return Row(case, detail, theirs / ours, "× faster", at_least=target)


def require(condition: Any, message: str) -> None:
    """A comparison counts only if both sides found the same answer."""
    if not condition:
        raise RuntimeError(message)
