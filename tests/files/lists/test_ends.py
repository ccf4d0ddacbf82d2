"""Which columns become the ends and the weight, and which cells become nodes."""

import re

import pandas as pd
import pytest
from reading import arcs, both_ways

import netcure
from netcure.files.export import edge_list_text

MOVES = [
    ("ash", "oak", 2),
    ("oak", "elm", 3),
    ("elm", "ash", 1),
    ("elm", "fir", 4),
    ("oak", "ash", 5),
]
ARCS = {(u, v): w for u, v, w in MOVES}
CODE = {"ash": 11, "oak": 12, "elm": 13, "fir": 14}
CODED = {(str(CODE[u]), str(CODE[v])): w for u, v, w in MOVES}
PLAIN = dict.fromkeys(ARCS, 1)


def table(header, row):
    """The moves, with {u}, {v} and {w}, the codes {i} and {j}, and the row's number {k}."""
    rows = [
        row.format(u=u, v=v, w=w, i=CODE[u], j=CODE[v], k=k) for k, (u, v, w) in enumerate(MOVES, 1)
    ]
    return "\n".join([header] * bool(header) + rows)


def saved(text, form, tmp_path):
    """The same table as other programs save it."""
    rows = [line.split(",") for line in text.splitlines()]
    if form == "xlsx":
        cells = [[int(c) if c.isdecimal() else c or None for c in row] for row in rows]
        pd.DataFrame(cells, dtype=object).to_excel(tmp_path / "t.xlsx", header=False, index=False)
        return (tmp_path / "t.xlsx").read_bytes()
    if form == "quoted":
        return "\n".join(";".join(c if c.isdecimal() else f'"{c}"' for c in row) for row in rows)
    return text


@pytest.mark.parametrize("form", ["csv", "quoted", "xlsx"])
@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("ref,date,from_farm,to_farm,cattle", "{k},2022-05-0{k},{u},{v},{w}", ARCS),
        ("Buyer,Seller,Animals", "{v},{u},{w}", ARCS),
        ("DestFarm,Head,OriginFarm", "{v},{w},{u}", ARCS),
        ("iso3,place,part_age,cnt_age,mean", "ABC,all,{i},{j},{w}", CODED),
        ("o_code,o_name,d_code,d_name,trips", "{i},{u},{j},{v},{w}", CODED),
        ("origin_code,origin_name,dest_code,dest_name,flow", "{i},{u},{j},{v},{w}", ARCS),
        ("origin_id,origin_name,dest_name,dest_id,flow", "{i},{u},{v},{j},{w}", CODED),
        ("origin_code,origin_name,dest_code,dest_name,n", "{i},town,{j},town,{w}", CODED),
        ("year,residence,workplace,commuters", "2011,{u},{v},{w}", ARCS),
        ("start,end,from,to", "9:0{k},9:1{k},{u},{v}", PLAIN),
        ("from,to,from_age,to_age", "{u},{v},{i},{j}", PLAIN),
        ("from,to,Datum,Tiere", "{u},{v},4400{k},{w}", ARCS),
        ("from,to,moved,pigs", "{u},{v},2022050{k},{w}", ARCS),
        ("from,to,when", "{u},{v},0{k}.05.2022", PLAIN),
        ("infector,case,minutes", "{u},{v},{w}", ARCS),
        ("from,to,patients", "{u},{v},{w}", ARCS),
        ("from,to,trips_per_day", "{u},{v},{w}", ARCS),
        ("from,to,No. of animals", "{u},{v},{w}", ARCS),
        ("", "{u},{v},{k} May 2022,{w}", ARCS),
    ],
)
def test_names_and_content_tell_the_columns(read, tmp_path, form, header, row, expected):
    assert arcs(read(saved(table(header, row), form, tmp_path))) == expected


