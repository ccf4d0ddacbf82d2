"""Ten million lines: `read_network` against the plain recipe, and Algorithm 1 on MPI ranks."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import scipy.sparse as sp

import netcure
from benchmarks import graphs
from benchmarks.measure import Row, duration, require, resident_peak, timed
from netcure.files.options import Options, counted


def run() -> Iterator[Row]:
    """The rows."""
    network = netcure.Network(graphs.heavy_tailed(10**6, 10**7)).largest_component()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "links.csv")
        yield from reading(network, path)
        yield from _ranks(path, netcure.cure(netcure.read_network(path)).cost)


def reading(network: netcure.Network, path: Path) -> Iterator[Row]:
    """The arcs in random order, in three forms. The last one stays at `path`."""
    links = network.adjacency.tocoo()
    frame = pd.DataFrame({"source": links.row, "target": links.col, "weight": links.data + 1e-6})
    frame = frame.sample(frac=1, random_state=0)
    names = np.char.add("user", np.arange(len(network)).astype(str)).astype(object)
    forms = {
        "pairs of numbers": frame.iloc[:, :2],
        "pairs of names": frame.iloc[:, :2].apply(names.take),
        "numbers with weights": frame,
    }
    for form, table in forms.items():
        table.to_csv(path, index=False, float_format="%.6g")
        ours, found = timed(partial(netcure.read_network, path), 6)
        theirs, matrix = timed(partial(_recipe, path), 6)
        require(found.links == matrix.nnz, "links were lost")
        detail = f"{duration(ours)}; `read_csv`, `factorize`, `csr_array`: {duration(theirs)}"
        yield Row(f"`read_network`, {form}", detail, ours / theirs, "× as long", at_most=1.5)
    broken = path.with_name("broken.csv")
    for fault, row in {"a word as weight": b"1,2,x", "a missing label": b"1,,2"}.items():
        broken.write_bytes(path.read_bytes() + row)
        seconds, message = timed(partial(_refusal, broken), 0)
        require(f"line {len(frame) + 2}:" in message, "the wrong line was named")
        detail = f"{duration(seconds)}; reading the sound file: {duration(ours)}"
        yield Row(f"naming {fault} in the last row", detail, seconds / ours, "× as long")


def _recipe(path: Path) -> sp.csr_array:
    """What one would write by hand: no checks, and no look at the direction."""
    frame = pd.read_csv(path)
    codes, labels = pd.factorize(np.concatenate([frame.source, frame.target]))
    weights = frame.get("weight", np.ones(len(frame)))
    return sp.csr_array((weights, tuple(codes.reshape(2, -1))), (len(labels),) * 2)


def _refusal(path: Path) -> str:
    try:
        return netcure.read_network(path).reading
    except netcure.InputError as error:
        return str(error)


def _ranks(path: Path, cost: float) -> Iterator[Row]:
    for ranks in (1, 2, 4, 8):
        command = [Path(sys.executable).with_name("mpiexec"), "-n", str(ranks), sys.executable]
        found = json.loads(subprocess.check_output([*command, "-m", "benchmarks.files", path]))
        require(np.isclose(found["cost"], cost, rtol=1e-7), "the ranks disagree with one process")
        detail = (
            f"{found['sweeps']} sweeps, {duration(found['seconds'])} with reading; a rank sends "
            f"{found['sent'] / 1e6:.1f} MB per sweep, and takes {found['idle'] / 1e6:.0f} MB idle"
        )
        case = f"Algorithm 1, {counted(ranks, 'rank')}"
        yield Row(case, detail, found["peak"] / 1e6, "MB per rank")


def _one_rank(path: Path) -> None:
    """Print the figures of the busiest rank."""
    from netcure.distributed.balancing import balance
    from netcure.distributed.controller import Controller
    from netcure.distributed.shares import read_share
    from netcure.distributed.team import Team

    team = Team()
    options = Options()
    start = time.perf_counter()
    idle = resident_peak()
    part = Controller(team, read_share(team, path, options), options, transpose=False)
    best = balance(part, np.ones(len(part.nodes)), 1e-8)
    sent = part.incoming.bytes_sent + part.outgoing.bytes_sent
    most = team.max([idle, resident_peak(), sent, time.perf_counter() - start])
    if team.rank == 0:
        found = dict(zip(("idle", "peak", "sent", "seconds"), most, strict=True))
        print(json.dumps(found | {"cost": best.cost, "sweeps": best.sweeps}))


if __name__ == "__main__":
    _one_rank(Path(sys.argv[1]))
