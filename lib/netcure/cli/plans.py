"""A plan's table, read as a change to the rates of a network that it may not have been made for."""

from dataclasses import dataclass

import numpy as np

from netcure.cli.question import Question
from netcure.core.errors import InputError, warn
from netcure.core.numerics.arrays import Floats, Mask
from netcure.core.values import listing, per_node, probabilities
from netcure.files.node_tables import PartialValues, read_partial_values, value_columns
from netcure.files.options import counted

#: The columns that change a rate, under each name that we accept for them.
_LEVERS = {
    "delta": "delta",
    "δ": "delta",
    "recovery": "delta",
    "rise": "rise",
    "beta": "beta",
    "β": "beta",
    "vaccinated": "vaccinated",
    "coverage": "coverage",
}
_YES = ("true", "yes", "y", "1", "1.0")
_NO = ("false", "no", "n", "0", "0.0")
#: Two rates count as one within this share. That allows for a table that was saved with six digits,
#: and for the traces of spending that a solver leaves on nodes that it does not treat.
_SAME = 1e-5
#: A node that gets less than this share of the largest spending counts as untreated. `contain`
#: stops at a gap of this size, so it cannot tell smaller sums from 0.
_TRACE = 1e-7


@dataclass(frozen=True)
class Rates:
    """Each node's β, the factor on the weights into it, and its recovery rate δ."""

    beta: Floats
    delta: Floats


