"""The errors that netcure raises, and its warnings."""

from __future__ import annotations

import inspect
import warnings


class NetcureError(Exception):
    """Base class of every error that netcure raises on purpose."""


class InputError(NetcureError, ValueError):
    """An argument or a file is invalid. The message names the culprit."""


class ConvergenceError(NetcureError, RuntimeError):
    """A solver could not prove its answer within the tolerance, so it returns none."""


class InfeasibleError(InputError):
    """No allowed rates reach the wanted decay rate. `best_decay` is the most that they do."""

    def __init__(self, message: str, best_decay: float = float("nan")) -> None:
        super().__init__(message)
        self.best_decay = best_decay


def warn(message: str) -> None:
    """Give a `UserWarning` that points at the line from which netcure was called."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__name__", "").startswith("netcure."):
        frame = frame.f_back
        level += 1
    warnings.warn(message, UserWarning, stacklevel=level)