@pytest.mark.parametrize(
    ("header", "row", "cause", "expected"),
    [
        ("land,ort,wer,wen,mittel", "DE,Stadt,{u},{v},{w}", "same in every row", ARCS),
        ("lot,giver,taker,head", "L{k},{u},{v},{w}", "share no label", ARCS),
        ("nr,giver,taker,head", "1{k},{i},{j},{w}", "numbers the rows", CODED),
        ("when,giver,taker,head", "0{k}/05/22,{u},{v},{w}", "holds times", ARCS),
        ("giver,day,taker,head", "{i},1{k},{j},{w}", "holds times", CODED),
        ("giver,breed,taker,head", "{u},b{k},{v},{w}", "share no label", ARCS),
        ("", "XY,{u},{v},{w}", "same in every row", ARCS),
        ("", "2022-05-0{k} 10:00,{u},{v},{w}", "holds times", ARCS),
    ],
)
def test_a_default_against_the_evidence_stops(read, header, row, cause, expected):
    with pytest.raises(netcure.InputError, match=cause) as refusal:
        read(table(header, row))
    source, target = re.search(r"--source (\w+) --target (\w+)", str(refusal.value)).groups()
    assert arcs(read(table(header, row), source=source, target=target)) == expected


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("person,place\nann,inn\nbob,inn\nbob,gym", 3),
        ("person,place,hours\n1,101,2\n2,101,1\n2,102,3\n3,102,1", 4),
        ("person,place,mask,indoors\nann,inn,yes,no\nbob,inn,no,yes\nbob,gym,no,no", 3),
        ("1 101 2\n2 101 1\n2 102 3\n3 102 1", 4),
        ("hub,spoke,flights\nh,a,1\nh,b,2\nh,c,1", 3),
        ("0 1 5\n0 2 7\n0 3 6\n0 4 5", 4),
    ],
)
def test_two_mode_lists_and_stars_are_no_contradiction(read, text, links):
    assert read(text).links == links


@pytest.mark.parametrize(
    "text", ["id,age,by\n1,30,0\n2,41,1\n3,8,1\n4,6,3", "id,x,by\n1,2,\n2,9,1\n3,8,1"]
)
def test_a_line_list_of_numbers_with_unknown_names_stops(read, text):
    with pytest.raises(netcure.InputError, match="--source by --target id"):
        read(text)


def test_the_evidence_comes_from_all_of_a_sorted_file(read):
    rows = [f"p{u},p{v},k{u % 2},k{v % 2}" for u in range(3) for v in range(900, 0, -1)]
    assert len(read("\n".join(["a,b,c,d", *rows]), header=True, weight=None)) == 901


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("id,sex,age,Infected by\n1,f,30,\n2,m,1,1\n3,f,2,1\n4,f,50,3\n5,m,9,", {}),
        ("case,infector\n1,\n2,1.0\n3,1.0\n4,3.0\n5,", {}),
        ("id,onset,source\n1,1/3/21,\n2,2/3/21,1\n3,2/3/21,1\n4,9/3/21,3\n5,9/3/21,", {}),
        ('"","case","infector"\n"1",1,NA\n"2",2,1\n"3",3,1\n"4",4,3\n"5",5,NA', {}),
        ('"from" "to"\nNA "1"\n"1" "2"\n"1" "3"\n"3" "4"\nNA "5"', {}),
        ("fall,alter,durch\n1,30,\n2,7,1\n3,8,1\n4,50,3\n5,9,", {"source": "durch", "target": 1}),
        ("from,to,weight\n,1,\n1,2,1\n1,3,1\n3,4,1\n,5,", {"source": "from"}),
    ],
)
def test_line_lists(read, text, options):
    network = read(text, directed=True, **options)
    assert arcs(network) == {("1", "2"): 1, ("1", "3"): 1, ("3", "4"): 1}
    assert network.nodes == tuple("12345")
    assert "2 rows with a missing end" in network.reading


