"""Edge lists: SNAP, KONECT, CSV, TSV, line lists and Gephi's exports."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, replace

import numpy as np

from netcure.core.numerics.arrays import Ints, Mask
from netcure.core.values import listing, repeated
from netcure.files.export import GUARD_NOTE
from netcure.files.links import Links
from netcure.files.lists import headers, weights
from netcure.files.lists.ends import Pair, choose_ends, ends_note
from netcure.files.lists.survey import Column, Survey
from netcure.files.options import FileError, Options
from netcure.files.text import vocabulary
from netcure.files.text.columns import read_columns, respell
from netcure.files.text.decoding import keyword, line_at
from netcure.files.text.labels import MISSING, by_value, spellings
from netcure.files.text.numbers import is_number
from netcure.files.text.separators import split
from netcure.files.text.table import Table

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_SNAP = re.compile(r"(?i)[#%]\s*(un)?directed\b")
_NOBODY = ("na", "n/a", "nan", "null", "none", "unknown", "unk", "?", "-", "--", ".")


@dataclass(frozen=True)
class EdgeList:
    """The rows below the header, and what their columns mean.

    `gaps` are the ends that a row may lack, and `nobody` the words that stand there for no one.
    `quoted` says that labels stand in quotation marks, as R writes them, and `guarded` that
    `export` has put an apostrophe in front of some.
    """

    table: Table
    ends: list[int]
    weight: int | None
    direction: int | None
    directed: bool | None
    bipartite: bool
    gaps: list[int]
    nobody: set[str]
    quoted: bool
    guarded: bool

    @classmethod
    def find(cls, table: Table, options: Options) -> EdgeList:
        """Make sense of a table from a survey of its rows."""
        table, names = headers.below_header(table, options)
        survey = Survey.of(table, names)
        konect = next(filter(None, map(_KONECT.match, table.comments)), None)
        snap = next(filter(None, map(_SNAP.match, table.comments)), None)
        ends = _first_two(survey)
        if names or not (konect or snap) or options.names_ends:
            ends = choose_ends(survey, ends, options)
        if not (options.layout or options.source or any(vocabulary.role(end.name) for end in ends)):
            _refuse_fractions(table, ends)
        if konect and not names and options.weight == "auto":
            weight = next(iter(survey.others(*ends)), None)  # A fourth column holds times.
        else:
            weight = weights.choose_weight(survey, ends, options)
        direction = next(filter(_is_direction, survey.columns), None)
        options.notes.extend([ends_note(ends), *[f"weights from column {weight}"] * bool(weight)])
        options.notes.extend(weights.unused_notes(survey, ends, weight, direction))
        return cls(
            table,
            [end.index for end in ends],
            weight.index if weight else None,
            direction.index if direction else None,
            directed=konect[1] == "asym" if konect else not snap[1] if snap else None,
            bipartite=bool(konect and konect[1] == "bip"),
            gaps=_gaps(survey, ends, options),
            nobody=_nobody(ends),
            quoted=is_quoted(table, ends),
            guarded=any(comment.startswith(GUARD_NOTE) for comment in table.comments),
        )

    def links(self, options: Options) -> Links:
        """Read all rows. One that lacks an end gives a node but no link."""
        table = self.table.with_missing(MISSING) if self.quoted else self.table
        valued = {} if self.weight is None else {self.weight: "weight"}
        codes, labels, values, _ = read_columns(table, self.ends, valued, options, self.gaps)
        if nobody := sorted(self.nobody.intersection(labels)):
            kept = np.array([name not in self.nobody for name in labels] + [False])
            codes = np.where(kept, kept.cumsum() - 1, -1)[codes]
            labels = [name for name in labels if name not in self.nobody]
            options.notes.append(f"{listing(nobody)} taken as no known infector")
        if self.gaps == self.ends[:1]:
            options.notes.extend(_outsiders(codes, labels))
        directed = self.directed if self.direction is None else self._directions(options)
        if self.guarded:
            labels = [name.removeprefix("'") for name in labels]
        if self.bipartite:
            options.notes.append("bipartite, with L and R before the labels of the two sides")
            used, both = np.unique(np.r_[codes[0], codes[1] + len(labels)], return_inverse=True)
            labels = ["LR"[k // len(labels)] + labels[k % len(labels)] for k in used.tolist()]
            codes = both.reshape(2, -1)
        return Links(codes[0], codes[1], values[0] if values else None, labels, directed).complete()

    def respelled(self, links: Links, found: set[str]) -> Links:
        """The links with 2 and 2.0 as one node. `found` are the `spellings` of the whole file."""
        if self.guarded:
            return links
        (tails, heads), labels = respell([links.tails, links.heads], links.labels, found)
        return replace(links, tails=tails, heads=heads, labels=labels)

    def _directions(self, options: Options) -> Mask:
        assert self.direction is not None
        (codes,), kinds, _, line_of = read_columns(self.table, [self.direction], {}, options)
        for code, word in enumerate(kinds):
            if word.lower() not in _DIRECTIONS:
                line = line_of(int(np.argmax(codes == code)))
                raise FileError(f"the type must be Directed or Undirected, not {word!r}", line)
        return np.array([_DIRECTIONS[word.lower()] for word in kinds])[codes]


def read_edge_list(table: Table, options: Options) -> Links:
    """The links of a whole file."""
    edges = EdgeList.find(table.without_total(options), options)
    links = edges.links(options)
    links = edges.respelled(links, found := spellings(links.labels))
    if "name" in found and (below := edges.table.start):
        header = table.text[: below + 1].splitlines(keepends=True)[-1]
        again = table.text.find(b"\n" + header, below)
        if again >= 0 and headers.named_header(table, options):
            raise FileError("the header is repeated", line_at(table.text, again + 1))
    options.notes.extend(_doubtful_labels(list(links.labels[:10_000])) + doubtful_comment(table))
    note_count(table, len(links.tails), options)
    return links


def doubtful_comment(table: Table) -> list[str]:
    """A note on the first comment that could be a link, such as ``#A1 2``, if there is one."""
    for comment in table.comments:
        if re.match(r"[#%][^\W\d]", comment):
            cells = split(comment, table.separator)
            if len(cells) == table.width and any(map(is_number, cells[1:])):
                return [f"lines such as {comment!r} taken as comments"]
    return []


