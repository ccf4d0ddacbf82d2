"""The public names of the package."""

from netcure.allocate.containment.contain import Containment, contain
from netcure.allocate.curing.cure import Cure, cure
from netcure.allocate.curing.endemic_cost import EndemicCost
from netcure.allocate.curing.least_illness import LeastIllness, least_illness
from netcure.allocate.curing.on_budget import BudgetCure, cure_on_budget
from netcure.allocate.engine.cost_curves import power_curve
from netcure.allocate.frontier import Frontier, frontier
from netcure.allocate.vaccination.groups import GroupVaccination, vaccinate_groups
from netcure.allocate.vaccination.groups_on_budget import (
    BudgetGroupVaccination,
    vaccinate_groups_on_budget,
)
from netcure.allocate.vaccination.on_budget import BudgetVaccination, vaccinate_on_budget
from netcure.allocate.vaccination.partial import Vaccination, vaccinate
from netcure.allocate.vaccination.whole_doses import Doses, vaccinate_all_or_nothing
from netcure.core.errors import ConvergenceError, InfeasibleError, InputError, NetcureError
from netcure.core.network import Network
from netcure.files.node_tables import read_node_values
from netcure.files.reading import read_contacts, read_network
from netcure.models.adaptive import AdaptiveNetwork
from netcure.models.amei import AMEINetwork, EdgeProcess
from netcure.models.contact_log import ContactLog
from netcure.models.markov import MarkovNetwork
from netcure.models.meanfield import abscissa, steady_state
from netcure.models.partitions import equitable_partition, quotient
from netcure.models.sensitivity import best_response, sensitivity
from netcure.models.threshold import perron, reproduction_number
from netcure.models.trajectory import trajectory
from netcure.simulation.illness import illness
from netcure.simulation.master_equation import MasterEquation
from netcure.simulation.results import Ensemble, Illness, Simulation
from netcure.simulation.runs import ensemble, quasi_stationary, simulate

__all__ = [
    "AMEINetwork",
    "AdaptiveNetwork",
    "BudgetCure",
    "BudgetGroupVaccination",
    "BudgetVaccination",
    "ContactLog",
    "Containment",
    "ConvergenceError",
    "Cure",
    "Doses",
    "EdgeProcess",
    "EndemicCost",
    "Ensemble",
    "Frontier",
    "GroupVaccination",
    "Illness",
    "InfeasibleError",
    "InputError",
    "LeastIllness",
    "MarkovNetwork",
    "MasterEquation",
    "NetcureError",
    "Network",
    "Simulation",
    "Vaccination",
    "abscissa",
    "best_response",
    "contain",
    "cure",
    "cure_on_budget",
    "ensemble",
    "equitable_partition",
    "frontier",
    "illness",
    "least_illness",
    "perron",
    "power_curve",
    "quasi_stationary",
    "quotient",
    "read_contacts",
    "read_network",
    "read_node_values",
    "reproduction_number",
    "sensitivity",
    "simulate",
    "steady_state",
    "trajectory",
    "vaccinate",
    "vaccinate_all_or_nothing",
    "vaccinate_groups",
    "vaccinate_groups_on_budget",
    "vaccinate_on_budget",
]
