"""A partial selection, with heads and tails that are kept up to date and can be undone."""

from typing import NamedTuple

import numpy as np

from heuristics.bb.pairs import BEGIN, FINISH, HEAD, LENGTH, MIDDLE, SOURCE, TAIL, TARGET
from heuristics.compiled import inner, kernel
from heuristics.flat import FAR, Ints

# Entries of `top`.
TRAIL, DIRTY, EPOCH, CULPRIT = range(TOP_ENTRIES := 4)
# A row of the trail is (HEAD or TAIL, node, old length), (ARC, arc, 0) or (PAIR, pair, 0).
KIND, ITEM, OLD = range(TRAIL_COLUMNS := 3)
ARC, PAIR = 2, 3


class Selection(NamedTuple):
    upper: int
    length: Ints  # [HEAD or TAIL, node]
    arc: Ints
    pair: Ints
    side: Ints  # of each pair, or -1 while it is open
    newest: Ints  # [HEAD or TAIL, node]: the last arc selected that leaves or enters it
    older: Ints  # [HEAD or TAIL, arc]: the one before that
    watch_from: Ints  # for each node, its range in `watch`
    watch: Ints  # the pairs that have an arc at a node
    saved: Ints  # [HEAD or TAIL, node]: the epoch in which the trail last took its length
    queue: Ints
    queued: Ints
    dirty: Ints  # nodes whose pairs need a look
    is_dirty: Ints
    top: Ints


@kernel
def empty_selection(length: Ints, arc: Ints, pair: Ints, fixed: int, upper: int) -> Selection:
    nodes = length.shape[1]
    watch_from, last_pair = np.zeros(nodes + 2, np.int64), np.full(nodes, -1, np.int64)
    watch = np.empty(2 * len(arc), np.int64)
    for filling in range(2):  # count first, and then fill
        for p in range(len(pair)):
            for k in range(pair[p, BEGIN], pair[p, FINISH]):
                for end in range(2):
                    i = arc[k, end]
                    if last_pair[i] != 2 * p + filling:
                        last_pair[i] = 2 * p + filling
                        if filling:
                            watch[watch_from[i + 1]] = p
                        watch_from[i + 2 - filling] += 1
        if not filling:
            for i in range(nodes + 1):
                watch_from[i + 1] += watch_from[i]
    s = Selection(
        upper,
        length,
        arc,
        pair,
        np.full(len(pair), -1, np.int64),
        np.full((2, nodes), -1, np.int64),
        np.empty((2, len(arc)), np.int64),
        watch_from,
        watch,
        np.full((2, nodes), -1, np.int64),
        np.empty(nodes + 1, np.int64),
        np.zeros(nodes, np.int64),
        np.empty(nodes, np.int64),
        np.zeros(nodes, np.int64),
        np.zeros(TOP_ENTRIES, np.int64),
    )
    for k in range(fixed):
        _link(s, k)
    return s


@inner
def slack(s: Selection, p: int, side: int) -> int:
    """The upper bound less the longest path from 0 to * through an arc of this side."""
    longest = -FAR
    for k in range(s.pair[p, BEGIN + side], s.pair[p, MIDDLE + side]):
        longest = max(longest, s.length[HEAD, s.arc[k, SOURCE]] + s.arc[k, LENGTH] + s.length[TAIL, s.arc[k, TARGET]])
    return s.upper - longest


@inner
def shortfall(s: Selection, times: Ints, p: int, side: int) -> int:
    """By how much a timing breaks the arcs of this side. It obeys them if this is not positive."""
    worst = -FAR
    for k in range(s.pair[p, BEGIN + side], s.pair[p, MIDDLE + side]):
        worst = max(worst, times[s.arc[k, SOURCE]] + s.arc[k, LENGTH] - times[s.arc[k, TARGET]])
    return worst


