"""`dp`, and each of its bounds alone, against the brute force."""

import _thread
import math
import time
import tracemalloc
from collections import Counter
from functools import cache

import numpy as np
import pytest

import acdr
from acdr.cases.sample_rules import FURTHER_RULES
from acdr.cases.samples import tiny
from acdr.graph import AlternativeGraph, Job, Mark, Operation, Option, Resource, build
from acdr.graph.parts import Shift
from acdr.graph.placement import greedy
from acdr.methods import Search
from acdr.model.objectives import OBJECTIVES
from acdr.model.terms import ROUTE_SETS
from heuristics import dp
from heuristics.dp import blocks
from heuristics.dp.labels import COST, ENDLESS, FRONTIER
from heuristics.dp.lags import acyclic, one_way_ties
from heuristics.dp.layers import Limits
from heuristics.dp.program import Program
from heuristics.dp.prover import bare
from heuristics.dp.pruning import drop_dominated
from heuristics.dp.relaxation import fine
from heuristics.hybrid.sums import solve_block
from heuristics.plan import Plan
from tests.support import case, dp_bounds
from tests.support.brute_force import brute_force
from tests.support.conformance import conforms
from tests.support.extremes import extreme
from tests.support.ruled_runways import ruled
from tests.support.runways import crowded

GOALS = ("cost", "total", "cost", "max-then-total", "max")


@cache
def solved(place):
    """Instances with their model, objective and optimum."""
    if place == "runways":
        cases = [(crowded(seed), 2, GOALS[seed % 5]) for seed in range(70)]
    else:
        cases = [(tiny(seed, 4, seed % 2 == 1), 1 + (seed % 3 > 0), GOALS[seed % 5]) for seed in range(70)]
    return [(*one, brute_force(*one)) for one in cases]


@pytest.mark.parametrize(
    ("check", "place", "reached"),
    [
        (dp_bounds.relaxations, "runways", ("trimmed", "merged", "tight")),
        (dp_bounds.relaxations, "airspace", ("trimmed", "merged", "tight")),
        (dp_bounds.prices, "runways", ("trimmed", "raised", "narrowed")),
        (dp_bounds.suffixes, "runways", ("trimmed", "raised", "narrowed")),
        (dp_bounds.suffixes, "airspace", ("trimmed", "raised", "narrowed")),
    ],
)
def test_no_bound_passes_the_optimum(check, place, reached):
    tally = Counter()
    for one in solved(place):
        if (problem := dp_bounds.Problem(*one)).routable:
            check(problem, tally)
    assert all(tally[name] >= 5 for name in reached), tally


def test_dp_is_exact_on_bare_runways_unless_flights_can_share_a_second():
    for instance, model, objective, reference in solved("runways"):
        apart = all(resource.narrowest for resource in build(instance).resources)
        result = conforms(instance, model, reference, method="dp", objective=objective, exact=apart, time_limit=60)
        assert result.stop == "proof" or (not apart and result.statistics["unproved"])


def test_dp_claims_only_what_is_true_in_an_airspace():
    proofs = 0
    for number, (instance, model, objective, _) in enumerate(solved("airspace")):
        routes = ROUTE_SETS[number % 4]
        reference = brute_force(instance, model, objective, routes)
        result = conforms(instance, model, reference, method="dp", objective=objective, routes=routes, time_limit=60)
        assert result.stop == "proof" or result.statistics["unproved"]
        proofs += result.stop == "proof"
    assert proofs > 50


RULE_SETS = ((), ("position-shift",), ("dependent-runways",), ("turnarounds",), ("position-shift", "dependent-runways"))


def further(place, seeds):
    """Like `solved`, for every objective under each of the further rules."""
    for seed in seeds:
        objective = tuple(OBJECTIVES)[seed % 7]
        if place == "runways":
            one = ruled(seed, RULE_SETS[seed % 5]), 2, objective
        else:
            rules = (*([rule] for rule in FURTHER_RULES), (), FURTHER_RULES)[seed % (len(FURTHER_RULES) + 2)]
            one = tiny(seed, 4, seed % 3 == 0, rules), 1 + (seed % 5 > 0), objective
        yield *one, brute_force(*one)


def is_exact(graph):
    """Whether the docs promise a proof."""
    if not bare(graph) or graph.turnarounds or not all(resource.narrowest for resource in graph.resources):
        return False
    stays = {option.operations[0].shortest for job in graph.jobs for option in job.options}
    if graph.shift and graph.dependencies:
        return (
            len(stays) == 1
            and len(graph.dependencies) == len(graph.resources) * (len(graph.resources) - 1)
            and all(min(map(min, table)) for _, _, table in graph.dependencies)
        )
    kinds = list({option.operations for job in graph.jobs for option in job.options})
    return acyclic(one_way_ties(graph.separation, kinds))


@pytest.mark.parametrize(("place", "seeds"), [("runways", range(70)), ("airspace", range(56))], ids=["bare", "air"])
def test_every_bound_holds_under_the_further_rules_and_objectives(place, seeds):
    tally = Counter()
    for instance, model, objective, reference in further(place, seeds):
        problem = dp_bounds.Problem(instance, model, objective, reference)
        for check in (dp_bounds.relaxations, dp_bounds.prices, dp_bounds.suffixes) if problem.routable else ():
            check(problem, tally)
        exact = is_exact(problem.graph)
        result = conforms(instance, model, reference, method="dp", objective=objective, exact=exact, time_limit=60)
        assert result.stop == "proof" or result.statistics["unproved"]
        tally["proved"] += result.stop == "proof"
    assert tally["proved"] > 0.7 * len(seeds) and min(tally["tight"], tally["raised"], tally["trimmed"]) >= 5, tally


