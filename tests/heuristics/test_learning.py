"""The clause-learning search on its own, from a poor schedule, against CP-SAT."""

from random import Random

import pytest

import acdr
from acdr.cases.samples import tiny
from acdr.graph import build, to_schedule
from acdr.graph.placement import greedy
from acdr.methods import Search
from examples.job_shop import VARIANTS, job_shop
from heuristics.learning import Learner, solver
from heuristics.learning.model import Model, suits
from heuristics.learning.trades import without_idle_ends
from tests.support.extremes import extreme
from tests.support.runways import crowded


def burst(seed):
    """A few minutes far above capacity, in which like flights queue and hold."""
    random = Random(seed)
    counts = {"arrivals": random.randint(4, 7), "departures": random.randint(0, 4)}
    instance = acdr.generate(("fco", "fco", "mxp")[seed % 3], minutes=3, max_delay=120, seed=seed, **counts)
    return instance.replace(departure_tolerance=random.choice((0, 600)))


DRAWS = {
    "tiny": lambda seed: tiny(seed, 5),
    "restricted": lambda seed: tiny(seed, 5, restricted=True).replace(closures=(), orders=()),
    "runways": crowded,
    "extreme": extreme,
    "burst": burst,
}


def learned(graph, effort=100):
    search = Search(graph, "max", 120)
    search.prove(0)
    search.offer(greedy(graph, False, bool))
    learner = Learner(search)
    learner.work(effort)
    return search if learner.usable and search.best else None


def agrees(instance, model):
    """Whether it took the case. If so, it has proved the true optimum."""
    if (search := learned(build(instance, model))) is None:
        return False
    exact = acdr.solve(instance, model=model, method="cpsat", objective="max", workers=1, time_limit=120)
    assert (search.value, search.bound) == (exact.value, exact.bound), instance
    assert acdr.check(instance, to_schedule(search.graph, search.best), model)
    return True


@pytest.mark.parametrize("kind", DRAWS)
def test_it_proves_the_optimum(kind):
    assert sum(agrees(DRAWS[kind](seed), 1 + seed % 2) for seed in range(20)) >= 3


@pytest.mark.parametrize("variant", VARIANTS)
def test_it_agrees_with_bb_on_a_job_shop(variant):
    random = Random(variant)
    shop = job_shop([[(m, random.randint(1, 9)) for m in random.sample(range(4), 4)] for _ in range(5)], variant)
    assert learned(shop).bound == acdr.solve_graph(shop, "bb", time_limit=120).value


def test_short_turns_and_forgetting_lose_no_schedule(monkeypatch):
    graph = build(acdr.generate("fco", minutes=60, load=1.0, seed=6))
    monkeypatch.setattr(solver, "NEW_CLAUSES", 20)
    monkeypatch.setattr(solver, "KEPT", 20)
    search = learned(graph)
    assert search.value == search.bound == 256 and search.statistics["nodes"] > 100


def test_a_full_trail_ends_it_without_a_claim(monkeypatch):
    monkeypatch.setattr(solver, "TRAIL", -solver.NEW_CLAUSES)
    assert learned(build(acdr.generate("fco", minutes=60, load=1.0, seed=6))) is None


def test_arrivals_trade_places_only_where_they_may_enter_late_enough():
    graph = build(acdr.generate("fco", minutes=10, arrivals=8, departures=0, seed=1))
    start = greedy(graph, False, bool)
    assert [Model(graph, cap, start).floor for cap in (170, 400)] == [0, 177]


def test_an_exit_is_kept_where_two_runways_feed_it():
    fco, mxp = (build(acdr.generate(airport, minutes=10, arrivals=0, departures=3)) for airport in ("fco", "mxp"))
    assert [len(without_idle_ends(graph).jobs[0].options[0].operations) for graph in (fco, mxp)] == [1, 2]


def test_it_leaves_other_rules_to_cpsat():
    instance = acdr.load("fco-15")
    assert suits(build(instance)) and not suits(build(instance.replace(max_shift=1)))


def test_auto_proves_a_heavy_hour_with_it():
    result = acdr.solve(acdr.generate("fco", minutes=60, load=1.2, seed=14), objective="max", workers=1, time_limit=120)
    assert (result.status, result.value) == ("optimal", 183) and "learning" in {point.source for point in result.trace}
