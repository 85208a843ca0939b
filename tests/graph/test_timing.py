"""Re-timing and placement give valid times, and the best that their orders allow."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache
from random import Random

import highspy
import pytest

import acdr
from acdr.cases.samples import tiny
from acdr.graph import (
    AlternativeGraph,
    Job,
    Mark,
    Operation,
    Option,
    Resource,
    build,
    place,
    retime,
    to_schedule,
    to_solution,
)
from acdr.graph.posing import posed
from acdr.graph.timing import tighten
from acdr.model.objectives import SQUARES, find_objective
from tests.support.brute_force import brute_force
from tests.support.small import arrivals

IN_TURN = {1: [0, 1], 2: [0, 1]}


def test_retiming_holds_for_the_fewest_half_circles_that_fit():
    assert retime(build(arrivals(0, 0), 1), [0, 0], IN_TURN).times == ((0, 0, 100, 110), (0, 30, 150, 160))


def test_orders_that_allow_no_times():
    assert retime(build(arrivals(0, 0), 2), [0, 0], {1: [0, 1], 2: [1, 0]}) is None
    assert retime(build(arrivals(500, 0), 1), [0, 0], IN_TURN) is None


def test_an_order_must_list_every_job():
    with pytest.raises(acdr.InputError, match="rwy"):
        retime(build(arrivals(0, 0)), [0, 0], {1: [0, 1], 2: [0]})


def test_early_weights_move_a_flight_to_its_due_time():
    graph = build(arrivals(0, scheduled=150, early_weight=1), 1)
    assert [retime(graph, [0], {}, early_costs).times[0][-1] for early_costs in (False, True)] == [110, 150]


def test_retiming_works_after_another_use_of_highs_with_more_threads():
    def retimed():
        other = highspy.Highs()
        other.setOptionValue("output_flag", False)
        other.setOptionValue("threads", 2)
        other.run()
        return retime(build(arrivals(0, scheduled=150, early_weight=1), 1), [0], {}, early_costs=True)

    with ThreadPoolExecutor(1) as thread:  # HiGHS keeps the number for each thread that calls it
        assert thread.submit(retimed).result().times[0][-1] == 150


def test_a_further_half_circle_can_beat_a_wait_before_the_fix():
    instance = acdr.load("fco-45-02")
    graph = build(instance, 2)
    best = to_solution(graph, acdr.solve(instance, method="cpsat", objective="max", workers=1, time_limit=60).schedule)
    orders = {}
    for j, (route, times) in enumerate(zip(graph.chosen(best.options), best.times, strict=True)):
        for operation, time in zip(route.operations, times, strict=False):
            orders.setdefault(operation.resource, []).append((time, j))
    solution = retime(graph, best.options, {r: [j for _, j in sorted(uses)] for r, uses in orders.items()})
    assert acdr.check(instance, to_schedule(graph, solution), 2).metrics.max_delay == 111
    assert graph.score(solution).total <= graph.score(best).total


def test_the_objective_decides_between_a_half_circle_and_a_wait_before_the_fix():
    # B must leave the holding at 50 or later. It waits 50 s before the fix, or circles and is 10 s later.
    route = Option("in", (Operation(0, 0, 120, step=60), Operation(1, 50, 50)), dues=(Mark(0, 0), Mark(2, 50)))
    graph = AlternativeGraph((Resource("hold", "free"), Resource("rwy", "blocking")), (Job("A", (route,)),) * 2)
    waits, circles = (50, 50, 100), (0, 60, 110)
    for objective, times in {None: waits, "total": circles, "squares": circles, "makespan": waits}.items():
        assert retime(graph, [0, 0], {1: [0, 1]}, objective=objective).times == ((0, 0, 50), times)
    squared = posed(graph, SQUARES)
    assert retime(squared, [0, 0], {1: [0, 1]}).times[1] == circles
    for given, keywords, cause in (
        (graph, {"objective": "totl"}, "did you mean 'total'"),
        (graph, {"objective": "max", "early_costs": True}, "early_costs"),
        (graph, {"threshold": 5}, "a threshold is for"),
        (squared, {"objective": "max"}, "posed for"),
    ):
        with pytest.raises(acdr.InputError, match=cause):
            retime(given, [0, 0], {1: [0, 1]}, **keywords)


@cache
def ordered(seed, model):
    """A case with random routes and orders, as arguments of `retime` and as an instance that is pinned to them."""
    instance, rng = tiny(seed, 3, restricted=seed % 2 == 0).replace(orders=()), Random(seed)
    graph = build(instance, model)
    options = [rng.randrange(len(job.options)) for job in graph.jobs]
    chosen, ids = graph.chosen(options), [job.name for job in graph.jobs]
    sequence = sorted(range(3), key=lambda j: instance.flights[j].release + rng.randint(0, 5))
    orders = {
        r: [j for j in sequence if chosen[j].position_of(r) is not None]
        for r, resource in enumerate(graph.resources)
        if resource.rule != "free"
    }
    pinned = instance.replace(
        flights=tuple(f.replace(pinned_route=o.name) for f, o in zip(instance.flights, chosen, strict=True)),
        orders=tuple(
            acdr.FixedOrder(resource=graph.resources[r].name, flights=tuple(ids[j] for j in jobs))
            for r, jobs in orders.items()
        ),
    )
    return instance, graph, options, orders, pinned


@pytest.mark.parametrize("objective", ["max-then-total", "total", "cost", "makespan", "late", "squares"])
@pytest.mark.parametrize("model", [1, 2])
def test_retiming_equals_brute_force_under_the_same_orders(model, objective):
    goal, threshold = find_objective(objective), 2 if objective == "late" else 0
    timed = 0
    for seed in range(60):
        instance, graph, options, orders, pinned = ordered(seed, model)
        best = brute_force(pinned, model, objective, threshold=threshold)
        solution = retime(graph, options, orders, objective=objective, threshold=threshold)
        assert (solution is None) == (best.value is None), instance.name
        if solution is not None:
            timed += 1
            verdict = acdr.check(pinned, to_schedule(graph, solution), model)
            assert verdict.valid, f"{instance.name}: {verdict}"
            first, second = goal.rank(posed(graph, goal.first, threshold).score(solution))
            assert (verdict.cost if objective == "cost" else first) == best.value, instance.name
            assert not goal.lexicographic or second == best[1], instance.name
    assert timed >= 20


@pytest.mark.parametrize("model", [1, 2])
def test_placed_schedules_are_valid_and_tightening_never_hurts(model):
    placed = 0
    for seed in range(150):
        instance, rng = tiny(seed, 5, restricted=seed % 2 == 0), Random(seed)
        graph = build(instance, model)
        solution = place(graph, rng.sample(range(5), 5), queue=seed % 3 == 0, on_time=seed % 5 == 0)
        if solution is None:
            assert model == 1 or seed % 2 == 0, instance.name
            continue
        placed += 1
        earliest, cheapest = tighten(graph, solution), tighten(graph, solution, early_costs=True)
        for timed in (solution, earliest, cheapest):
            verdict = acdr.check(instance, to_schedule(graph, timed), model)
            assert verdict.valid, f"{instance.name}: {verdict}"
        assert graph.score(earliest).total <= graph.score(solution).total
        assert graph.score(cheapest).cost <= graph.score(solution).cost
    assert placed >= 30


def test_fifo_keeps_the_order_of_unhindered_times():
    instance = arrivals(5, 0)
    solution = to_solution(build(instance, 1), acdr.solve(instance, model=1, method="fifo").schedule)
    assert solution.times == ((5, 35, 150, 160), (0, 0, 100, 110))
