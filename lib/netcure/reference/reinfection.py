"""The adaptive SIS process, kept alive by reinfection (Ogura and Preciado, Fig. 8).

The chapter takes its metastable number from its ref. 39, which we could not get. This is our
reading: whenever the last infected node recovers, a node drawn at random is infected at once.
"""

import numpy as np

from netcure.core.numerics.arrays import Floats, Ints
from netcure.core.numerics.compiling import compiled
from netcure.core.values import count, number
from netcure.models.adaptive import AdaptiveNetwork
from netcure.simulation.results import Estimate


def mean_infected(
    model: AdaptiveNetwork, delta: float, t_max: float, runs: int, seed: int, *, beta: float
) -> Estimate:
    """The time average of the number of infected nodes, which is at least 1.

    Each run starts with one infected node, and its first tenth is dropped. The standard error
    comes from the spread between the runs.
    """
    delta, t_max = number(delta, "delta", positive=True), number(t_max, "t_max", positive=True)
    edges, random = model.edges, np.random.default_rng(seed)
    tails, heads = np.r_[edges.first, edges.second], np.r_[edges.second, edges.first]
    order = np.argsort(tails, kind="stable")
    edge = order % len(edges)
    arcs = np.searchsorted(tails[order], np.arange(len(model) + 1)), heads[order], edge
    infection = number(beta, "beta") * edges.strength[edge]
    rates = infection, model.cutting, model.reconnecting, delta
    means = [_run(*arcs, *rates, t_max, random) for _ in range(count(runs, "runs", least=2))]
    return Estimate(float(np.mean(means)), float(np.std(means, ddof=1) / np.sqrt(runs)))


@compiled
def _run(
    first: Ints,
    head: Ints,
    edge: Ints,
    infection: Floats,
    cutting: Floats,
    reconnecting: Floats,
    delta: float,
    t_max: float,
    random: np.random.Generator,
) -> float:
    """Gillespie's method. Node i has the arcs from ``first[i]`` up to ``first[i + 1]``."""
    size = len(cutting)
    # An infected node tries to infect and to cut along all its edges, whether they are there or
    # not. Its total rate is then fixed, and a try on a missing edge does nothing.
    busy = np.array([infection[first[i] : first[i + 1]].sum() for i in range(size)])
    busy += delta + cutting * np.diff(first)
    back = np.zeros(len(reconnecting))  # When each edge returns.
    infected, sick, cases = np.zeros(size, np.bool_), np.zeros(size, np.int64), 0
    now = area = total = 0.0
    while now < t_max:
        if cases == 0:
            sick[0] = int(random.random() * size)
            infected[sick[0]], cases, total = True, 1, busy[sick[0]]
        before, now = now, now + random.standard_exponential() / total
        area += cases * max(min(now, t_max) - max(before, t_max / 10), 0.0)

        draw, k = random.random() * total, 0
        while k < cases - 1 and draw >= busy[sick[k]]:
            draw, k = draw - busy[sick[k]], k + 1
        i, arc = sick[k], first[sick[k]]
        while arc < first[i + 1] and draw >= infection[arc] + cutting[i]:
            draw, arc = draw - infection[arc] - cutting[i], arc + 1

        if arc == first[i + 1]:  # What is left of the node's rate is its recovery.
            infected[i], sick[k] = False, sick[cases - 1]
            cases, total = cases - 1, total - busy[i]
        elif back[edge[arc]] > now:
            continue
        elif draw < cutting[i]:
            rate = reconnecting[edge[arc]]
            back[edge[arc]] = now + random.standard_exponential() / rate if rate else np.inf
        elif not infected[head[arc]]:
            infected[head[arc]], sick[cases] = True, head[arc]
            cases, total = cases + 1, total + busy[head[arc]]
    return area / (0.9 * t_max)
