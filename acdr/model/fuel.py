"""The fuel that waiting and detours burn.

The default rates are averages from EUROCONTROL's Standard Inputs for Economic Analyses (CC BY 4.0): those of arrival
management in the air, and those of taxiing on the ground.
"""

from collections.abc import Sequence
from fractions import Fraction

from acdr.model import limits
from acdr.model.airspace import Airspace
from acdr.model.delays import Movement
from acdr.model.flight import Flight
from acdr.model.instance import Instance
from acdr.model.terms import Kind

CO2_PER_FUEL = Fraction("3.15")

# Kilograms a minute. The source has no rate on the ground for a business aircraft, so it takes the next class's.
WIDE_BODY: dict[Kind, float] = {"arrival": 85.2, "departure": 25.8}
NARROW_BODY: dict[Kind, float] = {"arrival": 35.2, "departure": 11.7}
REGIONAL: dict[Kind, float] = {"arrival": 19.9, "departure": 8.2}
BUSINESS: dict[Kind, float] = {"arrival": 7.7, "departure": REGIONAL["departure"]}

_ICAO = {"J": WIDE_BODY, "H": WIDE_BODY, "M": NARROW_BODY, "L": BUSINESS}
_RECAT_EU = {"A": WIDE_BODY, "B": WIDE_BODY, "C": WIDE_BODY, "D": NARROW_BODY, "E": REGIONAL, "F": BUSINESS}


def rate(airspace: Airspace, kind: Kind, category: str) -> Fraction | None:
    """The kilograms a second that such a flight burns while it waits, or None if the `airspace` cannot tell."""
    defaults = _RECAT_EU if airspace.wake == "recat-eu" else _ICAO
    a_minute = airspace.fuel.get(kind, {}).get(category, defaults.get(category, {}).get(kind))
    if a_minute is None:
        return None
    scale = 10**limits.WEIGHT_DECIMALS
    return Fraction(round(a_minute * scale), scale * 60)


def earliest_off(instance: Instance, flight: Flight) -> int:
    """The earliest time off the runway that any route of a `flight` allows, under the conditions of its `instance`."""
    times = []
    for condition, start, end in instance._spans:
        airspace = instance.airspace.under(condition)
        for route in flight.routes if end > flight.release else ():
            on = max(start, flight.release + airspace.approach_time(route, flight.category))
            if on < end and instance.airspace.opens(condition, route, flight.kind):
                times.append(on + airspace.runway_of(route).occupancy[flight.kind][flight.category])
    return min(times)


def burnt(instance: Instance, rows: Sequence[Movement]) -> list[Fraction] | None:
    """The kilograms that each of the movements `rows` of an `instance` loses, or None if some category has no rate."""
    kilograms = []
    for row in rows:
        if (per_second := rate(instance.airspace, row.flight.kind, row.flight.category)) is None:
            return None
        kilograms.append(per_second * (row.off_runway - earliest_off(instance, row.flight)))
    return kilograms
