"""The methods of Preciado et al. as printed. The arguments are those of `vaccinate`.

The matrices are dense, so these methods suit networks of a few hundred nodes, as in the paper.
"""

from bisect import bisect_left
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

import netcure
from netcure.core.errors import InfeasibleError, InputError
from netcure.core.network import NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, Ints, Mask
from netcure.core.values import PerNode, bounds, number, per_node

if TYPE_CHECKING:
    import cvxpy as cp

#: Abscissas count as equal within this share of the largest rate, so that rounding breaks no tie.
_NOISE = 1e-11
#: A partial dose within this share of a limit is at that limit.
_AT_LIMIT = 1e-6
#: An infection rate of 0 is raised to this share of the natural one, so that it can divide.
_LEAST_SHARE = 1e-13
#: The solver wants positive prices, also for a node whose dose changes nothing.
_LEAST_PRICE = 1e-300
#: A bracket narrower than this share of its ends cannot be halved in floating point.
_NARROWEST = 1e-15


class Problem:
    """One instance. The all-or-nothing methods return a mask of the vaccinated nodes."""

    def __init__(
        self,
        network: NetworkLike,
        beta: tuple[PerNode, PerNode],
        delta: PerNode,
        decay: float = 0,
        cost: PerNode = 1,
    ) -> None:
        net = as_network(network)
        if not net.symmetric:
            raise InputError("the methods of Preciado et al. need an undirected network")
        self._contacts = net.adjacency.toarray()
        self._size = len(net)
        self._protected, natural = bounds(beta, net.nodes, "beta", positive=False)
        self._natural = per_node(natural, net.nodes, "the upper bound on beta", positive=True)
        self._delta = per_node(delta, net.nodes, "delta")
        self._decay = number(decay, "decay")
        self._price = per_node(cost, net.nodes, "cost", positive=True)
        self._noise = _NOISE * (self._delta.max() or self._natural.max())
        everyone = np.ones(self._size, dtype=bool)
        if not self._enough(everyone):
            best = -self.abscissa(everyone)
            raise InfeasibleError(
                f"even with everyone vaccinated the best decay rate is {best:.9g}, and "
                f"{self._decay:g} is wanted",
                best,
            )

    def beta(self, vaccinated: Mask) -> Floats:
        """The infection rates."""
        return np.where(vaccinated, self._protected, self._natural)

    def abscissa(self, vaccinated: Mask) -> float:
        """λ1(BA − D), the growth rate of a small outbreak."""
        return float(np.linalg.eigvalsh(self._spread(vaccinated) - np.diag(self._delta))[-1])

    def residual(self, vaccinated: Mask) -> float:
        """The smallest eigenvalue of (D − εI)B⁻¹ − A: not negative if the set is enough."""
        resistance = (self._delta - self._decay) / self._positive_beta(vaccinated)
        return -netcure.perron(self._contacts, resistance).root

    def convex_program(
        self, cost: Callable[["cp.Expression"], "cp.Expression"], solver: str = "CLARABEL"
    ) -> Floats:
        """Eq. 7: the best β. `cost` maps a cvxpy expression for γ = 1/β to the total cost."""
        import cvxpy as cp

        from netcure.reference.convex import solve

        # The variable is β̄γ, which is near 1 whatever the unit of time.
        ratio = cp.Variable(self._size, bounds=[1, self._natural / self._protected])
        gamma = ratio / self._natural
        stable = cp.diag(cp.multiply(self._delta - self._decay, gamma)) - self._contacts >> 0
        solve(cp.Problem(cp.Minimize(cost(gamma)), [stable]), solver)
        return np.asarray(self._natural / ratio.value)

    def trace_program(self, solver: str = "CLARABEL") -> Floats:
        """Eq. 8: the best β under eq. 5, which for equal nodes minimises the trace of Γ."""
        slope = self._price / (1 / self._protected - 1 / self._natural)
        return self.convex_program(lambda gamma: slope @ gamma, solver)

    def dual_program(self, solver: str = "CLARABEL") -> tuple[float, Floats]:
        """Eq. 11, with δ − ε for its δ: the bound D* on cᵀβ, and the diagonal of Z."""
        import cvxpy as cp

        from netcure.reference.convex import solve

        z = cp.Variable((self._size, self._size), PSD=True)
        u = cp.Variable(self._size)
        unit = self._natural.mean()  # Keeps the objective's terms near 1.
        margin = self._delta - self._decay
        constraints = [
            u >= self._price * beta / unit + cp.multiply(margin / beta, cp.diag(z))
            for beta in (self._natural, self._positive_beta(np.ones(self._size, dtype=bool)))
        ]
        objective = cp.sum(u) - cp.sum(cp.multiply(self._contacts, z))
        value = solve(cp.Problem(cp.Minimize(objective), constraints), solver)
        return unit * value, unit * z.value.diagonal()

    def dual_bound(self) -> float:
        """Theorem 4.1's D*, without the SDP: eq. 11 is the dual of a partial vaccination too."""
        return float(self._price @ self._natural - self._fractional().lower_bound)

    def fixed_nodes(self) -> tuple[Mask, Mask]:
        """Remark 4.1: the nodes whose Z_ii lies below its threshold, and those above it.

        They are the nodes that get no dose, and a full one, in the best partial vaccination. The
        remark treats them so with whole doses too, which need not be optimal.
        """
        beta = self._fractional().beta
        below = beta >= self._natural * (1 - _AT_LIMIT)
        return below, ~below & (beta <= self._protected * (1 + _AT_LIMIT))

    def greedy_order(self, *, reverse: bool = False, plain: bool = False) -> list[int]:
        """The nodes that greedy vaccinates, or that reverse greedy releases, in order.

        With `plain`, each candidate gets its own eigenproblem. Of tied nodes the first is taken.
        """
        best_change = self._best_by_trying if plain else self._best_by_bisection
        chosen = np.full(self._size, reverse)
        order: list[int] = []
        while len(order) < self._size:
            if not reverse and self._enough(chosen):
                break
            node = best_change(chosen, np.flatnonzero(chosen == reverse))
            chosen[node] = not reverse
            if reverse and not self._enough(chosen):
                break
            order.append(node)
        return order

    def greedy(self) -> Mask:
        """Add the node with the most benefit per unit of cost until the set is enough."""
        return np.isin(np.arange(self._size), self.greedy_order())

    def reverse_greedy(self) -> Mask:
        """From everyone, remove the node with the least benefit while the set stays enough."""
        return ~np.isin(np.arange(self._size), self.greedy_order(reverse=True))

    def degree_threshold(self) -> Mask:
        """Everyone at or above the highest degree that is enough."""
        return self._above_threshold(self._contacts.sum(axis=1))

    def centrality_threshold(self) -> Mask:
        """The same by eigenvector centrality."""
        centrality = netcure.perron(self._contacts).vector
        return self._above_threshold((centrality / centrality.max()).round(10))

    def methods(self) -> dict[str, Mask]:
        """All four answers, by name."""
        return {
            "greedy": self.greedy(),
            "reverse greedy": self.reverse_greedy(),
            "degree": self.degree_threshold(),
            "centrality": self.centrality_threshold(),
        }

    def _positive_beta(self, vaccinated: Mask) -> Floats:
        """The infection rates, with 0 raised to the size of rounding so that it can divide."""
        return np.maximum(self.beta(vaccinated), _LEAST_SHARE * self._natural)

    def _spread(self, vaccinated: Mask) -> Floats:
        """B^½ A B^½, which is symmetric and has the eigenvalues of BA."""
        root = np.sqrt(self._positive_beta(vaccinated))
        return np.asarray(root[:, None] * self._contacts * root)

    def _enough(self, vaccinated: Mask) -> bool:
        """Lemma 3.1, tested by a Cholesky factorisation."""
        margin = self._delta - self._decay + self._noise / 10
        try:
            np.linalg.cholesky(np.diag(margin) - self._spread(vaccinated))
        except np.linalg.LinAlgError:
            return False
        return True

    def _fractional(self) -> "netcure.Vaccination":
        """The best partial vaccination, when a full dose costs what it takes from cᵀβ."""
        box = self._protected, self._natural
        price = np.maximum(self._price * (self._natural - self._protected), _LEAST_PRICE)
        return netcure.vaccinate(self._contacts, box, self._delta, self._decay, price)

    def _above_threshold(self, score: Floats) -> Mask:
        levels = np.r_[np.inf, np.unique(score)[::-1]]
        first = bisect_left(levels[:-1], True, key=lambda level: self._enough(score >= level))
        return np.asarray(score >= levels[first])

    def _best_by_trying(self, chosen: Mask, candidates: Ints) -> int:
        """The candidate whose change lowers the abscissa most per unit of cost: Δ of §IV-A."""
        after = [self.abscissa(chosen ^ (np.arange(self._size) == i)) for i in candidates]
        gain = (self.abscissa(chosen) - np.array(after)) / self._price[candidates]
        tied = gain >= gain.max() - self._noise / self._price.max()
        return int(candidates[tied][0])

    def _best_by_bisection(self, chosen: Mask, candidates: Ints) -> int:
        """The same candidate, from one eigendecomposition.

        The abscissa is below λ when (D + λI)B⁻¹ − A is positive definite. A new β_i changes one
        entry of that matrix, so the matrix determinant lemma tells whether it then is.
        """
        spread = self._spread(chosen)
        tie = self._noise / self._price.max()
        values, vectors = np.linalg.eigh(spread - np.diag(self._delta))
        ratio = self._positive_beta(chosen) / self._positive_beta(~chosen)
        own = ratio[:, None] * vectors**2
        others = vectors * (spread @ vectors)

        def gaining(nodes: Ints, gain: float) -> Ints:
            """Those of the nodes whose change gains more than this per unit of cost."""
            level = values[-1] - gain * self._price[nodes]
            margin = self._delta[nodes] + level
            distance = level[:, None] - values
            with np.errstate(divide="ignore", invalid="ignore"):
                factor = ((margin[:, None] * own[nodes] - others[nodes]) / distance).sum(axis=1)
            # The change can remove one negative eigenvalue, and the determinant then changes sign.
            return np.asarray(nodes[(margin > 0) & ((distance < 0).sum(axis=1) == (factor < 0))])

        # No change moves the abscissa by more than the largest row sum of BA.
        reach = (self._natural * self._contacts.sum(axis=1)).max() / self._price.min() + tie
        releasing = chosen[candidates[0]]
        low = -reach if releasing else 0
        high = low + reach
        leaders = candidates
        while high - low > max(tie / 1000, _NARROWEST * max(high, -low)):
            middle = (low + high) / 2
            ahead = gaining(leaders, middle)
            if ahead.size:
                low = middle
                leaders = ahead
                if ahead.size == 1 and gaining(candidates, low - tie).size == 1:
                    break  # No other node can tie with this one.
            else:
                high = middle
        return int(gaining(candidates, low - tie).min(initial=leaders[0]))
