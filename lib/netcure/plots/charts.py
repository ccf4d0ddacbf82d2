"""Charts of an answer on a network of any size, with any labels."""

import math
from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from netcure.core.numerics.arrays import Floats

#: More dots than this add nothing but bytes.
MOST_DOTS = 5000
#: However many nodes there are, this many of the highest get a dot, and this many a name.
_TOP_SHOWN = 200
_TOP_NAMED = 5
#: An axis has room for this many names, of this many characters.
_MOST_NAMES = 25
_LONGEST_NAME = 24
#: An axis turns logarithmic when its largest value is this many times its median.
_WIDE_RANGE = 100
#: A node's name is never mathematics, whatever dollar signs it has.
AS_WRITTEN: dict[str, Any] = {"parse_math": False, "usetex": False}


def name_of(node: Hashable) -> str:
    """A node's label, printable and short."""
    name = str(node) if str(node).isprintable() else ascii(node)
    return name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"


def ranking(axes: Axes, top: pd.Series, meaning: str) -> None:
    """A bar per node, from the top down."""
    axes.barh(range(len(top)), top.to_numpy())
    axes.set_yticks(range(len(top)), [name_of(node) for node in top.index], **AS_WRITTEN)
    axes.invert_yaxis()
    axes.set(xlabel=meaning, ylabel="node")


def in_order(axes: Axes, values: pd.Series, meaning: str) -> None:
    """A bar per node in the nodes' own order, which for age groups is the telling one."""
    axes.bar(range(len(values)), values.to_numpy(float), linewidth=0)
    places = range(0, len(values), math.ceil(len(values) / _MOST_NAMES))
    names = [name_of(values.index[place]) for place in places]
    rotation = 90 if max(map(len, names)) > 2 else 0
    axes.set_xticks(places, names, rotation=rotation, **AS_WRITTEN)
    axes.set(xlabel=values.index.name, ylabel=meaning, ylim=(0, None))


def by_rank(axes: Axes, values: pd.Series, meaning: str) -> None:
    """All values from the highest to the lowest, with the names of the first few."""
    heights = values.to_numpy(float)
    order = np.argsort(-heights, kind="stable")
    ranks = np.unique(np.geomspace(1, len(order), MOST_DOTS).round().astype(int))
    axes.plot(ranks, heights[order[ranks - 1]], drawstyle="steps-mid")
    top = order[:_TOP_NAMED]
    for rank, node in enumerate(top[heights[top] > 0], start=1):
        axes.plot(rank, heights[node], "o", label=f"node {name_of(values.index[node])}")
    if heights.any():
        for text in axes.legend(frameon=False).get_texts():
            text.set(**AS_WRITTEN)
    axes.set(xscale="log", xlabel=f"rank among {len(order):,} nodes", ylabel=meaning)
    axes.set_ylim(bottom=0)


def against_degree(axes: Axes, values: Floats, degrees: Floats, meaning: str) -> None:
    """A dot per node; of a large network, the highest and an even sample of the rest."""
    order = np.argsort(-values)
    shown = np.union1d(order[:_TOP_SHOWN], order[:: 1 + len(order) // MOST_DOTS])
    axes.plot(degrees[shown], values[shown], "o", alpha=0.6, markeredgewidth=0)
    if degrees.max() > _WIDE_RANGE * np.median(degrees) > 0:
        axes.set_xscale("symlog", linthresh=np.median(degrees))
    if values.max() > _WIDE_RANGE * np.median(values) > 0:
        axes.set_yscale("symlog", linthresh=np.median(values))
    axes.set(xlabel="total weight of the links into a node", ylabel=meaning)


def course(axes: Axes, table: pd.DataFrame, label: str | None = None) -> None:
    """The mean of an ensemble over time, with two standard errors."""
    (line,) = axes.plot(table["mean"], label=label)
    low = table["mean"] - 2 * table.error
    high = table["mean"] + 2 * table.error
    axes.fill_between(table.index, low, high, color=line.get_color(), alpha=0.25, linewidth=0)
    axes.set(xlabel="time", ylabel="mean number infected")
