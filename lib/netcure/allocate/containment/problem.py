"""A model, its levers and a budget, turned into the program that every method works on."""

import numpy as np
import scipy.sparse as sp

from netcure.allocate.containment.levers import Lever
from netcure.allocate.containment.program import Program
from netcure.core.errors import InputError
from netcure.core.numerics.arrays import Floats, Sparse, scale_rows
from netcure.core.numerics.perron import perron_root
from netcure.models.adaptive import AdaptiveNetwork
from netcure.models.contacts import ContactModel

#: The slowest recovery rate counts as at least this share of the usual one, as it may be 0.
_SLOWEST_SHARE = 0.01
#: An abscissa is a difference of rates, and rounds by this share of the fastest switching rate.
_ROUNDING = 1e-13


class Problem:
    """The checked arguments of `contain`.

    Attributes
    ----------
    levers
        Those for β and δ, and on an adaptive network the one for cutting.
    pieces
        The smooth pieces of all the levers, in that order. A *table* of efforts has a row for each
        piece and a column for each node.
    paid
        The entries of a table that have an effect. They are the efforts x of the `program`.
    """

    def __init__(
        self, model: ContactModel, levers: list[Lever], budget: float, tolerance: float
    ) -> None:
        self.model = model
        self.levers = levers
        self.budget = budget
        self._tolerance = tolerance
        self.pieces = [piece for lever in levers for piece in lever.pieces()]
        self.paid = np.array([piece.effect > 0 for piece in self.pieces])

        contacts, switching, owner = model.linear_bound
        contacts = scale_rows(contacts, levers[0].natural[owner])
        self.program = self._program(contacts)
        self._slowest, self._largest = _scales(contacts, levers)
        self._rounding = _ROUNDING * np.abs(switching.data).max(initial=0)

    @property
    def is_static(self) -> bool:
        """Whether the model's matrix is that of a fixed network, with a row for each node."""
        return len(self.levers) == 2 and not self.model.linear_bound.switching.nnz

    def allowed_gap(self, abscissa: float) -> float:
        """The gap that may remain around this abscissa.

        No epidemic dies out faster than its slowest node recovers, so that rate sets the scale,
        unless the abscissa itself is larger. A single heavy arc says nothing of either.
        """
        scale = min(max(self._slowest, abs(abscissa)), self._largest)
        return max(self._tolerance * scale, self._rounding)

    def efforts(self, x: Floats) -> list[Floats]:
        """The efforts on each lever that the program's x stands for."""
        table = self._table(x)
        names = np.array([piece.name for piece in self.pieces])
        return [lever.effort(table[names == lever.name]) for lever in self.levers]

    def _program(self, contacts: Sparse) -> Program:
        """`contacts` are those at the natural β."""
        least = self._costs(np.zeros(self.paid.shape))
        if self.budget < least.sum():
            raise InputError(
                f"the natural rates already cost {least.sum():g}, more than the budget"
            )
        reach = {lever.name: self._rows_of(lever) for lever in self.levers}
        effects = sp.hstack([reach[one.name] * one.effect for one in self.pieces], format="csr")
        effects = effects[:, self.paid.ravel()]
        piece_of_effort = np.nonzero(self.paid)[0]
        on_beta = np.array([piece.name == "beta" for piece in self.pieces])[piece_of_effort]

        drained = reach["delta"] @ self.levers[1].natural
        if isinstance(self.model, AdaptiveNetwork):  # Its matrix has its own cutting rates in it.
            drained += reach["cutting"] @ (self.levers[2].natural - self.model.cutting)
        return Program(
            contacts=contacts,
            switching=sp.csr_array(self.model.linear_bound.switching - sp.diags_array(drained)),
            shrink=sp.csr_array(effects * on_beta),
            drain=sp.csr_array(effects * ~on_beta),
            cost=lambda x: self._costs(self._table(x))[self.paid],
            budget=self.budget - float(least[~self.paid].sum()),
        )

    def _rows_of(self, lever: Lever) -> Sparse:
        """The matrix with a 1 at (row of the model, node whose rate acts on it)."""
        owner = self.model.linear_bound.owner
        size = len(self.model.nodes)
        rows = sp.csr_array(sp.eye_array(size))[owner]
        if lever.name != "cutting":
            return rows
        is_link = np.arange(len(owner)) >= size  # The rows of the nodes themselves come first.
        return scale_rows(rows, is_link.astype(float))

    def _table(self, x: Floats) -> Floats:
        table = np.zeros(self.paid.shape)
        table[self.paid] = x
        return table

    def _costs(self, table: Floats) -> Floats:
        return np.array([piece.cost(row) for piece, row in zip(self.pieces, table, strict=True)])


def _scales(contacts: Sparse, levers: list[Lever]) -> tuple[float, float]:
    """The slowest node's highest recovery rate, and the largest rate of any kind."""
    highest = [lever.extreme for lever in levers[1:]]
    largest = max(contacts.data.max(initial=0), np.max(highest))
    recovery = highest[0]
    usual = float(np.median(recovery))
    if usual == 0:  # Most nodes never recover, so the contacts must give the unit of time.
        usual = perron_root(contacts, np.zeros(contacts.shape[0])) or 1
    slowest = max(float(recovery.min()), _SLOWEST_SHARE * usual)
    return slowest, float(largest) or 1
