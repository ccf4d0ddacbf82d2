"""Text as people save it, turned into UTF-8 with plain line ends."""

import codecs
import re
import unicodedata
from collections import Counter

from netcure.files.options import FileError, Options

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def plain(content: bytes, options: Options) -> bytes:
    """The same lines, in UTF-8, without byte-order marks, each ending in a line feed."""
    if encoding := options.encoding or _encoding(content, options):
        try:
            content = content.decode(encoding).encode()
        except LookupError:
            raise FileError(f"there is no encoding {encoding!r}") from None
        except UnicodeError as error:
            line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise FileError(f"this is not text in {encoding}; pass --encoding", line) from None
    if b"\xef" in content:
        content = content.replace(codecs.BOM_UTF8, b"")
    content = content.rstrip(b"\x1a") if content.endswith(b"\x1a") else content
    if b"\r" in content:
        content = content.replace(b"\r\n", b"\n")
        if b"\r" in content:
            content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if control := re.search(rb"[\x00-\x08\x0e-\x19]", content[:4096]):
        raise FileError("this is not text, nor a known format", line_at(content, control.start()))
    if (null := content.find(b"\0")) >= 0:
        raise FileError("there is a null byte in the text", line_at(content, null))
    return content


def line_at(content: bytes, position: int) -> int:
    """The number of the line that holds a byte."""
    return content.count(b"\n", 0, position) + 1


def label(cell: str) -> str:
    """A label without padding, with its accents and its spaces in one form."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).replace("\xa0", " ").replace("\u200b", "")
    return cell.strip()


def keyword(cell: str) -> str:
    """A column's name without case, spaces, punctuation or a unit in brackets."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", label(cell).casefold())


def _encoding(content: bytes, options: Options) -> str | None:
    """None stands for UTF-8."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    for nulls, other, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if head[nulls::2].count(0) > len(head) / 4 > 10 * head[other::2].count(0):
            return encoding
    if content.isascii():
        return None
    if declared := re.match(rb"""<\?xml[^>]*encoding=["']([\w-]+)""", head):
        return declared[1].decode()
    try:
        content.decode()
    except UnicodeDecodeError as error:
        marks = Counter(re.findall(r"[^\0-\x7f]", content[: 2**20].decode(errors="replace")))
        if 2 * marks["\ufffd"] <= marks.total() and b"\0" not in head and error.start < 2**20:
            line = line_at(content, error.start)
            raise FileError("UTF-8 text has a stray byte here; pass --encoding", line) from None
        options.notes.append("encoding taken as Windows-1252")
        return "latin-1" if re.search(rb"[\x81\x8d\x8f\x90\x9d]", content) else "cp1252"
    return None
