"""Fewer labels: by dominance, or as in relaxed and restricted decision diagrams (Bergman et al., 2016).

Dominance loses nothing. Merging relaxes the problem, and trimming restricts it.

Six rules, here and in the modules named, discard labels and moves without losing an optimum.

1. A label replaces another of the same set if it costs no more and its frontier is nowhere later. Every continuation of
   the other label fits behind it at the same times.
2. A later label replaces a dearer one of the same set if its saving pays for delaying all remaining jobs by the
   difference. Shifting a whole continuation keeps its separations, and each delay term grows by at most its weight for
   each second. This needs a linear sum, and no latest time or closure anywhere.
3. A frontier is raised to the earliest time that any remaining job could use (layers.py). No continuation can tell the
   difference, and more labels become comparable.
4. Of two like jobs, one always goes first (relaxation.py). They can trade runways and times, and giving that job the
   earlier time breaks no window and costs no more. Two jobs are alike if they have the same runways and separations,
   nothing before the runway and no given order, and if each has one window and one due time on all its routes. The
   first must have no later earliest, latest or due time, no smaller weight and no greater weight for earliness. For
   `late`, the two must be due together. Each job is tested against the 64 like jobs before it.
5. No job is served so late that another could have gone before it for free (moves.py). Moving the other job into that
   gap delays nobody and does not raise its own cost. This needs that the other job's predecessors are served, that it
   keeps its window, that it would cost no less later on any route, and that its longest separation has run out.
6. Identical runways are kept in the order of their last use (tables.py). Renaming them changes no cost, so mirror
   images become one label. This needs bare runways with the same separations and closures, all open to every job on the
   same terms, with no separation between them and no given order.

Under a limit on shifts, rules 1, 2, 3 and 6 hold, since none changes the order of the exits. Rule 4 holds if the first
job has the lower rank and both stay equally long on every runway, since putting two jobs back into the order of their
ranks never breaks the limit. Rule 5 is off, since its move shifts other jobs.

A merged label takes the lower cost and the earlier time in every slot, so it dominates both of its labels.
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
