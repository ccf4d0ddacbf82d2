"""Files that we know by their first bytes and do not read, and how to export them."""

import re

from netcure.files.options import FileError

_FROM_R = 'in R, export it with write.csv(readRDS(FILE), "table.csv")'
_FROM_R_WORKSPACE = 'in R, load(FILE), and export the table x with write.csv(x, "table.csv")'
_R_OBJECT = ("an R object (.rds)", _FROM_R)
_R_WORKSPACE = ("an R workspace (.rda or .RData)", _FROM_R_WORKSPACE)

#: R has a binary, an XDR and an ASCII form. Each states the version of the format first.
_R_OPENINGS = {
    rb"X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n": _R_OBJECT,
    rb"RD[ABX][23]\r?\n[ABX]\r?\n": _R_WORKSPACE,
}
_R_SUFFIXES = {".rds": _R_OBJECT, ".rda": _R_WORKSPACE, ".rdata": _R_WORKSPACE}
#: A text may start with the same letters, but it holds no null byte.
_BINARY_OPENINGS = {
    rb"PAR[1E]": ("Parquet", 'export it with pandas.read_parquet(FILE).to_csv("table.csv")'),
    rb"ARROW1|FEA1": (
        "Feather (an Arrow file)",
        'export it with pandas.read_feather(FILE).to_csv("table.csv")',
    ),
    rb"\xff\xff\xff\xff..\0\0": (
        "an Arrow stream",
        'export it with pyarrow.ipc.open_stream(FILE).read_pandas().to_csv("table.csv")',
    ),
}
_ZSTANDARD = b"\x28\xb5\x2f\xfd"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def refuse_binary(name: str, content: bytes) -> None:
    """Name the format of an unpacked file, if it is one of these."""
    for opening, (kind, remedy) in _R_OPENINGS.items():
        if re.match(opening, content):
            raise not_read(kind, remedy)
    for opening, (kind, remedy) in _BINARY_OPENINGS.items():
        if re.match(opening, content, re.DOTALL) and b"\0" in content:
            raise not_read(kind, remedy)
    if content.startswith(_OLD_OFFICE):
        raise FileError("this is an old or encrypted Excel file; save it as .xlsx or .csv")
    if content.startswith(_ZSTANDARD):  # We cannot look inside, so only the name tells.
        for suffix, (kind, remedy) in _R_SUFFIXES.items():
            if name.lower().endswith(suffix):
                raise not_read(kind, remedy)
        raise not_read("packed with Zstandard", "unpack it with zstd -d FILE")


def not_read(kind: str, remedy: str) -> FileError:
    """The error for a format that we know and do not read."""
    return FileError(f"this is {kind}, a format that is not read; {remedy}")
