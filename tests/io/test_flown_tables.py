"""Actual times, and fixes for the flights that have none."""

import logging
from collections import Counter
from pathlib import Path

import pytest

import acdr

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

HEATHROW = Path(__file__).parents[2] / "examples" / "heathrow" / "airport.toml"
PRU = """CALLSIGN,ADEP,ADES,ALDT,STA,TYP,WTC,C40_TIME,C40_LAT,C40_LON
XA1,LIMC,LIRF,2026-03-15T00:10:00Z,2026-03-15T00:20:00Z,AT76,MT,2026-03-14T23:55:00Z,42.3,11.6
XA2,LICC,LIRF,2026-03-15T00:14:00Z,2026-03-15T00:20:00Z,ZZZZ,HEL,2026-03-14T23:58:00Z,NA,NA
XA3,LICC,LIRF,2026-03-15T00:18:00Z,2026-03-15T00:20:00Z,B738,MJ,NA,NA,NA
"""


@pytest.fixture
def load(tmp_path):
    def loaded(text, airspace="fco", **flags):
        (tmp_path / "t.csv").write_text(text)
        return acdr.load(tmp_path / "t.csv", airspace=airspace, **flags)

    return loaded


def fixes(case):
    return [case.airspace.route(flight.routes[0]).fix for flight in case.flights]


def waits(case):
    return [None if flight.actual is None else flight.actual - flight.release for flight in case.flights]


def test_an_actual_time_gets_its_day_and_survives_a_frame(load):
    case = load("id,category,fix,release,actual\nA,M,TAQ,23:55,00:10\nB,M,TAQ,23:58,\nC,M,TAQ,00:02,23:59\n")
    assert waits(case) == [900, None, -180]
    assert acdr.load(case.to_frame(), airspace="fco").flights == case.flights


def test_each_kind_has_the_actual_time_of_its_own_end(load):
    text = "id,kind,category,release,ATOT,ALDT\nA,A,M,10:00,08:00,10:15\nD,D,M,10:00,10:05,12:00\n"
    assert waits(load(text, "one-runway")) == [900, 300]
    assert waits(load(text, "one-runway", column={"actual": ["ATOT", "ALDT"]})) == [900, 300]


def test_a_bad_actual_time_stops_only_those_who_ask_for_it(load):
    text = "id,category,fix,release,actual\nA,M,TAQ,10:00,landed\nB,M,TAQ,10:05,10:20\nC,M,TAQ,10:09,00:00\n"
    with pytest.warns(UserWarning, match="no actual time is kept on 2 lines"):
        assert waits(load(text)) == [None, 900, None]
    with pytest.raises(acdr.InputError, match="line 2, column 'actual'"):
        load(text, column="actual=actual")


def test_a_flight_that_was_tracked_twice_keeps_its_type(load):
    text = "id,type,fix,release,actual\nA,NA,TAQ,10:00,10:15\nA,B772,TAQ,10:01,10:16\n"
    assert [flight.category for flight in load(text, set="category=M").flights] == ["H"]


def test_bts_gives_wheels_on_after_midnight(load):
    text = "FL_DATE,TAIL_NUM,ORIGIN,DEST,CRS_DEP_TIME,CRS_ARR_TIME,WHEELS_ON\n2026-03-14,N1,XAA,XBB,2200,2350,15\n"
    case = load(text, "one-runway", airport_code="XBB")
    assert case.shown_clock.full(case.flights[0].actual).startswith("2026-03-15T00:15")


@pytest.mark.parametrize("column", [[], ["release=C40_TIME", "actual=ALDT", "latitude=C40_LAT", "longitude=C40_LON"]])
def test_eurocontrols_airport_data(load, caplog, column):
    with caplog.at_level(logging.INFO, "acdr"):
        case = load(PRU, column=column)
    assert fixes(case) == ["TAQ", "CIA"] and waits(case) == [900, 960]
    assert [(flight.category, flight.scheduled) for flight in case.flights] == [("M", None), ("L", None)]
    for said in ("1 without a release", "1 by their position", "1 by the airport in 'ADEP'"):
        assert said in caplog.text


def test_the_other_airport_gives_the_fix(load):
    text = "id,kind,category,fix,origin,release\nA,A,M,,mxp,0\nB,A,M,,LICC,60\nC,A,M,CMP,LICC,90\n"
    assert fixes(load(text)) == ["TAQ", "CIA", "CMP"]
    assert fixes(load(text, set="fix=CMP")) == ["CMP"] * 3
    with pytest.raises(acdr.InputError, match="'Q9Q9' is no known ICAO or IATA code"):
        load(text.replace("mxp", "Q9Q9"))
    with pytest.warns(UserWarning, match="stands in for 'Q9Q9'"):
        assert fixes(load(text.replace("mxp", "Q9Q9"), set="other_airport=CTA"))[0] == "CIA"


def test_a_direction_needs_positions(load):
    text = "id,kind,category,lat,lon,release\nA,A,M,42.3,11.6,0\n"
    fco = acdr.load_airspace("fco")
    with pytest.raises(acdr.InputError, match="no position for 'TAQ'"):
        load(text, fco.replace(resources=[resource.replace(path=()) for resource in fco.resources]))
    with pytest.raises(acdr.InputError, match="is not a latitude"):
        load(text.replace("42.3", "142.3"))


def test_dublins_week(data_dir):
    case = acdr.load(data_dir / "dublin" / "arrivals-2017-08-01-to-07.csv", airspace="one-runway")
    assert len(case.flights) == 2364 and all(0 < wait < 3600 for wait in waits(case))


def test_heathrows_day(data_dir):
    column = {"release": "entry_40nm_utc", "actual": "landing_utc", "fix": "holding_stack"}
    table = data_dir / "heathrow" / "egll_arrivals_2017-08-01.csv"
    case = acdr.load(table, airspace=HEATHROW, column=column, set="category=M")
    assert len(case.flights) == 684 and Counter(fixes(case)).most_common(1)[0][0] == "LAM"
