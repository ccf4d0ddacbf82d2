"""Matrices with margins, and with the labels that R, pandas and spreadsheets give them."""

import numpy as np
import pandas as pd
import pytest
from reading import arcs, both_ways

import netcure

AGES = ["0-9", "10-19", "20-64", "65+", "care home"]


def square(size, whole):
    values = np.random.default_rng(size).integers(1, 40, (size, size))
    return pd.DataFrame(values if whole else values / 8, AGES[:size], AGES[:size])


def with_totals(frame, name, row=True, column=True):
    frame = frame.assign(**{name: frame.sum(axis=1)}) if column else frame
    return pd.concat([frame, frame.sum().to_frame(name).T]) if row else frame


def on_top(frame, form):
    return frame.set_axis([form(k, name) for k, name in enumerate(frame.columns)], axis=1)


def as_r(_, name):
    return "X" * name[0].isdigit() + name.replace("-", ".").replace("+", ".").replace(" ", ".")


CHANGES = {
    "totals": lambda f: with_totals(f, "Total"),
    "pandas' margins": lambda f: with_totals(f, "All").rename_axis(index="from", columns="to"),
    "totals in a language that we do not know": lambda f: with_totals(f, "Jumla"),
    "a row of them": lambda f: with_totals(f, "Jumla", column=False),
    "a column of them": lambda f: with_totals(f, "Jumla", row=False),
    "totals first": lambda f: with_totals(f, "Insgesamt").iloc[
        np.r_[-1, : len(f)], np.r_[-1, : len(f)]
    ],
    "all ages, without a corner": lambda f: pd.concat(
        [with_totals(f, "All groups", row=False), f.sum().to_frame("All groups").T]
    ),
    "remarks": lambda f: f.assign(Notes=["see text"] + [None] * (len(f) - 1)),
    "no remarks": lambda f: f.assign(Notes=None),
    "remarks after totals": lambda f: with_totals(f, "Sum").assign(Hinweis="ok"),
    "population": lambda f: f.assign(Population=1000),
    "capitals": lambda f: on_top(f.rename(index="age {}".format), lambda _, name: f"AGE {name}"),
    "R's names": lambda f: on_top(f, as_r),
    "R's placeholders": lambda f: on_top(f, lambda k, _: f"V{k + 1}"),
    "pandas' numbers": lambda f: on_top(f, lambda k, _: k),
    "a prefix": lambda f: on_top(f, lambda _, name: f"contact_{name}"),
    "a prefix and totals": lambda f: with_totals(on_top(f, lambda _, name: f"to {name}"), "Total"),
    "another order": lambda f: on_top(f, as_r).iloc[:, ::-1],
    "a column of labels": lambda f: f.reset_index(names="group"),
    "axis titles": lambda f: pd.concat({"Participant": pd.concat({"Contact": f}, axis=1)}),
    "a title row for the side": lambda f: pd.concat({"n": f}, axis=1).rename_axis("age"),
}


@pytest.mark.parametrize(
    ("size", "whole", "form"), [(3, 0, "csv"), (4, 1, "xlsx"), (5, 1, "notes"), (2, 0, ";")]
)
@pytest.mark.parametrize("change", CHANGES)
def test_margins_and_labels(read, tmp_path, change, size, whole, form):
    frame = CHANGES[change](expected := square(size, whole))
    if form == "xlsx":
        frame.to_excel(tmp_path / "m.xlsx")
        content = (tmp_path / "m.xlsx").read_bytes()
    elif form == "notes":
        content = f"Table 2\n\n{frame.to_csv()}\nSource: our survey, 2021\n* per day\n"
    else:
        content = frame.to_csv(**({"sep": ";", "decimal": ","} if form == ";" else {}))
    network = read(content)
    np.testing.assert_array_equal(network.adjacency.toarray(), expected)
    assert [node.removeprefix("age ") for node in network.nodes] == AGES[:size]


BODY = ["0,2.5,1", "3,0,4", "1.5,6,0"]


