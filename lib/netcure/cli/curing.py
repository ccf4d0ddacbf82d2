"""``netcure cure``. Its reports are the same with and without MPI."""

from dataclasses import replace

import numpy as np
import pandas as pd

import netcure
from netcure.allocate import uniform
from netcure.allocate.result import describe_gap, describe_need
from netcure.cli.question import Question, Value
from netcure.cli.report import Facts, Report, facts_of, saving
from netcure.core.errors import InputError
from netcure.core.network import Network
from netcure.core.numerics.arrays import Floats
from netcure.core.values import per_node

#: Tighter than the library's default, so that the printed rates are right in all their digits.
TOLERANCE = 1e-11
#: The library's default. Groups and limits need other solvers, which may not reach the one above.
_USUAL_TOLERANCE = 1e-8

Limits = tuple[Value, Value] | None


def problem(question: Question) -> tuple[Network, Value, Limits]:
    """The infection rates, the prices, and any limits on the curing rates."""
    given = question.given
    limits = question.limits("delta", ("delta", "cap"), no_cap=np.inf)
    rates = question.network
    if given.beta is not None or given.r0 is not None:
        rates = question.rates(question.beta(limits[0] if limits else 1))
    return rates, question.value("cost"), limits


def answer(question: Question) -> Report:
    """The cheapest rates for --decay, the best for --budget, or the least illness for --imports."""
    given = question.given
    if given.imports is not None:
        return _least_illness(question)
    if given.severity is not None or given.seed is not None:
        raise InputError("--severity and --seed belong to the exact process: add --imports")
    if given.budget is None:
        return _cheapest(question)
    return _best_for_budget(question)


def _cheapest(question: Question) -> Report:
    rates, cost, limits = problem(question)
    groups = question.groups()
    decay = question.given.decay
    tolerance = TOLERANCE if groups is None and limits is None else _USUAL_TOLERANCE
    best = netcure.cure(rates, cost, decay, groups, delta=limits, tolerance=tolerance)
    facts = facts_of(best)
    facts["uniform_cost"] = uniform.curing_cost(rates, cost, decay, delta=limits)
    report = on_decay(_table(question, best.delta, cost, limits), facts)
    return replace(report, result=best)


def _best_for_budget(question: Question) -> Report:
    rates, cost, limits = problem(question)
    groups = question.groups()
    budget = question.given.budget
    best = netcure.cure_on_budget(rates, budget, cost, delta=limits, groups=groups)
    if groups is not None and limits is None:
        # With groups alone, the answer is given as the cost of the decay rate that it reaches.
        decay = -best.abscissa
        all_prices = per_node(cost, rates.nodes, "cost").sum()
        facts = facts_of(best)
        facts["lower_bound"] = min(budget + all_prices * (best.lower_bound + decay), best.cost)
        facts["uniform_cost"] = uniform.curing_cost(rates, cost, decay)
        report = on_decay(_table(question, best.delta, cost, limits), facts)
        return replace(report, result=best)
    common = uniform.curing_rates(rates, budget, cost, delta=limits)
    facts = facts_of(best, "prevalence", "threshold_cost", "sufficient")
    facts["uniform_abscissa"] = netcure.abscissa(rates, common)
    facts["uniform_prevalence"] = netcure.steady_state(rates, common).mean()
    table = _table(question, best.delta, cost, limits, steady_state=best.steady_state)
    return replace(on_budget(table, facts), result=best)


def _least_illness(question: Question) -> Report:
    given = question.given
    if given.budget is None:
        raise InputError("--imports seeks the least illness for a fixed sum: add --budget")
    if given.groups:
        raise InputError("--groups does not work with --imports")
    rates, cost, limits = problem(question)
    best = netcure.least_illness(
        rates,
        given.budget,
        delta=limits or (0, np.inf),
        imports=question.value("imports"),
        cost=cost,
        severity=question.optional("severity", 1),
        seed=given.seed or 0,
    )
    rivals = best.rivals.rename(columns={"mean": "illness", "error": "illness_error"})
    facts = {
        "cost": best.cost,
        "abscissa": best.abscissa,
        "illness": best.mean,
        "illness_error": best.error,
        "guaranteed": best.guaranteed,
        "chosen": best.chosen,
        "rivals": rivals.to_dict("index"),
    }
    summary = best.summary().replace("of cure_on_budget", "without --imports")
    table = _table(question, best.delta, cost, limits, illness=best.by_node)
    return replace(_report([summary], facts, table), result=best)


