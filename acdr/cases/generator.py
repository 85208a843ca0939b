"""Test cases after the report's section 6: a base timetable, and random delays at the entrance.

Only `random.Random.random` and exact arithmetic are used, so a seed gives the same case everywhere.
"""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from itertools import accumulate, cycle, islice
from pathlib import Path
from random import Random
from typing import NamedTuple, TypeVar, get_args

from acdr.io.files import PathLike
from acdr.io.instances import load_airspace
from acdr.model import limits
from acdr.model.airspace import Airspace
from acdr.model.errors import InputError, one_of, quote
from acdr.model.flight import Flight
from acdr.model.instance import Instance
from acdr.model.terms import Distribution, Kind, Shape

T = TypeVar("T")

FLEET = "MMHMMMMHMMMLMMHMMMMM"  # 15% heavy and 5% light
QUARTER = 900
# Flights in each quarter of an hour: the steps from one horizon of Tables 1 and 2 to the next.
QUARTERS: dict[str, dict[Kind, tuple[int, ...]]] = {
    "fco": {"arrival": (6, 10, 6, 10), "departure": (1, 3, 3, 9)},
    "mxp": {"arrival": (6, 7, 6, 4), "departure": (5, 1, 7, 3)},
}


class Slot(NamedTuple):
    """A line of a timetable. `time` is when the flight is planned to enter the terminal area."""

    kind: Kind
    category: str
    fix: str
    time: int
    default: int = 0  # which of the fix's routes is its default


def generate(
    airspace: Airspace | PathLike,
    *,
    minutes: int = 60,
    arrivals: int | None = None,
    departures: int | None = None,
    load: float = 1.0,
    max_delay: int | None = None,
    distribution: Distribution = "uniform",
    seed: int = 0,
    timetable: Shape = "even",
) -> Instance:
    """Generate traffic of any size, in the manner of the report's test cases.

    The function draws a timetable, and then gives a random entrance delay to each flight in the first half of the
    horizon. The same arguments give the same instance on every machine.

    Args:
        airspace: An `Airspace`, a bundled airport's name or the path of an airport file. The name "mxp" takes the
            report's traffic for Malpensa, and every other airspace takes that for Fiumicino.
        minutes: The length of the horizon.
        arrivals: How many flights land. The default is `load` times the report's arrivals in such a horizon.
        departures: How many flights take off. The default follows from `load` in the same way.
        load: The amount of traffic, as a multiple of the report's.
        max_delay: The longest entrance delay, in seconds. The default is half the horizon, but at most 1800.
        distribution: The distribution of the entrance delays, "uniform" or "gaussian".
        seed: The seed for the timetable and the delays.
        timetable: "even" spreads the flights over the horizon. "peaked" shares them among the quarters of each hour as
            the report's Tables 1 and 2 do.

    Returns:
        The instance.

    Raises:
        InputError: An argument is out of range, or the airspace has no fix for a kind of flight that is asked for.

    Examples:
        >>> print(acdr.generate("mxp", minutes=120, load=1.5, seed=1))
        mxp-120min-seed1: 69 arrivals and 48 departures at Milano Malpensa
    """
    one_of("timetable", timetable, get_args(Shape))
    one_of("distribution", distribution, get_args(Distribution))
    _within("minutes", minutes, 1, 525_600)
    _within("seed", seed, 0, 2**31 - 1)
    if not isinstance(load, int | float) or not 0 <= load <= 1000:
        raise InputError(f"the load must be a number from 0 to 1000, not {quote(load)}")
    quarters = QUARTERS["mxp" if airspace == "mxp" else "fco"]
    peaks = quarters if timetable == "peaked" else None
    name = airspace.name if isinstance(airspace, Airspace) else Path(airspace).stem
    if not isinstance(airspace, Airspace):
        airspace = load_airspace(airspace)

    def usual(kind: Kind) -> int:
        if not airspace.fixes(kind):
            return 0
        if peaks:
            return round(load * _traffic(peaks[kind], 60 * minutes)[-1] / QUARTER)
        return round(load * sum(quarters[kind]) * minutes / 60)

    arrivals = usual("arrival") if arrivals is None else arrivals
    departures = usual("departure") if departures is None else departures
    most = min(30 * minutes, 1800) if max_delay is None else max_delay
    _within("arrivals", arrivals, 0, limits.FLIGHTS)
    _within("departures", departures, 0, limits.FLIGHTS)
    _within("the number of flights", arrivals + departures, 0, limits.FLIGHTS)
    _within("max_delay", most, 0, 86_400)

    slots = draw_slots(airspace, arrivals, departures, 60 * minutes, f"timetable {seed}", peaks)
    random = Random(f"delays {seed}")
    shares = [random.random() if distribution == "uniform" else 0.5 + gaussian(random) / 4 for _ in slots]
    delays = [round(most * min(1, max(0, x))) * (s.time < 30 * minutes) for s, x in zip(slots, shares, strict=True)]
    return disturbed(f"{name[:150]}-{minutes}min{'-peaked' if peaks else ''}-seed{seed}", airspace, slots, delays)


