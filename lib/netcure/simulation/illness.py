"""The long-run share ill in the exact process, when infection also arrives from outside."""

from __future__ import annotations

from netcure.core.errors import warn
from netcure.core.network import NetworkLike
from netcure.core.values import PerNode, number, per_node
from netcure.simulation import batches
from netcure.simulation.imported import ImportedProcess
from netcure.simulation.results import Illness, describe_share
from netcure.simulation.run_state import random_streams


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
    if not found.mixed:
        warn(describe_mixing(found))
    elif not found.reaches(precision):
        warn(
            f"a precision of {precision:g} would take too long, so the runs stopped at "
            f"{describe_share(found.mean, found.error)}. For more, average over several seeds"
        )
    return found


def describe_mixing(found: Illness) -> str:
    """The warning for runs that have not mixed."""
    high, low = found.by_start
    return (
        f"the runs have not mixed, so {describe_share(found.mean, found.error)} is only a rough "
        "guide. The process stays in one state for too long to show its long run. Rare imports "
        "can cause that, and so can rates of very different sizes. After a start with everyone "
        f"ill the share was {100 * high:.3g}%, and after one with nobody {100 * low:.3g}%"
    )
