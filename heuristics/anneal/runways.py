"""Annealing the sequences of bare runways where earliness has a cost, as in the airland files.

The earliest times are then not the best, so each move re-times the stretch around it at least cost. Along a
sequence that is isotonic regression, solved by keeping the points at which the cost's slope changes.
"""

from typing import NamedTuple

import numpy as np

from acdr.graph import AlternativeGraph, Solution
from acdr.graph.windows import window
from heuristics.anneal.rng import RandomState, below, tolerance
from heuristics.compiled import inlined, inner
from heuristics.flat import BLOCKING, FAR, RULES, Ints

# Columns of `job`, for each runway. Times are those of entry. OPTION is -1 on a runway that the job cannot use.
OPTION, EARLIEST, LATEST, DUE, OCCUPANCY, GROUP, WEIGHT, EARLY_WEIGHT = range(JOB_COLUMNS := 8)
# Columns of a sequence and of a draft. OFFSET is the least time since the start of the draft.
JOB, TIME, COST, OFFSET = range(DRAFT_COLUMNS := 4)
# Columns of `slopes`: a time at which the slope of the cost changes, and by how much.
BREAKPOINT, CHANGE = range(SLOPE_COLUMNS := 2)
# Columns of the best schedule, by job.
BEST_RUNWAY, BEST_TIME = range(BEST_COLUMNS := 2)
MARGIN = 10  # the most jobs on each side of a move that are re-timed with it
RUN = 8  # the most jobs that a move takes from one runway
DRAFT = 2 * MARGIN + 4 * RUN


class Runways(NamedTuple):
    job: Ints
    separation: Ints
    widest: int  # with occupancy
    sequence: Ints
    length: Ints
    draft: Ints  # one for each runway that a move touches
    slopes: Ints


def suits(graph: AlternativeGraph) -> bool:
    """Whether each job is one fixed stay on any of some blocking resources, with nothing else in the way."""
    options, spacings = [option for job in graph.jobs for option in job.options], graph.separation.spacings
    return (
        not graph.separation.ties
        and all(own.keys() == {r} and RULES.get(own[r].ends) == BLOCKING for r, own in enumerate(spacings))
        and not any(resource.closures for resource in graph.resources)
        and all(len(o.operations) == len(o.dues) == o.dues[0].position == 1 for o in options)
        and all(o.operations[0].shortest == o.operations[0].longest for o in options)
        and all(len({o.operations[0].resource for o in job.options}) == len(job.options) for job in graph.jobs)
    )


def runways_of(graph: AlternativeGraph, start: Solution) -> Runways:
    lags = [own[r].seconds for r, own in enumerate(graph.separation.spacings)]
    count, groups = len(lags), max(map(len, lags))
    table = np.full((count, len(graph.jobs), JOB_COLUMNS), -1, np.int64)
    sequence, length = np.zeros((count, len(graph.jobs), COST + 1), np.int64), np.zeros(count, np.int64)
    for j in sorted(range(len(graph.jobs)), key=start.times.__getitem__):
        job = graph.jobs[j]
        for number, option in enumerate(job.options):
            if found := window(option, FAR):
                op = option.operations[0]
                times = found.earliest[0], found.latest[0], option.dues[0].time - op.shortest
                table[op.resource, j] = number, *times, op.shortest, op.group, job.weight, job.early_weight
        runway = job.options[start.options[j]].operations[0].resource
        cost = graph.job_score(j, start.options[j], start.times[j]).cost
        sequence[runway, length[runway]] = j, start.times[j][0], cost
        length[runway] += 1
    separation = np.zeros((count, groups, groups), np.int64)
    for square, seconds in zip(separation, lags, strict=True):
        square[: len(seconds), : len(seconds)] = seconds
    widest = int(separation.max() + table[..., OCCUPANCY].max())
    scratch = np.zeros((2, DRAFT, DRAFT_COLUMNS), np.int64), np.zeros((3 * DRAFT, SLOPE_COLUMNS), np.int64)
    return Runways(table, separation, widest, sequence, length, *scratch)


