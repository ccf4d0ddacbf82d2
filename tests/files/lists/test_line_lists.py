"""Line lists, totals and times as people save them, and small lists that only resemble them."""

import pandas as pd
import pytest
from reading import arcs, both_ways

import netcure

CHAIN = {("a", "b"): 1, ("a", "c"): 1}


@pytest.mark.parametrize("header", ["", "x y z\n", "source target weight\n"])
@pytest.mark.parametrize(
    "rows",
    [
        "1 2 1\n1 3 2\n1 4 3\n1 5 4",
        "2 1 1\n3 1 1\n4 1 1",
        "2 1 1\n2 3 2\n2 5 3",
        "1 3 2\n1 2 3",
        "1 2 2\n2 3 3",
        "1 2 5\n2 3 3\n3 4 1\n4 5 4\n5 1 2",
        "1 2 10\n2 3 20\n3 1 30",
        "a b 1\nb c 2\nc a 3",
    ],
)
def test_stars_and_chains_are_no_evidence_against_the_first_two_columns(read, header, rows):
    expected = {(u, v): int(w) for u, v, w in map(str.split, rows.splitlines())}
    assert arcs(read(header + rows)) == both_ways(expected)


def test_row_numbers_beside_a_ring_still_stop(read):
    with pytest.raises(netcure.InputError, match="--source giver --target taker"):
        read("nr,giver,taker\n1,2,3\n2,3,4\n3,4,1\n4,1,2")


@pytest.mark.parametrize("index", [range(5), pd.RangeIndex(1, 6, name="No")])
def test_row_numbers_are_not_the_cases(read, index):
    frame = pd.DataFrame({"patient": [2, 3, 4, 5, 6], "infected_by": [None, 2, 2, 3, 4]}, index)
    network = read(frame.to_csv(), directed=True)
    assert set(arcs(network)) == set(map(tuple, ["23", "24", "35", "46"]))
    assert "only among" not in network.reading


@pytest.mark.parametrize("word", ["Unknown", "-", "?", "NA", "-1"])
def test_an_unknown_infector_is_no_node(read, word):
    network = read(f"case,infector\na,{word}\nb,a\nc,a\nd,{word}", directed=True)
    assert (network.nodes, arcs(network)) == (tuple("abcd"), CHAIN)
    assert f"{word!r} taken as no known infector" in network.reading
    assert word in read(f"case,infector\n{word},\nb,{word}").nodes


def test_an_infector_that_is_no_case_is_named(read):
    assert "'abroad' only among the infectors" in read("id,infector\na,abroad\nb,a").reading


@pytest.mark.parametrize(
    "text",
    [
        "case,age,infector\na,30,\nb,8,a\nc,9,a\nTotal,3,\n,,\n",
        "case;infector\na;\nb;a\nc;a\nTotal cases: 3;",
        "from,to,n\na,b,1\na,c,1\n,Summe,2",
        "from,to,n\na,b,1\na,c,1\nTotal,Total,2",
    ],
)
def test_a_last_row_of_totals_is_dropped(read, text):
    network = read(text, directed=True)
    assert (network.nodes, arcs(network)) == (tuple("abc"), CHAIN)
    assert "dropped as a total" in network.reading


@pytest.mark.parametrize("text", ["a,b\nb,c\nTotal,a", "All,1\n1,2\nAll,2", "1 2\n2 3\nSum 1"])
def test_a_node_may_be_called_like_a_total(read, text):
    assert read(text).links == 3


def test_totals_among_the_kinds_of_rows_are_not_added_to_their_parts(read):
    rows = [f"{kind},{pair},1" for kind in ("home", "work", "all") for pair in ("a,b", "b,a")]
    with pytest.raises(netcure.InputError, match=r"'setting' is 'all'.*remove"):
        read("\n".join(["setting,from,to,n", *rows]))
    assert arcs(read("\n".join(["setting,from,to,n", *rows[:4]]))) == both_ways({("a", "b"): 2})


@pytest.mark.parametrize("text", ['"","age","n"\n"1","a",4\n"2","b",5', "age,n\na,4\nb,5\nTotal,9"])
def test_node_tables_with_row_numbers_or_a_total(read, tmp_path, text):
    (path := tmp_path / "nodes.csv").write_text(text)
    assert netcure.read_node_values(path, read("a b")).tolist() == [4, 5]


@pytest.mark.parametrize(
    ("header", "row", "start"),
    [
        (",contact_time,day,id1,id2", "{k},{k}0,1,{k},9", 0),
        ("", "{k} 9 1 16000000{k}0", 1_600_000_000),
        ("date,time,i,j", "1970-01-02,00:00:{k}0,{k},9", 86_400),
    ],
)
def test_contacts_take_the_finest_time(tmp_path, header, row, start):
    (path := tmp_path / "c.csv").write_text("\n".join([header, *(row.format(k=k) for k in "1234")]))
    expected = [[start + 10 * k, str(k), "9"] for k in (1, 2, 3, 4)]
    assert netcure.read_contacts(path).to_numpy().tolist() == expected


@pytest.mark.parametrize("trait", ["age", "school"])
def test_what_describes_the_infector_is_not_the_infector(read, trait):
    text = f"case_id,{trait},infector_{trait},infector_id\n1,3,,\n2,1,3,1\n3,9,3,1\n4,7,1,2"
    assert set(arcs(read(text, directed=True))) == {("1", "2"), ("1", "3"), ("2", "4")}


def test_the_census_names_work_before_home(read):
    assert arcs(read("w_geocode,h_geocode,jobs\n11,12,5\n12,11,3"))["12", "11"] == 5


@pytest.mark.parametrize(
    ("header", "first", "advice"),
    [
        ("wave,p,q,m", "12", "--source p --target q"),
        ("Land,Alter A,Alter B,m", "D", "--source 'Alter A' --target 'Alter B'"),
    ],
)
def test_a_long_matrix_behind_a_column_of_few_values(read, header, first, advice):
    rows = [f"{k},{i},{j},0.5" for k in first for i in "1234" for j in "1234"]
    with pytest.raises(netcure.InputError, match=advice):
        read("\n".join([header, *rows]))
