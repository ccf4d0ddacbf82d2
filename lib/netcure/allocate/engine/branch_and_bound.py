"""Branch and bound on the logarithmic relaxation, for whole doses and for shares of groups.

Each round splits the boxes with the lowest bounds in two, and bounds the halves. A box goes when
its bound shows that it holds nothing worth finding. The least bound left holds for all shares.

`relaxation.py` defines shares, boxes, cuts, gain and worth. The constants below are tuning choices:
they change how soon the bound rises, and never whether it is valid.
"""

import heapq
import itertools
import time
from abc import ABC, abstractmethod

import numpy as np

from netcure.allocate.engine.relaxation import NOT_ZERO, Boxes, Cut, Relaxation
from netcure.core.numerics.arrays import Floats
from netcure.core.progress import progress

#: The most turns of sweeps for the first box. More help only where the sweeps converge slowly.
_ROOT_TURNS = 40
#: The sweeps of a turn, which ends with a bound. Fewer pay for more bounds; more overrun the end.
_ROOT_SWEEPS = 50
#: The turns in which the bound may still be 0, which must not pass for a stall. Easy problems pay
#: for all of them.
_WARM_UP_TURNS = 3
#: A later turn that raises the bound by less than this share is the last. A larger share saves
#: turns, and leaves a weaker bound.
_STALLED = 1e-6
#: The sweeps for any other box. They are few, as it starts from the point of its parent. More make
#: each box slower, and fewer leave weaker bounds, and so more boxes.
_BOX_SWEEPS = 12
#: The most numbers in the boxes and arcs of one round, which should fit the processor's cache.
_ROUND = 150_000
#: The most nodes in all the boxes that wait: 160 MB. A box's overhead counts as so many nodes.
_WAITING = 5_000_000
_OVERHEAD = 10
#: So many boxes may wait on a network of any size, even beyond that memory. With fewer, boxes are
#: dropped sooner, and the bound can never rise above that of a dropped box.
_LEAST_WAITING = 100
#: A range of coverage is cut this far from its best share towards its middle, so both parts shrink:
#: each by at least half this share. At 0 a part could be the whole, and at 1 the best share, where
#: the chord most needs to be right, would be ignored.
_TOWARDS_MIDDLE = 0.2
#: One round corrects the worth by at most this factor, up or down. The worth of a box may be 0 or
#: huge, which says nothing of the right z for its halves. A factor nearer to 1 takes more rounds.
_MOST_CORRECTION = 2
#: Of nodes with equal gains, whole doses are split at the one whose share is nearest to this. At
#: 1/2 a node with a full share would hardly ever be chosen, though refusing it its dose raises the
#: bound. At 1 it would come first, though giving it its dose changes nothing.
_FAVOURITE_SHARE = 0.75
#: Added to each share in that choice, so that nodes with no share are ranked by their gain. It is
#: small, so that they come after the others.
_TIE_BREAK = 1e-3


