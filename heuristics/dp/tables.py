"""A relaxation as arrays, for the kernels.

A label's frontier has a slot for each different way in which the jobs served so far can hold a later one back:
the earliest time left at one point of some kinds. Since every served job has raised it, the frontier needs no
triangle inequality.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from acdr.graph import AlternativeGraph
from acdr.graph.dominance import twin_runways
from heuristics.dp.lags import Kind, Precedence, acyclic, implied, least_time, one_way_ties
from heuristics.dp.relaxation import Item, given_orders, interchanges, kinds_of, shape_of
from heuristics.flat import CLOSURE_COLUMNS, FAR, Ints, as_table

# Columns of `job`: its range of `mode`, and its range of `before`.
MODE, MODE_END, SOONEST, WEIGHT, EARLY_WEIGHT, BEFORE, BEFORE_END = range(JOB_COLUMNS := 7)
# Columns of `mode`. From EARLIEST on they are the fields of `Mode`. By another mode the job is due at most SLIP later.
JOB, KIND, SLIP, EARLIEST, LATEST, DUE, START, ENTRY, ENTRY_LATEST, ENTRY_DUE, STEP, HOLD = range(MODE_COLUMNS := 12)
# Columns of `kind`. It holds nobody back who has an anchor CLEAR later. TWIN is the same kind on the first runway.
POINTS, ANCHOR_SLOT, CLEAR, CLOSURE, CLOSURE_END, RUNWAY, TWIN, STAY = range(KIND_COLUMNS := 8)
# Columns of `point`: its slot, the least and most time to the next point, and the least time to the anchor.
SLOT, SHORTEST, LONGEST, REST = range(POINT_COLUMNS := 4)
# Columns of `write`: a slot becomes the later of OLD_SLOT, and the time at the point SOURCE plus LAG.
SOURCE, LAG, OLD_SLOT = range(WRITE_COLUMNS := 3)
# What a positive term counts: its seconds, one, or its square.
SECONDS, ONE, SQUARE = range(3)
SHAPES = {"linear": SECONDS, "step": ONE, "square": SQUARE}


class Tables(NamedTuple):
    job: Ints
    mode: Ints
    kind: Ints
    point: Ints  # by kind and point
    write: Ints  # by kind and slot
    need: Ints  # by job and slot: the earliest time at which the job could use it
    floor: Ints  # the least `need` of this job and all later ones
    closure: Ints  # times of an anchor strictly between these two are forbidden
    before: Ints  # for each job, the jobs that must precede it
    drift: int  # a job's cost rises by at most its weight times this when it moves a second later; 0 if it cannot
    reach: int  # the longest lag between two anchors
    worst: bool  # whether the largest term counts, and not the sum
    shape: int
    forgoes: bool  # whether a job that can no longer be on time is given up, and takes no room
    shift: int  # the most places between a job's number and its place in the sequence; -1 for no limit
    turns: bool  # whether the last slot holds the last job's turn: its exit times the number of jobs, plus its number


class Stopped(Exception):
    """Time ran out while the tables were being made."""


def tabulate(
    graph: AlternativeGraph, items: Sequence[Item], worst: bool, ties: bool, stopped: Callable[[], bool]
) -> tuple[Tables, list[int]]:
    """The tables of some `items`, and the identical runways among which they do not distinguish.

    With `ties` they keep the given orders and the limit on shifts, and are for the items of the fine relaxation.
    """
    kinds = kinds_of(items)
    runways = sorted({kind[-1].resource for kind in kinds})
    number = {kind: index for index, kind in enumerate(kinds)}
    one_way = one_way_ties(graph.separation, kinds)
    bare = all(len(kind) == 1 for kind in kinds)
    shift, shape = graph.shift.limit if ties and graph.shift else -1, SHAPES[shape_of(graph)]
    listed = set(one_way) if acyclic(one_way) else None  # the sequence lists such a pair in its one order

    def precedence(x: int, y: int) -> Precedence:
        if shift >= 0:
            return "leaves no later"
        return "enters earlier" if listed is not None and (bare or (y, x) in listed) else "enters no later"

    point, write, clear = _frontier(graph, kinds, precedence, stopped)
    twins = twin_runways(graph) if bare else []
    kind: list[tuple[int, ...]] = []
    closures: list[tuple[int, int]] = []
    for index, operations in enumerate(kinds):
        runway, points = operations[-1], len(_nodes(operations))
        closed = [(start - runway.shortest, end) for start, end in graph.resources[runway.resource].closures]
        twin = number[(runway._replace(resource=twins[0]),)] if twins else index
        span = len(closures), len(closures) + len(closed)
        place = runways.index(runway.resource), twin, runway.shortest
        kind.append((points, point[index, points - 1, SLOT], clear[index], *span, *place))
        closures += sorted(closed)
    if twins:
        _move_to_front(write, point, number, twins)

    pairs = _pairs(graph, items, ties, shift >= 0, bool(one_way))
    starts = np.searchsorted([second for _, second in pairs], np.arange(len(items) + 1)).tolist()

    job: list[tuple[int, ...]] = []
    mode: list[tuple[int, ...]] = []
    for index, item in enumerate(items):
        span = len(mode), len(mode) + len(item.modes)
        job.append((*span, item.soonest, item.weight, item.early_weight, starts[index], starts[index + 1]))
        last_due = max((m.due for m in item.modes), default=0)
        mode += [(index, number[m.kind], last_due - m.due, *m[2:]) for m in item.modes]
    kind_table, mode_table = as_table(kind, KIND_COLUMNS), as_table(mode, MODE_COLUMNS)
    need = _needs(len(items), mode_table, kind_table, point, write.shape[1])
    turns = shift >= 0 and _leave_together(kinds, kind_table, write) and (graph.horizon + 1) * len(items) < FAR // 2
    if turns:
        write, need = _with_turns(write, need, mode_table, kind_table)
    free = not closures and bool((mode_table[:, [LATEST, ENTRY_LATEST]] == FAR).all())
    terms = 1 + bool((mode_table[:, ENTRY_DUE] < FAR).any())  # of delay, for each job
    tables = Tables(
        as_table(job, JOB_COLUMNS),
        mode_table,
        kind_table,
        point,
        write,
        need,
        np.minimum.accumulate(need[::-1])[::-1].copy(),
        as_table(closures, CLOSURE_COLUMNS),
        np.array([first for first, _ in pairs], np.int64),
        terms if free and shape == SECONDS and not worst else 0,
        int(write[:, kind_table[:, ANCHOR_SLOT], LAG].max(initial=0)),
        worst,
        shape,
        shape == ONE and not ties,
        shift,
        turns,
    )
    return tables, twins


def _pairs(
    graph: AlternativeGraph, items: Sequence[Item], ties: bool, by_exit: bool, one_way: bool
) -> list[tuple[int, int]]:
    """The items that keep their order in the sequence, sorted by the second."""
    tied = {job for tie in graph.separation.ties for job in (tie.first, tie.second)} if ties else set()
    if by_exit:  # the earlier exit must be the earlier anchor too
        for item in items:
            if len({stay for mode in item.modes for stay in (mode.kind[-1].shortest, mode.kind[-1].longest)}) > 1:
                tied.add(item.job)
    pairs = list(interchanges(items, tied, shape_of(graph) != "step"))
    given = list(given_orders(graph, items, by_exit)) if ties else []
    # Jobs that may share a second can be put in a given order only if nothing else orders that second.
    least = int(by_exit or one_way or not acyclic((a, b) for a, b, gap in given if gap >= 0))
    return sorted(pairs + [(a, b) for a, b, gap in given if gap >= least], key=lambda pair: pair[1])


def _nodes(kind: Kind) -> list[int]:
    """The nodes that are points. One that takes no time to leave is the same point as the next."""
    return [k for k, op in enumerate(kind[:-1]) if op.longest != 0] + [len(kind) - 1]


def _frontier(
    graph: AlternativeGraph,
    kinds: Sequence[Kind],
    precedence: Callable[[int, int], Precedence],
    stopped: Callable[[], bool],
) -> tuple[Ints, Ints, list[int]]:
    """The tables `point` and `write`, and each kind's CLEAR. Points that are held back alike share a slot."""
    nodes = [_nodes(kind) for kind in kinds]
    point = np.zeros((len(kinds), max(map(len, nodes), default=1), POINT_COLUMNS), np.int64)
    slots: dict[object, int] = {}
    writes: list[list[tuple[int, int]]] = []
    clear = [1] * len(kinds)
    for y, (b, own) in enumerate(zip(kinds, nodes, strict=True)):
        if stopped():
            raise Stopped
        holds = (_holds(graph, a, nodes[x], b, own, precedence(x, y)) for x, a in enumerate(kinds))
        columns = list(zip(*holds, strict=True))
        for p, (node, column) in enumerate(zip(own, columns, strict=True)):
            back = least_time(b, own[-1], node)
            # Where a leader has no lag to this point, the lag between the anchors still limits how early it is.
            filled = [lag or (anchors[0], anchors[1] + back) for lag, anchors in zip(column, columns[-1], strict=True)]
            slot = slots.setdefault((column, b[-1].resource if node == own[-1] else None), len(slots))
            if slot == len(writes):
                writes.append(filled)
            writes[slot] = list(map(min, writes[slot], filled))
            following = own[min(p + 1, len(own) - 1)]
            shortest, longest = least_time(b, node, following), -least_time(b, following, node)
            point[y, p] = slot, shortest, longest, least_time(b, node, own[-1])
            for x, lag in enumerate(column):
                if lag:
                    to_anchor = least_time(kinds[x], nodes[x][lag[0]], nodes[x][-1])
                    clear[x] = max(clear[x], min(FAR, lag[1] - to_anchor - back))
    write = np.zeros((len(kinds), len(writes), WRITE_COLUMNS), np.int64)
    write[:, :, :OLD_SLOT] = np.array(writes, np.int64).reshape(len(writes), len(kinds), 2).transpose(1, 0, 2)
    write[:, :, OLD_SLOT] = np.arange(len(writes))
    return point, write, clear


