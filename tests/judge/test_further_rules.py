"""The judge on the six further rules, at the second where each begins to be broken."""

from random import Random

import pytest

import acdr
from acdr import After, Airspace, Dependency, Flight, FlightPlan, Instance, Route, Runway, Schedule
from acdr.cases.sample_rules import FURTHER_RULES
from acdr.cases.samples import tiny
from tests.judge.test_judge import A, B, faults, plans
from tests.support.brute_force import brute_force
from tests.support.further import without_rules
from tests.support.small import AIRSPACE, arrivals

PAIR = "departure-departure"


def departures(times, *, dependencies=(), by_fix=None, **fields):
    """The verdict on flights A, B and so on, each a route (a runway and a fix) and a time. Wakes need no separation."""
    tables = {"occupancy": {"departure": {"M": 0}}, "separation": {PAIR: {"M": {"M": 0}}}}
    airspace = Airspace(
        categories=("M",),
        resources=tuple(Runway(id=id, fix_separation=by_fix or {}, **tables) for id in "XY"),
        routes=tuple(Route(id=id + fix, fix=fix, resources=(id,)) for id in "XY" for fix in "NS"),
        dependencies=tuple(Dependency(leader=a, follower=b, separation={PAIR: s}) for a, b, s in dependencies),
    )
    own = list(zip("ABC", times, strict=False))
    flights = tuple(Flight(id=id, kind="departure", category="M", release=0, routes=(r,)) for id, (r, _) in own)
    schedule = Schedule(flights=tuple(FlightPlan(id=id, route=r, times=(t, t)) for id, (r, t) in own))
    return faults(Instance(airspace=airspace, flights=flights, **fields), schedule)


@pytest.mark.parametrize("seconds", [5, {"M": {"M": 5}}])
@pytest.mark.parametrize(("time", "broken"), [(9, False), (10, False), (11, True), (14, True), (15, False)])
def test_a_dependency_one_way(seconds, time, broken):
    found = departures([("XN", 10), ("YN", time)], dependencies=[("X", "Y", seconds)])
    assert found == [("dependency", ("A", "B"), "Y", 5, time - 10)] * broken


def test_a_tie_on_runways_that_depend_on_each_other_is_one_fault():
    found = departures([("XN", 10), ("YN", 10)], dependencies=[("X", "Y", 5), ("Y", "X", 1)])
    assert found == [("dependency", ("A", "B"), "Y", 5, 0)]


def test_spacing_by_fix_binds_every_pair_on_one_runway():
    by_fix = {"N": {"N": 9}, "S": {}}
    assert departures([("XN", 0), ("XS", 1), ("XN", 8)], by_fix=by_fix) == [("fix-spacing", ("A", "C"), "X", 9, 8)]
    assert departures([("XN", 0), ("YN", 1), ("XN", 9)], by_fix=by_fix) == []
    assert departures([("XN", 0), ("XS", 0)], by_fix={"N": {"S": 9}}) == []


def test_position_shift_breaks_ties_by_the_first_rank():
    assert departures([("XN", 3), ("YN", 3), ("XN", 3)], max_shift=0) == []
    assert departures([("XN", 4), ("YN", 3), ("XN", 3)], max_shift=2) == []
    assert departures([("XN", 4), ("YN", 3), ("XN", 3)], max_shift=1) == [("shift", ("A",), None, None, None)]


@pytest.mark.parametrize(("window", "needed"), [((100, 100), None), ((101, 200), 101), ((0, 99), 99)])
def test_a_slot_includes_both_ends(window, needed):
    assert faults(arrivals(0, window=window), plans(A=A)) == [("slot", ("A",), "rwy", needed, 100)] * bool(needed)


@pytest.mark.parametrize("gap", [40, 41])
def test_a_turnaround_counts_from_leaving_the_runway(gap):
    instance = arrivals(0, 0).with_flight("B", after=After(flight="A", gap=gap))
    assert faults(instance, plans(A=A, B=B)) == [("turnaround", ("A", "B"), "rwy", 41, 40)] * (gap > 40)
    assert [fault[0] for fault in faults(instance.replace(max_shift=0), plans(B=B))] == ["flights"]


def holding_for(capacity):
    resources = (AIRSPACE.resources[0].replace(capacity=capacity), *AIRSPACE.resources[1:])
    return arrivals(0, 0).replace(airspace=AIRSPACE.replace(resources=resources))


def test_capacity_counts_only_flights_that_circle_and_have_not_left():
    assert faults(holding_for(0), plans(A=A, B=B)) == [("capacity", ("B",), "hold", None, None)]
    assert faults(holding_for(1), plans(A=A, B=B)) == []
    assert faults(holding_for(1), plans(A=(0, 30, 130, 140), B=(30, 90, 190, 200))) == []
    verdict = acdr.check(holding_for(1), plans(A=(0, 30, 130, 140), B=(29, 89, 190, 200)))
    assert "B in holding hold: starts to hold at 29, but the holding's capacity is 1 and it already has A" in str(
        verdict
    )


@pytest.mark.parametrize("rule", FURTHER_RULES)
def test_the_judge_agrees_with_brute_force_on_schedules_that_ignore_a_rule(rule):
    verdicts = []
    for seed in range(40):
        instance = tiny(seed, 5, rules=[rule])
        order = Random(seed).sample([flight.id for flight in instance.flights], 5)
        anyhow = acdr.Method("anyhow", lambda search, order=order: acdr.Priority(order))
        if found := acdr.solve(without_rules(instance), model=1 + seed % 2, method=anyhow).flights:
            flown = [
                f.replace(pinned_route=p.route, flown=p.times) for f, p in zip(instance.flights, found, strict=True)
            ]
            verdicts.append(acdr.check(instance, Schedule(flights=found)).valid)
            assert verdicts[-1] == (brute_force(instance.replace(flights=tuple(flown))).value is not None), seed
    assert set(verdicts) == {True, False}