@pytest.mark.parametrize(
    ("text", "nodes", "words"),
    [
        ('"V1","V2","V3"\n{}\n{}\n{}', "V1 V2 V3", "a matrix"),
        ('"V1","V2","V3"\n"1",{}\n"2",{}\n"3",{}', "1 2 3", "row '1' taken as column 'V1'"),
        (",a,b,c\n0,{}\n1,{}\n2,{}", "a b c", "in order"),
        (",1,2,3\n1.0,{}\n2.0,{}\n3.0,{}", "1.0 2.0 3.0", "a matrix"),
        ("code,name,a,b,c\na,Ash,{}\nb,Oak,{}\nc,Elm,{}", "a b c", "dropped: column 'name'"),
        ("a,b,c,group\n{},a\n{},b\n{},c", "a b c", "a matrix"),
        ("a,b,c,Total\n{},3.5\n{},7\n{},7.5", "a b c", "dropped: column 'Total'"),
        ("a,{}\nb,{}\nc,{}\nTotal,4.5,8.5,5", "a b c", "dropped: line 4"),
        ("{},3.5\n{},7\n{},7.5\n4.5,8.5,5,18", "0 1 2", "dropped: line 4, column 4"),
        ("{}\n{}\n{}\nSource: a survey", "0 1 2", "dropped: line 4"),
        (",a,b,All\na,{}\nb,{}\nAll,{}", "a b All", "a matrix"),
    ],
)
def test_other_frames_around_the_entries(read, text, nodes, words):
    network = read(text.format(*BODY))
    np.testing.assert_array_equal(network.adjacency.toarray(), np.loadtxt(BODY, delimiter=","))
    assert (network.nodes, words in network.reading) == (tuple(nodes.split()), True)


@pytest.mark.parametrize("mark", ["NA", "-", "NaN"])
@pytest.mark.parametrize("text", [",a,b,c\na,?,1,2\nb,1,?,3\nc,2,3,?", "? 1 2\n1 ? 3\n2 3 ?"])
def test_only_the_diagonal_may_lack_values(read, text, mark):
    text = text.replace("?", mark)
    assert read(text).adjacency.toarray().tolist() == [[0, 1, 2], [1, 0, 3], [2, 3, 0]]
    with pytest.raises(netcure.InputError, match=f"the entry {mark} is not a number"):
        read(text.replace("3", mark, 1))


def test_totals_may_be_formulas_without_a_value_and_entries_may_not(tmp_path):
    frame = with_totals(square(3, whole=True), "Total").astype(object)
    frame.iloc[-1] = frame.iloc[:, -1] = "=SUM(B2:B4)"
    frame.to_excel(path := tmp_path / "m.xlsx")
    assert len(netcure.read_network(path)) == 3
    frame.iloc[1, 0] = "=C2"
    frame.to_excel(path)
    with pytest.raises(netcure.InputError, match="line 3: the entry is a formula"):
        netcure.read_network(path)


def test_sums_by_chance_are_no_totals(read):
    for rows in ("a,1,2,3\nb,2,4,6\nc,3,6,9", "a,0,1,1\nb,1,0,1\nc,1,1,2"):
        assert len(read(f",a,b,c\n{rows}")) == 3


def test_different_origins_and_destinations(read):
    text = "home,b,a,z\na,1,0,2\nb,0,3,0\nc,4,0,0\nd,0,5,0\ne,0,0,6"
    with pytest.raises(netcure.InputError, match=r"different labels.*--layout matrix"):
        read(text)
    expected = {"ab": 1, "az": 2, "ba": 3, "cb": 4, "da": 5, "ez": 6}
    assert arcs(read(text, layout="matrix")) == {tuple(k): w for k, w in expected.items()}


@pytest.mark.parametrize("corner", ["", "person"])
def test_persons_by_places(read, corner):
    text = f"{corner},x,y,z\na,1,0,0\nb,1,1,0\nc,0,0,1\nd,0,1,0\ne,1,0,0"
    with pytest.raises(netcure.InputError, match="--layout matrix"):
        read(text)
    expected = dict.fromkeys(map(tuple, ["ax", "bx", "by", "cz", "dy", "ex"]), 1)
    assert arcs(read(text, layout="matrix")) == both_ways(expected)


@pytest.mark.parametrize("size", [2, 3, 5])
@pytest.mark.parametrize("top", [AGES, [0, 10, 20, 65, 80]])
def test_a_column_of_labels_that_was_left_empty(read, size, top):
    expected = square(size, whole=True).set_axis(top[:size], axis=1)
    network = read(expected.set_axis([""] * size).to_csv(index_label="age"))
    np.testing.assert_array_equal(network.adjacency.toarray(), expected)
    assert network.nodes == tuple(map(str, top[:size]))


@pytest.mark.parametrize("name", ["Ogółem", "Jumla"])
def test_totals_in_front_in_any_language(read, name):
    order = np.r_[-1, :4]
    frame = with_totals(expected := square(4, whole=True), name).iloc[order, order]
    np.testing.assert_array_equal(read(frame.to_csv()).adjacency.toarray(), expected)