def _within(what: str, number: object, least: int, most: int) -> None:
    if not isinstance(number, int) or not least <= number <= most:
        raise InputError(f"{what} must be a whole number from {least} to {most}, not {quote(number)}")


def draw_slots(
    airspace: Airspace,
    arrivals: int | Sequence[str],
    departures: int,
    seconds: int,
    seed: str,
    peaks: Mapping[Kind, Sequence[int]] | None = None,
) -> list[Slot]:
    """Flights spread over the horizon with jitter: evenly, or by the `peaks`. `arrivals` may list each one's fix.

    A seed gives the same flights in the same order either way, so that the two shapes can be compared in pairs.
    """
    random = Random(seed)
    fleet = list(FLEET) if set(FLEET) <= set(airspace.categories) else airspace.categories
    slots = []
    wanted: dict[Kind, int | Sequence[str]] = {"arrival": arrivals, "departure": departures}
    for kind, flights in wanted.items():
        if flights and not airspace.fixes(kind):
            raise InputError(f"{airspace.name} has no route with a fix for {kind}s")
        fixes = _shuffled(
            list(islice(cycle(airspace.fixes(kind)), flights)) if isinstance(flights, int) else flights, random
        )
        categories = _shuffled(list(islice(cycle(fleet), len(fixes))), random)
        jitter = [random.random() for _ in fixes]
        times = _peaked(jitter, seconds, peaks[kind]) if peaks else _even(jitter, seconds)
        slots += [Slot(kind, *line) for line in zip(categories, fixes, times, strict=True)]
    return slots


def _even(jitter: Sequence[float], seconds: int) -> list[int]:
    return [int((rank + x) * seconds / len(jitter)) for rank, x in enumerate(jitter)]


def _peaked(jitter: Sequence[float], seconds: int, counts: Sequence[int]) -> list[int]:
    """Each flight takes an equal share of the traffic. Whole numbers keep rounding from changing its quarter."""
    traffic = _traffic(counts, seconds)
    times = []
    for rank, x in enumerate(jitter):
        before = (rank * traffic[-1] + int(x * traffic[-1])) // len(jitter)
        quarter = bisect_right(traffic, before) - 1
        times.append(quarter * QUARTER + (before - traffic[quarter]) // counts[quarter % len(counts)])
    return times


def _traffic(counts: Sequence[int], seconds: int) -> list[int]:
    """The traffic before each quarter, and then in the whole horizon, in 900ths of a flight."""
    lengths = (min(QUARTER, seconds - start) for start in range(0, seconds, QUARTER))
    return [0, *accumulate(length * count for length, count in zip(lengths, cycle(counts)))]


def gaussian(random: Random) -> float:
    """Close to a standard normal, as a sum of twelve uniforms: libm's logarithm varies by platform."""
    return sum(int(random.random() * 2**32) for _ in range(12)) / 2**32 - 6


def disturbed(name: str, airspace: Airspace, slots: Sequence[Slot], delays: Sequence[int]) -> Instance:
    """The timetable's instance when each flight enters late by its delay."""
    flights = []
    counts = {"arrival": 0, "departure": 0}
    for (kind, category, fix, time, default), delay in zip(slots, delays, strict=True):
        counts[kind] += 1
        others = list(airspace.routes_via(fix, kind))
        routes = (others.pop(default), *others)
        flying = airspace.approach_time(routes[0], category)
        scheduled = time + flying + airspace.runway_of(routes[0]).occupancy[kind][category]
        id = f"{kind[0].upper()}{counts[kind]:02}"
        flights.append(
            Flight(id=id, kind=kind, category=category, release=time + delay, scheduled=scheduled, routes=routes)
        )
    return Instance(name=name, airspace=airspace, flights=tuple(flights))


def _shuffled(items: Sequence[T], random: Random) -> list[T]:
    keys = [random.random() for _ in items]
    return [items[index] for index in sorted(range(len(items)), key=keys.__getitem__)]
