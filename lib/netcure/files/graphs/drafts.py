"""What the graph formats share: declared nodes, and links with named attributes."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from netcure.core.numerics.arrays import Floats
from netcure.core.values import listing
from netcure.files.links import Links
from netcure.files.options import MOST_LISTED, FileError, Options
from netcure.files.text import numbers
from netcure.files.text.decoding import keyword, label

#: The value of an attribute that has several, each for a span of time.
CHANGING = object()
#: GML, JSON and XML may nest this deep. Real files need about ten levels, and Python's parser of
#: JSON runs out of stack near a thousand.
MOST_DEPTH = 500
#: The reading line names the unused numbers on this many links.
_NOTED_LINKS = 1000


class Link(NamedTuple):
    """A link between two node identifiers."""

    tail: str
    head: str
    directed: bool
    attributes: dict[str, Any]
    line: int | None = None


def too_deep(kind: str, line: int) -> FileError:
    """The error for a file that nests deeper than `MOST_DEPTH`."""
    return FileError(f"the {kind} is nested deeper than the limit of {MOST_DEPTH} levels", line)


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
        """The links, with the labels and the weights that the reading rules choose."""
        position = {identifier: k for k, identifier in enumerate(self.names)}
        for link in self.listed:
            for end in (link.tail, link.head):
                if end not in position:
                    raise FileError(f"a link has the undeclared node {end!r}", link.line)
        directed = np.array([link.directed for link in self.listed], dtype=bool)
        return Links(
            tails=np.array([position[link.tail] for link in self.listed], dtype=int),
            heads=np.array([position[link.head] for link in self.listed], dtype=int),
            labels=self._labels(options),
            weights=self._weights(options),
            directed=directed if self.declares_direction else None,
        )

    def _labels(self, options: Options) -> list[str]:
        """Nodes go by their names if all have distinct ones, and else by their identifiers."""
        labels = [label(name or "") for name in self.names.values()]
        if all(labels) and len(set(labels)) == len(labels):
            return labels
        if any(labels):
            options.notes.append("nodes go by their ids, as names are missing or repeated")
        return list(self.names)

    def _weights(self, options: Options) -> Floats | None:
        known = dict.fromkeys(name for link in self.listed for name in link.attributes)
        name = _weight_attribute(known, options)
        unused = [other for other in self._numeric_attributes() if other != name]
        if name is None and known and options.weight:
            choices = listing(unused or known, MOST_LISTED)
            options.notes.append(f"--weight could choose from {choices}")
        elif unused:
            options.notes.append(f"{listing(unused, MOST_LISTED)} not used")
        return None if name is None else self._values(name, options)

    def _numeric_attributes(self) -> Collection[str]:
        return dict.fromkeys(
            name
            for link in self.listed[:_NOTED_LINKS]
            for name, value in link.attributes.items()
            if value is CHANGING or numbers.is_number(str(value))
        )

    def _values(self, name: str, options: Options) -> Floats:
        """An attribute of each link as a number, which is 1 where the link lacks it."""
        for link in self.listed:
            if link.attributes.get(name) is CHANGING:
                cause = f"this link's {name!r} changes in time, and the network must be static"
                raise FileError(f"{cause}; give each link one, or pass --weight none", link.line)
        missing = sum(name not in link.attributes for link in self.listed)
        remark = f", 1 where {missing:,} lack it" if missing else ""
        options.notes.append(f"weights from {name!r}{remark}")
        cells = [str(link.attributes.get(name, 1)) for link in self.listed]
        mark = options.decimal or numbers.decimal_mark(cells, " ")
        return numbers.parse(cells, mark, "weight", lambda k: self.listed[k].line)


def _weight_attribute(known: Collection[str], options: Options) -> str | None:
    """The attribute that the user names, or else "weight", or else "value"."""
    if options.weight is None:
        return None
    for wanted in [str(options.weight)] if options.names_weight else ["weight", "value"]:
        for name in known:
            if keyword(name) == keyword(wanted):
                return name
    if options.names_weight:
        have = listing(known, MOST_LISTED) if known else "none"
        raise FileError(f"the links have no attribute {options.weight!r}: they have {have}")
    return None
