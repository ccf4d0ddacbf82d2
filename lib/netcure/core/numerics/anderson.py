"""Anderson's acceleration of a fixed-point iteration y ← y + step(y)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from netcure.core.numerics.arrays import Floats

#: Steps that are nearly parallel make their Gram matrix singular. So its diagonal is raised by this
#: share, and by the least amount that keeps it positive if a step is 0.
_RIDGE = 1e-10
_LEAST_RIDGE = 1e-300


class _Iterate(NamedTuple):
    """Where a plain step leads, and that step times the weights."""

    target: Floats
    pull: Floats


class Anderson:
    """Mixes the last few iterates so that their steps cancel, in a norm with the given weights.

    Nothing guarantees that the result is better: the caller checks, and calls `retreat` if not.
    If y is spread over several processes, `total` adds up their inner products.
    """

    def __init__(
        self, weights: Floats, depth: int = 4, total: Callable[[Floats], Floats] = np.asarray
    ) -> None:
        self._weights = weights
        self._depth = depth
        self._total = total
        # The last `depth` changes from one iterate to the next. The newest replaces the oldest.
        self._target_changes = np.empty((depth, len(weights)))
        self._pull_changes = np.empty((depth, len(weights)))
        self._gram = np.empty((depth, depth))  # The inner products of the pulls' changes.
        self._stored = 0
        self._last: _Iterate | None = None

    @property
    def mixed(self) -> bool:
        """Whether the last proposal was more than a plain step."""
        return self._stored > 0

    def advance(self, y: Floats, step: Floats) -> Floats:
        """The next iterate."""
        last = self._last
        new = _Iterate(target=y + step, pull=step * self._weights)
        self._last = new
        if last is None:
            return new.target.copy()
        slot = self._stored % self._depth
        self._stored += 1
        used = min(self._stored, self._depth)
        np.subtract(new.target, last.target, out=self._target_changes[slot])
        np.subtract(new.pull, last.pull, out=self._pull_changes[slot])

        # Least squares: the shares of the past changes that come closest to the new pull.
        changes = self._pull_changes[:used]
        products = np.array([changes @ changes[slot], changes @ new.pull])
        with_newest, with_pull = self._total(products)
        self._gram[slot, :used] = with_newest
        self._gram[:used, slot] = with_newest
        gram = self._gram[:used, :used]
        ridge = np.diag(_RIDGE * gram.diagonal() + _LEAST_RIDGE)
        shares = np.linalg.solve(gram + ridge, with_pull)
        return new.target - shares @ self._target_changes[:used]

    def retreat(self) -> Floats:
        """Forget the history, and return the plain step that the last proposal replaced."""
        assert self._last is not None
        target = self._last.target
        self._last = None
        self._stored = 0
        return target
