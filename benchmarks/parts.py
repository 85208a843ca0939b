"""What each part of `auto` gains: cases that it is meant for, solved with it and with it switched off."""

from collections.abc import Iterable
from dataclasses import replace
from unittest.mock import patch

import acdr
from benchmarks.common import Case, airland, public
from heuristics.hybrid.tuning import MAXIMUM


def _nothing(*arguments: object) -> None:
    """In place of a part."""


def _drawn(objective: str, minutes: int, *loads: float) -> list[Case]:
    """The airports and, below overload, the models take turns."""
    found = []
    for number, load in enumerate(loads):
        airport, model = ("fco", "mxp")[number % 2], 2 if load > 1.4 else 2 - number // 2 % 2
        instance = acdr.generate(airport, minutes=minutes, load=load, seed=50 + number)
        settings = {"model": model, "objective": objective, "time_limit": 2}
        found.append(Case(f"{airport}-{minutes} x{load} {objective}", instance, settings, None))
    return found


def _public(cases: Iterable[Case], objective: str, **changes: object) -> list[Case]:
    settings = {"objective": objective, "time_limit": 2}
    return [Case(case.label, case.instance.replace(**changes), settings, None) for case in cases]


def _files(name: str, pattern: str) -> list[Case]:
    paths = sorted(folder.glob(pattern)) if (folder := public(name)) else []
    return [Case(path.name, acdr.load(path), {}, None) for path in paths]


def auto_parts() -> None:
    """About two minutes. Each figure is the sum over the part's cases without it, over the same with it."""
    heavy, rush = _drawn("max", 60, 1, 1.1, 1.2, 1.3), _drawn("max", 60, 1.6, 2)
    parts = {
        "hybrid.maximum.MAXIMUM": (replace(MAXIMUM, learned_jobs=1), heavy),
        "hybrid.critical.CriticalSets._step": (_nothing, _drawn("max", 600, 0.9, 1)),
        "hybrid.critical.CriticalSets._capacity": (_nothing, rush),
        "hybrid.maximum.Prover": (_nothing, _public(_files("orly", "alp_15_*"), "makespan", max_shift=3)),
        "hybrid.auto._try_dp": (_nothing, _public(_files("classes", "alp_n100_r1_c2_std10*"), "total")),
        "hybrid.sums._queued": (_nothing, _drawn("total", 120, 2, 3)),
        "hybrid.sums._by_cpsat": (_nothing, _drawn("max-then-total", 60, 0.9, 1, 1)),
        "dp.whole.WholeWork.take": (_nothing, _public(airland("airland1[012] 1"), "cost")),
        "dp.prover.Prover._ascent": (lambda prover: iter(()), _public(_files("shapes", "*-hour.json"), "cost")),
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
