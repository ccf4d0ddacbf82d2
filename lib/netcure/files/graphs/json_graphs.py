"""JSON as networkx, D3 and Cytoscape write it, through networkx."""

import json
from typing import Any

import networkx as nx

from netcure.files.graphs.drafts import Draft, Link
from netcure.files.links import Links
from netcure.files.options import FileError, Options, parsing


def read_json(text: bytes, options: Options) -> Links:
    """networkx reads it as a directed multigraph, which keeps every link as it is listed."""
    with parsing("JSON"):
        try:
            data = json.loads(text)
        except json.JSONDecodeError as error:
            raise FileError(f"the JSON is broken: {error.msg}", error.lineno) from None
        nodes, links = _lists(data)
        draft = Draft()
        for position, node in enumerate(nodes):
            # Cytoscape's ids are serial numbers. Elsewhere an id is the node's name.
            named = "elements" in data or "id" not in node
            name = node.get("name", node.get("label")) if named else None
            draft.add_node(str(node.get("id", position)), None if name is None else str(name))
        listed = {"nodes": [{"id": name} for name in draft.names], "links": _by_id(links, draft)}
        graph = nx.node_link_graph(listed, directed=True, multigraph=True, edges="links")
    directed = data.get("directed")
    for u, v, values in graph.edges(data=True):
        draft.listed.append(Link(u, v, bool(values.pop("directed", directed)), values))
    draft.declares_direction = directed is not None or any(link.directed for link in draft.listed)
    return draft.links(options)


def _lists(data: Any) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """The nodes and the links."""
    if isinstance(data, dict) and "elements" in data:
        found = data["elements"]
        found = (
            found.get("nodes", []) + found.get("edges", []) if isinstance(found, dict) else found
        )
        items = [item["data"] for item in found]
        is_link = [{"source", "target"} <= item.keys() for item in items]
        pairs = list(zip(items, is_link, strict=True))
        return [item for item, link in pairs if not link], [item for item, link in pairs if link]
    if isinstance(data, dict) and isinstance(data.get("nodes"), list):
        links = data.get("links", data.get("edges"))
        if isinstance(links, list) and all({"source", "target"} <= {*link} for link in links):
            nodes = [node if isinstance(node, dict) else {"id": node} for node in data["nodes"]]
            return nodes, [link | link.pop("attributes", {}) for link in links]
    raise FileError(
        "this JSON is neither node-link data (nodes, and links with a source and a target) nor "
        "Cytoscape's; save the links as CSV"
    )


def _by_id(links: list[dict[str, Any]], draft: Draft) -> list[dict[str, Any]]:
    """D3 also refers to a node by its position, or by its name."""
    ends = [link[end] for link in links for end in ("source", "target")]
    ids = {name: name for name in draft.names}
    if not all(str(end) in ids for end in ends):
        if all(isinstance(end, int) for end in ends) and not any(map(str.isdecimal, ids)):
            ids = {str(position): name for position, name in enumerate(draft.names)}
        ids = {str(name): key for key, name in draft.names.items() if name} | ids
    return [
        {name: value for name, value in link.items() if name not in ("key", "id")}
        | {end: ids.get(str(link[end]), str(link[end])) for end in ("source", "target")}
        for link in links
    ]
