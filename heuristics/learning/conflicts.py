"""Conflict analysis: resolution back to the first unique implication point (Marques-Silva and Sakallah, 1999)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heuristics.compiled import inlined, inner
from heuristics.learning import trail as col
from heuristics.learning.trail import ARC, UNNEEDED, Small, State, wide

# Columns of `causes`: an entry of the trail, and the value that is needed of it. `_write` keeps levels in the first.
CAUSE, WANTED = range(2)
DECIDED = (1 << 30) + 2  # in place of a reason
FURTHEST = 24  # entries that are looked at to show that a literal follows from the others


class Agenda(NamedTuple):
    """The open choices in a heap, with those on top that took part in the latest conflicts."""

    heap: Small
    place: Small  # of each variable in the heap, or -1
    activity: NDArray[np.float64]  # negative for a variable that is no choice


class Scratch(NamedTuple):
    causes: Small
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
    state.counters[col.WAITING] -= 1
    top, size, place = heap[0], state.counters[col.WAITING], 0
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
    while trail[entry, col.LEVEL] and trail[trail[entry, col.EARLIER], col.VALUE] >= value:
        entry = trail[entry, col.EARLIER]
    causes[size, CAUSE], causes[size, WANTED] = entry, value
    return size + (trail[entry, col.LEVEL] > 0)  # type: ignore[no-any-return]


@inner
def _explain(state: State, reason: int, view: int, value: int, against: int, causes: Small, size: int) -> int:
    """Add the weakest bounds from which `reason` gives `view >= value`, or a conflict if the view is -1."""
    if reason < 0:
        for k in range(state.clauses[~reason, col.START], state.clauses[~reason, col.END]):
            if state.literals[k, col.VIEW] != view:
                size = _cause(state, state.literals[k, col.VIEW] ^ 1, 2 - state.literals[k, col.VALUE], causes, size)
        return size
    arcs = state.arcs
    if against != UNNEEDED:
        size, value = _cause(state, arcs[reason, col.TARGET] ^ 1, against, causes, size), 2 - against
    for column in range(col.WHEN, ARC):
        if arcs[reason, column] != view ^ 1:
            size = _cause(state, arcs[reason, column], 1, causes, size)
    return _cause(state, arcs[reason, col.SOURCE], value - arcs[reason, col.LENGTH], causes, size)


@inlined
def _explain_entry(state: State, entry: int, value: int, causes: Small, size: int) -> int:
    trail = state.trail
    reason, view, against = wide(trail[entry, col.REASON]), wide(trail[entry, col.VIEW]), trail[entry, col.AGAINST]
    return _explain(state, reason, view, wide(value), wide(against), causes, wide(size))


@inlined
def _follows(state: State, entry: int, causes: Small) -> bool:
    """Whether the other needed entries imply what is needed of this one."""
    trail, size, looked = state.trail, 1, 0
    causes[0, CAUSE], causes[0, WANTED] = entry, trail[entry, col.NEEDED]
    while size:
        size -= 1
        cause, value = causes[size, CAUSE], causes[size, WANTED]
        if cause == entry or trail[cause, col.NEEDED] < value:
            looked += 1
            if trail[cause, col.REASON] == DECIDED or looked > FURTHEST or size > FURTHEST:
                return False
            size = _explain_entry(state, cause, value, causes, size)
    return True


@inner
def learn(state: State, agenda: Agenda, scratch: Scratch, conflict: int, bump: float) -> int:
    """Write a clause after the last one, with the literal that it asserts first. Returns the level to go back to."""
    trail, count, causes, kept = state.trail, state.counters, scratch.causes, scratch.kept
    against = wide(state.low[state.arcs[conflict, col.TARGET] ^ 1] if conflict >= 0 else UNNEEDED)
    size = _explain(state, conflict, -1, 0, against, causes, 0)
    entry, pending, older = count[col.SIZE], 0, 1
    while True:
        for k in range(size):
            cause = causes[k, CAUSE]
            if trail[cause, col.NEEDED] == UNNEEDED:
                variable = wide(trail[cause, col.VIEW] >> 1)
                if agenda.activity[variable] >= 0:
                    agenda.activity[variable] += bump
                    if agenda.place[variable] >= 0:
                        promote(agenda, variable, wide(agenda.place[variable]))
                if trail[cause, col.LEVEL] == count[col.DEPTH]:
                    pending += 1
                else:
                    kept[older] = cause
                    older += 1
            trail[cause, col.NEEDED] = max(trail[cause, col.NEEDED], causes[k, WANTED])
        assert pending, "a conflict rests on the latest level, since all before it were propagated to the end"
        entry -= 1
        while trail[entry, col.NEEDED] == UNNEEDED:
            entry -= 1
        pending -= 1
        if not pending:
            break
        size = _explain_entry(state, entry, trail[entry, col.NEEDED], causes, 0)
        trail[entry, col.NEEDED] = UNNEEDED
    kept[0] = entry
    return _write(state, scratch, older)


@inlined
def _write(state: State, scratch: Scratch, size: int) -> int:
    """The negations of the kept entries, without those that others imply. The second is of the latest level."""
    trail, literals, clause, (causes, kept, marks) = state.trail, state.literals, state.counters[col.CLAUSES], scratch
    for k in range(size):
        if not k or not _follows(state, kept[k], causes):
            marks[trail[kept[k], col.VIEW]] = max(marks[trail[kept[k], col.VIEW]], kept[k])
    start = end = state.clauses[clause, col.START]
    back = 0
    for k in range(size):
        entry = kept[k]
        view, level = trail[entry, col.VIEW], trail[entry, col.LEVEL]
        if marks[view] == entry:
            marks[view], place = 0, end
            if k and level > back:
                literals[end, col.VIEW] = literals[start + 1, col.VIEW]
                literals[end, col.VALUE] = literals[start + 1, col.VALUE]
                back, place = level, start + 1
            literals[place, col.VIEW], literals[place, col.VALUE] = view ^ 1, 2 - trail[entry, col.NEEDED]
            causes[end - start, CAUSE] = level
            end += 1
        trail[entry, col.NEEDED] = UNNEEDED
    glue = 0
    for k in range(end - start):
        glue += 1 - marks[causes[k, CAUSE]]
        marks[causes[k, CAUSE]] = 1
    for k in range(end - start):
        marks[causes[k, CAUSE]] = 0
    state.clauses[clause, col.END], state.clauses[clause, col.GLUE] = end, glue
    state.clauses[clause + 1, col.START] = end
    return back
