"""Pajek files. networkx skips their lists of neighbours, and vertices that have no line."""

import re

from netcure.files.drafts import Draft, Link
from netcure.files.links import Links, numbered
from netcure.files.options import FileError, Options

_SECTIONS = ("vertices", "arcs", "edges", "arcslist", "edgeslist", "matrix")


def read_pajek(text: bytes, options: Options) -> Links:
    """The links of the one network in a .net or .paj file."""
    draft, section, row = Draft(), "", 0
    for line, content in enumerate(text.decode().split("\n"), 1):
        words = [a or b for a, b in re.findall(r'"([^"]*)"|(\S+)', content)]
        if not words or words[0].startswith("%"):
            continue
        if words[0].startswith("*"):
            name = words[0][1:].lower()
            # Partitions and vectors follow the network, each with a *Vertices line of its own.
            skipped = section == "other" or name in ("partition", "vector", "cluster")
            if draft.names and (name == "network" or (name == "vertices" and not skipped)):
                raise FileError("the file holds more than one network", line)
            section, row = "other" if skipped else name, 0
            if section == "vertices":
                if len(words) < 2 or not words[1].isdecimal():
                    raise FileError("*Vertices must give their number", line)
                draft.names = dict.fromkeys(numbered(int(words[1]), len(text) // 4, 1, line))
            elif section not in (*_SECTIONS, "network", "other"):
                raise FileError(f"the section {words[0]} is unknown", line)
        elif section == "vertices":
            if words[0] not in draft.names:
                raise FileError(f"vertices are numbered from 1 to {len(draft.names)}", line)
            draft.names[words[0]] = words[1] if len(words) > 1 else None
        elif section in _SECTIONS:
            row += 1
            draft.listed += _links(section, words, row, len(draft.names), line)
    if section == "matrix" and row != len(draft.names):
        raise FileError(f"the matrix has {row} rows for {len(draft.names)} vertices")
    return draft.links(options)


def _links(section: str, words: list[str], row: int, size: int, line: int) -> list[Link]:
    directed = not section.startswith("edges")
    if section == "matrix":
        if len(words) != size:
            raise FileError(f"the row has {len(words)} entries for {size} vertices", line)
        entries = [(k, word) for k, word in enumerate(words, 1) if word.strip("0.")]
        return [Link(str(row), str(k), True, {"weight": word}, line) for k, word in entries]
    if section.endswith("list"):
        return [Link(words[0], head, directed, {}, line) for head in words[1:]]
    if len(words) < 2:
        raise FileError("a link needs two vertices", line)
    # Drawing options, such as "c Blue", may stand in place of the weight.
    weighted = len(words) > 2 and not (words[2].isalpha() and len(words) > 3)
    return [Link(words[0], words[1], directed, {"weight": words[2]} if weighted else {}, line)]