@pytest.mark.parametrize(("limit", "total"), [(0, 1), (1, 1), (2, 0)])
def test_jobs_that_leave_two_runways_together_count_in_the_order_of_their_ranks(limit, total):
    """The last in rank is ready a second before the others, and must leave with them unless it may pass both."""
    runways = tuple(Resource(name, "blocking") for name in "abc")
    jobs = tuple(
        Job(str(k), (Option("", (Operation(k, 1, 1),), (Mark(1, ready + 1),), (Mark(0, ready),)),))
        for k, ready in enumerate((2, 2, 1))
    )
    search = Search(AlternativeGraph(runways, jobs, shift=Shift(limit, (0, 1, 2))), "total", 60)
    dp.run(search)
    assert search.value == search.bound == total


def test_claims_hold_over_the_whole_range_of_weights_and_separations():
    for seed in range(24):
        instance, model, objective = extreme(seed), 1 + (seed % 4 > 0), ("cost", "cost", *OBJECTIVES)[seed % 6]
        reference = brute_force(instance, model, objective)
        result = conforms(instance, model, reference, method="dp", objective=objective, time_limit=60)
        assert result.stop == "proof" or result.statistics["unproved"]


@pytest.mark.parametrize("solve", [lambda block, workers: block.by_dp(), solve_block], ids=["dp", "auto"])
def test_blocks_cut_anywhere_add_up_to_a_bound(monkeypatch, solve):
    monkeypatch.setattr(blocks, "SMALLEST", 1)
    monkeypatch.setattr(blocks, "LARGEST", 2)
    monkeypatch.setattr(blocks, "LARGEST_PRICED", 2)
    merged = 0
    for one in solved("runways")[:30] + solved("airspace")[:30]:
        problem, objective = dp_bounds.Problem(*one), one[2]
        search = Search(problem.graph, objective, 60)
        search.offer(greedy(problem.graph, False, bool))
        if search.best is None or objective == "max" or problem.cap not in (None, search.value):
            continue
        parts = blocks.Blocks(Plan(search, search.best), 8, solve)
        before = len(parts.blocks)
        for _ in range(12 * before):
            if piece := parts.take():
                piece.run()
        assert before > 1 and sum(block.bound for block in parts.blocks) <= problem.optimum, problem.where
        assert problem.goal.first.of(search.score) >= problem.optimum, problem.where
        merged += len(parts.blocks) < before
    assert merged >= 5


def program_of(resource, jobs):
    search = Search(AlternativeGraph((resource,), tuple(jobs)), "total", math.inf)
    return Program(search, fine(search.graph, search.goal.first, None), True, 1 << 20)


def test_jobs_that_share_a_second_in_a_circle_of_orders():
    """Each may lead the next by no time at all, so they can go together, though in no one sequence."""
    circle = Resource("", "ordered", ((5, 0, 5), (5, 5, 0), (0, 5, 5)))
    jobs = [Job(str(group), (Option("", (Operation(0, 1, 1, group=group),), (Mark(1, 1),)),)) for group in range(3)]
    assert dp_bounds.finish(program_of(circle, jobs).run(Limits(ENDLESS, 100, 0))).bound == 0


def test_the_labels_keep_within_the_memory_and_the_result_says_so():
    graph = build(case("congested/fco-rush.json"))
    dp.prepare()
    search = Search(graph, "max", 60)
    tracemalloc.start()
    try:
        dp.run(search, memory=1)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert "MB allow" in search.statistics["unproved"] and 0 < search.bound <= 480 <= search.value
    assert peak < 2 * (1 << 20)  # the tables come on top of the labels


@pytest.mark.parametrize("memory", [0, -1, 1.5, "much"])
def test_bad_memory(memory):
    with pytest.raises(acdr.InputError, match="memory must be a whole number"):
        acdr.solve("fco-15", method="dp", memory=memory)


@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_ends_the_search_and_keeps_the_schedule(workers):
    instance, ended = case("congested/fco-rush.json"), []

    def run(search):
        count = search.count

        def interrupt(**amounts):
            count(**amounts)
            if search.statistics.get("labels", 0) > 1_000_000:
                search.count = count
                _thread.interrupt_main()

        search.count = interrupt
        dp.run(search)
        ended.append(search.remaining)

    method = acdr.Method("interrupted", run, prepare=dp.prepare)
    result = acdr.solve(instance, method=method, objective="total", workers=workers, time_limit=60)
    assert result.stop == "interrupt" and 0 < result.bound < result.value and acdr.check(instance, result)
    for _ in range(600):
        time.sleep(0 if ended else 0.1)
    assert ended


@pytest.mark.parametrize(("halted", "kept"), [(0, 50), (1, 0)])
def test_a_halt_reaches_the_sieve(halted, kept):
    labels = np.zeros((50, FRONTIER + 1), np.int64)
    labels[:, COST], labels[:, FRONTIER] = np.arange(50), -np.arange(50)  # each is dearer and earlier
    assert drop_dominated(labels, np.arange(50), FRONTIER + 1, 0, 0, labels[0].copy(), np.array([halted])) == kept


def test_one_worker_repeats():
    first, second = (
        acdr.solve(
            case("report-size/fco-30-0.json"), method="dp", objective="total", workers=1, memory=2, time_limit=60
        )
        for _ in range(2)
    )
    assert first.stop != "time-limit" and first.statistics["labels"] == second.statistics["labels"]
    assert (first.flights, first.bound) == (second.flights, second.bound)
