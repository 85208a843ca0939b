"""A priority list and its schedule, with incremental evaluation: a change is re-timed only as far as it reaches."""

from typing import NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from heuristics.anneal.placing import advance, aim, delays, place
from heuristics.anneal.tables import FIRST, HEAD, JOB, MAIN, MODE, MODES, Tables
from heuristics.compiled import inlined, inner
from heuristics.flat import FAR, Ints

# Columns of `entry` and `trial`. FLOOR is the earliest release from this position on.
CHOICE, CIRCLES, EXCESS, COST, WORST, TIME, FLOOR = range(ENTRY_COLUMNS := 7)
# These have a numpy type, or numba would compile a copy of each kernel for the literal.
ZERO = cast(int, np.int64(0))
ANY = cast(int, np.int64(1 << 30))  # as a number of half circles: as many as it takes


class PriorityList(NamedTuple):
    entry: Ints
    trial: Ints  # the changed positions of a move
    position: Ints  # of each job
    frontiers: Ints  # before each position
    frontier: Ints
    times: Ints
    totals: Ints  # of the columns EXCESS and COST
    penalty: NDArray[np.float64]  # for each job, the price of a second of its excess


def empty(tables: Tables) -> PriorityList:
    jobs = len(tables.job)
    entry, trial = np.zeros((2, jobs + 1, ENTRY_COLUMNS), np.int64)
    entry[jobs, FLOOR] = FAR
    frontiers = np.full((jobs + 1, tables.slots), -FAR, np.int64)
    position, frontier, times = (np.zeros(size, np.int64) for size in (jobs, tables.slots, tables.depth))
    return PriorityList(entry, trial, position, frontiers, frontier, times, np.zeros_like(entry[0]), np.ones(jobs))


@inlined
def copy(source: Ints, target: Ints) -> None:
    for k in range(len(source)):
        target[k] = source[k]


@inlined
def main_time(tables: Tables, mode: int, times: Ints) -> int:
    return int(times[tables.mode[mode, MAIN] - tables.mode[mode, FIRST]])


@inner
def best_mode(tables: Tables, job: int, frontier: Ints, times: Ints, leeway: int) -> int:
    """The job's mode with the least excess, then cost, then time."""
    best, least = 0, (FAR, FAR, FAR)
    for mode in range(tables.job[job, MODE], tables.job[job, MODE] + tables.job[job, MODES]):
        excess, _ = place(tables, mode, frontier, times, ANY, leeway)
        rank = excess, delays(tables, mode, times)[1], main_time(tables, mode, times)
        if rank < least:
            best, least = mode, rank
    return best


@inner
def commit(tables: Tables, current: PriorityList, start: int, end: int) -> None:
    """Take the trial's positions from `start` to before `end`, and re-time exactly. A mode below 0 is left open."""
    entry, trial, frontiers, times = current.entry, current.trial, current.frontiers, current.times
    frontier = current.frontier
    copy(frontiers[start], frontier)
    for p in range(start, len(entry) - 1):
        mode, most = (trial[p, CHOICE], trial[p, CIRCLES]) if p < end else (entry[p, CHOICE], entry[p, CIRCLES])
        if mode < 0:
            mode = best_mode(tables, ~mode, frontier, times, ZERO)
        excess, circles = place(tables, mode, frontier, times, most, ZERO)
        advance(tables, mode, times, frontier)
        worst, cost = delays(tables, mode, times)
        current.totals[EXCESS] += excess - entry[p, EXCESS]
        current.totals[COST] += cost - entry[p, COST]
        current.position[tables.mode[mode, JOB]] = p
        entry[p, CHOICE], entry[p, CIRCLES], entry[p, EXCESS], entry[p, COST] = mode, circles, excess, cost
        entry[p, WORST], entry[p, TIME] = worst, main_time(tables, mode, times)
        stored, floor, changed = frontiers[p + 1], entry[p + 1, FLOOR], False
        for slot in range(len(frontier)):
            changed |= max(stored[slot], floor) != max(frontier[slot], floor)
            stored[slot] = frontier[slot]
        if p + 1 >= end and not changed:
            break
    for p in range(end - 1, start - 1, -1):
        job = tables.mode[entry[p, CHOICE], JOB]
        floor = entry[p + 1, FLOOR]
        for mode in range(tables.job[job, MODE], tables.job[job, MODE] + tables.job[job, MODES]):
            floor = min(floor, tables.node[tables.mode[mode, FIRST], HEAD])
        entry[p, FLOOR] = floor


@inner
def retarget(tables: Tables, current: PriorityList, target: int) -> None:
    aim(tables, target)
    for p in range(len(current.entry)):
        copy(current.entry[p], current.trial[p])
    commit(tables, current, ZERO, len(current.position))


@inner
def record(tables: Tables, current: PriorityList, modes: Ints, times: Ints) -> None:
    """Write each job's mode, and the times of those modes' nodes."""
    frontier = current.frontier
    copy(current.frontiers[0], frontier)
    for p in range(len(current.entry) - 1):
        mode = current.entry[p, CHOICE]
        modes[tables.mode[mode, JOB]], own = mode, times[tables.mode[mode, FIRST] :]
        place(tables, mode, frontier, own, current.entry[p, CIRCLES], ZERO)
        advance(tables, mode, own, frontier)