def _holds(
    graph: AlternativeGraph, a: Kind, leads: list[int], b: Kind, follows: list[int], precedence: Precedence
) -> list[tuple[int, int] | None]:
    """For each point of b, the point of a that holds it back and the lag, if there is one."""
    found: list[tuple[int, int] | None] = [None] * len(follows)
    for x, y, seconds in implied(graph.separation, a, b, precedence):
        if y <= follows[-1]:
            source = next((p for p, node in enumerate(leads) if node >= x), len(leads) - 1)
            target = next(p for p, node in enumerate(follows) if node >= y)
            lag = source, seconds + least_time(a, leads[source], max(x, leads[source]))
            if target == len(follows) - 1 and source < len(leads) - 1:
                continue  # only anchors hold anchors back, which keeps the sequence in the order of time
            found[target] = max(found[target] or lag, lag)
    return found


def _move_to_front(write: Ints, point: Ints, number: dict[Kind, int], twins: list[int]) -> None:
    """Keep identical runways in the order of their last use, so that mirror images of a label are one label."""
    old = write.copy()
    for (runway,), index in number.items():
        used = twins.index(runway.resource)
        order = [runway.resource, *twins[:used], *twins[used + 1 :]]
        for (other,), follower in number.items():
            source = point[number[(other._replace(resource=order[twins.index(other.resource)]),)], 0, SLOT]
            write[index, point[follower, 0, SLOT]] = old[index, source]


