"""Fewer labels: by dominance, or as in relaxed and restricted decision diagrams (Bergman et al., 2016).

Dominance loses nothing. Merging relaxes the problem, and trimming restricts it.
"""

import numpy as np

from heuristics.compiled import inlined, inner, kernel
from heuristics.dp.labels import COST, ENDLESS, ESTIMATE, FRONTIER, TIME
from heuristics.dp.moves import copy_row
from heuristics.flat import FAR, Ints


@kernel
def ranked(labels: Ints, count: int, column: int, bits: int) -> Ints:
    """The rows by one column, and among equals those with the earlier frontier first."""
    keys = np.empty(count, np.float64)
    for row in range(count):
        lateness = 0
        for slot in range(FRONTIER, bits):
            lateness += labels[row, slot] - labels[0, TIME] if labels[row, slot] < FAR else 0
        keys[row] = labels[row, column] + 1e-6 * lateness / (bits - FRONTIER + 1)
    return np.argsort(keys)


@inner
def drop_dominated(labels: Ints, order: Ints, bits: int, drift: int, tolerance: int, lowest: Ints, halt: Ints) -> int:
    """Of the labels of one set, cheapest first in `order`, move to its front those that stay. Returns how many.

    A label goes if a cheaper one is nowhere later, or is later by so little that delaying all the remaining jobs,
    at `drift` a second, would cost less than the difference. With a `tolerance`, it also goes if a cheaper one
    is at most that much later, and that one then takes the earlier of their times.
    """
    kept, per_cost = 0, 1 / drift if drift else 0.0
    lowest[:] = FAR
    for row in order:
        if halt[0]:  # a long spell of earliness can give one set so many labels that this takes minutes
            break
        ahead = 0  # of all that are kept, in some slot
        for slot in range(FRONTIER, bits):
            ahead = max(ahead, lowest[slot] - labels[row, slot])
        nearest, distance, beaten = -1, tolerance + 1, False
        for index in range(kept - 1 if drift or ahead <= tolerance else -1, -1, -1):
            other = order[index]
            saved = labels[row, COST] - labels[other, COST]
            later = _later(labels, other, row, bits, max(distance, int(saved * per_cost) + 2))
            if saved >= 0 and (later == 0 or (later < FAR and 0 < later * drift <= saved)):
                beaten = True
                break
            if 0 < later < distance:
                nearest, distance = other, later
        if beaten:
            continue
        if nearest >= 0:
            labels[nearest, COST] = min(labels[nearest, COST], labels[row, COST])
            labels[nearest, TIME] = min(labels[nearest, TIME], labels[row, TIME])
        else:
            nearest = order[kept] = row
            kept += 1
        for slot in range(FRONTIER, bits):
            labels[nearest, slot] = min(labels[nearest, slot], labels[row, slot])
            lowest[slot] = min(lowest[slot], labels[row, slot])
    return kept


@inlined
def _later(labels: Ints, one: int, other: int, bits: int, enough: int) -> int:
    """By how much one label is later than the other in its worst slot. It is FAR if that is `enough` or more."""
    first, second, later = labels[one, FRONTIER:bits], labels[other, FRONTIER:bits], 0
    for slot in range(len(first)):
        later = max(later, first[slot] - second[slot])
        if later >= enough:
            return FAR
    return later


@kernel
def trim(labels: Ints, count: int, width: int, bits: int) -> int:
    """Keep the `width` most promising labels, in their order. Returns the least estimate of those that go."""
    order, gone = ranked(labels, count, ESTIMATE, bits), np.zeros(count, np.int64)
    dropped, kept = ENDLESS, 0
    for row in order[width:]:
        gone[row], dropped = 1, min(dropped, labels[row, ESTIMATE])
    for row in range(count):
        if not gone[row]:
            copy_row(labels, row, labels, kept)
            kept += 1
    return dropped
