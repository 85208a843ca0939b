"""The wait for importing a real airport, against the wait for an easy case."""

import tempfile
from statistics import median

from benchmarks.common import public, target
from benchmarks.start import SOLVE, seconds

ROUNDS = 3


def airports() -> None:
    if (folder := public("openscope")) is None:
        return
    seconds(*SOLVE)  # writes the bytecode, and reads the libraries from disk
    for name in ("eddm", "katl"):  # those with the most routes
        rounds = []
        for _ in range(ROUNDS):
            with tempfile.TemporaryDirectory() as empty:
                command = ("-m", "acdr", "init", empty, "--from-airport", str(folder / f"{name}.json"))
                rounds.append((seconds(*command), seconds(*SOLVE)))
        importing, solving = map(median, zip(*rounds, strict=True))
        print(f"  medians of {ROUNDS}: importing {name} {importing:.2f} s, acdr solve fco-30 {solving:.2f} s")
        target(f"importing {name} over acdr solve fco-30, at most 5", importing / solving, importing <= 5 * solving)


BENCHMARKS = (airports,)
