"""Each way to cite a register gives its verdict, and can fail."""

import numpy as np
import pytest

from netcure import InputError
from netcure.compendium import register
from netcure.compendium.claims import ClaimError, Claims

REGISTER = """
citation: A. Author
claims:
  - {id: cost, where: Tab. 1, kind: number, gist: Costs, unit: 1000, note: A cause.,
     printed: {table: tab1, columns: [cost]}, parameters: {hubs: 50}}
  - {id: time, where: Sec. 5, kind: number, gist: Times, printed: ["71 ms", "−1,200.0", "1e-5"]}
  - {id: falls, where: Fig. 2, kind: statement, gist: It falls, note: A cause.}
  - {id: convex, where: Thm. 3, kind: theorem, gist: It is convex, note: A cause.,
     correction: It is concave}
  - {id: mine, where: Fig. 3, kind: number, gist: Doses, printed: "7", withdrawn: It is ours.}
  - {id: limit, where: Thm. 4, kind: theorem, gist: It tends to 0, unchecked: It is a limit.}
"""
RIGHT, WRONG = [1504, 2000.4], [1506, 2000]

PASSING = [
    ("reproduced", lambda c: c["cost"].equals(RIGHT)),
    ("reproduced", lambda c: c["cost"].equals(WRONG, within=0.01, relative=True)),
    ("reproduced", lambda c: c["time"].equals([71.4, -1200.04, 1.4e-5])),
    ("reproduced", lambda c: c["falls"].holds(np.ones(3) > 0, {"slope": -1})),
    ("differs", lambda c: c["cost"].differs(WRONG, second_method=[1506.1, 2000])),
    ("differs", lambda c: c["convex"].differs(-1, second_method=-1, refuted=True)),
    ("misprint", lambda c: c["cost"].misprint(meant=RIGHT, as_printed=WRONG)),
    ("misprint", lambda c: c["convex"].misprint(meant=True, as_printed=[True, False])),
    ("depends", lambda c: c["cost"].depends({"up": RIGHT, "down": WRONG})),
    ("depends", lambda c: c["falls"].depends({"up": True, "down": False}, [1, 2])),
]
FAILING = [
    lambda c: c["cost"].equals(WRONG),
    lambda c: c["cost"].equals([1500]),
    lambda c: c["cost"].equals([1500, np.nan], within=np.inf),
    lambda c: c["falls"].holds([True, False], 0),
    lambda c: c["falls"].holds([], 0),
    lambda c: c["cost"].differs(RIGHT, second_method=RIGHT),
    lambda c: c["cost"].differs(WRONG, second_method=RIGHT),
    lambda c: c["cost"].differs([7], second_method=[7]),
    lambda c: c["convex"].differs(-1, second_method=-1, refuted=False),
    lambda c: c["convex"].differs(-1, second_method=-1.01, refuted=True),
    lambda c: c["cost"].misprint(meant=RIGHT, as_printed=RIGHT),
    lambda c: c["falls"].misprint(meant=False, as_printed=False),
    lambda c: c["falls"].depends({"up": True, "down": True}),
    lambda c: c["falls"].depends({"up": False, "down": False}),
]


@pytest.fixture
def start(tmp_path):
    (tmp_path / "one.yaml").write_text(REGISTER, encoding="utf-8")
    (tmp_path / "tab1.csv").write_text("# A remark, with a comma\nk,cost\n10,1.50\n20,2.000\n")
    entries = register.read(tmp_path / "one.yaml")

    def start(changed=(), other_data="", synthetic=False, hubs=50):
        return Claims(list(changed), other_data, synthetic, print, entries, {"hubs": hubs})

    return start


@pytest.mark.parametrize(("verdict", "check"), PASSING)
def test_good_evidence_gives_the_verdict(start, verdict, check):
    check(claims := start())
    assert claims.rows[0]["verdict"] == verdict


@pytest.mark.parametrize("check", FAILING)
def test_bad_evidence_raises_only_at_the_papers_setting(start, check):
    for claims in (start(), start(other_data="another real network")):
        with pytest.raises(ClaimError, match="this check failed"):
            check(claims)
    check(changed := start(["seed"]))
    assert changed.rows[0]["verdict"] == "not applicable"
    check(synthetic := start(other_data="made-up data", synthetic=True))
    assert synthetic.rows[0]["note"].startswith("fails on made-up data")


def test_a_row_has_the_printed_digits_and_names_the_readings(start):
    (claims := start())["cost"].depends({"up": RIGHT, "down": WRONG})
    assert claims.rows[0] == {
        "claim": "Costs",
        "printed": "1.50, 2.000",
        "computed": "up: 1.504, 2.0004; down: 1.506, 2",
        "verdict": "depends",
        "note": "A cause. Holds: up; fails: down.",
        "kind": "number",
        "where": "Tab. 1",
        "id": "cost",
        "correction": "",
    }


def test_a_false_sentence_is_shown_corrected(start):
    claims = start()
    claims["convex"].differs(-1, second_method=-1, refuted=True)
    claims["convex"].depends({"up": True, "down": False})
    assert repr(claims) == "differs: Corrected: It is concave\ndepends: It is convex"


def test_an_id_that_is_withdrawn_or_unchecked_still_resolves_as_a_check_of_ours(start):
    claims = start()
    claims["mine"].equals(7)
    with pytest.warns(UserWarning, match="lists limit as unchecked"):
        claims["limit"].holds(True, 0)
    assert [(row["kind"], row["printed"]) for row in claims.rows] == [("ours", "")] * 2
    with pytest.raises(ClaimError):
        claims["mine"].equals(8)


def test_a_claim_applies_at_the_parameters_of_its_entry(start):
    (claims := start(hubs=20))["cost"].equals(RIGHT)
    assert claims.rows[0]["note"] == "changed: hubs"


def test_a_theorem_must_hold_anywhere(start):
    with pytest.raises(ClaimError):
        start(["seed"], "made-up data", True)["convex"].holds(False, 0)


def test_other_data_stands_in_only_where_it_is_used(start):
    claims = start(other_data="another real network")
    claims["falls"].holds(True, 0)
    claims["convex"].holds(True, 0)
    claims.cite("falls", stand_in=False).holds(True, 0)
    assert [row["verdict"] for row in claims.rows] == ["stand-in", "reproduced", "reproduced"]


@pytest.mark.parametrize(
    ("check", "message"),
    [
        (lambda c: c["costs"], "no id 'costs'; did you mean 'cost'"),
        (lambda c: c["cost"].holds(True, 0), "is a number"),
        (lambda c: c["falls"].equals(1), "is no number"),
        (lambda c: c["falls"].holds(0.3, 0), "must be true or false"),
        (lambda c: c["falls"].differs(1, second_method=1), "refuted="),
        (lambda c: c["time"].misprint(meant=True, as_printed=False), "needs a note"),
    ],
)
def test_a_wrong_citation_is_named(start, check, message):
    with pytest.raises(InputError, match=message):
        check(start())
