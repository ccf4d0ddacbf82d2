"""The reports of `netcure cure`, which are the same with and without MPI."""

from typing import Any

import pandas as pd

from netcure.allocate.result import describe_gap
from netcure.cli.report import Report

#: Tighter than the library's default, so that the printed rates are right in all their digits.
TOLERANCE = 1e-11


def on_decay(table: pd.DataFrame, facts: dict[str, Any], idle: int = 0) -> Report:
    """`facts` has the cost, its lower bound, the abscissa and the uniform policy's cost."""
    gap = 1 - facts["lower_bound"] / facts["cost"] if facts["cost"] else 0
    sentences = [
        f"Curing costs {facts['cost']:.7g}, proven optimal within a relative {describe_gap(gap)}.",
        outcome(facts["abscissa"]),
        saving(facts["cost"], facts["uniform_cost"], "One rate for all"),
    ]
    if idle:
        sentences.append(f"{idle:,} nodes lie on no cycle and get rate 0, so they never recover.")
    return Report(sentences, facts, table, "delta", "curing rate")


def on_budget(table: pd.DataFrame, facts: dict[str, Any], method: str) -> Report:
    """`facts` has those of a `BudgetCure`, and the uniform policy's abscissa and prevalence."""
    sentences = [
        f"Spent {facts['cost']:.7g}; stopping the epidemic takes {facts['threshold_cost']:.7g}."
    ]
    uniform = f"leaves {facts['uniform_prevalence']:.2%} infected"
    if not facts["uniform_prevalence"]:
        uniform = f"gives a growth rate of {facts['uniform_abscissa']:.6g}"
    if facts["sufficient"]:
        gap = describe_gap((facts["abscissa"] - facts["lower_bound"]) / (table.delta.max() or 1))
        sentences += [outcome(facts["abscissa"]), f"That is optimal within a relative {gap}."]
    else:
        sentences.append(
            f"{facts['prevalence']:.2%} of the nodes stay infected. This is {method}; no "
            f"allocation leaves less than {facts['lower_bound']:.2%}."
        )
    sentences.append(f"One rate for all, at the same cost, {uniform}.")
    return Report(sentences, facts, table, "delta", "curing rate")


def outcome(abscissa: float) -> str:
    """What an abscissa of at most 0 means."""
    if abscissa < 0:
        return f"The epidemic dies out at rate {-abscissa:.6g}."
    return "These rates sit exactly on the epidemic threshold: pass --decay for a margin."


def saving(cost: float, uniform: float, policy: str) -> str:
    """The comparison with a uniform policy."""
    share = round(1 - cost / uniform, 6) + 0.0 if uniform else 0
    verdict = f"saves {share:.1%}" if share >= 0 else f"costs {-share:.1%} more"
    return f"{policy} would cost {uniform:.6g}: this {verdict}."
