"""GML: nested lists of keys and values.

networkx refuses repeated links, nodes without an id and most strings of several lines, and reads
1e-3 as 1. Here it is the oracle of the tests.
"""

import html
import re
from typing import Any, NamedTuple

from netcure.files.graphs.drafts import Draft, Link
from netcure.files.links import Links
from netcure.files.options import FileError, Options

# A string has no escapes: it writes a quotation mark as &quot;.
_TOKEN = re.compile(r'"[^"]*"?|#.*|[\[\]\n]|[^\s\[\]"#]+')


class _Pair(NamedTuple):
    """A key with its value, which is text or a list of pairs."""

    key: str
    value: Any
    line: int


def read_gml(text: bytes, options: Options) -> Links:
    """A link is directed as it says itself, as in Gephi's files, or else as the graph says."""
    graphs = _lists(_parse(text.decode()), "graph")
    if len(graphs) != 1:
        raise FileError(f"the file holds {'more than one' if graphs else 'no'} graph")
    draft, directed = Draft(), _fields(graphs[0]).get("directed", "0")
    for node in _lists(graphs[0].value, "node"):
        fields = _fields(node)
        name = fields.get("label", fields.get("name"))
        # A node that no link refers to needs no id.
        unused = name or f"node {len(draft.names) + 1}"
        draft.add_node(_id(fields.get("id", unused)), name, node.line)
    for edge in _lists(graphs[0].value, "edge"):
        fields = {key: value for key, value in _fields(edge).items() if key not in ("id", "key")}
        if not {"source", "target"} <= fields.keys():
            raise FileError("an edge needs a source and a target", edge.line)
        if (arc := _id(fields.pop("directed", directed))) not in ("0", "1"):
            raise FileError(f"directed must be 0 or 1, not {arc!r}", edge.line)
        tail, head = _id(fields.pop("source")), _id(fields.pop("target"))
        draft.listed.append(Link(tail, head, arc == "1", fields, edge.line))
    return draft.links(options)


def _parse(text: str) -> list[_Pair]:
    opened: list[list[_Pair]] = [[]]
    key, line = "", 1
    for token in _TOKEN.findall(text):
        if token[0] in "#\n":
            pass
        elif not key and token == "]" and opened[1:]:
            opened.pop()
        elif not key and token[0].isalpha():
            key = token
        elif not key or token == "]":
            raise FileError(f"the GML is broken: {token[:40]!r} is out of place", line)
        else:
            value: Any = [] if token == "[" else _unescaped(token.strip('"'))
            opened[-1].append(_Pair(key, value, line))
            key = ""
            if token == "[":
                opened.append(value)
        line += token.count("\n")
    if key or opened[1:]:
        raise FileError("the GML is broken: it ends within a list", line)
    return opened[0]


def _lists(pairs: list[_Pair], key: str) -> list[_Pair]:
    return [pair for pair in pairs if pair.key == key and isinstance(pair.value, list)]


def _fields(owner: _Pair) -> dict[str, str]:
    """The values as text. Neither a list nor the values of a repeated key pass for a number."""
    fields: dict[str, str] = {}
    for key, value, _ in owner.value:
        text = value if isinstance(value, str) else "[...]"
        if fields.setdefault(key, text) != text:
            fields[key] += f" and {text}"
    return fields


def _unescaped(text: str) -> str:
    return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), text)


def _id(value: str) -> str:
    """An id is a whole number, so +01 is 1."""
    return re.sub(r"^\+?0*(?=\d+$)", "", value)
