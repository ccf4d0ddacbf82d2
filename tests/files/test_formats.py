"""Graph and matrix formats against the writers of networkx and SciPy, and the real samples."""

import tracemalloc

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from reading import arcs, both_ways

import netcure

GRAPHS = {
    "graphml": nx.write_graphml,
    "gexf": nx.write_gexf,
    "gml": nx.write_gml,
    "net": nx.write_pajek,
}
MATRICES = {
    "sparse.mtx": lambda path, matrix: scipy.io.mmwrite(path, matrix),
    "dense.mtx": lambda path, matrix: scipy.io.mmwrite(path, matrix.toarray()),
    "sparse.mat": lambda path, matrix: scipy.io.savemat(path, {"P": {"A": matrix, "n": 9}}),
    "dense.mat": lambda path, m: scipy.io.savemat(path, {"A": m.toarray()}, do_compression=True),
    "sparse.npz": sp.save_npz,
    "dense.npz": lambda path, matrix: np.savez(path, rates=matrix.toarray(), other=np.ones(3)),
}


def example(directed):
    graph = nx.gnm_random_graph(9, 14, seed=2, directed=directed)
    nx.set_edge_attributes(graph, {(u, v): (u + v + 1) / 4 for u, v in graph.edges}, "weight")
    graph.add_edge(3, 3, weight=1e-05)
    graph.add_node(9)
    return nx.relabel_nodes(graph, dict(enumerate(["007", "NA", "#157", "Zoë B", *"abcdef"])))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("suffix", GRAPHS)
def test_graph_formats(tmp_path, suffix, directed):
    graph = example(directed)
    GRAPHS[suffix](graph, path := tmp_path / f"graph.{suffix}.gz")
    network = netcure.read_network(path)
    assert (network.nodes, network.directed) == (tuple(graph), directed)
    assert arcs(network) == arcs(netcure.Network(graph))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("name", MATRICES)
def test_matrix_formats(tmp_path, name, directed):
    matrix = nx.to_scipy_sparse_array(example(directed))
    MATRICES[name](tmp_path / name, matrix)
    network = netcure.read_network(tmp_path / name)
    assert network.directed == directed
    assert np.allclose(network.adjacency.toarray(), matrix.toarray(), rtol=1e-15, atol=0)


@pytest.mark.parametrize("name", [*GRAPHS, *MATRICES])
def test_a_damaged_file_never_gives_a_traceback(tmp_path, read, name):
    path, random = tmp_path / f"whole.{name}", np.random.default_rng(0)
    if name in GRAPHS:
        GRAPHS[name](example(True), path)
    else:
        MATRICES[name](path, nx.to_scipy_sparse_array(example(True)))
    whole, refused = path.read_bytes(), 0
    for cut in random.integers(1, len(whole), 25):
        try:
            read(whole[:cut], f"cut.{name}")
        except netcure.InputError:
            refused += 1
    assert refused >= (5 if name == "net" else 20)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 1e-3 ] ]", 1e-3),
        ("graph [ node [ id 1 ] node [ id 2 ]" + " edge [ source 1 target 2 ]" * 2 + " ]", 1),
        ("*Vertices 3\n*Edgeslist\n1 2", 1),
        ("*vertices 2\n*matrix\n0 4\n4 0", 4),
        ("%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1", 1),
        (
            '<graphml><key id="w" for="edge" attr.name="Weight"><default>7</default></key><graph>'
            '<node id="1"/><node id="2"/><edge source="1" target="2"/></graph></graphml>',
            7,
        ),
    ],
)
def test_forms_that_networkx_refuses_or_misreads(read, text, expected):
    assert arcs(read(text)) == both_ways({("1", "2"): expected})


BANNER = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE g [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml>&b;</graphml>', "entity"),
        ('<gexf><graph>\n<edge source="a" target="b"/></graph></gexf>', "line 2: .*undeclared"),
        ("<graphml>\n<graph>\n</graphml>", "line 3: the XML is broken"),
        ("graph [\n node [ id 1 ]\n edge [ source 1 target 1 ] ] ]", "line 3"),
        (BANNER + "900000000 900000000 1\n1 2 1", "line 2: .*claims 900,000,000 nodes"),
        (BANNER + "3 3 900000000000\n1 2 1", "are promised, but 1 follow"),
        (BANNER + "3 3 2\n1 2 1\n4 1 1", "line 4: .*from 1 to 3"),
        (BANNER + "2 3 1\n1 2 1", "square"),
        ("*Vertices 900000000\n*Arcs\n1 2", "line 1: .*claims"),
    ],
)
def test_a_bad_file_is_refused_without_allocating(read, text, message):
    read("a b")  # Loads the readers.
    tracemalloc.start()
    with pytest.raises(netcure.InputError, match=message):
        read(text)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2e7


def test_numpy_files_are_not_trusted(tmp_path):
    np.savez(tmp_path / "pickle.npz", a=np.array([[{}, {}], [{}, {}]]))
    sp.save_npz(tmp_path / "huge.npz", sp.coo_array(([1], ([0], [1])), (10**11, 10**11)))
    parts = {"format": b"csr", "shape": [2, 2], "data": [1], "indptr": [0, 1, 1], "indices": [99]}
    np.savez(tmp_path / "stray.npz", **parts)
    for name, message in {"pickle": "pickled", "huge": "claims", "stray": "damaged"}.items():
        with pytest.raises(netcure.InputError, match=f"npz: .*{message}"):
            netcure.read_network(tmp_path / f"{name}.npz")


@pytest.mark.parametrize(
    ("name", "nodes", "directed", "radius"),
    [
        ("out.moreno_zebra_zebra", 27, False, 12.285299),
        ("out.opsahl-usairport", 1574, True, 11918698.345472),
        ("fb-pages-food.edges", 620, False, 23.681033),
        ("soc-dolphins.mtx", 62, False, 7.193614),
        ("asoiaf-all-edges.csv", 796, False, 953.787369),
        ("lesmis_edges.csv", 77, False, 65.026280),
        ("polblogs.gml", 1490, True, 34.423344),
        ("power.gml", 4941, False, 7.483051),
        ("airlines-sample.gexf", 235, False, 29.607524),
        ("Italy_contact_matrix_18.csv", 18, True, 13.982258),
        ("minnesota.mat", 2642, False, 3.232397),
        ("email-Eu-core.txt.gz", 1005, True, 62.578543),
        ("soc-Slashdot0902.txt.gz", 82168, True, 124.739237),
    ],
)
def test_public_files(data, name, nodes, directed, radius):
    network = netcure.read_network(data / "samples" / name)
    assert (len(network), network.directed) == (nodes, directed)
    assert netcure.abscissa(network, 0) == pytest.approx(radius, rel=1e-12, abs=1e-6)


def test_public_departments(data):
    network = netcure.read_network(data / "samples/email-Eu-core.txt.gz")
    table = data / "samples/email-Eu-core-department-labels.txt"
    groups = netcure.read_node_values(table, network, kind="group")
    assert (len(set(groups)), groups[network.nodes.index("2")]) == (42, "21")
