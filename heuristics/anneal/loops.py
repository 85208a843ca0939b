"""The Metropolis loops on a priority list. That for the maximum delay adapts its penalties, as in Morris (1993)."""

from typing import NamedTuple

from heuristics.anneal import priority_list as col
from heuristics.anneal.moves import propose
from heuristics.anneal.placing import advance, delays, place
from heuristics.anneal.priority_list import ANY, PriorityList, best_mode, commit, copy, main_time, record, retarget
from heuristics.anneal.rng import RandomState, below, tolerance
from heuristics.anneal.tables import JOB, Tables
from heuristics.compiled import inlined, inner
from heuristics.flat import Ints

BATCH = 100  # moves between two changes of penalty
PENALTY_UP, PENALTY_DOWN = 0.15, 0.002
SCOPE = 64  # positions before a job in trouble, where its cause may lie
LOOK_AHEAD = 4  # positions after a move, whose excess it may hope to remove


class Prices(NamedTuple):
    """All in seconds of excess."""

    cost: float  # of one unit of cost
    lag: float  # a guess at what a second costs, if a move delays all that follows
    margin: float  # how far a move may fall behind before its estimate gives up
    leeway: int  # the most excess that a moved job takes, to spare a half circle


class Best(NamedTuple):
    modes: Ints
    times: Ints


