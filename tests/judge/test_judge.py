"""The judge passes good schedules, and says what is wrong with damaged ones."""

from random import Random

import pytest

import acdr
from acdr import Closure, FixedOrder, FlightPlan, Schedule
from acdr.cases.samples import tiny
from tests.support import case
from tests.support.brute_force import brute_force
from tests.support.small import arrivals

A, B = (0, 0, 100, 110), (0, 30, 150, 160)


def plans(route="in", **times):
    return Schedule(flights=tuple(FlightPlan(id=id, route=route, times=own) for id, own in times.items()))


def faults(instance, schedule, model=2):
    verdict = acdr.check(instance, schedule, model)
    assert bool(verdict) == (verdict.metrics is not None) == (not verdict.violations)
    return [(v.rule, v.flights, v.resource, v.needed, v.given) for v in verdict.violations]


@pytest.mark.parametrize(("model", "average"), [(1, 25), (2, 12.5)])
def test_metrics_of_a_good_schedule(model, average):
    verdict = acdr.check(arrivals(0, 0, weight=0.5), plans(A=A, B=B), model)
    assert verdict.metrics.model_dump() == {
        "max_delay": 50,
        "total_delay": 50,
        "avg_delay": average,
        "delayed": 1,
        "dtts": 50,
    }
    assert verdict.cost == 25


@pytest.mark.parametrize(
    ("times", "fault"),
    [
        ((0, 30, 149, 159), ("separation", ("A", "B"), "rwy", 40, 39)),
        ((0, 31, 150, 160), ("holding", ("B",), "hold", 60, 31)),
        ((0, 120, 220, 230), ("holding", ("B",), "hold", 90, 120)),
        ((0, 30, 151, 161), ("segment", ("B",), "air", 120, 121)),
        ((0, 60, 159, 169), ("segment", ("B",), "air", 100, 99)),
        ((0, 30, 150, 161), ("runway", ("B",), "rwy", 10, 11)),
        ((-1, 59, 160, 170), ("release", ("B",), "hold", 0, -1)),
        ((0, 30, 150), ("route", ("B",), None, None, None)),
    ],
)
def test_a_violation_names_flights_resource_and_seconds(times, fault):
    assert faults(arrivals(0, 0), plans(A=A, B=times)) == [fault]


def test_a_violation_in_words():
    text = str(acdr.check(arrivals(0, 0), plans(A=A, B=(0, 30, 149, 159))))
    assert "A then B on runway rwy" in text and "needed 40 s, given 39 s" in text


def test_overtaking_is_refused():
    overtakes = plans(A=(0, 0, 120, 130), B=(19, 19, 119, 129))
    assert ("separation", ("A", "B"), "air", 20, -1) in faults(arrivals(0, 0), overtakes)


def test_only_model_2_allows_a_late_start():
    late = plans(A=A, B=(30, 30, 150, 160))
    assert faults(arrivals(0, 0), late, 1) == [("release", ("B",), "hold", 0, 30)]
    assert acdr.check(arrivals(0, 0), late, 2).metrics.total_delay == 80


def test_each_flight_needs_one_plan_on_its_own_route():
    assert [fault[:2] for fault in faults(arrivals(0, 0), plans(A=A, X=B))] == [
        ("flights", ("X",)),
        ("flights", ("B",)),
    ]
    assert faults(arrivals(0), Schedule(flights=plans(A=A).flights * 2))[0][:2] == ("flights", ("A",))
    assert faults(arrivals(0), plans("out", A=A))[0][:2] == ("route", ("A",))


@pytest.mark.parametrize(
    ("instance", "fault"),
    [
        (arrivals(0, latest=109), ("latest", ("A",), "rwy", 109, 110)),
        (arrivals(0, pinned_time=101), ("pin", ("A",), "rwy", 101, 100)),
        (arrivals(0, flown=(0, 30)), ("past", ("A",), "air", 30, 0)),
        (arrivals(0, flown=(0,)).replace(now=5), ("past", ("A",), "air", 5, 0)),
        (
            arrivals(0).replace(closures=(Closure(resource="rwy", start=109, end=200),)),
            ("closure", ("A",), "rwy", 200, 100),
        ),
    ],
)
def test_restrictions(instance, fault):
    assert faults(instance, plans(A=A)) == [fault]


def test_a_fixed_order():
    instance = arrivals(0, 0).replace(orders=(FixedOrder(resource="rwy", flights=("B", "A")),))
    assert faults(instance, plans(A=A, B=B)) == [("order", ("B", "A"), "rwy", 40, -60)]
    assert faults(instance, plans(A=B, B=A)) == []


def test_separation_binds_flights_that_are_not_neighbours():
    instance = case("edge/first-to-third.json")
    first, second, third = instance.flights
    runway, time, packed = instance.airspace.runway_of(first.routes[0]), first.release, []
    for flight, follower in ((first, second), (second, third), (third, third)):
        off = time + runway.occupancy["departure"][flight.category]
        packed.append(FlightPlan(id=flight.id, route=flight.routes[0], times=(time, off, off)))
        time = off + runway.separation["departure-departure"][flight.category][follower.category]
    on_runway = [fault[1] for fault in faults(instance, Schedule(flights=packed)) if fault[2] == runway.id]
    assert on_runway == [(first.id, third.id)]


def test_the_judge_agrees_with_brute_force_on_damaged_schedules():
    verdicts = []
    for seed in range(40):
        instance, model, rng = tiny(seed), 1 + seed % 2, Random(seed)
        good = acdr.solve(instance, model=model, method="cpsat", objective="max", workers=1).flights
        for victim in good * 3:
            start, step = rng.randrange(len(victim.times)), rng.choice((-2, -1, 1, 2))
            moved = victim.replace(times=tuple(t + step * (k >= start) for k, t in enumerate(victim.times)))
            damaged = tuple(moved if plan is victim else plan for plan in good)
            verdict = acdr.check(instance, Schedule(flights=damaged), model)
            flown = [
                f.replace(pinned_route=p.route, flown=p.times) for f, p in zip(instance.flights, damaged, strict=True)
            ]
            assert verdict.valid == (brute_force(instance.replace(flights=tuple(flown)), model).value is not None)
            assert all(victim.id in violation.flights for violation in verdict.violations)
            verdicts.append(verdict.valid)
    assert 20 < sum(verdicts) < len(verdicts) - 20


def test_a_part_of_an_instance_refuses_an_unknown_id():
    with pytest.raises(acdr.InputError, match="'a01'; did you mean 'A01'"):
        acdr.load("fco-15").only({"a01", "A02"})
