"""The single-machine lower bound: Jackson's preemptive schedule on each resource (Carlier, 1982)."""

import numpy as np

from heuristics.bb.pairs import HEAD, TAIL
from heuristics.compiled import inner, kernel
from heuristics.flat import FAR, FIRST, FREE, HEADWAY, LAST, RESOURCE, RULE, Flat, Ints

# Columns of `use`. WORK is the least time until the next job may enter, and the last two are scratch.
ENTRY, WORK, LEFT, READY = range(USE_COLUMNS := 4)


@kernel
def machines(flat: Flat, chosen: Ints) -> tuple[Ints, Ints]:
    """The operations of each resource, and where each resource's rows start."""
    node, resource = flat.node, flat.resource
    use, use_from, count = np.empty((len(node), USE_COLUMNS), np.int64), np.zeros(len(resource) + 1, np.int64), 0
    for on in range(len(resource)):
        for option in chosen if resource[on, RULE] != FREE else chosen[:0]:
            for i in range(flat.option[option, FIRST], flat.option[option, LAST] if option >= 0 else 0):
                if node[i, RESOURCE] == on:
                    use[count, ENTRY], use[count, WORK] = i, node[i, HEADWAY]
                    count += 1
        use_from[on + 1] = count
    return use, use_from


@inner
def preemptive_bound(use: Ints, first: int, end: int, length: Ints) -> int:
    """The longest path of the best preemptive schedule: always serve the job with the longest tail."""
    for k in range(first + 1, end):  # insertion sort by head, as the order changes little between calls
        while k > first and length[HEAD, use[k - 1, ENTRY]] > length[HEAD, use[k, ENTRY]]:
            for column in (ENTRY, WORK):
                use[k - 1, column], use[k, column] = use[k, column], use[k - 1, column]
            k -= 1
    bound, now, arrived, waiting = -FAR, -FAR, first, first
    while arrived < end or waiting > first:
        if waiting == first:
            now = max(now, length[HEAD, use[arrived, ENTRY]])
        while arrived < end and length[HEAD, use[arrived, ENTRY]] <= now:
            use[arrived, LEFT], use[waiting, READY] = use[arrived, WORK], arrived
            arrived, waiting = arrived + 1, waiting + 1
        place, tail = first, -2 * FAR
        for slot in range(first, waiting):
            k = use[slot, READY]
            if length[TAIL, use[k, ENTRY]] - use[k, WORK] > tail:
                place, tail = slot, length[TAIL, use[k, ENTRY]] - use[k, WORK]
        k = use[place, READY]
        served = use[k, LEFT] if arrived == end else min(use[k, LEFT], length[HEAD, use[arrived, ENTRY]] - now)
        now += served
        use[k, LEFT] -= served
        if use[k, LEFT] == 0:
            bound, waiting = max(bound, now + tail), waiting - 1
            use[place, READY] = use[waiting, READY]
    return bound
