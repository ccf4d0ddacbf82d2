"""Run Snakemake, and show one line for each finished item instead of its bookkeeping.

This reads Snakemake's messages, whose wording is no stable interface. So pyproject.toml admits only
the versions on which tests/workflow/test_workflow.py has passed. Run that before raising the bound.
Success and failure are told by the exit status, never by the wording.
"""

import re
import subprocess
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

_OURS = "netcure: "


def watch(
    arguments: Sequence[str], folder: Path = Path(), environment: Mapping[str, str] | None = None
) -> tuple[int, bool]:
    """Returns Snakemake's exit status, and whether it found anything to do."""
    command = [sys.executable, "-m", "snakemake", *arguments]
    with subprocess.Popen(
        command, cwd=folder, env=environment, stderr=subprocess.PIPE, text=True, errors="replace"
    ) as process:
        try:
            lines = follow(process.stderr or [])
        except KeyboardInterrupt:
            process.communicate()  # Snakemake got the signal too, and puts the old figures back.
            _say(f"{_OURS}interrupted; the next run resumes")
            return 130, True
    if process.returncode:
        _say(cause(lines, folder))
        return process.returncode, True
    idle = any(line.startswith("Nothing to be done") for line in lines)
    if idle:
        _say(f"{_OURS}everything is up to date")
    return 0, not idle


def follow(output: Iterable[str]) -> list[str]:
    """Show the progress, and netcure's own messages. Returns all lines."""
    lines = []
    items = 0
    done = 0
    rule = ""
    for line in map(str.rstrip, output):
        lines.append(line)
        if line.startswith(_OURS):
            _say(line)
        elif not rule and re.fullmatch(r"[\w-]+/[\w-]+ +1", line):  # In the table of jobs.
            items += 1
        elif found := re.match(r"Finished jobid: \d+ \(Rule: (.+)\)", line):
            rule = found[1]
            if "/" in rule:
                done += 1
                _say(f"[{done:{len(str(items))}}/{items}] {rule}")
    return lines


def cause(lines: list[str], folder: Path) -> str:
    """What made a run fail, and where its logs are."""
    text = "\n".join(lines)
    logs = [folder / name for name in re.findall(r"(?m)^ +log: (.+?) \(check log", text)]
    # The first line of a job's log describes the job, and the rest is the cause.
    told = {log: log.read_text("utf-8").partition("\n")[2] for log in logs if log.is_file()}
    parts = [f"\n{message}Its log is {log}" for log, message in told.items() if message]
    if not parts and f"{_OURS}error: " not in text:
        parts = re.split("Config MD5: .*", text)[-1].strip().splitlines()[-40:]
    if whole := re.search(r"(?m)^Complete log\S*: (.+)", text):
        parts.append(f"Snakemake's own log is {whole[1]}")
    return "\n".join([*parts, f"{_OURS}the run failed"])


def _say(text: str) -> None:
    print(text, flush=True)
