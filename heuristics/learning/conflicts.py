"""From a conflict to a clause that rules it out: resolution back to the first unique implication point."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heuristics.compiled import inlined, inner
from heuristics.learning.trail import (
    AGAINST,
    ARC,
    CLAUSES,
    DEPTH,
    EARLIER,
    END,
    GLUE,
    LENGTH,
    LEVEL,
    NEEDED,
    REASON,
    SIZE,
    SOURCE,
    START,
    TARGET,
    UNNEEDED,
    VALUE,
    VIEW,
    WAITING,
    WHEN,
    Small,
    State,
    wide,
)

DECIDED = (1 << 30) + 2  # in place of a reason
FURTHEST = 24  # entries that are looked at to show that a literal follows from the others


class Agenda(NamedTuple):
    """The open choices in a heap, with those on top that took part in the latest conflicts."""

    heap: Small
    place: Small  # of each variable in the heap, or -1
    activity: NDArray[np.float64]  # negative for a variable that is no choice


class Scratch(NamedTuple):
    causes: Small  # entries of the trail, each with the value that is needed of it
    kept: Small
    marks: Small  # by view or by level


@inner
def promote(agenda: Agenda, variable: int, place: int) -> None:
    heap, activity = agenda.heap, agenda.activity
    while place and activity[heap[(place - 1) >> 1]] < activity[variable]:
        heap[place] = heap[(place - 1) >> 1]
        agenda.place[heap[place]] = place
        place = (place - 1) >> 1
    heap[place], agenda.place[variable] = variable, place


@inlined
def pop(state: State, agenda: Agenda) -> int:
    heap, activity = agenda.heap, agenda.activity
    state.counters[WAITING] -= 1
    top, size, place = heap[0], state.counters[WAITING], 0
    moved = heap[size]
    while 2 * place + 1 < size:
        child = 2 * place + 1
        child += child + 1 < size and activity[heap[child + 1]] > activity[heap[child]]
        if activity[heap[child]] <= activity[moved]:
            break
        heap[place], agenda.place[heap[child]] = heap[child], place
        place = child
    heap[place], agenda.place[moved] = moved, place
    agenda.place[top] = -1
    return int(top)


@inlined
def _cause(state: State, view: int, value: int, causes: Small, size: int) -> int:
    """Add the entry at which a literal came to hold, unless it always does."""
    trail, entry = state.trail, state.last[view]
    while trail[entry, LEVEL] and trail[trail[entry, EARLIER], VALUE] >= value:
        entry = trail[entry, EARLIER]
    causes[size, 0], causes[size, 1] = entry, value
    return size + (trail[entry, LEVEL] > 0)  # type: ignore[no-any-return]


@inner
def _explain(state: State, reason: int, view: int, value: int, against: int, causes: Small, size: int) -> int:
    """Add the weakest bounds from which `reason` gives `view >= value`, or a conflict if the view is -1."""
    if reason < 0:
        for k in range(state.clauses[~reason, START], state.clauses[~reason, END]):
            if state.literals[k, VIEW] != view:
                size = _cause(state, state.literals[k, VIEW] ^ 1, 2 - state.literals[k, VALUE], causes, size)
        return size
    arcs = state.arcs
    if against != UNNEEDED:
        size, value = _cause(state, arcs[reason, TARGET] ^ 1, against, causes, size), 2 - against
    for column in range(WHEN, ARC):
        if arcs[reason, column] != view ^ 1:
            size = _cause(state, arcs[reason, column], 1, causes, size)
    return _cause(state, arcs[reason, SOURCE], value - arcs[reason, LENGTH], causes, size)


@inlined
def _explain_entry(state: State, entry: int, value: int, causes: Small, size: int) -> int:
    trail = state.trail
    reason, view, against = wide(trail[entry, REASON]), wide(trail[entry, VIEW]), trail[entry, AGAINST]
    return _explain(state, reason, view, wide(value), wide(against), causes, wide(size))


@inlined
def _follows(state: State, entry: int, causes: Small) -> bool:
    """Whether the other needed entries imply what is needed of this one."""
    trail, size, looked = state.trail, 1, 0
    causes[0, 0], causes[0, 1] = entry, trail[entry, NEEDED]
    while size:
        size -= 1
        cause, value = causes[size, 0], causes[size, 1]
        if cause == entry or trail[cause, NEEDED] < value:
            looked += 1
            if trail[cause, REASON] == DECIDED or looked > FURTHEST or size > FURTHEST:
                return False
            size = _explain_entry(state, cause, value, causes, size)
    return True


@inner
def learn(state: State, agenda: Agenda, scratch: Scratch, conflict: int, bump: float) -> int:
    """Write a clause after the last one, with the literal that it asserts first. Returns the level to go back to."""
    trail, count, causes, kept = state.trail, state.counters, scratch.causes, scratch.kept
    against = wide(state.low[state.arcs[conflict, TARGET] ^ 1] if conflict >= 0 else UNNEEDED)
    size = _explain(state, conflict, -1, 0, against, causes, 0)
    entry, pending, older = count[SIZE], 0, 1
    while True:
        for k in range(size):
            cause = causes[k, 0]
            if trail[cause, NEEDED] == UNNEEDED:
                variable = wide(trail[cause, VIEW] >> 1)
                if agenda.activity[variable] >= 0:
                    agenda.activity[variable] += bump
                    if agenda.place[variable] >= 0:
                        promote(agenda, variable, wide(agenda.place[variable]))
                if trail[cause, LEVEL] == count[DEPTH]:
                    pending += 1
                else:
                    kept[older] = cause
                    older += 1
            trail[cause, NEEDED] = max(trail[cause, NEEDED], causes[k, 1])
        assert pending, "a conflict rests on the latest level, since all before it were propagated to the end"
        entry -= 1
        while trail[entry, NEEDED] == UNNEEDED:
            entry -= 1
        pending -= 1
        if not pending:
            break
        size = _explain_entry(state, entry, trail[entry, NEEDED], causes, 0)
        trail[entry, NEEDED] = UNNEEDED
    kept[0] = entry
    return _write(state, scratch, older)


@inlined
def _write(state: State, scratch: Scratch, size: int) -> int:
    """The negations of the kept entries, without those that others imply. The second is of the latest level."""
    trail, literals, clause, (causes, kept, marks) = state.trail, state.literals, state.counters[CLAUSES], scratch
    for k in range(size):
        if not k or not _follows(state, kept[k], causes):
            marks[trail[kept[k], VIEW]] = max(marks[trail[kept[k], VIEW]], kept[k])
    start = end = state.clauses[clause, START]
    back = 0
    for k in range(size):
        entry = kept[k]
        view, level = trail[entry, VIEW], trail[entry, LEVEL]
        if marks[view] == entry:
            marks[view], place = 0, end
            if k and level > back:
                literals[end, VIEW], literals[end, VALUE] = literals[start + 1, VIEW], literals[start + 1, VALUE]
                back, place = level, start + 1
            literals[place, VIEW], literals[place, VALUE] = view ^ 1, 2 - trail[entry, NEEDED]
            causes[end - start, 0] = level
            end += 1
        trail[entry, NEEDED] = UNNEEDED
    glue = 0
    for k in range(end - start):
        glue += 1 - marks[causes[k, 0]]
        marks[causes[k, 0]] = 1
    for k in range(end - start):
        marks[causes[k, 0]] = 0
    state.clauses[clause, END], state.clauses[clause, GLUE], state.clauses[clause + 1, START] = end, glue, end
    return back
