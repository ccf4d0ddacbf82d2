"""On two nodes, two numbers could be limits or one value each. They are limits."""

import warnings

import numpy as np
import pytest

import netcure

PAIR = 2 * np.array([[0, 1], [1, 0]])
CALLS = {
    "cure": lambda kind: netcure.cure(PAIR, delta=kind([1, 3])).cost,
    "cure_on_budget": lambda kind: netcure.cure_on_budget(PAIR, 3, delta=kind([1, 3])).abscissa,
    "frontier": lambda kind: netcure.frontier(PAIR, delta=kind([1, 3]), decays=[0]).cost[0],
    "vaccinate": lambda kind: netcure.vaccinate(PAIR, kind([0.2, 1]), 1).cost,
    "vaccinate_on_budget": lambda kind: (
        netcure.vaccinate_on_budget(PAIR, kind([0.2, 1]), 1, 1).cost
    ),
    "contain beta": lambda kind: netcure.contain(PAIR, kind([0.2, 1]), (1, 3), 1).abscissa,
    "contain delta": lambda kind: netcure.contain(PAIR, (0.2, 1), kind([1, 3]), 1).abscissa,
}


@pytest.mark.parametrize("kind", [list, np.array])
@pytest.mark.parametrize("name", CALLS)
def test_a_list_or_an_array_means_limits_and_warns_at_the_callers_line(name, kind):
    with pytest.warns(UserWarning, match="is read as the limits .* for one value each") as caught:
        answer = CALLS[name](kind)
    assert [warning.filename for warning in caught] == [__file__]
    with warnings.catch_warnings(action="error"):
        assert answer == CALLS[name](tuple)


@pytest.mark.filterwarnings("error")
def test_what_has_one_reading_does_not_warn():
    np.testing.assert_allclose(netcure.cure(PAIR, delta={0: 1, 1: 5}).delta, [1, 5])
    np.testing.assert_allclose(netcure.cure(PAIR, delta=[[1, 1], [3, 3]]).delta, 2)
    np.testing.assert_allclose(netcure.cure(PAIR, delta=[1, [3, 3]]).delta, 2)
    np.testing.assert_allclose(netcure.cure(np.zeros((3, 3)), delta=[1, 3]).delta, 1)
