"""A bound on the maximum delay from the capacity of the runways and their glide paths.

The relaxation keeps, of each route, the runway and the exit of the segment before it. Jobs that look alike there
form a class. The k-th job of a class to be served cannot come before the class's k-th release, nor after its k-th
latest time, so a state need only count the jobs served of each class. A dynamic program then decides whether all
can be served within a delay. Its labels hold the earliest time left for each way of using a runway.
Counting by class is due to Psaraftis, Operations Research 28(6), 1980.
"""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from acdr.graph import AlternativeGraph, Operation, Option
from acdr.graph.separation import Separation
from acdr.graph.windows import heads, window
from heuristics.compiled import kernel
from heuristics.flat import FAR, Ints

LABELS = 50_000  # in one layer
MOST_MODES = 48
POSSIBLE, IMPOSSIBLE, UNDECIDED = range(3)

Mode = tuple[Operation, Operation | None]  # a stay on a runway, and the stay in the segment before it


class Relaxation(NamedTuple):
    lag: Ints  # the least time from one mode's runway entry to the next one's
    mode_class: Ints
    size: Ints  # of each class
    release: Ints  # by class and rank
    due: Ints


def relax(graph: AlternativeGraph, deadlines: bool = False) -> Relaxation | None:
    """None if the jobs are too unlike for the program to be small. `deadlines` take the place of due dates."""
    classes: dict[tuple[Mode, ...], list[tuple[int, int]]] = defaultdict(list)
    for job in graph.jobs:
        if all(option.dues[-1].position for option in job.options):
            modes, releases, dues = zip(*(_on_runway(graph, o, deadlines) for o in job.options), strict=True)
            if max(dues) < FAR // 2:
                classes[tuple(sorted(set(modes), key=repr))].append((min(releases), max(dues)))
    owners = [(number, mode) for number, modes in enumerate(classes) for mode in modes]
    if not 0 < len(owners) <= MOST_MODES:
        return None
    times = np.full((2, len(classes), len(graph.jobs) + 1), FAR, np.int64)
    for number, members in enumerate(classes.values()):
        times[:, number, : len(members)] = np.sort(members, axis=0).T
    return Relaxation(
        np.array([[_lag(graph.separation, a, b) for _, b in owners] for _, a in owners], np.int64),
        np.array([number for number, _ in owners], np.int64),
        np.array([len(members) for members in classes.values()], np.int64),
        *times,
    )


def _on_runway(graph: AlternativeGraph, option: Option, deadlines: bool) -> tuple[Mode, int, int]:
    position, due = option.dues[-1]
    runway, before = option.operations[option.anchor], None
    if position > 1:
        last = option.operations[position - 2]
        if any(lag.leader == lag.follower == 1 for lag in graph.separation.lags(last, last)):  # it spaces exits
            before = last._replace(shortest=0, longest=0)
    if deadlines:
        found = window(option, FAR)
        due = found.latest[position] if found else -FAR
    return (runway, before), heads(option)[option.anchor], due - runway.shortest


def _lag(separation: Separation, first: Mode, second: Mode) -> int:
    (runway, before), (next_runway, next_before) = first, second
    rivals = [(runway, next_runway)] if separation.lags(runway, next_runway) else []
    if before and next_before and before.resource == next_before.resource:
        rivals.append((before, next_before))
    # If the two may tie, the order of their times need not be their order on the resource.
    return max([0, *(separation.headway(a, b) for a, b in rivals if separation.headway(b, a) > 0)])


@kernel
def serve(relaxation: Relaxation, delay: int, budget: Ints, halt: Ints) -> int:
    """Whether all jobs can be served with at most this delay. It spends `budget[0]`, in labels."""
    lag, mode_class, size, release, due = relaxation
    modes, classes = len(mode_class), len(size)
    # A label is its earliest time for each mode, its count for each class, and the next label in its bucket.
    link = modes + classes
    layers = np.empty((2, LABELS + 1, link + 1), np.int64)
    layers[0, 0] = 0
    for m in range(modes):
        layers[0, 0, m] = release[mode_class[m], 0]
    count = 1
    for depth in range(size.sum()):
        old, new = layers[depth % 2], layers[1 - depth % 2]
        buckets = np.full(4 * count + 61, -1, np.int64)
        made = 0
        for index in range(count):
            for mode in range(modes):
                kind, time = mode_class[mode], old[index, mode]
                if old[index, link] == -2 or time >= FAR or time > due[kind, old[index, modes + kind]] + delay:
                    continue
                label = new[made]
                key = 0
                for c in range(classes):
                    label[modes + c] = old[index, modes + c] + (c == kind)
                    key = (key * 1021 + label[modes + c]) & 0xFFFFFFFFFF
                reachable = 0
                for m in range(modes):
                    c = mode_class[m]
                    label[m] = max(old[index, m], time + lag[mode, m], release[c, label[modes + c]])
                    if label[m] <= due[c, label[modes + c]] + delay:
                        reachable |= 1 << c
                budget[0] -= 1
                if reachable == (1 << classes) - 1:
                    made += _insert(new, made, buckets, key % len(buckets), modes)
                if made == LABELS or budget[0] < 0 or halt[0]:
                    return UNDECIDED
        if made == 0:
            return IMPOSSIBLE
        count = made
    return POSSIBLE


@kernel
def _insert(labels: Ints, new: int, buckets: Ints, bucket: int, modes: int) -> int:
    """Keep a label unless one with its counts is nowhere later. Those that it beats are marked with -2."""
    link = labels.shape[1] - 1
    previous, other = -1, buckets[bucket]
    while other >= 0:
        following = labels[other, link]
        unlike = earlier = later = 0
        for c in range(modes, link):
            unlike += labels[other, c] != labels[new, c]
        for m in range(0 if unlike else modes):
            earlier += labels[new, m] < labels[other, m]
            later += labels[new, m] > labels[other, m]
        if not unlike and not earlier:
            return 0
        if unlike or later:
            previous = other
        elif previous < 0:
            labels[other, link], buckets[bucket] = -2, following
        else:
            labels[other, link], labels[previous, link] = -2, following
        other = following
    labels[new, link], buckets[bucket] = buckets[bucket], new
    return 1


def overloaded(graph: AlternativeGraph, labels: int, halt: Ints) -> bool:
    """True only if the runways cannot serve all jobs by their deadlines, so that there is no schedule."""
    relaxation = relax(graph, deadlines=True)
    return relaxation is not None and serve(relaxation, 0, np.array([labels], np.int64), halt) == IMPOSSIBLE


def capacity_bound(graph: AlternativeGraph, lower: int, upper: int, labels: int, halt: Ints) -> tuple[int, bool]:
    """A bound from `lower` to `upper`, found by bisection, and whether more labels could not raise it."""
    relaxation, final = relax(graph), True
    while relaxation is not None and lower < upper and not halt[0]:
        delay = (lower + upper) // 2
        verdict = serve(relaxation, delay, np.array([labels], np.int64), halt)
        lower, upper = (delay + 1, upper) if verdict == IMPOSSIBLE else (lower, delay)
        final &= verdict != UNDECIDED
    return lower, final
