"""`bb` and `enumerate` against `cpsat`, and `bb` on job shops."""

import csv

import pytest

import acdr
from acdr.cases.samples import tiny
from acdr.graph import END, longest_paths, selection
from examples.job_shop import VARIANTS, job_shop, read
from tests.support import expected


@pytest.mark.parametrize("restricted", [False, True])
@pytest.mark.parametrize(("method", "routes"), [("bb", "default"), ("enumerate", "all")])
def test_equal_to_cpsat(method, routes, restricted):
    for seed in range(60):
        instance, model = tiny(seed, flights=2 + seed % 5, restricted=restricted), 1 + seed % 2
        ours, theirs = (
            acdr.solve(instance, model=model, method=m, routes=routes, objective="max-then-total", workers=1)
            for m in (method, "cpsat")
        )
        assert (ours.status, ours.value) == (theirs.status, theirs.value), seed
        if method == "bb":
            assert ours.second == theirs.second, seed


def test_bb_proves_the_default_routes():
    for row in expected("report-size/"):
        if row.routes == "default":
            result = acdr.solve(row.instance, model=row.model, method="bb", objective="max", time_limit=60)
            assert (result.status, result.value) == ("optimal", row.reference.value)


def test_a_stopped_search_has_a_schedule_and_a_true_bound():
    stopped = acdr.solve("fco-45", method="bb", nodes=5)
    optimum = acdr.solve("fco-45", method="cpsat", routes="default", objective="max")
    assert (stopped.status, optimum.status) == ("feasible", "optimal")
    assert stopped.bound <= optimum.value <= stopped.value


def test_any_assignment_of_routes():
    instance = acdr.load("mxp-15")
    last = {flight.id: flight.routes[-1] for flight in instance.flights}
    ours, theirs = (acdr.solve(instance, method=method, assignment=last) for method in ("bb", "cpsat"))
    assert {plan.id: plan.route for plan in ours.flights} == last
    assert (ours.routes, ours.status, ours.value) == ("assigned", "optimal", theirs.value)
    assert acdr.check(instance, ours).metrics == ours.metrics
    with pytest.raises(acdr.InputError, match="nowhere"):
        acdr.solve(instance, method="bb", assignment={"A01": "nowhere"})


def test_an_unsupported_objective_names_the_methods_for_it():
    with pytest.raises(acdr.InputError, match=r"bb does not support.*cpsat"):
        acdr.solve("fco-15", method="bb", objective="cost")


def test_the_three_job_shops_differ():
    shop = [[(0, 3), (1, 2), (2, 2)], [(0, 2), (2, 1), (1, 4)], [(1, 4), (2, 3), (0, 1)], [(2, 5), (0, 1), (1, 1)]]
    makespans = []
    for variant in VARIANTS:
        graph = job_shop(shop, variant)
        search = acdr.solve_graph(graph, "bb")
        assert search.value == search.bound == acdr.solve_graph(graph, "cpsat-plain").value
        assert longest_paths(graph, selection(graph, search.best.times)).length[END] == search.value
        makespans.append(search.value)
    assert makespans == sorted(makespans) and makespans[0] < makespans[-1]


def test_published_makespans(data_dir):
    for row in csv.DictReader((data_dir / "jobshop" / "expected.csv").read_text().splitlines()):
        graph = job_shop(read(data_dir / "jobshop" / f"{row['instance']}.txt"), row["variant"])
        search = acdr.solve_graph(graph, "bb", nodes=None if row["instance"] == "ft06" else 20_000, time_limit=60)
        assert search.bound <= int(row["makespan"]) <= search.value
        assert search.status == "optimal" or row["instance"] != "ft06"
