"""Constrained position shifting, as orders between main points and a count of them for each job.

Two jobs whose ranks are twice the limit apart, or more, cannot swap. So each job has few open orders.

The lower rank wins a tie. A job's shift is the number of higher ranks that pass it, less the number of lower ranks that
it passes. With a limit of K, the job of rank r also leaves between the (r - K)-th of all earliest times and the (r +
K)-th of all latest times, which narrows its window.
"""

from collections.abc import Iterator
from itertools import product

from formulations.reduction.meetings import PASSING, Decision, Gap, Meeting, Routes
from formulations.reduction.points import Reduction


class Passing:
    """The limit on shifts in a `reduction`: its `meetings`, and the `counts` of their decisions."""

    def __init__(self, reduction: Reduction) -> None:
        self.meetings: list[Meeting] = []
        self._reduction = reduction
        jobs = range(len(reduction.paths))
        self._moved = [0 for _ in jobs]
        self._signs: list[dict[Decision, int]] = [{} for _ in jobs]
        if reduction.graph.shift is None:
            return
        limit, ranks = reduction.graph.shift
        ranked = sorted(jobs, key=ranks.__getitem__)
        for rank, a in enumerate(ranked):
            reduction.poll()
            # Orders over a longer distance follow from two of these.
            for b in ranked[rank + 1 : rank + max(2, 4 * limit)]:
                self._add_pair(a, b, ranks[b] - rank < 2 * limit)

    def counts(self) -> Iterator[tuple[dict[Decision, int], int, int]]:
        """For each job that could move too far, a sign for each decision, and the range of the true ones' sum."""
        if (shift := self._reduction.graph.shift) is not None:
            for moved, signs in zip(self._moved, self._signs, strict=True):
                low, high = -shift.limit - moved, shift.limit - moved
                if sum(min(0, s) for s in signs.values()) < low or sum(max(0, s) for s in signs.values()) > high:
                    yield signs, low, high

    def _add_pair(self, a: int, b: int, may_swap: bool) -> None:
        """The job `a` has the lower rank, so it is first at equal times."""
        points, mine, theirs = self._reduction.points, self._reduction.mains[a], self._reduction.mains[b]
        if max(points[p].latest for p in mine) <= min(points[q].earliest for q in theirs):
            return
        swapped = max(points[q].latest for q in theirs) < min(points[p].earliest for p in mine)
        if may_swap and swapped:
            self._moved[a] += 1
            self._moved[b] -= 1
            return
        decision = min(a, b), max(a, b), PASSING, PASSING
        for p, q in product(mine, theirs):
            one, other, kept, turned = Routes(a, mine[p]), Routes(b, theirs[q]), [Gap(p, q, 0)], [Gap(q, p, 1)]
            if not may_swap:
                self.meetings.append(Meeting(one, other, kept))
            elif a < b:
                self.meetings.append(Meeting(one, other, kept, turned, decision))
            else:
                self.meetings.append(Meeting(other, one, turned, kept, decision))
        if may_swap:
            self._moved[a] += a < b
            self._moved[b] -= a < b
            self._signs[min(a, b)][decision], self._signs[max(a, b)][decision] = -1, 1
