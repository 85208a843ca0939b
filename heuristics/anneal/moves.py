"""The neighbourhood of a priority list. Each move writes the new modes of a few positions into the trial.

A mode below 0 leaves the route open: it is the complement of a job, which then takes its best mode.
"""

from heuristics.anneal.priority_list import CHOICE, PriorityList
from heuristics.anneal.rng import RandomState, below
from heuristics.anneal.tables import JOB, MIRROR, MODE, MODES, ORDER, ORDER_END, RANK, RUNWAY, Tables
from heuristics.compiled import inlined, inner
from heuristics.flat import Ints

REACH = 12  # positions


@inner
def propose(tables: Tables, current: PriorityList, rng: RandomState, start: int) -> int:
    """A random move from `start` on. Returns the position after it, or 0 if it breaks a tie or a shift."""
    old, new = current.entry[:, CHOICE], current.trial[:, CHOICE]
    kind, length = below(rng, 100), 2 + min(below(rng, REACH), below(rng, REACH))
    if kind < 10:
        length = 1
    elif kind >= 98:
        length *= 4
    if tables.shift >= 0 and 10 <= kind < 95 and length > tables.shift + 1:
        length = 2 + below(rng, max(1, min(2 * tables.shift, length - 1)))
    end = min(start + length, len(old) - 1)
    for p in range(start, end):
        # Arrivals tend to alternate between runways, so changing all of a run keeps the rhythm.
        new[p] = tables.mode[old[p], MIRROR] if kind >= 95 else old[p]
    if end - start == 1:
        new[start] = _any_mode(tables, rng, old[start])
    elif kind < 50:
        _swap(tables, rng, new, start, end - 1)
    elif kind < 95:
        _shift(tables, rng, old[start:end], new[start:end])
    if tables.shift >= 0:
        for p in range(start, end):
            if abs(tables.job[~new[p] if new[p] < 0 else tables.mode[new[p], JOB], RANK] - p) > tables.shift:
                return 0
    return 0 if len(tables.order) and _out_of_order(tables, new[start:end]) else end


@inlined
def _any_mode(tables: Tables, rng: RandomState, mode: int) -> int:
    job = tables.mode[mode, JOB]
    return int(tables.job[job, MODE] + below(rng, tables.job[job, MODES]))


@inlined
def _swap(tables: Tables, rng: RandomState, modes: Ints, p: int, q: int) -> None:
    """Two jobs trade places, and mostly their runways too."""
    a, b = modes[q], modes[p]
    if tables.mode[a, RUNWAY] != tables.mode[b, RUNWAY] and below(rng, 4):
        a, b = tables.mode[a, MIRROR], tables.mode[b, MIRROR]
    modes[p] = a if below(rng, 10) else _any_mode(tables, rng, a)
    modes[q] = b if below(rng, 10) else _any_mode(tables, rng, b)


@inlined
def _shift(tables: Tables, rng: RandomState, old: Ints, new: Ints) -> None:
    """One job, or a few, moves from one end to the other."""
    length = len(old)
    block = 1 if below(rng, 4) else 1 + below(rng, min(4, length - 1))
    later = below(rng, 2) == 1
    turn, style = block if later else length - block, below(rng, 100)
    for k in range(length):
        source = k + turn if k + turn < length else k + turn - length
        mode = old[source]
        if style < 30:
            mode = ~tables.mode[mode, JOB]
        elif style < 45:  # each position keeps its runway
            if tables.mode[mode, RUNWAY] != tables.mode[old[k], RUNWAY]:
                mode = tables.mode[mode, MIRROR]
        elif style < 78 and (source < turn) == later:
            mode = _any_mode(tables, rng, mode)
        new[k] = mode


@inlined
def _out_of_order(tables: Tables, modes: Ints) -> bool:
    for p in range(len(modes)):
        job = ~modes[p] if modes[p] < 0 else tables.mode[modes[p], JOB]
        for k in range(tables.job[job, ORDER], tables.job[job, ORDER_END]):
            for mode in modes[p + 1 :]:
                if tables.order[k] == (~mode if mode < 0 else tables.mode[mode, JOB]):
                    return True
    return False
