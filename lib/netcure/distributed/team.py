"""The ranks together: reductions, and errors that all of them raise."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from netcure.core.errors import InputError, NetcureError


class SharedError(NetcureError):
    """Every rank raises this at the same step, so all can stop in order."""


class Team:
    """All the processes that mpiexec started."""

    def __init__(self) -> None:
        try:
            from mpi4py import MPI
        except (ImportError, RuntimeError) as error:
            raise InputError(f"--mpi needs the mpi extra, netcure[mpi] ({error})") from None
        self.mpi, self.world = MPI, MPI.COMM_WORLD
        self.rank, self.size = self.world.rank, self.world.size

    def sum(self, values: Any) -> Any:
        """The sum of one number or small array per rank. All ranks get the very same bits."""
        return self._gathered(values).sum(axis=0)

    def max(self, values: Any) -> Any:
        """The largest over the ranks."""
        return self._gathered(values).max(axis=0)

    def swap(self, parts: list[Any]) -> list[Any]:
        """Send ``parts[k]`` to rank k, and return what each rank sends here."""
        from mpi4py.util import pkl5  # Unlike plain alltoall, this sends more than 2 GB.

        world, received = pkl5.Intracomm(self.world), list(parts)
        for step in range(1, self.size):
            to, source = (self.rank + step) % self.size, (self.rank - step) % self.size
            received[source] = world.sendrecv(parts[to], to, source=source)
        return received

    @contextmanager
    def together(self) -> Iterator[None]:
        """If the block refuses its input on any rank, all raise the lowest rank's error."""
        message = None
        try:
            yield
        except (NetcureError, OSError) as error:
            message = str(error)
        if first := next(filter(None, self.world.allgather(message)), None):
            raise SharedError(first)

    def _gathered(self, values: Any) -> Any:
        mine = np.array(values, dtype=float)
        everyone = np.empty((self.size, *mine.shape))
        self.world.Allgather(mine.ravel(), everyone)
        return everyone
