"""Keeping core-guided search to its turn.

A core may raise the bound by one second's worth only. On a small model each takes half a millisecond and
next to no deterministic time, so CP-SAT's own limit never ends the turn. Steps are counted here instead.
"""

from collections import deque

CORES_PER_EFFORT = 4000
SAMPLE = 40  # steps over which the pace is judged


class Pace:
    """A turn of some `effort`. With a `target`, it also ends once the bound is too slow to get there."""

    def __init__(self, effort: float, target: int | None) -> None:
        self.creeping = False
        self._left = effort * CORES_PER_EFFORT
        self._target = target
        self._recent: deque[int] = deque(maxlen=SAMPLE + 1)

    def give_up(self, bound: int) -> bool:
        """Count the step to this new `bound`, and say whether the turn is over."""
        self._left -= 1
        self._recent.append(bound)
        if self._target is not None and len(self._recent) > SAMPLE:
            self.creeping |= bound + self._left * (bound - self._recent[0]) / SAMPLE < self._target
        return self.creeping or self._left <= 0
