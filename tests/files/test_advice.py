"""Whoever follows the advice in an error arrives at the right network, or at another true error."""

import csv
import re
import shlex

import networkx as nx
import numpy as np
import pytest
from reading import arcs, both_ways

import netcure
from netcure.cli.arguments import parse
from netcure.cli.inputs import reading_options


def as_options(flags):
    return reading_options(parse(["threshold", "file", *shlex.split(flags)]))


def edges(**weights):
    return both_ways({tuple(pair.lstrip("_")): weight for pair, weight in weights.items()})


def rows(form, count=12):
    return "".join(
        form.format(t=20 * k + 100, a="ab"[k % 2], b="bc"[k % 2]) + "\n" for k in range(count)
    )


TWO_NETWORKS = "*Network one\n*Vertices 2\n*Edges\n1 2\n*Network two\n*Vertices 2\n*Edges\n1 2 5"


# Each step gives the words that the error must hold, and after "|" the value that the user adds.
@pytest.mark.parametrize(
    ("text", "steps", "expected"),
    [
        ("day,p,q\n1,a,b\n2,b,c", ["--source p --target q"], edges(ab=1, bc=1)),
        (
            "lot,p,q,x,y\nL1,a,b,1,2\nL2,b,c,3,4",
            ["--source p --target q", "--weight| y"],
            edges(ab=2, bc=4),
        ),
        ("case,town,by\na,x,\nb,y,a\nc,x,a", ["--source by --target case"], edges(ab=1, ac=1)),
        ("from,to\n,a\na,b", ["--source from --target to"], edges(ab=1)),
        ("from,to,moved\na,b,20220501\nb,c,20220502", ["--weight none"], edges(ab=1, bc=1)),
        ("from,to,sold\na,b,20220501", ["--weight sold"], edges(ab=20220501)),
        (
            "a b 1700000000\na b 1700000009\nb c 1700000005",
            ["--layout contacts"],
            edges(ab=2, bc=1),
        ),
        (
            "1 2 1082040961\n3 4 1082155839\n5 2 1082414391",
            ["--layout edges", "--weight none"],
            edges(_12=1, _34=1, _52=1),
        ),
        (
            "from,to,sold\na,b,44256\nb,c,44257\nc,d,44300",
            ["--weight none"],
            edges(ab=1, bc=1, cd=1),
        ),
        ("a,b,kin\nb,c,work", ["--weight none"], edges(ab=1, bc=1)),
        ("a b 1 7\nb c 2 8", ["--weight| 4"], edges(ab=7, bc=8)),
        ("from,to,weight,weight\na,b,1,2", ["--weight| 4"], edges(ab=2)),
        (rows("{t} {a} {b}"), ["--layout contacts"], edges(ab=6, bc=6)),
        (rows("{t} {a} {b} X Y"), ["--layout contacts"], edges(ab=6, bc=6)),
        (rows("{a} {b} {t}"), ["--layout contacts"], edges(ab=6, bc=6)),
        (rows("2022-05-01 10:00,{a},{b}"), ["--layout contacts"], edges(ab=6, bc=6)),
        ("a;b;1.234", ["--decimal ,"], edges(ab=1234)),
        ("5 2 1\n2 6 1\n1 1 3", ["--layout edges"], edges(_52=1, _26=1, _11=3)),
        ("0,5,9\n0,0.5,0\n0.5,0,2\n0,2,0", ["--header"], edges(_05=0.5, _59=2)),
        ("0,5,7,9\n0,1,0,0\n1,0,0,0\n0,0,0,2\n0,0,2,0", ["--header"], edges(_05=1, _79=2)),
        ("o,a,b\na,0,1\nb,1,0\nc,0,0", ["--layout matrix"], edges(ab=1)),
        (
            "2 1 3 4\n2 3 5 6\n3 4 7 8",
            ["--layout edges", "--weight| 3"],
            edges(_21=3, _23=5, _34=7),
        ),
        (
            "x,y,p,q\n0.5,0.1,a,b\n0.7,0.2,b,c",
            ["--source p --target q", "--weight none"],
            edges(ab=1, bc=1),
        ),
        ("who,whom\n" + "a,b\nb,c\n" * 12, ["--header"], edges(ab=1, bc=1)),
        (
            "é b\n".encode() + b"\xe9 b",
            ["--encoding| latin-1"],
            edges(éb=1) | both_ways({("Ã©", "b"): 1}),
        ),
        (TWO_NETWORKS, ["--member| two"], edges(_12=5)),
    ],
    ids=lambda value: repr(value)[:24],
)
def test_following_the_advice(read, text, steps, expected):
    flags = ""
    for step in steps:
        with pytest.raises(netcure.InputError, match=re.escape(step.partition("|")[0])):
            read(text, **as_options(flags))
        flags += " " + step.replace("|", "")
    assert arcs(read(text, **as_options(flags))) == expected


def test_the_advice_on_the_time_of_contacts(read):
    text = "1 2 50\n1 3 20\n2 3 90\n3 1 10\n3 2 70"
    with pytest.raises(netcure.InputError, match="for i j t pass --source 1 --target 2"):
        read(text, layout="contacts")
    assert arcs(read(text, layout="contacts", source=1, target=2)) == edges(_12=1, _13=2, _23=2)


def test_the_advice_on_one_end(read):
    with pytest.raises(netcure.InputError, match="pass both --source and --target"):
        read(text := "p,q,r\na,b,c\nb,c,a\nc,a,b", source="p")
    assert read(text, source="p", target="r").links == 3


def test_the_advice_on_ends_where_there_are_no_columns(read):
    with pytest.raises(netcure.InputError, match="omit --source and --target"):
        read(text := "*Vertices 2\n*Edges\n1 2", source=1, target=2)
    assert arcs(read(text)) == edges(_12=1)


def test_the_advice_on_a_matrix_market_file_without_its_banner(read):
    with pytest.raises(netcure.InputError, match=r"line 1: .*remove this line"):
        read(text := "3 3 2\n1 2 4\n2 3 5", "a.mtx")
    assert arcs(read(text.partition("\n")[2], "a.mtx")) == edges(_12=4, _23=5)


def test_the_conversion_of_an_adjacency_list(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    nx.write_adjlist(graph := nx.relabel_nodes(nx.petersen_graph(), str), "graph.txt")
    with pytest.raises(netcure.InputError) as refusal:
        netcure.read_network("graph.txt")
    exec(
        re.search(r"networkx: (.*?);", str(refusal.value))[1], {"networkx": nx, "FILE": "graph.txt"}
    )
    assert arcs(netcure.read_network("links.graphml")) == arcs(netcure.Network(graph))


def test_a_folder_of_awkward_files_with_known_readings(data):
    if not (index := data.parent / "cases/expected.tsv").exists():
        pytest.skip("there is no folder of cases beside the data")
    for case in csv.DictReader(index.read_text().splitlines(), delimiter="\t"):
        path = index.with_name(case["file"])
        if case["must"] == "refuse":
            with pytest.raises(netcure.InputError, match=f": .*{case['options']}"):
                netcure.read_network(path)
            continue
        network = netcure.read_network(path, **as_options(case["options"]))
        radius = np.abs(np.linalg.eigvals(network.adjacency.toarray())).max()
        assert (len(network), network.directed) == (int(case["nodes"]), case["directed"] == "true")
        assert radius == pytest.approx(float(case["spectral_radius"]), abs=1e-6), path.name
