"""A first schedule under tight deadlines, or the proof that there is none. The cheap steps come first."""

from contextlib import suppress

from acdr.graph import first_come
from acdr.graph.placement import Placement, greedy
from acdr.methods import Search
from acdr.model.objectives import LEAST_MAX
from formulations.cpsat.strategy import find_any
from formulations.reduction import Halted
from heuristics.anneal import annealers_beside, chunk
from heuristics.anneal.annealers import MaxAnnealer
from heuristics.excerpts import on_their_own
from heuristics.flat import FAR
from heuristics.hybrid import rolling
from heuristics.hybrid.capacity import overloaded
from heuristics.hybrid.tuning import START


def any_schedule(search: Search, annealer: MaxAnnealer) -> None:
    """Leave in `search` a schedule or the proof that there is none, as far as time allows."""
    graph, halt = search.graph, search.halt.flag
    long = len(graph.jobs) > 2 * rolling.WINDOW

    def open_() -> bool:
        return search.best is None and not search.infeasible and not search.stopped

    def anneal(moves: int) -> None:
        for _ in range(moves // chunk(search)):
            if open_():
                annealer.run(chunk(search), FAR)

    annealer.run(0, FAR)
    if open_() and overloaded(graph, START.few_labels, halt):
        return search.prove_infeasible()
    if open_():
        annealer.run(chunk(search), FAR)
    if search.best is None:  # a list cannot overtake, and this can
        search.offer(greedy(graph, search.goal.first.weighted, lambda: search.stopped), "greedy")
    anneal(min(START.few_moves, len(graph.jobs) * chunk(search)))
    if not open_():
        return
    with annealers_beside(search, until=lambda: search.best is not None), suppress(Halted):
        if long and _impossible_subset(search):
            return search.prove_infeasible()
        for moves, labels in START.rounds:
            if open_() and overloaded(graph, labels, halt):
                return search.prove_infeasible()
            if len(graph.jobs) > rolling.WINDOW:  # CP-SAT decides fewer jobs sooner
                anneal(min(START.most_moves, moves * len(graph.jobs)))
        if open_() and long and graph.shift is None:
            rolled = search.sub(graph, seconds=search.remaining / 3)
            rolling.run(rolled, find_any)
            search.offer(rolled.best, "rolling")
            if rolled.infeasible:
                search.prove_infeasible()
        find_any(search)


def _impossible_subset(search: Search) -> bool:
    """True only if the few jobs around one that placement cannot fit have no schedule even on their own."""
    graph, order = search.graph, first_come(search.graph)
    placement, misfits = Placement(graph), list[int]()
    for place, job in enumerate(order):
        if search.stopped or len(misfits) == START.suspects:
            break
        if not placement.add_best(job, range(len(graph.jobs[job].options))):
            misfits.append(place)
    for size in START.sizes:
        for end in (place + 1 + size // 3 for place in misfits):
            part = search.sub(
                on_their_own(graph, order[max(0, end - size) : end]), LEAST_MAX, START.share * search.remaining
            )
            with suppress(Halted):
                find_any(part)
            if part.infeasible:
                return True
    return False