def _leave_together(kinds: Sequence[Kind], kind: Ints, write: Ints) -> bool:
    """Whether two jobs can leave the runways in the same second, and their anchors tell when they do."""
    apart = write[:, kind[:, ANCHOR_SLOT], LAG] + kind[:, STAY] - kind[:, STAY, None]
    return bool((apart <= 0).any()) and all(own[-1].shortest == own[-1].longest for own in kinds)


def _with_turns(write: Ints, need: Ints, mode: Ints, kind: Ints) -> tuple[Ints, Ints]:
    """`write` and `need` with one more slot, which no lag raises. It keeps jobs that leave together in rank."""
    jobs, first = len(need) - 1, np.full(len(need), FAR, np.int64)
    np.minimum.at(first, mode[:, JOB], (mode[:, EARLIEST] + kind[mode[:, KIND], STAY]) * jobs + mode[:, JOB] - 1)
    slot = np.broadcast_to((0, -FAR, write.shape[1]), (len(write), 1, WRITE_COLUMNS))
    return np.concatenate((write, slot), axis=1), np.column_stack((need, first))


def _needs(jobs: int, mode: Ints, kind: Ints, point: Ints, slots: int) -> Ints:
    need = np.full((jobs + 1, slots), FAR, np.int64)
    kinds = mode[:, KIND]
    for p in range(point.shape[1]):
        time = mode[:, START] + point[kinds, 0, REST] - point[kinds, p, REST]
        time = np.where(p == kind[kinds, POINTS] - 1, mode[:, EARLIEST], time)
        has = p < kind[kinds, POINTS]
        np.minimum.at(need, (mode[has, JOB], point[kinds[has], p, SLOT]), time[has])
    return need
