"""Drives the compiled loop: one run in short stretches, or many runs on several threads."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from netcure.core.errors import InputError
from netcure.core.numerics.arrays import Ints, read_only
from netcure.core.numerics.threads import cores
from netcure.core.progress import progress
from netcure.core.values import PerNode, count, number, per_node
from netcure.models.contacts import ContactModel
from netcure.simulation.layouts import layout
from netcure.simulation.results import Ensemble
from netcure.simulation.run_state import (
    BY_EDGE,
    DRAWS_AT_ONCE,
    EVENTS,
    State,
    new_state,
    random_streams,
)
from netcure.simulation.starts import Start

#: Each thread gets about this many batches of runs, so that none is left with much at the end.
_BATCHES_PER_THREAD = 16
#: A run that is revived remembers between this few and this many states,
_FEWEST_REMEMBERED = 10
_MOST_REMEMBERED = 500
#: and within those limits as many as fit into this many numbers, which take 80 MB.
_ROOM_TO_REMEMBER = 20_000_000


class Runner:
    """A model that is ready to run. With `revive`, a run that dies out goes on from its past.

    Attributes
    ----------
    times
        When the number infected is recorded.
    loops
        How many nodes have a self-loop, which the process ignores.
    """

    def __init__(
        self,
        model: ContactModel,
        start: Start,
        *,
        beta: PerNode,
        delta: PerNode,
        t_max: float,
        points: int,
        revive: bool = False,
    ) -> None:
        from netcure.simulation import channels

        end = number(t_max, "t_max", positive=True)
        self.times = read_only(np.linspace(0, end, count(points, "points", least=2)))
        self._nodes = model.nodes
        self._start = start
        self._tables = channels.tables(
            layout(model),
            beta=per_node(beta, model.nodes, "beta"),
            delta=per_node(delta, model.nodes, "delta"),
        )
        self.loops = 0
        if self._tables.mode != BY_EDGE:  # Those models take no loops.
            bound = model.linear_bound
            self.loops = len(np.unique(bound.owner[bound.contacts.diagonal() > 0]))
        self._remembered = 0
        if revive:
            fitting = _ROOM_TO_REMEMBER // len(self._tables.channels)
            self._remembered = min(max(fitting, _FEWEST_REMEMBERED), _MOST_REMEMBERED)
        self._stopped = threading.Event()

    def run(self, stream: Ints, step: Callable[[str], None]) -> State:
        """The last state of one run. `step` hears of its progress."""
        from netcure.simulation.event_loop import advance

        infected = self._start.draw(stream)
        if self._remembered and not infected.any():
            raise InputError("a run starts with nobody infected, so there is no epidemic to follow")
        state = new_state(self._tables, stream, infected, len(self.times), self._remembered)
        while not self._stopped.is_set():
            over = advance(self._tables, state, self.times, len(self._nodes), DRAWS_AT_ONCE)
            if over:
                break
            step(f"time {state.clock[0]:.4g} of {self.times[-1]:g}")
        return state

    def ensemble(self, runs: int, seed: int | None, workers: int | None) -> Ensemble:
        """Independent runs, on `workers` threads."""
        streams = random_streams(seed, runs)
        workers = count(cores() if workers is None else workers, "workers")
        size = len(self._nodes)
        infected = np.zeros((runs, len(self.times)), dtype=np.int32)

        def work(batch: Ints) -> tuple[Ints, int]:
            """Fill in some rows of `infected`. Counts each node's infected ends, and the events."""
            final = np.zeros(size, dtype=int)
            events = 0
            for run in batch:
                if self._stopped.is_set():
                    break
                state = self.run(streams[run], lambda _: None)
                infected[run] = state.recorded
                final += state.status[:size]
                events += int(state.counts[EVENTS])
            return final, events

        batches = np.array_split(np.arange(runs), min(runs, _BATCHES_PER_THREAD * workers))
        all_final = np.zeros(size)
        all_events = 0
        with ThreadPoolExecutor(workers) as pool, progress("runs", len(batches)) as step:
            try:
                for final, events in pool.map(work, batches):
                    all_final += final
                    all_events += events
                    step("")
            finally:  # After Ctrl-C, which only this thread hears, the others must stop too.
                self._stopped.set()
        return Ensemble(
            nodes=self._nodes,
            times=self.times,
            infected=read_only(infected),
            final=read_only(all_final / runs),
            events=all_events,
            ignored_loops=self.loops,
        )
