"""Containment on a static network as the engine's problem.

At a trial decay rate, a node's resistance is g = (δ − decay) / β, and φ(g) is the cost of the
cheapest β and δ that give it. In logarithms the two levers add up:

    log g = a + b,        with a = −log β and b = log(δ − decay).

Money is best split when both levers have the same marginal cost, exp(m) per unit of log g. So the
cheapest pairs (a, b) lie on one path, along which m rises. Each question asks for a point on it:

    the cost of g             a + b = log g
    the step at a pressure P  a + b + m = 2 log P,    since there g φ′(g) = P² / g
    the dual at a flow F      m = log F

The curves may be the user's own, so that point is found by Newton's method: `fit.py` answers for
a fit of the curves, which is renewed until the answer lies close to its centre. Costs and bounds
come from the true curves.

`Problem` defines `pieces`, `paid` and a *table* of efforts. A fit's *strain* is how far an answer
lies from its centre: the largest change of an effort, or of the logarithm of a slope.
"""

from collections.abc import Callable, Iterator

import numpy as np

from netcure.allocate.containment.fit import Fit, Logarithms, Tangents
from netcure.allocate.containment.problem import Problem
from netcure.allocate.containment.program import Answer
from netcure.allocate.engine.budget import spend
from netcure.allocate.engine.costs import TINY, Costs
from netcure.allocate.engine.cycles import Cycles
from netcure.core.errors import ConvergenceError
from netcure.core.network import Network
from netcure.core.numerics.arrays import Floats

#: Newton's method needs two or three fits. If it is cut off, the certificate notices.
_MOST_FITS = 12
#: For a cost or a bound, the fit's `strain` must be below this. Its error in m is about the square
#: of that, and the error in the cost is the square again: 1e-12.
_FINE = 1e-3
#: A step only steers the sweeps, so a rough fit will do. Each attempt at a proof renews it. The
#: size is a tuning choice: a finer fit is renewed more often, and a rougher one steers worse.
_ROUGH = 0.3
#: In `scale`, a node's marginal cost counts as at least this share of the mean, as it may be 0.
#: It is a tuning choice. Moves of z are measured in `scale`, so a smaller share lets such a node
#: rule the residual, and a larger one overlooks the moves of nodes that really are cheap.
_LEAST_MARGINAL = 1e-3


def by_sweeps(problem: Problem, known: Answer) -> Iterator[Answer]:
    """The answer of the engine's search for a budget, or none if its sweeps crawl."""
    program = problem.program
    contacts = problem.model.linear_bound.contacts
    cycles = Cycles.of(Network(contacts.T))  # A network has the sender in the row.
    trials = _Trials(Tangents.at(problem.pieces, np.zeros(problem.paid.shape)))
    reach = (-program.abscissa(np.zeros(program.efforts)), -known.lower)
    # The allowed gap is least for the abscissa nearest to 0 that is still possible.
    gap = problem.allowed_gap(np.clip(0, known.lower, known.upper))
    try:
        best = spend(cycles, trials.costs_at, problem.budget, reach, gap)
    except ConvergenceError:
        return
    table = trials.costs_at(best.decay).efforts(best.g)
    effort = program.affordable(table[problem.paid])
    yield Answer(effort=effort, upper=program.abscissa(effort), lower=-best.limit)


class _Trials:
    """The costs at one decay rate after another. Each starts from the `latest` tangents."""

    def __init__(self, first: Tangents) -> None:
        self.latest = first

    def costs_at(self, decay: float) -> "_TwoLevers":
        return _TwoLevers(self, decay)


class _TwoLevers(Costs):
    """φ at one decay rate. It is convex in log g alone, and has a corner where a lever ends."""

    convex = False
    smooth = False

    def __init__(self, trials: _Trials, decay: float) -> None:
        self._trials = trials
        self._pieces = trials.latest.pieces
        self._logs = Logarithms(self._pieces, decay)
        self._fit = Fit(self._logs, trials.latest)
        super().__init__(
            low=np.exp(self._logs.least.sum(axis=0)), high=np.exp(self._logs.most.sum(axis=0))
        )
        # `scale` is √φ′(high), and exp(m) is g φ′. The fit has a row of m for each piece. The
        # dearest piece is bought last, so its m stands for that at `high`.
        marginal = np.exp(self._fit.m.max(axis=0))
        marginal = np.maximum(marginal, _LEAST_MARGINAL * marginal.mean())
        self.scale = np.sqrt(marginal / self.high)

    def efforts(self, g: Floats) -> Floats:
        """The cheapest table of efforts that gives g."""
        log_g = np.log(g)
        a_and_b = self._newton(lambda fit: fit.with_sum(log_g), _FINE)
        return self._logs.efforts(np.where(g <= self.low, self._logs.least, a_and_b))

    def cost(self, g: Floats) -> Floats:
        rows = zip(self._pieces, self.efforts(g), strict=True)
        return np.sum([piece.cost(effort) for piece, effort in rows], axis=0)

    def step(self, pressure: Floats) -> Floats:
        target = 2 * np.log(np.maximum(pressure, TINY))
        a, b = self._newton(lambda fit: fit.with_sum_and_m(target), _ROUGH)
        return np.exp(a + b).clip(self.low, self.high)

    def dual(self, flow: Floats, at: Floats) -> Floats:
        """A bound from the curves' tangents, drawn where the true minimum lies."""
        m = np.log(np.maximum(flow, TINY))
        self._renew(self._newton(lambda fit: fit.with_m(m), _FINE))
        tangents = self._fit.tangents
        efforts, log_g = self._logs.best_for_lines(tangents.slope, m)
        cost = tangents.height + tangents.slope * (efforts - tangents.efforts)
        return cost.sum(axis=0) - flow * (log_g - np.log(at))

    def _newton(self, ask: Callable[[Fit], Floats], most_strain: float) -> Floats:
        """The (a, b) that the fit gives, once it is centred close enough to them."""
        for _ in range(_MOST_FITS):
            a_and_b = ask(self._fit)
            # A strain of NaN comes from a wild sweep, and must not spoil the fit.
            if not self._fit.strain(a_and_b) > most_strain:
                break
            self._renew(a_and_b)
        return a_and_b

    def _renew(self, a_and_b: Floats) -> None:
        self._trials.latest = Tangents.at(self._pieces, self._logs.efforts(a_and_b))
        self._fit = Fit(self._logs, self._trials.latest)
