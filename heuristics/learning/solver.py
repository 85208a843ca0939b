"""What lasts from turn to turn: bounds, activities, and the clauses of least glue (Audemard and Simon, 2009)."""

from math import sqrt
from typing import NamedTuple

import numpy as np

from acdr.graph import Solution
from heuristics.flat import Ints
from heuristics.learning import trail as col
from heuristics.learning.conflicts import Agenda, Scratch
from heuristics.learning.descent import CONFLICTS, EXHAUSTED, OVERFLOWED, SCHEDULES, Guide, descend, index
from heuristics.learning.model import Model
from heuristics.learning.trail import ARC, CLAUSES, DELAY, END, GLUE, START, STEPS, Small, State

TRAIL = 1 << 19  # entries, of which only those in use take memory
NEW_CLAUSES = 4000  # in a turn
NEW_LITERALS = 30 * NEW_CLAUSES
KEPT = 1500  # learned clauses at first. It grows with the root of the number of turns.


class Turn(NamedTuple):
    best: Solution | None
    bound: int
    steps: int
    conflicts: int


class Solver:
    """The search of one model, in turns."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self._low = model.low.copy()
        self._activity = np.where(model.is_choice, 0.0, -1.0)
        self._guide = Guide(model.guess.copy(), np.zeros(CONFLICTS + 1, np.int64))
        self._turns = 0
        sizes = np.array([len(clause) for clause in model.clauses], np.int32)
        literals = np.array([(view, 1) for clause in model.clauses for view in clause], np.int32)
        self._keep(sizes, np.zeros_like(sizes), literals.reshape(-1, 2))

    def run(self, bound: int, cap: int, steps: int, halt: Ints) -> Turn:
        """Look for delays from `bound` to `cap`, which may only narrow. Raises OverflowError if it runs out of room."""
        low, guide, views = self._low, self._guide, len(self._low)
        low[DELAY], low[DELAY ^ 1] = max(low[DELAY], bound), max(low[DELAY ^ 1], 1 - cap)
        if low[DELAY] + low[DELAY ^ 1] > 1:
            return Turn(None, self._claim(cap + 1), 1, 0)
        guide.tally[[SCHEDULES, CONFLICTS]] = 0
        state = self._state()
        agenda = Agenda(np.empty(views // 2, np.int32), np.full(views // 2, -1, np.int32), self._activity)
        causes, kept = np.empty((2 * views + 64, 2), np.int32), np.empty(len(state.trail), np.int32)
        outcome = descend(state, agenda, Scratch(causes, kept, np.zeros(views, np.int32)), guide, steps, halt)
        if outcome == OVERFLOWED:
            raise OverflowError
        best = self.model.read(guide.best) if guide.tally[SCHEDULES] else None
        unbeaten = int(guide.best[DELAY]) if best else cap + 1
        if outcome != EXHAUSTED:
            self._forget(state)
        bound = unbeaten if outcome == EXHAUSTED else min(unbeaten, int(low[DELAY]))
        return Turn(best, self._claim(bound), int(state.counters[STEPS]), int(guide.tally[CONFLICTS]))

    def _claim(self, bound: int) -> int:
        """The model says nothing of delays below its floor, unless it rules out the floor itself."""
        return bound if bound > self.model.floor else 0

    def _state(self) -> State:
        low, count, known = self._low, np.zeros(col.COUNTERS, np.int64), len(self._clauses)
        arcs_of = np.zeros(len(low) + 1, np.int32)
        index(self.model.arcs, low, arcs_of, np.empty((0, ARC), np.int32))
        arcs_of = arcs_of.cumsum(dtype=np.int32)
        arcs = np.empty((arcs_of[-1], ARC), np.int32)
        index(self.model.arcs, low, arcs_of, arcs)
        clauses = np.empty((known + NEW_CLAUSES, col.CLAUSE_COLUMNS), np.int32)
        literals = np.empty((len(self._literals) + NEW_LITERALS + len(low), col.VALUE + 1), np.int32)
        clauses[:known], literals[: len(self._literals)] = self._clauses, self._literals
        count[CLAUSES], clauses[known, START] = known, len(self._literals)
        trail = np.empty((TRAIL + 2 * len(low) + len(clauses), col.TRAIL_COLUMNS), np.int32)
        watches, watches_of = np.empty((2 * len(clauses), col.WATCH_COLUMNS), np.int32), np.full(len(low), -1, np.int32)
        return State(low, np.zeros_like(low), trail, arcs, arcs_of, clauses, literals, watches, watches_of, count)

    def _forget(self, state: State) -> None:
        """Keep the model's own clauses, whose glue is 0, and the learned ones that joined few levels or are recent."""
        clauses = state.clauses[: state.counters[CLAUSES]]
        self._turns += 1
        most = len(self.model.clauses) + int(KEPT * sqrt(1 + self._turns / 20))
        if 2 * len(clauses) > 3 * most:
            age = np.linspace(2, 1, len(clauses))
            clauses = clauses[np.sort(np.argsort(clauses[:, GLUE] * age, kind="stable")[:most])]
        sizes = clauses[:, END] - clauses[:, START]
        places = np.arange(sizes.sum()) + np.repeat(clauses[:, END] - sizes.cumsum(), sizes)
        self._keep(sizes, clauses[:, GLUE], state.literals[places])

    def _keep(self, sizes: Small, glues: Small, literals: Small) -> None:
        ends = sizes.cumsum(dtype=np.int32)
        self._clauses, self._literals = np.column_stack([ends - sizes, ends, glues]), literals