@inner
def select(s: Selection, trail: Ints, p: int, side: int) -> bool:
    """Add one side of a pair. False if that closes a positive cycle or passes the upper bound."""
    s.side[p], s.top[CULPRIT] = side, p
    _remember(s, trail, PAIR, p, 0)
    for k in range(s.pair[p, BEGIN + side], s.pair[p, MIDDLE + side]):
        _link(s, k)
        _remember(s, trail, ARC, k, 0)
        if not (_spread(s, trail, k, HEAD) and _spread(s, trail, k, TAIL)):
            return False
    return True


@inner
def settle(s: Selection, trail: Ints, p: int) -> bool:
    """The dynamic implication: if one side of an open pair would pass the upper bound, take the other."""
    if s.side[p] < 0:
        for side in range(2):
            if slack(s, p, side) < 0:
                return select(s, trail, p, 1 - side)
    return True


@inner
def imply(s: Selection, trail: Ints) -> bool:
    """Settle the pairs at every node whose head or tail has grown, until none grows."""
    while s.top[DIRTY] > 0:
        s.top[DIRTY] -= 1
        i = s.dirty[s.top[DIRTY]]
        s.is_dirty[i] = 0
        for k in range(s.watch_from[i], s.watch_from[i + 1]):
            if not settle(s, trail, s.watch[k]):
                return False
    return True


@inner
def undo(s: Selection, trail: Ints, mark: int) -> None:
    for k in range(s.top[DIRTY]):
        s.is_dirty[s.dirty[k]] = 0
    for row in range(s.top[TRAIL] - 1, mark - 1, -1):
        kind, item = trail[row, KIND], trail[row, ITEM]
        if kind == PAIR:
            s.side[item] = -1
        elif kind == ARC:
            for way in range(2):
                s.newest[way, s.arc[item, way]] = s.older[way, item]
        else:
            s.length[kind, item] = trail[row, OLD]
    s.top[TRAIL], s.top[DIRTY] = mark, 0


@inner
def _link(s: Selection, k: int) -> None:
    for way in range(2):
        s.older[way, k] = s.newest[way, s.arc[k, way]]
        s.newest[way, s.arc[k, way]] = k


@inner
def _remember(s: Selection, trail: Ints, kind: int, item: int, old: int) -> None:
    row = s.top[TRAIL]
    trail[row, KIND], trail[row, ITEM], trail[row, OLD] = kind, item, old
    s.top[TRAIL] = row + 1


@inner
def _spread(s: Selection, trail: Ints, new: int, way: int) -> bool:
    """Raise the heads behind a new arc, or the tails before it.

    All was consistent without the arc. So if the rise comes back to where the arc starts, it has
    gone round a positive cycle, which the negative arcs of speed limits and holdings make possible.
    """
    origin = s.arc[new, way]
    if s.length[way, origin] + s.arc[new, LENGTH] <= s.length[way, s.arc[new, 1 - way]]:
        return True
    s.queue[0], front, back, fits = origin, 0, 1, True
    while front != back:
        i = s.queue[front]
        front = front + 1 if front + 1 < len(s.queue) else 0
        s.queued[i] = 0
        k = s.newest[way, i]
        while fits and k >= 0:
            j, length = s.arc[k, 1 - way], s.length[way, i] + s.arc[k, LENGTH]
            k = s.older[way, k]
            if length <= s.length[way, j]:
                continue
            fits = j != origin and length + s.length[1 - way, j] <= s.upper
            if s.saved[way, j] != s.top[EPOCH]:
                s.saved[way, j] = s.top[EPOCH]
                _remember(s, trail, way, j, s.length[way, j])
            s.length[way, j] = length
            if not s.is_dirty[j]:
                s.is_dirty[j], s.dirty[s.top[DIRTY]] = 1, j
                s.top[DIRTY] += 1
            if not s.queued[j]:
                s.queued[j], s.queue[back] = 1, j
                back = back + 1 if back + 1 < len(s.queue) else 0
    return fits
