"""What the simulations return."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from netcure.core.numerics.arrays import Floats, Ints, Mask, read_only

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

#: The arrays of an `Illness`.
_PER_NODE = ("by_node", "by_node_error", "gain", "gain_error")


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """One run.

    Attributes
    ----------
    times, infected
        An even grid from 0 to t_max, and the number of infected nodes at each time.
    final
        Which nodes are infected at t_max.
    events, switches
        The number of infections and recoveries, and of changes to the network.
    extinction_time
        When the last node recovered; infinite if some are still infected.
    ignored_loops
        How many nodes have a self-loop. A node cannot infect itself, so these are ignored.
    """

    nodes: Sequence[Hashable]
    times: Floats
    infected: Ints
    final: Mask
    events: int
    switches: int
    extinction_time: float
    ignored_loops: int

    def to_frame(self) -> pd.DataFrame:
        """The number of infected nodes, indexed by time."""
        import pandas as pd

        return pd.DataFrame({"infected": self.infected}, pd.Index(self.times, name="time"))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the number infected over time, on `ax` or in a new figure. Returns the axes."""
        from netcure.plots.results import one_run

        return one_run(ax, self.to_frame())

    def __repr__(self) -> str:
        share = f"{self.infected[-1]:,} of {len(self.nodes):,}"
        end = f"{share} nodes are infected at time {self.times[-1]:g}"
        if np.isfinite(self.extinction_time):
            end = f"The epidemic died out at time {self.extinction_time:.4g}"
        return f"{end}, after {self.events:,} events.{_loops(self.ignored_loops)}"


@dataclass(frozen=True, eq=False, repr=False)
class Ensemble:
    """Independent runs: `infected` has a row per run, and `final` is each node's share of them.

    The other attributes are those of `Simulation`, with `events` as a total.
    """

    nodes: Sequence[Hashable]
    times: Floats
    infected: Ints
    final: Floats
    events: int
    ignored_loops: int

    def to_frame(self) -> pd.DataFrame:
        """By time: the mean number infected, its standard error, and the share of runs alive."""
        import pandas as pd

        runs = pd.DataFrame(self.infected, columns=pd.Index(self.times, name="time"))
        return pd.DataFrame({"mean": runs.mean(), "error": runs.sem(), "alive": (runs > 0).mean()})

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the mean number infected, with a band of two standard errors. Returns the axes."""
        from netcure.plots.results import many_runs

        return many_runs(ax, self.to_frame())

    def __repr__(self) -> str:
        last = self.infected[:, -1]
        return (
            f"At time {self.times[-1]:g} the epidemic is alive in {np.count_nonzero(last):,} of "
            f"{len(last):,} runs, with a mean of {last.mean():.4g} infected."
        ) + _loops(self.ignored_loops)


class Estimate(NamedTuple):
    """A mean with its standard error."""

    mean: float
    error: float


@dataclass(frozen=True, eq=False, repr=False)
class Illness:
    """An estimate of the long-run illness.

    Attributes
    ----------
    mean, error
        The share ill, Σ severity_i · P(i is ill) / Σ severity_i, and its standard error.
    by_node, by_node_error
        P(i is ill), and its standard error.
    gain, gain_error
        How much `mean` falls per unit of δ_i, and its standard error.
    mixed
        Whether the runs forgot their start. If not, the errors are only a rough guide.
    by_start
        The share ill in the run that began with everyone ill, and in the one with nobody.
    """

    nodes: Sequence[Hashable]
    mean: float
    error: float
    by_node: Floats
    by_node_error: Floats
    gain: Floats
    gain_error: Floats
    mixed: bool
    by_start: tuple[float, float]

    def __post_init__(self) -> None:
        for name in _PER_NODE:
            read_only(getattr(self, name))

    def reaches(self, precision: float) -> bool:
        """Whether the error can be trusted, and is at most `precision` times the mean."""
        return self.mixed and self.error <= precision * self.mean

    def summary(self) -> str:
        """The answer in a sentence or two."""
        text = (
            f"In the long run {describe_share(self.mean, self.error)} are ill "
            "(an estimate from the exact process, with its standard error)."
        )
        if not self.mixed:
            text += "\nThe runs have not mixed, so this is only a rough guide."
        return text

    def to_frame(self) -> pd.DataFrame:
        """Each node's probability of being ill and its gain, with their errors."""
        import pandas as pd

        index = pd.Index(self.nodes, name="node", tupleize_cols=False)
        return pd.DataFrame({name: getattr(self, name) for name in _PER_NODE}, index)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each node's probability of being ill, on `ax` or in a new figure."""
        from netcure.plots import results

        return results.per_node(ax, self.to_frame().by_node, "probability of being ill", None)

    def __repr__(self) -> str:
        return self.summary()


def describe_share(mean: float, error: float) -> str:
    """Such as "7.22% ± 0.06%": a share with as many digits as its error supports."""
    most_decimals = 8
    if error < 10.0 ** -(most_decimals + 1):
        return f"{100 * mean:.4g}% ± {100 * error:.1g}%"
    decimals = max(1 - int(np.floor(np.log10(100 * error))), 0)
    return f"{mean:.{decimals}%} ± {error:.{decimals}%}"


def _loops(ignored: int) -> str:
    return f"\nIgnored {ignored:,} self-loops: a node cannot infect itself." if ignored else ""
