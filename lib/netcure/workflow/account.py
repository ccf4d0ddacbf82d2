"""The generated blocks of README.md and docs/reproduction.md."""

import re
from pathlib import Path

from netcure.workflow import findings
from netcure.workflow.ledger import Rows

PAGES = (Path("README.md"), Path("docs/reproduction.md"))


def with_tables(page: str, claims: Rows, root: Path = Path()) -> str:
    """Fill each block from ``<!-- claims: NAME -->`` to ``<!-- end -->``.

    The name is "headline" for the totals, or "papers" for the counts by paper.
    """
    rows = findings.with_unchecked(claims, root)

    def block(found: re.Match[str]) -> str:
        name = found[1]
        table = findings.count_table(rows, root, by_paper=name == "papers")
        return f"<!-- claims: {name} -->\n\n{table}\n\n<!-- end -->"

    return re.sub(r"(?s)<!-- claims: (headline|papers) -->.*?<!-- end -->", block, page)
