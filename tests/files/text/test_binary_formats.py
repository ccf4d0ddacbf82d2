"""Files of R and of Arrow are named by their content, with the way to export them."""

import bz2
import gzip
import lzma

import pytest

import netcure

#: The version of the format, and those of the R that wrote it and that can read it.
XDR = b"X\n\0\0\0\3\0\4\2\1\0\3\5\0"
ASCII = b"A\n3\n262657\n197888\n5\nUTF-8\n"


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress])
@pytest.mark.parametrize(
    ("content", "words"),
    [
        (XDR, "write.csv.readRDS"),
        (ASCII, "write.csv.readRDS"),
        (b"B\n\2\0\0\0\1\2\4\0", "write.csv.readRDS"),
        (b"RDX3\n" + XDR, "load.*write.csv"),
        (b"RDA3\n" + ASCII, "load.*write.csv"),
        (b"PAR1\x15\4\x15\0PAR1", "Parquet.*read_parquet"),
        (b"ARROW1\0\0\xff\xff\xff\xff", "Feather.*read_feather"),
        (b"FEA1\0\0\0\0", "Feather.*read_feather"),
        (b"\xff\xff\xff\xff\x0a\2\0\0\x10\0", "Arrow stream.*open_stream"),
    ],
)
def test_the_content_names_the_format(read, tmp_path, pack, content, words):
    with pytest.raises(netcure.InputError, match=words):
        read(pack(content), "table.csv")
    with pytest.raises(netcure.InputError, match=words):
        netcure.read_node_values(tmp_path / "table.csv", read("a b"))


@pytest.mark.parametrize(
    ("name", "words"), [("a.rds", "readRDS"), ("a.RData", "load"), ("a.csv.zst", "zstd -d")]
)
def test_zstandard_goes_by_the_name(read, name, words):
    with pytest.raises(netcure.InputError, match=words):
        read(b"\x28\xb5\x2f\xfd\x24\0\1", name)


@pytest.mark.parametrize("label", ["PAR1", "FEA1", "ARROW1", "RDX3"])
def test_a_label_may_be_spelt_like_an_opening(read, label):
    assert list(read(f"{label} b\nb {label}", "links.rds").nodes) == [label, "b"]
