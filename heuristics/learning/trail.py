"""Bounds, the reasons for them, and their propagation through conditional arcs and clauses.

Every variable x has two views: 2x stands for x, and 2x + 1 for 1 - x. Only lower bounds are kept, since the upper
bound of one view is a lower bound of the other. A literal says `view >= value`, and its negation is
`view ^ 1 >= 2 - value`. A choice is a variable from 0 to 1, and one of its views holds once that is at least 1.
"""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from heuristics.compiled import inlined, inner

Small = NDArray[np.int32]
wide = cast(Callable[[Any], int], np.int64)  # a kernel is compiled again for each width of its arguments

ZERO, TRUE, DELAY, FIRST_VIEW = 0, 1, 2, 4  # the views of the constant 0, and of the maximum delay
# Columns of an arc: target >= source + length, if the three choices from WHEN on all hold.
SOURCE, TARGET, LENGTH, WHEN = range(4)
ARC = WHEN + 3
# Columns of the trail. EARLIER is the view's previous entry. REASON is an arc, or ~clause. Where an arc rules out
# a choice, AGAINST is the bound of its target that it ran into. NEEDED is the part of VALUE that a conflict rests on.
VIEW, VALUE, EARLIER, LEVEL, REASON, AGAINST, NEEDED = range(TRAIL_COLUMNS := 7)
UNNEEDED = -(1 << 31)
# Columns of a clause: the range of its literals, of which the first two are watched, and how many levels it joined.
START, END, GLUE = range(CLAUSE_COLUMNS := 3)
# Columns of a watch, of which clause c has 2c and 2c + 1. It wakes at THRESHOLD, unless the literal SPARE holds.
NEXT, THRESHOLD, SPARE, SPARE_VALUE = range(WATCH_COLUMNS := 4)
# Counters.
SIZE, HEAD, DEPTH, CLAUSES, WAITING, STEPS = range(COUNTERS := 6)
NO_CONFLICT, FULL = 1 << 30, (1 << 30) + 1  # in place of the reason for a conflict. FULL says the trail has no room.


class State(NamedTuple):
    low: Small
    last: Small  # each view's latest entry in the trail
    trail: Small
    arcs: Small  # grouped by the view that wakes them
    arcs_of: Small
    clauses: Small
    literals: Small
    watches: Small
    watches_of: Small
    counters: NDArray[np.int64]


@inlined
def lift(state: State, view: int, value: int, reason: int, against: int) -> None:
    trail, entry = state.trail, state.counters[SIZE]
    trail[entry, VIEW], trail[entry, VALUE], trail[entry, EARLIER] = view, value, state.last[view]
    trail[entry, LEVEL], trail[entry, REASON], trail[entry, AGAINST] = state.counters[DEPTH], reason, against
    trail[entry, NEEDED] = UNNEEDED
    state.low[view], state.last[view], state.counters[SIZE] = value, entry, entry + 1


@inlined
def watch(state: State, clause: int, slot: int, number: int) -> None:
    """Let the watch `number` wake when the first or the second literal of its clause fails."""
    literals, watches, start = state.literals, state.watches, state.clauses[clause, START]
    view, spare = literals[start + slot, VIEW] ^ 1, start + 1 - slot
    watches[number, NEXT], watches[number, THRESHOLD] = state.watches_of[view], 2 - literals[start + slot, VALUE]
    watches[number, SPARE], watches[number, SPARE_VALUE] = literals[spare, VIEW], literals[spare, VALUE]
    state.watches_of[view] = number


@inner
def propagate(state: State) -> int:
    """Propagate the new entries of the trail. Returns the reason for a conflict, NO_CONFLICT or FULL."""
    low, arcs, count = state.low, state.arcs, state.counters
    while count[HEAD] < count[SIZE]:
        view = state.trail[count[HEAD], VIEW]
        count[HEAD] += 1
        if state.last[view] >= count[HEAD]:
            continue  # a later entry says more
        first, end = state.arcs_of[view], state.arcs_of[view + 1]
        if count[SIZE] + end - first + count[CLAUSES] + 2 >= len(state.trail):
            return FULL
        count[STEPS] += end - first + 8
        for index in range(first, end):
            arc = np.uint64(index)  # unsigned, it is not checked for counting from the end
            target = np.uint32(arcs[arc, TARGET])
            value = low[np.uint32(arcs[arc, SOURCE])] + arcs[arc, LENGTH]
            if value <= low[target]:
                continue
            a, b, c = np.uint32(arcs[arc, WHEN]), np.uint32(arcs[arc, WHEN + 1]), np.uint32(arcs[arc, WHEN + 2])
            holding = low[a] + low[b] + low[c]
            if holding < 2:
                continue
            against = low[target ^ np.uint32(1)]
            if value + against <= 1:
                if holding == 3:
                    lift(state, wide(target), value, index, UNNEEDED)
            elif holding == 3:
                return index
            else:
                undecided = b if not low[b] else c
                opposite = (a if not low[a] else undecided) ^ 1
                if not low[opposite]:
                    lift(state, wide(opposite), 1, index, against)
        conflict = _wake(state, view)
        if conflict != NO_CONFLICT:
            return conflict
    return NO_CONFLICT


@inlined
def _wake(state: State, view: int) -> int:
    """Visit the clauses that watch a literal which this view's bound has made false."""
    low, watches, literals = state.low, state.watches, state.literals
    previous, following, bound = -1, state.watches_of[view], low[view]
    while following >= 0:
        number, following = following, watches[following, NEXT]
        state.counters[STEPS] += 2
        if watches[number, THRESHOLD] > bound or low[watches[number, SPARE]] >= watches[number, SPARE_VALUE]:
            previous = number
            continue
        clause = number >> 1
        start, end = state.clauses[clause, START], state.clauses[clause, END]
        slot = 0 if literals[start, VIEW] == view ^ 1 else 1
        own, other, value = start + slot, literals[start + 1 - slot, VIEW], literals[start + 1 - slot, VALUE]
        watches[number, SPARE], watches[number, SPARE_VALUE] = other, value
        if low[other] >= value:
            previous = number
            continue
        found = start + 2
        while found < end and low[literals[found, VIEW] ^ 1] + literals[found, VALUE] > 1:
            found += 1
        state.counters[STEPS] += found - start
        if found == end:
            if low[other ^ 1] + value > 1:
                return wide(~clause)
            lift(state, other, value, ~clause, UNNEEDED)
            previous = number
            continue
        for column in range(VALUE + 1):
            literals[own, column], literals[found, column] = literals[found, column], literals[own, column]
        if previous < 0:
            state.watches_of[view] = following
        else:
            watches[previous, NEXT] = following
        watch(state, clause, slot, number)
    return NO_CONFLICT
