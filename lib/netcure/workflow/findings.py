"""Count what we found in the papers.

A row of claims.csv is one check, and several checks may show the same thing: one wrong table can
fail three of them. The counts are therefore of *findings*. A finding gathers the rows of one entry
of a register, and of all entries that are the `same_as` it.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from pathlib import Path

from netcure.compendium import register
from netcure.compendium.claims import COLUMNS, VERDICTS
from netcure.compendium.register import Entry
from netcure.workflow.ledger import Rows, markdown_table, those

#: The kinds of finding. A "theorem" is a result that the paper numbers, and a "formula" is any
#: other piece of its mathematics. Checks of the kind "ours" are no findings.
KINDS = ("number", "statement", "theorem", "formula")
#: What a claim can come to. An unchecked one is in a register, but has no row in claims.csv.
OUTCOMES = (*VERDICTS, "unchecked")
#: Where the rows of one finding disagree, the first of these outcomes stands for it.
_PRECEDENCE = (
    "differs",
    "depends",
    "misprint",
    "stand-in",
    "reproduced",
    "not applicable",
    "unchecked",
)


def with_unchecked(rows: Rows, root: Path = Path()) -> Rows:
    """The rows, and one more for each claim of their papers that cannot be checked."""
    unchecked = [
        _unchecked_row(paper, entry)
        for paper, entries in _registers(rows, root).items()
        for entry in entries.values()
        if entry.unchecked and not entry.withdrawn
    ]
    return rows + unchecked


def findings(rows: Rows, root: Path = Path()) -> Rows:
    """One row for each finding, without the slips that may come from extracting the text."""
    registers = _registers(rows, root)
    gathered: dict[tuple[str, str], Rows] = defaultdict(list)
    for row in rows:
        entries = registers[row["paper"]]
        entry = _entry_of(row, entries)
        if row["kind"] == "ours" or entry.withdrawn or entry.extraction:
            continue
        first = entries.get(entry.same_as, entry)
        gathered[row["paper"], first.id].append(row | {"kind": _kind(first)})
    return [
        min(some, key=lambda row: _PRECEDENCE.index(row["verdict"])) for some in gathered.values()
    ]


def headline(rows: Rows, root: Path = Path()) -> str:
    """Such as "Numbers: 5 reproduced, 1 differs. Theorems: 2 reproduced."."""
    found = findings(rows, root)
    if not found:
        ours = those(rows, kind="ours")
        return f"No claim of a paper. Our own checks: {_tally(ours) or 'none'}."
    tallies = {kind: _tally(those(found, kind=kind)) for kind in KINDS}
    return " ".join(f"{kind.title()}s: {text}." for kind, text in tallies.items() if text)


def count_table(rows: Rows, root: Path = Path(), *, by_paper: bool = False) -> str:
    """Each kind against each outcome, in Markdown: for all papers, and first for each if asked."""
    found = findings(rows, root)
    outcomes = list(OUTCOMES)
    if not those(found, verdict="not applicable"):
        outcomes.remove("not applicable")
    if not by_paper:
        return markdown_table([["kind", *outcomes], *_count_lines(found, outcomes)])
    papers = {row["paper"]: those(found, paper=row["paper"]) for row in found}
    lines = [["paper", "kind", *outcomes]]
    for paper, some in (papers | {"all": found}).items():
        lines += [[paper, *line] for line in _count_lines(some, outcomes)]
    return markdown_table(lines)


def _count_lines(found: Rows, outcomes: list[str]) -> list[list[str]]:
    lines = []
    for kind in KINDS:
        counts = Counter(row["verdict"] for row in those(found, kind=kind))
        if counts:
            lines.append([f"{kind}s", *(str(counts[outcome]) for outcome in outcomes)])
    return lines


def _tally(rows: Rows) -> str:
    """Such as "5 reproduced, 1 differs"."""
    counts = Counter(row["verdict"] for row in rows)
    return ", ".join(f"{counts[outcome]} {outcome}" for outcome in OUTCOMES if counts[outcome])


def _registers(rows: Rows, root: Path) -> dict[str, dict[str, Entry]]:
    papers = dict.fromkeys(row["paper"] for row in rows)
    return {paper: register.read(register.path_of(root, paper)) for paper in papers}


def _entry_of(row: dict[str, str], entries: Mapping[str, Entry]) -> Entry:
    """The row's entry. The claims.csv of version 0.2 has no ids, so there the gist finds it."""
    if row["id"] in entries:
        return entries[row["id"]]
    for entry in entries.values():
        if entry.gist == row["claim"]:
            return entry
    return Entry(
        id=row["claim"],
        where=row["where"],
        kind=row["kind"],
        gist=row["claim"],
        numbered=register.names_a_result(row["where"]),
    )


def _kind(entry: Entry) -> str:
    if entry.kind == "theorem" and not entry.numbered:
        return "formula"
    return entry.kind


def _unchecked_row(paper: str, entry: Entry) -> dict[str, str]:
    return dict.fromkeys(COLUMNS, "") | {
        "paper": paper,
        "claim": entry.gist,
        "printed": ", ".join(entry.printed),
        "verdict": "unchecked",
        "note": entry.unchecked,
        "kind": entry.kind,
        "where": entry.where,
        "id": entry.id,
    }
