"""``netcure vaccinate``."""

import netcure
from netcure.allocate import uniform
from netcure.cli.question import Question, Value
from netcure.cli.report import Report, facts_of, saving
from netcure.core.errors import InputError

_MEANING = "spending on the vaccine"


def rates(question: Question, *, whole: bool = False) -> tuple[tuple[Value, Value], Value]:
    """The bounds on β, and the recovery rates."""
    given = question.given
    delta = question.value("delta")
    if given.beta and len(given.beta) != 2 and given.efficacy is None:
        raise InputError("--beta takes two values: with a dose, and without")
    return question.beta_bounds(delta, whole=whole), delta


def answer(question: Question) -> Report:
    """The cheapest doses for --decay, or the best for --budget."""
    given = question.given
    whole = given.all_or_nothing or given.exact
    cost = question.value("cost")
    beta, delta = rates(question, whole=whole)
    if given.budget is not None:
        return _on_budget(question, beta, delta, cost)
    problem = question.network, beta, delta, given.decay, cost
    best: netcure.Doses | netcure.Vaccination
    if whole:
        best = netcure.vaccinate_all_or_nothing(
            *problem, exact=given.exact, time_limit=given.time_limit
        )
        table = best.to_frame().assign(cost=cost * best.vaccinated)
        facts = facts_of(best, "optimal") | {"doses": best.vaccinated.sum()}
    else:
        best = netcure.vaccinate(*problem)
        table = question.table(beta=best.beta, cost=best.beta_cost)
        facts = facts_of(best)
    facts["uniform_cost"] = uniform.vaccination_cost(*problem)
    sentences = [best.summary().replace("pass decay > 0", "pass --decay")]
    if best.cost:
        sentences.append(saving(best.cost, facts["uniform_cost"], "One part-dose for all"))
    return Report(sentences, facts, table, "cost", _MEANING, result=best)


def _on_budget(question: Question, beta: tuple[Value, Value], delta: Value, cost: Value) -> Report:
    given = question.given
    if given.exact:
        raise InputError("--exact does not work with --budget; --all-or-nothing does")
    problem = question.network, beta, delta, given.budget, cost
    best = netcure.vaccinate_on_budget(*problem, whole=given.all_or_nothing)
    even = uniform.vaccination_abscissa(*problem)
    table = question.table(beta=best.beta, cost=best.beta_cost)
    facts = facts_of(best) | {"uniform_abscissa": even}
    if given.all_or_nothing:
        table.insert(0, "vaccinated", table.cost > 0)
        facts["doses"] = table.vaccinated.sum()
    alike = f"One part-dose for all, from the same budget, gives a growth rate of {even:.6g}."
    return Report([best.summary(), alike], facts, table, "cost", _MEANING, result=best)
