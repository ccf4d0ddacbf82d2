"""Temporal models fitted to timed contacts."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING

import numpy as np
import scipy.sparse as sp

from netcure.core.errors import InputError
from netcure.core.network import Network, positions
from netcure.core.numerics.arrays import Floats, Ints
from netcure.core.values import as_floats, number
from netcure.models.amei import AMEINetwork
from netcure.models.markov import MarkovNetwork

if TYPE_CHECKING:
    import pandas as pd

#: A pause that exceeds the step by less than this share is rounding, and starts no new meeting.
_ROUNDING = 1e-9
#: A pair that never parts counts as apart for this share of the time, so that it has a rate.
_LEAST_APART = 1e-12


class ContactLog:
    """Rows (t, i, j), each saying that i and j were in contact for the `step` that ends at t.

    A silence of everyone for longer than `silence` is a night, and the time between two nights is
    a day. The last day is followed by a night of mean length, so both fits have the same `mean`.

    Parameters
    ----------
    contacts
        The rows, or a DataFrame from `read_contacts`.
    step, silence, unit
        In the unit of t. The fitted rates are per `unit`: by default per hour, if t is in seconds.
    nodes
        The labels in the wanted order. By default, in the order of their first contact.

    Attributes
    ----------
    days, nights
        The length of each, in `unit`.
    mean
        The network of the share of all time that each pair is in contact.

    Examples
    --------
    >>> log = ContactLog([(1, "a", "b"), (2, "a", "b"), (8, "b", "c")], step=1, unit=1, silence=10)
    >>> log.mean.adjacency[0].toarray()
    array([0.  , 0.25, 0.  ])
    """

    def __init__(
        self,
        contacts: pd.DataFrame | Iterable[tuple[float, Hashable, Hashable]],
        *,
        step: float = 20,
        silence: float = 6 * 3600,
        unit: float = 3600,
        nodes: Iterable[Hashable] | None = None,
    ) -> None:
        rows = contacts.to_numpy().tolist() if hasattr(contacts, "to_numpy") else list(contacts)
        if not rows or any(len(row) != 3 for row in rows):
            raise InputError("contacts must have at least one row, and each must be (t, i, j)")
        times = as_floats([row[0] for row in rows])
        if times is None or not np.isfinite(times).all():
            raise InputError("the time of each contact must be a finite number")
        step = number(step, "step", positive=True)
        unit = number(unit, "unit", positive=True)
        people = [person for row in rows for person in row[1:]]
        self.nodes = tuple(dict.fromkeys(people) if nodes is None else nodes)
        ends = np.sort(positions(self.nodes, people, "the contacts").reshape(-1, 2), axis=1)
        alone = ends[:, 0] == ends[:, 1]
        if alone.any():
            raise InputError(f"{rows[alone.argmax()][1]!r} is listed in contact with itself")

        mornings, evenings = _days(times, step, number(silence, "silence"))
        self.days = (evenings - mornings) / unit
        self.nights = (mornings[1:] - evenings[:-1]) / unit
        mean_night = self.nights.mean() if self.nights.size else 0
        self._span = self.days.sum() + len(self.days) * mean_night

        self._pairs, pair_of_row, pause = _pauses(ends, times)
        self._together = np.bincount(pair_of_row, np.minimum(pause, step)) / unit
        self._meetings = np.bincount(pair_of_row, pause > step * (1 + _ROUNDING))
        self.mean = self._network(self._together / self._span)

    def amei(self) -> AMEINetwork:
        """Each pair meets and parts at its own constant rates, by day and night alike.

        The rates are the likeliest: its meetings over its time apart, and over its time together.
        """
        edges = [(self.nodes[i], self.nodes[j]) for i, j in self._pairs.tolist()]
        apart = np.maximum(self._span - self._together, _LEAST_APART * self._span)
        on = dict(zip(edges, self._meetings / apart, strict=True))
        off = dict(zip(edges, self._meetings / self._together, strict=True))
        return AMEINetwork.two_state(self._network(np.ones(len(edges))), on, off)

    def day_and_night(self) -> MarkovNetwork:
        """By day, each pair has the strength of its share of daytime; by night, nobody meets.

        Days and nights last an exponential time, with the observed mean.
        """
        if not self.nights.size:
            raise InputError("the contacts hold no night: no silence is longer than `silence`")
        day = self._network(self._together / self.days.sum())
        night = self._network(np.zeros(len(self._pairs)))
        rates = [[0, 1 / self.days.mean()], [1 / self.nights.mean(), 0]]
        return MarkovNetwork([day, night], rates)

    def _network(self, strengths: Floats) -> Network:
        """The undirected network with a strength for each pair that ever met."""
        first, second = self._pairs.T
        upper = sp.csr_array((strengths, (first, second)), (len(self.nodes), len(self.nodes)))
        return Network(upper + upper.T, self.nodes)

    def __repr__(self) -> str:
        return (
            f"<ContactLog: {len(self.nodes):,} nodes, {len(self._pairs):,} pairs, "
            f"{self._meetings.sum():,.0f} meetings on {len(self.days):,} days>"
        )


def _days(times: Floats, step: float, silence: float) -> tuple[Floats, Floats]:
    """When each day begins, and when it ends."""
    moments = np.unique(times)
    last_before_night = np.flatnonzero(np.diff(moments) > max(silence, step))
    mornings = moments[np.r_[0, last_before_night + 1]] - step
    evenings = moments[np.r_[last_before_night, -1]]
    return mornings, evenings


def _pauses(ends: Ints, times: Floats) -> tuple[Ints, Ints, Floats]:
    """The pairs that met. For each distinct row: its pair, and the time since that pair's last."""
    log = np.unique(np.column_stack([ends, times]), axis=0)  # By pair, and then by time.
    pairs, pair_of_row = np.unique(log[:, :2].astype(int), axis=0, return_inverse=True)
    first_of_pair = np.diff(pair_of_row, prepend=-1) > 0
    pause = np.where(first_of_pair, np.inf, np.diff(log[:, 2], prepend=0))
    return pairs, pair_of_row, pause
