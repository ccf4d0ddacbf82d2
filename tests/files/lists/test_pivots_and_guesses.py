"""Errors that name their real cause: a pivot table with blank labels, and a guessed weight."""

import pandas as pd
import pytest
from reading import arcs

import netcure

TOWNS = ["Ash", "Elm", "Oak"]
FLOWS = {(u, v): 10 * i + j + 1 for i, u in enumerate(TOWNS) for j, v in enumerate(TOWNS)}
BODY = "".join(f"{u if v == 'Ash' else ''},{v},{n}\n" for (u, v), n in FLOWS.items())


@pytest.mark.parametrize(
    "text",
    [
        BODY,
        "from,to,n\n" + BODY,
        ",to,n\n" + BODY,
        "Commuters,,\n,,\n,,Workers\n,,2019\n" + BODY,
        "home,work,n\n" + BODY.replace("\nElm", "\nAsh Total,,6\nElm") + "Grand Total,,108",
        "home,work,n\nAsh,,3\n,Ash,1\n,Elm,2\nElm,,7\n,Ash,3\n,Elm,4",
        "year,from,to,n\n2020," + BODY.replace("\n", "\n,").rstrip(","),
        "from,to\n1,2\n,3\n,4\n2,3\n,4",
    ],
)
def test_blank_repeats_are_named(read, text):
    with pytest.raises(netcure.InputError, match=r"line \d+: .*pivot table.*repeat the label"):
        read(text)


def test_merged_cells_stop_and_repeated_labels_read(tmp_path):
    flows = pd.Series(FLOWS, name="n").rename_axis(["from", "to"])
    flows.to_excel(tmp_path / "merged.xlsx")
    with pytest.raises(netcure.InputError, match="line 3: column 1 is blank"):
        netcure.read_network(tmp_path / "merged.xlsx")
    flows.to_excel(tmp_path / "repeated.xlsx", merge_cells=False)
    assert arcs(netcure.read_network(tmp_path / "repeated.xlsx")) == FLOWS


def test_the_values_of_a_compact_pivot_table_never_become_nodes(read):
    with pytest.raises(netcure.InputError, match="tabular form"):
        read("Row Labels,Sum of n\nAsh,3\nAsh,1\nElm,2\nElm,7\nAsh,3\nElm,4\nGrand Total,10")


@pytest.mark.parametrize(
    "text", ["from,to\na,b\n,c\nb,c\nc,a\na,d", "from,to\n,a\n,b\na,c\nb,d\n,e"]
)
def test_a_missing_label_is_no_pivot_table(read, text):
    with pytest.raises(netcure.InputError, match="a label is missing"):
        read(text)


@pytest.mark.parametrize("cell", ["#VALUE!", "soon", "-2", "", "NA"])
@pytest.mark.parametrize("header", ["", "from,to,delay\n"])
def test_a_bad_cell_in_a_guessed_weight(read, header, cell):
    text = f"{header}a,b,4\nb,c,1\nc,d,{cell}\nd,e,2"
    with pytest.raises(netcure.InputError, match=r"only guessed.*--weight none"):
        read(text)
    assert len(read(text, weight=None)) == 5


@pytest.mark.parametrize(("name", "options"), [("weight", {}), ("delay", {"weight": "delay"})])
def test_a_bad_cell_in_a_named_weight_must_be_mended(read, name, options):
    with pytest.raises(netcure.InputError, match=r"mend that cell$"):
        read(f"from,to,{name}\na,b,4\nb,c,#VALUE!", **options)
