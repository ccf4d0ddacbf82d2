"""What separates the cells of a text, and which of its lines are comments."""

import csv
import re
from collections import Counter
from collections.abc import Callable

from netcure.files.text.decoding import label
from netcure.files.text.labels import ERROR
from netcure.files.text.numbers import is_number

# "#157" is a label, and "# 157" a comment.
_COMMENT = re.compile(rb"(?m)^[ \t]*(?:[#%](?![\w\x80-\xff])|// ).*")
# "#word" is a comment above numbers, or if its line fits no row; otherwise it is a label.
_HASHTAG = re.compile(rb"(?m)^(?!(?:%s)(?!\w))[#%%][A-Za-z\x80-\xff].*" % ERROR.encode())


def settle(
    text: bytes, lines: list[str], separator: str | None, comments: list[str]
) -> tuple[bytes, str]:
    """From the first lines: the separator, and the text without the comments that it reveals."""
    if separator in (None, " ") and lines and all(re.search(r"\s\{.*\}$", line) for line in lines):
        text, separator = _without_dictionaries(text), " "
    separator = separator or _separator(lines)
    if separator == " " and b"#" in text:
        text = re.sub(rb"[ \t]#[ \t].*", b"", text)
    rows = [split(line, separator) for line in lines if line[0] not in "#%" and len(line) < 999]
    numeric = bool(rows[1:]) and all(is_number(cell) for row in rows[1:] for cell in row[:2])

    def is_comment(line: str) -> bool:
        return numeric or len(split(line, separator)) not in map(len, rows)

    if rows:
        text = without_comments(text, comments, _HASHTAG, is_comment)
    return text, separator


def split(line: str, separator: str) -> list[str]:
    """The cells of one line."""
    if separator == "\n":
        return [line.rstrip() if line.strip() else ""]
    if separator == " ":
        line = line.replace("\t", " ").strip(" ")
    return list(
        map(label, next(csv.reader([line], delimiter=separator, skipinitialspace=True), []))
    )


def without_comments(
    text: bytes,
    comments: list[str],
    pattern: re.Pattern[bytes] = _COMMENT,
    is_comment: Callable[[str], bool] = bool,
) -> bytes:
    """Blank out comments, and keep the first ones. Most long files have them only at the top."""
    if (last := max(map(text.rfind, b"#%/"))) < 0:
        return text

    most = len(comments) + 50

    def blank(found: re.Match[bytes]) -> bytes:
        if not is_comment(line := found[0][:1000].decode(errors="ignore").strip()):
            return found[0]
        comments.extend([line] * (len(comments) < most))
        return b""

    end = text.find(b"\n", last) % (len(text) + 1)
    top = pattern.sub(blank, text[:end])
    return text if len(top) == end else b"".join([top, memoryview(text)[end:]])


def has_open_quote(line: bytes, separator: str) -> bool:
    """Whether a quoted cell starts on the line, and does not end there."""
    if b'"' not in line:
        return False
    mark = re.escape(separator.encode())
    rest = re.sub(rb'(^|%s) *"(?:[^"]|"")*+"' % mark, rb"\1x", line)
    return bool(re.search(rb'(^|%s) *"' % mark, rest))


def _separator(lines: list[str]) -> str:
    def agreement(separator: str) -> int:
        try:
            widths = Counter(len(split(line, separator)) for line in lines)
        except csv.Error:
            return 0
        return max((count for width, count in widths.items() if width > 1), default=0)

    best = max("\t;,|", key=agreement)
    if not any(best in line for line in lines[-2:]) and 2 * agreement(best) <= len(lines):
        return " "
    if 2 * agreement(best) < len(lines) and agreement(" ") > agreement(best):
        return " "
    # Spaces between the columns, and a decimal comma or a tab among them.
    spaced = (
        r"[^\s,]+\s+[^\s,]+\s+\d+(,\d+)?" if best == "," else r"\d+[ \t]+\d+ +\d\S*|\d+ +\d+\t.*"
    )
    body = lines[len(lines) > 1 :]
    return " " if best in ",\t" and all(re.fullmatch(spaced, line) for line in body) else best


def _without_dictionaries(text: bytes) -> bytes:
    """networkx ends each line with the edge's attributes: {'weight': 2}."""
    text, weights = re.subn(rb"\{.*?'weight': (?:np\.\w+\()?([^,})]+).*", rb"\1", text)
    return re.sub(rb"\{.*\}", b"1" if weights else b"", text)
