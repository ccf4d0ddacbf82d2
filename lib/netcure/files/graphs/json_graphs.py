"""JSON as networkx, D3 and Cytoscape write it: a list of nodes, and a list of links."""

import json
import re
from typing import Any, TypeAlias

import numpy as np

from netcure.files.graphs.drafts import MOST_DEPTH, Draft, Link, too_deep
from netcure.files.links import Links
from netcure.files.options import FileError, Options, parsing
from netcure.files.text.decoding import line_at

#: The attributes of a node or of a link.
Item: TypeAlias = dict[str, Any]

_ENDS = ("source", "target")
_STRING = re.compile(rb'"(?:[^"\\\n]++|\\.)*+"?')


def read_json(text: bytes, options: Options) -> Links:
    """A link is directed as it says itself, or else as the graph says."""
    _check_depth(text)
    with parsing("JSON"):
        try:
            data = json.loads(text)
        except json.JSONDecodeError as error:
            raise FileError(f"the JSON is broken: {error.msg}", error.lineno) from None
        is_cytoscape = isinstance(data, dict) and "elements" in data
        nodes, links = _elements(data["elements"]) if is_cytoscape else _node_link(data)

        draft = Draft()
        for position, node in enumerate(nodes):
            # Cytoscape's ids are serial numbers. Elsewhere an id is the node's name.
            has_name = is_cytoscape or "id" not in node
            name = node.get("name", node.get("label")) if has_name else None
            draft.add_node(str(node.get("id", position)), None if name is None else str(name))
        ids = _references(nodes, links, draft)
        directed = data.get("directed")
        for link in links:
            tail, head = (ids.get(str(link[end]), str(link[end])) for end in _ENDS)
            values = {key: value for key, value in link.items() if key not in (*_ENDS, "key", "id")}
            is_arc = bool(values.pop("directed", directed))
            draft.listed.append(Link(tail, head, is_arc, values))
    draft.declares_direction = directed is not None or any(link.directed for link in draft.listed)
    return draft.links(options)


def _check_depth(text: bytes) -> None:
    bare = _STRING.sub(b"", text)
    signs = np.frombuffer(bare, np.uint8)
    opens = (signs == ord("[")) | (signs == ord("{"))
    closes = (signs == ord("]")) | (signs == ord("}"))
    brackets = np.flatnonzero(opens | closes)
    depths = np.where(opens[brackets], 1, -1).cumsum()
    beyond = brackets[depths > MOST_DEPTH]
    if len(beyond):
        raise too_deep("JSON", line_at(bare, int(beyond[0])))


def _elements(elements: Any) -> tuple[list[Item], list[Item]]:
    """Cytoscape's nodes and links, which stand in two lists or in one."""
    if isinstance(elements, dict):
        elements = elements.get("nodes", []) + elements.get("edges", [])
    items = [element["data"] for element in elements]
    return [item for item in items if not _is_link(item)], list(filter(_is_link, items))


def _node_link(data: Any) -> tuple[list[Item], list[Item]]:
    """The nodes and the links of networkx and D3."""
    if isinstance(data, dict) and isinstance(data.get("nodes"), list):
        links = data.get("links", data.get("edges"))
        if isinstance(links, list) and all(map(_is_link, links)):
            nodes = [node if isinstance(node, dict) else {"id": node} for node in data["nodes"]]
            return nodes, [link | link.pop("attributes", {}) for link in links]
    is_networkx = isinstance(data, dict) and ("adjacency" in data or "children" in data)
    remedy = "write it with networkx.node_link_data" if is_networkx else "save the links as CSV"
    raise FileError(
        "this JSON is neither node-link data (nodes, and links with a source and a target) nor "
        f"Cytoscape's; {remedy}"
    )


def _is_link(item: Item) -> bool:
    return set(_ENDS) <= set(item)


def _references(nodes: list[Item], links: list[Item], draft: Draft) -> dict[str, str]:
    """The id of the node for each way in which the links may refer to it."""
    ends = [link[end] for link in links for end in _ENDS]
    ids = {identifier: identifier for identifier in draft.names}
    if all(str(end) in ids for end in ends):
        return ids
    # For Cytoscape, networkx writes the node (0, 1) with the id "(0, 1)" and the value [0, 1].
    declared = zip(nodes, draft.names, strict=True)
    values = {str(node["value"]): identifier for node, identifier in declared if "value" in node}
    has_tuples = any(isinstance(end, list) for end in ends)
    if has_tuples and all(str(end) in values for end in ends):
        return values
    # D3 also refers to a node by its position, or by its name.
    if all(isinstance(end, int) for end in ends) and not any(map(str.isdecimal, ids)):
        ids = {str(position): identifier for position, identifier in enumerate(draft.names)}
    return {name: identifier for identifier, name in draft.names.items() if name} | ids
