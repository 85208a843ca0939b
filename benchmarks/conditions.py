"""Conditions that change during the day: the known optima, and a real airport in fog."""

import acdr
from benchmarks.common import CASES, Case, all_proved, peak_megabytes, public, rows, target
from benchmarks.shapes import SEED, redrawn

HOUR = 3600


def conditions() -> None:
    folder = CASES / "conditions"
    known = [
        Case(
            " ".join(row.values()),
            acdr.load(folder / row["file"]),
            {"model": int(row["model"]), "objective": row["objective"]},
            int(row["value"]),
        )
        for row in rows(folder / "expected.csv")
    ]
    for method in ("auto", "cpsat"):
        all_proved(f"{method} proves every known optimum under conditions", [case.solve(method) for case in known])


def foggy_day() -> None:
    if (folder := public("shapes")) is None:
        return
    day = acdr.load(folder / "eidw-day.json")
    for name, instance in (("published", day), ("fresh", redrawn(day, SEED))):
        for objective in ("max-then-total", "total"):
            result = Case(f"eidw-day {name}", in_fog(instance, 6 * HOUR, 9 * HOUR), {}, None).solve(
                "auto", objective=objective
            )
            share = (result.bound or 0) / result.value if result.value else 0.0
            met = share > 0 and result.seconds <= 10
            target(f"{name}, {objective}: a checked schedule in 10 s, with this bound over value", share, met)
    target("it takes at most 1,000 MB", round(peak_megabytes()), peak_megabytes() <= 1000)


def in_fog(instance: acdr.Instance, start: int, end: int) -> acdr.Instance:
    """The least separation on each glide path doubles, from 3 NM to 6, and landings take 30% longer."""
    airspace, changes = instance.airspace, {}
    for route in (route for route in airspace.routes if airspace.serves(route.id, "arrival")):
        final, runway = map(airspace.resource, route.resources[-2:])
        least = 2 * final.separation["M"]["M"]
        changes[final.id] = {
            "separation": {a: {b: max(s, least) for b, s in row.items()} for a, row in final.separation.items()}
        }
        landing = {category: round(1.3 * seconds) for category, seconds in runway.occupancy["arrival"].items()}
        changes[runway.id] = {"occupancy": runway.occupancy | {"arrival": landing}}
    foggy = airspace.replace(conditions={"fog": acdr.Condition(resources=changes)})
    return instance.replace(airspace=foggy, periods=[acdr.Period(condition="fog", start=start, end=end)])


BENCHMARKS = (conditions, foggy_day)
