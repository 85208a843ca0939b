"""Some jobs of a graph as a graph of their own: alone, which is a relaxation, or among pinned ones, a restriction."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import product

from acdr.graph import AlternativeGraph, Job, Mark
from acdr.graph.parts import Shift, Times, Turnaround
from acdr.graph.windows import heads

Flown = tuple[int, Times]  # an option and its times


def on_their_own(graph: AlternativeGraph, jobs: Sequence[int]) -> AlternativeGraph:
    """Like `subgraph`, but it keeps what still holds of shifts and of turnarounds. docs/concepts/auto.md says why."""
    part, own = graph.subgraph(jobs), set(jobs)
    if graph.turnarounds:
        part = replace(part, jobs=tuple(_after_leaders(graph, job, own) for job in jobs))
    ranks = [graph.shift.ranks[job] for job in jobs] if graph.shift else []
    return replace(part, shift=shift_among(graph, jobs)) if ranks and max(ranks) - min(ranks) < len(jobs) else part


def shift_among(graph: AlternativeGraph, jobs: Sequence[int]) -> Shift | None:
    """The graph's limit on shifts, with these jobs ranked among themselves."""
    if graph.shift is None:
        return None
    rank = {job: place for place, job in enumerate(sorted(jobs, key=graph.shift.ranks.__getitem__))}
    return Shift(graph.shift.limit, tuple(rank[job] for job in jobs))


def with_pinned(graph: AlternativeGraph, jobs: Sequence[int], held: Mapping[int, Flown]) -> AlternativeGraph:
    """Some jobs, followed by others that keep their routes and times."""
    part = graph.subgraph([*jobs, *held])
    fixed = (_pinned(graph.jobs[job], *flown) for job, flown in held.items())
    return replace(part, jobs=(*part.jobs[: len(jobs)], *fixed))


def tied_from_afar(graph: AlternativeGraph, jobs: Iterable[int]) -> set[int]:
    """The other jobs that are tied to these by a lag longer than any separation, and so matter from far away."""
    separation, own = graph.separation, set(jobs)
    return {
        partner
        for tie in (tie for job in own for tie in separation.ties_of(job))
        for options in product(graph.jobs[tie.first].options, graph.jobs[tie.second].options)
        if any(lag.seconds > separation.widest for lag in separation.tie_lags(tie, *options))
        for partner in {tie.first, tie.second} - own
    }


def _after_leaders(graph: AlternativeGraph, job: int, present: set[int]) -> Job:
    """The job, released no sooner than the absent jobs that it waits for could let it go."""
    owner = graph.jobs[job]
    for tie in graph.separation.ties_of(job):
        if isinstance(tie, Turnaround) and tie.first not in present:
            ready = min(heads(option)[option.main] for option in graph.jobs[tie.first].options) + tie.gap
            options = (o._replace(releases=(*o.releases, Mark(o.anchor, ready))) for o in owner.options)
            owner = owner._replace(options=tuple(options))
    return owner


def _pinned(job: Job, option: int, times: Times) -> Job:
    """A job that can only keep these times, and so is in the way but never late."""
    route = job.options[option]
    marks = tuple(Mark(*mark) for mark in enumerate(times))
    return job._replace(options=(route._replace(dues=(marks[route.main],), releases=marks, deadlines=marks),))
