"""Formats that we know and do not read. As tables, they would give a wrong network."""

import re

from netcure.files.options import FileError, Options
from netcure.files.text.binary_formats import not_read
from netcure.files.text.numbers import is_number
from netcure.files.text.table import Table

_GEPHI = "open it in Gephi, and export it as GraphML"
#: How each format starts, and how to convert it.
_OPENINGS = {
    "Graphviz's DOT": (
        rb'(?:(?:(?://|#).*|/\*(?s:.*?)\*/)\s*)*+(?:strict\s+)?(?:di)?graph\s*(?:".*"|\w+)?\s*\{',
        "convert it with Graphviz: gv2gml FILE -o links.gml",
    ),
    "UCINET's DL": (
        rb"dl\b[\s,]*(?:n[rcm]?\s*=|n\s+\d+\s+(?:format|labels|data)|format\b)",
        _GEPHI,
    ),
    "NetDraw's VNA": (rb"\*(?:node|tie) (?:data|properties)", _GEPHI),
    "GUESS's GDF": (rb"nodedef>", _GEPHI),
    "a matrix as R prints it": (rb"\[,1\]\s", 'save it in R with write.csv(x, "matrix.csv")'),
    "Tulip's TLP": (rb"\(tlp\b", _GEPHI),
}
#: Such as "7.1 (6.2-8.0)" or "7.1 ± 0.9".
_ESTIMATE = r"[\d.,]+ ?(?:[(\[].*[)\]]|± ?[\d.,]+)"
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with"}


def refuse_by_opening(head: bytes) -> None:
    """Name a format that its first words reveal."""
    for name, (opening, remedy) in _OPENINGS.items():
        if re.match(opening, head, re.IGNORECASE):
            raise not_read(name, remedy)


def refuse_by_rows(name: str, text: bytes, table: Table, options: Options) -> None:
    """Name a format that looks like a table without a header, unless the user says it is one."""
    if options.layout or options.names_ends or not table.sample:
        return
    rows = [row.cells for row in table.sample]
    if table.separator in " \t" and _is_lgl(name, text, rows):
        code = 'igraph.Graph.Read_Lgl(FILE, directed=False).write_graphml("links.graphml")'
        raise not_read("LGL", f"convert it with igraph: {code}")
    if table.separator in " \t" and _is_sif(name, rows):
        raise not_read("Cytoscape's SIF", "open it in Cytoscape, and export it as GraphML")
    if _is_adjacency_list(name, table, rows):
        code = 'networkx.write_graphml(networkx.read_adjlist(FILE), "links.graphml")'
        more = "for arcs, read it with create_using=networkx.DiGraph"
        raise not_read("an adjacency list", f"convert it with networkx: {code}; {more}")
    last = table.sample[-1]
    if last.cells[2:] and all(re.fullmatch(_ESTIMATE, cell) for cell in last.cells[1:]):
        cause = f"{last.cells[1]!r} is a number with a remark; keep only the number in each cell"
        raise FileError(cause, last.line)
    sizes = rows[0] if len(rows[0]) == 3 and all(map(str.isdecimal, rows[0])) else None
    lines = name.endswith(".mtx") and sizes and sum(1 for _ in table.rows())
    if sizes and lines and sizes[0] == sizes[1] and sizes[2] == str(lines - 1):
        cause = "this is the size of a Matrix Market file that lacks its banner; remove this line"
        raise FileError(cause, table.sample[0].line)


def _is_lgl(name: str, text: bytes, rows: list[list[str]]) -> bool:
    """A line "# node", and then a line for each neighbour, perhaps with a weight."""
    if not re.match(rb"\s*# ?\S+[ \t]*\n", text) or any(len(row) > 2 for row in rows):
        return False
    heads = re.findall(r"(?m)^# ?(.*?)[ \t]*$", text[:20_000].decode(errors="ignore"))
    if any(" " in head for head in heads) or not all(is_number(row[-1]) for row in rows if row[1:]):
        return False
    neighbours = {row[0] for row in rows}
    alone = all(len(row) == 1 for row in rows)
    return name.endswith(".lgl") or alone or (len(heads) > 1 and bool(neighbours & {*heads}))


def _is_sif(name: str, rows: list[list[str]]) -> bool:
    """A node, a kind of relation, and one or more nodes."""
    kinds = {row[1] for row in rows if row[1:]}
    nodes = {cell for row in rows for cell in (row[0], *row[2:])}
    if not kinds or kinds & nodes or any(len(row) == 2 for row in rows):
        return False
    return kinds <= _RELATIONS or (name.endswith(".sif") and not any(map(is_number, kinds)))


def _is_adjacency_list(name: str, table: Table, rows: list[list[str]]) -> bool:
    """Each node once, followed by any number of its neighbours."""
    rows = [[cell.rstrip(":") for cell in row if cell] for row in rows]
    firsts, lengths = {row[0] for row in rows}, [len(row) for row in rows]
    if len(firsts) < len(rows) or any(len(set(row[1:])) < len(row) - 1 for row in rows):
        return False
    written = any(comment.startswith("# GMT ") for comment in table.comments)  # By networkx.
    if written or (name.endswith((".adjlist", ".adj")) and max(lengths) > 2):
        return True
    further = [cell for row in rows for cell in row[2:]]
    nodes = firsts | {row[1] for row in rows if row[1:]}
    are_nodes = 2 * sum(cell in nodes for cell in further) > len(further)
    are_nodes &= any(map(is_number, firsts)) or not any(map(is_number, further))
    ragged = len({len(row.cells) for row in table.sample}) > 1 and len(set(lengths)) > 1
    # Two lengths of rows of numbers are rather a list in which some weights are missing.
    plain = len(set(lengths)) > 2 or 1 in lengths or not any(map(is_number, further))
    headless = any(cell in rows[0] for row in rows[1:] for cell in row)
    return ragged and are_nodes and plain and headless
