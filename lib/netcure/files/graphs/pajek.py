"""Pajek files. networkx skips their lists of neighbours, and vertices that have no line."""

import re
from typing import NamedTuple

from netcure.core.values import listing
from netcure.files.graphs.drafts import Draft, Link
from netcure.files.links import Links, numbered
from netcure.files.options import FileError, Options
from netcure.files.text.archives import choose_member

_LINKS = ("arcs", "edges", "arcslist", "edgeslist", "matrix")
#: What a project file may hold beside its networks. Each has a *Vertices line of its own.
_OTHERS = ("partition", "vector", "cluster", "permutation", "hierarchy")


class _Section(NamedTuple):
    """A line that starts with a star, and the words of the lines below it."""

    kind: str
    words: list[str]
    line: int
    rows: list[tuple[int, list[str]]]


def read_pajek(text: bytes, options: Options) -> Links:
    """The links of a .net file, or of one network in a .paj file."""
    networks = _networks(_sections(text.decode()))
    name = next(iter(networks), "")
    if len(networks) != 1:
        name = choose_member(list(networks), list(networks), "network", options)
    vertices, *sections = networks[name]
    # "*Vertices 5 2" declares five vertices, of which the first two are of one kind.
    sizes = [int(word) for word in vertices.words[:2] if word.isdecimal()]
    if vertices.kind != "vertices" or not sizes or sizes[-1] > sizes[0]:
        raise FileError("*Vertices must give their number", vertices.line)
    draft = Draft()
    for section in sections:
        if section.kind == "vertices":
            raise FileError("the file holds more than one network", section.line)
        draft.listed += _matrix(section, sizes) if section.kind == "matrix" else _listed(section)
    draft.names = dict.fromkeys(numbered(sizes[0], len(draft.listed), 1, vertices.line))
    for line, words in vertices.rows:
        if words[0] not in draft.names:
            raise FileError(f"vertices are numbered from 1 to {sizes[0]}", line)
        draft.names[words[0]] = words[1] if len(words) > 1 else None
    # Such as: *Arcs :2 "advice"
    relations = {part.words[0]: part.words[-1] for part in sections if part.words and part.rows}
    if len(relations) > 1:
        options.notes.append(f"the relations {listing(relations.values())} taken together")
    return draft.links(options)


def _sections(text: str) -> list[_Section]:
    sections: list[_Section] = []
    for line, content in enumerate(text.split("\n"), 1):
        words = [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', content)]
        if content.lstrip().startswith("*"):
            kind = words[0].removeprefix("*").lower()
            sections.append(_Section(kind, words[1:], line, rows=[]))
        elif words and sections and not words[0].startswith("%"):
            sections[-1].rows.append((line, words))
    return sections


def _networks(sections: list[_Section]) -> dict[str, list[_Section]]:
    """The sections of each network, by its name."""
    networks: dict[str, list[_Section]] = {}
    name: str | None = "1"
    for section in sections:
        if section.kind == "network":
            name = " ".join(section.words)
            if not name or name in networks:
                name = str(len(networks) + 1)
        elif section.kind in _OTHERS:
            name = None
        elif name is not None and section.kind not in ("vertices", *_LINKS):
            raise FileError(f"the section *{section.kind} is unknown", section.line)
        elif name is not None:
            networks.setdefault(name, []).append(section)
    return networks


def _matrix(section: _Section, sizes: list[int]) -> list[Link]:
    """After "*Vertices 5 2", the rows are vertices 1 and 2, and the columns 3 to 5."""
    size = sizes[0]
    has_two_kinds = len(sizes) > 1 and sizes[1] > 0 and len(section.rows) != size
    height = sizes[1] if has_two_kinds else size
    first_column = height + 1 if has_two_kinds else 1
    width = size - first_column + 1
    if len(section.rows) != height:
        cause = f"the matrix has {len(section.rows)} rows for {height} vertices"
        raise FileError(cause, section.line)
    links = []
    for row, (line, words) in enumerate(section.rows, 1):
        if len(words) != width:
            raise FileError(f"the row has {len(words)} entries for {width} vertices", line)
        for column, word in enumerate(words, first_column):
            if word.strip("0."):
                links.append(Link(str(row), str(column), not has_two_kinds, {"weight": word}, line))
    return links


def _listed(section: _Section) -> list[Link]:
    """A link on each line, or a vertex and all its neighbours."""
    directed = section.kind.startswith("arcs")
    links = []
    for line, words in section.rows:
        if words[0].endswith(":"):  # "2:" gives the number of a relation.
            words = words[1:]
        if section.kind.endswith("list"):
            links += [Link(words[0], head, directed, {}, line) for head in words[1:]]
            continue
        if len(words) < 2:
            raise FileError("a link needs two vertices", line)
        tail, head, *rest = words
        attributes = {"weight": rest[0]} if _starts_with_weight(rest) else {}
        links.append(Link(tail, head, directed, attributes, line))
    return links


def _starts_with_weight(words: list[str]) -> bool:
    """Drawing options such as "c Blue", or times such as [1-5], may follow with no weight."""
    if not words or words[0].startswith("["):
        return False
    return not (words[0].isalpha() and len(words) > 1)
