"""The limit on nesting, and networkx's nodes that are tuples."""

import json

import networkx as nx
import numpy as np
import pytest

import netcure
from netcure.files.graphs.drafts import MOST_DEPTH


def gml(depth):
    deep = "x [ " * (depth - 1) + "] " * (depth - 1)
    return f"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ]\n{deep}]"


def node_link(depth):
    deep = "[" * (depth - 1) + "]" * (depth - 1)
    return f'{{"nodes": [1, 2], "links": [{{"source": 1, "target": 2}}],\n"x": {deep}}}'


def graphml(depth):
    deep = "<x>" * (depth - 1) + "</x>" * (depth - 1)
    graph = '<graph><node id="1"/><node id="2"/><edge source="1" target="2"/></graph>'
    return f"<graphml>{graph}\n{deep}</graphml>"


@pytest.mark.parametrize("nested", [gml, node_link, graphml])
def test_the_limit_on_nesting(read, nested):
    assert list(read(nested(MOST_DEPTH)).nodes) == ["1", "2"]
    for depth in (MOST_DEPTH + 1, 200_000):
        with pytest.raises(netcure.InputError, match=f"line 2: .*limit of {MOST_DEPTH} levels"):
            read(nested(depth))


def test_brackets_in_a_string_are_not_nested(read):
    name = '\\"' + "[" * 2 * MOST_DEPTH
    text = json.dumps({"nodes": [name, "b"], "links": [{"source": name, "target": "b"}]})
    assert list(read(text).nodes) == [name, "b"]


@pytest.mark.parametrize("export", [nx.cytoscape_data, nx.node_link_data])
@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
@pytest.mark.parametrize(
    "links",
    [
        list(nx.grid_2d_graph(2, 3).edges),
        [(("a", 1), "b"), ("b", 7), (7, (("c",), 2.5)), (7, ("a", 1))],
    ],
)
def test_nodes_that_are_tuples(read, export, kind, links):
    graph = kind([(u, v, {"weight": k + 1}) for k, (u, v) in enumerate(links)])
    network = read(json.dumps(export(graph)))
    assert np.array_equal(network.adjacency.toarray(), nx.to_numpy_array(graph))


def test_other_json_of_networkx_is_told_how_to_export(read):
    with pytest.raises(netcure.InputError, match="node_link_data"):
        read(json.dumps(nx.adjacency_data(nx.grid_2d_graph(2, 2))))
