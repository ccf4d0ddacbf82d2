"""Calling cvxpy."""

import warnings
from typing import Any

import cvxpy as cp

from netcure.core.errors import ConvergenceError

#: Each solver's settings for a relative accuracy near 1e-8.
SETTINGS: dict[str, dict[str, Any]] = {
    "CLARABEL": {"tol_gap_abs": 1e-10, "tol_gap_rel": 1e-10, "tol_feas": 1e-10},
    "SCS": {"eps_abs": 1e-8, "eps_rel": 1e-8},
}


def solve(problem: cp.Problem, solver: str, **settings: Any) -> float:
    """The optimal value. A status proves nothing: callers recompute the abscissa."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Solution may be inaccurate")
        try:
            problem.solve(solver=solver, **(SETTINGS[solver] | settings))
        except cp.SolverError as error:
            raise ConvergenceError(f"{solver} gave up") from error
    if problem.status not in (cp.OPTIMAL, cp.OPTIMAL_INACCURATE):
        raise ConvergenceError(f"{solver} ended with the status {problem.status}")
    return float(problem.value)
