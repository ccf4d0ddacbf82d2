import numpy as np
import pytest
from vaccines import COVERAGES, italy, radius, three_groups

import netcure

PAIR = [[3, 1], [1, 2]]


@pytest.mark.parametrize("seed", range(18))
def test_no_coverage_on_a_grid_beats_the_bound(seed):
    matrix, people, efficacy, delta = three_groups(seed)
    options = {"r0": 3, "delta": delta, "target": 0.9, "contacts": "per person"}
    plan = netcure.vaccinate_groups(matrix, people, efficacy, **options)
    generation = matrix.T / delta * 3 / radius(matrix.T / delta)
    grid = COVERAGES
    least = (grid @ people)[radius((1 - efficacy * grid)[..., None] * generation) <= 0.9].min()
    assert plan.lower_bound <= least and plan.gap <= 0.01
    reached = radius((1 - efficacy * plan.coverage)[:, None] * generation)
    assert plan.reproduction_number == pytest.approx(reached) == pytest.approx(0.9)
    assert plan.reproduction_number <= 0.9 and plan.doses == pytest.approx(people @ plan.coverage)


@pytest.mark.parametrize("efficacy", [0.8, 1])
def test_separate_groups_each_need_their_own_herd_immunity(efficacy):
    plan = netcure.vaccinate_groups(np.diag([2, 4, 0.5, 0]), [10, 20, 30, 40], efficacy)
    assert plan.coverage == pytest.approx(np.array([1 / 2, 3 / 4, 0, 0]) / efficacy, abs=1e-5)
    assert 0.99 * plan.doses <= plan.lower_bound <= 20 / efficacy


@pytest.mark.parametrize(
    ("r0", "efficacy", "share"), [(1.5, 0.8, 0.232577), (2, 0.8, 0.406728), (3, 0.9, 0.540549)]
)
def test_italy_matches_the_best_of_many_local_searches(data, r0, efficacy, share):
    plan = netcure.vaccinate_groups(*italy(data, 18), efficacy, r0=r0, time_limit=600)
    assert plan.doses == pytest.approx(share, abs=1e-6) and plan.gap <= 0.01


def test_without_time_the_answer_comes_with_the_bound_that_it_has():
    one_way = np.roll(np.eye(3), 1, axis=1) * 2
    full, rushed = (netcure.vaccinate_groups(one_way, 1, 0.9, time_limit=t) for t in (60, 0))
    assert 0 < rushed.lower_bound < full.lower_bound <= rushed.doses
    assert rushed.reproduction_number <= 1 and rushed.gap > 0.01
    assert f"more than {np.ceil(1e4 * rushed.gap) / 100:.2f}%" in rushed.summary()


def test_two_runs_agree_to_the_last_bit():
    first, second = (netcure.vaccinate_groups(*three_groups(2)[:3], r0=2) for _ in range(2))
    assert (first.coverage == second.coverage).all() and first.lower_bound == second.lower_bound


def test_a_group_that_the_vaccine_does_not_help_gets_none():
    plan = netcure.vaccinate_groups(PAIR, [1, 1], [0.9, 0], r0=1.5)
    assert plan.coverage[1] == 0 and plan.reproduction_number == pytest.approx(1)


def test_nobody_or_everybody():
    nobody = netcure.vaccinate_groups(PAIR, 1, 0.5, r0=0.9)
    assert nobody.doses == nobody.gap == 0 and nobody.reproduction_number == pytest.approx(0.9)
    assert netcure.vaccinate_groups(PAIR, 1, 0.5, r0=2).coverage == pytest.approx([1, 1])


