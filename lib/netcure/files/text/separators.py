"""What separates the cells of a text, and which of its lines are comments."""

import csv
import re
from collections import Counter
from collections.abc import Callable

from netcure.files.text.decoding import label, line_end
from netcure.files.text.labels import ERROR
from netcure.files.text.numbers import is_number

# "#157" is a label, and "# 157" a comment.
_COMMENT = re.compile(rb"(?m)^[ \t]*(?:[#%](?![\w\x80-\xff])|// ).*")
# "#word" is a comment above numbers, or if its line fits no row; otherwise it is a label.
_HASHTAG = re.compile(rb"(?m)^(?!(?:%s)(?!\w))[#%%][A-Za-z\x80-\xff].*" % ERROR.encode())
#: Lines with spaces between the columns, in which a comma or a tab only seems to separate.
_SPACED = {",": r"[^\s,]+\s+[^\s,]+\s+\d+(,\d+)?", "\t": r"\d+[ \t]+\d+ +\d\S*|\d+ +\d+\t.*"}
#: What a file declares about itself stands in its first comments, so only this many are kept.
_KEPT_COMMENTS = 50
#: Comments are told from rows by this many characters at most, which bounds the work on a line.
_MOST_CHARACTERS = 1000


def settle(
    text: bytes, lines: list[str], separator: str | None, comments: list[str]
) -> tuple[bytes, str]:
    """From the first lines: the separator, and the text without the comments that it reveals."""
    has_dictionaries = bool(lines) and all(re.search(r"\s\{.*\}$", line) for line in lines)
    if has_dictionaries and separator in (None, " "):
        text = _without_dictionaries(text)
        separator = " "
    separator = separator or _separator(lines)
    if separator == " " and b"#" in text:
        text = re.sub(rb"[ \t]#[ \t].*", b"", text)  # A remark at the end of a row.
    plain = [line for line in lines if line[0] not in "#%" and len(line) < _MOST_CHARACTERS]
    rows = [split(line, separator) for line in plain]
    if not rows:
        return text, separator
    is_numeric = len(rows) > 1 and all(is_number(cell) for row in rows[1:] for cell in row[:2])
    widths = set(map(len, rows))

    def is_comment(line: str) -> bool:
        return is_numeric or len(split(line, separator)) not in widths

    return without_comments(text, comments, _HASHTAG, is_comment), separator


def split(line: str, separator: str) -> list[str]:
    """The cells of one line. With a line feed as the separator, the line is one cell."""
    if separator == "\n":
        return [line.rstrip()]
    if separator == " ":
        line = line.replace("\t", " ").strip(" ")
    cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return list(map(label, cells))


def without_comments(
    text: bytes,
    comments: list[str],
    pattern: re.Pattern[bytes] = _COMMENT,
    is_comment: Callable[[str], bool] = bool,
) -> bytes:
    """Blank out the comments, and add the first ones to `comments`."""
    # Most long files have comments only at the top, so the rest is neither searched nor copied.
    last_mark = max(map(text.rfind, b"#%/"))
    if last_mark < 0:
        return text
    most = len(comments) + _KEPT_COMMENTS

    def blank(found: re.Match[bytes]) -> bytes:
        line = found[0][:_MOST_CHARACTERS].decode(errors="ignore").strip()
        if not is_comment(line):
            return found[0]
        if len(comments) < most:
            comments.append(line)
        return b""

    end = line_end(text, last_mark)
    top = pattern.sub(blank, text[:end])
    return text if len(top) == end else b"".join([top, memoryview(text)[end:]])


def has_open_quote(line: bytes, separator: str) -> bool:
    """Whether a quoted cell starts on the line, and does not end there."""
    if b'"' not in line:
        return False
    mark = re.escape(separator.encode())
    without_closed = re.sub(rb'(^|%s) *"(?:[^"]|"")*+"' % mark, rb"\1x", line)
    return bool(re.search(rb'(^|%s) *"' % mark, without_closed))


def _separator(lines: list[str]) -> str:
    """The mark that cuts most lines into the same number of cells. A space is the last resort."""

    def agreement(separator: str) -> int:
        try:
            widths = Counter(len(split(line, separator)) for line in lines)
        except csv.Error:
            return 0
        return max((count for width, count in widths.items() if width > 1), default=0)

    agreeing = {separator: agreement(separator) for separator in "\t;,|"}
    best = max(agreeing, key=agreeing.__getitem__)
    half = len(lines) / 2
    only_in_titles = not any(best in line for line in lines[-2:])
    if only_in_titles and agreeing[best] <= half:
        return " "
    if agreeing[best] < half and agreement(" ") > agreeing[best]:
        return " "
    body = lines[1:] or lines
    if best in _SPACED and all(re.fullmatch(_SPACED[best], line) for line in body):
        return " "
    return best


def _without_dictionaries(text: bytes) -> bytes:
    """networkx ends each line with the edge's attributes: {'weight': 2}."""
    text, weights = re.subn(rb"\{.*?'weight': (?:np\.\w+\()?([^,})]+).*", rb"\1", text)
    return re.sub(rb"\{.*\}", b"1" if weights else b"", text)
