"""The static problems as cvxpy writes them, to test the engine against."""

import cvxpy as cp
import numpy as np


def needs(matrix, log_beta=0):
    """The δ − decay that each node needs, as a convex expression in log β and a new variable log x.

    `matrix` is a dense adjacency matrix A, in which the row infects the column, so it is Bᵀ. Node i
    needs β_i Σ_j A_ji x_j / x_i. The decay rate is reached if some x > 0 meets all those needs.
    """
    log_x = cp.Variable(len(matrix))
    tails, heads = np.nonzero(matrix)
    into = (np.arange(len(matrix))[:, None] == heads) * matrix[tails, heads]
    return into @ cp.exp(log_x[tails] - (log_x - log_beta)[heads])


def least(objective, constraints):
    """The least value of the objective under the constraints, or infinity if they cannot be met."""
    return cp.Problem(cp.Minimize(objective), constraints).solve("CLARABEL")
