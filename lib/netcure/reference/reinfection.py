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

#: The share of a run that is dropped, so that its start from one case is forgotten.
_WARM_UP = 0.1


def mean_infected(
    model: AdaptiveNetwork, delta: float, t_max: float, runs: int, seed: int, *, beta: float
) -> Estimate:
    """The time average of the number of infected nodes, which is at least 1.

    Each run starts with one infected node, and its first tenth is dropped. The standard error
    comes from the spread between the runs.
    """
    delta = number(delta, "delta", positive=True)
    t_max = number(t_max, "t_max", positive=True)
    random = np.random.default_rng(seed)

    # Each edge gives an arc in each direction, and the arcs are sorted by the node they leave.
    edges = model.edges
    tails = np.r_[edges.first, edges.second]
    order = np.argsort(tails, kind="stable")
    first = np.searchsorted(tails[order], np.arange(len(model) + 1))
    head = np.r_[edges.second, edges.first][order]
    edge = order % len(edges)
    infection = number(beta, "beta") * edges.strength[edge]

    means = [
        _run(first, head, edge, infection, model.cutting, model.reconnecting, delta, t_max, random)
        for _ in range(count(runs, "runs", least=2))
    ]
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
    infected = np.zeros(size, np.bool_)
    sick = np.zeros(size, np.int64)  # The first `cases` entries list the infected nodes.
    cases = 0
    total = 0.0  # The sum of `busy` over them.
    now = 0.0
    area = 0.0
    settled = _WARM_UP * t_max
    while now < t_max:
        if cases == 0:
            sick[0] = int(random.random() * size)
            infected[sick[0]] = True
            cases = 1
            total = busy[sick[0]]
        before = now
        now += random.standard_exponential() / total
        area += cases * max(min(now, t_max) - max(before, settled), 0.0)

        # One draw picks the node that acts, then its arc, and then what happens on that arc.
        draw = random.random() * total
        k = 0
        while k < cases - 1 and draw >= busy[sick[k]]:
            draw -= busy[sick[k]]
            k += 1
        i = sick[k]
        arc = first[i]
        while arc < first[i + 1] and draw >= infection[arc] + cutting[i]:
            draw = draw - infection[arc] - cutting[i]
            arc += 1

        if arc == first[i + 1]:  # What is left of the node's rate is its recovery.
            infected[i] = False
            cases -= 1
            sick[k] = sick[cases]
            total -= busy[i]
        elif back[edge[arc]] > now:
            continue
        elif draw < cutting[i]:
            rate = reconnecting[edge[arc]]
            back[edge[arc]] = now + random.standard_exponential() / rate if rate else np.inf
        elif not infected[head[arc]]:
            infected[head[arc]] = True
            sick[cases] = head[arc]
            cases += 1
            total += busy[head[arc]]
    return area / (t_max - settled)
