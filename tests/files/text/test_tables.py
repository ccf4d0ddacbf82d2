"""Edge lists and matrices in text: the reading rules, and files as people save them."""

import gzip
import io
import tarfile
import zipfile

import numpy as np
import pandas as pd
import pytest
from reading import arcs, both_ways

import netcure
from netcure.files.text import archives

CLEAN = "source,target,weight\nZoë,007,0.5\n007,NA,2\n#157,Zoë,1.25\nNA,Jean V,3\n"
LINKS = both_ways(
    {("Zoë", "007"): 0.5, ("007", "NA"): 2, ("#157", "Zoë"): 1.25, ("NA", "Jean V"): 3}
)
ROWS = [line.split(",") for line in CLEAN.splitlines()]


def zipped(**members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED)
    return content.getvalue()


SAVED = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")},
    **{repr(end): CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n", "\n\n", ",\n")},
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "tabs": CLEAN.replace(",", "\t"),
    "padded": CLEAN.replace(",", " , "),
    "quoted": "".join('"' + '","'.join(row) + '"\n' for row in ROWS).replace(".", ","),
    "spaces": CLEAN.replace(",", "  ").replace("Jean V", '"Jean V"'),
    "capitals": CLEAN.replace("source,target,weight", "FROM,To,Weight (h)"),
    "unknown names": CLEAN.replace("source,target,weight", "wer,wen,Stunden"),
    "no header": CLEAN.partition("\n")[2],
    "title": "Contacts, spring term\n\n" + CLEAN,
    "spreadsheet title": "Contacts,,\n,,\n" + CLEAN + ",,\n,,\n",
    "comments": "# notes\n" + CLEAN.replace("NA,J", "% more\nNA,J"),
    "other order": "".join(f"{w},{k or 'id'},{v},{u}\n" for k, (u, v, w) in enumerate(ROWS)),
    "row numbers": "".join(f"{k or ''},{','.join(row)}\n" for k, row in enumerate(ROWS)),
    "decomposed": CLEAN.replace("ë", "e\u0308", 1),
    "gzip": gzip.compress(CLEAN.encode()),
    "zip": zipped(**{"a/links.csv": CLEAN, "README": "x", "__MACOSX/._links.csv": "x"}),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it(read, form):
    network = read(SAVED[form])
    assert arcs(network) == LINKS
    assert not network.directed


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a b\nb a\nb c", {}, {"ab": 1, "ba": 1, "bc": 1}),
        ("a b\na b\na a", {}, {"ab": 1, "ba": 1, "aa": 1}),
        ("a b 1\na b 2\na a 5", {}, {"ab": 3, "ba": 3, "aa": 5}),
        ("a b 2\nb a 2", {"directed": False}, {"ab": 2, "ba": 2}),
        ("a b 2\nb a 3", {"directed": False}, {"ab": 5, "ba": 5}),
        ("a b 1\na b 1\nb a 2", {"directed": False}, {"ab": 4, "ba": 4}),
        ("# Directed graph\na b", {}, {"ab": 1}),
        ("# Directed graph\na b", {"directed": False}, {"ab": 1, "ba": 1}),
        ("% sym positive\na b 2 1700000000\nb a 2 1700000001", {}, {"ab": 2, "ba": 2}),
        ("Source,Target,Type\na,b,Directed\nb,c,Undirected", {}, {"ab": 1, "bc": 1, "cb": 1}),
        ("a b 2", {"directed": True, "transpose": True, "weight": None}, {"ba": 1}),
        ("from,to,x,y\na,b,1,2", {"directed": True, "weight": "Y"}, {"ab": 2}),
        ("a b\nb a\nb c", {"largest_component": True}, {"ab": 1, "ba": 1}),
        ("a b {'weight': 4}\nb c {}", {"directed": True}, {"ab": 4, "bc": 1}),
        ("a b 0,5\nb c 2", {"directed": True}, {"ab": 0.5, "bc": 2}),
        ("a;b;1.234,5\nb;c;1.000", {"directed": True}, {"ab": 1234.5, "bc": 1000}),
        ("a;b;1.234", {"directed": True, "decimal": "."}, {"ab": 1.234}),
        ("#Nodes: 2 Edges: 1\n1 2\n#see here\n1 2", {}, {"12": 1, "21": 1}),
        ("My list\nwer wen\n1 2\n1 2", {}, {"12": 1, "21": 1}),
        ("u v\nv w", {"directed": True}, {"uv": 1, "vw": 1}),
        ("1 2 5\n2 3 1\n3 1 2", {"directed": True}, {"12": 5, "23": 1, "31": 2}),
        ("0 2 0\n0 0 3\n1 0 0", {}, {"01": 2, "12": 3, "20": 1}),
        (",b,a\na,1,0\nb,0,2", {}, {"ab": 1, "ba": 2}),
        ("b a\na 1 0\nb 0 2", {}, {"ab": 1, "ba": 2}),
        ("a,b,c\n0,2,0\n0,0,3\n1,0,0", {}, {"ab": 2, "bc": 3, "ca": 1}),
        ("Rates\nwho;a;b\na;0;0,5\nb;;1", {}, {"ab": 0.5, "bb": 1}),
        ("20 a b\n40 b a\n40 b c", {"layout": "contacts"}, {"ab": 2, "ba": 2, "bc": 1, "cb": 1}),
    ],
)
def test_the_reading_rules(read, text, options, expected):
    assert arcs(read(text, **options)) == {tuple(pair): w for pair, w in expected.items()}


