"""Algorithm 1, and a certificate that needs only exchanges between neighbours.

As in the engine's `circulation`, the flows f_ij = c_i B_ij x_j / x_i become a circulation once each
node's imbalance is carried to or from a root. Here a node spreads its load L over all its arcs to
the next level of a breadth-first search, in proportion to their flows, whose total is F. The
optimum then lies within Σ L² / F of Σ f, summed over the search along the arcs and against them.
"""

from typing import NamedTuple

import numpy as np

from netcure.core.errors import ConvergenceError, InputError
from netcure.core.numerics.anderson import Anderson
from netcure.core.numerics.arrays import Floats, Sparse, by_row, keep_entries
from netcure.core.progress import progress
from netcure.distributed.controller import Arcs, Controller

#: A ring of n nodes takes about n² sweeps, so this serves thin networks of some hundred nodes.
MOST_SWEEPS = 200_000
#: The step size of Algorithm 1. A full step can swing back and forth on a bipartite network.
DAMPING = 0.85
#: A sweep never raises the cost by more than this share, which is rounding.
_ROUNDING = 1e-14
#: A proof costs many exchanges, so we try one only when the residual promises success. This is the
#: first guess of how much larger than the residual the gap is. Each failed proof corrects it.
_GAP_PER_RESIDUAL = 10.0


class NotConnectedError(InputError):
    """Algorithm 1 needs every node to reach every other."""


class Balanced(NamedTuple):
    """The own entries of the Perron vector and of the rates, and the whole network's figures."""

    x: Floats
    delta: Floats
    cost: float
    lower_bound: float
    sweeps: int


class _Levels:
    """A breadth-first search from the first node. A node's `parents` are in its own row."""

    def __init__(self, part: Controller, parents: Arcs, children: Arcs) -> None:
        self.parents = parents
        self.children = children
        level = self._search(part)
        self.up = _arcs_across(parents, level, step=-1)
        self.down = _arcs_across(children, level, step=1)

    def loss(self, load: Floats, lower: Floats, upper: Floats) -> float:
        """Σ L² / F over the own nodes. A flow is its arc's rate · lower[child] · upper[parent]."""
        flow = lower * (self.up @ self.parents.extended(upper))
        per_flow = np.divide(1, flow, out=np.zeros_like(flow), where=flow > 0)
        # A node carries its own load and its share of its children's. Each pass adds one level.
        carried = load
        for _ in range(self.depth - 1):
            handed_up = self.children.extended(lower * carried * per_flow)
            carried = load + upper * (self.down @ handed_up)
        return float(carried**2 @ per_flow)

    def _search(self, part: Controller) -> Floats:
        """Each own node's distance from the first node. It also sets `depth`, the largest."""
        team = part.team
        level = np.full(len(part.nodes), -1.0)
        first_with_nodes = np.flatnonzero(team.world.allgather(len(part.nodes)))[0]
        if team.rank == first_with_nodes:
            level[0] = 0
        self.depth = 0
        while True:
            has_parent = self.parents @ (level == self.depth) > 0
            new = has_parent & (level < 0)
            if not part.anywhere(new.any()):
                break
            self.depth += 1
            level[new] = self.depth
        missed = int(team.sum((level < 0).sum()))
        if missed:
            raise NotConnectedError(
                f"the network is not strongly connected: {missed:,} of its {part.size:,} nodes "
                "cannot reach its first node, or cannot be reached from it"
            )
        return level


def _arcs_across(arcs: Arcs, level: Floats, step: int) -> Sparse:
    """The arcs whose other end lies `step` levels from the row's node."""
    other_end = arcs.extended(level)[arcs.matrix.indices]
    return keep_entries(arcs.matrix, other_end == by_row(arcs.matrix, level) + step)


def check_connected(part: Controller) -> None:
    """Raise `NotConnectedError` unless every node reaches every other."""
    _Levels(part, part.incoming, part.outgoing)
    _Levels(part, part.outgoing, part.incoming)


def balance(part: Controller, cost: Floats, tolerance: float) -> Balanced:
    """The cheapest rates on the threshold, by damped sweeps with Anderson's acceleration."""
    team = part.team
    along = _Levels(part, part.incoming, part.outgoing)
    against = _Levels(part, part.outgoing, part.incoming)
    loops = float(team.sum(cost @ part.loops))
    if part.size == 1:
        ones = np.ones_like(cost)
        return Balanced(x=ones, delta=part.loops, cost=loops, lower_bound=loops, sweeps=0)

    y: Floats = np.log(cost) / 2  # This start is the answer if the network is undirected.
    total = np.inf
    gap = np.inf
    gap_per_residual = _GAP_PER_RESIDUAL
    mixer: Anderson | None = None
    with progress("Algorithm 1") as step, np.errstate(all="ignore"):
        for sweep in range(1, MOST_SWEEPS):
            x = np.exp(y)
            inflow = cost * (part.incoming @ x) / x
            outflow = x * (part.outgoing @ (cost / x))
            imbalance = np.square(np.sqrt(inflow) - np.sqrt(outflow)).sum()
            spent, residual = team.sum([inflow.sum(), imbalance])
            got_worse = not spent <= total * (1 + _ROUNDING)  # True for NaN too.
            if mixer and mixer.mixed and got_worse:
                y = mixer.retreat()
                continue
            total = spent
            if not np.isfinite(total):
                break

            if residual * gap_per_residual <= tolerance * total:
                loss = along.loss(np.maximum(outflow - inflow, 0), cost / x, x)
                loss += against.loss(np.maximum(inflow - outflow, 0), x, cost / x)
                loss = team.sum(loss)
                gap = loss / total
                if gap <= tolerance:
                    whole = float(total + loops)
                    delta = inflow / cost + part.loops
                    return Balanced(
                        x=x, delta=delta, cost=whole, lower_bound=whole - loss, sweeps=sweep
                    )
                gap_per_residual = 2 * loss / residual  # Doubled, so that the next try succeeds.

            if mixer is None:
                mixer = Anderson(np.sqrt((inflow + outflow) / total), total=team.sum)
            y = mixer.advance(y, DAMPING * np.log(inflow / outflow) / 2)
            step(f"residual {residual / total:.1e}")
    raise ConvergenceError(
        f"Algorithm 1 stopped at a relative gap of {gap:.1e} after {sweep:,} sweeps. It crawls on "
        "long, thin networks: run without --mpi"
    )
