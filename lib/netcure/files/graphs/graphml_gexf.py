"""GraphML and GEXF, in one pass of expat.

networkx refuses files that mix directed and undirected links, and reports no lines. Here it is
the oracle of the tests.
"""

import re
from typing import Any
from xml.parsers import expat

from netcure.files.graphs.drafts import CHANGING, Draft, Link
from netcure.files.links import Links
from netcure.files.options import FileError, Options
from netcure.files.text.labels import by_value

_NAMES = ("name", "label")
_TIMES = ("start", "end", "timestamp", "timestamps", "intervals")


def read_markup(text: bytes, options: Options) -> Links:
    """The links of a GraphML or GEXF file."""
    reader = _Reader()
    blank = len(text) - len(text.lstrip())
    reader.lines_before = text.count(b"\n", 0, blank)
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


class _Reader:
    def __init__(self) -> None:
        self.parser = parser = expat.ParserCreate("utf-8")
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = parser.SkippedEntityHandler = self._refuse_entity
        self.draft, self.lines_before, self.graphs = Draft(), 0, 0
        self.tags: list[str] = []
        self._text: list[str] = []
        parser.CharacterDataHandler = self._text.append
        self.is_timed = False
        # Graphs nest within nodes and edges. These are the open ones, the innermost last.
        self._directed, self._nodes = [False], list[str]()
        # Of an edge: all its attributes, and those that it has stated itself.
        self._edges: list[tuple[dict[str, Any], dict[str, str]]] = []
        # Attributes by (node or edge, key): their names, and the defaults of those of edges.
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, str] = {}
        self._domain = self._key = ""

    @property
    def _line(self) -> int:
        return self.lines_before + self.parser.CurrentLineNumber

    def _refuse_entity(self, *_: Any) -> None:
        raise FileError("the XML declares or uses an entity; the limit on those is 0", self._line)

    def _start(self, tag: str, given: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if not self.tags and tag not in ("graphml", "gexf"):
            raise FileError(f"this is XML of the kind <{tag}>, not GraphML or GEXF", self._line)
        self.tags.append(tag)
        self._text.clear()
        self.is_timed |= "edge" in self.tags and not given.keys().isdisjoint(_TIMES)
        try:
            self._open(tag, given)
        except KeyError as missing:
            raise FileError(f"<{tag}> lacks its attribute {missing}", self._line) from None

    def _open(self, tag: str, given: dict[str, str]) -> None:
        if tag == "graph":
            self.graphs += len(self.tags) == 2
            if self.graphs > 1:
                raise FileError("the file holds more than one graph", self._line)
            default = given.get("edgedefault", given.get("defaultedgetype", ""))
            self._directed.append(default.lower() == "directed" if default else self._directed[-1])
        elif tag == "attributes":
            self._domain = given.get("class", "")
        elif tag in ("key", "attribute"):
            self._key = given["id"]
            self._domain = given.get("for", "all") if tag == "key" else self._domain
            title = given.get("attr.name", given.get("title", self._key))
            if tag == "attribute" and "weight" in (self._key, title.lower()):
                title = "weight"  # In GEXF, this takes the place of the edge's own weight.
            for domain in ("node", "edge") if self._domain in ("all", "") else (self._domain,):
                self._titles[domain, self._key] = title
        elif tag == "node":
            self._nodes.append(given["id"])
            self.draft.add_node(given["id"], given.get("label"), self._line)
        elif tag == "edge":
            kind = given.get("directed", given.get("type"))
            arc = self._directed[-1] if kind is None else kind.lower() in ("true", "1", "directed")
            values = self._defaults | {name: given[name] for name in ["weight"] if name in given}
            self.draft.listed.append(
                Link(given["source"], given["target"], arc, values, self._line)
            )
            self._edges.append((values, {}))
        elif tag == "data":
            self._key = given["key"]
        elif tag == "attvalue" and self._edges:
            key = given.get("for") or given["id"]
            self._set(self._titles.get(("edge", key), key), given["value"])
        elif tag == "locator":
            raise FileError("a part of the graph is in another file, which is not read", self._line)
        elif tag == "hyperedge":
            raise FileError("hyperedges are not read", self._line)

    def _end(self, _: str) -> None:
        if len(self.tags) == 1:
            return
        tag, owner, text = self.tags.pop(), self.tags[-1], "".join(self._text).strip()
        title = self._titles.get((owner, self._key), self._key)
        opened: dict[str, list[Any]] = {
            "graph": self._directed,
            "node": self._nodes,
            "edge": self._edges,
        }
        if tag in opened:
            opened[tag].pop()
        elif tag == "default" and ("edge", self._key) in self._titles and self._domain != "node":
            self._defaults[self._titles["edge", self._key]] = text
        elif tag == "data" and owner == "edge" and text:
            self._set(title, text)
        elif tag == "NodeLabel" or ((tag, owner) == ("data", "node") and title.lower() in _NAMES):
            self.draft.names |= dict.fromkeys(self._nodes[-1:], text)

    def _set(self, name: str, value: str) -> None:
        attributes, stated = self._edges[-1]
        changes = by_value(stated.setdefault(name, value)) != by_value(value)
        attributes[name] = CHANGING if changes or attributes.get(name) is CHANGING else value