def solution_of(runways: Runways, best: Ints) -> Solution:
    rows = runways.job[best[:, BEST_RUNWAY], np.arange(len(best))]
    times = zip(best[:, BEST_TIME].tolist(), (best[:, BEST_TIME] + rows[:, OCCUPANCY]).tolist(), strict=True)
    return Solution(tuple(rows[:, OPTION].tolist()), tuple(times))


@inlined
def _gap(runways: Runways, r: int, a: int, b: int) -> int:
    job = runways.job
    return int(job[r, a, OCCUPANCY] + runways.separation[r, job[r, a, GROUP], job[r, b, GROUP]])


@inlined
def _slack(runways: Runways, r: int, p: int) -> int:
    """The time to spare ahead of position p, which is none at either end of the sequence."""
    if not 0 < p < runways.length[r]:
        return 0
    line = runways.sequence[r]
    return int(line[p, TIME] - line[p - 1, TIME] - _gap(runways, r, line[p - 1, JOB], line[p, JOB]))


@inlined
def _add_slope(slopes: Ints, count: int, point: int, weight: int) -> int:
    k = count
    while k and slopes[k - 1, BREAKPOINT] > point:
        slopes[k, BREAKPOINT], slopes[k, CHANGE] = slopes[k - 1, BREAKPOINT], slopes[k - 1, CHANGE]
        k -= 1
    slopes[k, BREAKPOINT], slopes[k, CHANGE] = point, weight
    return count + 1


@inner
def _retime(runways: Runways, r: int, start: int, end: int, draft: Ints, size: int) -> int:
    """Time a draft in the place of positions `start` to before `end`. Returns the change in cost, or FAR."""
    job, line, slopes = runways.job[r], runways.sequence[r], runways.slopes
    floor, count = -FAR, 0
    for k in range(size):
        j, offset = draft[k, JOB], 0
        if job[j, OPTION] < 0:
            return FAR
        # Separation binds every pair, so a gap to an earlier job may widen the one to the neighbour.
        for i in range(k - 1, -1, -1):
            if draft[i, OFFSET] + runways.widest <= offset:
                break
            offset = max(offset, draft[i, OFFSET] + _gap(runways, r, draft[i, JOB], j))
        low, high = job[j, EARLIEST], job[j, LATEST]
        for p in range(start - 1, -1, -1):
            if line[p, TIME] + runways.widest <= max(low, floor + offset):
                break
            low = max(low, line[p, TIME] + _gap(runways, r, line[p, JOB], j))
        for p in range(end, runways.length[r]):
            if line[p, TIME] - runways.widest >= high:
                break
            high = min(high, line[p, TIME] - _gap(runways, r, j, line[p, JOB]))
        floor, high = max(floor, low - offset), high - offset
        if floor > high:
            return FAR
        count = _add_slope(slopes, count, job[j, DUE] - offset, job[j, WEIGHT] + job[j, EARLY_WEIGHT])
        late = job[j, WEIGHT]
        while count and slopes[count - 1, CHANGE] <= late:
            count, late = count - 1, late - slopes[count - 1, CHANGE]
        if count:
            slopes[count - 1, CHANGE] -= late
        for i in range(count - 1, -1, -1):
            if slopes[i, BREAKPOINT] <= high:
                break
            slopes[i, BREAKPOINT] = high
        draft[k, OFFSET], draft[k, TIME] = offset, max(floor, slopes[count - 1, BREAKPOINT]) if count else floor
    change, shift = 0, FAR
    for k in range(size - 1, -1, -1):
        j, shift = draft[k, JOB], min(shift, draft[k, TIME])
        draft[k, TIME] = shift + draft[k, OFFSET]
        late = draft[k, TIME] - job[j, DUE]
        draft[k, COST] = max(late * job[j, WEIGHT], -late * job[j, EARLY_WEIGHT])
        change += draft[k, COST]
    for p in range(start, end):
        change -= line[p, COST]
    return change