class Search(ABC):
    """A problem whose cost rises and is concave in each share, with its `best` plan so far.

    A subclass gives the cost, which must be 0 at the share 0. It keeps the best plan in terms of
    its own, and what that costs as `record`.
    """

    #: Whether each share must be 0 or 1.
    whole: bool

    def __init__(self, relaxation: Relaxation, best: Floats, record: float) -> None:
        self.relaxation = relaxation
        self.best = best
        self.record = record

    @abstractmethod
    def cost(self, shares: Floats) -> Floats:
        """What each node pays."""

    @abstractmethod
    def chord(self, lower: Floats, upper: Floats) -> Floats:
        """The slope of each node's cost between two shares. It is positive."""

    @abstractmethod
    def attempt(self, shares: Floats) -> None:
        """Look for an answer at or near these shares. Keep it as `best` if it beats `record`."""

    @abstractmethod
    def cutoff(self) -> float:
        """Only answers that cost less are worth finding."""

    def root(self, deadline: float = np.inf) -> tuple[Boxes, float]:
        """The box of all shares, swept until its bound stops rising, and that bound."""
        relaxation = self.relaxation
        shape = 1, len(relaxation.low)
        price = self.chord(np.zeros(shape), np.ones(shape))
        boxes = relaxation.whole_box(price)
        bound = 0.0
        for turn in range(_ROOT_TURNS):
            boxes, _ = relaxation.sweep(boxes, price, _ROOT_SWEEPS)
            rise, _ = relaxation.cut(boxes).bound(boxes, price)
            stalled = turn >= _WARM_UP_TURNS and rise[0] <= bound * (1 + _STALLED)
            bound = max(bound, float(rise[0]))
            if stalled or bound > self.record or time.monotonic() > deadline:
                break
        return boxes, bound

    def run(self, boxes: Boxes, bound: float, deadline: float, rounds: int | None = None) -> float:
        """Search from the `root` until a proof or a limit. Returns a bound on the least cost."""
        size = len(self.best)
        numbers_per_box = len(Boxes._fields) * size + self.relaxation.cycles.rates.nnz
        batch = max(_ROUND // numbers_per_box, 2)
        waiting = _Waiting(capacity=max(_WAITING // (size + _OVERHEAD), _LEAST_WAITING))
        waiting.add(boxes, np.array([bound]))
        with progress("branch and bound") as tell:
            for _ in itertools.count() if rounds is None else range(rounds):
                if waiting.lowest() >= self.cutoff() or time.monotonic() >= deadline:
                    break
                boxes, known = waiting.take(batch)
                halves, bounds = self._branch(boxes, known)
                for half in halves:
                    waiting.add(half, bounds)
                waiting.forget_excess()
                tell(f"cost {self.record:.6g}, bound {known.min():.6g}")
        return min(waiting.lowest(), waiting.forgotten, self.cutoff())

    def _branch(self, boxes: Boxes, known: Floats) -> tuple[tuple[Boxes, Boxes], Floats]:
        """Bound some boxes, whose parents had the bounds `known`, and try their shares.

        Returns the two halves of those that stay open, and their bounds.
        """
        price = self.chord(boxes.lower, boxes.upper)
        boxes, shares = self.relaxation.sweep(boxes, price, _BOX_SWEEPS)
        cut = self.relaxation.cut(boxes)
        rise, worth = cut.bound(boxes, price)
        bounds = self.cost(boxes.lower).sum(axis=1) + rise
        self._try(shares, cut)

        is_point = (boxes.lower == boxes.upper).all(axis=1)
        boxes = self._narrowed(boxes, bounds, net_price=price - worth[:, None] * cut.gain)
        # At convergence the worth is 1. It is a price divided by a gain, and gains are flows, which
        # grow as z². So multiplying z by √worth makes it 1 at once, unless the clip holds it back.
        correction = worth.clip(1 / _MOST_CORRECTION, _MOST_CORRECTION)
        boxes = boxes._replace(z=boxes.z * np.sqrt(correction)[:, None])
        bounds = np.maximum(bounds, known)
        stay = (bounds < self.cutoff()) & ~is_point
        shares = shares.clip(boxes.lower, boxes.upper)
        still_open = Boxes(*(array[stay] for array in boxes))
        return self._split(still_open, shares[stay], cut.gain[stay]), bounds[stay]

    def _try(self, shares: Floats, cut: Cut) -> None:
        """Attempt the boxes' shares that meet their cut, and that look clearly cheaper."""
        trials = np.rint(shares) if self.whole else shares
        plausible = (cut.gain * trials).sum(axis=1) >= cut.need
        costs = np.where(plausible, self.cost(trials).sum(axis=1), np.inf)
        rows = np.argsort(costs, kind="stable")
        if not self.whole:  # An attempt is then a whole local search, so we make only one.
            rows = rows[:1]
        for row in rows:
            # Below the record, or ties would be attempted again and again. Above the cutoff, since
            # a local search may end lower than it starts. Halfway is clear of both.
            clearly_cheaper = (self.record + self.cutoff()) / 2
            if costs[row] < clearly_cheaper:
                self.attempt(trials[row])

    def _narrowed(self, boxes: Boxes, bounds: Floats, net_price: Floats) -> Boxes:
        """The boxes without the shares that are too dear for the cutoff.

        A share's `net_price` is its price less the worth of its gain. Its best end is the lower if
        that is positive, and else the upper. Leaving that end raises the bound at this rate.
        """
        room = (self.cutoff() - bounds).clip(min=0)
        reach = room[:, None] / (np.abs(net_price) + NOT_ZERO)
        if self.whole:
            reach = np.floor(reach)
        lower, upper, _, _ = boxes
        return boxes._replace(
            lower=np.where(net_price < 0, np.maximum(lower, upper - reach), lower),
            upper=np.where(net_price > 0, np.minimum(upper, lower + reach), upper),
        )

    def _split(self, boxes: Boxes, shares: Floats, gain: Floats) -> tuple[Boxes, Boxes]:
        """Cut each box in the interval at which the relaxation is most wrong."""
        lower, upper, _, _ = boxes
        if self.whole:
            # A rule of thumb: the gain, times a parabola with its top at the favourite share.
            error = gain * (shares + _TIE_BREAK) * (2 * _FAVOURITE_SHARE - shares)
            end_of_first = lower
            start_of_second = upper
        else:
            at = shares + _TOWARDS_MIDDLE * ((lower + upper) / 2 - shares)
            error = self.cost(at) - self.cost(lower) - self.chord(lower, upper) * (at - lower)
            end_of_first = start_of_second = at
        worst = np.where(lower < upper, error, -np.inf).argmax(axis=1)
        is_cut = np.arange(lower.shape[1]) == worst[:, None]
        first = boxes._replace(upper=np.where(is_cut, end_of_first, upper))
        second = boxes._replace(lower=np.where(is_cut, start_of_second, lower))
        return first, second


class _Waiting:
    """The open boxes, lowest bound first. Beyond its capacity it keeps only a bound for some."""

    def __init__(self, capacity: int) -> None:
        self._capacity = capacity
        self._heap: list[tuple[float, int, Floats]] = []
        self._arrivals = itertools.count()  # Among equal bounds, the older box comes first.
        #: The least bound of the boxes that were dropped for lack of room.
        self.forgotten = np.inf

    def lowest(self) -> float:
        """The least bound of a box that waits."""
        return self._heap[0][0] if self._heap else np.inf

    def add(self, boxes: Boxes, bounds: Floats) -> None:
        """Let these boxes wait, each in an array of its own so that it can be freed alone."""
        for bound, box in zip(bounds.tolist(), np.stack(boxes, axis=1), strict=True):
            heapq.heappush(self._heap, (bound, next(self._arrivals), box.copy()))

    def take(self, most: int) -> tuple[Boxes, Floats]:
        """Remove some boxes with the lowest bounds. Returns them and their bounds."""
        # A power of two, so that few sizes of the side-by-side network are ever built.
        count = 2 ** int(np.log2(min(len(self._heap), most)))
        bounds, _, boxes = zip(*(heapq.heappop(self._heap) for _ in range(count)), strict=True)
        return Boxes(*np.stack(boxes, axis=1)), np.array(bounds)

    def forget_excess(self) -> None:
        """If too many boxes wait, keep the better half of the capacity."""
        if len(self._heap) > self._capacity:
            kept = self._capacity // 2
            self._heap.sort()
            self.forgotten = min(self.forgotten, self._heap[kept][0])
            del self._heap[kept:]
