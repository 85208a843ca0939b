"""A FIFO envelope of five shares and two delays: its error against queueing theory, and its time."""

import time

import acdr
from benchmarks.common import target

AIRPORTS = "eidw", "eddm", "katl"
DEFAULT_SOLVES = 6


def capacity_envelope() -> None:
    """About three minutes."""
    solve = acdr.solve(acdr.generate("katl", minutes=60, load=1.5), objective="total").seconds
    print(f"  a default solve that uses its whole time limit takes {solve:.1f} s")
    for airspace in (_one_runway(), *AIRPORTS):
        started, worked = time.perf_counter(), time.process_time()
        study = acdr.capacity(airspace, method="fifo")
        seconds = time.perf_counter() - started
        print(f"  {study.airspace}: {seconds:.1f} s, with {time.process_time() - worked:.1f} s of processor time")
        what = f"{study.airspace}: the envelope takes at most {DEFAULT_SOLVES} default solves"
        target(what, seconds / solve, seconds <= DEFAULT_SOLVES * solve)
        if isinstance(airspace, acdr.Airspace):
            error = max(abs(p.movements / _theory(p.arrival_share, p.mean_delay) - 1) for p in study.points)
            target("every point is within 3% of the Pollaczek-Khinchine formula", error, error <= 0.03)


# The seconds from a flight to the next go by the leader alone, so that the runway is an M/G/1 queue at every share.
_HEADWAYS = {"arrival": {"H": 130, "M": 80}, "departure": {"H": 120, "M": 60}}
_FLEET = {"H": 0.2, "M": 0.8}
_OCCUPANCY = 50


def _one_runway() -> acdr.Airspace:
    separation = {
        f"{leader}-{follower}": {c: dict.fromkeys(_FLEET, seconds - _OCCUPANCY) for c, seconds in row.items()}
        for leader, row in _HEADWAYS.items()
        for follower in _HEADWAYS
    }
    occupancy = {kind: dict.fromkeys(_FLEET, _OCCUPANCY) for kind in _HEADWAYS}
    return acdr.Airspace(
        name="M/G/1",
        categories=list(_FLEET),
        resources=[acdr.Runway(id="R", occupancy=occupancy, separation=separation)],
        routes=[acdr.Route(id="R", fix="FIX", resources=["R"])],
        fleet=_FLEET,
    )


def _theory(arrival_share: float, delay: float | None) -> float:
    kinds = {"arrival": arrival_share / 100, "departure": 1 - arrival_share / 100}
    mean, square = (
        sum(kinds[kind] * _FLEET[c] * _HEADWAYS[kind][c] ** power for kind in kinds for c in _FLEET) for power in (1, 2)
    )
    return 3600 / (mean if delay is None else mean + square / (2 * delay))


BENCHMARKS = (capacity_envelope,)
