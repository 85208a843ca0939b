"""A rolling horizon: solve the next few jobs behind those already fixed, fix the first of them, and move on.

Samà, D'Ariano and Pacciarelli apply it to this problem in Transportation Research Part E 60, 2013.
"""

from collections.abc import Callable
from contextlib import suppress

from acdr.graph import AlternativeGraph, Solution, first_come
from acdr.graph.placement import Placement
from acdr.graph.windows import heads
from acdr.methods import Search
from acdr.model.objectives import LEAST_MAX
from formulations.reduction import Halted
from heuristics.excerpts import Flown, tied_from_afar, with_pinned

WINDOW = 30  # jobs, which `auto` mostly proves in well under a second
PLACING = 4e-4  # seconds a job, held back for placing those that the windows do not reach in time


def run(search: Search, solve: Callable[[Search], object], window: int = WINDOW) -> None:
    search.prove(0)
    graph, order = search.graph, first_come(search.graph)
    fixed: list[Flown] = []  # in that order
    size, step = window, max(1, 2 * window // 3)
    while (left := len(order) - len(fixed)) and (spare := search.remaining - PLACING * left) > 0 and not search.halt:
        jobs = order[len(fixed) : len(fixed) + size]
        seconds = spare if len(jobs) == left else spare * step / (left - size + step)
        part = search.sub(_behind(graph, order, fixed, jobs), seconds=seconds if size == window else spare)
        part.workers = search.workers
        part.prove(0)
        with suppress(Halted):
            solve(part)
        if len(part.graph.jobs) == len(jobs):  # with nothing pinned, the window is a relaxation
            if part.infeasible:
                return search.prove_infeasible()
            search.prove(part.bound or 0)
            if len(jobs) == len(order) and part.first_proved:
                search.prove_second(part.second_bound)
        if part.best is None:  # what is fixed leaves no room, so take some of it back
            if part.infeasible and _impossible(search, jobs, solve):
                return search.prove_infeasible()
            back = min(len(fixed), size // 2)
            del fixed[len(fixed) - back :]
            size += back + 1
            continue
        taken = len(jobs) if len(jobs) == left else size - window + step
        fixed += list(zip(*part.best, strict=True))[:taken]
        size = window
    search.offer(_completed(search, order, fixed), "rolling")


def _impossible(search: Search, jobs: list[int], solve: Callable[[Search], object]) -> bool:
    alone = search.sub(search.graph.subgraph(jobs), LEAST_MAX)
    alone.target = search.graph.horizon  # any schedule will do
    with suppress(Halted):
        solve(alone)
    return alone.infeasible


def _behind(graph: AlternativeGraph, order: list[int], fixed: list[Flown], jobs: list[int]) -> AlternativeGraph:
    """The jobs, followed by the fixed ones that they could meet, must precede or must wait for, pinned."""
    separation = graph.separation
    start = min(heads(option)[0] for job in jobs for option in graph.jobs[job].options) - separation.widest
    tied = {tie.second for job in jobs for tie in separation.ties_of(job)} | tied_from_afar(graph, jobs)
    held = {job: flown for job, flown in zip(order, fixed, strict=False) if flown[1][-1] >= start or job in tied}
    return with_pinned(graph, jobs, held)


def _completed(search: Search, order: list[int], fixed: list[Flown]) -> Solution | None:
    placement = Placement(search.graph)
    for job, flown in zip(order, fixed, strict=False):
        placement.add(job, *flown)
    for job in order[len(fixed) :]:
        if not placement.add_best(job, range(len(search.graph.jobs[job].options)), search.goal.first.weighted):
            return None
    return placement.solution()
