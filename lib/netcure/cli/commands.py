"""From the arguments to the answer, on one process."""

from argparse import Namespace

import netcure
from netcure.allocate.result import sketch_of
from netcure.cli import (
    check,
    containment,
    coverage,
    curing,
    frontier,
    inputs,
    simulation,
    threshold,
    vaccination,
)
from netcure.cli.question import Question
from netcure.core.saving import write
from netcure.files.export import edge_list_text

_ANSWERS = {
    "threshold": threshold.answer,
    "cure": curing.answer,
    "vaccinate": vaccination.answer,
    "coverage": coverage.answer,
    "frontier": frontier.answer,
    "contain": containment.answer,
    "simulate": simulation.answer,
    "check": check.answer,
}


def run(given: Namespace) -> None:
    """Read, solve and report."""
    inputs.check_outputs(given)
    largest = given.largest_component or given.command == "component"
    options = inputs.reading_options(given)
    network = netcure.read_network(
        given.file, transpose=given.transpose, largest_component=largest, **options
    )
    if given.command == "component":
        write(given.out, edge_list_text(network))
        print(f"{network.reading}\nWrote {given.out}.")
        return
    question = Question(network, given)
    report = _ANSWERS[given.command](question)
    size = {"nodes": len(network), "links": network.links, "directed": network.directed}
    report.facts = size | report.facts | question.scaling
    report.sketch = sketch_of(network)
    opening = [network.reading, *question.remarks()]
    report.deliver(given, opening, network.adjacency.sum(axis=0))
