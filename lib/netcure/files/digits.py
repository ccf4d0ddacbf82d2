"""The quickest path: rows of nothing but plain whole numbers, converted eight digits at a time."""

import numpy as np

from netcure.core.arrays import Ints

#: Each step joins neighbouring groups of digits in a word: its mask, its factor and its shift.
_STEPS = (
    (0x0F0F0F0F0F0F0F0F, 1 + (10 << 8), 8),
    (0x00FF00FF00FF00FF, 1 + (100 << 16), 16),
    (0x0000FFFF0000FFFF, 1 + (10_000 << 32), 32),
)


def whole_numbers(rows: memoryview, separator: str, width: int) -> Ints:
    """A row per line. Empty lines may stand at the start and at the end.

    Raises `ValueError` unless each line has `width` numbers of at most eight digits, with one
    `separator` between them and no leading zeros.
    """
    while rows[:1] == b"\n":
        rows = rows[1:]
    while rows[-1:] == b"\n":
        rows = rows[:-1]
    if not rows:
        return np.empty((0, width), np.int32)
    text = b"".join([b"\n", rows, b"\n", b"0" * 7])
    codes = np.frombuffer(text, np.uint8)
    gaps = np.flatnonzero(codes - np.uint8(ord("0")) > 9)
    pattern = (separator * (width - 1) + "\n").encode()
    if codes[gaps[1:]].tobytes() != pattern * ((len(gaps) - 1) // width):
        raise ValueError
    lengths = np.diff(gaps) - 1
    # The eight bytes after each gap. The first digit is the lowest of them.
    words = np.ndarray(len(text) - 8, "<u8", text, offset=1, strides=1)[gaps[:-1]]
    padded = (words & np.uint64(0xFF) == ord("0")) & (lengths > 1)
    if lengths.min() < 1 or lengths.max() > 8 or padded.any():
        raise ValueError
    words <<= (64 - 8 * lengths).view(np.uint64)
    for mask, factor, shift in _STEPS:
        words &= np.uint64(mask)
        words *= np.uint64(factor)
        words >>= np.uint64(shift)
    return words.astype(np.int32).reshape(-1, width)
