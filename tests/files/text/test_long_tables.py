"""Long tables are parsed in blocks. Where the blocks end must never matter."""

from collections import Counter

import networkx as nx
import numpy as np
import pytest
from reading import arcs

import netcure
from netcure.files.text import table


@pytest.mark.parametrize("separator", [" ", ",", ";"])
@pytest.mark.parametrize("last", ["7 8 0.5", "007 +7 0.5", "1.0 x 2", "7 8 -1", "7 8"])
def test_an_odd_last_row_is_read_alike_in_blocks(read, monkeypatch, separator, last):
    graph = nx.gnm_random_graph(60, 400, seed=1, directed=True)
    text = "".join(f"{u} {v} {(u + v) / 8}\n" for u, v in graph.edges) + last
    text = text.replace(" ", separator).replace(".", "," if separator == ";" else ".")

    def outcome():
        try:
            return (network := read(text)).nodes, arcs(network)
        except netcure.InputError as error:
            assert "line 401" in str(error)
            return str(error)

    whole = outcome()
    monkeypatch.setattr(table, "BLOCK", 500)
    assert outcome() == whole


@pytest.mark.parametrize("top", ["from to w\n", "# Directed graph\n\n"])
@pytest.mark.parametrize("prefix", ["", "a long é name-"])
def test_a_long_shuffled_list(read, monkeypatch, top, prefix):
    monkeypatch.setattr(table, "BLOCK", 2**12)
    rows = np.random.default_rng(0).integers(1, 90, (5000, 3))
    text = "".join(f"{prefix}{u}\t{prefix}{v}\t{w}\n" for u, v, w in rows)
    expected = Counter()
    for u, v, w in rows:
        expected[f"{prefix}{u}", f"{prefix}{v}"] += w
    assert arcs(read(top.replace("from to ", "from\tto\t") + text)) == expected


@pytest.mark.parametrize("separator", [" ", "\t", ",", ";"])
@pytest.mark.parametrize(
    "odd", ["", "0 99999999", "07 7", "123456789 1", "1  2", "1", "1 2 3", "1 x"]
)
def test_rows_of_whole_numbers_are_read_alike_in_blocks(read, monkeypatch, separator, odd):
    random = np.random.default_rng(0)
    rows = [f"{u} {v}" for u, v in random.integers(10 ** random.integers(1, 9, (600, 2)))]
    text = "\n".join(["# A list", *rows[:400], *[odd] * bool(odd), *rows[400:], "", ""])

    def outcome():
        try:
            return (network := read(text.replace(" ", separator))).nodes, arcs(network)
        except netcure.InputError as error:
            return str(error)

    whole = outcome()
    monkeypatch.setattr(table, "BLOCK", 900)
    assert outcome() == whole


def test_a_sum_too_large_for_a_float_is_refused(read):
    assert "finite" in outcome_of(read, "1,2,1e308\n" * 9)


def test_an_arc_along_an_edge_without_weights_counts_once(read):
    network = read("Source,Target,Type\na,b,Undirected\na,b,Directed\nb,c,Directed\n")
    assert arcs(network) == {("a", "b"): 1, ("b", "a"): 1, ("b", "c"): 1}


def outcome_of(read, content, **options):
    try:
        network = read(content, **options)
    except netcure.InputError as error:
        return str(error)
    return tuple(network.nodes), network.reading, arcs(network)


def long_list(labels, weights):
    """Rows with commas. Labels are below 90, or have up to `labels` digits."""
    random = np.random.default_rng(0)
    pool = random.integers(10 ** random.integers(1, labels + 1, 90)) if labels else np.arange(90)
    ends = random.choice(pool, (800, 2))
    cells = {None: "", int: ",{:.0f}", float: ",{:.3f}"}[weights]
    return [f"{u},{v}" + cells.format(9 * random.random()) for u, v in ends]


def in_blocks(monkeypatch):
    monkeypatch.setattr(table, "BLOCK", 2**11)


