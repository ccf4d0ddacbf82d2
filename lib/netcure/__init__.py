"""Stop an SIS epidemic on a network at least cost.

An edge (u, v, w) means that u infects v at rate w, and in a matrix the row infects the column.
A network is a `Network`, a networkx graph, a SciPy sparse matrix or an array. A per-node value
is a number, a sequence in node order, or a mapping or Series by node label.
"""

from netcure.allocate.budget import BudgetCure, cure_on_budget
from netcure.allocate.containment import Containment, contain
from netcure.allocate.curing import Cure, cure
from netcure.allocate.curves import power_curve
from netcure.allocate.damage import EndemicCost
from netcure.core.errors import ConvergenceError, InputError, NetcureError
from netcure.core.network import Network
from netcure.core.perron import perron
from netcure.models.adaptive import AdaptiveNetwork
from netcure.models.amei import AMEINetwork, EdgeProcess
from netcure.models.markov import MarkovNetwork
from netcure.models.master import MasterEquation
from netcure.models.meanfield import abscissa, steady_state, trajectory
from netcure.models.partitions import equitable_partition, quotient
from netcure.models.simulation import Ensemble, Simulation, ensemble, quasi_stationary, simulate

__all__ = [
    "AMEINetwork",
    "AdaptiveNetwork",
    "BudgetCure",
    "Containment",
    "ConvergenceError",
    "Cure",
    "EdgeProcess",
    "EndemicCost",
    "Ensemble",
    "InputError",
    "MarkovNetwork",
    "MasterEquation",
    "NetcureError",
    "Network",
    "Simulation",
    "abscissa",
    "contain",
    "cure",
    "cure_on_budget",
    "ensemble",
    "equitable_partition",
    "perron",
    "power_curve",
    "quasi_stationary",
    "quotient",
    "simulate",
    "steady_state",
    "trajectory",
]
