"""Corners of the graph formats' specifications, and formats that are known by their content."""

import json
import re

import networkx as nx
import pytest
from reading import arcs

import netcure

NODES = '<node id="1"/><node id="2"/><node id="3"/>'
GML = (
    "graph [ {} node [ id 1 ] node [ id 2 ] node [ id 3 ] "
    "edge [ source 1 target 2 {} ] edge [ source 2 target 3 {} ] ]"
)


def gexf(values, edge=""):
    return (
        '<gexf><graph defaultedgetype="directed"><attributes class="edge"><attribute id="weight" '
        'title="Weight"/><attribute id="k" title="km"/></attributes>'
        f'<nodes>{NODES}</nodes><edges><edge source="1" target="2" {edge}><attvalues>'
        + "".join(f'<attvalue for="{key}" value="{value}" start="0"/>' for key, value in values)
        + "</attvalues></edge></edges></graph></gexf>"
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (GML.format("", "directed 1", "directed 0"), {"12": 1, "23": 1, "32": 1}),
        (GML.format("directed 1", "", "directed 0"), {"12": 1, "23": 1, "32": 1}),
        (
            GML.format("directed 0", 'label "directed 1"', ""),
            dict.fromkeys(["12", "21", "23", "32"], 1),
        ),
        (
            '<graphml><graph edgedefault="directed"><node id="1"><graph edgedefault="undirected">'
            '<node id="2"/><node id="3"/><edge source="2" target="3"/></graph></node>'
            '<edge source="1" target="2"/></graph></graphml>',
            {"12": 1, "23": 1, "32": 1},
        ),
        (
            f'<graphml><key id="g" for="graph"/><key id="w" attr.name="weight"/><graph edgedefault='
            f'"directed">{NODES}<edge source="1" target="2"><graph><edge source="2" target="3"/>'
            '</graph><data key="w">4</data></edge></graph></graphml>',
            {"12": 4, "23": 1},
        ),
        (gexf([("weight", 3), ("weight", 3.0), ("k", 1), ("k", 2)], 'weight="1"'), {"12": 3}),
        ("*Vertices 3 1\n*Matrix\n2 0.5", {"12": 2, "21": 2, "13": 0.5, "31": 0.5}),
        ('*Vertices 2\n*Matrix :1 "a"\n0 1\n0 0\n*Matrix :2 "b"\n0 2\n4 0', {"12": 3, "21": 4}),
        ("*Vertices 3\n*Arcs\n1 2 [1-4]\n2: 2 3 5 [2,7]", {"12": 1, "23": 5}),
        (
            "*Partition p\n*Vertices 2\n1\n1\n*Network n\n*Vertices 2\n*Arcs\n1 2 3\n*Edges\n"
            "*Permutation q\n*Vertices 2\n2\n1\n*Vector v\n*Vertices 2\n0.5\n0.1",
            {"12": 3},
        ),
    ],
    ids=range(10),
)
def test_what_the_specification_says(read, text, expected):
    assert arcs(read(text)) == {tuple(pair): weight for pair, weight in expected.items()}


def test_a_name_after_a_nested_graph_belongs_to_the_outer_node(read):
    inner = '<graph><node id="n1"><data key="name">in</data></node></graph>'
    text = (
        f'<graphml><graph><node id="n0">{inner}<data key="name">out</data></node></graph></graphml>'
    )
    assert read(text).nodes == ("out", "in")


def test_numbers_that_go_unused_are_named(read):
    assert "'km' not used" in read(gexf([("weight", 3), ("k", 1)])).reading


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("form", ["links", "edges", "cytoscape"])
def test_json_that_networkx_writes(read, kind, form):
    graph = kind()
    graph.add_weighted_edges_from([("007", "b", 2), ("b", "c", 0.5), ("b", "c", 3), ("c", "c", 1)])
    graph.add_node("alone")
    data = nx.cytoscape_data(graph) if form == "cytoscape" else nx.node_link_data(graph, edges=form)
    network = read(json.dumps(data))
    assert (network.nodes, network.directed) == (tuple(graph), graph.is_directed())
    assert arcs(network) == arcs(netcure.Network(graph))


@pytest.mark.parametrize(
    "data",
    [
        {
            "nodes": [{"name": "a"}, {"name": "b"}],
            "links": [{"source": 0, "target": 1, "value": 2}],
        },
        {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1, "value": 2}]},
        {
            "elements": [
                {"data": {"id": "61", "name": "a"}},
                {"data": {"id": "62", "name": "b"}},
                {"data": {"id": "63", "source": "61", "target": "62", "weight": 2}},
            ]
        },
    ],
)
def test_json_from_d3_and_cytoscape(read, data):
    assert arcs(read(json.dumps(data))) == {("a", "b"): 2, ("b", "a"): 2}


