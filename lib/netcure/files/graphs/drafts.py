"""What the graph formats share: declared nodes, and links with named attributes."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from netcure.core.values import listing
from netcure.files.links import Links
from netcure.files.options import FileError, Options
from netcure.files.text import numbers
from netcure.files.text.decoding import keyword, label

#: The value of an attribute that has several, each for a span of time.
CHANGING = object()


class Link(NamedTuple):
    """A link between two node identifiers."""

    tail: str
    head: str
    directed: bool
    attributes: dict[str, Any]
    line: int | None = None


@dataclass
class Draft:
    """A graph as its file states it. `names` maps each node's identifier to its name, if any."""

    names: dict[str, str | None] = field(default_factory=dict)
    listed: list[Link] = field(default_factory=list)
    declares_direction: bool = True

    def add_node(self, identifier: str, name: str | None, line: int | None = None) -> None:
        """Declare a node."""
        if identifier in self.names:
            raise FileError(f"the node {identifier!r} is declared twice", line)
        self.names[identifier] = name

    def links(self, options: Options) -> Links:
        """Nodes go by their names if all have distinct ones, and else by their identifiers."""
        position = {identifier: k for k, identifier in enumerate(self.names)}
        for link in self.listed:
            if unknown := [end for end in link[:2] if end not in position]:
                raise FileError(f"a link has the undeclared node {unknown[0]!r}", link.line)
        labels = [label(name or "") for name in self.names.values()]
        if not all(labels) or len(set(labels)) < len(labels):
            if any(labels):
                options.notes.append("nodes go by their ids, as names are missing or repeated")
            labels = list(self.names)
        ends = np.array([[position[end] for end in link[:2]] for link in self.listed], dtype=int)
        directed = np.array([link.directed for link in self.listed], dtype=bool)
        tails, heads = ends.reshape(-1, 2).T
        weights = self._weights(options)
        return Links(tails, heads, weights, labels, directed if self.declares_direction else None)

    def _weights(self, options: Options) -> np.ndarray | None:
        known = dict.fromkeys(name for link in self.listed for name in link.attributes)
        wanted = ["weight", "value"] if options.weight == "auto" else [str(options.weight)]
        name = next((n for word in wanted for n in known if keyword(n) == keyword(word)), None)
        if name is None and options.weight not in ("auto", None):
            have = f"they have {listing(known, 20)}" if known else "they have none"
            raise FileError(f"the links have no attribute {options.weight!r}: {have}")
        name = None if options.weight is None else name
        numeric = dict.fromkeys(
            other
            for link in self.listed[:1000]
            for other, value in link.attributes.items()
            if other != name and (value is CHANGING or numbers.is_number(str(value)))
        )
        if name is None and known and options.weight:
            options.notes.append(f"--weight could choose from {listing(numeric or known, 20)}")
        elif numeric:
            options.notes.append(f"{listing(numeric, 20)} not used")
        if name is None:
            return None
        for link in self.listed:
            if link.attributes.get(name) is CHANGING:
                cause = f"this link's {name!r} changes in time, and the network must be static"
                raise FileError(f"{cause}; give each link one, or pass --weight none", link.line)
        missing = sum(name not in link.attributes for link in self.listed)
        options.notes.append(
            f"weights from {name!r}{f', 1 where {missing:,} lack it' * bool(missing)}"
        )
        cells = [str(link.attributes.get(name, 1)) for link in self.listed]
        mark = options.decimal or numbers.decimal_mark(cells, " ")
        return numbers.parse(cells, mark, "weight", lambda k: self.listed[k].line)
