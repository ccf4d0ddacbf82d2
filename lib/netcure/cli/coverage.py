"""``netcure coverage``."""

from argparse import Namespace
from typing import Any, cast

import netcure
from netcure.allocate.vaccination.groups import GroupPlan
from netcure.allocate.vaccination.population import Convention, to_per_person
from netcure.cli.question import Question
from netcure.cli.report import Facts, Report
from netcure.core.errors import InputError
from netcure.core.values import per_node


def answer(question: Question) -> Report:
    """The share of each group to vaccinate, for --target-r or for --budget."""
    given = question.given
    problem = _problem(question)
    if given.budget is None:
        best = netcure.vaccinate_groups(**problem, target=given.target_r)
        share = best.uniform_doses / best.population
        alike = f"The same share of every group would have to be {share:.2%}."
        if given.coverage:
            alike = f"One coverage for all within their limits would take doses for {share:.2%}."
        return _report(question, best, alike, {"uniform_doses": best.uniform_doses})
    bought = netcure.vaccinate_groups_on_budget(**problem, budget=given.budget)
    uniform = bought.uniform_reproduction_number
    alike = f"One coverage for all, from the same stock, would bring it to {uniform:.6g}."
    return _report(question, bought, alike, {"uniform_reproduction_number": uniform})


def count_per_person(question: Question) -> None:
    """Let --beta and --r0 apply to the contacts per person, at the given --susceptibility."""
    given = question.given
    nodes = question.network.nodes
    if given.contacts in ("total", "per-capita") and given.population is None:
        raise InputError(f"--contacts {given.contacts} needs --population")
    people = per_node(question.optional("population", 1), nodes, "population")
    if not people.any():
        raise InputError("--population is 0 in every group")
    susceptibility = per_node(question.optional("susceptibility", 1), nodes, "susceptibility")
    factors = susceptibility * to_per_person(_convention(given), people)
    question.contacts = question.network.scaled(receiver=factors)


def _convention(given: Namespace) -> Convention | None:
    """The library's name for --contacts."""
    return cast(Convention, given.contacts.replace("-", " ")) if given.contacts else None


def _problem(question: Question) -> dict[str, Any]:
    """The arguments that both solvers take."""
    given = question.given
    if given.r0 is None and given.beta is None:
        raise InputError("coverage needs --r0, or --beta (1 if the weights are infection rates)")
    count_per_person(question)
    delta = question.value("delta")
    beta = per_node(question.beta(delta), question.network.nodes, "beta")
    return {
        # The matrix stays as the file has it, so that the solver can tell whether it is symmetric.
        "network": question.network,
        "susceptibility": beta * question.optional("susceptibility", 1),
        "contacts": _convention(given),
        "delta": delta,
        "population": question.value("population"),
        "efficacy": question.efficacy(),
        "coverage": question.limits("coverage", ("already", "most"), no_cap=1) or (0, 1),
        "tolerance": given.tolerance,
        "time_limit": given.time_limit,
    }


def _report(question: Question, best: GroupPlan, alike: str, uniform: Facts) -> Report:
    facts = {
        "doses": best.doses,
        "lower_bound": best.lower_bound,
        "population": best.population,
        "reproduction_number": best.reproduction_number,
        "reproduction_number_before": best.reproduction_number_before,
    }
    sentences = [best.summary()]
    if best.doses:
        sentences.append(alike)
    table = question.table(coverage=best.coverage, doses=best.group_doses)
    return Report(sentences, facts | uniform, table, "coverage", "share vaccinated", result=best)
