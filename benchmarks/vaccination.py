"""`vaccinate` against cvxpy, whole doses against NetShield, groups, and `steady_state`."""

from collections.abc import Iterator

import networkx as nx
import numpy as np

import netcure
from benchmarks import graphs
from benchmarks.measure import Row, race, require, timed
from netcure.reference.preciado import Problem


def run() -> Iterator[Row]:
    """The rows. As in the paper, δ = 0.1 and a dose leaves a fifth of β."""
    visitors = graphs.dataset("Infectious", directed=False)
    low, high = box = paper_box(visitors, 1.8)
    ours, best = timed(lambda: netcure.vaccinate(visitors.adjacency, box, 0.1))
    theirs, beta = timed(lambda: Problem(visitors, box, 0.1).trace_program("SCS"), 0)
    cost = netcure.power_curve(high, low, 0, 1, 1)(beta).sum()
    require(np.isclose(cost, best.cost, rtol=1e-5), "cvxpy disagrees")
    yield race("`vaccinate`, 240 visitors", ours, "cvxpy with SCS on eq. 8", theirs, 10_000)
    yield _steady_state(visitors)
    yield _equal_doses("240 visitors", visitors)
    yield _equal_doses("workplace", graphs.workplace())
    novel = nx.to_scipy_sparse_array(nx.les_miserables_graph(), weight=None)
    yield _equal_doses("Les Misérables", netcure.Network(novel))
    food = netcure.read_network(graphs.sample("fb-pages-food.edges"), weight=None)
    yield _equal_doses("fb-pages-food", food)
    large = nx.to_scipy_sparse_array(nx.barabasi_albert_graph(10_000, 3, seed=0))
    yield _whole("Barabási–Albert graph, 10,000 nodes", netcure.Network(large), at_most=9.9)
    power = netcure.read_network(graphs.sample("power.gml"))
    yield _whole("`power.gml`", power, at_most=5)
    yield _dose_bound("240 visitors", visitors, 1.8, at_least=30)
    yield _dose_bound("240 visitors", visitors, 2.4, at_least=56)
    yield _dose_bound("fb-pages-food", food, 2.4, at_least=29)
    yield _dose_bound("`power.gml`", power, 2.4, at_least=157)
    florence = nx.to_scipy_sparse_array(nx.florentine_families_graph())
    yield _whole("all sets, 15 Florentine families", netcure.Network(florence))
    dolphins = netcure.read_network(graphs.sample("soc-dolphins.mtx"), weight=None)
    yield _whole("proven, dolphins", dolphins, at_most=2, exact=True)
    yield _whole("proven, Les Misérables", netcure.Network(novel), at_most=2, exact=True)
    votes = graphs.dataset("wiki-Vote", directed=True)
    yield _whole("wiki-Vote, directed", votes)
    yield _fixed_stock(visitors)
    for r0, efficacy in (1.5, 0.8), (2, 0.8), (3, 0.9), (2, 1):
        yield _coverage("Italy", *_italy(18), r0, efficacy)
    for efficacy in 0.8, 1:
        yield _coverage("Italy's 85 ages", *_italy(85), 2, efficacy, at_most=2)
        yield _coverage("300 regions", *_regions(300), 2, efficacy, at_most=2)
    yield _stock_for_groups("Italy's 85 ages", *_italy(85))


def paper_box(network: object, factor: float = 2.4) -> tuple[float, float]:
    """The bounds on β, from a multiple of the threshold."""
    natural = factor * 0.1 / netcure.abscissa(network, 0)
    return 0.2 * natural, natural


def _whole(
    name: str, network: netcure.Network, at_most: float | None = None, exact: bool = False
) -> Row:
    box = paper_box(network)
    seconds, best = timed(lambda: netcure.vaccinate_all_or_nothing(network, box, 0.1, exact=exact))
    require(best.optimal or not exact, "the optimum is not proven")
    detail = f"{best.cost:.0f} doses, bound {best.lower_bound:.0f}"
    return Row(f"Whole doses, {name}", detail, seconds, "s", at_most=at_most)


def _fixed_stock(network: netcure.Network) -> Row:
    box = paper_box(network)
    seconds, best = timed(lambda: netcure.vaccinate_on_budget(network, box, 0.1, 50, whole=True))
    detail = f"abscissa {best.abscissa:.2e}, bound {best.lower_bound:.2e}"
    return Row("The best 50 whole doses, 240 visitors", detail, seconds, "s")


def _dose_bound(name: str, network: netcure.Network, factor: float, at_least: int) -> Row:
    """The bound before any branching."""
    best = netcure.vaccinate_all_or_nothing(network, paper_box(network, factor), 0.1)
    case = f"Bound on whole doses, {name}, R0 = {factor}"
    return Row(
        case, f"the plan takes {best.cost:.0f}", best.lower_bound, "doses", at_least=at_least
    )