@inlined
def _draft(
    runways: Runways, draft: Ints, r: int, start: int, end: int, q: int, first: int, last: int
) -> tuple[int, int, int]:
    """Put runway q's positions `first` to `last` in the place of r's `start` to `end`, between the jobs that this
    may push. Returns the positions of r that the draft replaces, and its size."""
    left, slack = start, 0
    while left > max(0, start - MARGIN) and slack < runways.widest:
        left -= 1
        slack += _slack(runways, r, left)
    right, slack = end, 0
    while right < min(runways.length[r], end + MARGIN) and slack < runways.widest:
        right += 1
        slack += _slack(runways, r, right)
    size = 0
    for runway, a, b in ((r, left, start), (q, first, last), (r, end, right)):
        for p in range(np.uint64(a), np.uint64(b)):  # unsigned indices need no test for counting from the end
            draft[np.uint64(size), JOB] = runways.sequence[runway, p, JOB]
            size += 1
    return left, right, size


@inner
def _adopt(runways: Runways, r: int, start: int, end: int, draft: Ints, size: int) -> None:
    line, growth = runways.sequence[r], size - (end - start)
    for k in range(runways.length[r] - end if growth else 0):
        p = runways.length[r] - 1 - k if growth > 0 else end + k
        for column in range(3):
            line[p + growth, column] = line[p, column]
    for k in range(size):
        for column in range(3):
            line[start + k, column] = draft[k, column]
    runways.length[r] += growth


@inlined
def _reorder(runways: Runways, rng: RandomState, r: int, p: int, allowed: float) -> int:
    """Swap the ends of a few jobs on one runway, or rotate them."""
    draft, end = runways.draft[0], min(runways.length[r], p + 2 + min(below(rng, RUN), below(rng, RUN)))
    left, right, size = _draft(runways, draft, r, p, end, r, p, end)
    count, swap = end - p, below(rng, 3) == 0
    turn = (1, count - 1, below(rng, count))[below(rng, 3)]
    for k in range(count):
        source = k if swap else (k + turn) % count
        if swap and (k == 0 or k == count - 1):
            source = count - 1 - k
        draft[p - left + k, JOB] = runways.sequence[r, p + source, JOB]
    change = _retime(runways, r, left, right, draft, size)
    if change == FAR or change > allowed:
        return 0
    _adopt(runways, r, left, right, draft, size)
    return change


@inlined
def _exchange(runways: Runways, rng: RandomState, r: int, p: int, allowed: float) -> int:
    """Trade a few jobs for those at about their time on another runway, or for none."""
    q = (r + 1 + below(rng, len(runways.length) - 1)) % len(runways.length)
    end = min(runways.length[r], p + 1 + below(rng, RUN) * below(rng, 2))
    first = 0
    while first < runways.length[q] and runways.sequence[q, first, TIME] < runways.sequence[r, p, TIME]:
        first += 1
    first = min(runways.length[q], max(0, first - 2 + below(rng, 4)))
    last = min(runways.length[q], first + end - p - 1 + below(rng, 3))
    mine, theirs = runways.draft[0], runways.draft[1]
    left, right, size = _draft(runways, mine, r, p, end, q, first, last)
    change = _retime(runways, r, left, right, mine, size)
    if change == FAR:
        return 0
    before, after, count = _draft(runways, theirs, q, first, last, r, p, end)
    other = _retime(runways, q, before, after, theirs, count)
    if other == FAR or change + other > allowed:
        return 0
    _adopt(runways, r, left, right, mine, size)
    _adopt(runways, q, before, after, theirs, count)
    return change + other


@inner
def cool(runways: Runways, rng: RandomState, moves: int, hot: float, cold: float, best: Ints, halt: Ints) -> bool:
    """Anneal, and write the best schedule into `best` if it beats the start."""
    cost = least = 0
    temperature, cooling = hot, (cold / hot) ** (1 / moves)
    for _ in range(moves):
        if halt[0]:
            break
        temperature *= cooling
        r, p = 0, below(rng, len(best))
        while p >= runways.length[r]:
            r, p = r + 1, p - runways.length[r]
        if len(runways.length) > 1 and below(rng, 3):
            cost += _exchange(runways, rng, r, p, tolerance(rng, temperature))
        else:
            cost += _reorder(runways, rng, r, p, tolerance(rng, temperature))
        if cost < least:
            least = cost
            for r in range(len(runways.length)):
                for p in range(runways.length[r]):
                    job = runways.sequence[r, p, JOB]
                    best[job, BEST_RUNWAY], best[job, BEST_TIME] = r, runways.sequence[r, p, TIME]
    return least < 0
