import numpy as np
import pytest
from vaccines import COVERAGES, italy, radius, three_groups

import netcure


@pytest.mark.parametrize("seed", range(8))
def test_no_affordable_coverage_on_a_grid_beats_the_bound(seed):
    matrix, people, efficacy, delta = three_groups(seed)
    already, most = (0.1, 0.8) if seed % 4 == 2 else (0, 1)
    budget = people.sum() * [0.1, 0.3, 0.6, 0.4][seed % 4]
    options = {"delta": delta, "coverage": (already, most), "contacts": "per person"}
    plan = netcure.vaccinate_groups_on_budget(matrix, people, efficacy, budget, **options)

    def reached(coverage):
        return radius((1 - efficacy * coverage)[..., None] * matrix / delta)

    grid = already + COVERAGES * (most - already)
    least = reached(grid)[(grid - already) @ people <= budget].min()
    assert plan.lower_bound <= least and plan.gap <= 0.01
    assert plan.reproduction_number == pytest.approx(reached(plan.coverage))
    assert plan.reproduction_number <= plan.uniform_reproduction_number * (1 + 1e-9)
    assert plan.doses == pytest.approx(people @ (plan.coverage - already)) and plan.doses <= budget


@pytest.mark.parametrize(("budget", "reached"), [(0.1, 1.623894), (0.25, 1.298725)])
def test_italy_matches_slsqp(data, budget, reached):
    plan = netcure.vaccinate_groups_on_budget(*italy(data, 18), 0.8, budget, r0=2)
    assert plan.reproduction_number == pytest.approx(reached, abs=1e-6) and plan.gap <= 0.01
    assert plan.uniform_reproduction_number == pytest.approx(2 * (1 - 0.8 * budget))
    assert "does not stop the epidemic" in plan.summary() and "R0 is 2." in plan.summary()


def test_no_stock_changes_nothing():
    plan = netcure.vaccinate_groups_on_budget([[3, 1], [2, 2]], 10, 0.5, budget=0)
    assert plan.doses == 0 and plan.lower_bound == plan.reproduction_number == pytest.approx(4)


def test_doses_that_gain_nothing_stay_unspent():
    plan = netcure.vaccinate_groups_on_budget(np.diag([4, 3, 1]), 30, 0.5, budget=1000)
    assert plan.lower_bound == pytest.approx(2) == plan.reproduction_number
    assert plan.coverage == pytest.approx([1, 2 / 3, 0], abs=1e-4)


@pytest.mark.parametrize("budget", [10, 25, 40])
def test_a_perfect_vaccine_for_the_smaller_side_ends_all_spread(budget):
    plan = netcure.vaccinate_groups_on_budget([[0, 3], [1, 0]], [10, 30], 1, budget)
    assert plan.reproduction_number == plan.gap == 0 and plan.coverage.tolist() == [1, 0]


def test_a_negative_stock_is_refused():
    with pytest.raises(netcure.InputError, match="budget must be finite and not negative"):
        netcure.vaccinate_groups_on_budget([[2]], 10, 0.5, budget=-1)
