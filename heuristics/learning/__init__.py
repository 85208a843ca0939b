"""Lazy clause generation (Ohrimenko, Stuckey and Codish, 2009). docs/concepts/learning.md describes it."""

from functools import cache
from math import inf

from acdr.graph import AlternativeGraph, Solution
from acdr.methods import Search
from acdr.model.objectives import LEAST_MAX
from heuristics.compiled import warm_up
from heuristics.learning.model import Model, suits
from heuristics.learning.solver import Solver

SOURCE = "learning"
STEPS_PER_EFFORT = 100_000_000  # a step is a look at an arc or a literal, and an effort about a second
TURN = 3_000_000  # steps between two exchanges with the search
SHRUNK = 0.6  # at this share of its cap, a model is worth building again in narrower windows
SMALL_CAP = 50


class Learner:
    """It lowers the best schedule of `search` and raises the bound, and goes on where it left off."""

    def __init__(self, search: Search, deadline: float = inf) -> None:
        self.search = search
        self.deadline = deadline
        self.usable = suits(search.graph)
        self._solver: Solver | None = None
        self._longest = TURN

    def work(self, effort: float) -> None:
        search, steps = self.search, effort * STEPS_PER_EFFORT
        while steps > 0 and self.usable and not search.stopped and search.elapsed < self.deadline:
            best, cap = search.best, (search.value or 0) - 1
            if best is None or cap < search.floor:
                return
            steps -= self.turn(best, cap, steps)

    def _solver_for(self, cap: int, guess: Solution) -> Solver:
        if self._solver is not None:
            model = self._solver.model
            if max(model.floor, SHRUNK * (model.cap - SMALL_CAP)) <= cap <= model.cap:
                return self._solver
        self._solver = Solver(Model(self.search.graph, cap, guess))
        return self._solver

    def turn(self, guess: Solution, cap: int, steps: float = inf) -> int:
        """Look near a `guess` for delays up to `cap`, and report to the search. Returns the steps taken."""
        search, steps = self.search, int(min(steps, self._longest))
        try:
            turn = self._solver_for(cap, guess).run(min(search.floor, cap + 1), cap, steps, search.halt.flag)
        except OverflowError:
            self.usable = False
            return 0
        search.count(nodes=turn.conflicts)
        search.offer(turn.best, SOURCE)
        search.prove(turn.bound, SOURCE)
        if turn.best is None and not turn.conflicts and steps == self._longest:
            self._longest *= 2  # each turn starts at the root, so it must last for one descent at least
        return turn.steps


def _exercise(graph: AlternativeGraph) -> None:
    search = Search(graph, LEAST_MAX, 1e9)
    search.offer(Solution((0, 0), ((0, 1), (2, 3))))
    Learner(search).work(1)


@cache
def prepare() -> None:
    warm_up(_exercise)
