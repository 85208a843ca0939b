"""Placement and re-timing under the further rules."""

from itertools import permutations
from random import Random

import pytest

import acdr
from acdr.graph import build, place, retime, to_schedule
from acdr.graph.counting import keeps_counts, last_full, within_shift, without_counts
from acdr.graph.parts import Shift
from acdr.graph.timing import tighten
from tests.support import CASES
from tests.support.small import AIRSPACE, arrivals

RULE_CASES = sorted((CASES / "rules").glob("*.json"))
# Of 60 lists. In Model 1 nobody can wait at the entry for a full holding, so few lists fit.
FEWEST_PLACED = {("all-together", 1): 10, ("holding-capacity", 1): 2}


@pytest.mark.parametrize("path", RULE_CASES, ids=lambda path: path.stem)
@pytest.mark.parametrize("model", [1, 2])
def test_any_list_is_placed_validly_and_tightening_keeps_it_so(path, model):
    instance, random = acdr.load(path), Random(0)
    graph, placed = build(instance, model), 0
    for _ in range(60):
        wanted = acdr.graph.first_come(graph)
        order = sorted(wanted, key=lambda job: wanted.index(job) + random.uniform(0, 3))
        solution = place(graph, within_shift(order, graph.shift) if graph.shift else order)
        if solution is not None:
            placed += 1
            tight = tighten(graph, solution)
            assert acdr.check(instance, to_schedule(graph, solution), model)
            assert acdr.check(instance, to_schedule(graph, tight), model)
            assert graph.score(tight) <= graph.score(solution)
    assert placed >= FEWEST_PLACED.get((path.stem, model), 55)


@pytest.mark.parametrize("name", ["position-shift", "holding-capacity"])
def test_counts_are_kept_exactly_when_the_judge_says_so(name):
    instance, random = acdr.load(CASES / "rules" / f"{name}.json"), Random(0)
    graph, verdicts = build(instance), set()
    for spread in range(100):
        wanted = acdr.graph.first_come(graph)
        order = sorted(wanted, key=lambda job: wanted.index(job) + random.uniform(0, spread / 10))
        for solution in filter(None, (place(without_counts(graph), order), place(graph, wanted))):
            verdicts.add(kept := keeps_counts(graph, solution))
            assert kept == acdr.check(instance, to_schedule(graph, solution)).valid
    assert verdicts == {True, False}


@pytest.mark.parametrize("limit", [0, 1, 2])
def test_an_order_is_brought_within_the_shift_and_left_alone_if_it_is(limit):
    for order in permutations(range(5)):
        found = within_shift(order, Shift(limit, tuple(range(5))))
        assert sorted(found) == sorted(order) and all(abs(job - at) <= limit for at, job in enumerate(found))
        if all(abs(job - at) <= limit for at, job in enumerate(order)):
            assert found == list(order)


def test_a_flight_that_leaves_makes_room_in_that_second():
    assert last_full([(0, 30)], 1, 30, 60) is None
    assert last_full([(0, 31)], 1, 30, 60) == 31
    assert last_full([(0, 30), (30, 60)], 2, 0, 60) is None
    assert last_full([(0, 90)], 1, 40, 40) is None


def test_a_full_holding_moves_the_wait_to_the_entry_or_leaves_no_place():
    hold, *rest = AIRSPACE.resources
    instance = arrivals(0, 0, 0).replace(airspace=AIRSPACE.replace(resources=(hold.replace(capacity=1), *rest)))
    assert [times[:2] for times in place(build(instance, 2), range(3)).times] == [(0, 0), (0, 30), (50, 80)]
    assert place(build(instance, 1), range(3)) is None


def test_retiming_refuses_a_rule_that_orders_by_resource_cannot_state():
    with pytest.raises(acdr.InputError, match="position shifting"):
        retime(build(arrivals(0, 0, 0).replace(max_shift=1)), [0] * 3, {1: [0, 1, 2], 2: [0, 1, 2]})
