"""GraphML and GEXF, in one pass of expat.

networkx refuses files that mix directed and undirected links, and reports no lines. Here it is
the oracle of the tests.
"""

import re
from typing import Any, NamedTuple
from xml.parsers import expat

from netcure.files.graphs.drafts import CHANGING, MOST_DEPTH, Draft, Link, too_deep
from netcure.files.links import Links
from netcure.files.options import FileError, Options
from netcure.files.text.labels import by_value

_NAMES = ("name", "label")
_TIMES = ("start", "end", "timestamp", "timestamps", "intervals")


def read_markup(text: bytes, options: Options) -> Links:
    """The links of a GraphML or GEXF file."""
    blank = len(text) - len(text.lstrip())
    reader = _Reader(lines_before=text.count(b"\n", 0, blank))
    try:
        reader.parser.Parse(text[blank:], True)
    except expat.ExpatError as error:
        cause = f"the XML is broken: {expat.ErrorString(error.code)}"
        raise FileError(cause, reader.lines_before + error.lineno) from None
    draft = reader.draft
    # GraphML names a node by its id, except that igraph and yEd write n0, n1, ... there.
    if reader.tags == ["graphml"] and not all(re.fullmatch(r"n\d+", id_) for id_ in draft.names):
        draft.names = dict.fromkeys(draft.names)
    if reader.is_timed:
        options.notes.append("links of all times taken together")
    return draft.links(options)


class _OpenEdge(NamedTuple):
    """All attributes of an edge, with the defaults, and those that it has stated itself."""

    attributes: dict[str, Any]
    stated: dict[str, str]


class _Reader:
    """expat calls `_start` and `_end` for each element, and they fill the `draft`."""

    def __init__(self, lines_before: int) -> None:
        self.draft = Draft()
        self.lines_before = lines_before
        self.is_timed = False
        # The open elements, the innermost last. The root stays to the end.
        self.tags: list[str] = []
        self._text: list[str] = []
        self._has_graph = False
        # Graphs nest within nodes and edges. These are the open ones, the innermost last.
        self._directed = [False]
        self._nodes: list[str] = []
        self._edges: list[_OpenEdge] = []
        # The names of the attributes by ("node" or "edge", key), and the defaults for edges.
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, str] = {}
        # What the attribute in hand is for, and its key.
        self._domain = ""
        self._key = ""

        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.CharacterDataHandler = self._text.append
        self.parser.EntityDeclHandler = self._refuse_entity
        self.parser.SkippedEntityHandler = self._refuse_entity

    @property
    def _line(self) -> int:
        return self.lines_before + self.parser.CurrentLineNumber

    def _refuse_entity(self, *_: Any) -> None:
        raise FileError("the XML declares or uses an entity; the limit on those is 0", self._line)

    def _start(self, tag: str, given: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if not self.tags and tag not in ("graphml", "gexf"):
            raise FileError(f"this is XML of the kind <{tag}>, not GraphML or GEXF", self._line)
        if len(self.tags) == MOST_DEPTH:
            raise too_deep("XML", self._line)
        self.tags.append(tag)
        self._text.clear()
        if (tag == "edge" or self._edges) and not given.keys().isdisjoint(_TIMES):
            self.is_timed = True
        try:
            self._open(tag, given)
        except KeyError as missing:
            raise FileError(f"<{tag}> lacks its attribute {missing}", self._line) from None

    def _open(self, tag: str, given: dict[str, str]) -> None:
        if tag == "graph":
            self._open_graph(given)
        elif tag == "attributes":
            self._domain = given.get("class", "")
        elif tag in ("key", "attribute"):
            self._declare_attribute(tag, given)
        elif tag == "node":
            self._nodes.append(given["id"])
            self.draft.add_node(given["id"], given.get("label"), self._line)
        elif tag == "edge":
            self._open_edge(given)
        elif tag == "data":
            self._key = given["key"]
        elif tag == "attvalue" and self._edges:
            key = given.get("for") or given["id"]
            self._set(self._titles.get(("edge", key), key), given["value"])
        elif tag == "locator":
            raise FileError("a part of the graph is in another file, which is not read", self._line)
        elif tag == "hyperedge":
            raise FileError("hyperedges are not read", self._line)

    def _open_graph(self, given: dict[str, str]) -> None:
        is_outermost = len(self.tags) == 2
        if is_outermost and self._has_graph:
            raise FileError("the file holds more than one graph", self._line)
        self._has_graph |= is_outermost
        default = given.get("edgedefault", given.get("defaultedgetype", ""))
        self._directed.append(default.lower() == "directed" if default else self._directed[-1])

    def _declare_attribute(self, tag: str, given: dict[str, str]) -> None:
        """GraphML's <key>, or GEXF's <attribute>."""
        self._key = given["id"]
        title = given.get("attr.name", given.get("title", self._key))
        if tag == "key":
            self._domain = given.get("for", "all")
        elif "weight" in (self._key, title.lower()):
            title = "weight"  # In GEXF, this takes the place of the edge's own weight.
        domains = ("node", "edge") if self._domain in ("all", "") else (self._domain,)
        for domain in domains:
            self._titles[domain, self._key] = title

    def _open_edge(self, given: dict[str, str]) -> None:
        kind = given.get("directed", given.get("type"))
        is_arc = self._directed[-1] if kind is None else kind.lower() in ("true", "1", "directed")
        attributes = dict(self._defaults)
        if "weight" in given:
            attributes["weight"] = given["weight"]
        link = Link(given["source"], given["target"], is_arc, attributes, self._line)
        self.draft.listed.append(link)
        self._edges.append(_OpenEdge(attributes, stated={}))

    def _end(self, _: str) -> None:
        if len(self.tags) == 1:
            return
        tag = self.tags.pop()
        if tag == "graph":
            self._directed.pop()
        elif tag == "node":
            self._nodes.pop()
        elif tag == "edge":
            self._edges.pop()
        elif tag in ("default", "data", "NodeLabel"):
            self._take_text(tag, owner=self.tags[-1])

    def _take_text(self, tag: str, owner: str) -> None:
        """The text of an element that has just ended: a default, a value, or a node's name."""
        text = "".join(self._text).strip()
        title = self._titles.get((owner, self._key), self._key)
        is_name = tag == "NodeLabel" or (
            tag == "data" and owner == "node" and title.lower() in _NAMES
        )
        if tag == "default" and ("edge", self._key) in self._titles and self._domain != "node":
            self._defaults[self._titles["edge", self._key]] = text
        elif tag == "data" and owner == "edge" and text:
            self._set(title, text)
        elif is_name and self._nodes:
            self.draft.names[self._nodes[-1]] = text

    def _set(self, name: str, value: str) -> None:
        attributes, stated = self._edges[-1]
        first = stated.setdefault(name, value)
        changes = by_value(first) != by_value(value) or attributes.get(name) is CHANGING
        attributes[name] = CHANGING if changes else value
