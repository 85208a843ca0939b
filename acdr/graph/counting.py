"""The two rules that count jobs, and that no lag between two of them can state: shifts and capacities."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import replace

from acdr.graph.parts import Shift, Solution
from acdr.graph.structure import AlternativeGraph

Stay = tuple[int, int, int, int]  # in, out, the job, and the position of its operation


def passing_order(graph: AlternativeGraph, solution: Solution, ranks: Sequence[int]) -> list[int]:
    """The jobs of `graph` as they pass their main nodes in `solution`, and at equal times by their `ranks`."""
    passes = [times[option.main] for option, times in zip(graph.chosen(solution.options), solution.times, strict=True)]
    return sorted(range(len(passes)), key=lambda job: (passes[job], ranks[job]))


def stays(graph: AlternativeGraph, solution: Solution) -> dict[int, list[Stay]]:
    """For each resource of `graph` that has a capacity, the stays of `solution` that count there, in order of time."""
    found: dict[int, list[Stay]] = {k: [] for k, r in enumerate(graph.resources) if r.capacity is not None}
    for job, option in enumerate(graph.chosen(solution.options) if found else ()):
        times = solution.times[job]
        for k, op in enumerate(option.operations):
            if op.resource in found and times[k] < times[k + 1]:
                found[op.resource].append((times[k], times[k + 1], job, k))
    return {resource: sorted(own) for resource, own in found.items()}


def last_full(spans: Iterable[Sequence[int]], capacity: int, start: int, end: int) -> int | None:
    """The end of the last second from `start` to before `end` in which `capacity` of the `spans` are inside, if any."""
    if capacity == 0:
        return end if start < end else None
    inside, found = 0, None
    near = [span for span in spans if span[0] < end and span[1] > start]
    for time, change in sorted([(span[0], 1) for span in near] + [(span[1], -1) for span in near]):
        if change < 0 and inside >= capacity:
            found = min(time, end)
        inside += change
    return found if start < end else None


def keeps_counts(graph: AlternativeGraph, solution: Solution) -> bool:
    """Whether `solution` keeps the limit on shifts and the capacities of `graph`."""
    if graph.shift is not None:
        limit, ranks = graph.shift
        if any(abs(ranks[job] - place) > limit for place, job in enumerate(passing_order(graph, solution, ranks))):
            return False
    return not any(
        own and last_full(own, (graph.resources[resource].capacity or 0) + 1, own[0][0], own[-1][0] + 1) is not None
        for resource, own in stays(graph, solution).items()
    )


def without_counts(graph: AlternativeGraph) -> AlternativeGraph:
    """The relaxation of `graph` that has no limit on shifts and no capacity."""
    return replace(graph, shift=None, resources=tuple(replace(r, capacity=None) for r in graph.resources))


def within_shift(order: Iterable[int], shift: Shift) -> list[int]:
    """An `order` of all jobs, changed no more than `shift` needs: each place goes to the first job that may have it."""
    wish = {job: place for place, job in enumerate(order)}
    coming = deque(sorted(wish, key=shift.ranks.__getitem__))
    able: list[int] = []  # in the order of their ranks
    found = []
    for place in range(len(wish)):
        while coming and shift.ranks[coming[0]] <= place + shift.limit:
            able.append(coming.popleft())
        found.append(able[0] if shift.ranks[able[0]] + shift.limit == place else min(able, key=wish.__getitem__))
        able.remove(found[-1])
    return found


def shift_among(graph: AlternativeGraph, jobs: Sequence[int]) -> Shift | None:
    """The limit on shifts of a `graph`, with these `jobs` ranked among themselves."""
    if graph.shift is None:
        return None
    rank = {job: place for place, job in enumerate(sorted(jobs, key=graph.shift.ranks.__getitem__))}
    return Shift(graph.shift.limit, tuple(rank[job] for job in jobs))
