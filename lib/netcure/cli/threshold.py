"""``netcure threshold``."""

import numpy as np

import netcure
from netcure.cli.question import Question
from netcure.cli.report import Report


def answer(question: Question) -> Report:
    """The threshold and, if any rates are given, what the epidemic does at them."""
    given = question.given
    report = _of_the_network(question)
    if given.beta is None and given.delta is None and given.r0 is None:
        return report
    return _at_the_rates(question, report)


def _of_the_network(question: Question) -> Report:
    radius, vector = netcure.perron(question.network)
    critical = 1 / radius if radius else np.inf
    when = f"when β/δ < {critical:.6g}" if radius else "at any rates: there is no cycle"
    return Report(
        sentences=[f"The spectral radius is {radius:.8g}. An epidemic dies out {when}."],
        facts={"spectral_radius": radius, "threshold": critical},
        table=question.table(outbreak_share=vector),
        ranked="outbreak_share",
        meaning="share of a small outbreak",
    )


def _at_the_rates(question: Question, start: Report) -> Report:
    delta = question.value("delta")
    rates = question.rates(question.beta(delta))
    question.point_to_check()
    growth = netcure.abscissa(rates, delta)
    state = netcure.steady_state(rates, delta)
    r0 = netcure.reproduction_number(rates, delta)
    end = f"{state.mean():.2%} of the nodes stay infected" if state.any() else "it dies out"
    size = f"{r0:.6g}" if np.isfinite(r0) else "infinite, because a node on a cycle never recovers"
    sentences = [
        f"At these rates the abscissa (growth rate) is {growth:.6g}: {end}.",
        f"The reproduction number R0 is {size}.",
    ]
    facts = {"abscissa": growth, "prevalence": state.mean(), "reproduction_number": r0}
    return Report(
        sentences=start.sentences + sentences,
        facts=start.facts | facts,
        table=start.table.assign(steady_state=state),
        ranked="steady_state",
        meaning="probability of infection",
    )
