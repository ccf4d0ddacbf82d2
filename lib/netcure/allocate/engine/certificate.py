"""The proof that some resistances hold the epidemic, and that no others cost much less.

Any x > 0 with Bx ≤ g∘x proves that g holds it. Any circulation f ≥ 0, with F_i the flow through
node i, proves that every such g costs at least

    Σ_ij f_ij log(B_ij F_i / f_ij) + Σ_i min over the allowed g of (φ_i(g) − F_i log g).

The two meet when f_ij = u_i B_ij x_j at the fixed point of the sweep. For flows of that form, the
first sum is Σ F_i log((Bx)_i / x_i). docs/methods.md derives the bound under "The certificate",
and `engine/__init__.py` defines the letters.
"""

from typing import NamedTuple

import numpy as np

from netcure.allocate.engine.circulation import Routes, divergence
from netcure.allocate.engine.costs import TINY, Costs
from netcure.allocate.engine.cycles import Cycles, Point, Ratios
from netcure.core.errors import ConvergenceError
from netcure.core.numerics.arrays import Floats

#: The push starts at this share of the tolerance, so that it uses up little of the allowed gap.
#: It is a tuning choice: a smaller push needs more sweeps before a point is feasible.
_FIRST_PUSH = 1 / 50
#: One failed proof multiplies the push by no less than this. The next can lower it again. It
#: is a tuning choice: a deeper cut trusts one estimate more, and the push never rises again.
_DEEPEST_CUT = 1e-3
#: The push is to blame for a failed proof if it wastes more than the allowed gap divided by the
#: first of these, and the present gap divided by the second. They are tuning choices: larger ones
#: cut it when more sweeps would have done, and smaller ones let it hold the gap open for longer.
_BLAME_IN_ALLOWED = 2
_BLAME_IN_PRESENT = 10
#: Its waste is then cut to the allowed gap divided by this, which is half of what is blamed.
_AIM_IN_ALLOWED = 2 * _BLAME_IN_ALLOWED
#: A ratio Bx / x within this share of a limit is at that limit: a long row rounds by so much.
_AT_LIMIT = 1e-13
#: A node whose step is `high` is raised to it from at most this many tolerances below. From further
#: down, the step may be wrong, and the rise would cost more than the tolerance. It is a tuning
#: choice: a smaller number leaves more full doses looking like partial ones.
_NEARLY_FULL = 10
#: The bound is a sum of terms as large as the flows, and rounds by this share of their total.
FLOW_ROUNDING = 4e-15
#: Rounding that comes from huge flows excuses a relative gap of at most this. The size is a
#: choice: a wider excuse returns answers with fewer digits, and a narrower one raises more errors.
_WIDEST_EXCUSE = 1e-6
#: No true bound exceeds the cost. By this share of the cost and the flows, it is not rounding.
_IMPOSSIBLE_EXCESS = 1e-6


class Circulation(NamedTuple):
    """All that the bound needs of a circulation. It holds for any costs on the same network.

    Attributes
    ----------
    through
        F, the flow through each node.
    at, loss
        The first sum of the bound is Σ F log(at) − loss. Here `at` is Bx / x, and `loss` is what
        it took to balance the flows.
    """

    through: Floats
    at: Floats
    loss: float

    def bound(self, costs: Costs) -> float:
        """No allowed resistances that hold the epidemic cost less."""
        return float(costs.dual(self.through, self.at).sum() - self.loss)


class Solution(NamedTuple):
    """Resistances that hold the epidemic, their cost, a bound on the least cost, and the proofs."""

    g: Floats
    cost: float
    lower_bound: float
    point: Point
    circulation: Circulation


