"""``netcure simulate``."""

import numpy as np
import scipy.sparse as sp

import netcure
from netcure.cli.question import Question, recovery_scale
from netcure.cli.report import Report
from netcure.core.network import Network
from netcure.files.options import counted

#: The default duration, in mean recovery times. An epidemic has settled or died out well before.
_DURATION = 20


def answer(question: Question) -> Report:
    """Runs of the exact process, beside the mean-field model."""
    given = question.given
    _leave_out_loops(question)
    delta = question.value("delta")
    beta = question.beta(delta, default=1 if given.delta else question.twice_threshold(1))
    question.point_to_check()
    end = given.t_max
    if end is None:
        end = question.assume("t-max", _DURATION / recovery_scale(delta))
    runs = netcure.ensemble(
        question.contacts,
        delta,
        t_max=end,
        runs=given.runs,
        initial=given.initial,
        cases=given.cases,
        seed=given.seed,
        beta=beta,
    )

    rates = question.rates(beta)
    r0 = netcure.reproduction_number(rates, delta)
    bound = netcure.steady_state(rates, delta).sum()
    course = runs.to_frame()
    facts = {"runs": given.runs, "t_max": end, "events": runs.events}
    facts |= course.iloc[-1].rename({"mean": "infected"}).to_dict()
    facts |= {"mean_field": bound, "reproduction_number": r0}
    return Report(
        sentences=[
            repr(runs),
            f"The mean-field model's long-run bound is {bound:.4g} infected.",
            f"At the simulated rates, R0 is {r0:.6g}.",
        ],
        facts=facts,
        table=question.table(infected=runs.final),
        ranked="infected",
        meaning="share of runs infected at the end",
        course=course,
    )


def _leave_out_loops(question: Question) -> None:
    """The exact process has no self-loops, so R0 and the mean-field bound must not count them."""
    network = question.network
    loops = network.adjacency.diagonal()
    if not loops.any():
        return
    question.contacts = Network(network.adjacency - sp.diags_array(loops), network.nodes)
    ignored = counted(int(np.count_nonzero(loops)), "self-loop")
    question.note(
        f"Ignored {ignored}: a node is one person here, who cannot infect themselves. "
        "R0 and all other figures are those of the network without them."
    )
