"""Labels, as in a labelling algorithm: each is one way to serve a set of jobs. They are timed and bounded here."""

from typing import NamedTuple

from heuristics.compiled import inlined, inner
from heuristics.dp import tables as col
from heuristics.dp.tables import ONE, SECONDS, Tables
from heuristics.flat import CLOSES, FAR, REOPENS, Ints

ENDLESS = 1 << 62  # a cost above all others

# Columns of a label. The first four are its last move: the label before, the mode, and its first and last time.
# From IDLE on, a move would leave room for another job before it. The frontier follows, then the set's bits.
PARENT, TAKEN, FIRST_TIME, TIME, COST, ESTIMATE, STATE, IDLE, FRONTIER = range(9)
GIVEN_UP = -(1 << 31)  # the first time of a move that serves a late job in no time


class CostToGo(NamedTuple):
    """What is known of the jobs that are still to come. Its figures are in `scale` parts of a cost unit."""

    price: Ints  # of each job
    tail: Ints  # a bound for this job and all later ones
    path: Ints  # by time from `origin` and kind: the most that a runway can gain at these prices, as a negative cost
    origin: int
    scale: int


@inlined
def served(labels: Ints, row: int, bits: int, job: int) -> bool:
    return bool(labels[row, bits + (job >> 6)] >> (job & 63) & 1)


@inlined
def combined(tables: Tables, one: int, other: int) -> int:
    return max(one, other) if tables.worst else one + other


@inlined
def term(tables: Tables, seconds: int) -> int:
    """What it counts to be so many seconds late, before any weight."""
    late = max(0, seconds)
    if tables.shape == SECONDS:
        return late
    return min(late, 1) if tables.shape == ONE else late * late


@inlined
def time_mode(tables: Tables, mode: int, labels: Ints, row: int, least: int, whole: bool, times: Ints) -> int:
    """Fill in the earliest times of a mode behind a label, with its anchor at `least` or later. Returns its entry.

    With `whole`, the job enters at its release and waits in whole half circles, and not before its holding.
    """
    own = tables.mode
    kind = own[mode, col.KIND]
    last, step, entry = tables.kind[kind, col.POINTS] - 1, own[mode, col.STEP], own[mode, col.ENTRY]
    for p in range(last + 1):
        times[p] = labels[row, FRONTIER + tables.point[kind, p, col.SLOT]]
    times[0] = max(times[0], own[mode, col.START])
    times[last] = max(times[last], own[mode, col.EARLIEST], least)
    while True:
        for p in range(last):
            times[p + 1] = max(times[p + 1], times[p] + tables.point[kind, p, col.SHORTEST])
        for c in range(tables.kind[kind, col.CLOSURE], tables.kind[kind, col.CLOSURE_END]):
            if tables.closure[c, CLOSES] < times[last] < tables.closure[c, REOPENS]:
                times[last] = tables.closure[c, REOPENS]
        for p in range(last - 1, -1, -1):
            times[p] = max(times[p], times[p + 1] - tables.point[kind, p, col.LONGEST])
        if step == 1:
            return int(times[0])
        over = (times[0] - entry) % step
        if not (whole and over):
            return int(times[0] - min(own[mode, col.HOLD], times[0] - entry - over))
        times[0] += step - over


@inner
def estimate(tables: Tables, to_go: CostToGo, labels: Ints, row: int, waiting: Ints, beyond: int, starts: Ints) -> int:
    """A bound on every schedule that begins with a label. The jobs left are `waiting`, and all from `beyond` on."""
    for kind in range(len(tables.kind)):
        start = -FAR
        for p in range(tables.kind[kind, col.POINTS]):
            slot, rest = tables.point[kind, p, col.SLOT], tables.point[kind, p, col.REST]
            start = max(start, labels[row, FRONTIER + slot] + rest)
        starts[kind] = start
    waits = 0
    for job in waiting:
        wait = _wait(tables, to_go, job, starts)
        if wait == ENDLESS:
            return ENDLESS
        waits = combined(tables, waits, wait)
    rest, job = combined(tables, waits, to_go.tail[beyond]), beyond
    while job < len(tables.job) and tables.job[job, col.SOONEST] < labels[row, TIME] + tables.reach:
        wait = _wait(tables, to_go, job, starts)
        if wait == ENDLESS:
            return ENDLESS
        waits, job = combined(tables, waits, wait), job + 1
        rest = max(rest, combined(tables, waits, to_go.tail[job]))
    if len(to_go.path):
        rest = max(0, -(-(rest + _gain(tables, to_go, labels, row, starts)) // to_go.scale))
    return combined(tables, labels[row, COST], rest)


@inlined
def _wait(tables: Tables, to_go: CostToGo, job: int, starts: Ints) -> int:
    """What a job costs if it goes next, or its price if that is more."""
    late = FAR
    for mode in range(tables.job[job, col.MODE], tables.job[job, col.MODE_END]):
        start = max(starts[tables.mode[mode, col.KIND]], tables.mode[mode, col.EARLIEST])
        if start <= tables.mode[mode, col.LATEST]:
            late = min(late, start - tables.mode[mode, col.DUE])
    if late == FAR:
        return int(max(to_go.scale, to_go.price[job])) if tables.forgoes else ENDLESS
    return int(max(term(tables, late) * tables.job[job, col.WEIGHT] * to_go.scale, to_go.price[job]))


@inlined
def _gain(tables: Tables, to_go: CostToGo, labels: Ints, row: int, best: Ints) -> int:
    """The best paths that are left on the runways. `best` is scratch space, with a place for each runway."""
    best[:] = 0
    for kind in range(len(tables.kind)):
        time = labels[row, FRONTIER + tables.kind[kind, col.ANCHOR_SLOT]] - to_go.origin
        gain = to_go.path[min(max(time, 0), len(to_go.path) - 1), tables.kind[kind, col.TWIN]]
        best[tables.kind[kind, col.RUNWAY]] = min(best[tables.kind[kind, col.RUNWAY]], gain)
    total = 0
    for gain in best:
        total += gain
    return total