def test_an_impossible_target_names_the_best_that_can_be_done():
    with pytest.raises(netcure.InfeasibleError, match=r"reproduction number is 1\.5, and 1 is"):
        netcure.vaccinate_groups(PAIR, [1, 1], 0.5, r0=3)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"efficacy": 80}, "efficacy"),
        ({"population": [0, 0]}, "population"),
        ({"population": [1]}, "length 1"),
        ({"delta": 0}, "delta"),
        ({"target": 0}, "target"),
        ({"tolerance": 0}, "tolerance"),
        ({"r0": 0}, "r0"),
        ({"contacts": "totals"}, "'per person', 'total', 'per capita', not 'totals'"),
        ({"susceptibility": -1}, "susceptibility"),
        ({"susceptibility": 0, "r0": 2}, "groups that can be infected"),
        ({"coverage": (0, 70)}, "coverage"),
        ({"coverage": (0.8, 0.7)}, "coverage are reversed"),
        ({"r0": 2, "network": [[0, 1], [0, 0]]}, "no cycle"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(netcure.InputError, match=message):
        netcure.vaccinate_groups(**{"network": PAIR, "population": 1, "efficacy": 0.9} | change)


@pytest.mark.parametrize("size", [3, 5])
def test_a_one_way_ring_is_cut_in_one_place_by_a_perfect_vaccine(size):
    plan = netcure.vaccinate_groups(np.roll(np.eye(size), 1, axis=1), 1, 1, r0=2, time_limit=600)
    assert plan.lower_bound <= 1 - 0.5**size == pytest.approx(plan.doses) and plan.gap <= 0.01


@pytest.mark.parametrize(("r0", "efficacy"), [(1.005, 0.8), (2, 0.8), (4, 1)])
def test_single_years_of_age_are_proven_without_branching(data, r0, efficacy, monkeypatch):
    monkeypatch.delattr("netcure.allocate.engine.branch_and_bound.Search.run")
    assert netcure.vaccinate_groups(*italy(data, 85), efficacy, r0=r0).gap <= 0.01


@pytest.mark.parametrize("seed", range(6))
def test_limits_and_susceptibility_match_a_grid(seed):
    matrix, people, efficacy, delta = three_groups(seed)
    random = np.random.default_rng(seed)
    already, most, susceptibility = random.uniform([0, 0.8, 0.3], [0.3, 1, 2], (3, 3)).T
    options = {"coverage": (already, most), "susceptibility": susceptibility, "delta": delta}
    plan = netcure.vaccinate_groups(
        matrix, people, efficacy, r0=2, contacts="per person", **options
    )

    generation = susceptibility[:, None] * matrix / delta
    generation *= 2 / radius(generation)

    def reached(coverage):
        return radius((1 - efficacy * coverage)[..., None] * generation)

    grid = already + COVERAGES * (most - already)
    least = ((grid - already) @ people)[reached(grid) <= 1].min()
    assert plan.lower_bound <= least and plan.gap <= 0.01
    assert reached(plan.coverage) == pytest.approx(1) == plan.reproduction_number
    assert (already <= plan.coverage).all() and (plan.coverage <= most).all()
    assert plan.group_doses == pytest.approx(people * (plan.coverage - already))
    assert plan.r0 == 2 and plan.reproduction_number_before == pytest.approx(reached(already))
    assert "R0 is 2; the doses already given bring it to 1." in plan.summary()


def test_italy_with_doses_given_and_a_cap_matches_slsqp(data):
    plan = netcure.vaccinate_groups(*italy(data, 18), 0.8, r0=2, coverage=(0.2, 0.7))
    assert plan.doses == pytest.approx(0.292814, abs=1e-6) and plan.gap <= 0.01
    assert plan.uniform_doses == pytest.approx(0.5 / 0.8 - 0.2)


def test_one_coverage_alone_is_the_share_vaccinated_already():
    plan = netcure.vaccinate_groups(np.diag([4, 4, 4]), 100, 1, coverage=[0.5, 0.9, 1])
    assert plan.coverage == pytest.approx([0.75, 0.9, 1]) and plan.doses == pytest.approx(25)


def test_caps_that_are_too_low_are_named():
    with pytest.raises(
        netcure.InfeasibleError, match=r"at its cap the reproduction number is 1\.2"
    ):
        netcure.vaccinate_groups(PAIR, 1, 1, r0=2, coverage=(0.1, 0.4))


def test_a_forgotten_r0_shows():
    assert "R0 is 4." in netcure.vaccinate_groups([[4]], 100, 1).summary()
    assert "R0 is 0.5." in netcure.vaccinate_groups([[0.5]], 100, 1).summary()


def test_a_perfect_vaccine_keeps_its_bound_on_a_full_matrix_that_is_not_reciprocal():
    """Too many groups for the leak of a tiny network, and the mutual arcs alone lose 30%."""
    random = np.random.default_rng(14)
    matrix = (1 + 3 * np.eye(14)) * random.lognormal(0, 1, (14, 14))
    people = random.uniform(1, 3, 14)
    plan = netcure.vaccinate_groups(matrix, people, 1, r0=2, tolerance=0.2, time_limit=20)
    assert plan.gap <= 0.2
