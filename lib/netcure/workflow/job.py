"""Run one notebook through papermill: ``python -m netcure.workflow.job JSON``.

The notebook writes into a scratch folder. Its files move into place only after its last check
has passed, and the record moves last, so nothing half-done counts as done.
"""

import json
import os
import re
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager

from netcure.compendium import places
from netcure.core.errors import NetcureError
from netcure.core.saving import write
from netcure.workflow.notebooks import Notebook

_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_SOCKETS = "NETCURE_SOCKETS"
#: How NumPy's names for the AVX-512 instructions start.
_WIDE_FEATURES = ("AVX512", "X86_V4")
#: A socket's path may have about a hundred bytes. This leaves room for our folder and file.
_LONGEST_PARENT = 70


class OwnKernel(AsyncKernelManager):
    """A kernel on this interpreter, whatever the user has registered as "python3".

    It talks through socket files in its own folder, so parallel jobs cannot race for a port.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        if sockets := os.environ.get(_SOCKETS):
            self.transport, self.ip = "ipc", str(Path(sockets, "k"))

    @property
    def kernel_spec(self) -> KernelSpec:
        """The command that starts it."""
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        return KernelSpec(argv=[*command, "--HistoryManager.enabled=False"], language="python")


@contextmanager
def _socket_folder() -> Iterator[None]:
    """Name a private folder for `OwnKernel`. Without one, the kernel falls back on a port.

    A socket's path may have about a hundred bytes, so TMPDIR can be too long for it.
    """
    parents = [tempfile.gettempdir(), "/tmp"] if os.name == "posix" else []
    short = [path for path in parents if len(os.fsencode(path)) < _LONGEST_PARENT]
    usable = [path for path in short if os.access(path, os.W_OK)]
    if not usable:
        yield
        return
    with tempfile.TemporaryDirectory(prefix="netcure", dir=usable[0]) as os.environ[_SOCKETS]:
        try:
            yield
        finally:
            del os.environ[_SOCKETS]


def common_arithmetic() -> dict[str, str]:
    """The variables that make NumPy and its BLAS round alike with and without AVX-512.

    One other last digit is enough to send a seeded simulation down another path.
    """
    variables = dict.fromkeys(_THREADS, "1")
    features = np.show_config(mode="dicts")["SIMD Extensions"]
    found = features.get("found", [])
    wide = [name for name in found if name.startswith(_WIDE_FEATURES)]
    if not wide:
        return variables
    variables["OPENBLAS_CORETYPE"] = "Haswell"
    # NumPy refuses to start with both lists set, so we amend the one that the user chose.
    if os.environ.get("NPY_ENABLE_CPU_FEATURES"):
        narrow = [name for name in found if name not in wide]
        variables["NPY_ENABLE_CPU_FEATURES"] = " ".join([*features["baseline"], *narrow])
    else:
        disabled = os.environ.get("NPY_DISABLE_CPU_FEATURES", "").replace(",", " ").split()
        variables["NPY_DISABLE_CPU_FEATURES"] = " ".join(dict.fromkeys([*disabled, *wide]))
    return variables


@_socket_folder()
def execute(path: Path, parameters: dict[str, Any], stage: Path) -> Any:
    """Run a notebook on one thread. Its files, and its executed copy, go into `stage`."""
    os.environ.update(common_arithmetic(), IPYTHONDIR=str(stage), NETCURE_PROGRESS="0")
    os.environ[places.STAGE_VARIABLE] = str(stage)
    os.environ.pop("MPLBACKEND", None)
    return papermill.execute_notebook(
        path,
        stage / "executed.ipynb",
        parameters,
        kernel_name="python3",
        language="python",
        progress_bar=False,
        request_save_on_cell_execute=False,
        start_timeout=300,
        kernel_manager_class=OwnKernel,
    )


def run(notebook: Notebook, parameters: dict[str, Any], output: Path, results: Path) -> None:
    """Execute the notebook, and put its figures in `output` and its record in `results`."""
    failed = results / f"{notebook.name}.failed.ipynb"
    failed.unlink(missing_ok=True)
    with tempfile.TemporaryDirectory(prefix="netcure") as folder:
        stage, executed = Path(folder), Path(folder, "executed.ipynb")
        try:
            execute(notebook.path, parameters, stage)
        except (papermill.PapermillExecutionError, RuntimeError) as error:
            if executed.exists():
                write(failed, executed.read_bytes())
            raise NetcureError(
                f"{notebook.path} failed {_where(error)}\nIt is kept as {failed}"
            ) from None
        staged = {
            suffix: stage / (notebook.name + suffix) for suffix in [*notebook.suffixes, ".json"]
        }
        if ".claims(" not in notebook.code:
            staged[".json"] = stage / f"{notebook.name}.run.json"
        if missing := [suffix for suffix, path in staged.items() if not path.exists()]:
            write(failed, executed.read_bytes())
            call = "claims.save()" if missing == [".json"] else "item.save(figure, numbers)"
            raise NetcureError(f"{notebook.path} never called {call}\nIt is kept as {failed}")
        record = {"claims": [], "output": str(output)} | json.loads(staged.pop(".json").read_text())
        for suffix, path in staged.items():
            write(output / (notebook.name + suffix), path.read_bytes())
        write(results / f"{notebook.name}.ipynb", executed.read_bytes())
        write(results / f"{notebook.name}.json", json.dumps(record, indent=1))


def _where(error: Exception) -> str:
    if not isinstance(error, papermill.PapermillExecutionError):
        return f"because its kernel stopped: {error}"
    source = re.sub("(?m)^", "    ", error.source)
    return f"in cell [{error.exec_count}]:\n{source}\n{error.ename}: {error.evalue}"


def main(description: str, log: str) -> None:
    """Run the job that the JSON describes. A failure is told in the log and on the terminal."""
    job = json.loads(description)
    try:
        run(Notebook(Path(job["notebook"])), job["parameters"], *map(Path, job["folders"]))
    except NetcureError as error:
        write(Path(log), f"{description}\n{error}\n")
        sys.exit(f"\n{error}\n")
    write(Path(log), f"{description}\nAll checks passed.\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
