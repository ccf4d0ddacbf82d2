"""Networks and state diagrams."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.patches import FancyArrowPatch
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from netcure.core.network import Network
from netcure.core.numerics.arrays import Floats, Ints
from netcure.plots.layout import layout
from netcure.plots.networks import links, shaded
from netcure.plots.style import COLOURS

__all__ = ["arrow", "grouped", "layout", "links", "shaded", "states"]


def grouped(axes: Axes, network: Network, positions: Floats, groups: Ints, label: str) -> None:
    """Draw a network with a colour per group number, and the colour bar."""
    links(axes, network, positions)
    count = int(groups.max()) + 1
    palette = ListedColormap(COLOURS[:count]) if count <= len(COLOURS) else "viridis"
    style: dict[str, Any] = {"cmap": palette, "vmin": 0.5, "vmax": count + 0.5, "zorder": 2}
    dots = axes.scatter(
        positions[:, 0], positions[:, 1], s=90, c=groups + 1, edgecolors="0.25", lw=0.6, **style
    )
    axes.figure.colorbar(dots, label=label, ticks=MaxNLocator(integer=True), shrink=0.8)


def arrow(
    axes: Axes, start: ArrayLike, end: ArrayLike, label: str = "", *, gap: float = 18, **style: Any
) -> None:
    """A bent arrow that keeps `gap` points clear of both ends, with a label on its outer side."""
    a = np.asarray(start, dtype=float)
    b = np.asarray(end, dtype=float)
    bend = style.pop("bend", 0.15)
    style = {"color": "0.25", "arrowstyle": "-|>", "mutation_scale": 11, **style}
    path = f"arc3,rad={bend}"
    patch = FancyArrowPatch(
        tuple(a), tuple(b), connectionstyle=path, shrinkA=gap, shrinkB=gap, **style
    )
    axes.add_patch(patch)
    outward = np.array([b[1] - a[1], a[0] - b[0]])
    middle = (a + b) / 2 + bend / 2 * outward
    offset = 11 * outward / np.hypot(*outward)  # In points, so that the label clears the line.
    place: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "va": "center"}
    axes.annotate(label, tuple(middle), tuple(offset), color=style["color"], **place)


def states(axes: Axes, places: Mapping[str, Sequence[float]], colours: Sequence[Any]) -> None:
    """Draw labelled discs, on axes without a frame."""
    for (label, (x, y)), colour in zip(places.items(), colours, strict=True):
        axes.scatter(x, y, s=800, color=colour, edgecolors="0.25", zorder=2)
        axes.text(x, y, label, ha="center", va="center", zorder=3)
    axes.margins(0.25)
    axes.set_aspect("equal")
    axes.set_axis_off()