class PlanTable:
    """The table that --plan names. `remarks` says how it was read, once it has been applied."""

    def __init__(self, question: Question) -> None:
        self._question = question
        self._path = question.given.plan
        self._nodes = question.network.nodes
        names = value_columns(self._path, question.network, encoding=question.given.encoding)
        self._columns = self._by_meaning(names)
        self.remarks: list[str] = []
        levers = [name for name in self._columns if name in _LEVERS]
        if not levers:
            raise InputError(
                f"{self._path} is no plan: it needs a column named delta, rise, beta, vaccinated "
                f"or coverage, and its columns of values are {listing(names)}"
            )
        rows = self._read(levers[0], as_text=levers[0] == "vaccinated")
        self.has_row: Mask = rows.has_row
        self.strangers: list[str] = rows.strangers
        if not self.has_row.any():
            raise InputError(
                f"no row of {self._path} belongs to a node of this network. The plan has "
                f"{listing(self.strangers)}, and the network has {listing(self._nodes)}"
            )

    @property
    def is_for_groups(self) -> bool:
        """Whether a node is a group, of which a share gets the vaccine."""
        return "coverage" in self._columns

    def apply(self, natural: Rates) -> Rates:
        """The rates under the plan. A node without a row keeps its natural ones."""
        self.remarks = [self._describe_rows()]
        return Rates(beta=self._beta(natural.beta), delta=self._delta(natural.delta))

    def _by_meaning(self, names: list[str]) -> dict[str, str]:
        """Each column's name in the table, under our name for it."""
        columns: dict[str, str] = {}
        for name in names:
            meaning = _LEVERS.get(name.lower(), name.lower())
            if meaning in columns and meaning in _LEVERS:
                raise InputError(
                    f"{self._path}: both {columns[meaning]!r} and {name!r} may hold the plan's "
                    f"{meaning}; rename the one that does not"
                )
            columns[meaning] = name
        return columns

    def _describe_rows(self) -> str:
        covered = int(np.count_nonzero(self.has_row))
        size = len(self._nodes)
        text = f"{self._path.name} has a row for all {size:,} nodes."
        if covered < size:
            text = (
                f"{self._path.name} has a row for {covered:,} of the {size:,} nodes. "
                f"The natural rates stay at the {counted(size - covered, 'node')} without one."
            )
        if self.strangers:
            text += (
                f" It also has {counted(len(self.strangers), 'row')} for no node of this network: "
                f"{listing(self.strangers)}."
            )
        return text

    def _delta(self, natural: Floats) -> Floats:
        if "delta" not in self._columns:
            return natural + self._numbers("rise", 0) if "rise" in self._columns else natural
        planned = self._numbers("delta", natural)
        slower = int(np.count_nonzero(planned < natural * (1 - _SAME)))
        self.remarks.append("The plan's δ takes the place of the natural recovery rate.")
        if slower:
            self.remarks.append(f"It is below the natural rate at {counted(slower, 'node')}.")
        if "rise" in self._columns:
            assumed = planned - self._numbers("rise", 0)
            if (np.abs(assumed - natural) > _SAME * np.maximum(planned, natural)).any():
                warn(
                    "the plan starts from other natural recovery rates than those used here, as "
                    "its column 'rise' shows. If they should be the same, give them with --delta"
                )
        return planned

    def _beta(self, natural: Floats) -> Floats:
        has_efficacy = self._question.given.efficacy is not None
        if self.is_for_groups:
            share = probabilities(self._numbers("coverage", 0), self._nodes, "coverage")
            self.remarks.append("The plan multiplies a group's β by 1 − efficacy · coverage.")
            return natural * (1 - self._efficacy() * share)
        if "vaccinated" in self._columns and (has_efficacy or "beta" not in self._columns):
            self.remarks.append("The plan multiplies a vaccinated node's β by 1 − efficacy.")
            return natural * (1 - self._efficacy() * self._vaccinated())
        if has_efficacy:
            warn("--efficacy is not used, since the plan has no column 'vaccinated' or 'coverage'")
        return self._planned_beta(natural) if "beta" in self._columns else natural

    def _planned_beta(self, natural: Floats) -> Floats:
        """The column `beta`, on the scale of this network.

        With --r0, the natural β depends on the network. Taken as it stands, a plan from another
        one would then change the β of nodes that it never treated, and so the disease itself.
        """
        planned = self._numbers("beta", natural)
        factor = self._change_of_scale(planned, natural)
        meaning = "The plan's β is the factor on the weights into a node."
        if factor == 1:
            self.remarks.append(f"{meaning} It takes the place of the natural β.")
        else:
            planned = np.where(self.has_row, factor * planned, natural)
            self.remarks.append(
                f"{meaning} The natural β here is {factor:.6g} times that of the plan's untreated "
                "nodes, so all its β are multiplied by that: each dose prevents the same share of "
                "infections as planned."
            )
        higher = int(np.count_nonzero(planned > natural * (1 + _SAME)))
        if higher:
            warn(
                f"the plan's β is above the natural β at {counted(higher, 'node')}, so it may "
                "have been made for another --beta or --r0, or for weights in other units"
            )
        return planned

    def _change_of_scale(self, planned: Floats, natural: Floats) -> float:
        """The natural β here, over that which the plan was made for. It is 1 if nothing tells."""
        untreated = self._untreated() & (planned > 0)
        if not untreated.any():
            self.remarks.append(
                "No row is marked as untreated, so the plan does not tell which natural β it was "
                "made for. Its β hold only for the same disease, and weights in the same units."
            )
            return 1
        ratios = natural[untreated] / planned[untreated]
        factor = float(np.median(ratios))
        if not np.allclose(ratios, factor, rtol=_SAME, atol=0):
            warn(
                "the plan's untreated nodes have other β than the natural ones used here. If they "
                "should be the same, give them with --beta"
            )
            return 1
        return 1 if abs(factor - 1) <= _SAME else factor

    def _untreated(self) -> Mask:
        """The nodes whose row shows that their β was not lowered."""
        if "vaccinated" in self._columns:
            return self.has_row & ~self._vaccinated()
        for column in ("beta_cost", "cost"):
            if column in self._columns:
                spent = self._numbers(column, 0)
                return self.has_row & (spent <= _TRACE * spent.max())
        return np.zeros(len(self._nodes), dtype=bool)

    def _efficacy(self) -> Floats:
        return probabilities(self._question.efficacy(), self._nodes, "efficacy")

    def _vaccinated(self) -> Mask:
        words = [str(word).lower() for word in self._read("vaccinated", as_text=True).values]
        unclear = [word for word in words if word not in (*_YES, *_NO)]
        if unclear:
            raise InputError(
                f"{self._path}: the column 'vaccinated' must hold true or false, not "
                f"{unclear[0]!r}. For a share of a group, name the column 'coverage'"
            )
        vaccinated = np.zeros(len(self._nodes), dtype=bool)
        vaccinated[self.has_row] = np.isin(words, _YES)
        return vaccinated

    def _numbers(self, column: str, otherwise: Floats | float) -> Floats:
        """A column for all nodes. Those without a row get `otherwise`."""
        values = np.full(len(self._nodes), otherwise, dtype=float)
        values[self.has_row] = self._read(column).values
        return per_node(values, self._nodes, f"the plan's {column}")

    def _read(self, column: str, *, as_text: bool = False) -> PartialValues:
        given = self._question.given
        return read_partial_values(
            self._path,
            self._question.network,
            self._columns[column],
            kind="group" if as_text else column,
            decimal=given.decimal,
            encoding=given.encoding,
        )
