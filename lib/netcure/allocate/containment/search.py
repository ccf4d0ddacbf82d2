"""What `contain` tries, in turn, until its best plan and its best bound meet."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from netcure.allocate.containment.gradient import by_gradient
from netcure.allocate.containment.interior import by_interior_point
from netcure.allocate.containment.problem import Problem
from netcure.allocate.containment.program import Answer
from netcure.allocate.containment.static import by_sweeps
from netcure.core.errors import ConvergenceError
from netcure.core.progress import progress

#: A method is told the best answer so far. It yields its own, and ends when it gives up.
Method: TypeAlias = Callable[[Problem, Answer], Iterator[Answer]]

#: Up to this many rows, the interior-point method is quicker than gradient steps.
_FEW_ROWS = 500
#: A method that is still running goes on until the gap is this share of the allowed one.
_WELL_WITHIN = 1 / 4
#: The first guess is a poor plan, so it is kept only if its gap is this share of the allowed one.
_NEGLIGIBLE = 1 / 100


def methods_for(problem: Problem) -> list[Method]:
    """What is tried, in turn, on this kind of problem."""
    methods: list[Method] = []
    if problem.is_static:
        methods.append(by_sweeps)  # For a fixed network that is well connected.
    if problem.program.rows > _FEW_ROWS:
        methods.append(by_gradient)  # For a large model whose top eigenvalue stands apart.
    methods.append(by_interior_point)  # For a small model, and any on which the others stall.
    return methods


def least_abscissa(problem: Problem) -> Answer:
    """The best plan and the best bound of all the methods, as soon as they are close enough."""
    best = _first_guess(problem)
    if best.gap <= _NEGLIGIBLE * problem.allowed_gap(best.upper):
        return best
    with progress("contain") as tell:
        for method in methods_for(problem):
            for answer in method(problem, best):
                best = best.joined(answer)
                tell(f"gap {best.gap:.1e}")
                if best.gap <= _WELL_WITHIN * problem.allowed_gap(best.upper):
                    break
            if best.gap <= problem.allowed_gap(best.upper):
                return best
    raise ConvergenceError(
        f"the least abscissa lies between {best.lower:.10g} and {best.upper:.10g}, and the "
        "gap does not close; a larger tolerance accepts it"
    )


def _first_guess(problem: Problem) -> Answer:
    """Equal efforts everywhere. They are the answer if the budget buys everything, or nothing."""
    program = problem.program
    everything = np.ones(program.efforts)
    effort = program.affordable(everything)
    upper = program.abscissa(effort)
    lower = program.abscissa(everything) if effort.any() else upper
    return Answer(effort=effort, upper=upper, lower=lower)
