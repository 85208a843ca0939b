"""Conflict-driven search with activities and restarts (Moskewicz et al., 2001). Each schedule lowers the cap."""

from typing import NamedTuple

from heuristics.compiled import inner
from heuristics.flat import Ints
from heuristics.learning import trail as col
from heuristics.learning.conflicts import DECIDED, Agenda, Scratch, learn, pop, promote
from heuristics.learning.trail import (
    ARC,
    DELAY,
    FIRST_VIEW,
    FULL,
    NO_CONFLICT,
    UNNEEDED,
    Small,
    State,
    lift,
    propagate,
    watch,
    wide,
)

RESTART = 40  # conflicts
RECENCY = 1.15  # what a conflict adds to the activity of its choices, against the one before it
LARGEST_BUMP = 1e200
PAUSED, EXHAUSTED, OVERFLOWED = range(3)
# The tally. The first decision asks for a delay that is STRIDE below the cap, which doubles with each schedule.
SCHEDULES, STRIDE, CONFLICTS = range(3)


class Guide(NamedTuple):
    best: Small  # the lower bounds of the views in the best schedule, which decisions follow
    tally: Ints


@inner
def index(arcs: Small, low: Small, arcs_of: Small, grouped: Small) -> None:
    """Group the arcs that can still act, and their mirror images, by the views that wake them.

    The first call counts them into `arcs_of`. Once that holds the end of each group, the second fills `grouped`."""
    for arc in range(len(arcs)):
        source, target, length = arcs[arc, col.SOURCE], arcs[arc, col.TARGET], arcs[arc, col.LENGTH]
        dead = low[arcs[arc, col.WHEN] ^ 1] + low[arcs[arc, col.WHEN + 1] ^ 1] + low[arcs[arc, col.WHEN + 2] ^ 1]
        if dead or 1 - low[source ^ 1] + length <= low[target]:
            continue
        for _ in range(2):
            for column in range(col.WHEN - 1, ARC):
                view = source if column < col.WHEN else arcs[arc, column]
                if column >= col.WHEN and low[view]:
                    continue
                if len(grouped):
                    arcs_of[view] -= 1
                    row = arcs_of[view]
                    grouped[row, col.SOURCE], grouped[row, col.TARGET] = source, target
                    for other in range(col.LENGTH, ARC):
                        grouped[row, other] = arcs[arc, other]
                else:
                    arcs_of[view] += 1
            source, target = target ^ 1, source ^ 1


@inner
def _undo(state: State, agenda: Agenda, level: int) -> None:
    trail, count = state.trail, state.counters
    while trail[count[col.SIZE] - 1, col.LEVEL] > level:
        count[col.SIZE] -= 1
        view, earlier = trail[count[col.SIZE], col.VIEW], trail[count[col.SIZE], col.EARLIER]
        state.low[view], state.last[view] = trail[earlier, col.VALUE], earlier
        if agenda.activity[view >> 1] >= 0 and agenda.place[view >> 1] < 0:
            promote(agenda, wide(view >> 1), count[col.WAITING])
            count[col.WAITING] += 1
    count[col.HEAD], count[col.DEPTH] = min(count[col.HEAD], count[col.SIZE]), level


@inner
def descend(state: State, agenda: Agenda, scratch: Scratch, guide: Guide, steps: int, halt: Ints) -> int:
    """Search for about so many steps, or until the clauses have no room. It starts and ends with no decision made."""
    low, count, best, tally = state.low, state.counters, guide.best, guide.tally
    for view in range(len(low)):
        lift(state, view, low[view], DECIDED, UNNEEDED)
        if view & 1 and agenda.activity[view >> 1] >= 0:
            promote(agenda, view >> 1, count[col.WAITING])
            count[col.WAITING] += 1
    for number in range(2 * count[col.CLAUSES]):
        watch(state, number >> 1, number & 1, number)
    bump, patience = 1.0, RESTART
    while True:
        conflict = propagate(state)
        if conflict == FULL or (conflict != NO_CONFLICT and not count[col.DEPTH]):
            _undo(state, agenda, 0)
            return OVERFLOWED if conflict == FULL else EXHAUSTED
        clause = count[col.CLAUSES]
        if conflict != NO_CONFLICT:
            if clause + 2 >= len(state.clauses) or state.clauses[clause, col.START] + len(low) >= len(state.literals):
                break
            _undo(state, agenda, learn(state, agenda, scratch, conflict, bump))
            start = state.clauses[clause, col.START]
            lift(state, state.literals[start, col.VIEW], state.literals[start, col.VALUE], ~clause, UNNEEDED)
            if state.clauses[clause, col.END] > start + 1:
                for slot in range(2):
                    watch(state, clause, slot, 2 * clause + slot)
                count[col.CLAUSES] += 1
            bump, patience = bump * RECENCY, patience - 1
            tally[CONFLICTS] += 1
        elif count[col.STEPS] > steps or halt[0] or bump > LARGEST_BUMP:
            break
        elif patience <= 0:
            _undo(state, agenda, 0)
            patience, tally[STRIDE] = RESTART, tally[STRIDE] // 2
        elif not count[col.DEPTH] and tally[STRIDE] and low[DELAY ^ 1] + low[DELAY] < 0:
            stride = min(tally[STRIDE], (1 - low[DELAY ^ 1] - low[DELAY]) // 2)
            count[col.DEPTH] += 1
            lift(state, DELAY ^ 1, low[DELAY ^ 1] + stride, DECIDED, UNNEEDED)
        elif count[col.WAITING]:
            view = 2 * pop(state, agenda)
            if not low[view] and not low[view + 1]:
                count[col.DEPTH] += 1
                lift(state, view + 1 - best[view], 1, DECIDED, UNNEEDED)
        else:
            for view in range(len(low)):
                best[view] = low[view]
            tally[SCHEDULES], tally[STRIDE], patience = tally[SCHEDULES] + 1, 2 * tally[STRIDE] + 4, RESTART
            _undo(state, agenda, 0)
            if best[DELAY] == low[DELAY]:
                return EXHAUSTED
            lift(state, DELAY ^ 1, 2 - best[DELAY], DECIDED, UNNEEDED)
    _undo(state, agenda, 0)
    for variable in range(FIRST_VIEW // 2, len(agenda.activity)):
        if agenda.activity[variable] > 0:
            agenda.activity[variable] /= bump
    return PAUSED
