"""What each part of `auto` gains: cases that it is meant for, solved with it and with it switched off."""

from contextlib import nullcontext
from dataclasses import replace
from unittest.mock import patch

import acdr
from benchmarks.common import Case, airland
from heuristics.hybrid.tuning import MAXIMUM


def _nothing(*arguments: object) -> None:
    """In place of a part."""


def _drawn(objective: str, minutes: int, *loads: float, **changes: object) -> list[Case]:
    """The airports and, below overload, the models take turns."""
    found = []
    for number, load in enumerate(loads):
        airport, model = ("fco", "mxp")[number % 2], 2 if load > 1.4 else 2 - number // 2 % 2
        instance = acdr.generate(airport, minutes=minutes, load=load, seed=50 + number).replace(**changes)
        settings = {"model": model, "objective": objective, "time_limit": 2}
        found.append(Case(f"{airport}-{minutes} x{load} {objective}", instance, settings, None))
    return found


def auto_parts() -> None:
    """About three minutes. Each figure is the sum over the part's cases without it, over the same with it."""
    heavy, rush, sums = _drawn("max", 60, 1, 1.1, 1.2, 1.3), _drawn("max", 60, 1.6, 2), _drawn("total", 60, 1, 1.2, 1.1)
    parts = {
        "hybrid.maximum.MAXIMUM": (replace(MAXIMUM, learned_jobs=1), heavy),
        "hybrid.critical.CriticalSets._step": (_nothing, _drawn("max", 600, 0.9, 1)),
        "hybrid.critical.CriticalSets._capacity": (_nothing, rush),
        "hybrid.maximum.Prover": (_nothing, _drawn("max", 60, 1.3, 1.6, 1.3, max_shift=3)),
        "hybrid.auto._try_dp": (_nothing, [c._replace(settings={"time_limit": 2}) for c in airland("airland[89] 1")]),
        "hybrid.sums.Drains.run": (_nothing, _drawn("total", 120, 2, 3)),
        "hybrid.sums._first_sweeps": (_nothing, sums),
        "hybrid.sums._by_cpsat": (_nothing, _drawn("max-then-total", 60, 0.9, 1, 1)),
        "hybrid.sums._solve_whole": (_nothing, _drawn("total", 25, 1.2, 1.6, 1.2, max_shift=1)),
        "dp.whole.Whole.beside": (lambda *arguments: nullcontext(), sums + _drawn("total", 120, 1.5)),
    }
    for name, (stand_in, cases) in parts.items():
        whole = _totals(cases)
        with patch(f"heuristics.{name}", stand_in):
            value, bound, seconds = (off / max(on, 1e-9) for off, on in zip(_totals(cases), whole, strict=True))
        print(f"without {name}: values {value:.3f}, bounds {bound:.3f}, seconds {seconds:.2f}")


def _totals(cases: list[Case]) -> tuple[float, float, float]:
    results = [case.solve("auto") for case in cases]
    last = [result.second or result for result in results]
    return sum(r.value or 0 for r in last), sum(r.bound or 0 for r in last), sum(r.seconds for r in results)


BENCHMARKS = (auto_parts,)