def _italy(groups: int) -> tuple[np.ndarray, np.ndarray]:
    """The contacts per person of 18 or 85 age groups, and their shares of the population."""
    if groups == 18:
        names = (
            "../Italy_country_level_M_overall_contact_matrix",
            "../Italy_country_level_age_distribution",
        )
    else:
        names = "Italy_contact_matrix", "Italy_age_distribution"
    contacts, people = (
        np.loadtxt(graphs.sample(f"{name}_{groups}.csv"), delimiter=",") for name in names
    )
    return contacts, people[:, 1] / people[:, 1].sum()


def _regions(count: int) -> tuple[np.ndarray, np.ndarray]:
    """A gravity model: contacts grow with the size of a region, and fall with its distance."""
    random = np.random.default_rng(0)
    places = random.random((count, 2))
    people = random.lognormal(0, 1, count)
    distances = np.linalg.norm(places[:, None] - places, axis=2)
    return people / (0.05 + distances) ** 2, people / people.sum()


def _coverage(
    name: str,
    contacts: np.ndarray,
    shares: np.ndarray,
    r0: float,
    efficacy: float,
    at_most: float | None = None,
) -> Row:
    seconds, plan = timed(lambda: netcure.vaccinate_groups(contacts, shares, efficacy, r0=r0))
    require(plan.gap <= 0.01, "the gap is above 1%")
    case = f"`vaccinate_groups`, {name}, R0 = {r0}, efficacy {efficacy}"
    detail = f"{plan.doses:.2%} of the population, bound {plan.lower_bound:.2%}"
    return Row(case, detail, seconds, "s", at_most=at_most)


def _stock_for_groups(name: str, contacts: np.ndarray, shares: np.ndarray) -> Row:
    """Doses for a quarter of the people, at R0 = 2 and an efficacy of 0.8."""
    seconds, plan = timed(
        lambda: netcure.vaccinate_groups_on_budget(contacts, shares, 0.8, 0.25, r0=2)
    )
    require(plan.gap <= 0.01, "the gap is above 1%")
    detail = f"R = {plan.reproduction_number:.4f}, bound {plan.lower_bound:.4f}"
    return Row(f"`vaccinate_groups_on_budget`, {name}", detail, seconds, "s")


def _equal_doses(name: str, network: netcure.Network) -> Row:
    """Each rival follows its own order, and stops at our number of doses."""
    from graph_tiger.attacks import get_node_ns

    best = netcure.vaccinate_all_or_nothing(network, paper_box(network), 0.1)
    problem, size, doses = Problem(network, paper_box(network), 0.1), len(network), int(best.cost)
    # With a δ that needs no dose, reverse greedy releases everyone, in the same order.
    released = Problem(network, paper_box(network), 0.25).greedy_order(reverse=True)
    rivals = {
        "NetShield": get_node_ns(network.adjacency, doses),
        "greedy": problem.greedy_order()[:doses],
        "reverse greedy": released[size - doses :],
        "degree": np.argsort(-network.rates.sum(axis=1), kind="stable")[:doses],
        "centrality": np.argsort(-netcure.perron(network).vector, kind="stable")[:doses],
    }
    growth = {
        rival: problem.abscissa(np.isin(np.arange(size), nodes)) for rival, nodes in rivals.items()
    }
    detail = ", ".join(
        f"{who} {rate:.2e}" for who, rate in ({"ours": best.abscissa} | growth).items()
    )
    lead = round(min(growth.values()) - best.abscissa, 12) + 0.0
    return Row(f"Abscissa after {doses} whole doses, {name}", detail, lead, "lower", at_least=0)


def _steady_state(network: netcure.Network) -> Row:
    """At twice the threshold. EoN gets the shortest horizon that comes within 1e-7.

    Its integrator's tolerance cannot be set, and it gets no closer. We solve to 1e-10 regardless.
    """
    import EoN

    beta = 2 / netcure.abscissa(network, 0)
    matrix, graph = beta * network.adjacency, nx.from_scipy_sparse_array(network.adjacency)
    ours, state = timed(lambda: netcure.steady_state(matrix, 1))

    def error(horizon: float) -> float:
        options = {"tmax": horizon, "tcount": 2, "return_full_data": True, "nodelist": list(graph)}
        return abs(
            EoN.SIS_individual_based(graph, beta, 1, rho=1, **options)[-1][:, -1] - state
        ).max()

    horizon = next(t for t in 10 * 1.2 ** np.arange(30) if error(t) <= 1e-7)
    theirs, _ = timed(lambda: error(horizon))
    return race("`steady_state`, 240 visitors", ours, f"EoN to time {horizon:.0f}", theirs, 100)
