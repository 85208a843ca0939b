"""Timing one job behind all that are before it in the list.

The frontier holds, for each resource and separation group, the earliest entry and exit that those jobs leave.
A job that cannot keep the target is pulled back to it, and the seconds that this takes are its *excess*.
So trouble stays where it arises, and a list without excess is a valid schedule within the target.
"""

import numpy as np

from heuristics.anneal.tables import (
    CLOSURE,
    CLOSURE_END,
    DEADLINE,
    DUE,
    EARLY_WEIGHT,
    ENTRY,
    EXIT,
    FIRST,
    HEAD,
    JOB,
    LAST,
    LATE_PRICE,
    LATEST,
    LEAD,
    LINEAR,
    LONGEST,
    LONGEST_SQUARED,
    MAIN,
    PLAIN,
    ROOM,
    ROOM_END,
    SHORTEST,
    STEP,
    STEPS,
    TIE,
    WEIGHT,
    WRITE,
    WRITE_END,
    Tables,
)
from heuristics.compiled import inlined, inner
from heuristics.flat import FAR, Ints


@inner
def aim(tables: Tables, target: int) -> None:
    """Give each node its earliest time, and the latest at which no delay passes `target`."""
    node = tables.node
    for mode in range(len(tables.mode)):
        first, last = tables.mode[mode, FIRST], tables.mode[mode, LAST]
        for v in range(first, last + 1):
            node[v, LATEST] = min(node[v, DEADLINE], node[v, DUE] + target)
        for v in range(first, last):
            node[v + 1, HEAD] = max(node[v + 1, HEAD], node[v, HEAD] + node[v, SHORTEST])
        for v in range(last - 1, first - 1, -1):
            node[v, HEAD] = max(node[v, HEAD], node[v + 1, HEAD] - node[v, LONGEST])
            node[v, LATEST] = min(node[v, LATEST], node[v + 1, LATEST] - node[v, SHORTEST])
        for v in range(first, last):
            node[v + 1, LATEST] = min(node[v + 1, LATEST], node[v, LATEST] + node[v, LONGEST])


@inlined
def place(tables: Tables, mode: int, frontier: Ints, times: Ints, most: int, leeway: int) -> tuple[int, int]:
    """Write the mode's earliest times, and return its excess and its half circles.

    It flies at most `most` half circles, and takes up to `leeway` of excess to spare one.
    """
    node = tables.node
    first, count = tables.mode[mode, FIRST], tables.mode[mode, LAST] - tables.mode[mode, FIRST]
    step, lead = node[first, STEP], tables.mode[mode, LEAD]
    time = -FAR
    for k in range(lead, count + 1):
        v = first + k
        time = max(time, node[v, HEAD], frontier[node[v, ENTRY]], frontier[node[v, EXIT]])
        times[k] = time
        time += node[v, SHORTEST]
    for k in range(count - 1, lead - 1, -1):
        times[k] = max(times[k], times[k + 1] - node[first + k, LONGEST])

    circles, opens, closes = 0, node[first, HEAD], node[first, LATEST]
    free = max(opens, frontier[tables.mode[mode, ROOM]])  # a half circle needs a place in the holding
    joins = min(free, max(opens, closes))
    while True:
        if lead and times[1] > closes + leeway:
            circles = (times[1] - closes - leeway + step - 1) // step
            room = min(node[first, LONGEST], node[first + 1, LATEST] - joins) // step
            circles = max(0, min(circles, most, room))
            times[1] = max(times[1], (joins if circles else opens) + circles * step)
            for k in range(1, count):
                times[k + 1] = max(times[k + 1], times[k] + node[first + k, SHORTEST])
        if tables.mode[mode, PLAIN] or not _obstructed(tables, first, lead, count, frontier, times):
            break

    excess = max(0, (free if circles else opens) - closes)
    latest = closes + circles * step
    for k in range(lead, count + 1):
        latest = min(latest, node[first + k, LATEST])
        if times[k] > latest:
            excess = max(excess, times[k] - latest)
            times[k] = latest
        latest += node[first + k, LONGEST]
    if lead:
        times[0] = times[1] - min(node[first, LONGEST], max(0, times[1] - joins) // step * step)
    return excess, circles


@inner
def _obstructed(tables: Tables, first: int, lead: int, count: int, frontier: Ints, times: Ints) -> bool:
    """Raise the times past ties and closures, and to whole half circles in mid-route. Tells whether any moved."""
    node, moved = tables.node, False
    for k in range(lead, count + 1):
        if times[k] < frontier[node[first + k, TIE]]:
            times[k], moved = frontier[node[first + k, TIE]], True
    for k in range(lead, count):
        v = first + k
        for c in range(node[v, CLOSURE], node[v, CLOSURE_END]):
            if (
                times[k] < tables.closure[c, 1]
                and max(times[k + 1], times[k] + node[v, SHORTEST]) > tables.closure[c, 0]
            ):
                times[k], moved = tables.closure[c, 1], True
        spent = max(times[k + 1] - times[k], node[v, SHORTEST])
        leaves = times[k] + spent + -spent % node[v, STEP]
        if times[k + 1] != leaves:
            times[k + 1], moved = leaves, True
    for k in range(count - 1, lead - 1, -1):
        if times[k] < times[k + 1] - node[first + k, LONGEST]:
            times[k], moved = times[k + 1] - node[first + k, LONGEST], True
    return moved


@inlined
def advance(tables: Tables, mode: int, times: Ints, frontier: Ints) -> None:
    for w in range(np.uint64(tables.mode[mode, WRITE]), np.uint64(tables.mode[mode, WRITE_END])):
        slot = tables.write[w, 0]
        frontier[slot] = max(frontier[slot], times[tables.write[w, 1]] + tables.write[w, 2])
    slot = tables.mode[mode, ROOM]
    if slot and times[0] < times[1] and frontier[slot] < times[1]:  # it takes the place that was free first
        while slot + 1 < tables.mode[mode, ROOM_END] and frontier[slot + 1] < times[1]:
            frontier[slot] = frontier[slot + 1]
            slot += 1
        frontier[slot] = times[1]


@inlined
def delays(tables: Tables, mode: int, times: Ints) -> tuple[int, int]:
    """The job's worst delay and its cost."""
    first, main, job = tables.mode[mode, FIRST], tables.mode[mode, MAIN], tables.mode[mode, JOB]
    worst = total = 0
    for v in range(first, tables.mode[mode, LAST] + 1):
        late = max(0, times[v - first] - tables.node[v, DUE])
        worst, total = max(worst, late), total + late
    if tables.shape != LINEAR:
        total = 0
        for v in range(first, tables.mode[mode, LAST] + 1):
            late = min(max(0, times[v - first] - tables.node[v, DUE]), LONGEST_SQUARED)
            total += late + LATE_PRICE * (late > 0) if tables.shape == STEPS else late * late
    early = max(0, tables.node[main, DUE] - times[main - first])
    return worst, total * tables.job[job, WEIGHT] + early * tables.job[job, EARLY_WEIGHT]
