"""The long-run share ill in the exact process, when infection also arrives from outside."""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import Floats, read_only
from netcure.core.values import PerNode, number, per_node
from netcure.simulation import batches
from netcure.simulation.imported import ImportedProcess
from netcure.simulation.run_state import random_streams

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes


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
    """

    nodes: Sequence[Hashable]
    mean: float
    error: float
    by_node: Floats
    by_node_error: Floats
    gain: Floats
    gain_error: Floats
    mixed: bool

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

        names = ("by_node", "by_node_error", "gain", "gain_error")
        index = pd.Index(self.nodes, name="node", tupleize_cols=False)
        return pd.DataFrame({name: getattr(self, name) for name in names}, index)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw each node's probability of being ill, on `ax` or in a new figure."""
        from netcure.plots import results

        return results.per_node(ax, self.to_frame().by_node, "probability of being ill", None)

    def __repr__(self) -> str:
        return self.summary()


def illness(
    network: NetworkLike,
    delta: PerNode,
    imports: PerNode,
    *,
    beta: PerNode = 1,
    severity: PerNode = 1,
    precision: float = 0.01,
    seed: int | None = None,
) -> Illness:
    """The long-run share ill in the exact process, and how each curing rate would change it.

    It is estimated from two runs, one that starts with everyone ill and one with nobody. If they
    still disagree after some tens of seconds of work, or `precision` is not reached by then, they
    stop with a warning, and the result has the larger error.

    Parameters
    ----------
    network
        A static network without self-loops. It may be directed and weighted.
    delta
        The recovery rates. A node with the rate 0 stays ill once it is infected.
    imports
        Each node's rate of infection from outside. A node that no import can reach, directly or
        through others, is never ill.
    beta
        Scales the rates into each node, the imports too.
    severity
        How much each node's illness counts. Only the ratios matter.
    precision
        The standard error to reach, as a share of the mean. Half of it takes four times as long.
    seed
        The same seed gives the same result.

    Examples
    --------
    A node that is infected at rate 1 and recovers at rate 3 is ill a quarter of the time.

    >>> alone = illness([[0]], delta=3, imports=1, seed=1)
    >>> round(alone.mean, 2), alone.gain.round(2)
    (0.25, array([0.06]))
    """
    process = ImportedProcess(network, imports, beta, severity)
    recovery = per_node(delta, process.nodes, "delta")
    precision = number(precision, "precision", positive=True)
    streams = random_streams(seed, 2)
    found = batches.long_run(process, recovery, precision, streams, batches.MOST_DRAWS)
    if not found.reaches(precision):
        warnings.warn(_shortfall(found, precision), stacklevel=2)
    return Illness(
        nodes=process.nodes,
        mean=found.mean,
        error=found.error,
        by_node=read_only(found.by_node),
        by_node_error=read_only(found.by_node_error),
        gain=read_only(found.gain),
        gain_error=read_only(found.gain_error),
        mixed=found.mixed,
    )


def describe_share(mean: float, error: float) -> str:
    """Such as "7.22% ± 0.06%": a share with as many digits as its error supports."""
    most_decimals = 8
    if error < 10.0 ** -(most_decimals + 1):
        return f"{100 * mean:.4g}% ± {100 * error:.1g}%"
    decimals = max(1 - int(np.floor(np.log10(100 * error))), 0)
    return f"{mean:.{decimals}%} ± {error:.{decimals}%}"


def _shortfall(found: batches.LongRun, precision: float) -> str:
    """Why an estimate is worse than was asked for."""
    estimate = describe_share(found.mean, found.error)
    if found.mixed:
        return (
            f"a precision of {precision:g} would take too long, so the runs stopped at {estimate}. "
            "The mean of the results of several seeds is more precise"
        )
    high, low = found.by_start
    return (
        f"the runs have not mixed, so {estimate} is only a rough guide. From a start with everyone "
        f"ill the share is {100 * high:.3g}%, and with nobody ill {100 * low:.3g}%. The process "
        "stays in one state for too long to show its long run. Rare imports can cause that, and "
        "so can rates of very different sizes"
    )
