"""Projected gradient steps on the abscissa: fast if the top eigenvalue stands apart.

The abscissa's gradient comes from the two Perron vectors. Each step moves every effort by its gain
less its cost, at the price of money that just spends the budget. The length of a step is that of
Barzilai and Borwein, which reads the curvature off the last two gradients.
"""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from netcure.allocate.containment.problem import Problem
from netcure.allocate.containment.program import Answer, Program
from netcure.allocate.engine.bisection import falling_root
from netcure.allocate.engine.cost_curves import tangent
from netcure.core.numerics.arrays import Floats
from netcure.core.numerics.brackets import Brackets
from netcure.core.numerics.closing import close
from netcure.core.numerics.products import transpose

#: The method gives up when this many steps have not halved the gap. It waits longer on a model of
#: more than `_MANY_ROWS`, where the interior-point method that comes next takes minutes.
_PATIENCE = 25
_LONG_PATIENCE = 100
_MANY_ROWS = 3000
#: Such steps do not descend every time. One is accepted if it beats the worst of the last few.
_MEMORY = 6
#: A step that is refused is tried again this many times shorter, up to `_MOST_TRIES` times.
_SHORTER = 4
_MOST_TRIES = 12
#: The stiffness is near 1 for a plain exponential. Estimates beyond these limits are noise.
_STIFFNESS_LIMITS = (1e-3, 1e8)
#: The price of money is sought within this many e-folds of its usual value.
_PRICE_RANGE = 60.0
#: The least logarithm of an entry of a Perron vector. Products of three stay above 0 in floats.
_LOG_FLOOR = -200


class _Perron(NamedTuple):
    """The abscissa, and the logarithms of its right and left vectors."""

    root: float
    log_right: Floats
    log_left: Floats


def by_gradient(problem: Problem, known: Answer) -> Iterator[Answer]:
    """Gradient steps, for as long as they halve the gap now and then."""
    program = problem.program
    patience = _PATIENCE if program.rows <= _MANY_ROWS else _LONG_PATIENCE
    least_gaps = [np.inf]
    for answer in _descend(program):
        yield answer
        least_gaps.append(min(least_gaps[-1], answer.gap))
        if len(least_gaps) > patience and least_gaps[-1] > least_gaps[-patience] / 2:
            return


def _descend(program: Program) -> Iterator[Answer]:
    """The answer after each step, until no step is accepted."""
    x = program.affordable(np.ones(program.efforts))
    perron = _perron(program, x, start=None)
    weights, gain = _weights_and_gain(program, x, perron)
    recent_roots = deque([perron.root], maxlen=_MEMORY)
    stiffness = 1.0
    while True:
        lower = program.lower_bound(x, perron.log_right, weights)
        yield Answer(effort=x, upper=perron.root, lower=lower)

        for _ in range(_MOST_TRIES):
            new_x, metric = _step(program, x, gain, stiffness)
            new_perron = _perron(program, new_x, start=perron)
            if new_perron.root <= max(recent_roots):
                break
            stiffness *= _SHORTER
        else:
            return

        weights, new_gain = _weights_and_gain(program, new_x, new_perron)
        move = new_x - x
        if move.any():
            curvature = move @ (gain - new_gain) / (move**2 @ metric)
            stiffness = float(np.clip(curvature, *_STIFFNESS_LIMITS))
        x = new_x
        gain = new_gain
        perron = new_perron
        recent_roots.append(perron.root)


def _weights_and_gain(program: Program, x: Floats, perron: _Perron) -> tuple[Floats, Floats]:
    """The weights π, which are the products of the two vectors, and minus the gradient."""
    log_weights = perron.log_right + perron.log_left
    weights = np.exp(log_weights - log_weights.max())
    weights /= weights.sum()
    flows = program.flows(x, perron.log_right, weights)
    return weights, program.gain(x, flows, weights)


def _perron(program: Program, x: Floats, start: _Perron | None) -> _Perron:
    """The root and both vectors on the component that grows fastest. Elsewhere they are tiny."""
    arcs = program.arcs(x)
    diagonal = program.diagonal(x)
    parts = program.parts
    right = Brackets(arcs, diagonal, parts, lambda lower, upper: upper > lower.max())
    close(right, None if start is None else np.exp(start.log_right))
    top = np.arange(parts.count) == right.lower.argmax()
    left = Brackets(transpose(arcs), diagonal, parts, lambda lower, upper: top & (upper > lower))
    close(left, None if start is None else np.exp(start.log_left))
    inside = top[parts.labels]

    def on_top(log_vector: Floats) -> Floats:
        scaled = log_vector - log_vector[inside].max()
        return np.where(inside, np.maximum(scaled, _LOG_FLOOR), _LOG_FLOOR)

    return _Perron(
        root=float(right.upper.max()),
        log_right=on_top(right.log_vector),
        log_left=on_top(left.log_vector),
    )


def _step(program: Program, x: Floats, gain: Floats, stiffness: float) -> tuple[Floats, Floats]:
    """The next efforts, and the *metric* gain + price · slope that scaled each one's move.

    This is Newton's step on abscissa + price · cost, with the abscissa's curvature taken to be the
    stiffness times the metric. So an effort with little at stake moves as readily as any other.
    """
    line = tangent(program.cost, x)
    usual_price = gain.sum() / line.slope.sum()
    if not usual_price > 0:  # No effort acts on the top component.
        return x, line.slope

    def moved(log_price: float) -> Floats:
        price = usual_price * np.exp(log_price)
        curvature = stiffness * (gain + price * line.slope) + price * line.curvature
        return (x + (gain - price * line.slope) / curvature).clip(0, 1)

    def overspent(log_price: float) -> float:
        return program.total_cost(moved(log_price)) - program.budget

    log_price = falling_root(overspent, -_PRICE_RANGE, _PRICE_RANGE)
    metric = gain + usual_price * np.exp(log_price) * line.slope
    return program.affordable(moved(log_price)), metric