@pytest.mark.parametrize(
    "suffix", ["mtx", "gml", "mat", "npz", "json", "lgl", "sif", "xlsx", "net"]
)
def test_a_plain_list_under_any_suffix(read, suffix):
    assert read("# a list\n1 2 3\n2 3 1\n3 4 2\n4 1 1", f"links.{suffix}").links == 4


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('// made by hand\n/* a\nb */ digraph "G"\n{\na -> b\n}', "DOT.*gv2gml"),
        ("strict graph {a -- b}", "DOT"),
        ("     [,1] [,2]\n[1,]  7.1  3.0\n[2,]  1.2  6.5", "as R prints it.*write.csv"),
        ("# 1\n2\n3\n# 2\n3", "LGL.*igraph"),
        ("# a\nb 2\nc 1\n# b\nc 3", "LGL"),
        ("a pp b c\nb pd c\nd", "SIF.*Cytoscape"),
        ("DL N = 3\nFORMAT = FULLMATRIX\nDATA:\n0 1 1\n1 0 0\n1 0 0", "UCINET.*Gephi"),
        ("1 2 3 4\n2 3\n3 4\n4", "adjacency list.*read_adjlist"),
        ("a b c\nb c\nc a", "adjacency list"),
        ('[{"from": 1, "to": 2}]', "JSON.*CSV"),
        (
            '{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "z"}]}',
            "undeclared node 'z'",
        ),
        ('{"nodes": [\n{"id": }', "line 2: the JSON is broken"),
        (gexf([("weight", 3), ("weight", 4), ("weight", 3)]), "changes in time"),
        ("*Vertices 900000000\n1 a\n2 b\n*Arcs\n1 2\n2 1", "900,000,000 nodes for 2 links"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_not_read_is_named(read, text, message):
    with pytest.raises(netcure.InputError, match=message):
        read(text)


def gml(nodes="", edge="source 1 target 2", name="a"):
    return (
        f'Creator "x ] y" Version 1 graph [ # a comment [\n directed 1 node [ id 1 label "{name}" ]'
        f'\n node [ id 2 label "b" ] {nodes}\n edge [ {edge} ]\n]'
    )


@pytest.mark.parametrize(
    ("text", "nodes", "weight"),
    [
        (gml(nodes='node [ label "c" ]'), "a b c", 1),
        (gml(edge="source +01 target 2 weight +.2E1"), "a b", 2),
        (gml(edge='comment "two\nlines # ]" source 1 target 2 graphics [ weight 9 ]'), "a b", 1),
        (gml(name="&auml;&#38;&quot;&copy\\"), 'ä&"&copy\\ b', 1),
        ("graph\n[\ndirected 1 edge [ source A target B ] node [ id A ] node [ id B ] ]", "A B", 1),
    ],
)
def test_the_grammar_of_gml(read, text, nodes, weight):
    network, nodes = read(text), tuple(nodes.split())
    assert (network.nodes, arcs(network)) == (nodes, {nodes[:2]: weight})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (gml(edge="source 1"), "line 4: an edge needs"),
        (gml(edge="source 1 target 3"), "line 4: .*undeclared node '3'"),
        (gml(edge="source 1 target 2 weight 1 weight 2"), "'1 and 2' is not a number"),
        (gml(edge="source 1 target 2 weight [ mean 2 ]"), "not a number"),
        (gml(edge="source 1 target 2 directed 2"), "0 or 1"),
        (gml(nodes="node [ id 1 ]"), "line 3: .*twice"),
        (gml() + gml(), "more than one graph"),
        (gml()[:-1], "ends within a list"),
    ],
)
def test_gml_that_breaks_its_rules(read, text, message):
    with pytest.raises(netcure.InputError, match=message):
        read(text)


def test_a_matrix_of_estimates_reads_once_the_intervals_are_gone(read):
    text = ",young,old\nyoung,7.1 (6.2-8.0),3 (2-4)\nold,1.2 (1.0-1.4),6.5 (6.0-7.1)"
    with pytest.raises(netcure.InputError, match=r"line 3: '1\.2 \(1.*keep only the number"):
        read(text)
    assert arcs(read(re.sub(r" \(.*?\)", "", text)))["old", "young"] == 1.2
