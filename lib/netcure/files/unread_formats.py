"""Formats that we know and do not read. As tables, they would give a wrong network."""

import re

from netcure.files.options import FileError, Options
from netcure.files.text.binary_formats import not_read
from netcure.files.text.numbers import is_number
from netcure.files.text.table import Table

#: A format shows within this many bytes, even below a long comment.
OPENING_BYTES = 20_000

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
    if len(last.cells) > 2 and all(re.fullmatch(_ESTIMATE, cell) for cell in last.cells[1:]):
        cause = f"{last.cells[1]!r} is a number with a remark; keep only the number in each cell"
        raise FileError(cause, last.line)
    if name.endswith(".mtx") and _starts_with_size(table):
        cause = "this is the size of a Matrix Market file that lacks its banner; remove this line"
        raise FileError(cause, table.sample[0].line)


def _starts_with_size(table: Table) -> bool:
    """Whether the first row gives the size of a square, and the number of rows below."""
    cells = table.sample[0].cells
    if len(cells) != 3 or not all(map(str.isdecimal, cells)):
        return False
    height, width, entries = cells
    return height == width and entries == str(sum(1 for _ in table.rows()) - 1)


def _is_lgl(name: str, text: bytes, rows: list[list[str]]) -> bool:
    """A line "# node", and then a line for each neighbour, perhaps with a weight."""
    if not re.match(rb"\s*# ?\S+[ \t]*\n", text) or any(len(row) > 2 for row in rows):
        return False
    heads = re.findall(r"(?m)^# ?(.*?)[ \t]*$", text[:OPENING_BYTES].decode(errors="ignore"))
    weights = [row[1] for row in rows if len(row) == 2]
    if any(" " in head for head in heads) or not all(map(is_number, weights)):
        return False
    if name.endswith(".lgl") or not weights:
        return True
    return len(heads) > 1 and any(row[0] in heads for row in rows)


def _is_sif(name: str, rows: list[list[str]]) -> bool:
    """A node, a kind of relation, and one or more nodes."""
    kinds = {row[1] for row in rows if len(row) > 1}
    nodes = {cell for row in rows for cell in (row[0], *row[2:])}
    if not kinds or kinds & nodes or any(len(row) == 2 for row in rows):
        return False
    return kinds <= _RELATIONS or (name.endswith(".sif") and not any(map(is_number, kinds)))


def _is_adjacency_list(name: str, table: Table, rows: list[list[str]]) -> bool:
    """Each node once, followed by any number of its neighbours."""
    rows = [[cell.rstrip(":") for cell in row if cell] for row in rows]
    firsts = {row[0] for row in rows}
    lengths = {len(row) for row in rows}
    if len(firsts) < len(rows) or any(len(set(row[1:])) < len(row) - 1 for row in rows):
        return False
    is_from_networkx = any(comment.startswith("# GMT ") for comment in table.comments)
    if is_from_networkx or (name.endswith((".adjlist", ".adj")) and max(lengths) > 2):
        return True

    is_ragged = len(lengths) > 1 and len({len(row.cells) for row in table.sample}) > 1
    may_have_header = not any(cell in rows[0] for row in rows[1:] for cell in row)
    if not is_ragged or may_have_header:
        return False
    # Beyond the second cell, a list of links would have weights, and this has nodes.
    further = [cell for row in rows for cell in row[2:]]
    nodes = firsts | {row[1] for row in rows if len(row) > 1}
    if 2 * sum(cell in nodes for cell in further) <= len(further):
        return False
    if not any(map(is_number, further)):
        return True
    # Two lengths of rows of numbers are rather a list in which some weights are missing.
    return any(map(is_number, firsts)) and (len(lengths) > 2 or 1 in lengths)
