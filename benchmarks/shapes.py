"""`auto` on the arrival routes of Dublin, Munich and Atlanta, in Model 2: as published, and drawn afresh."""

from collections.abc import Iterator
from random import Random

import acdr
from benchmarks.common import Case, all_proved, peak_megabytes, public, target

AIRPORTS = "eidw", "eddm", "katl"
SEED = 2000  # nothing is tuned on these draws


def shapes_maximum() -> None:
    for name, cases in _sets("hour", "day"):
        results = [case.solve("auto", objective="max") for case in cases]
        least = min(_share([result]) for result in results)
        target(f"{name}: each bound on the maximum delay is 97% of its value", least, least >= 0.97)
        longer = [
            result if result.status == "optimal" else case.solve("auto", objective="max", time_limit=60)
            for case, result in zip(cases, results, strict=True)
        ]
        all_proved(f"{name}: all maximum delays are proved in 60 s", longer)
    _memory()


def shapes_sums() -> None:
    for objective in ("total", "cost"):
        for name, cases in _sets("hour"):
            share = _share([case.solve("auto", objective=objective) for case in cases])
            target(f"{name}: the bounds on the {objective} of the hours reach 85%", share, share >= 0.85)
        for name, cases in _sets("day"):
            least = min(_share([case.solve("auto", objective=objective)]) for case in cases)
            target(f"{name}: the bound on the {objective} of each day reaches 70%", least, least >= 0.7)
    _memory()


def shapes_values() -> None:
    """Up to 26 minutes. Of the other methods, only `anneal` comes near at this size."""
    ratios = []
    for case in next(_sets("hour", "day"), ("", []))[1]:
        for objective in ("total", "cost"):
            own = case.solve("auto", objective=objective)
            rivals = () if own.status == "optimal" else ("auto", "anneal")
            longer = [case.solve(method, objective=objective, time_limit=60) for method in rivals]
            ratios.append(own.value / min(result.value for result in (own, *longer)))
    if ratios:
        target("a sum at 10 s is at most 1.02 times the best at 60 s", max(ratios), max(ratios) <= 1.02)


def _sets(*lengths: str) -> Iterator[tuple[str, list[Case]]]:
    if (folder := public("shapes")) is not None:
        names = [f"{airport}-{length}" for length in lengths for airport in AIRPORTS]
        given = [Case(name, acdr.load(folder / f"{name}.json"), {}, None) for name in names]
        yield "published", given
        yield "fresh", [Case(f"{case.label} fresh", redrawn(case.instance, SEED), {}, None) for case in given]


def redrawn(instance: acdr.Instance, seed: int) -> acdr.Instance:
    """Other traffic at the same rates, in an airspace whose segments are up to 30% longer or shorter.

    The glide paths keep their separations, since they decide the capacity. Those of other segments vary by 20%.
    """
    rng, airspace = Random(f"{seed} {instance.name} {len(instance.flights)}"), instance.airspace
    finals = {route.resources[-2] for route in airspace.routes if len(route.resources) > 2}

    def varied(segment: acdr.Segment) -> acdr.Segment:
        length, width = rng.uniform(0.7, 1.3), 1 if segment.id in finals else rng.uniform(0.8, 1.2)
        return segment.replace(
            time={
                category: (round(low * length), round(high * length)) for category, (low, high) in segment.time.items()
            },
            separation={a: {b: round(s * width) for b, s in row.items()} for a, row in segment.separation.items()},
        )

    resources = tuple(varied(r) if isinstance(r, acdr.Segment) else r for r in airspace.resources)
    releases = [max(0, flight.release + rng.randint(-300, 300)) for flight in instance.flights]
    flights = tuple(
        flight.replace(
            release=release, scheduled=None if flight.scheduled is None else flight.scheduled - flight.release + release
        )
        for flight, release in zip(rng.sample(instance.flights, len(releases)), releases, strict=True)
    )
    return instance.replace(airspace=airspace.replace(resources=resources), flights=flights)


def _share(results: list[acdr.Result]) -> float:
    return sum(result.bound or 0 for result in results) / max(1, sum(result.value or 0 for result in results))


def _memory() -> None:
    peak = peak_megabytes()
    target("the peak memory of this process is at most 1000 MB", round(peak), peak <= 1000)


BENCHMARKS = (shapes_maximum, shapes_sums, shapes_values)
