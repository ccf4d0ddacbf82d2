"""The commands, their options and their help."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from netcure.cli import options
from netcure.cli.options import amount

_EXAMPLES = {
    "threshold": ["links.csv", "links.csv --beta 0.3 --delta 1 --json"],
    "cure": [
        "links.csv --decay 0.1 --out rates.csv --plot rates.png",
        "links.csv --r0 2 --delta 1 3",
        "links.csv --budget 50 --cost people.csv:cost",
        "links.csv --groups people.csv",
        "links.csv --r0 3 --delta 1 6 --budget 20 --imports 0.001",
    ],
    "vaccinate": [
        "links.csv --beta 0.02 0.2 --delta 1",
        "links.csv --beta 0 0.2 --delta 1 --all-or-nothing --exact",
        "links.csv --r0 2 --efficacy 0.9 --budget 50 --all-or-nothing",
    ],
    "coverage": [
        "contacts.csv --population people.csv --r0 2 --efficacy 0.8",
        "totals.csv --contacts total --population people.csv --r0 2 --coverage 0.2 0.7",
        "contacts.csv --population people.csv --r0 2 --budget 5000",
    ],
    "frontier": ["links.csv --r0 2 --delta 1 3 --plot costs.png", "links.csv --r0 2 --vaccinate"],
    "contain": ["links.csv --beta 0.02 0.2 --delta 0.5 1 --budget 10"],
    "simulate": [
        "links.csv --beta 0.2 --delta 1 --t-max 30 --runs 100 --seed 7",
        "links.csv --r0 2 --cases 5",
    ],
    "check": [
        "links.csv --plan rates.csv --r0 2",
        "next_week.csv --plan rates.csv --beta 0.3 --delta 1 --imports 0.001",
        "contacts.csv --plan coverage.csv --r0 2 --efficacy 0.6",
    ],
    "component": ["links.csv --out core.tsv"],
    "reproduce": ["paper ottaviano/tab4", "paper beyond/your_network --config network=links.csv"],
}
_ILLUSTRATION = "(default 0.4 and 2 times the threshold)"
_VALUES = "A VALUE is a number, or a table with a row per node: FILE or FILE:COLUMN."

_PLAN = f"--r0, --beta and --delta describe the world before the plan.\n{_VALUES}"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    """The checked arguments."""
    layout: dict[str, Any] = {"formatter_class": argparse.RawDescriptionHelpFormatter}
    parser = _Parser(
        prog="netcure",
        description="Stop an SIS epidemic on a network at least cost.",
        epilog=_examples(*((name, lines[0]) for name, lines in _EXAMPLES.items())),
        **layout,
    )
    parser.add_argument("--version", action=_Version, nargs=0, help="show the version")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str, note: str = _VALUES) -> argparse.ArgumentParser:
        examples = _examples(*((name, line) for line in _EXAMPLES[name]))
        about = f"{purpose[0].upper()}{purpose[1:]}.\n{note}"
        return commands.add_parser(name, help=purpose, description=about, epilog=examples, **layout)

    _threshold(command("threshold", "the threshold, the reproduction number and the endemic level"))
    _cure(command("cure", "the cheapest curing rates, or the best for a budget"))
    _vaccinate(command("vaccinate", "the cheapest vaccination, or the best for a budget"))
    _coverage(command("coverage", "the share of each age group or region to vaccinate"))
    _frontier(command("frontier", "the least cost of each decay rate"))
    _contain(command("contain", "the best infection and recovery rates for a budget"))
    _simulate(command("simulate", "the exact stochastic epidemic"))
    _check(command("check", "the epidemic before and after a plan", _PLAN))
    for analysis in commands.choices.values():
        options.results(analysis)
        options.reading(analysis)
    component = command("component", "write the largest strong component as an edge list", "")
    component.add_argument("--out", type=Path, required=True, metavar="FILE", help="where to")
    options.reading(component)
    _reproduce(command("reproduce", "lay out the compendium in a folder, and run it", ""))
    return parser.parse_args(arguments)


def _threshold(parser: argparse.ArgumentParser) -> None:
    options.infection(parser)
    options.recovery(parser, "recovery rate (default 1 with --beta or --r0)")


def _cure(parser: argparse.ArgumentParser) -> None:
    options.goal(parser, "a unit of rate")
    options.infection(parser)
    options.limits(parser, "NATURAL [MOST]: only raise rates, and pay for the rise")
    parser.add_argument("--groups", metavar="FILE", help="nodes of a group share one rate")
    options.exact_process(parser, "with --budget, seek the least illness in the exact process")
    parser.add_argument("--mpi", action="store_true", help="share the work under mpiexec")


def _vaccinate(parser: argparse.ArgumentParser) -> None:
    options.goal(parser, "a full dose")
    options.infection(parser, f"with and without a dose {_ILLUSTRATION}", pair=True)
    options.recovery(parser)
    parser.add_argument("--all-or-nothing", action="store_true", help="doses cannot be split")
    parser.add_argument("--exact", action="store_true", help="and try to prove the optimum")
    parser.add_argument("--time-limit", type=amount, default=60, metavar="S", help="of --exact")


def _coverage(parser: argparse.ArgumentParser) -> None:
    options.groups_of_people(parser, required=True)
    options.infection(parser, "scales the rates into a group")
    options.efficacy(parser)
    options.recovery(parser)
    limits = "ALREADY [MOST]: the shares that have had a dose, and that can be reached"
    parser.add_argument("--coverage", nargs="+", metavar="VALUE", help=limits)
    either = parser.add_mutually_exclusive_group()
    goal = "the reproduction number to reach (default 1)"
    either.add_argument("--target-r", type=options.positive, default=1, metavar="R", help=goal)
    stock = "seek the least reproduction number for this many further doses instead"
    either.add_argument("--budget", type=amount, metavar="DOSES", help=stock)
    gap = "stop when no plan can be better by more than this share (default 0.01)"
    parser.add_argument(
        "--tolerance", type=options.positive, default=0.01, metavar="SHARE", help=gap
    )
    parser.add_argument("--time-limit", type=amount, default=60, metavar="S", help="or this late")


def _frontier(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--vaccinate", action="store_true", help="buy vaccine instead of curing")
    parser.add_argument("--cost", metavar="VALUE", default="1", help="as in cure or vaccinate")
    options.infection(parser, "as in cure or vaccinate", pair=True)
    options.limits(parser, "as in cure or vaccinate")
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--points", type=int, default=11, help="how many decay rates (default 11)")
    either.add_argument("--decays", type=float, nargs="+", metavar="RATE", help="or which ones")


def _contain(parser: argparse.ArgumentParser) -> None:
    options.infection(parser, f"LO HI, or one fixed value {_ILLUSTRATION}", pair=True)
    options.limits(parser, "LO HI, or one fixed value (default 1 2)")
    parser.add_argument(
        "--budget", type=amount, help="all protection of a node costs 1 (default: nodes / 10)"
    )


def _simulate(parser: argparse.ArgumentParser) -> None:
    scale = "scales the rates into a node (default 1; without --delta, twice the threshold)"
    options.infection(parser, scale)
    options.recovery(parser)
    parser.add_argument("--t-max", type=amount, help="duration (default 20 mean recovery times)")
    start = parser.add_mutually_exclusive_group()
    start.add_argument("--initial", nargs="+", metavar="NODE", help="the infected (default all)")
    start.add_argument("--cases", type=int, metavar="N", help="or N random nodes, anew in each run")
    parser.add_argument("--runs", type=int, default=20, help="how many (default 20)")
    parser.add_argument("--seed", type=int, default=0, help="the same seed gives the same runs")


def _check(parser: argparse.ArgumentParser) -> None:
    plan = "an --out file, or a table with a column delta, rise, beta, vaccinated or coverage"
    parser.add_argument("--plan", type=Path, required=True, metavar="FILE", help=plan)
    options.infection(parser, "scales the rates into a node", required=True)
    options.recovery(parser)
    options.efficacy(parser)
    options.exact_process(parser, "default: a thousandth of the mean recovery rate")
    options.groups_of_people(parser, required=False)


def _reproduce(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR", help="files that you changed stay")
    parser.add_argument(
        "targets", nargs="*", metavar="TARGET", help="papers or items (default all)"
    )
    parser.add_argument("--cores", default="all", help="how many notebooks run at once")
    parser.add_argument("--config", nargs="+", default=[], metavar="KEY=VALUE", help="settings")


def _examples(*pairs: tuple[str, str]) -> str:
    return "examples:\n" + "\n".join(f"  netcure {name} {line}" for name, line in pairs)


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print(f"netcure {version('netcure')}")
        parser.exit()
