"""What the solvers return."""

from __future__ import annotations

import html
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field, fields
from decimal import ROUND_CEILING, Context
from typing import TYPE_CHECKING

import numpy as np
import scipy.sparse as sp

from netcure.core.errors import InfeasibleError
from netcure.core.network import Network
from netcure.core.numerics.arrays import read_only
from netcure.models.contacts import ContactModel

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

#: A drawing with more nodes than this, or more linked pairs, cannot be read.
MOST_NODES = 200
MOST_PAIRS = 1000
#: Where nearly all are linked, as in a contact matrix, the links say nothing. That is taken to be
#: so with more than this many linked pairs per node², which is about 80% of all pairs,
_CROWDED = 0.4
#: unless the nodes are so few that every link can still be seen.
_FEW_NODES = 12
#: A growth rate is called optimal within this gap: absolute up to a rate of 1, and then relative.
_PROVEN = 1e-3
#: A smaller relative gap is rounding, and differs between machines. It is shown as this one.
_LEAST_GAP = 1e-11
#: A cost is shown to this many digits.
_DIGITS = 7


@dataclass(frozen=True, eq=False, repr=False)
class Allocation:
    """A frozen result whose arrays hold one value per node.

    `sketch` has the links that `plot` draws. It is None for a network that is too large to draw,
    so that a result never keeps a large network in memory.
    """

    nodes: Sequence[Hashable]
    sketch: Network | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        for array in self._arrays().values():
            read_only(array)

    def summary(self) -> str:
        """The answer in a few sentences."""
        raise NotImplementedError

    def to_frame(self) -> pd.DataFrame:
        """The per-node values, indexed by node label."""
        import pandas as pd

        index = pd.Index(self.nodes, name="node", tupleize_cols=False)
        return pd.DataFrame(self._arrays(), index=index)

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the answer on `ax`, or in a new figure, and return the axes.

        A network of up to 200 nodes and 1,000 links is drawn, with darker nodes where more is
        given. Otherwise up to 100 nodes get a bar each, and more are shown by rank.
        """
        import pandas as pd

        from netcure.plots.results import per_node

        meaning, values = self._shown()
        index = pd.Index(self.nodes, tupleize_cols=False)
        return per_node(ax, pd.Series(values, index), meaning, self.sketch)

    def _shown(self) -> tuple[str, np.ndarray]:
        """What `plot` shows, in words and per node: by default the first array."""
        return next(iter(self._arrays().items()))

    def _arrays(self) -> dict[str, np.ndarray]:
        values = {one.name: getattr(self, one.name) for one in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, np.ndarray)}

    def __repr__(self) -> str:
        return self.summary()

    def _repr_html_(self) -> str:
        text = html.escape(self.summary()).replace("\n", "<br>")
        table = self.to_frame().to_html(max_rows=6, float_format="{:.6g}".format)
        return f"<p>{text}</p>{table}"


@dataclass(frozen=True, eq=False, repr=False)
class CostedAllocation(Allocation):
    """Rates that reach a decay rate, with their cost and a lower bound on the least cost."""

    cost: float
    lower_bound: float
    abscissa: float

    @property
    def gap(self) -> float:
        """The share of the cost that a better answer could save, at most."""
        return (self.cost - self.lower_bound) / abs(self.cost) if self.cost else 0.0

    def _outcome(self) -> str:
        if self.abscissa < 0:
            return f"The epidemic dies out at rate {-self.abscissa:.6g}."
        return "These rates sit exactly on the epidemic threshold: pass decay > 0 for a margin."


def sketch_of(model: Network | ContactModel) -> Network | None:
    """Who can ever infect whom, or None if a drawing of that could not be read."""
    size = len(model)
    if size > MOST_NODES:
        return None
    network = _ever_linked(model) if isinstance(model, ContactModel) else model
    most_entries = 2 * MOST_PAIRS + size  # A pair has two at most, and a node one self-loop.
    if network.adjacency.nnz > most_entries:
        return None
    linked = network.adjacency.toarray() > 0
    loops = linked.trace()
    pairs = (np.count_nonzero(linked | linked.T) - loops) // 2
    crowded = size > _FEW_NODES and pairs > _CROWDED * size**2
    return None if crowded or pairs > MOST_PAIRS else network


def _ever_linked(model: ContactModel) -> Network:
    """The network with an arc of rate 1 wherever the model has one in any of its states."""
    contacts, _, owner = model.linear_bound
    rows, columns = contacts.nonzero()
    senders = owner[columns]
    receivers = owner[rows]
    arcs = sp.csr_array((np.ones(len(senders)), (senders, receivers)), (len(model), len(model)))
    return Network(arcs.sign(), model.nodes)


def out_of_reach(effort: str, best: float, wanted: float) -> InfeasibleError:
    """The error for a decay rate that even the most `effort` does not reach."""
    if best == wanted:
        return InfeasibleError(
            f"even with {effort} the decay rate {wanted:g} is out of reach: it is approached only "
            "as the rates that have no cap grow without end",
            best,
        )
    outcome = "the epidemic still grows" if best < 0 else "the epidemic dies out too slowly"
    return InfeasibleError(
        f"even with {effort} {outcome}: the best decay rate that can be reached is {best:.9g}, "
        f"and {wanted:g} is wanted",
        best,
    )


def describe_growth(growth: float, bound: float) -> str:
    """What a budget does to the abscissa. It says no more than the lower `bound` proves."""
    proof = f"proven optimal within {describe_gap(growth - bound)}"
    if growth - bound > _PROVEN * max(abs(growth), 1):
        proof = f"not proven optimal: none goes below {bound:.6g}"
    text = f"brings the growth rate to {growth:.6g}, {proof}."
    if bound >= 0:
        text += "\nThat is not below 0: this budget does not stop the epidemic."
    elif growth >= 0:
        text += "\nThat is not below 0, but the bound leaves open whether another plan could be."
    return text


def describe_need(cost: float) -> str:
    """Seven digits of a cost, rounded up so that they suffice when typed back as a budget."""
    # A cost of 2 that is a gap too high must not be rounded up to 2.000001.
    without_noise = cost * (1 - 2 * _LEAST_GAP)
    rounded_up = Context(_DIGITS, ROUND_CEILING).create_decimal_from_float(without_noise)
    return f"{float(rounded_up):.{_DIGITS}g}"


def describe_gap(gap: float) -> str:
    """A gap for display, rounded up to a power of ten so that rounding noise does not show."""
    exponent = np.ceil(np.log10(max(gap, _LEAST_GAP)))
    return f"{10**exponent:.0e}"
