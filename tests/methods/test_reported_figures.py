"""A result says whose schedule it holds, and its bound is a value that the optimum can have."""

import random
from dataclasses import replace

import pytest

import acdr
from acdr.graph import AlternativeGraph, Job, Mark, Operation, Option, Resource
from acdr.graph.parts import Dependency, Shift, Turnaround
from acdr.methods.granularity import granularity
from acdr.model.objectives import ALL_OBJECTIVES, COST, TOTAL_DELAY


def in_turn(search, backwards=False):
    order = acdr.graph.first_come(search.graph)
    return acdr.graph.place(search.graph, order[::-1] if backwards else order)


def test_an_offer_that_beats_the_returned_schedule_is_named():
    def method(search):
        search.offer(in_turn(search))
        return in_turn(search, backwards=True)

    result = acdr.solve("fco-15", method=method, routes="default")
    assert result.value == 51
    assert "method returned a worse one (maximum delay: 158)" in result.statistics["warm_start"]


def test_a_start_that_stands_is_named():
    settings = {"routes": "default", "start": acdr.solve("fco-15", method="fifo")}
    worse = acdr.solve("fco-15", method=in_turn, backwards=True, **settings)
    idle = acdr.solve("fco-15", method=lambda search: None, **settings)
    assert "in_turn returned a worse one (maximum delay: 158)" in worse.statistics["warm_start"]
    assert "did not improve" in idle.statistics["warm_start"]


def test_a_method_that_returns_its_best_or_improves_its_start_gets_no_remark():
    def method(search):
        search.offer(in_turn(search))
        return search.best

    start = acdr.solve("fco-15", method="fifo")
    for result in (acdr.solve("fco-15", method=method), acdr.solve("fco-15", method="cpsat", start=start)):
        assert "warm_start" not in result.statistics


def test_the_bound_of_a_linate_file_is_whole(tmp_path):
    (path := tmp_path / "linate.txt").write_text("3\nA A320 M D 1455 5\nB A320 M D 1455 3\nC A320 M A 1456 2\n")

    def method(search, bound=0):
        search.prove(bound)
        return in_turn(search)

    weak, close = (acdr.solve(path, method=method, bound=bound) for bound in (7 * 60 + 16, 11 * 60 + 1))
    assert (weak.status, weak.value, weak.bound, weak.trace[-1].bound) == ("feasible", 12, 8, 8)
    assert (close.status, close.bound) == ("optimal", 12)


def landing(release=0, due=60, occupancy=(0, 0), step=1, deadlines=()):
    return Option("land", (Operation(0, *occupancy, step),), (Mark(1, due),), (Mark(0, release),), deadlines)


RUNWAY = Resource("runway", "blocking", ((120,),))
MINUTES = AlternativeGraph((RUNWAY, RUNWAY), (Job("A", (landing(),), 4, 2), Job("B", (landing(),), 6)))


def with_option(**changes):
    return {"jobs": (*MINUTES.jobs, Job("C", (landing(), landing(**changes))))}


@pytest.mark.parametrize(
    ("changes", "divisor"),
    [
        ({}, 60),
        (with_option(release=30), 30),
        (with_option(due=30), 30),
        (with_option(occupancy=(30, None)), 30),
        (with_option(occupancy=(0, 30)), 30),
        (with_option(occupancy=(0, 60), step=30), 30),
        (with_option(deadlines=(Mark(1, 90),)), 30),
        ({"resources": (replace(RUNWAY, separation=((90,),)),)}, 30),
        ({"resources": (replace(RUNWAY, closures=((0, 61),)),)}, 1),
        ({"resources": (RUNWAY, Resource("holding", "free", capacity=1))}, 1),
        ({"dependencies": (Dependency(0, 1, ((45,),)),)}, 15),
        ({"turnarounds": (Turnaround(0, 1, 20),)}, 20),
        ({"shift": Shift(0, (0, 1))}, 1),
    ],
)
def test_every_time_of_a_graph_limits_the_rounding(changes, divisor):
    assert granularity(replace(MINUTES, **changes), TOTAL_DELAY) == divisor


def test_a_common_factor_of_the_weights_counts_for_the_cost():
    assert granularity(MINUTES, COST) == 120


@pytest.mark.parametrize("objective", [name for name in ALL_OBJECTIVES if name != "fuel"])  # it needs flights
def test_the_optimum_is_a_multiple_of_the_divisor(objective):
    for seed in range(5):
        draw = random.Random(seed).randrange
        runway = Resource("runway", "blocking", ((6 * draw(3),),), ((6, 12),))
        options = [landing(6 * draw(3), 6 * draw(6), (6 * draw(2), 12)) for _ in range(4)]
        jobs = tuple(Job(str(k), (option,), 2 + 2 * draw(3), 2 * draw(3)) for k, option in enumerate(options))
        search = acdr.Search(AlternativeGraph((runway,), jobs), objective, 60)  # on its own, a search rounds nothing
        acdr.methods.registry.find_method("cpsat-plain").run(search)
        divisor = granularity(search.graph, search.goal.first)
        assert search.proved and search.value % divisor == (search.second or 0) % divisor == 0
        assert divisor >= 6 or objective == "late"
