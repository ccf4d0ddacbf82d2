"""The compiled loop that finds, in one run, what a faster recovery of each node would save.

An ill node makes *tries* to infect each neighbour, at the rate of the arc. A try is wasted if the
neighbour is ill already.

A node's time ill is cut into *segments* at each try that it makes or receives, wasted or not. A
segment is fed by the one before it on the same node, and by the sender's segment if a try began
it. The outside world is one more node, which is always ill, and its only segment is the root.

A segment *dominates* another if every chain of infection from the root to that other passes
through it. So one extra recovery would erase the rest of its own segment, and exactly the
segments below that in the tree of dominators. The derivative with respect to a Poisson rate is the
mean effect of one extra event (Russo's formula). Hence, in a run of length T,

    −∂(mean number ill)/∂δ_i = (1/T) Σ over the segments of node i of L · (H + L/2),

where L is the segment's length and H the total length below it. Severities weigh each length in
the bracket. "One run gives every gain" in docs/methods.md has the derivation.

The tree has a fixed size. `grow` fills it, `settle` adds up the formula, and `prune` keeps only
the segments that dominate someone who is still ill, since only their H can still grow.
"""

from typing import NamedTuple

import numpy as np

from netcure.core.numerics.arrays import Floats, Ints
from netcure.simulation.draws import (
    NOTHING,
    RECOVERY,
    draw,
    inlined,
    loop,
    rate_of_draws,
    set_open,
    uniform,
)
from netcure.simulation.run_state import Records, State, Tables

ROOT = 0
#: In place of the segment of a node that is not ill.
HEALTHY = -1
#: A parent always has a lower number than its children. A node that makes try after try leaves a
#: *line* of segments, each the parent of the next, and `head` is the first of that line.
SEGMENT = np.dtype([("parent", "i4"), ("head", "i4"), ("node", "i4"), ("length", "f8")], align=True)
#: A node's present segment, and when that began.
PRESENT = np.dtype([("segment", "i4"), ("since", "f8")], align=True)
#: Places in `Tree.counts`: the segments in use, and how many of them an earlier `settle` has seen.
USED = 0
SETTLED = 1
#: The values of `Tree.needs`, in rising order. The segment dominates nobody who is ill, and may go.
_UNNEEDED = 0
#: Only the next segment in its line needs it, so the two can merge.
_BY_LINE = 1
#: It is a present segment, or a needed line branches off at its end.
_FOR_ITSELF = 2

#: The room for segments. This many fit the processor's cache.
_LEAST_ROOM = 2**16
#: On a large network the room grows with the nodes, since `grow` and `prune` each visit them all.
#: This is a tuning choice. More takes 37 bytes a segment. Less repeats those visits more often, and
#: makes `_find_needs` drop old segments sooner.
_ROOM_PER_NODE = 16


class Tree(NamedTuple):
    """The dominator tree of a run. The last three are scratch space, by segment."""

    segments: Records
    present: Records
    counts: Ints
    below: Floats
    needs: Ints
    renumbered: Ints


def new_tree(size: int) -> Tree:
    """A tree with the root alone, for `size` nodes and the outside world."""
    room = max(_LEAST_ROOM, _ROOM_PER_NODE * size)
    present = np.zeros(size + 1, PRESENT)
    present["segment"][:size] = HEALTHY
    return Tree(
        segments=np.zeros(room, SEGMENT),
        present=present,
        counts=np.ones(2, np.int64),
        below=np.zeros(room),
        needs=np.zeros(room, np.int8),
        renumbered=np.zeros(room, np.int32),
    )


@inlined
def _begin(tree: Tree, node: int, parent: int, now: float) -> None:
    """Begin a new segment on a node."""
    number = tree.counts[USED]
    tree.counts[USED] += 1
    goes_on = parent != ROOT and parent == tree.present[node]["segment"]
    segment = tree.segments[number]
    segment["parent"] = parent
    segment["head"] = tree.segments[parent]["head"] if goes_on else number
    segment["node"] = node
    tree.present[node]["segment"] = number
    tree.present[node]["since"] = now


@inlined
def _end(tree: Tree, node: int, now: float) -> int:
    """End the present segment of an ill node, and return its number."""
    present = tree.present[node]
    tree.segments[present["segment"]]["length"] = now - present["since"]
    return present["segment"]


@inlined
def _common_ancestor(tree: Tree, one: int, other: int) -> int:
    """The nearest segment that dominates both.

    Of two lines, the one that began later holds no ancestor of the other, so it is skipped whole.
    """
    while one != ROOT and other != ROOT:
        head = tree.segments[one]["head"]
        other_head = tree.segments[other]["head"]
        if head == other_head:
            break
        if head > other_head:
            one = tree.segments[head]["parent"]
        else:
            other = tree.segments[other_head]["parent"]
    return min(one, other)


