"""One step of the dynamic program: from the labels that have served k jobs to those that have served k + 1."""

from typing import NamedTuple

import numpy as np

from heuristics.compiled import inlined, inner, kernel
from heuristics.dp import labels as lab
from heuristics.dp import tables as col
from heuristics.dp.labels import ENDLESS, GIVEN_UP, CostToGo, combined, estimate, served, term, time_mode
from heuristics.dp.moves import BEGIN, END, NEXT_JOB, SIBLING, copy_row, first_waiting, list_moves, word_after
from heuristics.dp.pruning import drop_dominated, ranked, trim
from heuristics.dp.tables import Tables
from heuristics.flat import FAR, Ints

# Entries of `tally`: the least estimate of a label that was dropped, the work done, and the candidates in hand.
DROPPED, WORK, CANDIDATES = range(3)
OVERSUPPLY = 8  # candidates of one set for each place in the layer, since many will turn out to be dominated


class Limits(NamedTuple):
    cutoff: int  # only schedules that cost less are of interest
    width: int  # labels in a layer
    tolerance: int  # seconds by which labels may differ and still be merged


class _Target(NamedTuple):
    """The set that is being reached, and scratch space."""

    waiting: Ints  # its gaps: the jobs not served, before the last that is
    beyond: int  # the job after that one
    floor: Ints  # by column: no job that is left could use an earlier time
    times: Ints
    starts: Ints


@kernel
def advance(
    tables: Tables,
    to_go: CostToGo,
    old: Ints,
    depth: int,
    new: Ints,
    pool: Ints,
    limits: Limits,
    tally: Ints,
    halt: Ints,
) -> int:
    """Fill `new` with the layer after `old`, at `depth`, and return its size. `pool` holds one set's candidates."""
    bits, (cutoff, width, tolerance) = lab.FRONTIER + tables.write.shape[1], limits
    moves, firsts = list_moves(tables, old, depth, halt)
    waiting, floor, lowest = np.empty(len(tables.job), np.int64), np.empty(bits, np.int64), np.empty(bits, np.int64)
    times, starts = np.empty(tables.point.shape[1], np.int64), np.empty(len(tables.kind), np.int64)
    weights = np.zeros(len(tables.job) + 1, np.int64)
    for job in range(len(tables.job) - 1, -1, -1):
        weights[job] = weights[job + 1] + tables.job[job, col.WEIGHT]
    reached, count = np.empty((1, old.shape[1]), np.int64), 0
    for state, first in enumerate(firsts):
        if halt[0]:
            break
        for word in range(old.shape[1] - bits):
            reached[0, bits + word] = word_after(old, moves[first, BEGIN], bits, word, moves[first, NEXT_JOB])
        gaps, beyond = _survey(tables, reached, bits, waiting, floor)
        target, left = _Target(waiting[:gaps], beyond, floor, times, starts), weights[beyond]
        for job in target.waiting:
            left += tables.job[job, col.WEIGHT]
        tally[CANDIDATES], move = 0, first
        while move >= 0:
            for row in range(moves[move, BEGIN], moves[move, END]):
                if halt[0]:
                    break
                job = moves[move, NEXT_JOB]
                for mode in range(tables.job[job, col.MODE], tables.job[job, col.MODE_END]):
                    _extend(tables, to_go, old, row, moves[move, BEGIN], mode, target, cutoff, pool, tally)
            move = moves[move, SIBLING]
        if tally[CANDIDATES] == 0:
            continue
        if len(to_go.path) and tally[CANDIDATES] > OVERSUPPLY * width:
            cutoff = min(cutoff, trim(pool, tally[CANDIDATES], OVERSUPPLY * width, bits))
            tally[CANDIDATES] = OVERSUPPLY * width
        order = ranked(pool, tally[CANDIDATES], lab.COST, bits)
        kept = drop_dominated(pool, order, bits, tables.drift * max(1, left), tolerance, lowest, halt)
        tally[WORK] += tally[CANDIDATES] * kept // 16
        for row in order[:kept]:
            pool[row, lab.ESTIMATE] = estimate(tables, to_go, pool, row, target.waiting, beyond, starts)
            if pool[row, lab.ESTIMATE] < cutoff:
                copy_row(pool, row, new, count)
                new[count, lab.STATE] = state
                for word in range(old.shape[1] - bits):
                    new[count, bits + word] = reached[0, bits + word]
                count += 1
                if count == len(new):
                    count, cutoff = width, min(cutoff, trim(new, count, width, bits))
    if count > width:
        count, cutoff = width, min(cutoff, trim(new, count, width, bits))
    if cutoff < limits.cutoff:
        tally[DROPPED] = min(tally[DROPPED], cutoff)
    return count


@inner
def _survey(tables: Tables, reached: Ints, bits: int, waiting: Ints, floor: Ints) -> tuple[int, int]:
    """For the set of the one label in `reached`, fill in `waiting` and `floor`. Returns their number, and `beyond`."""
    word = reached.shape[1] - bits - 1
    while reached[0, bits + word] == 0:
        word -= 1
    beyond, gaps = 64 * word + 64, 0
    while not served(reached, 0, bits, beyond - 1):
        beyond -= 1
    for slot in range(bits - lab.FRONTIER):
        floor[lab.FRONTIER + slot] = tables.floor[beyond, slot]
    for job in range(first_waiting(reached, 0, bits), beyond):
        if not served(reached, 0, bits, job):
            waiting[gaps], gaps = job, gaps + 1
            for slot in range(bits - lab.FRONTIER):
                floor[lab.FRONTIER + slot] = min(floor[lab.FRONTIER + slot], tables.need[job, slot])
    return gaps, beyond


