"""The target of a re-planning on ten days of traffic."""

import time

import acdr
from benchmarks.common import CASES, target

FAULTS = CASES / "faults"


def replanning_ten_days() -> None:
    """A runway closes for half an hour on the first day of a plan by `fifo`, so that thousands of flights can gain."""
    acdr.solve("fco-15")  # loads the kernels
    started = time.perf_counter()
    instance = acdr.load(FAULTS / "ten-days.csv.gz", airspace=FAULTS / "parallel.toml")
    loading = time.perf_counter() - started
    plan = acdr.solve(instance, method="fifo")
    start, end = instance.time("2026-03-01T12:30"), instance.time("2026-03-01T13:00")
    update = instance.replace(closures=[acdr.Closure(resource="09L", start=start, end=end)])
    acdr.replan(update, plan, "2026-03-01T12:00", time_limit=5)  # loads what only a long day needs
    for limit in (2, 10):
        started = time.perf_counter()
        new = acdr.replan(update, plan, "2026-03-01T12:00", time_limit=limit)
        seconds = time.perf_counter() - started
        print(f"  {new!r}: {seconds:.2f} s, reported as {new.seconds:.2f} s; loading took {loading:.2f} s", flush=True)
        ratio = seconds / (limit + loading)
        target(f"replan over its limit of {limit} s plus loading, at most 1", ratio, bool(new.flights) and ratio <= 1)


BENCHMARKS = (replanning_ten_days,)
