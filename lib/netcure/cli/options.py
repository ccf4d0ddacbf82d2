"""The options that several commands share."""

import argparse
import math
from pathlib import Path

_SCALE = "scales the rates into a node (default 1)"


def infection(
    parser: argparse.ArgumentParser,
    beta: str = _SCALE,
    *,
    pair: bool = False,
    required: bool = False,
) -> None:
    """--beta, or --r0 in its place. A `pair` of β belongs to a vaccine, as --efficacy does."""
    either = parser.add_mutually_exclusive_group(required=required)
    either.add_argument("--beta", nargs="+" if pair else None, metavar="VALUE", help=beta)
    either.add_argument("--r0", type=positive, help="choose β to give this reproduction number")
    if pair:
        efficacy(parser)


def efficacy(parser: argparse.ArgumentParser) -> None:
    """How well a dose protects."""
    purpose = "share of infections that a full dose prevents (default 0.8)"
    parser.add_argument("--efficacy", metavar="VALUE", help=purpose)


def recovery(parser: argparse.ArgumentParser, purpose: str = "recovery rate (default 1)") -> None:
    """One recovery rate for each node."""
    parser.add_argument("--delta", metavar="VALUE", help=purpose)


def limits(parser: argparse.ArgumentParser, purpose: str) -> None:
    """A lower and an upper recovery rate."""
    parser.add_argument("--delta", nargs="+", metavar="VALUE", help=purpose)


def goal(parser: argparse.ArgumentParser, unit: str) -> None:
    """A decay rate or a budget, and the price of each `unit`."""
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--decay", type=amount, default=0.0, help="rate of die-out (default 0)")
    either.add_argument("--budget", type=amount, help="spend this much instead")
    parser.add_argument("--cost", metavar="VALUE", default="1", help=f"price of {unit}")


def exact_process(parser: argparse.ArgumentParser, imports: str) -> None:
    """What the long-run illness needs. `imports` ends the help of that option."""
    group = parser.add_argument_group("the exact process")
    purpose = f"an unprotected node's rate of infection from outside; {imports}"
    group.add_argument("--imports", metavar="VALUE", help=purpose)
    group.add_argument("--severity", metavar="VALUE", help="how much a node's illness counts")
    group.add_argument("--seed", type=int, help="the same seed gives the same answer (default 0)")


def groups_of_people(parser: argparse.ArgumentParser, *, required: bool) -> None:
    """What turns a contact matrix into rates of infection."""
    group = parser.add_argument_group("groups of people")
    group.add_argument("--population", metavar="VALUE", required=required, help="people in a group")
    group.add_argument(
        "--contacts",
        choices=["per-person", "total", "per-capita"],
        help="what an entry of the matrix counts (default per-person)",
    )
    purpose = "how easily a group is infected (default 1)"
    group.add_argument("--susceptibility", metavar="VALUE", help=purpose)


def results(parser: argparse.ArgumentParser) -> None:
    """Where the answer goes."""
    group = parser.add_argument_group("results")
    group.add_argument("--out", type=Path, metavar="CSV", help="write the answer as a table")
    group.add_argument("--plot", type=Path, metavar="FILE", help="draw a .png, .pdf or .svg")
    group.add_argument("--json", action="store_true", help="print one JSON object instead")


def reading(parser: argparse.ArgumentParser) -> None:
    """The network's file, and how to read it."""
    parser.add_argument("file", type=Path, metavar="FILE", help="an edge list, matrix or graph")
    group = parser.add_argument_group("reading FILE")
    direction = group.add_mutually_exclusive_group()
    direction.add_argument("--directed", action="store_true", default=None, help="u infects v")
    direction.add_argument(
        "--undirected", dest="directed", action="store_false", default=None, help="and v infects u"
    )
    group.add_argument("--source", metavar="COLUMN", help="who infects: a name, or a number from 1")
    group.add_argument("--target", metavar="COLUMN", help="who is infected")
    group.add_argument("--weight", default="auto", metavar="COLUMN", help="name, number or none")
    group.add_argument("--transpose", action="store_true", help="the receiver comes first")
    group.add_argument("--largest-component", action="store_true", help="the largest strong one")
    group.add_argument("--layout", choices=["edges", "matrix", "contacts"], help="of a table")
    group.add_argument("--header", action=argparse.BooleanOptionalAction, help="a row of names")
    group.add_argument("--decimal", choices=[".", ","], metavar="MARK", help=". or ,")
    group.add_argument("--encoding", help="such as cp1250")
    group.add_argument("--member", metavar="NAME", help="file in an archive, sheet or variable")


def amount(text: str) -> float:
    """A finite number of at least 0."""
    value = _number(text)
    if not 0 <= value < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of at least 0")
    return value


def positive(text: str) -> float:
    """A finite number above 0."""
    value = _number(text)
    if not 0 < value < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0")
    return value


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
