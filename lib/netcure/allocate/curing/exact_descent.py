"""A search for the curing rates with the least illness in the exact process.

A node under the infection pressure p_i is ill with probability p_i / (p_i + δ_i). So near the
present rates, take the share ill to be Σ a_i / (p_i + δ_i), and choose each a_i so that the slope
is the gain that a run has measured: a_i = gain_i · (p_i + δ_i)². The best rates for that sum are

    δ_i = s √(a_i / c_i) − p_i,  cut off at the limits,

where c_i is the price and s meets the budget. They stand still exactly when a unit of money gains
the same at every node between its limits, whatever p is. The runs are noisy, so each round
averages a and p with those of the earlier rounds. docs/methods.md has the derivation.
"""

import numpy as np

from netcure.allocate.curing.short_budget_limits import Choices
from netcure.core.numerics.arrays import Floats, Ints
from netcure.core.progress import tracked
from netcure.simulation.imported import ImportedProcess, Tally, TwoRuns

#: More rounds gained nothing that could be measured on the networks of the benchmarks.
ROUNDS = 30
#: The draws of each run in a round. A large network needs more, so that each node is seen.
LEAST_DRAWS = 2**18
DRAWS_PER_NODE = 16


def descend(process: ImportedProcess, choices: Choices, start: Floats, streams: Ints) -> Floats:
    """Rates among the `choices` that are locally best, up to noise, from the rates `start`."""
    draws = max(LEAST_DRAWS, DRAWS_PER_NODE * len(start))
    runs = TwoRuns(process, start, streams)
    runs.advance(draws)  # To forget who was ill at first.
    delta = start
    stakes = np.zeros(len(start))
    pressure = np.zeros(len(start))
    for turn in tracked(range(ROUNDS), "least illness"):
        one, other = runs.advance(draws)
        new_stakes, new_pressure = _fit(process, delta, one + other)
        # Round k counts in proportion to k + 1, since later rounds are nearer to the answer.
        weight = 2 / (turn + 2)
        # Only the ratios matter, and a round with a large outbreak must not drown the others.
        stakes += weight * (new_stakes / new_stakes.sum() - stakes)
        pressure += weight * (new_pressure - pressure)
        delta, _ = choices.fill(np.sqrt(stakes / choices.cost), pressure)
        runs.change_rates(delta)
    return delta


def _fit(process: ImportedProcess, delta: Floats, tally: Tally) -> tuple[Floats, Floats]:
    """The a and p of the formula above, from a stretch of the runs at the rates `delta`."""
    pressure = process.network.rates @ (tally.time_ill / tally.time) + process.imports
    # An infection that was never seen may still come about once in the whole search.
    unseen = 1 / (ROUNDS * tally.time)
    pressure = np.where(process.exposed, np.maximum(pressure, unseen), 0)
    stakes = tally.harm / tally.time * (pressure + delta) ** 2
    # A node that happened not to fall ill would have at least its own illness at stake. Without
    # this it could be given the rate 0, and be ill for ever.
    return np.where(stakes > 0, stakes, process.weights * pressure), pressure
