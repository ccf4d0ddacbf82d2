"""Networks on which plain iterations crawl, and the budget solvers on a large real one."""

from collections.abc import Iterator
from functools import partial

import netcure
from benchmarks import graphs
from benchmarks.measure import Row, duration, timed


def run() -> Iterator[Row]:
    """The rows."""
    yield _all_solvers("500×500 grid, random rates", graphs.grid(500))
    yield _all_solvers("Directed ring, 100,000 nodes", graphs.ring(100_000))
    yield _all_solvers("100,000 strong components", graphs.triangles(100_000))
    for name in ("minnesota.mat", "power.gml", "out.opsahl-usairport"):
        yield _all_solvers(f"`{name}`", netcure.read_network(graphs.sample(name)).adjacency)

    network = netcure.read_network(graphs.sample("soc-Slashdot0902.txt.gz"))
    beta, budget = 2 / netcure.abscissa(network, 0), len(network) / 100
    seconds, best = timed(lambda: netcure.contain(network, (beta / 5, beta), (1, 2), budget), 0)
    detail = f"abscissa {best.abscissa:.4f}, gap {best.abscissa - best.lower_bound:.0e}"
    yield Row("`contain`, Slashdot", detail, seconds, "s", at_most=120)
    half = netcure.cure(network).cost / 2
    seconds, spent = timed(lambda: netcure.cure_on_budget(network, half), 0)
    detail = f"{spent.prevalence:.1%} infected, proven bound {spent.lower_bound:.1%}"
    yield Row("`cure_on_budget`, Slashdot, half of the need", detail, seconds, "s", at_most=120)


def _all_solvers(name: str, matrix: object) -> Row:
    """At twice the threshold. The vaccine gets each link in both directions."""
    both = netcure.Network(matrix).adjacency + netcure.Network(matrix).rates
    radius, beta = netcure.abscissa(matrix, 0), 2 / netcure.abscissa(both, 0)
    calls = [
        partial(netcure.cure, matrix),
        partial(netcure.abscissa, matrix, 0),
        partial(netcure.steady_state, matrix, radius / 2),
        partial(netcure.vaccinate, both, (beta / 5, beta), 1),
    ]
    seconds = {call.func.__name__: timed(call, 0.3)[0] for call in calls}
    detail = ", ".join(f"`{solver}` {duration(time)}" for solver, time in seconds.items())
    return Row(name, detail, max(seconds.values()), "s at most")
