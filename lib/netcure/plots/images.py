"""Figures as the contents of a file, for the command line and for widgets. They need no display."""

import io
import warnings
from collections.abc import Callable

import pandas as pd
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from netcure.core.network import Network
from netcure.core.numerics.arrays import Floats
from netcure.plots import charts, style
from netcure.plots.networks import portrait


def image(panels: dict[str, Callable[[Axes], object]], kind: str) -> bytes:
    """A file of the given kind, such as "png". A panel is a title and a function to draw it."""
    contents = io.BytesIO()
    with rc_context(style.SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph|Matplotlib currently does not support")
        figure = Figure((5.25 * len(panels), 3.8))
        for place, (title, draw) in enumerate(panels.items()):
            axes = figure.add_subplot(1, len(panels), place + 1)
            letter = f"({'abcd'[place]}) " if len(panels) > 1 else ""
            axes.set_title(letter + title)
            draw(axes)
        figure.savefig(contents, format=kind)
    return contents.getvalue()


def summary_image(
    values: pd.Series,
    top: pd.Series,
    degrees: Floats,
    meaning: str,
    runs: pd.DataFrame | None,
    kind: str,
    sketch: Network | None = None,
) -> bytes:
    """Two views of a value per node: the network or the top nodes, and a second chart."""
    panels: dict[str, Callable[[Axes], object]] = {}
    if sketch is not None:
        panels["the network"] = lambda axes: portrait(axes, sketch, values.to_numpy(), meaning)
    if sketch is None or runs is None:
        panels["the top nodes"] = lambda axes: charts.ranking(axes, top, meaning)
    if runs is not None:
        panels["over time"] = lambda axes: charts.course(axes, runs)
    elif sketch is None:
        panels["all nodes"] = lambda axes: charts.against_degree(
            axes, values.to_numpy(), degrees, meaning
        )
    return image(panels, kind)
