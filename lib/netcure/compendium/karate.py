"""Zachary's karate club, and the models that Ogura and Preciado build on it."""

from collections.abc import Mapping, Sequence
from typing import cast

import networkx as nx
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from netcure.core.errors import InputError
from netcure.core.network import Network
from netcure.core.numerics.arrays import Floats, Ints, Mask
from netcure.models.amei import AMEINetwork
from netcure.models.markov import MarkovNetwork

#: The chapter says only "spectral clustering". These are three usual forms of it.
SPLITS = ("sign", "median", "modularity")


def club() -> Network:
    """The club without weights, as the papers use it."""
    return Network(nx.to_scipy_sparse_array(nx.karate_club_graph(), weight=None))


def clusters(split: str = "sign") -> Mask:
    """Which members are on the instructor's side, by one of the `SPLITS`.

    "sign" and "median" cut the Fiedler vector at 0 and at its median. "modularity" takes the sign
    of the modularity matrix's leading eigenvector.
    """
    if split not in SPLITS:
        raise InputError(f"split must be one of {', '.join(SPLITS)}, not {split!r}")
    matrix = club().adjacency.toarray()
    degree = matrix.sum(axis=1)
    if split == "modularity":
        vector = np.linalg.eigh(matrix - np.outer(degree, degree) / degree.sum())[1][:, -1]
    else:
        vector = np.linalg.eigh(np.diag(degree) - matrix)[1][:, 1]
    side = vector > (np.median(vector) if split == "median" else 0)
    return np.asarray(side == side[0])


def edge_classes(split: str = "sign") -> list[Network]:
    """The edges within the first cluster, within the second, and between the two."""
    return [Network(club().adjacency * (_class_of_pairs(split) == c)) for c in range(3)]


def boundary(split: str = "sign", across: float = 0) -> Mask:
    """The members who have friends in the other cluster: at least the share `across` of theirs."""
    abroad = edge_classes(split)[2].adjacency.sum(axis=1)
    members = (abroad > 0) & (abroad >= across * club().adjacency.sum(axis=1))
    if not members.any():
        raise InputError(f"no member has a share of {across} of their friends in the other cluster")
    return np.asarray(members)


def by_boundary(spending: Mapping[str, Floats]) -> pd.DataFrame:
    """Mean spending on the boundary and elsewhere. `spending` has an array for each split.

    Each split gets two rows. The wide boundary is whoever has a friend in the other cluster, and
    the narrow one whoever has a quarter of their friends there.
    """
    table = pd.DataFrame(columns=["boundary", "elsewhere"], dtype=float)
    for split, spent in spending.items():
        for name, across in [("wide", 0), ("narrow", 0.25)]:
            members = boundary(split, across)
            table.loc[f"{name} boundary by {split}"] = spent[members].mean(), spent[~members].mean()
    return table.assign(ratio=table.boundary / table.elsewhere).round(2)


def vaccine_shares(beta: Floats, box: tuple[float, float]) -> list[float]:
    """How far β has moved through its range: the mean on the boundary, and elsewhere."""
    share = (box[1] - beta) / (box[1] - box[0])
    return [round(float(share[members].mean()), 2) for members in (boundary(), ~boundary())]


def markov(on: Sequence[float], off: Sequence[float], split: str = "sign") -> MarkovNetwork:
    """Each class of edges switches as one (§2.3)."""
    return MarkovNetwork.from_classes(edge_classes(split), on, off)


def amei(on: Sequence[float], off: Sequence[float], split: str = "sign") -> AMEINetwork:
    """Each edge switches on its own, at the rates of its class (§3.3)."""
    kind = _class_of_pairs(split)
    edges = nx.karate_club_graph().edges
    appears = {edge: on[kind[edge]] for edge in edges}
    vanishes = {edge: off[kind[edge]] for edge in edges}
    return AMEINetwork.two_state(club(), on=appears, off=vanishes)


def protection(
    model: MarkovNetwork, delta: float, improvement: float
) -> dict[str, tuple[float, float]]:
    """§2.3's bounds: from the Markov threshold, money improves each rate by a share."""
    beta = model.threshold(delta)
    return {"beta": ((1 - improvement) * beta, beta), "delta": (delta, (1 + improvement) * delta)}


def positions() -> Floats:
    """The one layout of the club."""
    from netcure.compendium.drawing import layout

    return layout(club())


def draw_spending(
    panels: Sequence[Axes], spending: Sequence[Floats], most: float, ringed: Mask
) -> None:
    """Shade the club in each panel by an array of `spending`, and ring the boundary's members."""
    from netcure.compendium import drawing, style

    places = positions()
    label = "member on the boundary"
    x, y = places[ringed].T
    for axes, spent in zip(panels, spending, strict=True):
        dots = drawing.shaded(axes, club(), places, spent, most)
        axes.scatter(x, y, s=210, linewidths=1.1, facecolors="none", edgecolors="C3", label=label)
    figure = cast(Figure, panels[0].figure)
    figure.colorbar(dots, ax=list(panels), label="money spent", shrink=0.7)
    style.legend_below(figure, panels[0])


def _class_of_pairs(split: str) -> Ints:
    """0 for two members of the first cluster, 1 for two of the second, and 2 for one of each."""
    side = clusters(split)
    cluster = np.where(side, 0, 1)
    return np.where(side[:, None] == side, cluster, 2)
