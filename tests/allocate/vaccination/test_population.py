"""The conventions of contact matrices, and groups of nobody."""

import numpy as np
import pytest
from vaccines import radius

import netcure

pytestmark = pytest.mark.filterwarnings("error")

PEOPLE = np.array([300.0, 900, 150])
TOTAL = np.array([[2700.0, 1500, 90], [1500, 5400, 450], [90, 450, 420]])
PER_PERSON = TOTAL / PEOPLE[:, None]
MATRICES = {"per person": PER_PERSON, "total": TOTAL, "per capita": PER_PERSON / PEOPLE}


@pytest.mark.parametrize("contacts", MATRICES)
@pytest.mark.parametrize("transposed", [False, True])
def test_every_convention_gives_the_same_plan(contacts, transposed):
    matrix = MATRICES[contacts].T if transposed else MATRICES[contacts]
    delta, susceptibility = np.array([4, 6, 3]), np.array([0.6, 1, 1.4])
    options = {"delta": delta, "susceptibility": susceptibility}
    plan = netcure.vaccinate_groups(matrix, PEOPLE, 0.9, contacts=contacts, **options)
    plain = netcure.vaccinate_groups(PER_PERSON, PEOPLE, 0.9, **options)
    # One case in group j causes so many in group i.
    generation = susceptibility[:, None] * PER_PERSON.T / delta
    assert plan.r0 == pytest.approx(radius(generation))
    assert radius((1 - 0.9 * plan.coverage)[:, None] * generation) == pytest.approx(1)
    assert plan.doses == pytest.approx(plain.doses, rel=1e-6)


@pytest.mark.parametrize("matrix", [TOTAL, MATRICES["per capita"], TOTAL + np.eye(3, k=1)])
def test_a_symmetric_matrix_with_unequal_groups_warns_of_both_other_readings(matrix):
    with pytest.warns(UserWarning, match='"total".*"per capita"') as caught:
        netcure.vaccinate_groups(matrix, PEOPLE, 0.9, r0=2)
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize(
    ("matrix", "people", "contacts"),
    [(TOTAL, 500, None), (TOTAL, PEOPLE, "per person"), (np.diag([1, 2, 3]), PEOPLE, None)],
)
def test_a_symmetric_matrix_that_can_be_per_person_does_not_warn(matrix, people, contacts):
    plan = netcure.vaccinate_groups(matrix, people, 0.9, r0=2, contacts=contacts)
    assert plan.reproduction_number == pytest.approx(1)


@pytest.mark.parametrize("contacts", [None, *MATRICES])
def test_a_group_of_nobody_is_left_out_and_keeps_its_row(contacts):
    matrix, options = MATRICES[contacts or "per person"], {"r0": 2, "contacts": contacts}
    network = netcure.Network(matrix, nodes=["young", "middle", "old"])
    with pytest.warns(UserWarning, match="population of 0 are left out: 'middle'"):
        plan = netcure.vaccinate_groups(network, [300, 0, 150], 0.9, **options)
    others = netcure.vaccinate_groups(matrix[::2, ::2], [300, 150], 0.9, **options)
    assert plan.to_frame().index.tolist() == ["young", "middle", "old"]
    assert plan.coverage == pytest.approx(np.insert(others.coverage, 1, 0), abs=1e-5)
