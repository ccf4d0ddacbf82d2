"""The symmetric matrices on which Ottaviano et al. work, and their uniform policy."""

import numpy as np

from netcure.core.errors import InputError
from netcure.core.network import Network, NetworkLike, as_network
from netcure.core.numerics.arrays import Floats
from netcure.models.meanfield import abscissa

#: Logarithms of rates that differ by less than this differ by rounding.
_ROUNDING = 1e-8


def symmetrised(network: NetworkLike) -> Floats:
    """The dense symmetric matrix √(B_ij B_ji), if a diagonal similarity takes B there.

    For a quotient network this is the paper's matrix Q.
    """
    rates = as_network(network).rates.toarray()
    linked = rates > 0
    if (linked == linked.T).all():
        # The similarity exists if log(B_ij / B_ji) = y_i − y_j for some y, so we fit that y.
        logs = np.log(rates, out=np.zeros_like(rates), where=linked)
        skew = logs - logs.T
        laplacian = np.diag(linked.sum(axis=1)) - linked
        y = np.linalg.lstsq(laplacian, skew.sum(axis=1))[0]
        if np.abs(skew - linked * (y[:, None] - y)).max() < _ROUNDING:
            return np.sqrt(rates * rates.T)
    raise InputError("the rates cannot be symmetrised: use hermitian_part for an upper bound")


def hermitian_part(network: NetworkLike) -> Network:
    """(B + Bᵀ)/2. Rates that stop an epidemic on it stop one on B too (§3.2)."""
    net = as_network(network)
    return Network((net.adjacency + net.rates) / 2, net.nodes)


def uniform_rate(network: NetworkLike) -> float:
    """The least curing rate that stops the epidemic if all nodes share it: λ1(B)."""
    return abscissa(network, 0)
