"""GML, through networkx."""

import re

import networkx as nx

from netcure.files.drafts import Draft, Link
from netcure.files.links import Links
from netcure.files.options import FileError, Options, parsing

_STRING = r'"[^"]*"'


def read_gml(text: bytes, options: Options) -> Links:
    """networkx reads it as a directed multigraph, which keeps every link as it is listed."""
    source = text.decode()
    directed = bool(re.search(r"\bdirected\s+1\b", re.sub(rf"{_STRING}|#.*", "", source)))
    source = re.sub(rf"{_STRING}|#.*|\b(?:directed|multigraph)\s+\d|\bgraph\s*\[", _declare, source)
    # It would also read 1e-3 as 1, and 007 as 7.
    source = re.sub(
        rf"{_STRING}|(?<=\s)[+-]?\d+(?=[eE][+-]?\d)|(?<=label )\d+(?=\s)", _mend, source
    )
    with parsing("GML"):
        try:
            graph = nx.parse_gml(source, label=None)
        except nx.NetworkXError as error:
            place = re.search(r" at \((\d+), \d+\)", str(error))
            cause = str(error).replace(place[0], "") if place else str(error)
            raise FileError(f"the GML is broken: {cause[:200]}", place and int(place[1])) from None
    draft = Draft()
    for node, values in graph.nodes(data=True):
        name = values.get("label", values.get("name"))
        draft.add_node(str(node), None if name is None else str(name))
    for u, v, values in graph.edges(data=True):
        values.pop("id", None)
        draft.listed.append(Link(str(u), str(v), directed, values))
    return draft.links(options)


def _declare(found: re.Match[str]) -> str:
    if found[0].startswith("graph"):
        return f"{found[0]} directed 1 multigraph 1 "
    return found[0] if found[0].startswith('"') else "\n" * found[0].count("\n")


def _mend(found: re.Match[str]) -> str:
    if found[0].startswith('"'):
        return found[0]
    return f"{found[0]}.0" if found.string[found.end()] in "eE" else f'"{found[0]}"'
