"""Flights that share a second, where "leaves no later" does not mean "goes first"."""

import pytest

import acdr
from acdr.methods.registry import find_method
from tests.support import Reference, case
from tests.support.brute_force import brute_force
from tests.support.conformance import conforms
from tests.support.ties import tied

PROVERS = ("auto", "cpsat", "cpsat-plain", "milp", "milp-loose", "milp-time-indexed", "enumerate", "bb", "dp")
OBJECTIVES = ("max-then-total", "total", "cost", "max", "squares", "late", "makespan")


@pytest.mark.parametrize("method", [method for method in PROVERS if method not in ("bb", "dp")])
def test_three_flights_share_a_second_in_a_cyclic_order(method):
    conforms(case("faults/cyclic-fix.json"), 2, Reference(0, 0), exact=True, method=method)


# Each objective once. The seeds 1, 15 and 19 have an optimum only in a cyclic order.
@pytest.mark.parametrize("seed", (1, 3, 4, 6, 7, 9, 15, 19))
def test_no_method_claims_too_much_at_a_tie(seed):
    instance, objective = tied(seed), OBJECTIVES[seed % len(OBJECTIVES)]
    rules = set(acdr.graph.build(instance).rules)
    for method in map(find_method, PROVERS):
        if objective in method.objectives and rules <= set(method.rules):
            reference = brute_force(instance, 2, objective, "all" if method.reroutes else "default")
            conforms(instance, 2, reference, method=method.name, objective=objective)
