"""Generated traffic follows an airport's shares, fleet and rate, or a table's."""

from collections import Counter

import pandas as pd
import pytest

import acdr
from tests.support.command_line import run

TABLE = "id,kind,category,fix,release\nA,arrival,H,TAQ,08:00\nB,arrival,H,TAQ,08:05\nC,arrival,L,CIA,08:10\n"


@pytest.fixture
def busy():
    fco = acdr.load_airspace("fco")
    return fco.replace(shares={"TAQ": 3, "CMP": 1}, fleet={"H": 25, "M": 75}, movements_per_hour=40)


def counted(case, kind="arrival"):
    flights = [flight for flight in case.flights if flight.kind == kind]
    return Counter(case.airspace.route(f.routes[0]).fix for f in flights), Counter(f.category for f in flights)


def test_the_airport_gives_shares_fleet_and_rate(busy):
    case = acdr.generate(busy)
    assert counted(case) == ({"TAQ": 15, "CMP": 5}, {"H": 5, "M": 15})
    assert set(counted(case, "departure")[0]) == set(busy.fixes("departure"))
    assert sum(flight.release < 1800 for flight in case.flights) == 20
    assert all(f.routes == busy.routes_via(busy.route(f.routes[0]).fix, f.kind) for f in case.flights)


@pytest.mark.parametrize(
    ("keywords", "counts"),
    [
        ({"rate": 45}, (22, 23)),
        ({"rate": 30, "minutes": 120, "load": 2}, (60, 60)),
        ({"rate": 30, "departures": 0}, (30, 0)),
        ({"rate": 30, "timetable": "peaked"}, (15, 15)),
        ({"arrivals": 3, "departures": 1}, (3, 1)),
    ],
)
def test_the_number_of_flights(busy, keywords, counts):
    kinds = Counter(flight.kind for flight in acdr.generate(busy, **keywords).flights)
    assert (kinds["arrival"], kinds["departure"]) == counts


def test_a_rare_category_has_its_chance(busy):
    rare = busy.replace(fleet={"J": 1, "M": 9})
    supers = [counted(acdr.generate(rare, arrivals=2, departures=0, seed=seed))[1]["J"] for seed in range(50)]
    assert max(supers) == 1
    assert 3 <= sum(supers) <= 18


def test_a_table_replaces_the_shares(busy, tmp_path):
    (path := tmp_path / "day.csv").write_text(TABLE)
    for like in (path, pd.read_csv(path), acdr.load(path, airspace="fco")):
        case = acdr.generate(busy, like=like, rate=30)
        assert counted(case) == ({"TAQ": 20, "CIA": 10}, {"H": 20, "L": 10})
        assert (len(case.flights), case.airspace) == (30, busy)


def test_the_command_reads_the_table_with_its_flags(tmp_path):
    (path := tmp_path / "day.csv").write_text(TABLE)
    run("generate", "fco", "--like", str(path), "--where", "fix=CIA", "--rate", "7", "-o", str(tmp_path / "a.json"))
    assert counted(acdr.load(tmp_path / "a.json")) == ({"CIA": 7}, {"L": 7})


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"rate": 0}, "the rate must be above 0"),
        ({"rate": float("nan")}, "the rate must be above 0"),
        ({"rate": 10, "arrivals": 11}, "arrivals at this rate must be a whole number from 0 to 10"),
        ({"rate": 10, "arrivals": 1, "departures": 1}, "leave one out"),
        ({"like": "mxp-15"}, "unknown arrival fix in --like"),
        ({"like": "missing.csv"}, "no such file"),
    ],
)
def test_faults_are_named(busy, keywords, message):
    with pytest.raises(acdr.InputError, match=message):
        acdr.generate(busy, **keywords)


def test_a_kind_whose_shares_are_zero_gets_no_flights(busy):
    closed = busy.replace(shares={"TAQ": 0})
    assert Counter(flight.kind for flight in acdr.generate(closed).flights) == {"departure": 40}
    with pytest.raises(acdr.InputError, match="no arrival fix with a share above 0"):
        acdr.generate(closed, arrivals=1)
