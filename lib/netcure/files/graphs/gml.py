"""GML: nested lists of keys and values.

networkx refuses repeated links, nodes without an id and most strings of several lines, and reads
1e-3 as 1. Here it is the oracle of the tests.
"""

import html
import re
from typing import Any, NamedTuple

from netcure.files.graphs.drafts import MOST_DEPTH, Draft, Link, too_deep
from netcure.files.links import Links
from netcure.files.options import MOST_QUOTED, FileError, Options

# A string has no escapes: it writes a quotation mark as &quot;.
_TOKEN = re.compile(r'"[^"]*"?|#.*|[\[\]\n]|[^\s\[\]"#]+')
#: The values of a repeated key are joined up to this length, so that the work stays linear.
_MOST_JOINED = 10_000


class _Pair(NamedTuple):
    """A key with its value, which is text or a list of pairs."""

    key: str
    value: Any
    line: int


def read_gml(text: bytes, options: Options) -> Links:
    """A link is directed as it says itself, as in Gephi's files, or else as the graph says."""
    graphs = _lists(_parse(text.decode()), "graph")
    if not graphs:
        raise FileError("the file holds no graph")
    if len(graphs) > 1:
        raise FileError("the file holds more than one graph")
    (graph,) = graphs
    draft = Draft()
    for node in _lists(graph.value, "node"):
        fields = _fields(node)
        name = fields.get("label", fields.get("name"))
        # A node that no link refers to needs no id.
        unused = name or f"node {len(draft.names) + 1}"
        draft.add_node(_id(fields.get("id", unused)), name, node.line)
    directed = _fields(graph).get("directed", "0")
    draft.listed = [_link(edge, directed) for edge in _lists(graph.value, "edge")]
    return draft.links(options)


def _link(edge: _Pair, default_direction: str) -> Link:
    fields = {key: value for key, value in _fields(edge).items() if key not in ("id", "key")}
    if "source" not in fields or "target" not in fields:
        raise FileError("an edge needs a source and a target", edge.line)
    directed = _id(fields.pop("directed", default_direction))
    if directed not in ("0", "1"):
        raise FileError(f"directed must be 0 or 1, not {directed!r}", edge.line)
    tail = _id(fields.pop("source"))
    head = _id(fields.pop("target"))
    return Link(tail, head, directed == "1", fields, edge.line)


def _parse(text: str) -> list[_Pair]:
    """The pairs at the top of the file."""
    top: list[_Pair] = []
    opened = [top]  # The lists that have begun and not ended, the innermost last.
    key = ""  # The key that waits for its value, if any.
    line = 1
    for token in _TOKEN.findall(text):
        if token[0] in "#\n":
            pass
        elif not key and token == "]" and len(opened) > 1:
            opened.pop()
        elif not key and token[0].isalpha():
            key = token
        elif not key or token == "]":
            raise FileError(f"the GML is broken: {token[:MOST_QUOTED]!r} is out of place", line)
        elif token == "[":
            if len(opened) > MOST_DEPTH:
                raise too_deep("GML", line)
            inner: list[_Pair] = []
            opened[-1].append(_Pair(key, inner, line))
            opened.append(inner)
            key = ""
        else:
            opened[-1].append(_Pair(key, _unescaped(token.strip('"')), line))
            key = ""
        line += token.count("\n")
    if key or len(opened) > 1:
        raise FileError("the GML is broken: it ends within a list", line)
    return top


def _lists(pairs: list[_Pair], key: str) -> list[_Pair]:
    return [pair for pair in pairs if pair.key == key and isinstance(pair.value, list)]


def _fields(owner: _Pair) -> dict[str, str]:
    """The values as text. Neither a list nor the values of a repeated key pass for a number."""
    fields: dict[str, str] = {}
    for key, value, _ in owner.value:
        text = value if isinstance(value, str) else "[...]"
        if key not in fields:
            fields[key] = text
        elif fields[key] != text and len(fields[key]) < _MOST_JOINED:
            fields[key] += f" and {text}"
    return fields


def _unescaped(text: str) -> str:
    return re.sub(r"&#?\w+;", lambda entity: html.unescape(entity[0]), text)


def _id(value: str) -> str:
    """An id is a whole number, so +01 is 1."""
    return re.sub(r"^\+?0*(?=\d+$)", "", value)
