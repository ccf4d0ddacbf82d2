"""A network, shaded by a value per node."""

from typing import Any

import numpy as np
import scipy.sparse as sp
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.patches import FancyArrowPatch
from numpy.typing import ArrayLike

from netcure.core.network import Network
from netcure.core.numerics.arrays import Floats
from netcure.plots.charts import AS_WRITTEN, name_of
from netcure.plots.layout import layout
from netcure.plots.style import SHADES

_LETTERS: dict[str, Any] = {"size": 7.5, **AS_WRITTEN}

#: The nodes share this much area, in square points, for each square inch of the drawing,
_INK = 700
#: but a node's area stays between these two.
_NODE_AREAS = (12, 260)
#: A node of this area has room for a name of this many characters.
_AREA_FOR_NAME = 130
_SHORT_NAME = 2
#: Longer names stand beside their nodes: all of them up to this many nodes, or else the top few.
_ALL_NAMED = 12
_TOP_NAMED = 5
#: Sizes in points: half the width of a character, half the height of a name, and half a node.
_HALF_LETTER = 2.3
_HALF_LINE = 5
_HALF_NODE = 6.0
#: A name is tried in this many directions from its node, at each of these distances in points.
_DIRECTIONS = 12
_DISTANCES = (11, 20, 32, 46)


def portrait(axes: Axes, network: Network, values: Floats, meaning: str) -> None:
    """The shaded network with its colour bar, its arrows, and the names that there is room for."""
    positions = layout(network)
    most = float(values.max()) or 1
    inches = min(axes.bbox.size) / axes.figure.dpi
    area = float(np.clip(_INK * inches**2 / len(network), *_NODE_AREAS))
    dots = shaded(axes, network, positions, values, most, area)
    if network.directed:
        _arrowheads(axes, network, positions, radius=np.sqrt(area) / 2)
    names = [name_of(node) for node in network.nodes]
    if area >= _AREA_FOR_NAME and max(map(len, names)) <= _SHORT_NAME:
        _names_inside(axes, names, positions, values / most)
    else:
        named = np.argsort(-values.astype(float), kind="stable")
        if len(named) > _ALL_NAMED:
            named = named[: min(np.count_nonzero(values), _TOP_NAMED)]
        # Of the 72 points in an inch, margins leave about 60. A flat layout is fitted by its width.
        height = max(float(np.ptp(positions[:, 1])), 1.5)
        _names_beside(axes, {node: names[node] for node in named}, positions, 60 * inches / height)
    # A chain or a single node would otherwise get a frame without height.
    axes.update_datalim([(-1, -0.5), (1, 0.5)])
    axes.autoscale_view()
    bar = axes.figure.colorbar(dots, cax=axes.inset_axes((1.02, 0.1, 0.03, 0.8)), label=meaning)
    if values.dtype == bool:
        bar.set_ticks([0, 1], labels=["no", "yes"])


def links(axes: Axes, network: Network, positions: Floats, **style: Any) -> None:
    """Draw the links alone, on axes without a frame."""
    pairs = sp.triu(network.adjacency + network.rates, 1).tocoo()
    segments = np.stack([positions[pairs.row], positions[pairs.col]], axis=1)
    style = {"color": "0.7", "linewidth": 0.7, "zorder": 1, **style}
    axes.add_collection(LineCollection(list(segments), **style))
    axes.update_datalim(positions)
    axes.margins(0.07)
    axes.set_aspect("equal")
    axes.set_axis_off()


def shaded(
    axes: Axes,
    network: Network,
    positions: Floats,
    values: ArrayLike,
    most: float,
    size: float = 90,
) -> PathCollection:
    """Draw a network with nodes from white at 0 to dark at `most`. Give the result a colour bar."""
    links(axes, network, positions)
    style: dict[str, Any] = {"cmap": SHADES, "vmin": 0, "vmax": most, "edgecolors": "0.25"}
    return axes.scatter(
        positions[:, 0], positions[:, 1], s=size, c=values, linewidths=0.6, zorder=2, **style
    )


def _arrowheads(axes: Axes, network: Network, positions: Floats, radius: float) -> None:
    """An arrow for each arc that has no reverse. A plain line is a link in both directions."""
    pattern = network.adjacency.sign()
    style: dict[str, Any] = {"arrowstyle": "-|>", "color": "0.55", "linewidth": 0, "zorder": 1}
    tails, heads = (pattern > pattern.T).nonzero()
    for start, end in zip(positions[tails], positions[heads], strict=True):
        arrow = FancyArrowPatch(
            tuple(start), tuple(end), shrinkB=radius, mutation_scale=6 + radius, **style
        )
        arrow.set_in_layout(False)
        axes.add_artist(arrow)


def _names_inside(axes: Axes, names: list[str], positions: Floats, shares: Floats) -> None:
    for name, (x, y), share in zip(names, positions, shares, strict=True):
        colour = "white" if share > 0.5 else "black"
        axes.text(x, y, name, ha="center", va="center_baseline", color=colour, **_LETTERS)


def _names_beside(axes: Axes, names: dict[int, str], positions: Floats, scale: float) -> None:
    """Each name goes to the nearest free place, with a line to its node. `scale` is in points."""
    # What is on the page is a list of boxes, each with its centre and its half sizes.
    centres = positions * scale
    halves = np.full(positions.shape, _HALF_NODE)
    line = {"arrowstyle": "-", "color": "0.15", "linewidth": 0.6, "shrinkA": 0, "shrinkB": 4}
    for node, name in names.items():
        half = np.array([_HALF_LETTER * len(name), _HALF_LINE])
        place = _free_place(node, half, centres, halves)
        centres = np.vstack([centres, place])
        halves = np.vstack([halves, half])
        axes.update_datalim([(place - half) / scale, (place + half) / scale])
        axes.annotate(
            name,
            tuple(positions[node]),
            tuple(place / scale),
            ha="center",
            va="center",
            arrowprops=line,
            bbox={"color": "white", "alpha": 0.8, "pad": 0.5},
            **_LETTERS,
        )


def _free_place(node: int, half: Floats, centres: Floats, halves: Floats) -> Floats:
    """Where near a node a new box covers the fewest others, and its line crosses the fewest."""
    turns = np.exp(2j * np.pi * np.arange(_DIRECTIONS) / _DIRECTIONS)
    around = np.column_stack([turns.imag, turns.real])
    offsets = np.concatenate([around * (half + distance) for distance in _DISTANCES])
    places = centres[node] + offsets
    covered = (np.abs(places[:, None] - centres) < half + halves).all(axis=2)
    # A few points stand for each line. The axes are: point, place, box, coordinate.
    points = np.linspace(centres[node], places, 8)[1:, :, None]
    crossed = np.asarray((np.abs(points - centres) < halves).all(axis=3).any(axis=0))
    crossed[:, node] = False
    # To hide something is twice as bad as to cross it.
    return places[np.argmin(2 * covered.sum(axis=1) + crossed.sum(axis=1))]
