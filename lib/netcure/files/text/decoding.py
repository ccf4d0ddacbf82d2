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
#: A binary file shows a control character within this many bytes.
_CONTROL_BYTES = 4096
#: UTF-16, or an XML declaration, shows within this many.
_HEAD_BYTES = 2000
#: Damaged UTF-8 is told from another encoding by this many.
_SURVEYED_BYTES = 2**20
#: The bytes to which Windows-1252 gives no meaning.
_NOT_IN_CP1252 = rb"[\x81\x8d\x8f\x90\x9d]"


def plain(content: bytes, options: Options) -> bytes:
    """The same lines, in UTF-8, without byte-order marks, each ending in a line feed."""
    encoding = options.encoding or _encoding(content, options)
    if encoding:
        content = _recoded(content, encoding)
    # Each search for a single byte is fast, and spares most files a slower pass.
    if b"\xef" in content:
        content = content.replace(codecs.BOM_UTF8, b"")
    content = content.rstrip(b"\x1a")  # DOS marked the end of a file so.
    if b"\r" in content:
        content = content.replace(b"\r\n", b"\n")
    if b"\r" in content:  # Lines that ended in CR CR LF, or in CR alone.
        content = content.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    control = re.search(rb"[\x00-\x08\x0e-\x19]", content[:_CONTROL_BYTES])
    if control:
        raise FileError("this is not text, nor a known format", line_at(content, control.start()))
    null = content.find(b"\0")
    if null >= 0:
        raise FileError("there is a null byte in the text", line_at(content, null))
    return content


def line_at(content: bytes, position: int) -> int:
    """The number of the line that holds a byte."""
    return content.count(b"\n", 0, position) + 1


def line_end(content: bytes, position: int) -> int:
    """Where the line ends that holds a byte: at its line feed, or at the end of the text."""
    found = content.find(b"\n", position)
    return found if found >= 0 else len(content)


def label(cell: str) -> str:
    """A label without padding, with its accents and its spaces in one form."""
    if not cell.isascii():
        cell = unicodedata.normalize("NFC", cell).replace("\xa0", " ").replace("\u200b", "")
    return cell.strip()


def keyword(cell: str) -> str:
    """A column's name without case, spaces, punctuation or a unit in brackets."""
    return re.sub(r"\(.*\)|\[.*\]|[\W_]", "", label(cell).casefold())


def _recoded(content: bytes, encoding: str) -> bytes:
    try:
        return content.decode(encoding).encode()
    except LookupError:
        raise FileError(f"there is no encoding {encoding!r}") from None
    except UnicodeError as error:
        line = line_at(content, getattr(error, "start", 0))
        raise FileError(f"this is not text in {encoding}; pass --encoding", line) from None


def _encoding(content: bytes, options: Options) -> str | None:
    """None stands for UTF-8."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    head = content[:_HEAD_BYTES]
    if _has_nulls(head[1::2], beside=head[0::2]):
        return "utf-16-le"
    if _has_nulls(head[0::2], beside=head[1::2]):
        return "utf-16-be"
    if content.isascii():
        return None
    declared = re.match(rb"""<\?xml[^>]*encoding=["']([\w-]+)""", head)
    if declared:
        return declared[1].decode()
    try:
        content.decode()
    except UnicodeDecodeError as error:
        if b"\0" not in head and error.start < _SURVEYED_BYTES and _is_mostly_utf8(content):
            line = line_at(content, error.start)
            raise FileError("UTF-8 text has a stray byte here; pass --encoding", line) from None
        options.notes.append("encoding taken as Windows-1252")
        return "latin-1" if re.search(_NOT_IN_CP1252, content) else "cp1252"
    return None


def _has_nulls(high: bytes, beside: bytes) -> bool:
    """In UTF-16, most high bytes of Latin text are null, and hardly any of the low bytes."""
    half = (len(high) + len(beside)) / 4
    return high.count(0) > half > 10 * beside.count(0)


def _is_mostly_utf8(content: bytes) -> bool:
    """Whether at least half of the characters beyond ASCII are sound."""
    text = content[:_SURVEYED_BYTES].decode(errors="replace")
    marks = Counter(re.findall(r"[^\0-\x7f]", text))
    return 2 * marks["\N{REPLACEMENT CHARACTER}"] <= marks.total()