@pytest.mark.parametrize("size", [4, 7, 250])
@pytest.mark.parametrize("labels", [str, "p{}".format, "{0}-{0}4".format])
@pytest.mark.parametrize("how", [{}, {"index": False}, {"index": False, "header": False}])
def test_matrices_that_pandas_writes(read, size, labels, how):
    names = list(map(labels, range(size)))
    matrix = np.random.default_rng(size).integers(0, 9, (size, size)) / 4
    network = read(pd.DataFrame(matrix, names, names).to_csv(**how))
    assert (network.adjacency.toarray() == matrix).all()
    assert list(network.nodes) == (names if len(how) < 2 else list(map(str, range(size))))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("source,target\n", "line 1: .*no links"),
        ("a,b,1\n\nb,c,x\nc,d,2", "line 3: the weight 'x' is not a number"),
        ("a,b,x\nb,c,1\nc,a,2", "line 1: the weight 'x'"),
        ("a,b,1\r\nb,c,-1", "line 2: .*not negative"),
        ("a,b,1\nb,c,nan", "line 2"),
        ("a,b,1\nb,c,1e999", "line 2: .*finite"),
        ("a,b,1\n# note\nb,c\nc,d,1", "line 3: the weight is missing"),
        ("a b\nb c 2\nc d 1", "line 1: the weight is missing"),
        ("a,b\nb,\nc,d", "line 2: a label is missing"),
        ("source,target,weight\na,b,1\nb,c,0,5", "line 3: .*more cells"),
        ("1 2\n" * 300 + "1 2 3", "line 301: the row has 3 cells"),
        ('a,b\n"b,c\nc,d', "line 2: a quotation mark"),
        ("from,to\na,b\nfrom,to\nb,c\n", "line 3: the header is repeated"),
        ("a;b;1.234\nb;c;2", "line 1: .*ambiguous.*--decimal"),
        ("a;b;0.5\nb;c;0,5", "line 2: .*decimal mark"),
        ("from,to,x,y\na,b,1,2", "'x', 'y'.*--weight"),
        ("5 2 1\n2 6 1\n1 1 3", "links or a matrix.*--layout"),
        ("0 1 1 1\n1 0 1 1\n1 1 0\n1 1 1 0", "line 3"),
        (",a,b,c\na,0,1,1\nb,1,0,1\nd,1,1,0", "different labels: 'c', 'd'"),
        (",X,Y,Z\na,0,1,1\nb,1,0,1\nc,1,1,0", "different labels"),
        ("0.5 1\n2 0\n1 3", "line 1: 0.5 is an odd label"),
        ("é é\n".encode() + b"\xe9 a", "line 2: .*stray byte"),
        ("Source,Target,Type\na,b,Directed\nb,c,Both", "line 3: the type"),
        ("".join(f"{k} {k + 1} {1700000000 + k}\n" for k in range(20)), "time stamps"),
        ("".join(f"{20 * k} {k % 3} {k % 5 + 1}\n" for k in range(1, 20)), "--layout contacts"),
        ("who,whom\n" + "".join(f"p{k},p{k + 1}\n" for k in range(30)), "--no-header"),
        ("a," + "b" * 2**21, "limit"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not text"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cut short"),
        (zipped(a="1 2", b="1 3"), "'a', 'b'; pass --member"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_what_is_broken_or_ambiguous_is_named(read, text, message):
    with pytest.raises(netcure.InputError, match=rf"links\.txt.*{message}"):
        read(text)


def test_the_reading_states_what_was_assumed(read):
    text = "# Nodes: 3 Edges: 9\nZoë b\nZoë b\nb b".encode("cp1252")
    for words in ("2 nodes", "Windows-1252", "1 repeated", "no pair", "1 self-loop", "CUT SHORT"):
        assert words in read(text).reading


def test_a_konect_archive_of_a_bipartite_network(read):
    content, text = io.BytesIO(), b"% bip unweighted\n1 1\n1 2\n"
    with tarfile.open(fileobj=content, mode="w:bz2") as tar:
        for name in ("x/README.x", "x/out.x", "x/rel.x"):
            member = tarfile.TarInfo(name)
            member.size = len(text)
            tar.addfile(member, io.BytesIO(text))
    assert arcs(read(content.getvalue())) == both_ways({("L1", "R1"): 1, ("L1", "R2"): 1})


def test_workbooks(tmp_path):
    frame = pd.DataFrame(ROWS[1:], columns=ROWS[0]).astype({"weight": float})
    with pd.ExcelWriter(path := tmp_path / "book.xlsx") as book:
        pd.DataFrame({"from": [1.0], "to": [2]}).to_excel(book, sheet_name="old", index=False)
        frame.to_excel(book, sheet_name="Edges", index=False, startrow=3, startcol=1)
        book.sheets["Edges"]["B1"] = "A title"
    assert arcs(netcure.read_network(path)) == LINKS
    assert netcure.read_network(path, member="old").nodes == ("1", "2")


@pytest.mark.parametrize("pack", [gzip.compress, lambda text: zipped(a=text)])
def test_a_bomb_is_refused(read, monkeypatch, pack):
    monkeypatch.setattr(archives, "ALWAYS_UNPACKED", 2**20)
    with pytest.raises(netcure.InputError, match="size limit"):
        read(pack(b"1 2\n" * 2**22))


def test_a_comment_that_could_be_a_link_is_named(read):
    assert "'#A1 2' taken as comments" in read("1 2\n2 3\n#A1 2\n3 4").reading
    assert "comment" not in read("#from to\n# 1 2\n1 2\n2 3\n3 4").reading


def test_labels_that_look_like_comments_or_headers(read):
    text = "sender,receiver\n#tag,sender1\n#a note\nsender1,b"
    assert read(text).nodes == ("#tag", "sender1", "b")
    assert read("node1 node2\nnode3 node4\nnode4 node5").links == 3
