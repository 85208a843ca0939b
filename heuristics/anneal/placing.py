"""One step of a serial schedule generation scheme (Kolisch, 1996): timing a job behind all before it in the list.

The frontier holds, for each resource and separation group, the earliest entry and exit that those jobs leave.
A job that cannot keep the target is pulled back to it, and the seconds that this takes are its *excess*.
So trouble stays where it arises, and a list without excess is a valid schedule within the target.
"""

import numpy as np

from heuristics.anneal import tables as col
from heuristics.anneal.tables import LATE_PRICE, LINEAR, LONGEST_SQUARED, STEPS, Tables
from heuristics.compiled import inlined, inner
from heuristics.flat import CLOSES, FAR, REOPENS, Ints


@inner
def aim(tables: Tables, target: int) -> None:
    """Give each node its earliest time, and the latest at which no delay passes `target`."""
    node = tables.node
    for mode in range(len(tables.mode)):
        first, last = tables.mode[mode, col.FIRST], tables.mode[mode, col.LAST]
        for v in range(first, last + 1):
            node[v, col.LATEST] = min(node[v, col.DEADLINE], node[v, col.DUE] + target)
        for v in range(first, last):
            node[v + 1, col.HEAD] = max(node[v + 1, col.HEAD], node[v, col.HEAD] + node[v, col.SHORTEST])
        for v in range(last - 1, first - 1, -1):
            node[v, col.HEAD] = max(node[v, col.HEAD], node[v + 1, col.HEAD] - node[v, col.LONGEST])
            node[v, col.LATEST] = min(node[v, col.LATEST], node[v + 1, col.LATEST] - node[v, col.SHORTEST])
        for v in range(first, last):
            node[v + 1, col.LATEST] = min(node[v + 1, col.LATEST], node[v, col.LATEST] + node[v, col.LONGEST])


@inlined
def place(tables: Tables, mode: int, frontier: Ints, times: Ints, most: int, leeway: int) -> tuple[int, int]:
    """Write the mode's earliest times, and return its excess and its half circles.

    It flies at most `most` half circles, and takes up to `leeway` of excess to spare one.
    """
    node = tables.node
    first, count = tables.mode[mode, col.FIRST], tables.mode[mode, col.LAST] - tables.mode[mode, col.FIRST]
    step, lead = node[first, col.STEP], tables.mode[mode, col.LEAD]
    time = -FAR
    for k in range(lead, count + 1):
        v = first + k
        time = max(time, node[v, col.HEAD], frontier[node[v, col.ENTRY]], frontier[node[v, col.EXIT]])
        times[k] = time
        time += node[v, col.SHORTEST]
    for k in range(count - 1, lead - 1, -1):
        times[k] = max(times[k], times[k + 1] - node[first + k, col.LONGEST])

    circles, opens, closes = 0, node[first, col.HEAD], node[first, col.LATEST]
    free = max(opens, frontier[tables.mode[mode, col.ROOM]])  # a half circle needs a place in the holding
    joins = min(free, max(opens, closes))
    while True:
        if lead and times[1] > closes + leeway:
            circles = (times[1] - closes - leeway + step - 1) // step
            room = min(node[first, col.LONGEST], node[first + 1, col.LATEST] - joins) // step
            circles = max(0, min(circles, most, room))
            times[1] = max(times[1], (joins if circles else opens) + circles * step)
            for k in range(1, count):
                times[k + 1] = max(times[k + 1], times[k] + node[first + k, col.SHORTEST])
        if tables.mode[mode, col.PLAIN] or not _obstructed(tables, first, lead, count, frontier, times):
            break

    excess = max(0, (free if circles else opens) - closes)
    latest = closes + circles * step
    for k in range(lead, count + 1):
        latest = min(latest, node[first + k, col.LATEST])
        if times[k] > latest:
            excess = max(excess, times[k] - latest)
            times[k] = latest
        latest += node[first + k, col.LONGEST]
    if lead:
        times[0] = times[1] - min(node[first, col.LONGEST], max(0, times[1] - joins) // step * step)
    return excess, circles


@inner
def _obstructed(tables: Tables, first: int, lead: int, count: int, frontier: Ints, times: Ints) -> bool:
    """Raise the times past ties and closures, and to whole half circles in mid-route. Tells whether any moved."""
    node, moved = tables.node, False
    for k in range(lead, count + 1):
        if times[k] < frontier[node[first + k, col.TIE]]:
            times[k], moved = frontier[node[first + k, col.TIE]], True
    for k in range(lead, count):
        v = first + k
        for c in range(node[v, col.CLOSURE], node[v, col.CLOSURE_END]):
            if (
                times[k] < tables.closure[c, REOPENS]
                and max(times[k + 1], times[k] + node[v, col.SHORTEST]) > tables.closure[c, CLOSES]
            ):
                times[k], moved = tables.closure[c, REOPENS], True
        spent = max(times[k + 1] - times[k], node[v, col.SHORTEST])
        leaves = times[k] + spent + -spent % node[v, col.STEP]
        if times[k + 1] != leaves:
            times[k + 1], moved = leaves, True
    for k in range(count - 1, lead - 1, -1):
        if times[k] < times[k + 1] - node[first + k, col.LONGEST]:
            times[k], moved = times[k + 1] - node[first + k, col.LONGEST], True
    return moved


@inlined
def advance(tables: Tables, mode: int, times: Ints, frontier: Ints) -> None:
    for w in range(np.uint64(tables.mode[mode, col.WRITE]), np.uint64(tables.mode[mode, col.WRITE_END])):
        slot = tables.write[w, col.SLOT]
        frontier[slot] = max(frontier[slot], times[tables.write[w, col.POSITION]] + tables.write[w, col.GAP])
    slot = tables.mode[mode, col.ROOM]
    if slot and times[0] < times[1] and frontier[slot] < times[1]:  # it takes the place that was free first
        while slot + 1 < tables.mode[mode, col.ROOM_END] and frontier[slot + 1] < times[1]:
            frontier[slot] = frontier[slot + 1]
            slot += 1
        frontier[slot] = times[1]


@inlined
def delays(tables: Tables, mode: int, times: Ints) -> tuple[int, int]:
    """The job's worst delay and its cost."""
    first, main, job = tables.mode[mode, col.FIRST], tables.mode[mode, col.MAIN], tables.mode[mode, col.JOB]
    worst = total = 0
    for v in range(first, tables.mode[mode, col.LAST] + 1):
        late = max(0, times[v - first] - tables.node[v, col.DUE])
        worst, total = max(worst, late), total + late
    if tables.shape != LINEAR:
        total = 0
        for v in range(first, tables.mode[mode, col.LAST] + 1):
            late = min(max(0, times[v - first] - tables.node[v, col.DUE]), LONGEST_SQUARED)
            total += late + LATE_PRICE * (late > 0) if tables.shape == STEPS else late * late
    early = max(0, tables.node[main, col.DUE] - times[main - first])
    return worst, total * tables.job[job, col.WEIGHT] + early * tables.job[job, col.EARLY_WEIGHT]
