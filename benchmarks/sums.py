"""Targets for total delay and cost: the proofs and bounds of `dp`, and of `auto`, which uses it."""

import gc
from collections import Counter
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path
from statistics import geometric_mean

import acdr
from benchmarks.common import Case, airland, all_proved, cases, public, rows, target

RECORDS = Path(__file__).parent / "records"
HEATHROW = Path(__file__).parent.parent / "examples" / "heathrow"


def classes() -> None:
    if not (runs := list(_class_cases())):
        return
    known = [case.solve("auto") for case in runs if case.value is not None]
    larger = [case.solve("auto") for case in runs if case.value is None]
    all_proved("auto proves the known optima of the class files in 10 s", known)
    print("the larger cases at 10 s:", dict(Counter(result.status for result in larger)))


def classes_speed() -> None:
    """A time-out of didppy counts as its limit, and one of ours misses the target."""
    if find_spec("didppy") is None:
        print("  skipped: install acdr[benchmarks] for didppy")
        return
    from benchmarks import didp

    ratios: dict[str, list[float]] = {"dp": [], "auto": []}
    proved = dict.fromkeys(ratios, True)
    for case in _class_cases():
        if case.value is None or len(case.instance.flights) != 100:
            continue
        gc.collect()  # a full collection takes longer than these solves, and would fall on one of them by chance
        value, seconds = didp.solve(case.instance, time_limit=60)
        print(f"  {case.label:38} {'didppy':12} {seconds:7.3f} s  {'no proof' if value is None else value}", flush=True)
        if value not in (None, case.value):
            raise SystemExit(f"{case.label}: didppy contradicts the known value {case.value}")
        for method, found in ratios.items():
            gc.collect()
            result = case.solve(method, time_limit=60)
            found.append(seconds / result.seconds)
            proved[method] &= result.status == "optimal"
    for method, found in ratios.items():
        if found:
            ratio = geometric_mean(found)
            target(
                f"{method} proves 100 landings at least 3 times faster than didppy",
                ratio,
                proved[method] and ratio >= 3,
            )


def airland_proofs() -> None:
    if not (found := _large_airland("1")):
        return
    largest = found.pop("airland13 1")
    all_proved("auto proves airland9 to 12 on one runway in 60 s", list(found.values()))
    gap = 1 - _share([largest])
    target("auto bounds airland13 within 2% in 60 s", gap, gap <= 0.02)


def airland_runways() -> None:
    if found := _large_airland("[2-9]"):
        _bounds("airland9 to 13 on two and more runways at 60 s", list(found.values()), 0.9)


def linate_and_orly() -> None:
    if (linate := public("linate")) is None or (orly := public("orly")) is None:
        return
    runs = [
        Case(row["instance"], acdr.load(linate / f"{row['instance']}.txt"), {}, int(row["weighted_delay_min"]))
        for row in rows(linate / "expected.csv")
    ]
    all_proved("auto proves the Linate optima in 10 s", [case.solve("auto") for case in runs])
    runs = [Case(path.stem, acdr.load(path), {}, None) for path in sorted(orly.glob("*.csv"))]
    all_proved("auto proves every Orly file in 10 s", [case.solve("auto") for case in runs])


def total_delay() -> None:
    """A known total is that of a schedule with the least maximum delay, so the least total is at most that."""
    pattern = "congested|fco-60"
    runs, results, above = list(cases(pattern)), [], 0
    for case in (case for case in runs if case.settings["routes"] == "all"):
        # A schedule on default routes is one on all routes too.
        twins = (case.label, case.label.removesuffix("all") + "default")
        known = min((run.total for run in runs if run.label in twins and run.total is not None), default=None)
        results.append(case._replace(value=known, total=None, proved=False).solve("auto", objective="total"))
        above += known is not None and _value(results[-1]) > known
    _bounds("total delay of congested and heavy hours at 10 s", results, 0.75)
    target("no value is above its known total", f"{above} above", not above)
    print(f"the values sum to {sum(map(_value, results))}")


def heathrow() -> None:
    if (folder := public("heathrow")) is None:
        return
    table, reading = folder / "egll_arrivals_2017-08-01.csv", HEATHROW / "reading.toml"
    fitted = acdr.calibrate(table, HEATHROW / "airport.toml", reading=reading)
    instance = acdr.load(table, airspace=fitted.airspace, reading=reading)
    for model in (1, 2):
        result = Case(f"heathrow {model}", instance, {"model": model}, None).solve("auto", objective="total")
        _bounds(f"total delay of the Heathrow day in Model {model} at 10 s", [result], 0.88)


def _class_cases() -> Iterator[Case]:
    if (folder := public("classes")) is not None:
        for row in rows(folder / "expected.csv"):
            known = int(row["total_delay"]) if row["total_delay"] else None
            yield Case(row["instance"], acdr.load(folder / row["instance"]), {}, known)


def _large_airland(runways: str) -> dict[str, acdr.Result]:
    """Results by label. A schedule that beats the best-known value is saved in benchmarks/records."""
    found, known = {}, 0.0
    for case in airland(rf"land(9|1\d) {runways}$"):
        result = found[case.label] = case.solve("auto", time_limit=60)
        known += case.value or 0
        path = RECORDS / f"{case.label.replace(' ', '-')}.json"
        record = acdr.load_result(path).value if path.exists() else case.value
        if record is not None and _value(result) < record:
            RECORDS.mkdir(exist_ok=True)
            acdr.save(result.replace(trace=()), path)
    if known:
        ratio = sum(map(_value, found.values())) / known
        target("auto at 60 s is within 1% of the best known", ratio, ratio <= 1.01)
    return found


def _value(result: acdr.Result) -> float:
    return float("inf") if result.value is None else result.value


def _share(results: list[acdr.Result]) -> float:
    """The sum of the bounds over that of the values, which is 0 if a run has no schedule."""
    values = sum(map(_value, results))
    return sum(result.bound or 0 for result in results) / values if values else 1.0


def _bounds(what: str, results: list[acdr.Result], least: float) -> None:
    share = _share(results)
    target(f"{what}: bounds reach {least:.0%} of values", share, share >= least)


BENCHMARKS = (classes, classes_speed, airland_proofs, airland_runways, linate_and_orly, total_delay, heathrow)
