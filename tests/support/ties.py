"""Tiny cases in which like flights can share a second: no occupancy, and separations that are zero one way only."""

from itertools import combinations, permutations, product
from random import Random

from acdr import Airspace, Dependency, Flight, Instance, Route, Runway, Segment


def one_way(rng, names):
    """A table in which most pairs are free in one of their orders, so that the free orders often form a cycle."""
    table = {a: dict.fromkeys(names, rng.choice((4, 10))) for a in names}
    for pair in combinations(names, 2):
        for a, b in rng.choices(([pair], [pair[::-1]], [pair, pair[::-1]], []), (5, 5, 1, 1))[0]:
            table[a][b] = 0
    if len(names) >= 3 and rng.random() < 0.7:
        x, y, z = rng.sample(names[-3:], 3)
        for a, b in ((x, y), (y, z), (z, x)):
            table[a][b], table[b][a] = 0, 10
        for a, b in product(names[:-3], names):  # a default that no greedy schedule should take
            table[a][b] = table[b][a] = 10
    return table


def tied(seed):
    """Flights that are alike, or nearly, and can choose among fixes or runways that their ties tell apart."""
    rng = Random(seed)
    kind, by = rng.choice(("arrival", "departure")), rng.choice(("fix", "fix", "category", "runway"))
    categories = ("H", "M", "L") if by == "category" else ("M",)
    fixes = ("W", "X", "Y", "Z")[: rng.choice((3, 4, 4)) if by == "fix" else 1]
    runways = ("R1", "R2", "R3")[: 3 if by == "runway" else 1]
    wake = {"fix": {"M": {"M": 0}}, "runway": {"M": {"M": 7}}, "category": one_way(rng, categories)}[by]
    runway = Runway(
        id="R",
        occupancy={kind: {c: rng.choice((0, 0, 0, 0, 1)) for c in categories}},
        separation={f"{kind}-{kind}": wake},
        fix_separation=one_way(rng, fixes) if by == "fix" else {},
    )
    free = {a: dict.fromkeys(categories, 0) for a in categories}
    times = dict.fromkeys(categories, (rng.randint(1, 2), rng.randint(2, 3)))
    air = [Segment(id="air", time=times, separation=rng.choice((free, wake)))] * (rng.random() < 0.4)
    across = one_way(rng, runways)
    chains = {r: (*(s.id for s in air), r)[:: 1 if kind == "arrival" else -1] for r in runways}
    airspace = Airspace(
        categories=categories,
        resources=(*(runway.replace(id=r) for r in runways), *air),
        routes=tuple(Route(id=f"{fix}/{r}", fix=fix, resources=chains[r]) for fix in fixes for r in runways),
        dependencies=tuple(
            Dependency(leader=a, follower=b, separation={f"{kind}-{kind}": across[a][b]})
            for a, b in permutations(runways, 2)
        ),
    )
    unlike = int(rng.random() < 0.4)
    flights = tuple(
        Flight(
            id=f"F{number}",
            kind=kind,
            category=rng.choice(categories),
            release=rng.randint(0, unlike),
            scheduled=rng.choice((None, 2)) if unlike else None,
            weight=rng.randint(1, 1 + unlike),
            routes=tuple(route.id for route in airspace.routes),
        )
        for number in range(5 if by == "category" else 3 if len(fixes) == 4 else rng.randint(3, 4))
    )
    shift = rng.choice((None, None, None, None, 0, 1))
    return Instance(name=f"tied-{seed}", airspace=airspace, flights=flights, departure_tolerance=0, max_shift=shift)
