"""A population in groups: its contacts in any convention, and who can still be vaccinated.

The reproduction number is the spectral radius of the contacts, with each group's row multiplied by
its susceptibility, by the length of its illness and by the share of its infections that the vaccine
leaves. Multiplying the column instead gives the same radius, and so does transposing the matrix. So
it does not matter here which side is the infected one, and all those factors can be gathered into
one resistance per group.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias, get_args

import numpy as np
import scipy.sparse as sp

from netcure.allocate.engine.cycles import Cycles
from netcure.core.errors import InputError, warn
from netcure.core.network import Network, NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, Mask, Sparse, keep_entries, scale_rows
from netcure.core.numerics.perron import perron_root
from netcure.core.values import Bounds, PerNode, bounds, listing, number, per_node, probabilities

#: What an entry of a contact matrix counts.
Convention: TypeAlias = Literal["per person", "total", "per capita"]

#: A matrix counts as symmetric within this share of its entries, since files round them.
_NEARLY_SYMMETRIC = 0.01
#: Its totals are clearly less symmetric if their asymmetry is this many times its own. It is a
#: tuning choice: near 1, rounding would set off the warning for groups of nearly one size, and a
#: larger factor would miss more matrices that are read in the wrong convention.
_CLEARLY_MORE = 2


@dataclass(frozen=True, eq=False)
class Population:
    """The checked arguments of the solvers for groups.

    Their plan is a *fill* for each group: 0 leaves its coverage at `already`, and 1 raises it to
    `most`. That takes room · fill doses, and leaves 1 − effect · fill of its present infections.

    Attributes
    ----------
    network, people, already, most
        As the user gave them.
    cycles, resistance
        The reproduction number before any further dose is ρ(diag(1/resistance) · cycles.rates).
    effect
        The share of a group's present infections that filling it prevents.
    r0
        The reproduction number with nobody vaccinated.
    """

    network: Network
    people: Floats
    already: Floats
    most: Floats
    cycles: Cycles
    resistance: Floats
    effect: Floats
    r0: float

    @classmethod
    def check(
        cls,
        network: NetworkLike,
        population: PerNode,
        efficacy: PerNode,
        *,
        r0: float | None,
        delta: PerNode,
        contacts: Convention | None,
        susceptibility: PerNode,
        coverage: Bounds,
    ) -> Population:
        """Check the arguments of `vaccinate_groups`, and warn of those that look mistaken."""
        net = as_network(network)
        people = per_node(population, net.nodes, "population")
        prevented = probabilities(efficacy, net.nodes, "efficacy")
        already, most = _coverage_limits(coverage, net)
        if not people.any():
            raise InputError("population is 0 in every group")

        row_factors = per_node(susceptibility, net.nodes, "susceptibility")
        row_factors *= to_per_person(contacts, people)
        row_factors /= per_node(delta, net.nodes, "delta", positive=True)
        unscaled = _radius(net.rates, row_factors)
        if r0 is None:
            r0 = unscaled
        elif unscaled > 0:
            r0 = number(r0, "r0", positive=True)
            row_factors *= r0 / unscaled
        else:
            raise InputError(
                "r0 cannot be set: the network has no cycle among the groups that can be infected, "
                "so its R0 is always 0"
            )
        _warn_of_doubts(net, people, contacts)

        unprotected = 1 - prevented * already
        row_factors *= unprotected
        spreading = row_factors > 0
        cycles = Cycles.of(_among(net, spreading))
        effect = prevented * (most - already) / np.where(spreading, unprotected, 1)
        # Written so that a perfect vaccine for all has an effect of exactly 1.
        effect = np.where(prevented * most == 1, 1, effect.clip(max=1))
        return cls(
            network=net,
            people=people,
            already=already,
            most=most,
            cycles=cycles,
            resistance=1 / np.where(spreading, row_factors, 1),
            effect=effect * cycles.linked,
            r0=r0,
        )

    @cached_property
    def room(self) -> Floats:
        """The further doses that each group can take."""
        return self.people * (self.most - self.already)

    @cached_property
    def useful(self) -> Mask:
        """The groups in which a further dose can lower the reproduction number."""
        return self.effect > 0

    @cached_property
    def present(self) -> float:
        """The reproduction number before any further dose."""
        return self.reproduction_number(np.zeros(len(self.people)))

    @cached_property
    def least(self) -> float:
        """The reproduction number with every group filled."""
        return self.reproduction_number(np.ones(len(self.people)))

    def reproduction_number(self, fill: Floats) -> float:
        """The reproduction number under a plan."""
        return _radius(self.cycles.rates, (1 - self.effect * fill) / self.resistance)

    def doses(self, fill: Floats) -> float:
        """The further doses that a plan takes."""
        return float(self.room @ fill)

    def coverage(self, fill: Floats) -> Floats:
        """The share of each group that is vaccinated in the end."""
        return np.where(fill < 1, self.already + fill * (self.most - self.already), self.most)

    def alike(self, coverage: float) -> Floats:
        """The plan that brings every group as near to one coverage as its limits allow."""
        width = self.most - self.already
        return ((coverage - self.already) / np.where(width > 0, width, np.inf)).clip(0, 1)

    def nudged(self, fill: Floats, by: float) -> Floats:
        """A plan with more doses or fewer: from nobody at `by` = −2 to all useful groups at 2.

        Between −1 and 1 only the partly filled groups move. In a good plan those all gain the same
        from a dose, so moving them wastes the least.
        """
        partly = (fill > 0) & (fill < 1)
        beyond = by - np.clip(by, -1, 1)
        return (fill + by * partly + beyond).clip(0, 1) * self.useful


def _coverage_limits(coverage: Bounds, network: Network) -> tuple[Floats, Floats]:
    """The pair (already, most). One value alone is `already`, with no cap."""
    already, most = bounds(coverage, network.nodes, "coverage", positive=False, finite=False)
    most = np.where(np.isinf(most), 1, most)
    already = probabilities(already, network.nodes, "coverage")
    return already, probabilities(most, network.nodes, "coverage")


def to_per_person(contacts: Convention | None, people: Floats) -> Floats:
    """The factor for each group that turns the matrix into contacts per person; 0 if it is empty.

    Totals are divided by the size of the row's group. Contacts per capita are multiplied by the
    size of the column's.
    """
    if contacts not in (None, *get_args(Convention)):
        raise InputError(
            f"contacts must be one of {listing(get_args(Convention))}, not {contacts!r}"
        )
    if contacts == "total":
        return 1 / np.where(people > 0, people, np.inf)
    if contacts == "per capita":
        return people
    return (people > 0).astype(float)


def _warn_of_doubts(network: Network, people: Floats, contacts: Convention | None) -> None:
    """Tell the user what they may not expect about how the groups were read."""
    empty = [network.nodes[group] for group in np.flatnonzero(people == 0).tolist()]
    if empty:
        warn(f"groups with a population of 0 are left out: {listing(empty)}")
    if contacts is None and _looks_pooled(_among(network, people > 0).adjacency, people):
        warn(
            "the matrix is read as contacts per person, but those cannot be symmetric between "
            'groups of unequal size. If it holds total contacts, pass contacts="total" '
            '(--contacts total), and if contacts per capita, contacts="per capita" '
            '(--contacts per-capita). To confirm this reading, pass contacts="per person" '
            "(--contacts per-person)."
        )


def _looks_pooled(matrix: Sparse, people: Floats) -> bool:
    """Whether the matrix is symmetric, and clearly more so than the totals that it would imply.

    A contact has two ends, so true totals are symmetric. Then so are contacts per capita, while
    contacts per person are symmetric only between groups of one size.
    """
    between = sp.csr_array(matrix - sp.diags_array(matrix.diagonal()))
    own = _asymmetry(between)
    if own <= _NEARLY_SYMMETRIC:
        return _asymmetry(scale_rows(between, people)) > _CLEARLY_MORE * own
    return False


def _asymmetry(matrix: Sparse) -> float:
    """From 0 for a symmetric matrix, to 1 if no arc has a reverse."""
    total = 2 * matrix.sum()
    return float(abs(matrix - matrix.T).sum() / total) if total else 0.0


def _among(network: Network, groups: Mask) -> Network:
    """The network without the contacts of the other groups, which stay as lone nodes."""
    return network if groups.all() else network.scaled(sender=groups, receiver=groups)


def _radius(matrix: Sparse, factors: Floats) -> float:
    """The spectral radius of diag(factors) · matrix."""
    scaled = scale_rows(matrix, factors)
    return perron_root(keep_entries(scaled, scaled.data > 0), np.zeros(len(factors)))
