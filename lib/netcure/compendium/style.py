"""One look for all figures."""

from typing import Any

import matplotlib.pyplot as plt
import seaborn as sns
from cycler import cycler
from matplotlib.figure import Figure

COLOURS = [sns.color_palette("colorblind")[i] for i in (0, 1, 2, 3, 4, 9, 5, 7, 6, 8)]
#: White is "nothing", and darker is more.
SHADES = sns.blend_palette(["white", *sns.color_palette("mako_r", 8)[:-1]], as_cmap=True)
GREY = "0.45"


def use() -> None:
    """Set the style."""
    sns.set_theme(
        context="paper",
        style="ticks",
        font="DejaVu Sans",
        font_scale=1.05,
        rc={
            "axes.prop_cycle": cycler(color=COLOURS),
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.titlelocation": "left",
            "figure.constrained_layout.use": True,
            "legend.frameon": False,
            "lines.markersize": 4.5,
            "savefig.dpi": 150,
        },
    )


def panels(
    *titles: str, columns: int | None = None, height: float = 3.3, **options: Any
) -> tuple[Figure, Any]:
    """A figure with a lettered panel per title. Without titles, a single pair of axes."""
    if not titles:
        return plt.subplots(figsize=(6, height + 0.5), **options)
    columns = columns or len(titles)
    rows = -(-len(titles) // columns)
    size = (min(4.4 * columns, 10.5), height * rows)
    figure, grid = plt.subplots(rows, columns, figsize=size, squeeze=False, **options)
    for letter, title, axes in zip("abcdefghijkl", titles, grid.flat, strict=False):
        axes.set_title(f"({letter}) {title}")
    return figure, grid.ravel()


def legend_below(figure: Figure, axes: Any, columns: int = 4) -> None:
    """The legend of one panel, under all panels, where it covers nothing."""
    figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=columns)
