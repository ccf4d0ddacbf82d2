"""Ten million arcs from a file: `read_network` against pandas, and Algorithm 1 on MPI ranks."""

import json
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

import netcure
from benchmarks import graphs
from benchmarks.measure import Row, duration, require, timed


def run() -> Iterator[Row]:
    """The rows."""
    network = netcure.Network(graphs.heavy_tailed(10**6, 10**7)).largest_component()
    links = network.adjacency.tocoo()
    frame = pd.DataFrame({"source": links.row, "target": links.col, "weight": links.data + 1e-6})
    pairs, names = frame.iloc[:, :2], np.char.add("user", np.arange(len(network)).astype(str))
    mixed = frame.sample(frac=1, random_state=0)
    # Each link once, from its lower end. These become twice as many arcs.
    edges = mixed.assign(source=mixed.iloc[:, :2].min(axis=1), target=mixed.iloc[:, :2].max(axis=1))
    phones = 10**9 + np.random.default_rng(0).choice(9 * 10**9, len(network), replace=False)
    arcs = {
        "sorted pairs of numbers": pairs,
        "shuffled pairs of numbers": mixed.iloc[:, :2],
        "shuffled pairs of ten-digit numbers": mixed.iloc[:, :2].apply(phones.take),
        "pairs of names": pairs.apply(lambda column: names.astype(object)[column]),
        "shuffled rows with weights": mixed,
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "links.csv")
        for form, table in {"pairs": edges.iloc[:, :2], "rows with weights": edges}.items():
            yield _read(f"twenty million arcs: shuffled undirected {form}", table, path)
        windows = {"encoding": "utf-8-sig", "lineterminator": "\r\n"}
        yield _read("shuffled pairs as Windows saves them", mixed.iloc[:, :2], path, **windows)
        for form, table in arcs.items():
            yield _read(form, table, path)
        yield from _ranks(path, netcure.cure(netcure.read_network(path)).cost)


def _read(form: str, table: pd.DataFrame, path: Path, **saving: str) -> Row:
    """The two readers take turns, and each gets its median."""
    table.to_csv(path, index=False, float_format="%.6g", **saving)
    require(
        netcure.read_network(path).links == len(table.iloc[:, :2].drop_duplicates()),
        "links were lost",
    )
    readers = partial(netcure.read_network, path), partial(pd.read_csv, path)
    ours, theirs = np.median([[timed(read, 0)[0] for read in readers] for _ in range(5)], axis=0)
    detail = f"{duration(ours)}; `pandas.read_csv`: {duration(theirs)}"
    return Row(f"`read_network`, {form}", detail, ours / theirs, "× as long", at_most=3)


def _ranks(path: Path, cost: float) -> Iterator[Row]:
    for ranks in (1, 2, 4, 8):
        command = [Path(sys.executable).with_name("mpiexec"), "-n", str(ranks), sys.executable]
        found = json.loads(subprocess.check_output([*command, "-m", "benchmarks.files", path]))
        require(np.isclose(found["cost"], cost, rtol=1e-7), "the ranks disagree with one process")
        detail = (
            f"{found['sweeps']} sweeps, {duration(found['seconds'])} with reading; a rank sends "
            f"{found['sent'] / 1e6:.1f} MB per sweep, and takes {found['idle'] / 1e6:.0f} MB idle"
        )
        case = f"Algorithm 1, {ranks} rank{'s' * (ranks > 1)}"
        yield Row(case, detail, found["peak"] / 1e6, "MB per rank")


def _one_rank(path: Path) -> None:
    """Print the figures of the busiest rank."""
    from netcure.distributed.balancing import balance
    from netcure.distributed.controller import Controller
    from netcure.distributed.shares import read_share
    from netcure.distributed.team import Team
    from netcure.files.options import Options

    team, options, start = Team(), Options(), time.perf_counter()
    idle = _resident_peak()
    part = Controller(team, read_share(team, path, options), options, transpose=False)
    best = balance(part, np.ones(len(part.nodes)), 1e-8)
    sent = part.incoming.bytes_sent + part.outgoing.bytes_sent
    most = team.max([idle, _resident_peak(), sent, time.perf_counter() - start])
    if team.rank == 0:
        found = dict(zip(("idle", "peak", "sent", "seconds"), most, strict=True))
        print(json.dumps(found | {"cost": best.cost, "sweeps": best.sweeps}))


def _resident_peak() -> int:
    """On Linux, getrusage would report the peak of the process that started this one."""
    if (status := Path("/proc/self/status")).exists():
        return 1024 * int(status.read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


if __name__ == "__main__":
    _one_rank(Path(sys.argv[1]))
