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
from netcure.files.lists import headers, line_lists, weights
from netcure.files.lists.ends import choose_ends, ends_note
from netcure.files.lists.survey import Column, Pair, Survey
from netcure.files.options import FileError, NumberError, Options
from netcure.files.text import vocabulary
from netcure.files.text.columns import Columns, read_columns, respell
from netcure.files.text.decoding import keyword, line_at
from netcure.files.text.labels import MISSING, spellings
from netcure.files.text.numbers import is_number
from netcure.files.text.separators import split
from netcure.files.text.table import Table

_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}
_KONECT = re.compile(r"%\s*(sym|asym|bip)\b")
_SNAP = re.compile(r"(?i)[#%]\s*(un)?directed\b")
#: Only this many labels are searched for doubtful ones, which keeps a long file quick.
_CHECKED_LABELS = 10_000
#: R quotes all text. Other programs quote only the few labels that need it.
_LEAST_QUOTED = 0.8


@dataclass(frozen=True)
class EdgeList:
    """The rows below the header, and what their columns mean.

    `guessed` is the weight's column, if nothing but a guess chose it. `gaps` are the ends that a
    row may lack, and `nobody` the words that stand there for no one. `quoted` says that labels
    stand in quotation marks, as R writes them, and `guarded` that `export` has put an apostrophe
    in front of some.
    """

    table: Table
    ends: list[int]
    weight: int | None
    guessed: Column | None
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
        konect = _konect_kind(table)
        directed = _declared_direction(table)

        ends = _first_two(survey)
        if names or directed is None or options.names_ends:  # SNAP and KONECT start with the ends.
            ends = choose_ends(survey, ends, options)
        if not (options.layout or options.source or any(vocabulary.role(e.name) for e in ends)):
            _refuse_fractions(table, ends)
        if konect and not names and options.weight == "auto":
            weight = next(iter(survey.others(*ends)), None)  # A fourth column holds times.
            guessed = None
        else:
            weight = weights.choose_weight(survey, ends, options)
            guessed = weight if weight and weights.is_guessed(weight, options) else None
        direction = next(filter(_is_direction, survey.columns), None)

        options.notes.append(ends_note(ends))
        if weight:
            options.notes.append(f"weights from column {weight}")
        options.notes.extend(weights.unused_notes(survey, ends, weight, direction))
        return cls(
            table=table,
            ends=[end.index for end in ends],
            weight=weight.index if weight else None,
            guessed=guessed,
            direction=direction.index if direction else None,
            directed=directed,
            bipartite=konect == "bip",
            gaps=line_lists.ends_with_gaps(survey, ends, options),
            nobody=line_lists.words_for_nobody(ends),
            quoted=is_quoted(table, ends),
            guarded=any(comment.startswith(GUARD_NOTE) for comment in table.comments),
        )

    def links(self, options: Options) -> Links:
        """Read all rows. One that lacks an end gives a node but no link."""
        found = self._columns(options)
        codes, labels = line_lists.without_nobody(found.codes, found.labels, self.nobody, options)
        if self.gaps == self.ends[:1]:
            line_lists.note_outsiders(codes, labels, options)
        if self.guarded:
            labels = [name.removeprefix("'") for name in labels]
        if self.bipartite:
            options.notes.append("bipartite, with L and R before the labels of the two sides")
            codes, labels = _two_sides(codes, labels)
        links = Links(
            tails=codes[0],
            heads=codes[1],
            weights=found.numbers[0] if found.numbers else None,
            labels=labels,
            directed=self._directions(options),
        )
        return links.complete()

    def respelled(self, links: Links, found: set[str]) -> Links:
        """The links with 2 and 2.0 as one node. `found` are the `spellings` of the whole file."""
        if self.guarded:
            return links
        (tails, heads), labels = respell([links.tails, links.heads], links.labels, found)
        return replace(links, tails=tails, heads=heads, labels=labels)

    def _columns(self, options: Options) -> Columns:
        table = self.table.with_missing(MISSING) if self.quoted else self.table
        valued = {} if self.weight is None else {self.weight: "weight"}
        try:
            return read_columns(table, self.ends, valued, options, self.gaps)
        except NumberError as error:
            if self.guessed is None:
                raise
            guess = f"column {self.guessed} was only guessed to hold the weights"
            raise FileError(
                f"{error}; {guess}: if it does not, pass --weight none", error.line
            ) from None

    def _directions(self, options: Options) -> bool | Mask | None:
        """What the file declares: for each link in Gephi's column Type, or else for all."""
        if self.direction is None:
            return self.directed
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
    found = spellings(links.labels)
    links = edges.respelled(links, found)
    if "name" in found:  # A repeated header would have put names among the labels.
        _refuse_repeated_header(table, edges.table.start, options)
    options.notes.extend(_doubtful_labels(list(links.labels[:_CHECKED_LABELS])))
    options.notes.extend(doubtful_comment(table))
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
    promised = int(found[1] or found[2]) if found else 0
    if rows < promised:
        options.notes.append(f"PERHAPS CUT SHORT: {rows:,} rows, but its header says {promised:,}")


