"""Putting conditions on an instance, and saying in words what they are."""

import warnings
from typing import NamedTuple

from acdr.io.days import closed_days, traffic_span
from acdr.model.clock import DAY
from acdr.model.errors import InputError
from acdr.model.instance import Closure, Instance
from acdr.model.remembered import Closing, Pins, Remembered

MOST_DAYS_SHOWN = 3

Item = Closing | Pins | int  # the number is a limit on the position shift


class Restricted(NamedTuple):
    """An instance under some conditions, and each of those as it was understood."""

    instance: Instance
    conditions: Remembered
    words: dict[Item, str]


def restricted(instance: Instance, conditions: Remembered, until: int | None = None) -> Restricted:
    """The instance with these conditions added. Daily closures reach at least to `until`."""
    words: dict[Item, str] = {}
    if (limit := conditions.max_shift) is not None:
        instance = instance.replace(max_shift=limit)
        words[limit] = in_words(limit, instance)
    if not conditions.closures and not conditions.flights:
        return Restricted(instance, conditions, words)
    if told := {pins.id: pins.fields for pins in conditions.flights}:
        flights = tuple(f.replace(**told[f.id]) if f.id in told else f for f in instance.flights)
        instance = instance.replace(flights=flights)
    days = closed_days(instance, conditions.closures, until)
    added = dict.fromkeys(c for closures in days.values() for c in closures if c not in instance.closures)
    words |= {c: _closed_words(c, closures, instance) for c, closures in days.items()}
    words |= {pins: in_words(pins, instance) for pins in conditions.flights}
    return Restricted(instance.replace(closures=(*instance.closures, *added)), conditions, words)


def still_meant(remembered: Remembered, instance: Instance, new: Remembered) -> Remembered:
    """What is remembered, less what `new` replaces and what the instance has no place for. Each loss is said."""
    resources, ids = {r.id for r in instance.airspace.resources}, {flight.id for flight in instance.flights}
    closed, told = {closing.resource for closing in new.closures}, {pins.id for pins in new.flights}

    def stays(item: Closing | Pins, known: bool, replaced: bool) -> bool:
        if not known:
            _dropped(item, instance, "the instance has no such " + ("flight" if isinstance(item, Pins) else "resource"))
        elif replaced and not _repeated(item, new):
            _dropped(item, instance, "a new flag replaces it")
        return known and not replaced

    if remembered.max_shift is not None and new.max_shift not in (None, remembered.max_shift):
        _dropped(remembered.max_shift, instance, "a new flag replaces it")
        remembered = remembered.replace(max_shift=None)
    return remembered.replace(
        closures=tuple(c for c in remembered.closures if stays(c, c.resource in resources, c.resource in closed)),
        flights=tuple(p for p in remembered.flights if stays(p, p.id in ids, p.id in told)),
    )


def recalled(instance: Instance, remembered: Remembered | None, until: int | None) -> tuple[Instance, Remembered]:
    """For Python, which has no flags: the instance's own restrictions are the new ones. Also returns all that hold."""
    own = Remembered.of(instance)
    if not remembered:
        return instance, own
    remembered = _with_tolerance_of(instance, still_meant(remembered, instance, Remembered()))
    closures, flights = [], []
    for closing in remembered.closures:
        rivals = [closure for closure in instance.closures if closure.resource == closing.resource]
        if not rivals or any(map(closing.includes, rivals)):
            closures.append(closing)
        else:
            _dropped(closing, instance, "the instance's own closures of that resource replace it")
    for pins in remembered.flights:
        lacking = {
            name: value for name, value in pins.fields.items() if getattr(instance.flight(pins.id), name) is None
        }
        if lacking:
            flights.append(Pins(id=pins.id, **lacking))
    limit = remembered.max_shift
    if limit is not None and instance.max_shift not in (None, limit):
        _dropped(limit, instance, "the instance's own max_shift replaces it")
    limit = limit if instance.max_shift is None else None
    kept = remembered.replace(closures=tuple(closures), flights=tuple(flights), max_shift=limit)
    try:
        under = restricted(instance, kept, until)
    except InputError as error:
        raise InputError(f"{error}; the result remembers this, and forget=True drops it") from None
    for item, words in under.words.items():
        if not isinstance(item, Closing) or not any(map(item.includes, instance.closures)):
            warnings.warn(f"the result remembers that {words}; forget=True drops that", stacklevel=3)
    others = tuple(c for c in own.closures if not any(closing.includes(c.on_day(0)) for closing in closures))
    return under.instance, kept + own.replace(closures=others)


def _with_tolerance_of(instance: Instance, remembered: Remembered) -> Remembered:
    """In Python the caller has read the instance, so its tolerance holds. Another one gives other delays."""
    old, new = remembered.reading.get("tolerance"), instance.departure_tolerance
    if old in (None, new) or instance.runway_only:
        return remembered
    message = f"the result was made with a tolerance of {old} s, and this instance has {new} s"
    warnings.warn(f"{message}; load it with tolerance={old} for the same delays", stacklevel=4)
    return remembered.replace(reading={**remembered.reading, "tolerance": new})


def warn_of_overrun(under: Restricted, until: int | None) -> None:
    """Say if a schedule that ends at `until` runs past the last day on which a daily closure was applied."""
    for closing in under.conditions.closures:
        starts = [closure.start for closure in under.instance.closures if closing.includes(closure)]
        if closing.daily and starts and until is not None and until > max(starts) + DAY:
            again = under.instance.shown_clock.full(max(starts) + DAY)
            name = under.instance.airspace.name_of(closing.resource)
            message = f"the closures leave too little time for the traffic, so {name} is open from {again}"
            warnings.warn(message, stacklevel=2)


def in_words(item: Item, instance: Instance) -> str:
    shown = instance.shown_clock.full
    if isinstance(item, int):
        return f"no flight moves more than {item} place{'s' * (item != 1)} from its turn"
    if isinstance(item, Pins):
        parts = [
            item.pinned_route is not None and f"is pinned to route {item.pinned_route}",
            item.pinned_time is not None and f"is pinned to the runway at {shown(item.pinned_time)}",
            item.latest is not None and f"must be off the runway by {shown(item.latest)}",
        ]
        return f"{item.id} {' and '.join(part for part in parts if part)}"
    name = instance.airspace.name_of(item.resource)
    return f"{name} is closed {_interval(item, instance)}{', and so every day' * item.daily}"


def _closed_words(closing: Closing, closures: list[Closure], instance: Instance) -> str:
    if not closures:
        return f"{in_words(closing, instance)}, but it has ended for this traffic"
    intervals = [_interval(closure, instance) for closure in closures]
    if len(intervals) > MOST_DAYS_SHOWN:
        intervals[2:] = [f"on {len(intervals) - 2} more days"]
    early = instance.flights and closures[-1].end <= traffic_span(instance)[0]
    remark = " (before the first flight)" if early else " (every day, as no date is given)" * closing.daily
    return f"{instance.airspace.name_of(closing.resource)} is closed {', and '.join(intervals)}{remark}"


def _interval(closure: Closure, instance: Instance) -> str:
    return f"from {instance.shown_clock.full(closure.start)} to {instance.shown_clock.full(closure.end)}"


def _repeated(item: Closing | Pins, new: Remembered) -> bool:
    if isinstance(item, Pins):
        return item in new.flights
    return any(closing.daily == item.daily and closing.includes(item.on_day(0)) for closing in new.closures)


def _dropped(item: Item, instance: Instance, why: str) -> None:
    warnings.warn(f"it no longer holds that {in_words(item, instance)}: {why}", stacklevel=2)
