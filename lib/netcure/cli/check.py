"""``netcure check``: what a plan does to the epidemic, on its own network or on another."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import netcure
from netcure.cli import coverage
from netcure.cli.plans import PlanTable, Rates
from netcure.cli.question import Question, Value, recovery_scale
from netcure.cli.report import Report
from netcure.core.numerics.arrays import Floats
from netcure.core.values import per_node
from netcure.simulation.results import describe_share

#: By default a node is infected from outside once in this many mean recovery times. That is rare
#: enough for most illness to come from the network, and often enough for a short run to measure.
_RECOVERIES_PER_IMPORT = 1000
#: A reproduction number this near to 1 is on the threshold. The solvers come nearer than that.
_ON_THRESHOLD = 1e-6


@dataclass(frozen=True)
class Outcome:
    """The epidemic at one set of rates. It has no `illness` where a node is not one person."""

    reproduction_number: float
    abscissa: float
    illness: netcure.Illness | None

    @property
    def on_threshold(self) -> bool:
        """Whether a small outbreak neither grows nor shrinks in the mean-field model."""
        return abs(self.reproduction_number - 1) <= _ON_THRESHOLD

    def facts(self) -> dict[str, float | None]:
        """The object of --json."""
        return {
            "reproduction_number": self.reproduction_number,
            "abscissa": self.abscissa,
            "illness": self.illness.mean if self.illness else None,
            "illness_error": self.illness.error if self.illness else None,
        }

    def cells(self) -> dict[str, str]:
        """A column of the printed table."""
        cells = {
            "reproduction number": f"{self.reproduction_number:.6g}",
            "growth rate": "0" if self.on_threshold else f"{self.abscissa:.6g}",
        }
        if self.illness:
            cells["ill in the long run"] = describe_share(self.illness.mean, self.illness.error)
        return cells


@dataclass(frozen=True)
class Exact:
    """What the exact process needs beside the rates."""

    imports: Floats
    severity: Value
    seed: int


def answer(question: Question) -> Report:
    """R, the growth rate and the exact illness, before and after --plan."""
    plan = PlanTable(question)
    natural = _natural_rates(question)
    planned = plan.apply(natural)
    obstacle = _obstacle_to_exact_process(question, plan)
    exact = None if obstacle else _exact(question, natural)
    before = _outcome(question, natural, natural, exact)
    after = _outcome(question, planned, natural, exact)

    sentences = [*plan.remarks, *_doubts_about_groups(question, plan)]
    sentences += [_side_by_side(before, after), _verdict(after)]
    sentences.append(
        obstacle or "The share ill is an estimate from the exact process, with its standard error."
    )
    facts = {
        "before": before.facts(),
        "after": after.facts(),
        "nodes_without_row": np.count_nonzero(~plan.has_row),
        "rows_without_node": len(plan.strangers),
    }
    table = question.table(beta=planned.beta, delta=planned.delta)
    if before.illness and after.illness:
        table["illness_before"] = before.illness.by_node
        table["illness_before_error"] = before.illness.by_node_error
        table["illness"] = after.illness.by_node
        table["illness_error"] = after.illness.by_node_error
        return Report(sentences, facts, table, "illness", "probability of illness under the plan")
    table["outbreak_share"] = netcure.perron(question.rates(planned.beta), planned.delta).vector
    return Report(sentences, facts, table, "outbreak_share", "share of an outbreak under the plan")


def _natural_rates(question: Question) -> Rates:
    """The world before the plan."""
    nodes = question.network.nodes
    coverage.count_per_person(question)
    delta = question.value("delta")
    return Rates(
        beta=per_node(question.beta(delta), nodes, "beta"),
        delta=per_node(delta, nodes, "delta"),
    )


def _obstacle_to_exact_process(question: Question, plan: PlanTable) -> str:
    """The sentence on why the exact illness is left out, if it is."""
    if question.network.adjacency.diagonal().any():
        reason = "the network has self-loops, and a person cannot infect themselves"
    elif plan.is_for_groups:
        reason = "the plan gives a share of each node a dose, so the nodes are groups"
    else:
        return ""
    return f"The exact process is left out: it takes each node for one person, but {reason}."


def _exact(question: Question, natural: Rates) -> Exact:
    usual = recovery_scale(natural.delta) / _RECOVERIES_PER_IMPORT
    return Exact(
        imports=per_node(question.value("imports", usual), question.network.nodes, "imports"),
        severity=question.optional("severity", 1),
        seed=question.given.seed or 0,
    )


def _outcome(question: Question, rates: Rates, natural: Rates, exact: Exact | None) -> Outcome:
    network = question.rates(rates.beta)
    return Outcome(
        reproduction_number=netcure.reproduction_number(network, rates.delta),
        abscissa=netcure.abscissa(network, rates.delta),
        illness=_illness(question, rates, natural, exact) if exact else None,
    )


def _illness(question: Question, rates: Rates, natural: Rates, exact: Exact) -> netcure.Illness:
    """--imports is the rate for an unprotected node, as in `cure`. A vaccine lowers it too."""
    unprotected = np.where(natural.beta > 0, natural.beta, 1)
    return netcure.illness(
        question.rates(unprotected),
        rates.delta,
        exact.imports,
        beta=rates.beta / unprotected,
        severity=exact.severity,
        seed=exact.seed,
    )


def _doubts_about_groups(question: Question, plan: PlanTable) -> list[str]:
    if plan.is_for_groups and question.given.contacts is None and question.network.symmetric:
        return [
            "The matrix is read as contacts per person. If the plan was made with --contacts, "
            "give that and --population here too."
        ]
    return []


def _side_by_side(before: Outcome, after: Outcome) -> str:
    return str(pd.DataFrame({"before": before.cells(), "after": after.cells()}).to_string())


def _verdict(after: Outcome) -> str:
    if after.on_threshold:
        return "The plan leaves the mean-field model exactly on its threshold, with no margin."
    if after.reproduction_number < 1 and after.abscissa >= 0:
        return "The plan stops the spread, as R is below 1, but nodes with δ = 0 never recover."
    if after.reproduction_number < 1:
        return "The plan stops the epidemic: R is below 1, so every outbreak dies out."
    return "The plan does not stop the epidemic in the mean-field model: R is above 1."
