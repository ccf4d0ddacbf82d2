"""What both kinds of vaccination share: checked inputs, and the best that a vaccine can do.

With g_i = (δ_i − decay) / β_i, the epidemic dies out at rate `decay` exactly when the
spectral radius of diag(1/g) A is at most 1. On an undirected network that is Lemma 3.1 of Preciado
et al. We call g_i the resistance of node i.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from netcure.allocate.engine.cycles import Cycles
from netcure.allocate.result import out_of_reach
from netcure.core.errors import InfeasibleError
from netcure.core.network import Network, NetworkLike, as_network
from netcure.core.numerics.arrays import Floats, Mask, keep_entries, scale_rows
from netcure.core.numerics.perron import perron_root
from netcure.core.values import Bounds, PerNode, bounds, number, per_node

#: Costs within this share of each other count as equal: sums in another order differ by less.
COST_ROUNDING = 1e-12
#: Growth rates within this share of the recovery rates count as equal: ten times their accuracy.
_NOISE = 1e-11
#: A gain below this share of the recovery rates may be the error of an iterative eigensolver.
_REAL_GAIN = 1e-7
#: Where β must divide, a perfect dose leaves this share of it, which is lost in the noise.
_LEAST_LEFT = 1e-13
#: A unit that the lowest price holds more often than this is too fine to round a bound by.
_MOST_UNITS = 100_000


@dataclass(frozen=True, eq=False)
class Vaccine:
    """A vaccine that lowers each node's β from `natural` to `protected`, at its `price`."""

    network: Network
    protected: Floats
    natural: Floats
    delta: Floats
    decay: float
    price: Floats

    @classmethod
    def check(
        cls, network: NetworkLike, beta: Bounds, delta: PerNode, decay: float, cost: PerNode
    ) -> Vaccine:
        """Check the arguments of a vaccination solver."""
        net = as_network(network)
        protected, natural = bounds(beta, net.nodes, "beta", positive=False)
        return cls(
            network=net,
            protected=protected,
            natural=per_node(natural, net.nodes, "the upper bound on beta", positive=True),
            delta=per_node(delta, net.nodes, "delta"),
            decay=number(decay, "decay"),
            price=per_node(cost, net.nodes, "cost", positive=True),
        )

    @cached_property
    def cycles(self) -> Cycles:
        """The contacts that can sustain an epidemic."""
        return Cycles.of(self.network)

    @property
    def left(self) -> Floats:
        """The share of a node's infections that a whole dose leaves."""
        return self.protected / self.natural

    @property
    def movable(self) -> Mask:
        """The nodes whose dose can lower the abscissa."""
        return self.cycles.linked & (self.protected < self.natural)

    @property
    def resistance(self) -> Floats:
        """Each node's resistance without a dose. It is kept positive where δ is the decay rate."""
        return np.maximum(self.delta - self.decay, self.noise / 10) / self.natural

    @cached_property
    def price_unit(self) -> float:
        """The largest amount of which all prices are whole multiples, or 0 if there is none."""
        lowest = float(self.price.min())
        parts = 1
        while parts <= _MOST_UNITS:
            units = self.price / lowest * parts
            odd = np.abs(units - np.rint(units)) > COST_ROUNDING * units
            if not odd.any():
                return lowest / parts
            finer = Fraction(units[odd][0]).limit_denominator(_MOST_UNITS).denominator
            if finer == 1:
                break
            parts *= finer
        return 0.0

    @property
    def least_beta(self) -> Floats:
        """`protected`, with 0 raised to the size of rounding so that it can divide."""
        return np.maximum(self.protected, _LEAST_LEFT * self.natural)

    @property
    def scale(self) -> float:
        """A positive rate to measure errors by: the fastest recovery, if anyone recovers."""
        return float(self.delta.max() or self.natural.max())

    @property
    def noise(self) -> float:
        """Growth rates this close count as equal, near the threshold."""
        return _NOISE * self.scale

    @property
    def real_gain(self) -> float:
        """The least fall in the growth rate for which a search prefers another set."""
        return _REAL_GAIN * self.scale

    @property
    def goal(self) -> float:
        """The highest growth rate that counts as reaching the decay rate."""
        return self.noise / 10 - self.decay

    def tie(self, growth: float) -> float:
        """How close another growth rate must be to count as the same as this one, of any size."""
        return _NOISE * (self.scale + abs(growth))

    def beta(self, vaccinated: Mask) -> Floats:
        """The infection rates when these nodes get a whole dose."""
        return np.where(vaccinated, self.protected, self.natural)

    def abscissa(self, beta: Floats) -> float:
        """The growth rate with these infection rates."""
        rates = scale_rows(self.cycles.rates, beta)
        if beta.all():
            return perron_root(rates, -self.delta, self.cycles.parts)
        return perron_root(keep_entries(rates, rates.data > 0), -self.delta)

    def unheld(self, vaccinated: Mask) -> Mask:
        """The nodes of the strong components in which these doses miss the decay rate."""
        left = np.where(vaccinated, self.left, 1)
        resistance = np.full(len(left), np.inf)
        np.divide(self.resistance, left, out=resistance, where=left > 0)
        return self.cycles.exceeds(resistance)

    def require_reachable(self) -> None:
        """Raise `InfeasibleError` if even full vaccination misses the decay rate."""
        if self.abscissa(self.protected) > self.goal:
            raise self.out_of_reach()

    def out_of_reach(self) -> InfeasibleError:
        """The error for a decay rate that full vaccination misses."""
        return out_of_reach("everyone vaccinated", -self.abscissa(self.protected), self.decay)