def note_count(table: Table, rows: int, options: Options) -> None:
    """Say so if a SNAP or KONECT header promises more links than there are."""
    found = re.search(r"(?m)Nodes: \d+\s+Edges: (\d+)|^% (\d+) \d+ \d+$", "\n".join(table.comments))
    if found and rows < (promised := int(found[1] or found[2])):
        options.notes.append(f"PERHAPS CUT SHORT: {rows:,} rows, but its header says {promised:,}")


def is_quoted(table: Table, ends: Pair) -> bool:
    """Whether the text among the ends, with their names, stands in quotation marks."""
    top = table.text[: table.sample[-1].end]
    cells = {cell for end in ends for cell in (end.name, *table.column(end.index))} - {"", "NA"}
    quoted = [f'"{cell}"'.encode() in top for cell in cells if not is_number(cell)]
    return sum(quoted) > 0.8 * len(quoted)


def _first_two(survey: Survey) -> Pair:
    """pandas and R write a column of row numbers under an empty name, which does not count."""
    columns = survey.others()
    if len(columns) < 2:
        raise FileError("a label is missing", survey.table.sample[0].line)
    skip = len(columns) > 2 and bool(survey.names) and not columns[0].name
    return columns[skip], columns[skip + 1]


def _gaps(survey: Survey, ends: Pair, options: Options) -> list[int]:
    """In a line list, a case may have no known infector."""
    if infectors := [end.index for end in ends if vocabulary.is_infector(end.name)]:
        return infectors
    source, target = ends
    if "" not in source.cells or not (target.is_key and source.shared(target)):
        return []
    if options.source is None and source.index < target.index:
        flags = f"--source {survey.flag(source)} --target {survey.flag(target)}"
        cause = f"a label is missing; if such rows are cases with no known infector, pass {flags}"
        if "" in (cells := survey.table.column(source.index)):
            raise FileError(cause, survey.table.sample[cells.index("")].line)
        return []
    return [source.index]


def _nobody(ends: Pair) -> set[str]:
    """Words such as "unknown" among the infectors of a line list, unless a case is called so."""
    infectors, cases = ends
    if not (vocabulary.is_infector(infectors.name) and cases.is_key and infectors.shared(cases)):
        return set()
    return {
        cell for cell in {*infectors.cells} - {*cases.cells} if cell.lower() in (*_NOBODY, "-1")
    }


def _outsiders(codes: Ints, labels: list[str]) -> list[str]:
    """A note on infectors that are no cases, such as "imported" or "P1, P2"."""
    infectors, cases = ([labels[k] for k in np.unique(end) if k >= 0] for end in codes)
    known = set(map(by_value, cases))
    found = [name for name in infectors if by_value(name) not in known]
    return [f"{listing(found)} only among the infectors"] * bool(found)


def _is_direction(column: Column) -> bool:
    return keyword(column.name) == "type" and any(c.lower() in _DIRECTIONS for c in column.labels)


def _doubtful_labels(labels: list[str]) -> list[str]:
    """Notes on labels that differ only in case, or that may stand for nobody or for everybody."""
    forms = [unicodedata.normalize("NFKC", name).casefold() for name in labels]
    notes = []
    if twins := repeated(forms):
        alike = [name for name, form in zip(labels, forms, strict=True) if form == twins[0]]
        notes.append(f"labels such as {listing(alike)} are different nodes")
    if odd := [name for name in labels if name.lower() in (*_NOBODY, "total")]:
        notes.append(f"{listing(odd)} taken as the name of a node")
    return notes


def _refuse_fractions(table: Table, ends: Pair) -> None:
    """A column of numbers such as 0.25 holds rates, not labels."""
    for cells in (table.column(end.index) for end in ends):
        fractions = [cell for cell in cells if re.fullmatch(r"\d+[.,]\d*[1-9]\d*", cell)]
        if fractions and all(map(is_number, cells)):
            raise FileError(
                f"{fractions[0]} is an odd label; if it is one, pass --layout edges; else name the "
                "ends with --source and --target (a matrix would have to be square)",
                table.sample[cells.index(fractions[0])].line,
            )