def is_quoted(table: Table, ends: Pair) -> bool:
    """Whether the text among the ends, with their names, stands in quotation marks."""
    top = table.text[: table.sample[-1].end]
    cells = {cell for end in ends for cell in (end.name, *table.column(end.index))} - {"", "NA"}
    quoted = [f'"{cell}"'.encode() in top for cell in cells if not is_number(cell)]
    return sum(quoted) > _LEAST_QUOTED * len(quoted)


def _konect_kind(table: Table) -> str | None:
    """KONECT's first comment says "sym", "asym" or "bip"."""
    found = next(filter(None, map(_KONECT.match, table.comments)), None)
    return found[1] if found else None


def _declared_direction(table: Table) -> bool | None:
    """Whether the comments of KONECT or SNAP say that the links are arcs."""
    konect = _konect_kind(table)
    if konect:
        return konect == "asym"
    snap = next(filter(None, map(_SNAP.match, table.comments)), None)
    return not snap[1] if snap else None


def _first_two(survey: Survey) -> Pair:
    """pandas and R write a column of row numbers under an empty name, which does not count."""
    columns = survey.others()
    if len(columns) < 2:
        raise FileError("a label is missing", survey.table.sample[0].line)
    first, second, *rest = columns
    holds_labels = first.has_gaps and first.shared(second)  # As in a pivot table.
    if rest and survey.names and not first.name and not holds_labels:
        return second, rest[0]
    return first, second


def _two_sides(codes: Ints, labels: list[str]) -> tuple[Ints, list[str]]:
    """KONECT numbers each side of a bipartite network from 1, so a label stands for two nodes."""
    sided = [side + label for side in "LR" for label in labels]
    ends = np.concatenate([codes[0], codes[1] + len(labels)])
    used, new_codes = np.unique(ends, return_inverse=True)
    return new_codes.reshape(2, -1), [sided[k] for k in used.tolist()]


def _is_direction(column: Column) -> bool:
    return keyword(column.name) == "type" and any(c.lower() in _DIRECTIONS for c in column.labels)


def _refuse_repeated_header(table: Table, header_end: int, options: Options) -> None:
    """Files that were joined end to end keep each one's header."""
    if not header_end:
        return
    header = table.text[: header_end + 1].splitlines(keepends=True)[-1]
    again = table.text.find(b"\n" + header, header_end)
    if again >= 0 and headers.named_header(table, options):
        raise FileError("the header is repeated", line_at(table.text, again + 1))


def _doubtful_labels(labels: list[str]) -> list[str]:
    """Notes on labels that differ only in case, or that may stand for nobody or for everybody."""
    notes = []
    forms = [unicodedata.normalize("NFKC", name).casefold() for name in labels]
    twins = repeated(forms)
    if twins:
        alike = [name for name, form in zip(labels, forms, strict=True) if form == twins[0]]
        notes.append(f"labels such as {listing(alike)} are different nodes")
    odd = [name for name in labels if name.lower() in (*line_lists.NOBODY, "total")]
    if odd:
        notes.append(f"{listing(odd)} taken as the name of a node")
    return notes


def _refuse_fractions(table: Table, ends: Pair) -> None:
    """A column of numbers such as 0.25 holds rates, not labels."""
    for end in ends:
        cells = table.column(end.index)
        fractions = [cell for cell in cells if re.fullmatch(r"\d+[.,]\d*[1-9]\d*", cell)]
        if fractions and all(map(is_number, cells)):
            raise FileError(
                f"{fractions[0]} is an odd label; if it is one, pass --layout edges; else name the "
                "ends with --source and --target (a matrix would have to be square)",
                table.sample[cells.index(fractions[0])].line,
            )