@loop
def grow(tables: Tables, state: State, tree: Tree, draws: int) -> tuple[int, float, int]:
    """Go on for `draws` draws, or until the tree is full.

    Returns the draws made, the time that they took, and the fewest nodes that were ill at once.
    ``state.status`` says who is ill. The outside world is its last node.
    """
    outside = len(tree.present) - 1
    ill = 0
    set_open(tables, state, outside, True)
    for node in range(outside):
        set_open(tables, state, node, state.status[node] > 0)
        if state.status[node]:
            _begin(tree, node, max(tree.present[node]["segment"], ROOT), 0.0)
            ill += 1

    # The clock stands still while nobody is ill. Otherwise the long waits for rare imports would
    # leave it no digits for the lengths of segments.
    now = 0.0
    quiet = 0.0
    total = rate_of_draws(tables, state)
    made = 0
    fewest = ill
    while made < draws and tree.counts[USED] + 2 <= len(tree.segments):
        made += 1
        wait = -np.log(1 - uniform(state.random)) / total
        if ill:
            now += wait
        else:
            quiet += wait
        sender, action = draw(tables, state, total)
        if action == NOTHING:
            continue
        if action == RECOVERY:
            _end(tree, sender, now)
            tree.present[sender]["segment"] = HEALTHY
            state.status[sender] = 0
            set_open(tables, state, sender, False)
            total = rate_of_draws(tables, state)
            ill -= 1
            fewest = min(fewest, ill)
            continue

        source = ROOT
        if sender != outside:
            source = _end(tree, sender, now)
            _begin(tree, sender, source, now)
        receiver = tables.targets[action]
        if state.status[receiver]:
            before = _end(tree, receiver, now)
            _begin(tree, receiver, _common_ancestor(tree, source, before), now)
        else:
            _begin(tree, receiver, source, now)
            state.status[receiver] = 1
            set_open(tables, state, receiver, True)
            total = rate_of_draws(tables, state)
            ill += 1

    for node in range(outside):
        if state.status[node]:
            _end(tree, node, now)
    return made, now + quiet, fewest


@loop
def settle(tree: Tree, severity: Floats, time_ill: Floats, harm: Floats) -> None:
    """Add the new segments to each node's `time_ill`, and their terms L · (H + L/2) to `harm`.

    A segment that was settled before gets only the part of H that is new.
    """
    for number in range(tree.counts[USED]):
        tree.below[number] = 0
    for number in range(tree.counts[USED] - 1, ROOT, -1):
        segment = tree.segments[number]
        node = segment["node"]
        own = 0.0
        if number >= tree.counts[SETTLED]:
            time_ill[node] += segment["length"]
            own = severity[node] * segment["length"]
        harm[node] += segment["length"] * (tree.below[number] + own / 2)
        tree.below[segment["parent"]] += tree.below[number] + own


@loop
def prune(tree: Tree) -> bool:
    """Keep only the segments of those who are ill, and their ancestors, in the same order.

    A segment that is needed only by the next in its line has the same future, so the two merge.
    Returns whether an ancestor had to go for lack of room.
    """
    overflowed = _find_needs(tree)
    renumbered = tree.renumbered
    kept = 1
    for number in range(1, tree.counts[USED]):
        segment = tree.segments[number]
        parent = renumbered[segment["parent"]]
        if tree.needs[number] == _UNNEEDED:
            renumbered[number] = ROOT
        elif parent != ROOT and tree.needs[segment["parent"]] == _BY_LINE:
            renumbered[number] = parent
            tree.segments[parent]["length"] += segment["length"]
        else:
            renumbered[number] = kept
            goes_on = parent != ROOT and segment["head"] != number
            segment["head"] = tree.segments[parent]["head"] if goes_on else kept
            segment["parent"] = parent
            tree.segments[kept] = segment
            kept += 1
    for present in tree.present:
        if present["segment"] != HEALTHY:
            present["segment"] = renumbered[present["segment"]]
    tree.counts[USED] = kept
    tree.counts[SETTLED] = kept
    return overflowed


@inlined
def _find_needs(tree: Tree) -> bool:
    """Say in `tree.needs` which segments must stay, and why.

    Should they fill more than half of the room, the oldest go too, so that `grow` can go on. The
    illness that they cause from then on is missing from their H, so their nodes' gains come out too
    low. The times ill are not affected. Returns whether that happened.
    """
    for number in range(tree.counts[USED]):
        tree.needs[number] = _UNNEEDED
    for present in tree.present:
        if present["segment"] != HEALTHY:
            tree.needs[present["segment"]] = _FOR_ITSELF
    room = len(tree.segments) // 2
    overflowed = False
    for number in range(tree.counts[USED] - 1, ROOT, -1):
        if room == 0 and tree.needs[number] != _UNNEEDED:
            overflowed = True
            tree.needs[number] = _UNNEEDED
        if tree.needs[number] == _UNNEEDED:
            continue
        if tree.needs[number] == _FOR_ITSELF:
            room -= 1
        segment = tree.segments[number]
        need = _FOR_ITSELF if segment["head"] == number else _BY_LINE
        tree.needs[segment["parent"]] = max(tree.needs[segment["parent"]], need)
    return overflowed
