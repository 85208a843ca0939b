"""Simulated annealing of a sum by decomposition in time: one window of jobs after another, among fixed neighbours.

So a long day costs in proportion to its length.
"""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import TypeVar

from heuristics.anneal.annealers import COLD, SOURCE, Effort, polish
from heuristics.anneal.queues import moves_in
from heuristics.anneal.rng import seeded
from heuristics.plan import Plan

T = TypeVar("T")

WIDTH = 40  # jobs in a window, at first
STRETCH = 200  # the fewest jobs in a drain, which gains nothing unless it ends in time
FIRST_SWEEP, LONGEST_SWEEP = 100, 20_000  # moves for each job
HEATS = (0.3, 0.6, 1.5)  # in turn: no one of them suits all loads


def in_parallel(task: Callable[[T], object], items: Iterable[T], workers: int) -> None:
    if workers == 1:
        for item in items:
            task(item)
    else:
        with ThreadPoolExecutor(workers) as pool:
            list(pool.map(task, items))


def windows(jobs: Sequence[int], width: int, turn: int) -> list[Sequence[int]]:
    """Cut the jobs at other places in each turn. Neighbours are kept apart, or threads would race for a border."""
    if 2 * len(jobs) <= 3 * width:
        return [jobs]
    cuts = [0, *range(width // 2 + turn * 5 * width // 13 % width, len(jobs) - width // 3, width), len(jobs)]
    parts = [jobs[start:end] for start, end in pairwise(cuts)]
    return parts[::2] + parts[1::2]


def drain_all(plan: Plan, turn: int) -> int:
    """Drain the plan, one stretch of busy periods at a time. Returns the number of moves of one pass over them."""
    search, moves = plan.search, moves_in(1 + turn // 2)
    parts = plan.busy_periods(STRETCH, len(plan.flown))
    if len(parts) == 1:
        parts *= plan.workers

    def anneal(number: int) -> None:
        if not search.stopped:
            jobs = parts[number]
            graph, start = plan.among_others(jobs)
            rng = seeded(search.seed, turn, number, len(jobs))
            effort = Effort(moves * len(jobs), COLD, rng, search.halt.flag, lambda: search.stopped)
            search.count(moves=effort.moves)
            if found := polish(graph, start, len(jobs), plan.cap, plan.criterion, effort):
                plan.splice(jobs, found, SOURCE)

    in_parallel(anneal, range(len(parts)), plan.workers)
    plan.publish(SOURCE)
    return moves * len(plan.flown)


def sweep(plan: Plan, turn: int, wanted: Callable[[Sequence[int]], bool] | None = None) -> int:
    """Anneal each wanted window, wider and for longer in later turns. Returns the number of moves."""
    search = plan.search
    moves = min(LONGEST_SWEEP, FIRST_SWEEP << min(turn, 20))
    parts = windows(plan.sequence(), WIDTH + 5 * min(turn, 8), turn)
    parts = [jobs for jobs in parts if plan.sum(jobs) and (wanted is None or wanted(jobs))]
    if len(parts) == 1:
        parts *= plan.workers

    def anneal(number: int) -> None:
        if not search.stopped:
            jobs, heat = parts[number], HEATS[(turn + number) % len(HEATS)]
            graph, start = plan.among_others(jobs)
            effort = Effort(moves * len(jobs), heat, seeded(search.seed, turn, number), search.halt.flag)
            search.count(moves=effort.moves)
            if found := polish(graph, start, len(jobs), plan.cap, plan.criterion, effort):
                plan.splice(jobs, found, SOURCE)

    in_parallel(anneal, range(len(parts)), plan.workers)
    plan.publish(SOURCE)
    return moves * sum(map(len, parts))
