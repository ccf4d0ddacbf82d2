"""``netcure cure --mpi``. Rank 0 prints, and streams the other ranks' rows into the CSV."""

import os
import shlex
import sys
import tempfile
from argparse import Namespace
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pandas as pd

from netcure.cli import curing, inputs
from netcure.cli.report import Facts, Report, table_bytes
from netcure.core.errors import ConvergenceError, InputError, warn
from netcure.core.numerics.arrays import Floats
from netcure.core.values import per_node
from netcure.distributed import budgets
from netcure.distributed.balancing import Balanced, NotConnectedError, balance, check_connected
from netcure.distributed.controller import RANK_BIT, Controller
from netcure.distributed.shares import read_share
from netcure.distributed.team import SharedError, Team
from netcure.files.node_tables import join
from netcure.files.options import Options
from netcure.files.reading import describe

#: The relative error of a sum over many nodes.
_ROUNDING = 1e-13
#: A growth rate below this share of the curing rate is 0 for the iteration that found it.
_ON_THRESHOLD = 1e-9
#: Each rank sends this many of its top nodes, which is more than any report lists.
_TOP_NODES = 200
#: All ranks together send about this many other nodes, which is as many as a plot can show.
_SAMPLE = 5000


def run_on_ranks(given: Namespace) -> int:
    """Solve, and return the exit status. A failure on one rank ends them all."""
    team = Team()
    if team.rank:
        os.environ["NETCURE_PROGRESS"] = "0"
    try:
        _cure(team, given)
    except (SharedError, NotConnectedError, ConvergenceError) as error:
        hint = ""
        if isinstance(error, NotConnectedError):
            hint = f". Extract its largest component with: {_extraction(given)}"
        if team.rank == 0:
            print(f"netcure: {error}{hint}", file=sys.stderr)
        team.world.Barrier()
        return 1
    except BaseException as error:
        print(f"netcure: rank {team.rank} failed: {error!r}", file=sys.stderr, flush=True)
        team.world.Abort(1)
    return 0


