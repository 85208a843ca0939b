"""The dynamic program of the capacity bound: can the runways serve all jobs within a given delay?

Jobs are served in the order of their times. A label holds the earliest time left for each mode, the set of jobs served
as bits, its row in the history, and the next label in its hash bucket. A layer's labels have served equally many jobs.
"""

from typing import NamedTuple

import numpy as np

from heuristics.compiled import inlined, inner, kernel
from heuristics.flat import Ints

LABELS = 200_000  # in one layer
POSSIBLE, IMPOSSIBLE, UNDECIDED = range(3)
BEATEN = -2  # in place of a label's link
BITS = 32  # in each word of a set
# Columns of `job`. Its leader is a like job that always goes first. Its follower is a like job, released and due no
# sooner, that may overtake it while it flies a detour. Both are -1 if there is none.
RELEASE, DUE, LEADER, FOLLOWER, WAYS, WAYS_END = range(JOB_COLUMNS := 6)
MODE, DETOUR, OWNER, OPTION = range(WAY_COLUMNS := 4)  # the last two are the graph's job and its option
PARENT, WAY, TIME = range(HISTORY_COLUMNS := 3)


class Relaxation(NamedTuple):
    lag: Ints  # the least time from one mode's runway entry to the next one's
    job: Ints  # in the order of the due times
    way: Ints
    soonest: Ints  # by job and mode, the least release of this job and all later ones. The last column is for any mode.


@inlined
def _served(labels: Ints, row: int, modes: int, job: int) -> int:
    return int(labels[row, modes + job // BITS] >> job % BITS & 1)


@inlined
def _ready(jobs: Ints, labels: Ints, row: int, modes: int, job: int) -> bool:
    """Whether a job is still to be served, and need not wait for its leader."""
    free = jobs[job, LEADER] < 0 or _served(labels, row, modes, jobs[job, LEADER]) == 1
    return free and not _served(labels, row, modes, job)


@inlined
def _first_waiting(labels: Ints, row: int, modes: int) -> int:
    job = 0
    while labels[row, modes + job // BITS] == (1 << BITS) - 1:
        job += BITS
    while _served(labels, row, modes, job):
        job += 1
    return job


@inlined
def _latest(jobs: Ints, labels: Ints, row: int, modes: int, job: int, delay: int) -> int:
    """A job's last time, less its detour. Any later, it could trade places with a like job that overtook it."""
    latest, follower = jobs[job, DUE] + delay, jobs[job, FOLLOWER]
    while follower >= 0 and jobs[follower, RELEASE] <= latest and not _served(labels, row, modes, follower):
        follower = jobs[follower, FOLLOWER]
    return int(min(latest, jobs[follower, RELEASE] - 1) if follower >= 0 else latest)


@kernel
def serve(relaxation: Relaxation, delay: int, budget: int, halt: Ints, history: Ints) -> tuple[int, int]:
    """Whether all jobs can be served with at most this delay. It gives up after a `budget` of labels.

    It also returns the row of `history` for the last job served. Labels for which that has no room share its last row.
    """
    lag, jobs, ways, soonest = relaxation
    modes = len(lag)
    link = modes + len(jobs) // BITS + 2
    layers = np.empty((2, LABELS + 1, link + 1), np.int64)
    layers[0, 0] = 0
    layers[0, 0, :modes] = soonest[0, :modes]
    count, kept, wanted = 1, 0, np.empty(modes, np.int64)
    for depth in range(len(jobs)):
        old, new = layers[depth % 2], layers[1 - depth % 2]
        buckets = np.full(4 * count + 61, -1, np.int64)
        made = 0
        for row in range(count):
            if old[row, link] == BEATEN:
                continue
            first = _first_waiting(old, row, modes)
            last_chance = jobs[first, DUE] + delay  # nothing later can go before the job that is due first
            for job in range(first, len(jobs)):
                if soonest[job, modes] > last_chance:
                    break
                if not _ready(jobs, old, row, modes, job):
                    continue
                latest = _latest(jobs, old, row, modes, job, delay)
                for way in range(jobs[job, WAYS], jobs[job, WAYS_END]):
                    mode, detour = ways[way, MODE], ways[way, DETOUR]
                    time = max(old[row, mode], jobs[job, RELEASE] + detour)
                    if time > min(last_chance, latest + detour):
                        continue
                    for m in range(modes):
                        new[made, m] = max(old[row, m], time + lag[mode, m])
                    for word in range(modes, link - 1):
                        new[made, word] = old[row, word]
                    new[made, modes + job // BITS] |= 1 << job % BITS
                    if _viable(relaxation, new, made, delay, wanted) and _insert(new, made, buckets, modes):
                        new[made, link - 1] = kept
                        history[kept, PARENT], history[kept, WAY], history[kept, TIME] = old[row, link - 1], way, time
                        made, kept = made + 1, min(kept + 1, len(history) - 1)
                    budget -= 1
                    if made == LABELS or budget < 0 or halt[0]:
                        return UNDECIDED, 0
        if made == 0:
            return IMPOSSIBLE, 0
        count = made
    return POSSIBLE, layers[len(jobs) % 2, count - 1, link - 1]


@inner
def _viable(relaxation: Relaxation, labels: Ints, row: int, delay: int, wanted: Ints) -> bool:
    """Whether each waiting job still has a way. It raises each mode's time to when a job first wants that mode."""
    jobs, ways, soonest, modes = relaxation.job, relaxation.way, relaxation.soonest, len(wanted)
    job = _first_waiting(labels, row, modes)
    if job == len(jobs):
        return True
    last_chance = jobs[job, DUE] + delay
    for m in range(modes):
        wanted[m] = soonest[len(jobs), m]
    while job < len(jobs) and soonest[job, modes] <= last_chance:
        if _ready(jobs, labels, row, modes, job):
            latest, open_ways = _latest(jobs, labels, row, modes, job, delay), 0
            for way in range(jobs[job, WAYS], jobs[job, WAYS_END]):
                mode, detour = ways[way, MODE], ways[way, DETOUR]
                release = jobs[job, RELEASE] + detour
                wanted[mode] = min(wanted[mode], release)
                open_ways += max(labels[row, mode], release) <= min(jobs[job, DUE] + delay, latest + detour)
            if not open_ways:
                return False
        job += 1
    for m in range(modes):
        labels[row, m] = max(labels[row, m], min(wanted[m], soonest[job, m]))
    return True


@inner
def _insert(labels: Ints, new: int, buckets: Ints, modes: int) -> bool:
    """Keep a label unless one with the same jobs is nowhere later, and mark those that it beats."""
    link, key = labels.shape[1] - 1, 0
    for word in range(modes, link - 1):
        key = (key * 1021 + labels[new, word]) % 1_000_000_007
    bucket = key % len(buckets)
    previous, other = -1, buckets[bucket]
    while other >= 0:
        following = labels[other, link]
        unlike = earlier = later = 0
        for word in range(modes, link - 1):
            unlike += labels[other, word] != labels[new, word]
        for m in range(0 if unlike else modes):
            earlier |= labels[new, m] < labels[other, m]
            later |= labels[new, m] > labels[other, m]
            if earlier & later:
                break
        if not unlike and not earlier:
            return False
        if unlike or later:
            previous = other
        elif previous < 0:
            labels[other, link], buckets[bucket] = BEATEN, following
        else:
            labels[other, link], labels[previous, link] = BEATEN, following
        other = following
    labels[new, link], buckets[bucket] = buckets[bucket], new
    return True
