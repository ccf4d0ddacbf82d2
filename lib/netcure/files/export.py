"""CSV that a spreadsheet opens safely, and edge lists that read back unchanged."""

from __future__ import annotations

import csv
import re
from typing import TYPE_CHECKING, Any

import numpy as np
import scipy.sparse as sp

from netcure.core.network import Network
from netcure.files.text.labels import fault, respelled, spellings

if TYPE_CHECKING:
    import pandas as pd

#: What a spreadsheet would run as a formula. A plain signed number is safe.
FORMULA = re.compile(r"(?![+-]\d+(\.\d+)?\Z)[=+\-@\t\r]")
#: The comment in an edge list which says that its labels are guarded.
GUARD_NOTE = "# An apostrophe in front of a label is not part of it"


def csv_text(frame: pd.DataFrame, digits: int | None = None) -> str:
    """The columns as CSV. Text that starts like a formula gets an apostrophe in front."""
    safe = frame.copy()
    for name in safe.select_dtypes(exclude=["number", "bool"]):
        safe[name] = safe[name].map(_as_text)
    number = None if digits is None else f"%.{digits}g"
    return str(safe.to_csv(index=False, float_format=number, lineterminator="\n"))


def edge_list_text(network: Network) -> str:
    """A tab-separated list that declares its direction, and whether it guards any labels."""
    import pandas as pd

    links = (network.adjacency if network.directed else sp.triu(network.adjacency)).tocoo()
    comments = ["# Directed graph" if network.directed else "# Undirected graph"]
    names = list(map(str, network.nodes))
    # The labels of a guarded file are read as they stand, which also keeps 2 and 2.0 apart.
    if any(map(_is_risky, names)) or respelled(names, spellings(names)) is not None:
        comments.append(GUARD_NOTE)
        names = [f"'{name}" if _is_risky(name) or name[0] == "'" else name for name in names]
    labels = np.array(names, dtype=object)
    frame = pd.DataFrame({"source": labels[links.row], "target": labels[links.col]})
    if (links.data != 1).any():
        frame["weight"] = links.data
    like_comments = any(name[0] in "#%/" for name in labels)
    quoting = csv.QUOTE_NONNUMERIC if like_comments else csv.QUOTE_MINIMAL
    rows = frame.to_csv(sep="\t", index=False, lineterminator="\n", quoting=quoting)
    return "\n".join([*comments, rows])


def _is_risky(label: str) -> bool:
    """Whether a spreadsheet would run a label, or we would take it for a spreadsheet's error."""
    return bool(FORMULA.match(label) or fault(label))


def _as_text(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and FORMULA.match(value) else value
