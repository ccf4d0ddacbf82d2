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
    if len(relations := {s.words[0]: s.words[-1] for s in sections if s.words and s.rows}) > 1:
        options.notes.append(f"the relations {listing(relations.values())} taken together")
    return draft.links(options)


def _sections(text: str) -> list[_Section]:
    sections: list[_Section] = []
    for line, content in enumerate(text.split("\n"), 1):
        words = [a or b for a, b in re.findall(r'"([^"]*)"|(\S+)', content)]
        if content.lstrip().startswith("*"):
            sections.append(_Section(words[0][1:].lower(), words[1:], line, []))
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
            name = name if name and name not in networks else str(len(networks) + 1)
        elif section.kind in _OTHERS:
            name = None
        elif name is not None and section.kind not in ("vertices", *_LINKS):
            raise FileError(f"the section *{section.kind} is unknown", section.line)
        elif name is not None:
            networks.setdefault(name, []).append(section)
    return networks


def _matrix(section: _Section, sizes: list[int]) -> list[Link]:
    """After "*Vertices 5 2", the rows are vertices 1 and 2, and the columns 3 to 5."""
    first = sizes[1] if sizes[1:] and len(section.rows) != sizes[0] else 0
    height, width = first or sizes[0], sizes[0] - first
    if len(section.rows) != height:
        raise FileError(
            f"the matrix has {len(section.rows)} rows for {height} vertices", section.line
        )
    links = []
    for row, (line, words) in enumerate(section.rows, 1):
        if len(words) != width:
            raise FileError(f"the row has {len(words)} entries for {width} vertices", line)
        entries = [(k, word) for k, word in enumerate(words, first + 1) if word.strip("0.")]
        links += [Link(str(row), str(k), not first, {"weight": w}, line) for k, w in entries]
    return links


def _listed(section: _Section) -> list[Link]:
    directed, links = section.kind.startswith("arcs"), []
    for line, words in section.rows:
        words = words[words[0].endswith(":") :]  # "2:" gives the number of a relation.
        if section.kind.endswith("list"):
            links += [Link(words[0], head, directed, {}, line) for head in words[1:]]
            continue
        if len(words) < 2:
            raise FileError("a link needs two vertices", line)
        # Drawing options such as "c Blue", or times such as [1-5], may follow with no weight.
        weighted = words[2:] and not (words[2][:1] == "[" or (words[2].isalpha() and words[3:]))
        links.append(
            Link(words[0], words[1], directed, {"weight": words[2]} if weighted else {}, line)
        )
    return links
