"""The fastest decay that a budget buys: a root search on the decay rate, with warm starts.

The least cost is a convex, rising function of the decay rate. Each trial solves for it at one rate.
An affordable answer raises the lower end of a bracket, and a lower bound above the budget brings
down the upper end. Newton's method picks the next trial.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from netcure.allocate.engine.certificate import Solution
from netcure.allocate.engine.costs import TINY, Costs
from netcure.allocate.engine.cycles import Cycles, Point
from netcure.allocate.engine.solve import minimise
from netcure.core.errors import ConvergenceError
from netcure.core.numerics.arrays import Floats
from netcure.core.progress import progress

#: Newton's method needs about ten trials, and halving the bracket would need about thirty.
_MOST_TRIALS = 100
#: The search resolves decay rates to a *hair*, which is this share of the allowed gap. It ends
#: with a bracket two hairs wide. It is a tuning choice: a finer hair needs finer solves, and one
#: above a half would miss the gap.
_HAIR = 1 / 20
#: The relative tolerances of a trial: rough far from the root, and never finer than rounding.
_ROUGHEST = 1e-2
_FINEST = 1e-11
#: A Newton step squares the relative miss. A trial is solved this many times finer than that.
#: It is a tuning choice: more makes each trial slower, and less blurs the step, which costs trials.
_FINER_THAN_MISS = 30
#: A guess outside the bracket is moved this share of the width inside the end that it passed. It
#: is a tuning choice: less gains more if the root is near that end, and less if it is not.
_INSET = 1 / 8
#: A trial that is too dear puts the limit a hair above it. So a guess that is moved down goes at
#: least this many hairs below the limit: above 1, to lower it, and below the bracket's least width.
_HAIRS_BELOW_LIMIT = 1.5


class Spending(NamedTuple):
    """Affordable resistances, the decay rate that they reach, and one that none exceed."""

    g: Floats
    decay: float
    limit: float


def spend(
    cycles: Cycles,
    costs_at: Callable[[float], Costs],
    budget: float,
    reach: tuple[float, float],
    gap: float,
) -> Spending:
    """Find the decay rate whose least cost is the budget, to within `gap` and usually much less.

    `costs_at` gives the costs of the resistances at a decay rate. `reach` holds the decay rate
    with nothing bought, and one that no affordable rates exceed. The highest resistances must reach
    every rate below that. The caller checks that the budget pays for the lowest resistances.
    """
    slowest, fastest = reach
    natural = costs_at(slowest)
    floor = float(natural.cost(natural.low).sum())
    if budget <= floor:
        return Spending(g=natural.low, decay=slowest, limit=slowest)

    best = Spending(g=natural.low, decay=slowest, limit=fastest)
    hair = _HAIR * gap
    decay = (slowest + fastest) / 2
    tolerance = _ROUGHEST
    start: Point | None = None
    with progress("budget") as tell:
        for _ in range(_MOST_TRIALS):
            # Near the fastest rate each solve gets hard, so the whole gap is accepted there.
            if best.limit - best.decay <= 2 * hair or best.decay >= fastest - gap:
                return best
            costs = costs_at(decay)
            solution = minimise(cycles.only(cycles.exceeds(costs.low)), costs, tolerance, start)
            start = solution.point

            # The same circulation bounds the cost of a decay rate that is a hair faster.
            bound_beyond = solution.circulation.bound(costs_at(decay + hair))
            if solution.cost <= budget:
                best = best._replace(g=solution.g, decay=decay)
            if bound_beyond > budget:
                best = best._replace(limit=min(best.limit, decay + hair))
            tell(f"gap {best.limit - best.decay:.1e}")

            cost_of_hair = max(bound_beyond - solution.lower_bound, TINY)
            gain = _affordable_gain(solution, decay - slowest, cost_of_hair / hair, floor, budget)
            # Half a hair below the root, one trial moves both ends of the bracket.
            guess = slowest + gain - hair / 2
            decay = _inside(guess, best, hair)
            tolerance = _next_tolerance(solution.cost, cost_of_hair, floor, budget)
    raise ConvergenceError(
        f"the fastest decay rate within the budget lies between {best.decay:.10g} and "
        f"{best.limit:.10g}, and the gap does not close"
    )


def _affordable_gain(
    solution: Solution, gain: float, slope: float, floor: float, budget: float
) -> float:
    """Newton's step in logarithms: the gain in the decay rate at which the cost meets the budget.

    The solution has gained `gain` over buying nothing, which costs `floor`. We fit
    cost − floor = c · gain^power to its cost and slope. A convex cost has a power of at least 1.
    """
    spent = (solution.cost + solution.lower_bound) / 2 - floor
    if spent <= 0:
        return np.inf
    power = max(slope * gain / spent, 1)
    return float(gain * ((budget - floor) / spent) ** (1 / power))


def _next_tolerance(cost: float, cost_of_hair: float, floor: float, budget: float) -> float:
    """A relative tolerance that just tells on which side of the budget the next trial lies.

    The last trial lies half a hair from the root, so a quarter of a hair's cost is fine enough.
    """
    # Newton's step squares the miss, taken as a share of the money that there is to spend.
    expected_miss = (cost - budget) ** 2 / (budget - floor)
    error = max(expected_miss / _FINER_THAN_MISS, cost_of_hair / 4)
    return float(np.clip(error / max(abs(budget), TINY), _FINEST, _ROUGHEST))


def _inside(guess: float, best: Spending, hair: float) -> float:
    """The guess if it lies in the bracket, and otherwise a point near the end that it passed."""
    inset = _INSET * (best.limit - best.decay)
    if guess >= best.limit - hair:
        return best.limit - max(inset, _HAIRS_BELOW_LIMIT * hair)
    if guess <= best.decay:
        return best.decay + inset
    return guess
