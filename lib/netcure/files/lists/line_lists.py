"""Line lists have a row per case, and some cases have no known infector."""

import numpy as np

from netcure.core.numerics.arrays import Ints
from netcure.core.values import listing
from netcure.files.lists.survey import Pair, Survey
from netcure.files.options import FileError, Options
from netcure.files.text.labels import by_value
from netcure.files.text.vocabulary import is_infector

#: What people write in place of a person who is not known.
NOBODY = ("na", "n/a", "nan", "null", "none", "unknown", "unk", "?", "-", "--", ".")


def ends_with_gaps(survey: Survey, ends: Pair, options: Options) -> list[int]:
    """The ends that a row may lack: the infector, if this is a line list."""
    infectors = [end.index for end in ends if is_infector(end.name)]
    if infectors:
        return infectors
    source, target = ends
    if "" not in source.cells or not (target.is_key and source.shared(target)):
        return []
    if options.source is not None or source.index > target.index:
        return [source.index]
    # With the infector in front, this may as well be a list of links with a fault.
    gap = next((row for row in survey.table.sample if not row.cell(source.index)), None)
    if gap:
        flags = f"--source {survey.flag(source)} --target {survey.flag(target)}"
        cause = f"a label is missing; if such rows are cases with no known infector, pass {flags}"
        raise FileError(cause, gap.line)
    return []


def words_for_nobody(ends: Pair) -> set[str]:
    """Words such as "unknown" among the infectors of a line list, unless a case is called so."""
    infectors, cases = ends
    if not (is_infector(infectors.name) and cases.is_key and infectors.shared(cases)):
        return set()
    outsiders = set(infectors.cells) - set(cases.cells)
    return {cell for cell in outsiders if cell.lower() in (*NOBODY, "-1")}


def without_nobody(
    codes: Ints, labels: list[str], nobody: set[str], options: Options
) -> tuple[Ints, list[str]]:
    """The ends and their labels, with the code −1 in place of each word for nobody."""
    found = sorted(nobody.intersection(labels))
    if not found:
        return codes, labels
    options.notes.append(f"{listing(found)} taken as no known infector")
    # The last place is for the codes that are −1 already.
    kept = np.array([name not in nobody for name in labels] + [False])
    new_code = np.where(kept, kept.cumsum() - 1, -1)
    return new_code[codes], [name for name in labels if name not in nobody]


def note_outsiders(codes: Ints, labels: list[str], options: Options) -> None:
    """Name the infectors that are no cases, such as "imported" or "P1, P2"."""
    infectors, cases = ([labels[k] for k in np.unique(end) if k >= 0] for end in codes)
    known = set(map(by_value, cases))
    outsiders = [name for name in infectors if by_value(name) not in known]
    if outsiders:
        options.notes.append(f"{listing(outsiders)} only among the infectors")