def _table(
    question: Question, delta: Floats, cost: Value, limits: Limits, **more: Floats
) -> pd.DataFrame:
    """The rates, their cost, any `more` columns, the groups, and the rise above natural rates."""
    rise = delta - limits[0] if limits else delta
    table = question.table(delta=delta, cost=cost * rise, **more)
    if question.given.groups:
        table["group"] = question.groups()
    if limits:
        table["rise"] = rise
    return table


def on_decay(table: pd.DataFrame, facts: Facts) -> Report:
    """`facts` has the cost, its lower bound, the abscissa and the uniform policy's cost."""
    cost = facts["cost"]
    subject = "Curing"
    if "rise" in table:
        subject += f" {np.count_nonzero(table.rise):,} of {len(table):,} nodes faster"
    gap = describe_gap(1 - facts["lower_bound"] / cost if cost else 0)
    sentences = [
        f"{subject} costs {describe_need(cost)}, proven optimal within a relative {gap}.",
        _outcome(facts, "--decay"),
        saving(cost, facts["uniform_cost"], _alike(table)),
    ]
    if "rise" in table and not cost:
        sentences = ["No rate needs to be raised.", _outcome(facts, "--decay")]
    idle = np.count_nonzero(table.delta == 0)
    if idle:
        sentences.append(f"{idle:,} nodes lie on no cycle and get rate 0, so they never recover.")
    return _report(sentences, facts, table)


def on_budget(table: pd.DataFrame, facts: Facts, method: str = "a local optimum") -> Report:
    """`facts` has those of a `BudgetCure`, and the uniform policy's abscissa and prevalence."""
    needed = "no rates within the caps stop the epidemic"
    if np.isfinite(facts["threshold_cost"]):
        needed = f"stopping the epidemic takes {describe_need(facts['threshold_cost'])}"
    sentences = [f"Spent {facts['cost']:.7g}; {needed}."]
    if facts["sufficient"]:
        gap = describe_gap((facts["abscissa"] - facts["lower_bound"]) / (table.delta.max() or 1))
        proof = f"That is optimal within {gap} times the largest curing rate."
        sentences += [_outcome(facts, "a larger --budget"), proof]
        if facts["prevalence"]:
            sentences.append(
                f"Some nodes never recover, so {facts['prevalence']:.2%} stay infected."
            )
    else:
        sentences.append(
            f"{facts['prevalence']:.2%} of the nodes stay infected. This is {method}; no "
            f"allocation leaves less than {np.floor(1e4 * facts['lower_bound']) / 1e4:.2%}."
        )
    alike = f"leaves {facts['uniform_prevalence']:.2%} infected"
    if not facts["uniform_prevalence"]:
        alike = f"gives a growth rate of {facts['uniform_abscissa']:.6g}"
    sentences.append(f"{_alike(table)}, from the same budget, {alike}.")
    if not facts["sufficient"]:
        sentences.append(
            "These figures are the mean-field model's, and the plan aims to be best for that "
            "model. For the least illness in the real epidemic, add --imports RATE."
        )
    return _report(sentences, facts, table)


def _report(sentences: list[str], facts: Facts, table: pd.DataFrame) -> Report:
    if "rise" in table:
        return Report(sentences, facts, table, "rise", "rise in the curing rate")
    return Report(sentences, facts, table, "delta", "curing rate")


def _alike(table: pd.DataFrame) -> str:
    return "One rate for all within their limits" if "rise" in table else "One rate for all"


def _outcome(facts: Facts, remedy: str) -> str:
    if facts["abscissa"] < 0:
        return f"The epidemic dies out at rate {-facts['abscissa']:.6g}."
    return f"These rates sit exactly on the epidemic threshold: pass {remedy} for a margin."