@inlined
def _extend(
    tables: Tables,
    to_go: CostToGo,
    old: Ints,
    row: int,
    begin: int,
    mode: int,
    target: _Target,
    cutoff: int,
    pool: Ints,
    tally: Ints,
) -> None:
    """Put in the pool each way to follow a label by a mode: at once, after whole half circles, or less early."""
    own, times = tables.mode, target.times
    job, kind, due = own[mode, col.JOB], own[mode, col.KIND], own[mode, col.DUE]
    last, early_weight = tables.kind[kind, col.POINTS] - 1, tables.job[job, col.EARLY_WEIGHT]
    until, least = min(old[row, lab.IDLE], own[mode, col.LATEST] + 1), -FAR
    tally[WORK] += 1
    if tables.forgoes:
        if old[row, lab.IDLE] == job - FAR and mode == tables.job[job, col.MODE]:
            _give_up(tables, old, row, mode, target, pool, tally)
        until = min(until, due + 1)
    if last == 0 and own[mode, col.STEP] == 1:
        for cheaper in range(max(begin, row - 2), row):
            until = min(until, _covered(tables, old, row, cheaper, kind))
    if early_weight and cutoff < ENDLESS:
        spare = cutoff - old[row, lab.COST]
        if len(to_go.path):
            spare = cutoff - old[row, lab.ESTIMATE] + to_go.price[job] // to_go.scale + 1
        least = due - min(FAR, spare // early_weight)
    if tables.turns:
        turn = old[row, lab.FRONTIER + tables.write.shape[1] - 1]
        least = max(least, (turn - job) // len(tables.job) + 1 - tables.kind[kind, col.STAY])
    whole = False
    while True:
        entry = time_mode(tables, mode, old, row, least, whole, times)
        time, outside = times[last], max(0, entry - own[mode, col.ENTRY_DUE])
        if time < until and entry <= own[mode, col.ENTRY_LATEST]:
            cost = tables.job[job, col.WEIGHT] * combined(tables, term(tables, time - due), term(tables, outside))
            cost = combined(tables, old[row, lab.COST], cost + early_weight * max(0, due - time))
            if cost < cutoff and not _push(tables, to_go, old, row, mode, cost, target, cutoff, pool, tally):
                return
        if not whole:
            if time >= until:
                return
            least = time
        whole = not whole and own[mode, col.STEP] > 1 and (outside > 0 or entry > own[mode, col.ENTRY_LATEST])
        if not whole:
            if not early_weight or least >= due:
                return
            least += 1


@inner
def _give_up(tables: Tables, old: Ints, row: int, mode: int, target: _Target, pool: Ints, tally: Ints) -> None:
    """Add the candidate in which a job counts as late, and holds nobody back."""
    place = tally[CANDIDATES]
    if place == len(pool):
        tally[DROPPED] = min(tally[DROPPED], old[row, lab.ESTIMATE])
        return
    pool[place, lab.PARENT], pool[place, lab.TAKEN], pool[place, lab.COST] = row, mode, old[row, lab.COST] + 1
    pool[place, lab.FIRST_TIME], pool[place, lab.TIME] = GIVEN_UP, old[row, lab.TIME]
    for slot in range(lab.FRONTIER, lab.FRONTIER + tables.write.shape[1]):
        pool[place, slot] = max(old[row, slot], target.floor[slot])
    tally[CANDIDATES] += 1


@inlined
def _covered(tables: Tables, old: Ints, row: int, cheaper: int, kind: int) -> int:
    """The time from which a kind does as well behind the cheaper label."""
    time = old[cheaper, lab.FRONTIER + tables.kind[kind, col.ANCHOR_SLOT]]
    for slot in range(tables.write.shape[1]):
        kept = lab.FRONTIER + tables.write[kind, slot, col.OLD_SLOT]
        if old[cheaper, kept] > old[row, kept]:
            time = max(time, old[cheaper, kept] - tables.write[kind, slot, col.LAG])
    return int(time) if old[cheaper, lab.COST] <= old[row, lab.COST] else FAR


@inlined
def _push(
    tables: Tables,
    to_go: CostToGo,
    old: Ints,
    row: int,
    mode: int,
    cost: int,
    target: _Target,
    cutoff: int,
    pool: Ints,
    tally: Ints,
) -> bool:
    """Add a candidate at the target's times. False if the pool is full."""
    kind, times, place = tables.mode[mode, col.KIND], target.times, tally[CANDIDATES]
    if place == len(pool):
        tally[DROPPED] = min(tally[DROPPED], old[row, lab.ESTIMATE])
        return False
    pool[place, lab.PARENT], pool[place, lab.TAKEN], pool[place, lab.COST] = row, mode, cost
    pool[place, lab.FIRST_TIME], pool[place, lab.TIME] = times[0], times[tables.kind[kind, col.POINTS] - 1]
    write = tables.write[kind]
    for slot in range(len(write)):
        raised = times[write[slot, col.SOURCE]] + write[slot, col.LAG]
        held = max(old[row, lab.FRONTIER + write[slot, col.OLD_SLOT]], raised)
        pool[place, lab.FRONTIER + slot] = max(held, target.floor[lab.FRONTIER + slot])
    if tables.turns:
        turn = (pool[place, lab.TIME] + tables.kind[kind, col.STAY]) * len(tables.job) + tables.mode[mode, col.JOB]
        pool[place, lab.FRONTIER + len(write) - 1] = max(turn, pool[place, lab.FRONTIER + len(write) - 1])
    tally[WORK] += 1
    if len(to_go.path):  # prices are sharp enough to be worth asking before dominance
        pool[place, lab.ESTIMATE] = estimate(tables, to_go, pool, place, target.waiting, target.beyond, target.starts)
        tally[WORK] += 2
    tally[CANDIDATES] += not len(to_go.path) or pool[place, lab.ESTIMATE] < cutoff
    return True