FORMS = {
    "plain": lambda text: text,
    "no last line end": str.rstrip,
    "empty lines at the end": lambda text: text + "\n\n",
    "Windows": lambda text: "\ufeff" + text.replace("\n", "\r\n"),
    "SNAP": lambda text: "# Undirected graph\n# Nodes: 90 Edges: 9000\n" + text.replace(",", "\t"),
    "spaces": lambda text: text.replace(",", " "),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "title and header": lambda text: (
        'Calls\n\n"From","To"' + ',"Weight"' * (text.split()[0].count(",") - 1) + "\n" + text
    ),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("weights", [None, int, float])
@pytest.mark.parametrize("labels", [0, 8, 18])
def test_a_list_of_numbers_as_people_save_it(read, monkeypatch, labels, weights, form):
    text = FORMS[form]("\n".join(long_list(labels, weights)) + "\n")
    whole = outcome_of(read, text)
    assert not isinstance(whole, str)
    in_blocks(monkeypatch)
    assert outcome_of(read, text) == whole


ODD_ROWS = [
    *("", " ", ",,", "# a note", "% 1,2,3", "// 1,2,3", "1", "1,2", "1,2,3", "1,2,3,4", "1,2,,"),
    *("007,1{}", "1,+2{}", "-0,1{}", "-3,1{}", " 1, 2{}", "1.0,2{}", "1e3,2{}", '"1",2{}', ",2{}"),
    *("x,é{}", "True,NA{}", f"{10**18},{10**19}{{}}", "1,2{}\r3,4{}", "1\r,2{}", "1,2\0{}"),
    *("1,2,-1", "1,2,nan", "1,2,inf", "1,2,0.000000000000000012345678", '1,2,"0,5"', "\x1a"),
]


@pytest.mark.parametrize("odd", ODD_ROWS)
@pytest.mark.parametrize(("labels", "weights"), [(0, None), (18, None), (0, float), (18, int)])
def test_an_odd_row_far_down_is_read_as_in_a_short_list(read, monkeypatch, labels, weights, odd):
    rows = long_list(labels, weights)
    rows.insert(700, odd.replace("{}", ",1" if weights else ""))
    whole = outcome_of(read, text := "\n".join(rows))
    in_blocks(monkeypatch)
    assert outcome_of(read, text) == whole


def test_a_long_row_is_not_cut_wherever_it_stands(read, monkeypatch):
    monkeypatch.setattr(table, "BLOCK", 2**12)
    for above in range(510, 516):
        text = "1,2,0.5\n" * above + "1,2,3,4\n2,3,4"
        assert f"line {above + 1}: the row has 4 cells" in outcome_of(read, text)


def test_a_cell_of_several_lines_is_never_cut(read, monkeypatch):
    rows = [f'{k},{k + 1},"one\n""two""\nthree"' for k in range(400)]
    in_blocks(monkeypatch)
    assert read(text := "\n".join(["from,to,note", *rows])).links == 400
    assert "line 1202: a label is missing" in outcome_of(read, text + "\n1,,x")


def test_the_decimal_mark_cannot_change_between_blocks(read, monkeypatch):
    in_blocks(monkeypatch)
    text = "1\t2\t3\n" * 300 + "1\t2\t1.5\n" + "1\t2\t3\n" * 900 + "1\t2\t0,5"
    assert "line 1202: the weight '0,5' is not a number" in outcome_of(read, text)


@pytest.mark.parametrize("last", ["Undirected", "Directed", "sideways"])
def test_the_types_of_a_long_list_count_to_the_last_row(read, monkeypatch, last):
    rows = [f"{row},Undirected" for row in long_list(0, None)]
    whole = outcome_of(read, text := "\n".join(["Source,Target,Type", *rows, f"1,99,{last}"]))
    in_blocks(monkeypatch)
    assert outcome_of(read, text) == whole
