"""``netcure contain``."""

import netcure
from netcure.allocate import uniform
from netcure.cli.question import Question
from netcure.cli.report import Report, facts_of


def answer(question: Question) -> Report:
    """The best infection and recovery rates for --budget."""
    network = question.network
    delta = question.bounds("delta") or question.assume("delta", (1.0, 2.0))
    budget = question.given.budget
    if budget is None:
        budget = question.assume("budget", len(network) / 10)
    beta = question.beta_bounds(delta[0])
    best = netcure.contain(network, beta, delta, budget)
    even = uniform.containment_abscissa(network, beta, delta, budget)
    return Report(
        sentences=[
            best.summary(),
            f"Spread evenly, the budget gives a growth rate of {even:.6g}.",
        ],
        facts=facts_of(best) | {"uniform_abscissa": even},
        table=best.to_frame().assign(cost=best.beta_cost + best.delta_cost),
        ranked="cost",
        meaning="spending",
        result=best,
    )
