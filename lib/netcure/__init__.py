"""Stop an SIS epidemic on a network at least cost.

An edge (u, v, w) means that u infects v at rate w, and in a matrix the row infects the column.
A network is a `Network`, a networkx graph, a SciPy sparse matrix or an array. A per-node value
is a number, a sequence in node order, or a mapping or Series by node label.
"""

from netcure.allocate.budget import BudgetCure, cure_on_budget
from netcure.allocate.curing import Cure, cure
from netcure.allocate.damage import EndemicCost
from netcure.core.errors import ConvergenceError, InputError, NetcureError
from netcure.core.network import Network
from netcure.core.perron import perron
from netcure.models.meanfield import abscissa, steady_state, trajectory
from netcure.models.partitions import equitable_partition, quotient

__all__ = [
    "BudgetCure",
    "ConvergenceError",
    "Cure",
    "EndemicCost",
    "InputError",
    "NetcureError",
    "Network",
    "abscissa",
    "cure",
    "cure_on_budget",
    "equitable_partition",
    "perron",
    "quotient",
    "steady_state",
    "trajectory",
]
