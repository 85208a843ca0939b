"""The compiled evaluator against `acdr.graph.place`, on the same lists."""

import time
from collections.abc import Callable

import numpy as np

import acdr
from benchmarks.common import target

LISTS, PLACED = 2000, 40  # `place` gets only the first few


def _seconds(work: Callable[[], object]) -> float:
    """The least of three tries, in processor time, so that other programs disturb it little."""
    taken = []
    for _ in range(3):
        started = time.process_time()
        work()
        taken.append(time.process_time() - started)
    return min(taken)


def _compare(evaluate: acdr.Evaluator, orders: np.ndarray, routes: list[int] | None, label: str) -> None:
    graph, lists = evaluate.graph, orders.tolist()
    if not np.isfinite(evaluate.many(orders, routes)).all():
        raise SystemExit("a list without a schedule ends early, and would flatter the evaluator")
    placing = _seconds(lambda: [graph.score(acdr.graph.place(graph, o, routes)) for o in lists[:PLACED]]) / PLACED
    single = _seconds(lambda: [evaluate(order, routes) for order in lists]) / LISTS
    batch = _seconds(lambda: evaluate.many(orders, routes)) / LISTS
    print(f"  {label}: place {placing * 1e6:.0f} us, one call {single * 1e6:.1f} us, in a batch {batch * 1e6:.1f} us")
    target(f"{label}, single calls 50 times faster than place", placing / single, placing >= 50 * single)
    target(f"{label}, batches 150 times faster than place", placing / batch, placing >= 150 * batch)


def evaluator() -> None:
    """On a search, as a method would use it, with Python lists for single calls."""
    evaluate = acdr.Evaluator(acdr.Search(acdr.graph.build(acdr.load("fco-60")), "max-then-total", 1e9))
    first = np.array(evaluate.first_order())
    noise = np.random.default_rng(0).uniform(0, 4, (LISTS, len(first)))
    orders = first[np.argsort(np.arange(len(first)) + noise)]
    _compare(evaluate, orders, list(evaluate.solution(first).options), "given routes")
    _compare(evaluate, orders, None, "open routes")


BENCHMARKS = (evaluator,)