class Certifier:
    """Turns the points that a method proposes into solutions, once their gap is small enough.

    Attributes
    ----------
    push
        The sweep adds this share of `costs.scale` to z. That keeps z positive, and leaves a node
        that sits at a limit some room, so that a point is feasible before it has converged.
    gap
        The relative gap of the last point: infinite if it was not feasible.
    """

    def __init__(self, cycles: Cycles, costs: Costs, tolerance: float) -> None:
        self.cycles = cycles
        self.costs = costs
        self.tolerance = tolerance
        self.push = _FIRST_PUSH * tolerance
        self.gap = np.inf
        self._routes: Routes | None = None

    def __call__(self, point: Point, ratios: Ratios | None = None) -> Solution | None:
        """The solution that the point proves, if any. `ratios` saves two products if known."""
        if ratios is None:
            ratios = self.cycles.ratios(point)
        if not self._is_feasible(ratios):
            self.gap = np.inf
            return None
        circulation = self.circulation(point, ratios)
        g = self._resistances(point, ratios)
        cost = float(self.costs.cost(g).sum())
        bound = circulation.bound(self.costs)
        if bound - cost > _IMPOSSIBLE_EXCESS * (abs(cost) + circulation.through.sum()):
            raise ConvergenceError(
                f"the lower bound {bound:.7g} exceeds the cost {cost:.7g} of a plan that works, so "
                "the cost is not convex, or its `dual` is wrong"
            )
        self.gap = (cost - bound) / (abs(cost) or 1)
        allowed = max(
            self.tolerance * min(abs(cost), abs(bound)),
            self._rounding(cost, circulation, ratios),
        )
        if cost - bound <= allowed:
            return Solution(
                g=g, cost=cost, lower_bound=min(bound, cost), point=point, circulation=circulation
            )
        at_limits = np.where(g == ratios.right, 0, g)
        self._ease_push(point, at_limits, cost - bound, allowed)
        return None

    def circulation(self, point: Point, ratios: Ratios) -> Circulation:
        """The flows u_i B_ij x_j of any point, repaired so that they balance."""
        z, y = point
        right, left = ratios
        through = z * z * right
        at = np.where(right > 0, right, 1)  # A node on no cycle has no flow, and any `at` will do.
        if right is left:  # Symmetric flows are balanced as they stand.
            return Circulation(through=through, at=at, loss=0)
        if self._routes is None:
            cycles = self.cycles
            self._routes = Routes(cycles.rates, cycles.transposed, cycles.parts, through)
        log_z = np.log(z)
        added, loss_on_arcs = self._routes.repair(
            log_left=log_z - y, log_right=log_z + y, missing=z * z * (right - left)
        )
        # With f′ and F′ for the repaired flows, put B_ij = f_ij / (u_i x_j) into the first sum of
        # the bound. It becomes Σ F′ log(at) − Σ f′ log(f′ / f) + Σ F′ log(F′ / F). Each divergence
        # also subtracts the total of the added flows, which cancels between the two.
        gain_on_nodes = divergence(np.log(np.maximum(through, TINY)), added)
        return Circulation(through=through + added, at=at, loss=loss_on_arcs - gain_on_nodes)

    def _is_feasible(self, ratios: Ratios) -> bool:
        """Whether the resistances that x asks for are allowed."""
        allowed = ratios.right <= self.costs.high * (1 + _AT_LIMIT)
        return bool(allowed.all() and np.isfinite(ratios.right + ratios.left).all())

    def _resistances(self, point: Point, ratios: Ratios) -> Floats:
        """The least allowed g ≥ Bx / x, but exactly `high` where the node's step is."""
        costs = self.costs
        needs_nothing = ratios.right <= costs.low * (1 + _AT_LIMIT)
        g = np.where(needs_nothing, costs.low, np.minimum(ratios.right, costs.high))
        if costs.unlimited:
            return g
        # The push leaves such a node a hair below its limit, which would read as a partial dose.
        full = costs.step(ratios.pressure(point.z)) >= costs.high
        close = g >= costs.high * (1 - _NEARLY_FULL * self.tolerance)
        return np.where(full & close & self.cycles.linked, costs.high, g)

    def _rounding(self, cost: float, circulation: Circulation, ratios: Ratios) -> float:
        """The gap that rounding alone may leave, whatever the tolerance.

        That is a share of the total flow, up to a cap. The rounding of flows of the ordinary size,
        where z is near `scale`, is always excused: just above the threshold, the cost is a small
        difference of them. Where full protection is only just enough, the flows grow without limit,
        and their rounding is excused only while it leaves the cost some digits.
        """
        actual = FLOW_ROUNDING * circulation.through.sum()
        ordinary = FLOW_ROUNDING * float(self.costs.scale**2 @ ratios.right)
        cap = max(ordinary, _WIDEST_EXCUSE * abs(cost))
        return min(actual, cap)

    def _ease_push(self, point: Point, at_limits: Floats, gap: float, allowed: float) -> None:
        """Lower the push if it is what keeps the gap open.

        A node at a limit g gets the room g · push · scale / z, and a unit of room wastes z².
        """
        waste = self.push * float((point.z * self.costs.scale) @ at_limits)
        if waste > allowed / _BLAME_IN_ALLOWED and waste > gap / _BLAME_IN_PRESENT:
            self.push *= max(allowed / waste / _AIM_IN_ALLOWED, _DEEPEST_CUT)