def _cure(team: Team, given: Namespace) -> None:
    with team.together():
        inputs.check_outputs(given)
        if given.groups:
            raise InputError("--groups does not work with --mpi")
        if given.imports or given.severity or given.seed is not None:
            raise InputError("--imports, --severity and --seed do not work with --mpi")
        if given.delta:
            raise InputError("--delta does not work with --mpi: Algorithm 1 has no limits on rates")
        if given.largest_component:
            raise InputError(f"under --mpi, extract the component first: {_extraction(given)}")
        if int(os.environ.get("OMPI_COMM_WORLD_SIZE", os.environ.get("PMI_SIZE", 1))) > team.size:
            raise InputError("mpiexec belongs to another MPI than mpi4py; use the mpi extra's")
    options = Options(**inputs.reading_options(given))
    share = read_share(team, given.file, options, _extraction(given))
    weighted = share.weights is not None
    part = Controller(team, share, options, given.transpose)
    del share
    if given.transpose:
        options.notes.append("transposed")
    counts = part.size, part.links, part.all_loops
    opening = [describe(given.file, *counts, part.directed, weighted, options)]
    scaling = {}
    cost = _values(part, given, "cost")
    if given.beta is not None:
        part.scale_receivers(_values(part, given, "beta"))
    if given.r0 is not None:
        check_connected(part)
        radius = budgets.abscissa(part, 0)
        with team.together():
            scaling = {"r0": given.r0, "scale": inputs.beta_for(given.r0, radius)}
        part.scale_receivers(np.full(len(part.nodes), scaling["scale"]))
        opening.append(inputs.describe_scaling(given, scaling["scale"]))
    best = balance(part, cost, curing.TOLERANCE)
    if given.budget is None:
        table, facts = _on_decay(part, best, cost, given)
    else:
        table, facts = _on_budget(part, best, cost, given)
    facts = {"nodes": part.size, "links": part.links, "directed": part.directed} | facts | scaling
    table = table.set_index(pd.Index(part.nodes, name="node", dtype=object))
    degrees = part.incoming.matrix.sum(axis=1) + part.loops
    # Rank 0 needs only the top nodes, and a sample to draw.
    shown = np.union1d(
        np.argsort(-table.delta.to_numpy(), kind="stable")[:_TOP_NODES],
        np.arange(0, len(table), 1 + part.size // _SAMPLE),
    )
    samples = team.world.gather(table.assign(order=part.order, degree=degrees).iloc[shown])
    with tempfile.TemporaryFile() as rows:
        if given.out:
            _stream(part, table, rows)
        with team.together():
            if samples:
                sample = pd.concat(samples).sort_values("order")
                blocks = iter(partial(rows.read, 2**20), b"")
                _report(sample, facts).deliver(given, opening, sample.degree.to_numpy(), blocks)


def _on_decay(
    part: Controller, best: Balanced, cost: Floats, given: Namespace
) -> tuple[pd.DataFrame, Facts]:
    delta = best.delta + given.decay
    prices = part.team.sum(cost.sum())
    return pd.DataFrame({"delta": delta, "cost": cost * delta}), {
        "cost": best.cost + given.decay * prices,
        "lower_bound": best.lower_bound + given.decay * prices,
        "abscissa": 0.0 - given.decay,
        "uniform_cost": (budgets.abscissa(part, 0) + given.decay) * prices,
    }


def _on_budget(
    part: Controller, best: Balanced, cost: Floats, given: Namespace
) -> tuple[pd.DataFrame, Facts]:
    team = part.team
    budget = given.budget
    prices = team.sum(cost.sum())
    delta = budgets.within_budget(part, best, cost, budget)
    # Only the lower bound proves a budget too small, and it carries rounding errors of its own.
    sufficient = budget >= best.lower_bound * (1 - _ROUNDING)
    if sufficient:
        growth = min(best.cost - budget, 0.0) / prices
        bound = min((best.lower_bound - budget) / prices, growth)
        state = 0 * delta
    else:
        growth = budgets.abscissa(part, delta)
        bound = budgets.least_fraction(part, best, cost, budget)
        state = budgets.steady_state(part, delta)
    uniform = budgets.abscissa(part, 0) - budget / prices
    endemic = uniform > _ON_THRESHOLD * budget / prices
    infected = budgets.steady_state(part, budget / prices).sum() if endemic else 0
    return pd.DataFrame({"delta": delta, "cost": cost * delta, "steady_state": state}), {
        "cost": team.sum(cost @ delta),
        "lower_bound": bound,
        "abscissa": growth,
        "prevalence": team.sum(state.sum()) / part.size,
        "threshold_cost": best.cost,
        "sufficient": sufficient,
        "uniform_abscissa": uniform,
        "uniform_prevalence": team.sum(infected) / part.size,
    }


def _report(sample: pd.DataFrame, facts: Facts) -> Report:
    if "sufficient" in facts:
        return curing.on_budget(sample, facts, "the paper's rule δ† (one process does better)")
    return curing.on_decay(sample, facts)


def _values(part: Controller, given: Namespace, name: str) -> Floats:
    def read(path: Path, column: str | None, kind: str, **options: Any) -> Any:
        reading = Options(**options)
        values = join(path, part.nodes, part.which_exist, column, kind, reading)
        if part.team.rank == 0:
            for message in reading.warnings:
                warn(message)
        return values

    with part.team.together():
        values = inputs.value(getattr(given, name), name, read, given)
        values = per_node(values, part.nodes, name, positive=True)
    return values


def _stream(part: Controller, table: pd.DataFrame, file: BinaryIO) -> None:
    """Rank 0 writes the rows in the order of a run without MPI, one rank's worth at a time."""
    team = part.team
    if part.anywhere(not all(name.isdecimal() for name in part.nodes)):
        table = table.assign(order=part.order)
        homes = part.order >> RANK_BIT
        parts = team.swap([table[homes == rank] for rank in range(team.size)])
        table = pd.concat(parts).sort_values("order").drop(columns="order")
    for rank in range(team.size):
        mine = table_bytes(table, header=rank == 0) if rank == team.rank else b""
        file.writelines(team.world.gather(mine) or [])
    file.seek(0)


def _extraction(given: Namespace) -> str:
    """The command that writes the largest component of the file, read with the same options."""
    flags = []
    if given.directed is not None:
        flags.append("--directed" if given.directed else "--undirected")
    if given.transpose:
        flags.append("--transpose")
    if given.header is not None:
        flags.append("--header" if given.header else "--no-header")
    for name in ("source", "target", "weight", "layout", "decimal", "encoding", "member"):
        value = getattr(given, name)
        if value not in (None, "auto"):
            flags += [f"--{name}", value]
    return shlex.join(["netcure", "component", str(given.file), *flags, "--out", "core.tsv"])
