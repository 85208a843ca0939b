"""The Lagrangian bound with tolls on merge points, against a brute force, and the parts that share no resource."""

import math
from collections import Counter

import pytest

import acdr
from acdr.cases.samples import FURTHER_RULES, tiny
from acdr.graph import AlternativeGraph, Job, Mark, Operation, Option, Resource, build
from acdr.methods import Search
from heuristics.dp.prices import Prices
from heuristics.dp.relaxation import fine
from heuristics.excerpts import independent_parts
from tests.support import case, dp_bounds
from tests.support.brute_force import brute_force
from tests.support.ties import tied

SUMS = ("total", "cost", "squares", "late", "cost", "max-then-total")


def checked(cases):
    tally = Counter()
    for instance, model, objective in cases:
        problem = dp_bounds.Problem(instance, model, objective, brute_force(instance, model, objective))
        if problem.routable:
            dp_bounds.tolls(problem, tally)
    return tally


def prices_of(graph, objective):
    search = Search(graph, objective, math.inf)
    return Prices(search, fine(search.graph, search.goal.first, None), 1 << 28)


def test_no_bound_passes_the_optimum_in_an_airspace():
    tally = checked((tiny(seed, 4, seed % 2 == 1), 1 + (seed % 5 > 0), SUMS[seed % 6]) for seed in range(90))
    assert min(tally["tight"], tally["tolled"], tally["narrowed"]) >= 5, tally


@pytest.mark.parametrize("rule", FURTHER_RULES)
def test_no_bound_passes_the_optimum_under_a_further_rule(rule):
    tally = checked((tiny(seed, 4, rules=[rule]), 2, SUMS[seed % 4]) for seed in range(16))
    assert tally["tight"] and tally["tolled"], tally


def test_no_bound_passes_the_optimum_where_flights_share_a_second():
    assert checked((tied(seed), 2, SUMS[seed % 4]) for seed in range(40))["tight"]


def test_a_toll_sees_a_merge_that_two_runways_would_hide():
    routes = [(Operation(0, 100, 120), Operation(runway, 50, 50)) for runway in (1, 2)]
    job = Job("", tuple(Option("", route, (Mark(2, 150),)) for route in routes))
    runways = Resource("", "blocking"), Resource("", "blocking")
    prices = prices_of(AlternativeGraph((Resource("", "ordered", ((40,),)), *runways), (job, job)), "total")
    prices.ascend(40, 500)
    assert 38 <= prices.bound <= 40


def test_a_step_that_is_far_too_long_stays_within_64_bits():
    landing, weight = Option("", (Operation(0, 1, 1),), (Mark(1, 1),)), 1 << 32
    prices = prices_of(AlternativeGraph((Resource("", "blocking"),), (Job("", (landing,), weight),) * 400), "cost")
    assert prices.usable
    prices._ascent.pace[0], optimum = 1e9, weight * sum(range(400))
    prices.ascend(2 * optimum, 50)
    assert prices._ascent.price.max() > 0 and prices._ascent.dearest.sum() < 1 << 62 and prices.bound <= optimum


def test_a_day_has_most_of_its_bound_after_a_few_steps():
    graph = build(case("day/mxp-day.json")).subgraph(range(200))
    value = acdr.solve_graph(graph, "anneal", objective="total", moves=100_000, workers=1, time_limit=120).value
    prices = prices_of(graph, "total")
    prices.ascend(value, 60)
    assert 0.5 * value < prices.bound <= value


def test_flights_that_share_no_resource_are_parts_of_their_own():
    def job(*resources):
        return Job("", tuple(Option("", (Operation(0, 0, 0), Operation(r, 1, 1)), (Mark(2, 1),)) for r in resources))

    resources = Resource("", "free"), *[Resource("", "blocking")] * 4
    jobs = job(1), job(2, 3), job(1), job(3), job(4)
    assert independent_parts(AlternativeGraph(resources, jobs)) == [[0, 2], [1, 3], [4]]
    dependent = AlternativeGraph(resources, jobs, dependencies=(acdr.graph.parts.Dependency(1, 4, ((5,),)),))
    assert independent_parts(dependent) == [[0, 2, 4], [1, 3]]
    assert len(independent_parts(AlternativeGraph((Resource("", "free", capacity=1), *resources[1:]), jobs))) == 1
