"""The dynamic program on all jobs at once. Unlike the blocks, it loses nothing where a queue never ends."""

from acdr.graph import Solution
from acdr.methods import Search
from heuristics.dp.prover import SOURCE, Prover
from heuristics.plan import Plan
from heuristics.workers import Piece

SLICE = 0.02  # effort between two looks at what the other workers have found


class Whole:
    """It minimises the sum of a search. If that breaks a tie, the maximum must be proved already."""

    def __init__(self, search: Search, memory: int) -> None:
        self.search = self._part = search
        if search.goal.minimax:
            self._part = search.sub(search.graph, search.goal.only(search.goal.second))
        self._prover = Prover(self._part, search.value if search.goal.minimax else None, memory)
        self._seen: Solution | None = None

    @property
    def finished(self) -> bool:
        return self._prover.finished or self.search.proved

    def work(self, effort: float) -> None:
        search, part = self.search, self._part
        if part is not search and search.best is not self._seen:
            part.offer(search.best)
        self._prover.work(effort)
        if part is not search:
            if part.best is not self._seen:
                search.offer(part.best, SOURCE)
            self._seen = search.best
            search.prove_second(part.bound or 0)


class WholeWork:
    """A `whole` as work on a `plan`, for one worker at a time."""

    share = 1.0

    def __init__(self, whole: Whole, plan: Plan) -> None:
        self._whole, self._plan, self._taken = whole, plan, False

    def take(self) -> Piece | None:
        if self._taken or self._whole.finished:
            return None
        self._taken = True
        return Piece(SLICE, self._run)

    def _run(self) -> None:
        before = self._plan.search.best
        self._whole.work(SLICE)
        if self._plan.search.best is not before:
            self._plan.catch_up()
        self._taken = False
