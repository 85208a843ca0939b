"""Rolling-horizon annealing of a long queue, called a drain: a window moves along the list, with nothing behind it.

In a queue that never empties, a second saved at the front is saved for all that follow. Annealing the whole list
misses this: only the last jobs are in trouble, and a change before them upsets the half circles of all between.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from heuristics.anneal import loops
from heuristics.anneal.priority_list import ANY, CHOICE, CIRCLES, COST, EXCESS, TIME, PriorityList, commit
from heuristics.anneal.rng import RandomState
from heuristics.anneal.tables import DUE, EARLY_WEIGHT, HEAD, JOB, LINEAR, MAIN, MODE, RANK, WEIGHT, Tables
from heuristics.flat import FAR, Ints

LONG_WAIT, FEWEST_QUEUED = 10, 5  # headways, and the jobs that must wait so long to make a queue
FEWEST_MOVES, MOST_DRAIN_MOVES = 100, 3200  # for each job
WINDOW, WINDOW_STEP = 40, 10  # positions in a window, and those of them that it keeps
PRICE = 0.025  # a second of delay against a second of excess, which must not pay even if it spares the whole window
TEMPERATURES = 0.6, 0.03  # first and last, as shares of what one place in the queue costs
MAX_FOLLOWERS, SUM_FOLLOWERS = 1, 6  # that a delay is expected to reach, by which bad moves are cut short
AGEING = 0.16  # how fast a job's weight grows with each headway that it is due before the others
OLDEST = 20  # headways, beyond which it grows no more
UNIT_WEIGHT = 16


class Drain(NamedTuple):
    moves: int  # for each job
    weight: float  # what a second of delay usually costs
    headway: float
    rng: RandomState
    halt: Ints


def waits(tables: Tables, current: PriorityList) -> Ints:
    """For each position, the seconds of delay that its job owes to other jobs."""
    entry = current.entry[:-1]
    main = tables.mode[entry[:, CHOICE], MAIN]
    wanted: Ints = np.maximum(tables.node[main, HEAD], tables.node[main, DUE])
    return entry[:, TIME] - wanted


def moves_in(turn: int) -> int:
    """The moves for each job, which double from turn to turn."""
    return min(MOST_DRAIN_MOVES, FEWEST_MOVES << min(turn, 20))


def drain(tables: Tables, current: PriorityList, how: Drain, by_age: bool = False) -> Iterator[int]:
    """Anneal the cost of a window of the list, keep its first jobs, and move on. Yields each window's moves.

    Windows without a queue are only timed again.
    With `by_age`, the cost stands in for the maximum delay: it is the delay on the runway, and the jobs that are due
    first weigh most.
    """
    tables = tables._replace(node=tables.node.copy(), job=tables.job.copy())
    ranks, main = tables.job[:, RANK].copy(), tables.mode[:, MAIN]
    dues = tables.node[main, DUE]
    if by_age:
        tables = tables._replace(shape=LINEAR)
        tables.node[:, DUE], tables.job[:, EARLY_WEIGHT] = FAR, 0
        tables.node[main, DUE] = dues
    weight, followers = (UNIT_WEIGHT, MAX_FOLLOWERS) if by_age else (how.weight, SUM_FOLLOWERS)
    unit = PRICE * how.headway
    prices = loops.Prices(PRICE / weight, PRICE * followers, unit, 0)
    heat = TEMPERATURES[0] * unit, TEMPERATURES[1] * unit
    count, timed = len(tables.job), 0
    unused = loops.Best(np.zeros(count, np.int64), np.zeros(len(tables.node), np.int64))
    for start in range(0, count, WINDOW_STEP):
        end = min(count, start + WINDOW)
        window = _window(current, start, end)
        jobs = tables.mode[window.entry[:-1, CHOICE], JOB]
        tables.job[jobs, RANK] = ranks[jobs] - start
        if by_age:
            tables.job[jobs, WEIGHT] = _weights(dues[tables.job[jobs, MODE]] / how.headway)
        fresh = window.trial[timed - start : -1]
        fresh[:, CHOICE], fresh[:, CIRCLES] = ~jobs[timed - start :], ANY
        commit(tables, window, 0, len(jobs))
        if waits(tables, window).max() > 2 * how.headway:
            moves = how.moves * (WINDOW_STEP if end < count else len(jobs))
            batches = 1 + moves // loops.BATCH
            loops.cool(tables, window, how.rng, prices, batches, heat, (0, len(jobs)), unused, how.halt)
            _mend(tables, window)
            yield moves
        if (timed := end) == count:
            break
    current.totals[[EXCESS, COST]] = current.entry[:, [EXCESS, COST]].sum(axis=0)


def _window(current: PriorityList, start: int, end: int) -> PriorityList:
    """Some positions as a list of their own, which shares the memory of the whole. `commit` must time it first."""
    rows = slice(start, end + 1)
    entry, trial = current.entry[rows], current.trial[rows]
    entry[:-1, [EXCESS, COST]] = 0
    trial[:] = entry
    totals = np.zeros_like(current.totals)
    return current._replace(entry=entry, trial=trial, frontiers=current.frontiers[rows], totals=totals)


def _mend(tables: Tables, window: PriorityList) -> None:
    """Give each job that is left with excess its best mode and all the half circles that it needs."""
    if len(troubled := np.flatnonzero(window.entry[:-1, EXCESS])):
        window.trial[:] = window.entry
        window.trial[troubled, CHOICE] = ~tables.mode[window.entry[troubled, CHOICE], JOB]
        window.trial[troubled, CIRCLES] = ANY
        commit(tables, window, 0, len(window.entry) - 1)


def _weights(dues: NDArray[np.floating]) -> NDArray[np.floating]:
    weights = np.exp(AGEING * (np.median(dues) - dues).clip(-OLDEST, OLDEST))
    return np.asarray(UNIT_WEIGHT * weights / weights.mean()).clip(1)
