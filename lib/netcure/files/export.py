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
    names = list(map(str, network.nodes))
    risky = [bool(FORMULA.match(name) or fault(name)) for name in names]
    # The labels of such a file are read as they stand, which also keeps 2 and 2.0 apart.
    if guarded := any(risky) or respelled(names, spellings(names)) is not None:
        marks = [risk or name[0] == "'" for risk, name in zip(risky, names, strict=True)]
        names = ["'" * mark + name for mark, name in zip(marks, names, strict=True)]
    labels = np.array(names, dtype=object)
    frame = pd.DataFrame({"source": labels[links.row], "target": labels[links.col]})
    frame = frame if (links.data == 1).all() else frame.assign(weight=links.data)
    like_comments = any(name[0] in "#%/" for name in labels)
    quoting = csv.QUOTE_NONNUMERIC if like_comments else csv.QUOTE_MINIMAL
    rows = frame.to_csv(sep="\t", index=False, lineterminator="\n", quoting=quoting)
    direction = f"# {'Directed' if network.directed else 'Undirected'} graph"
    return "\n".join([direction, *[GUARD_NOTE] * guarded, rows])


def _as_text(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and FORMULA.match(value) else value