@inner
def lower_maximum(
    tables: Tables,
    current: PriorityList,
    rng: RandomState,
    prices: Prices,
    batches: int,
    temperature: float,
    floor: int,
    best: Best,
    halt: Ints,
) -> int:
    """Remove the excess, record the schedule, aim below it, and again, down to `floor`.

    Returns the last maximum delay recorded, or -1.
    """
    jobs, worst = len(current.position), -1
    stride, idle = 1, 0
    for batch in range(batches + 1):
        while current.totals[col.EXCESS] == 0:
            record(tables, current, best.modes, best.times)
            worst = 0
            for p in range(jobs):
                worst = max(worst, current.entry[p, col.WORST])
            if worst <= floor:
                return worst
            # Each new target re-times the whole list, so stride out while they come easily.
            stride, idle = min(2 * stride, 1 + worst // 8, worst - floor) if 200 * idle <= jobs else 1, 0
            retarget(tables, current, worst - stride)
        last_chance = batch == batches or halt[0]
        if stride > 1 and (last_chance or 20 * idle > jobs):
            stride = 1
            retarget(tables, current, worst - 1)
        if last_chance:
            break
        idle += 1
        # Work before a job in trouble, so that a long day costs no more than its peaks.
        last = min(jobs - 1, _troubled(current, rng) + LOOK_AHEAD)
        _update_penalties(tables, current, max(0, last - SCOPE), min(jobs, last + SCOPE))
        for _ in range(BATCH):
            start = last - below(rng, min(last + 1, SCOPE if below(rng, 3) else 24))
            _try(tables, current, rng, prices, start, temperature)
            if current.totals[col.EXCESS] == 0:
                break
    return worst


@inner
def cool(
    tables: Tables,
    current: PriorityList,
    rng: RandomState,
    prices: Prices,
    batches: int,
    heat: tuple[float, float],
    span: tuple[int, int],
    best: Best,
    halt: Ints,
) -> int:
    """Lower the cost by moves within a span of positions. Returns the least cost recorded, or -1."""
    least = -1
    for batch in range(batches):
        if halt[0] or least == 0:
            break
        temperature = heat[0] * (heat[1] / heat[0]) ** (batch / batches)
        _update_penalties(tables, current, span[0], len(current.entry) - 1)
        for _ in range(BATCH):
            if current.totals[col.EXCESS] == 0 and not 0 <= least <= current.totals[col.COST]:
                least = current.totals[col.COST]
                record(tables, current, best.modes, best.times)
            _try(tables, current, rng, prices, span[0] + below(rng, span[1] - span[0]), temperature)
    return least


@inner
def _troubled(current: PriorityList, rng: RandomState) -> int:
    """A random position that has excess."""
    troubled = troubles = 0
    for p in range(len(current.position)):
        if current.entry[p, col.EXCESS]:
            troubles += 1
            troubled = troubled if below(rng, troubles) else p
    return troubled


@inner
def _update_penalties(tables: Tables, current: PriorityList, start: int, end: int) -> None:
    """Make lasting excess dearer, or a few seconds of it could pay for a half circle for ever."""
    for p in range(start, end):
        job = tables.mode[current.entry[p, col.CHOICE], JOB]
        rise = PENALTY_UP * (current.entry[p, col.EXCESS] > 0)
        current.penalty[job] += rise - PENALTY_DOWN * (current.penalty[job] - 1)


@inlined
def _excess(tables: Tables, current: PriorityList, p: int) -> float:
    return float(current.entry[p, col.EXCESS] * current.penalty[tables.mode[current.entry[p, col.CHOICE], JOB]])


@inner
def _try(
    tables: Tables, current: PriorityList, rng: RandomState, prices: Prices, start: int, temperature: float
) -> None:
    """Propose a move and time it only until its fate is clear, which for most is a few positions."""
    end = propose(tables, current, rng, start)
    if not end:
        return
    entry, trial, frontier, times = current.entry, current.trial, current.frontier, current.times
    jobs, allowed, leeway = len(entry) - 1, tolerance(rng, temperature), below(rng, prices.leeway + 1)
    # Jobs after the move mostly keep their half circles, or each small change would set off an avalanche.
    circling = prices.cost > 0 or below(rng, 10) == 0
    change = hope = 0.0
    for p in range(start, end):
        change -= _excess(tables, current, p) + prices.cost * entry[p, col.COST]
    for p in range(end, min(end + LOOK_AHEAD, jobs)):
        hope += _excess(tables, current, p)
    copy(current.frontiers[start], frontier)
    same = later = lag = 0
    for p in range(start, jobs):
        mode, most = trial[p, col.CHOICE], ANY
        if p >= end:
            mode, most = entry[p, col.CHOICE], ANY if circling else entry[p, col.CIRCLES]
            change -= _excess(tables, current, p) + prices.cost * entry[p, col.COST]
            hope -= _excess(tables, current, p) if p < end + LOOK_AHEAD else 0
        elif mode < 0:
            mode = best_mode(tables, ~mode, frontier, times, leeway)
        excess, circles = place(tables, mode, frontier, times, most, leeway if most == ANY else 0)
        trial[p, col.CHOICE], trial[p, col.CIRCLES] = mode, circles
        change += excess * current.penalty[tables.mode[mode, JOB]]
        if prices.cost:
            change += prices.cost * delays(tables, mode, times)[1]
        shift = 0
        if p >= end:
            shift = main_time(tables, mode, times) - entry[p, col.TIME]
            same = same + 1 if shift == 0 else 0
            lag = min(lag, shift) if later else shift
            later = later + 1 if shift > 0 else 0
        behind = change - allowed
        if (
            behind > hope + prices.margin
            or (same >= 3 and behind > 0)
            or (later >= 3 and behind + lag * prices.lag > 0)
        ):
            return
        advance(tables, mode, times, frontier)
        if p + 1 >= end and behind <= 0 and (p + 1 == jobs or same >= 10 or (shift <= 0 and _no_later(current, p + 1))):
            commit(tables, current, start, p + 1)
            return


@inlined
def _no_later(current: PriorityList, p: int) -> bool:
    """Whether the frontier in hand leaves the jobs from position p on at least as much room as they had."""
    floor, worse = current.entry[p, col.FLOOR], 0
    for slot in range(len(current.frontier)):
        worse += current.frontier[slot] > max(current.frontiers[p, slot], floor)
    return worse == 0
