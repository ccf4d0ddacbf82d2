"""Timed contacts point to --layout contacts, and lists of links that resemble them still read."""

import gzip
import random
import warnings
from collections import Counter

import pytest
from reading import arcs, both_ways

import netcure

ROLES = {11: "NUR", 12: "PAT", 13: "PAT", 14: "MED", 15: "NUR"}


def log(header, row, separator=",", start=140, unit=20, count=30):
    """The text of a contact list, and its right network."""
    draw = random.Random(3)
    lines = [header] if header else []
    pairs = []
    time = start
    for k in range(count):
        time += unit * draw.choice([1, 1, 2, 9])
        i, j = sorted(draw.sample(list(ROLES), 2))
        pairs.append((str(i), str(j)))
        clock = f"13/06/2019T05:{k:02}"
        cells = {"k": k, "t": time, "i": i, "j": j, "day": 1 + k // 20, "clock": clock}
        lines.append(row.format(**cells, ri=ROLES[i], rj=ROLES[j], ci=i % 2 + 1, cj=j % 2 + 1))
    return "\n".join(lines).replace(",", separator), both_ways(dict(Counter(pairs)))


@pytest.mark.parametrize("separator", [",", "\t"])
@pytest.mark.parametrize(("start", "unit"), [(140, 20), (1_600_000_000_000, 20_000), (0, 0.25)])
@pytest.mark.parametrize(
    ("header", "row"),
    [
        (",contact_time,day,id1,id2", "{k},{t},{day},{i},{j}"),
        ("id1,id2,contact_time", "{i},{j},{t}"),
        ("seconds,source,target", "{t},{i},{j}"),
        ("tick,p,q,role_p,role_q", "{t},{i},{j},{ri},{rj}"),
        ("t,i,j,Ci,Cj", "{t},{i},{j},{ci},{cj}"),
        ("", "{t},{i},{j}"),
        ("", "{t},{i},{j},{ri},{rj}"),
        ("", "{t},{i},{j},{ci},{cj}"),
        ("", "{t},{i},{j},{clock}"),
    ],
)
def test_a_clock_is_neither_an_end_nor_a_weight(read, header, row, separator, start, unit):
    text, expected = log(header, row, separator, start, unit)
    with pytest.raises(netcure.InputError, match="--layout contacts") as refusal:
        read(text)
    assert "--source 4" not in str(refusal.value)
    assert "--source role" not in str(refusal.value)
    assert arcs(read(gzip.compress(text.encode()), layout="contacts")) == expected


@pytest.mark.parametrize("row", ["{i},{j},{t}", "{i},{j},{t},{ri},{rj}", "{i},{j},{ri},{rj},{t}"])
def test_an_unnamed_clock_behind_the_persons(read, row):
    text, expected = log("", row)
    with pytest.raises(netcure.InputError, match="--layout contacts"):
        read(text)
    assert arcs(read(text, layout="contacts")) == expected


@pytest.mark.parametrize(
    ("header", "row"), [("t,i,j", "{t},{i},{j}"), ("t,i,j,DateTime", "{t},{i},{j},{clock}")]
)
def test_counts_are_not_lost_in_silence(read, header, row):
    text, expected = log(header, row)
    with pytest.warns(UserWarning, match="--layout contacts"):
        merged = read(text)
    assert "--layout contacts" in merged.reading
    assert arcs(merged) == dict.fromkeys(expected, 1)
    with warnings.catch_warnings(action="error"):
        assert arcs(read(text, layout="contacts")) == expected
        assert arcs(read(text, weight=None)) == arcs(merged)


def test_contacts_keep_their_numeric_time_beside_a_date_with_two_readings(tmp_path):
    text, _ = log("", "{t},{i},{j},{clock}")
    (tmp_path / "log.csv").write_text(text)
    times = [float(line.split(",")[0]) for line in text.splitlines()]
    assert netcure.read_contacts(tmp_path / "log.csv").t.tolist() == times


@pytest.mark.parametrize("row", ["{t},{i},9{j}", "{i},{t},9{j}"])
def test_persons_of_two_kinds_beside_a_named_clock(read, row):
    header = row.replace("9", "").format(t="contact_time", i="staff", j="ward")
    text, _ = log(header, row)
    with pytest.raises(netcure.InputError, match="--layout contacts"):
        read(text)
    assert read(text, layout="contacts").adjacency.sum() == 2 * 30


def test_a_stray_word_among_the_times_is_named(read):
    text, _ = log("", "{t},{i},{j},{ri},{rj}")
    with pytest.raises(netcure.InputError, match="line 31: the time 'later'"):
        read(text + "\nlater,11,12,NUR,PAT", layout="contacts")


def test_directed_contacts_keep_their_direction(read):
    network = read("20 b a\n40 b a\n60 a c\n80 c a", layout="contacts", directed=True)
    assert arcs(network) == {("b", "a"): 2, ("a", "c"): 1, ("c", "a"): 1}


@pytest.mark.parametrize("name", ["weight", "duration", "total_time"])
def test_a_sorted_amount_is_no_clock(read, name):
    text, _ = log(f"from,to,{name}", "{i},{j},{t}")
    with warnings.catch_warnings(action="error"):
        assert f"weights from column '{name}'" in read(text).reading


def links_in(text, skip):
    """The first three columns as ends and weight, added up."""
    found = Counter()
    for line in text.splitlines()[skip:]:
        u, v, weight = line.split()[:3]
        found[u, v] += float(weight)
    return both_ways(dict(found))


@pytest.mark.parametrize(
    ("text", "other"),
    [
        ("7 3 5\n7 4 1\n8 4 1\n9 1 3\n10 5 3\n10 6 4", "--layout contacts"),
        ("9 1 2\n6 2 3\n8 3 1\n7 1 2", "--layout contacts"),
        ("a b 1925\nb c 2082\nc d 1959", "--weight none"),
        ("\n".join(f"{k % 3} {4 + k % 2} {k * k + 11}" for k in range(12)), "--layout contacts"),
        ("p q x kind\nhub a 1 home\nhub b 2 work\nhub c 1 home\nhub d 3 home", "--source"),
    ],
)
def test_a_list_that_may_be_something_else_reads_with_a_warning(read, text, other):
    with pytest.warns(UserWarning, match=other):
        assert arcs(read(text)) == links_in(text, skip=text.startswith("p"))


@pytest.mark.parametrize(
    "text",
    [
        "farm market cattle date\n1 5 280 2021-03-15\n1 9 360 2021-03-10\n1 17 240 2021-03-14",
        "p q x year\nhub a 10 2015\nhub b 33 2018\nhub c 27 2019",
        "p q x rp rq\n1 7 5 A B\n2 7 6 B B\n1 8 5 A A\n2 8 9 B A\n3 7 4 A B",
    ],
)
def test_dates_and_roles_are_no_rivals_of_the_ends(read, text):
    with warnings.catch_warnings(action="error"):
        assert arcs(read(text)) == links_in(text, skip=1)
