"""The long-run share ill and its standard error, from two runs that are cut into batches.

When the runs from everyone ill and from nobody agree, the start is forgotten: they have *mixed*.
The error comes from the spread between batches, which must be long enough to be nearly
independent. So the runs double in length, and neighbouring batches merge, until that holds and
the error is small enough.
"""

from collections.abc import Sequence

import numpy as np

from netcure.core.errors import warn
from netcure.core.numerics.arrays import Floats, Ints
from netcure.core.progress import progress
from netcure.simulation.imported import ImportedProcess, Tally, TwoRuns
from netcure.simulation.results import Illness

#: The batches of each run, and how many of the first are dropped because they remember the start.
BATCHES = 16
DROPPED = 2
#: The draws in a batch at first. Fewer could give the mean, but hardly each node's gain.
LEAST_BATCH = 2**15
#: On a large network, the first batches must let each node recover and fall ill a few times.
LEAST_BATCH_PER_NODE = 4
#: The most draws of both runs together, unless the caller says otherwise: some tens of seconds.
MOST_DRAWS = 2**28
#: However large the network is, the runs may double this often.
LEAST_DOUBLINGS = 3

#: Runs that have mixed differ by more standard errors than this once in a thousand times.
_AGREEMENT = 3.7
#: Independent batches show a higher correlation than this less than once in a hundred times.
_MOST_CORRELATION = 0.45
#: The batches that count must last this many times as long as the dropped ones. As they hold seven
#: times the draws, less means that the run began with a long quiet spell, which could come again.
_OUTLASTING = 2
#: An epidemic that fell below this share of its usual size might well have ended.
_NEAR_END = 1 / 3
#: Then runs can miss two or three ends by chance, and about every second import dies out at once.
#: So this many waits for an import may be missing from their time.
_UNSEEN_WAITS = 5


def long_run(
    process: ImportedProcess, delta: Floats, precision: float, streams: Ints, most_draws: int
) -> Illness:
    """Run on two random `streams` until the relative error is `precision`, or draws run out."""
    if not process.exposed.any():
        return _nobody_ill(process)
    runs = TwoRuns(process, delta, streams)
    draws = max(LEAST_BATCH, LEAST_BATCH_PER_NODE * len(delta))
    longest = max(most_draws // (2 * BATCHES), draws * 2**LEAST_DOUBLINGS)
    batches: list[list[Tally]] = [[], []]
    state = "starting"
    with progress("illness") as step:
        while True:
            while len(batches[0]) < BATCHES:
                for own, tally in zip(batches, runs.advance(draws), strict=True):
                    own.append(tally)
                step(state)
            found = _estimate(process, delta, batches)
            if found.reaches(precision) or 2 * draws > longest:
                _warn_of_overflow(batches)
                return found
            state = f"{found.mean:.3g} ± {found.error:.1g}"
            batches = [_merged_in_pairs(own) for own in batches]
            draws *= 2


def _warn_of_overflow(batches: list[list[Tally]]) -> None:
    if any(tally.overflowed for own in batches for tally in own[DROPPED:]):
        warn(
            "a single chain of infection grew too long to keep track of, so the gains may be too "
            "low by more than their errors. The share ill is not affected"
        )


def _nobody_ill(process: ImportedProcess) -> Illness:
    size = len(process.nodes)
    return Illness(
        nodes=process.nodes,
        mean=0.0,
        error=0.0,
        by_node=np.zeros(size),
        by_node_error=np.zeros(size),
        gain=np.zeros(size),
        gain_error=np.zeros(size),
        mixed=True,
        by_start=(0.0, 0.0),
    )


def _merged_in_pairs(batches: list[Tally]) -> list[Tally]:
    return [first + second for first, second in zip(batches[::2], batches[1::2], strict=True)]


def _estimate(process: ImportedProcess, delta: Floats, batches: list[list[Tally]]) -> Illness:
    """The estimates from both runs. The arrays `time` and `illness` have a row for each run."""
    counted = [tally for own in batches for tally in own[DROPPED:]]
    time = np.array([tally.time for tally in counted]).reshape(2, -1)
    illness = np.array([process.weights @ tally.time_ill for tally in counted]).reshape(2, -1)
    mean, error = _per_time(illness.ravel(), time.ravel())
    high, high_error = _per_time(illness[0], time[0])
    low, low_error = _per_time(illness[1], time[1])

    # Rounding alone must not part two runs in which nothing that counts ever changes.
    rounding = 1e-9 * mean
    agree = abs(high - low) <= _AGREEMENT * np.hypot(high_error, low_error) + rounding
    correlation = _correlation(illness - mean * time) if error > rounding else 0.0
    dropped_time = max(sum(tally.time for tally in own[:DROPPED]) for own in batches)
    outlasting = time.sum(axis=1).min() >= _OUTLASTING * dropped_time
    mixed = bool(agree and outlasting and correlation <= _MOST_CORRELATION)

    # This is how much a correlation that falls off geometrically widens the error of a mean.
    widening = np.sqrt((1 + correlation) / (1 - correlation))
    error = np.hypot(widening * error, _unseen(process, delta, mean, counted))
    if not agree:
        error = max(error, abs(high - mean), abs(low - mean))
    if not outlasting:
        error = max(error, mean * dropped_time / (dropped_time + time.sum()))

    by_node, by_node_error = _per_time([tally.time_ill for tally in counted], time.ravel())
    gain, gain_error = _per_time([tally.harm for tally in counted], time.ravel())
    return Illness(
        nodes=process.nodes,
        mean=min(float(mean), 1.0),
        error=float(error),
        by_node=np.minimum(by_node, 1),
        by_node_error=widening * by_node_error,
        gain=gain,
        gain_error=widening * gain_error,
        mixed=mixed,
        by_start=(float(high), float(low)),
    )


def _per_time(amounts: Sequence[Floats] | Floats, times: Floats) -> tuple[Floats, Floats]:
    """Σ amounts / Σ times over independent batches, and the standard error of that ratio."""
    ratio = np.asarray(sum(amounts)) / times.sum()
    squares = sum((amount - ratio * time) ** 2 for amount, time in zip(amounts, times, strict=True))
    return ratio, np.sqrt(squares * len(times) / (len(times) - 1)) / times.sum()


def _correlation(residuals: Floats) -> float:
    """The correlation of each batch with the next in its row, or 0 if that is negative."""
    neighbours = (residuals[:, 1:] * residuals[:, :-1]).sum()
    return max(float(neighbours / (residuals**2).sum()), 0.0)


def _unseen(process: ImportedProcess, delta: Floats, mean: Floats, counted: list[Tally]) -> float:
    """How far the mean could move by events that are too rare to show in the batches' spread.

    If nobody who counts was ill, that is a first case. Otherwise it is the end of the epidemic,
    after which nobody is ill until an import starts the next.
    """
    time = sum(tally.time for tally in counted)
    if mean == 0:
        curable = process.exposed & (delta > 0)
        return float(np.max(process.weights[curable] / delta[curable], initial=0) / time)
    usual = sum(tally.time_ill.sum() for tally in counted) / time
    near_end = min(tally.fewest for tally in counted) < _NEAR_END * usual
    endless = (delta[process.exposed] == 0).any()
    if endless or not near_end:
        return 0.0
    return float(mean * _UNSEEN_WAITS / (_UNSEEN_WAITS + time * process.imports.sum()))
