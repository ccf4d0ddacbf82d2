"""The mean-field probabilities over time.

A tiny probability can grow into an epidemic, so each is followed to a relative accuracy. Explicit
steps serve while much changes. Their length is capped by the fastest rate, so once the logarithms
run nearly straight, implicit steps in the logarithms take over. Those can grow without limit,
whether the epidemic has settled, grows steadily or dies out.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from itertools import count, repeat
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import scipy.sparse as sp
from numpy.typing import ArrayLike

from netcure.core.errors import ConvergenceError, InputError
from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, Mask, Sparse, rescale, scale_rows, submatrix
from netcure.core.numerics.components import reachable
from netcure.core.numerics.linear import LinearSolver
from netcure.core.numerics.products import transpose
from netcure.core.progress import progress
from netcure.core.values import PerNode, as_floats, per_node, probabilities

if TYPE_CHECKING:
    from scipy.integrate import OdeSolver

# Explicit steps.
#: Their relative error. It leaves six digits after thousands of steps.
_TOLERANCE = 1e-10
#: They work with q = p / _UNIT, and follow that down to _UNIT: so p down to 1e-400.
_UNIT = 1e-200
_LOG_LEAST = 2 * np.log(_UNIT)
#: A first stretch lifts the nodes that start at 0. It is this many times shorter than the fastest
#: process, and than the wait for the first time that is asked for.
_HEAD_START = 100
#: Implicit steps take over when no log p leaves a straight line by more than `_STRAIGHT` in a step,
#: and only if more than `_WORTH_SWITCHING` explicit steps are left, since each costs far more.
_STRAIGHT = 1e-5
_WORTH_SWITCHING = 300

# Implicit steps.
#: An absolute error in log p is a relative one in p. The relative error in log p is set as low as
#: SciPy allows, so that it does not count.
_LOG_ERROR = 1e-9
_LEAST_RTOL = 1e-13
#: At the threshold the rounding of the rates adds up, by this much in each mean time of recovery.
#: No step can beat that, so the error allowed grows with it, up to `_MOST_LOG_ERROR`.
_DRIFT = 1e-14
_MOST_LOG_ERROR = 1e-3
#: SciPy's Newton iteration corrects each linear solve, so those can be rough.
_SOLVE_ERROR = 1e-3
#: Once a log p is this low, the faded nodes are dropped before their size costs the others digits.
_LOG_FADED = 100 * _LOG_LEAST
#: The rounding of dz/dt, as a share of its two terms: this much for each unit of |z|, through the
#: exponentials, and as much as `_BASE_ROUNDING` such units in any case.
_ROUNDING = 1e-15
_BASE_ROUNDING = 100


def trajectory(
    network: NetworkLike, delta: PerNode, times: ArrayLike, initial: PerNode = 1
) -> Floats:
    """The probabilities of infection over time: one row per time, one column per node.

    `initial` holds the probabilities at time 0. A node that a mapping or Series leaves out starts
    healthy. `times` must increase. Small probabilities are as accurate as large ones, to about six
    digits or more. A long horizon costs little.

    Examples
    --------
    >>> trajectory([[0]], delta=1, times=[0, 1]).round(6).ravel()
    array([1.      , 0.367879])
    """
    net = as_network(network)
    recovery = per_node(delta, net.nodes, "delta")
    start = probabilities(initial, net.nodes, "initial", default=0)
    grid = time_grid(times)
    rows = [start] if grid[0] == 0 else []
    due = deque(grid[grid > 0].tolist())
    if due:
        with np.errstate(all="ignore"):  # A trial step may overflow; it is then refused.
            rows += _explicit_steps(net.rates, recovery, start, due)
    return np.clip(rows, 0, 1)


def time_grid(times: ArrayLike) -> Floats:
    """`times` as an array, checked to increase from 0 or later."""
    grid = as_floats(times)
    if grid is None or grid.ndim != 1 or not grid.size or not np.isfinite(grid).all():
        raise InputError("times must be a sequence of finite numbers")
    if grid[0] < 0 or (np.diff(grid) <= 0).any():
        raise InputError("times must increase, from 0 or later")
    return grid


def _explicit_steps(
    rates: Sparse, delta: Floats, start: Floats, due: deque[float]
) -> Iterator[Floats]:
    """The probabilities at each time that is due. Implicit steps take over if that pays."""
    from scipy.integrate import DOP853

    def slope(_: float, q: Floats) -> Floats:
        return (1 - q * _UNIT) * (rates @ q) - delta * q

    end = due[-1]
    fastest_rate = (rates.sum(axis=1) + delta).max()
    soon = min(due[0], 1 / fastest_rate) / _HEAD_START
    q = start / _UNIT
    # A node that starts near 0 is first measured against what it is about to receive.
    solver = DOP853(slope, 0, q, soon, rtol=_TOLERANCE, atol=_TOLERANCE * _size_at(soon, rates, q))
    for _ in _advance(solver, due):
        pass  # No time is due yet.

    q = solver.y
    solver = DOP853(slope, soon, q, end, rtol=_TOLERANCE, atol=_TOLERANCE * _UNIT)
    last_growth = np.inf
    for states in _advance(solver, due):
        yield from (state * _UNIT for state in states)
        step = solver.step_size
        change = np.log((abs(solver.y) + _UNIT) / (abs(q) + _UNIT))
        bend = np.abs(change - last_growth * step).max()
        last_growth = change / step
        q = solver.y
        if bend < _STRAIGHT and end - solver.t > _WORTH_SWITCHING * step:
            log_p = np.log(q.clip(0)) + np.log(_UNIT)
            yield from _implicit_steps(rates, delta, log_p, solver.t, due)
            return


def _size_at(time: float, rates: Sparse, q: Floats) -> Floats:
    """The order of each q after a short time: the series of exp(tB) q, while its terms matter."""
    size = q + _UNIT
    term = q
    for hops in count(1):
        term = rates @ term * (time / hops)
        if not (term > size).any():
            break
        size = size + term
    return size


def _implicit_steps(
    rates: Sparse, delta: Floats, log_p: Floats, t: float, due: deque[float]
) -> Iterator[Floats]:
    """Steps from log p at time t. Nodes that have faded for good are dropped now and then."""
    from scipy.integrate import BDF

    while due:
        live = reachable(transpose(rates), log_p > _LOG_LEAST)
        if not live.any():
            break
        model = _Logarithms(submatrix(rates, live), delta[live], log_p[live])
        solver = BDF(
            model.slope, t, model.z, due[-1], rtol=_LEAST_RTOL, atol=_LOG_ERROR, jac=model.jacobian
        )
        # SciPy would factorise each matrix, which fills in on a well-connected network. So its
        # "factors" are the matrix itself, and our solver does the rest.
        solver.lu = sp.csr_array
        solver.solve_lu = model.solve
        for states in _advance(solver, due):
            yield from np.exp([model.logs(state, live) for state in states])
            drift = _DRIFT * delta[live].min() * solver.t
            solver.atol = min(_LOG_ERROR + drift, _MOST_LOG_ERROR)
            model.z = solver.y
            if model.at_rest():
                yield from repeat(np.exp(model.logs(solver.y, live)), len(due))
                return
            if solver.y.max() < _LOG_LEAST or solver.y.min() < _LOG_FADED:
                break
        t = solver.t
        log_p = model.logs(solver.y, live)
    yield from np.zeros((len(due), len(delta)))


class _Terms(NamedTuple):
    """The parts of dz/dt = (1 − p) · Bp / (p + ε) − δ p / (p + ε)."""

    arcs: Sparse  # B_ij (p_j + ε_j) / (p_i + ε_i)
    healthy: Floats  # 1 − p
    pressure: Floats  # Bp / (p + ε)
    slope: Floats  # dz/dt


class _Logarithms:
    """The equation in z = log(p + ε). Only nodes at 0, and those that they reach, get an ε > 0.

    `z` is the last state that the solver accepted.
    """

    def __init__(self, rates: Sparse, delta: Floats, log_p: Floats) -> None:
        self._rates = rates
        self._delta = delta
        self._solver = LinearSolver()
        lifted = reachable(transpose(rates), log_p <= _LOG_LEAST)
        self._log_epsilon = np.where(lifted, _LOG_LEAST, -np.inf)
        self.z = np.logaddexp(log_p, self._log_epsilon)

    def slope(self, _: float, z: Floats) -> Floats:
        """dz/dt."""
        return self._terms(z).slope

    def jacobian(self, _time: float, _trial: Floats) -> Sparse:
        """At the last accepted state, because a trial state can be far outside 0 ≤ p ≤ 1."""
        arcs, healthy, pressure, slope = self._terms(self.z)
        own = np.exp(self.z) * pressure + self._delta + slope
        return sp.csr_array(scale_rows(arcs, healthy) - sp.diags_array(own))

    def solve(self, matrix: Sparse, right: Floats) -> Floats:
        """One linear system of an implicit step."""
        try:
            return self._solver(matrix, right, _SOLVE_ERROR)
        except RuntimeError:  # Singular to rounding: the step is too long, and will be refused.
            return np.full(len(right), np.nan)

    def at_rest(self) -> bool:
        """Whether each node's infections and recoveries cancel, up to rounding."""
        terms = self._terms(self.z)
        rounding = _ROUNDING * (_BASE_ROUNDING - self.z) * (terms.pressure + self._delta)
        return bool((abs(terms.slope) <= rounding).all())

    def logs(self, z: Floats, live: Mask) -> Floats:
        """log p, for all nodes."""
        log_p = np.full(len(live), -np.inf)
        log_p[live] = z + np.log(self._share(z).clip(0))
        return log_p

    def _share(self, z: Floats) -> Floats:
        """p / (p + ε)."""
        return -np.expm1(self._log_epsilon - z)

    def _terms(self, z: Floats) -> _Terms:
        share = self._share(z)
        arcs = rescale(self._rates, z)
        healthy = -np.expm1(z)
        pressure = arcs @ share.clip(0)
        slope = healthy * pressure - self._delta * share
        return _Terms(arcs=arcs, healthy=healthy, pressure=pressure, slope=slope)


def _advance(solver: OdeSolver, due: deque[float]) -> Iterator[list[Floats]]:
    """Step to the end. Each step yields the states at the times that it takes off `due`."""
    with progress("trajectory") as report:
        while solver.t < solver.t_bound:
            message = solver.step()
            if message:
                raise ConvergenceError(f"the integration failed at time {solver.t:g}: {message}")
            passed = []
            while due and due[0] <= solver.t:
                passed.append(due.popleft())
            yield list(solver.dense_output()(passed).T) if passed else []
            report(f"time {solver.t:.4g} of {solver.t_bound:g}")
