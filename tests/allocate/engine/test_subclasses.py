"""A subclass of `Costs` that was written against a release works as it did."""

import doctest

import numpy as np
import pytest
from helpers import grid

from netcure import ConvergenceError, Network
from netcure.allocate.engine.costs import Costs
from netcure.allocate.engine.cycles import Cycles
from netcure.allocate.engine.solve import methods_for, newton_in_z, solve

#: From docs/contributing.md of ecb4fe0, letter for letter. df8529d showed no subclass.
RELEASED = """
>>> import numpy as np
>>> from netcure import Network
>>> from netcure.allocate.engine.costs import Costs
>>> from netcure.allocate.engine.cycles import Cycles
>>> from netcure.allocate.engine.solve import solve
>>> class Squares(Costs):
...     def cost(self, g):
...         return g**2
...
...     def step(self, pressure):  # minimises g² + pressure² / g
...         return np.cbrt(pressure**2 / 2).clip(self.low, self.high)
...
...     def dual(self, flow, at):  # the least of g² − flow · log(g / at)
...         g = np.sqrt(flow / 2).clip(self.low, self.high)
...         return g**2 - flow * np.log(g / at)
>>> star = Cycles.of(Network.from_edges([("hub", leaf) for leaf in "abcd"]))
>>> best = solve(star, Squares(low=np.full(5, 0.1), high=np.full(5, 9.0)), 1e-8)
>>> round(best.cost, 5), round(best.lower_bound, 5)
(16.0, 16.0)
"""


class Roots(Costs):
    """φ(g) = √g, which is convex in log g but not in g."""

    def cost(self, g):
        return np.sqrt(g)

    def step(self, pressure):
        return ((2 * pressure**2) ** (2 / 3)).clip(self.low, self.high)

    def dual(self, flow, at):
        g = (4 * flow**2).clip(self.low, self.high)
        return np.sqrt(g) - flow * np.log(g / at)


class DampedRoots(Roots):
    damping = 0.5


class StatedRoots(Roots):
    convex = False


def test_the_subclass_in_the_released_manual():
    example = doctest.DocTestParser().get_doctest(RELEASED, {}, "released", None, 0)
    assert doctest.DocTestRunner().run(example) == (0, 9)


@pytest.mark.parametrize("kind", [DampedRoots, StatedRoots])
def test_a_cost_that_is_not_convex_in_g(kind):
    # A star of four leaves is held if hub · leaf = 4, and √hub + 4 √leaf is least at hub = 8.
    star = Cycles.of(Network.from_edges([("hub", leaf) for leaf in "abcd"]))
    costs = kind(low=np.full(5, 0.1), high=np.full(5, 9.0))
    best = solve(star, costs, 1e-8)
    assert best.cost == pytest.approx(4 * np.sqrt(2), rel=1e-8)
    assert best.g == pytest.approx([8, 0.5, 0.5, 0.5, 0.5], rel=1e-3)
    assert not costs.convex
    assert costs.damping < 1
    assert newton_in_z not in methods_for(star, costs)


def test_a_damped_subclass_gives_the_answer_of_the_release():
    costs = DampedRoots(low=np.full(100, 1.0), high=np.full(100, 4.2))
    assert costs.damping == 0.5
    best = solve(Cycles.of(Network(grid(10))), costs, 1e-8)
    assert best.cost == pytest.approx(188.993455368, rel=1e-8)


def test_a_damping_says_nothing_once_convexity_is_stated():
    class Cautious(Roots):
        convex = True
        damping = 0.5

    assert Cautious.convex


@pytest.mark.parametrize(("error", "message"), [(1, "`dual` is wrong"), (np.nan, "not a number")])
def test_a_wrong_dual_is_no_proof(error, message):
    class Mistaken(StatedRoots):
        smooth = False

        def dual(self, flow, at):
            return super().dual(flow, at) + error

    with pytest.raises(ConvergenceError, match=message):
        solve(Cycles.of(Network(grid(3))), Mistaken(np.ones(9), np.full(9, 5.0)), 1e-8)
