"""The exact methods against a textbook model, a brute force and known optima."""

import csv
from random import Random

import pytest

import acdr
from acdr.cases.samples import tiny
from acdr.model.objectives import BASIC_OBJECTIVES
from acdr.model.terms import ROUTE_SETS
from tests.support import Reference, case, expected
from tests.support.brute_force import brute_force
from tests.support.conformance import conforms
from tests.support.extremes import extreme


def proves(instance, model, reference, method="cpsat", **solve_args):
    result = conforms(instance, model, reference, exact=True, method=method, time_limit=120, **solve_args)
    assert result.stop == "proof"
    return result


@pytest.mark.parametrize("restricted", [False, True])
@pytest.mark.parametrize("objective", BASIC_OBJECTIVES)
@pytest.mark.parametrize("model", [1, 2])
def test_both_formulations_agree_with_brute_force(model, objective, restricted):
    for seed in range(100, 116):
        instance, routes = tiny(seed, restricted=restricted), ROUTE_SETS[seed % 4 if seed % 3 else 0]
        reference = brute_force(instance, model, objective, routes)
        for method in ("cpsat", "cpsat-plain"):
            result = proves(instance, model, reference, method, objective=objective, routes=routes)
        if seed % 8 == 0:
            assert acdr.verify(instance, result, 120).verdict == "confirmed", seed


@pytest.mark.parametrize("method", ["cpsat", "cpsat-plain", "auto", "milp", "milp-loose"])
def test_claims_hold_over_the_whole_range_of_weights_and_separations(method):
    for seed in range(36):
        instance, model, objective = extreme(seed), 1 + (seed % 4 > 0), ("cost", "cost", *BASIC_OBJECTIVES)[seed % 6]
        reference = brute_force(instance, model, objective)
        try:
            result = conforms(instance, model, reference, method=method, objective=objective, time_limit=20)
        except acdr.InputError as error:
            assert method.startswith("cpsat") and "weights are too large" in str(error), seed
            continue
        if result.stop != "proof":
            assert not method.startswith("cpsat") and result.statistics["unproved"], seed
        elif method == "cpsat" and seed % 3 == 0:
            assert acdr.verify(instance, result, 120).verdict == "confirmed", seed


@pytest.mark.parametrize("row", [row for row in expected("edge/") if len(row.instance.flights) < 5], ids=str)
def test_brute_force_finds_the_known_optima(row):
    assert brute_force(row.instance, row.model, routes=row.routes) == row.reference


def shifted(instance, by):
    def move(record, *names):
        return record.replace(**{n: getattr(record, n) + by for n in names if getattr(record, n) is not None})

    flights = tuple(
        move(f, "release", "scheduled", "latest", "pinned_time").replace(flown=tuple(t + by for t in f.flown))
        for f in instance.flights
    )
    closures = tuple(move(closure, "start", "end") for closure in instance.closures)
    return instance.replace(flights=flights, closures=closures, now=None if instance.now is None else instance.now + by)


def renamed(instance):
    names = {flight.id: f"é {99 - index}" for index, flight in enumerate(instance.flights)}
    return instance.replace(
        flights=tuple(flight.replace(id=names[flight.id]) for flight in instance.flights),
        orders=tuple(order.replace(flights=tuple(map(names.get, order.flights))) for order in instance.orders),
    )


@pytest.mark.parametrize("seed", range(16))
def test_shifting_renaming_and_reordering_keep_the_optimum(seed):
    instance, model, objective = tiny(seed, 5, restricted=seed >= 8), 1 + seed // 4 % 2, BASIC_OBJECTIVES[seed % 4]
    original = acdr.solve(instance, model=model, method="cpsat", objective=objective, workers=1, time_limit=120)
    reference = Reference(original.value, original.second and original.second.value)
    reordered = instance.replace(flights=tuple(Random(seed).sample(instance.flights, 5)))
    for changed in (shifted(instance, 1_800_000_000), shifted(instance, -1000), renamed(instance), reordered):
        result = proves(changed, model, reference, objective=objective)
        if seed % 5 == 0:
            assert acdr.verify(changed, result, 120).verdict == "confirmed"


def test_one_worker_and_one_seed_repeat_a_proof():
    instance = case("report-size/fco-15-0.json")
    first, second = (acdr.solve(instance, method="cpsat", workers=1, seed=7, time_limit=120) for _ in range(2))
    assert first.stop == second.stop == "proof"
    assert first.flights == second.flights


@pytest.mark.parametrize("row", expected("-15-"), ids=str)
def test_cpsat_proves_both_criteria_of_a_quarter_hour(row):
    proves(row.instance, row.model, row.reference, routes=row.routes)


@pytest.mark.parametrize("row", expected("-30-"), ids=str)
def test_cpsat_proves_the_maximum_delay_of_half_an_hour(row):
    proves(row.instance, row.model, row.reference, routes=row.routes, objective="max")


@pytest.mark.parametrize(("name", "runways"), [("airland1", 1), ("airland1", 2), ("airland2", 2), ("airland3", 1)])
def test_cpsat_proves_published_airland_optima(data_dir, name, runways):
    with (data_dir / "airland" / "expected.csv").open(newline="") as table:
        costs = {(row["instance"], int(row["runways"])): row["cost"] for row in csv.DictReader(table)}
    instance = acdr.load(data_dir / "airland" / f"{name}.txt", runways=runways)
    proves(instance, 2, Reference(float(costs[name, runways])))


def test_samples_repeat_and_cover_every_restriction():
    assert tiny(3, restricted=True) == tiny(3, restricted=True) != tiny(4, restricted=True)
    instances = [tiny(seed, restricted=True) for seed in range(100, 116)]
    for field in ("closures", "orders", "now"):
        assert any(getattr(instance, field) for instance in instances), field
    for field in ("latest", "pinned_route", "pinned_time", "flown", "early_weight"):
        assert any(getattr(flight, field) for instance in instances for flight in instance.flights), field
