"""Traffic above capacity. No proof is near there, so the time goes to annealing."""

from collections.abc import Iterator
from itertools import count

from acdr.graph.placement import greedy
from acdr.methods import Search
from heuristics.anneal import chunk, hurried, max_share
from heuristics.anneal.annealers import MaxAnnealer
from heuristics.anneal.queues import FEWEST_MOVES
from heuristics.anneal.sweep import drain_all, sweep
from heuristics.anneal.tables import headway
from heuristics.dp.prover import bare
from heuristics.hybrid.maximum import MOST_JOBS
from heuristics.plan import Plan

MOVES_PER_WAIT = 4000  # for each job that is several places late, before any exact work
PATIENCE = 100_000
MOVES_PER_EFFORT = 10_000_000
WIDE_GAP = 0.3
LATE, QUEUED = 3, 0.1  # a long instance is annealed first if this share of its jobs is so many headways late
CALM = 0.2  # headways of delay for each job, up to which a sum gets no drain
MOVES_PER_HEADWAY, MOST_FIRST_MOVES = 12_000, 900_000  # of total delay, in the sweeps before any bound
LONG_QUEUE = 30  # jobs, from which greedy placement is as good as the first moments of annealing


class Overload:
    """The annealing that a maximum delay gets on top of its usual turns."""

    def __init__(self, search: Search, annealer: MaxAnnealer) -> None:
        self.search, self.annealer = search, annealer

    def start(self) -> None:
        """Anneal for as long as the queue calls for, which is not at all if it is short."""
        search, made, idle = self.search, 0, 0
        if self.annealer.queued >= LONG_QUEUE and not hurried(search):
            search.offer(greedy(search.graph, False, lambda: search.stopped), "greedy")
        while made < MOVES_PER_WAIT * self._waiting() and self._busy():
            before, moves = search.value, self._anneal()
            made, idle = made + moves, idle + moves if search.value == before else 0
            if idle >= PATIENCE and not self.annealer.queued:  # a busy day may be at its optimum already
                return

    def between(self, effort: float) -> None:
        """After exact work of this effort, anneal for longer the less it has proved."""
        made = 0
        while made < effort * MOVES_PER_EFFORT * _gap_share(self.search) and self._busy():
            made += self._anneal()

    def _waiting(self) -> int:
        """The jobs that are several places late, or 0 where exact work may well be quicker than annealing."""
        count, waiting = len(self.search.graph.jobs), self.annealer.waiting(LATE)
        return waiting if self.annealer.queued or (count > MOST_JOBS and waiting >= QUEUED * count) else 0

    def _anneal(self) -> int:
        self.annealer.run(moves := chunk(self.search))
        return moves

    def _busy(self) -> bool:
        search = self.search
        in_time = not search.stopped and search.elapsed < search.time_limit * max_share(search)
        return in_time and self.annealer.usable and not search.first_proved


class Drains:
    """The drains that a sum gets before it is swept. A sweep alone cannot shorten a queue, as it pins the followers."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self._turns = plan, count()
        self._moves: float = MOVES_PER_WAIT
        self._suited = plan.cap is None and not bare(plan.graph)

    def run(self) -> None:
        """Drain for longer the more delay there is. The next round gets more if this one gains, or else less."""
        plan, search, made, before = self.plan, self.plan.search, 0, self.plan.search.value
        while self._suited and not (search.stopped or hurried(search)) and self._worth(made):
            made += drain_all(plan, next(self._turns))
        self._moves *= 0.5 if search.value == before else 2

    def _worth(self, made: int) -> bool:
        plan, jobs = self.plan, len(self.plan.flown)
        backlog = min(jobs, 2 * (plan.score(range(jobs)).total / headway(plan.graph) - CALM * jobs))
        return made + FEWEST_MOVES * jobs < self._moves * _gap_share(plan.search) * backlog


def first_sweeps(plan: Plan, turns: Iterator[int]) -> None:
    """Sweep twice before any bound. In an airspace, go on for longer the more delay there is, as proofs take longer."""
    search, jobs, made = plan.search, range(len(plan.flown)), 0
    per_second = 0 if search.goal.minimax or bare(plan.graph) else MOVES_PER_HEADWAY / headway(plan.graph)
    while not search.stopped:
        moves = sweep(plan, turn := next(turns))
        made += moves
        if turn and (not moves or made + moves > min(MOST_FIRST_MOVES, per_second * plan.score(jobs).total)):
            return


def _gap_share(search: Search) -> float:
    """1 while the gap is wide, and next to nothing once a proof is in sight."""
    value = search.value or 0
    return min(1, (value - (search.bound or 0)) / (WIDE_GAP * value)) ** 2 if value else 0
