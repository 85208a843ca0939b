"""Sharing the workers of a search among several kinds of work, by stride scheduling (Waldspurger and Weihl, 1995)."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple, Protocol

from heuristics.plan import Plan

WAIT = 0.02  # seconds after which an idle worker looks at the clock again


class Piece(NamedTuple):
    """Some work for one worker, with the `effort` that it is expected to take. An effort of 1 is about a second."""

    effort: float
    run: Callable[[], Any]


class Work(Protocol):
    @property
    def share(self) -> float:
        """How much of the time it should get, in proportion to the other shares."""

    def take(self) -> Piece | None:
        """Its next piece, or None if it has none at the moment. Only one worker at a time calls this."""


def share_out(plan: Plan, works: Sequence[Work]) -> None:
    """Until the search of the `plan` ends or no work is left, each free worker takes what is furthest behind its share.

    A single worker counts expected efforts and not seconds, so that its run repeats.
    """
    search, turn = plan.search, threading.Condition()
    spent, busy = dict.fromkeys(works, 0.0), 0

    def work() -> None:
        nonlocal busy
        while not (search.proved or search.stopped or plan.halt):
            with turn:
                offers = ((work, work.take()) for work in sorted(spent, key=spent.__getitem__))
                taken, piece = next((offer for offer in offers if offer[1]), (None, None))
                if taken is None or piece is None:
                    if not busy:
                        return
                    turn.wait(WAIT)
                    continue
                # Work that had nothing to do saves up no time.
                spent.update({other: max(spent[other], spent[taken]) for other in spent})
                share, started, busy = taken.share, search.elapsed, busy + 1
                spent[taken] += piece.effort / share
            piece.run()
            with turn:
                busy -= 1
                if search.workers > 1:
                    spent[taken] += (search.elapsed - started - piece.effort) / share
                turn.notify_all()

    def work_and_halt() -> None:
        try:
            work()
        finally:
            plan.halt.set()

    with search.halt.calling(plan.halt.set), ThreadPoolExecutor(search.workers) as pool:
        tasks = [pool.submit(work_and_halt) for _ in range(1, search.workers)]
        work_and_halt()
        for task in tasks:
            task.result()
    plan.halt.flag[0] = 0
    plan.publish()
