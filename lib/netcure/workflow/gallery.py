"""claims.csv, the gallery page, and the last lines of a run."""

import os
from pathlib import Path
from urllib.parse import quote

from netcure.compendium.claims import as_table
from netcure.core.saving import write
from netcure.workflow import findings, ledger
from netcure.workflow.ledger import Rows, read_claims
from netcure.workflow.notebooks import Notebook
from netcure.workflow.plan import Plan
from netcure.workflow.settings import GALLERY

HEADINGS = {
    "ottaviano": "Ottaviano, De Pellegrini, Bonaccorsi and Van Mieghem",
    "mai": "Mai, Battou and Mills",
    "ogura": "Ogura and Preciado",
    "preciado": "Preciado, Zargham, Enyioha, Jadbabaie and Pappas",
    "vanmieghem": "Van Mieghem and Omic",
    "beyond": "Beyond the papers",
}


def publish(plan: Plan) -> str:
    """Write claims.csv and README.md in the output folder, and return a summary of them.

    Items that have not run here keep the rows that claims.csv has for them.
    """
    output = plan.settings.output
    earlier = read_claims(output / "claims.csv")
    claims, synthetic = {}, set()
    for notebook in plan.notebooks:
        paper, item = notebook.name.split("/")
        if record := plan.record(notebook):
            claims[notebook] = [{"paper": paper, "item": item} | row for row in record["claims"]]
            synthetic.update(record["synthetic"])
        elif (rows := ledger.those(earlier, paper=paper, item=item)) or _drawn(plan, notebook):
            claims[notebook] = rows
    rows = [row for some in claims.values() for row in some]
    counted = findings.with_unchecked(rows)
    pages = {"claims.csv": ledger.to_csv(rows), "README.md": _page(plan, claims, counted)}
    for name, text in pages.items():
        if not (output / name).exists() or (output / name).read_bytes() != text.encode():
            write(output / name, text)
    summary = f"netcure: {findings.headline(counted)} See {output / 'README.md'}"
    if synthetic:
        summary = (
            f"netcure: A synthetic stand-in took the place of {', '.join(sorted(synthetic))}. "
            "Run again with a network connection, or with NETCURE_DATA set, for the real data.\n"
            f"{summary}"
        )
    return summary


def _drawn(plan: Plan, notebook: Notebook) -> bool:
    return Path(plan.figure(notebook, ".png")).exists()


def _page(plan: Plan, claims: dict[Notebook, Rows], counted: Rows) -> str:
    parts = [GALLERY, "The workflow writes this page. [claims.csv](claims.csv) has every check."]
    if findings.findings(counted):
        parts += [
            "The table counts our findings on what the papers print, state and prove. It leaves "
            "out checks of the kind `ours`, which test our own code and statements.",
            findings.count_table(counted),
        ]
    paper = None
    for notebook, rows in claims.items():
        if notebook.paper != paper:
            paper = notebook.paper
            parts.append(f"## {HEADINGS.get(paper, paper)}")
        source = quote(Path(os.path.relpath(notebook.path, plan.settings.output)).as_posix())
        files = [f"[{kind[1:].upper()}]({notebook.name}{kind})" for kind in notebook.suffixes[1:]]
        parts += [
            f"### `{notebook.name}`: {notebook.title}",
            f"![{notebook.title}]({notebook.name}.png)",
            notebook.caption,
            " · ".join([f"[Notebook]({source})", *files]),
        ]
        if rows:
            parts += _folded(findings.headline(rows), as_table(rows))
    parts += _unchecked(ledger.those(counted, verdict="unchecked"))
    return "\n\n".join(filter(None, parts)) + "\n"


def _unchecked(rows: Rows) -> list[str]:
    """The section that says which claims have no check, and why."""
    if not rows:
        return []
    parts = ["## Claims that we could not check"]
    for paper in dict.fromkeys(row["paper"] for row in rows):
        parts += _folded(HEADINGS.get(paper, paper), as_table(ledger.those(rows, paper=paper)))
    return parts


def _folded(summary: str, table: list[list[str]]) -> list[str]:
    return [f"<details><summary>{summary}</summary>", ledger.markdown_table(table), "</details>"]