CONTACTS = [(20, 1, 2), (40, 2, 3), (60, 2, 1), (80, 1, 3), (100, 3, 4)]


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("", "{t} {i} {j}", {}),
        ("", "{i} {j} {t}", {}),
        ("", "{t} {i} {j} A B", {}),
        ("", "{i} {t} {j}", {"source": 1, "target": 3}),
        ("", "1970-01-01 00:{clock},{i},{j}", {}),
        ("a,b,time", "{i},{j},00:{clock}", {}),
        ("room,i,j,t", "R,{i},{j},{t}", {}),
        ("x,y,z,u", "{i},R,{j},{t}", {"source": "x", "target": "z"}),
    ],
)
def test_timed_contacts_in_any_order(read, tmp_path, header, row, options):
    rows = [row.format(t=t, i=i, j=j, clock=f"0{t // 60}:{t % 60:02}") for t, i, j in CONTACTS]
    network = read("\n".join([header, *rows]), layout="contacts", **options)
    assert arcs(network) == both_ways({("1", "2"): 2, ("2", "3"): 1, ("1", "3"): 1, ("3", "4"): 1})
    found = netcure.read_contacts(tmp_path / "links.txt", **options)
    assert found.to_numpy().tolist() == [[t, str(i), str(j)] for t, i, j in CONTACTS]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("a b\nb c", "ends from columns 1 and 2"),
        ("to,from,weight,km\na,b,1,7", "columns 'from' and 'to'.*column 'km' not used"),
        ("from,to,year\na,b,2020", "no weights.*'year' not used"),
        ("% sym\n1 2 1 1700000000", "column 4 not used"),
        ("a b 100\nb c 120\na c 140\nc d 160", "only rises.*--layout contacts"),
        ("from,to,n,setting\na,b,1,home\nb,a,1,home\na,b,2,work\nb,a,2,work", "every 'setting'"),
        ("from,to\nNA,a\nNA,b", "'NA' taken as the name of a node"),
    ],
)
def test_the_reading_line_says_what_became_of_each_column(read, text, words):
    assert re.search(words, read(text).reading)


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ("1,2.0\n2,3.000e+00\n1e+05,3\n100000,007", ("1", "2", "3", "007", "100000")),
        ("from;to\n1;2,0\n2;1,0", ("1", "2")),
        ("2,2.0\n2,b", ("2", "2.0", "b")),
        ("1.0,2.0\n2.0,3.0\n3.0,4.0", ("1.0", "2.0", "3.0", "4.0")),
        ("from,to\n1.1,1.10\n1.10,2", ("1.1", "1.10", "2")),
        ('"from","to"\n"NA","a, NA, b"\n"a, NA, b",NA', ("NA", "a, NA, b")),
    ],
)
def test_spellings_of_labels(read, text, nodes):
    assert read(text).nodes == nodes


@pytest.mark.parametrize("links", ["0 1\n1 2\n2 0", "0.0 1.0\n1.0 2.0\n2.0 0.0"])
@pytest.mark.parametrize("form", ["{}", "{:.1f}", "{:.18e}"])
def test_node_tables_join_numbers_by_value(read, tmp_path, links, form):
    (path := tmp_path / "ages.csv").write_text(
        "".join(f"{form.format(k)},{k + 7}\n" for k in (2, 0, 1))
    )
    assert netcure.read_node_values(path, read(links)).tolist() == [7, 8, 9]


def test_the_publishers_age_table_for_italy(data):
    network = netcure.read_network(data / "Italy_country_level_M_overall_contact_matrix_18.csv")
    ages = data / "Italy_country_level_age_distribution_18.csv"
    expected = pd.read_csv(ages, header=None)[1].tolist()
    assert netcure.read_node_values(ages, network).tolist() == expected


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#WERT!", "#¡VALOR!"])
@pytest.mark.parametrize("row", ["{},3,1", "3,{},1", "3,1,{}"])
def test_a_spreadsheets_error_is_never_a_node_or_a_comment(read, error, row):
    with pytest.raises(netcure.InputError, match=f"line 3: .*error {re.escape(error)}"):
        read(f"from,to,flow\n1,2,1\n{row.format(error)}\n2,3,1")


def test_a_formula_without_a_value_matters_only_where_it_is_used(tmp_path):
    frame = pd.DataFrame({"from": ["a", "b"], "to": ["b", "c"], "flow": ["=1+1", "=2"]})
    frame.to_excel(path := tmp_path / "book.xlsx", index=False)
    with pytest.raises(netcure.InputError, match="line 2: the weight is a formula"):
        netcure.read_network(path)
    assert netcure.read_network(path, weight=None).links == 2


@pytest.mark.parametrize(
    "labels",
    [
        ("=A1", "'=A1", "'t", "@x", "-a", "+1+1", "# c", "#N/A"),
        ("2", "2.0", "-3"),
        ("'t", "NA", "a"),
    ],
)
def test_an_exported_list_is_safe_in_a_spreadsheet_and_reads_back(read, labels):
    ring = zip(labels, labels[1:] + labels[:1], strict=True)
    network = netcure.Network.from_edges(ring, directed=True)
    text = edge_list_text(network)
    assert not re.search(r'(?m)(^|\t)"?([=@+]|-\D)', text)
    assert arcs(read(text)) == arcs(network)


def test_an_apostrophe_stays_in_a_list_that_does_not_declare_a_guard(read):
    assert read("# Directed graph\nsource\ttarget\n=A1\t'=A1\n").nodes == ("=A1", "'=A1")
