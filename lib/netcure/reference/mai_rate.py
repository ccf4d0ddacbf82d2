"""How fast Algorithm 1 of Mai et al. converges: Theorem 2 and Corollary 1."""

import scipy.sparse as sp
from scipy.sparse.csgraph import shortest_path

from netcure.core.errors import InputError
from netcure.core.network import NetworkLike
from netcure.core.numerics.arrays import Floats, Sparse, rescale, row_sums, scale_rows
from netcure.core.values import PerNode, number
from netcure.reference.mai import weighted_rates


def influence(network: NetworkLike, y: Floats, cost: PerNode = 1) -> Sparse:
    """How far node i's best value (eq. 13) moves per unit of y_l, in row i and column l.

    It is the mean of l's share in what flows into i and in what flows out, so rows sum to 1.
    """
    flows = rescale(weighted_rates(network, cost), y)
    return (_shares(flows) + _shares(sp.csr_array(flows.T))) / 2


def least_influence(network: NetworkLike, iterates: Floats, cost: PerNode = 1) -> float:
    """Theorem 2's η: the least influence of a neighbour at any of the iterates, given as rows.

    The theorem also looks between the iterates, so its η may be smaller, but never larger.
    """
    return float(min(influence(network, y, cost).data.min() for y in iterates))


def theorem_2(network: NetworkLike, alpha: float, eta: float) -> float:
    """The factor μ of eq. 14 by which the error shrinks per step, at worst.

    The theorem is silent on steps of 1 and more, which get μ = 1.
    """
    alpha = number(alpha, "alpha")
    eta = number(eta, "eta")
    diameter = shortest_path(weighted_rates(network), directed=False, unweighted=True).max()
    gamma = max(min(1 - alpha, alpha * eta), 0)
    return float((1 - 2 * gamma**diameter) ** (1 / diameter))


def corollary_1(network: NetworkLike, cost: PerNode = 1) -> float:
    """The value that Corollary 1 offers as a lower bound on η. It is not always one."""
    weights = weighted_rates(network, cost)
    both_ways = sp.csr_array(weights * weights.T)
    if not row_sums(both_ways).all():
        raise InputError("Corollary 1 needs a two-way link at every node")
    return float(_shares(both_ways).data.min() / 2)


def _shares(matrix: Sparse) -> Sparse:
    return scale_rows(matrix, 1 / row_sums(matrix))
