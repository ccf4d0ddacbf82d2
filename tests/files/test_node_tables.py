"""Per-node tables: joined by label, with rows to spare, or as one bare column."""

import numpy as np
import pandas as pd
import pytest

import netcure
from netcure.files.node_tables import read_partial_values, value_columns

BARE = "5,1,0\n2,4,0\n0,1,3"


@pytest.fixture
def table(tmp_path):
    def table(text):
        (tmp_path / "nodes.csv").write_text(text)
        return tmp_path / "nodes.csv"

    return table


@pytest.mark.parametrize(
    "text",
    [
        "a 1.5\nb 2\n007 3",
        "Prices\n\nNAME;Group;Cost\n007;x;3\na;x;1,5\nb;y;2\n",
        "cost,who\r\r\n3,007\r\r\n2,b\r\r\n1.5,a",
    ],
)
def test_node_tables_join_by_label(read, tmp_path, text):
    (table := tmp_path / "nodes.csv").write_bytes(text.encode())
    assert netcure.read_node_values(table, read("a b\nb 007"), kind="cost").tolist() == [1.5, 2, 3]
    core = read("a b\nb a\nb 007", largest_component=True)
    assert netcure.read_node_values(table, core, kind="cost").tolist() == [1.5, 2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,1", "no row for node 'b'"),
        ("z,1\na,1", "line 1: the network has no node 'z'; and no row for node 'b'"),
        ("a,1\nb,1\na,2", "line 3: more than one row for 'a'"),
        ("node,x,y\na,1,2\nb,1,2", "'x', 'y'"),
        ("a,1\nb,dear", "line 2: the cost 'dear'"),
    ],
)
def test_node_tables_name_their_faults(read, tmp_path, text, message):
    (table := tmp_path / "nodes.csv").write_text(text)
    with pytest.raises(netcure.InputError, match=message):
        netcure.read_node_values(table, read("a b"), kind="cost")


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("z,9\nb,2\na,1", "1 row left out, as the network has no node 'z'"),
        ("who,cost\na,1\nz,NA\nb,2", "1 row left out"),
        ("who;cost\nz;\nz;-1\na;1\n\nb;2\ny;#N/A", "3 rows left out"),
        ('who,cost,remark\nz,?,"two\nlines"\na,1,\nb,2,', "1 row left out"),
    ],
)
def test_a_row_without_a_node_is_left_out_whatever_it_holds(read, table, text, note):
    with pytest.warns(UserWarning, match=f"nodes.csv: {note}"):
        assert netcure.read_node_values(table(text), read("a b"), kind="cost").tolist() == [1, 2]


def test_a_fault_below_a_row_that_is_left_out_keeps_its_line(read, table):
    with pytest.raises(netcure.InputError, match="line 4: the cost 'dear'"):
        netcure.read_node_values(table("a,1\nz,2\n\nb,dear"), read("a b"), kind="cost")


def test_row_numbers_that_cover_the_nodes_are_not_taken_as_labels(read, table):
    network = read("from,to\n1,2\n2,3")
    text = ",farm,cost\n0,1,5\n1,2,6\n2,3,7\n3,4,8"
    with pytest.raises(netcure.InputError, match="column 1 or in column 'farm'"):
        netcure.read_node_values(table(text), network, kind="cost")
    with pytest.warns(UserWarning, match="no node '4'"):
        values = netcure.read_node_values(table(text.replace("farm", "node")), network, kind="cost")
    assert values.tolist() == [5, 6, 7]


def test_a_far_longer_table_does_not_fit_a_matrix_without_labels(read, table):
    years = table("".join(f"{age},100\n" for age in range(9)))
    with pytest.raises(netcure.InputError, match="9 rows for 3 nodes"):
        netcure.read_node_values(years, read(BARE, layout="matrix"))


@pytest.mark.parametrize("top", ["", "people\n", "number of people\n", "Census\n\npeople\n"])
@pytest.mark.parametrize("labels", ["", "V1,V2,V3\n"])
def test_a_bare_column_goes_in_order_with_a_bare_matrix(read, table, top, labels):
    path = table(top + "30\n2\n1\n")
    whole = read(labels + BARE, layout="matrix")
    assert netcure.read_node_values(path, whole).tolist() == [30, 2, 1]
    assert netcure.read_node_values(path, netcure.Network(np.eye(3))).tolist() == [30, 2, 1]
    part = read(labels + BARE, layout="matrix", largest_component=True)
    assert netcure.read_node_values(path, part).tolist() == [30, 2]


def test_a_bare_column_with_rows_that_are_numbered_as_decimals(read, table):
    network = read(",0.0,1.0\n0.0,0.5,2\n1.0,3,0.5", layout="matrix")
    assert netcure.read_node_values(table("7\n4"), network).tolist() == [7, 4]


def test_a_bare_column_in_a_workbook_and_one_of_groups(read, table, tmp_path):
    network = read(BARE, layout="matrix")
    pd.DataFrame({"people": [30, 2, 1]}).to_excel(tmp_path / "people.xlsx", index=False)
    assert netcure.read_node_values(tmp_path / "people.xlsx", network).tolist() == [30, 2, 1]
    for text in ("x\ny\nx", "ward\nx\ny\nx"):
        assert list(netcure.read_node_values(table(text), network, kind="group")) == list("xyx")


@pytest.mark.parametrize(
    ("links", "column", "message"),
    [
        ("from,to\n0,1\n1,2", "3\n2\n1", "the network has labels"),
        (",a,b\na,1,2\nb,3,4", "3\n2", "the network has labels"),
        ("0.5,1\n1,0.5", "3\n2\n1", "each of the 2 nodes.*has 3"),
        ("0.5,1\n1,0.5", "people\n3", "each of the 2 nodes.*has 1"),
    ],
)
def test_a_bare_column_that_cannot_be_matched(read, table, links, column, message):
    with pytest.raises(netcure.InputError, match=message):
        netcure.read_node_values(table(column), read(links))


def test_a_plan_for_another_network(read, table):
    network = read("from,to\n1,2\n2,3")
    plan = table("node,delta,cost\n3.0,0.5,1\n7,2,2\n1,4,3")
    assert value_columns(plan, network) == ["delta", "cost"]
    found = read_partial_values(plan, network, "delta")
    assert found.values.tolist() == [4, 0.5]
    assert found.has_row.tolist() == [True, False, True]
    assert found.strangers == ["7"]


def test_the_values_of_a_plan_for_other_nodes_are_not_taken_as_labels(read, table):
    plan = table("node,delta\na,1\nb,2")
    found = read_partial_values(plan, read("from,to\n1,2\n2,3"))
    assert not found.has_row.any()
    assert found.strangers == ["a", "b"]
