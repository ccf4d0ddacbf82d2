"""Problems 2 and 3 of Mai et al., and the figures that judge a policy, by reductions."""

import numpy as np
from scipy.linalg import eigh_tridiagonal

from netcure.core.errors import ConvergenceError
from netcure.core.numerics.anderson import Anderson
from netcure.core.numerics.arrays import Floats
from netcure.distributed.balancing import DAMPING, MOST_SWEEPS, Balanced
from netcure.distributed.controller import Controller

#: A plan is scaled to this share below the budget, so that rounding cannot overspend.
_ROUNDING = 1e-14
#: An iteration has settled when its vector changes by less than this, relatively.
_SETTLED = 1e-11
#: The residual at which Lanczos's method stops. The eigenvalue's error is about its square.
_RESIDUAL = 1e-7
#: Newton's steps for λ in each sweep. It starts from the last sweep's λ, so a few are enough.
_NEWTON_STEPS = 3
#: λ stays this far above the top of the diagonal, where the iteration would divide by 0.
_LEAST_HEIGHT = 1e-100


def within_budget(part: Controller, best: Balanced, cost: Floats, budget: float) -> Floats:
    """The same surplus for every node, or, if the budget falls short, δ† cut off at 0."""
    team = part.team
    if budget >= best.cost:
        delta = best.delta + (budget - best.cost) / team.sum(cost.sum())
    else:
        pressure = best.delta * best.x
        delta = best.delta - (best.cost - budget) * pressure / team.sum(cost @ pressure)
        delta = np.maximum(delta, 0)
    spent = team.sum(cost @ delta)
    return delta * (budget / spent * (1 - _ROUNDING) if spent > 0 else 0)


def least_fraction(part: Controller, best: Balanced, cost: Floats, budget: float) -> float:
    """Theorem 4's lower bound on the infected fraction."""
    sent = part.team.max((part.outgoing @ cost + part.loops * cost).max(initial=0))
    return float(max(best.lower_bound - budget, 0) / (part.size * sent))


def abscissa(part: Controller, delta: Floats | float) -> float:
    """Iterate x ← Bx / (λ + δ), with λ chosen to keep the total, until x is an eigenvector."""
    team = part.team
    diagonal = part.loops - delta
    top = team.max(diagonal.max(initial=-np.inf))
    if part.size == 1:
        return float(top)
    if part.symmetric:
        return _lanczos(part, diagonal)
    x = np.full(len(part.nodes), 1 / part.size)
    # λ − diagonal is kept as two parts that are both at least 0, so that no digits cancel.
    depth = top - diagonal
    height = 0.0
    for _ in range(MOST_SWEEPS):
        product = part.incoming @ x
        floor = max(team.max((product - depth).max(initial=0)), _LEAST_HEIGHT)
        for _ in range(_NEWTON_STEPS):
            height = max(height, floor)
            share = product / (height + depth)
            total, slope = team.sum([share.sum(), (share / (height + depth)).sum()])
            height += total * (total - 1) / slope
        if team.sum(np.abs(share - x).sum()) <= _SETTLED:
            return float(top + height)
        x = (1 - DAMPING) * x + DAMPING * share / total
    raise ConvergenceError("the growth rate does not settle: run without --mpi")


def _lanczos(part: Controller, diagonal: Floats) -> float:
    """The top eigenvalue of a symmetric matrix, in about the square root of the sweeps."""
    team = part.team
    x = np.full(len(part.nodes), part.size**-0.5)
    before = np.zeros_like(x)
    # The diagonal and the off-diagonal of the small matrix whose top eigenvalue tends to ours.
    middle = []
    sides = [0.0]
    for sweep in range(MOST_SWEEPS):
        rest = part.incoming @ x + diagonal * x - sides[-1] * before
        middle.append(team.sum(rest @ x))
        rest -= middle[-1] * x
        sides.append(np.sqrt(team.sum(rest @ rest)))
        top_only = (sweep, sweep)
        root, vector = eigh_tridiagonal(middle, sides[1:-1], select="i", select_range=top_only)
        residual = sides[-1] * abs(vector[-1, 0])
        if residual <= _RESIDUAL * max(abs(root[0]), *sides):
            return float(root[0])
        before = x
        x = rest / sides[-1]
    raise ConvergenceError("the growth rate does not settle: run without --mpi")


def steady_state(part: Controller, delta: Floats | float) -> Floats:
    """The endemic state of a network that is above its threshold, by sweeps in log v."""
    team = part.team
    y = np.zeros(len(part.nodes))
    mixer = Anderson(y + 1, total=team.sum)
    for _ in range(MOST_SWEEPS):
        v = np.exp(y)
        pressure = part.incoming @ v + part.loops * v
        step = np.log(pressure / (pressure + delta)) - y
        if team.max(np.abs(step).max(initial=0)) <= _SETTLED:
            return np.exp(y + step)
        y = mixer.advance(y, step).clip(y + step - 1, 0)
    raise ConvergenceError("the endemic state does not settle: run without --mpi")
