"""The generated blocks of README.md and docs/reproduction.md."""

import re
from pathlib import Path

from netcure.compendium.claims import sentence
from netcure.workflow import findings, ledger
from netcure.workflow.ledger import Rows

PAGES = (Path("README.md"), Path("docs/reproduction.md"))


def with_tables(page: str, claims: Rows, root: Path = Path()) -> str:
    """Fill each block from ``<!-- claims: NAME -->`` to ``<!-- end -->``.

    The name is "headline" for the totals, "papers" for the counts by paper, or that of a paper for
    a list of its results that differ from ours.
    """
    rows = findings.with_unchecked(claims, root)

    def block(found: re.Match[str]) -> str:
        name = found[1]
        if name in ("headline", "papers"):
            text = findings.count_table(rows, root, by_paper=name == "papers")
        else:
            text = _differences(findings.findings(ledger.those(rows, paper=name), root))
        return f"<!-- claims: {name} -->\n\n{text}\n\n<!-- end -->"

    return re.sub(r"(?s)<!-- claims: (\w+) -->.*?<!-- end -->", block, page)


def _differences(found: Rows) -> str:
    lines = [
        f"- *{ledger.escaped(row['where'])}* (`{row['paper']}/{row['item']}`). "
        f"{ledger.escaped(sentence(row).removesuffix('.'))}."
        for row in ledger.those(found, verdict="differs")
    ]
    return "\n".join(lines) or "No result of this paper differs from ours."
