"""The checks of a table's traffic, the rows that are repaired or left out, and the account of how it was read."""

import logging

import pytest

import acdr
from tests.support import CASES
from tests.support.command_line import run

FOLDER = CASES / "table-checks"
MEDIUM_DEPARTURES = {"set": {"kind": "departure", "category": "M"}}


def flights(path, **flags):
    return acdr.load(FOLDER / path, airspace="one-runway", **flags).flights


@pytest.fixture
def written(tmp_path):
    def written(*lines):
        (tmp_path / "list.csv").write_text("\n".join(lines))
        return tmp_path / "list.csv"

    return written


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("scrape-time.csv", ["4 flights within 5 minutes", "always '2026-05-04T05:00:07Z'", "release=sched "]),
        ("foreign-titles.csv", ["Choose the kind", "release=Partida Prevista", "release=Chegada Prevista"]),
        ("other-end.csv", ["Choose the kind"]),
        ("sheets.xlsx", ["--sheet Early --sheet Late"]),
    ],
)
def test_a_choice_is_left_to_the_user(name, parts):
    outcome = run("solve", FOLDER / name)
    assert outcome.code == 2 and "acdr solve" not in outcome.err
    assert [part for part in parts if part not in outcome.err] == []


@pytest.mark.parametrize(
    ("name", "note", "clocks"),
    [
        ("zero-placeholder.csv", "taken for a blank on line 3", ["08:55:00", "08:45:00", "09:02:00"]),
        ("trains.csv", "surface transport: 'XA3401'", ["10:30:00", "10:31:00", "10:32:00"]),
        ("fraction.csv", "rounded to whole seconds", ["10:30:00", "10:35:00", "10:40:00"]),
        ("exact-repeats.csv", "exact copy", ["10:30:00", "10:35:00"]),
    ],
)
@pytest.mark.filterwarnings("ignore:the off-block time")
def test_a_repair_gets_a_note(name, note, clocks):
    with pytest.warns(UserWarning, match=note):
        instance = acdr.load(FOLDER / name, airspace="one-runway")
    assert [instance.clock.short(flight.release) for flight in instance.flights] == clocks
    assert {flight.category for flight in instance.flights} == {"M"}


def test_equal_rows_without_ids_are_two_flights(written):
    with pytest.warns(UserWarning, match="named by its line"):
        found = flights(written("release,gate", "07:10,A", "07:10,A"), **MEDIUM_DEPARTURES)
    assert [flight.id for flight in found] == ["2", "3"]


def test_sheets_are_read_alone_or_as_one():
    flags = {"set": "kind=departure", "column": "release=STD"}
    assert [flight.id for flight in flights("sheets.xlsx", sheet="Late", **flags)] == ["XA3", "XA4"]
    assert [flight.category for flight in flights("sheets.xlsx", sheet=["Early", "Late"], **flags)] == list("MMMH")
    with pytest.raises(acdr.InputError, match="did you mean 'Late'"):
        flights("sheets.xlsx", sheet="Lat", **flags)
    with pytest.raises(acdr.InputError, match="row 2 of sheet 'Late'"):
        flights(
            "sheets.xlsx",
            sheet=["Early", "Late"],
            set="kind=departure",
            column=["release=Aircraft", "type=STD"],
            where="Flight=XA3",
        )


@pytest.mark.parametrize(
    ("lines", "flags", "note"),
    [
        (["id,release,ATD", "X,07:15,00:00"], {}, "may be cancelled"),
        (["id,BLOCK_TIME,MVT_TIME", "X,07:15,07:30"], {"column": "release=BLOCK_TIME"}, "times at the gate"),
        (
            ["id,date,origin,STD,ETA", "X,2026-02-17,XBB,22:40,00:20"],
            {"set": {"kind": "arrival", "category": "M"}},
            "lands before its take-off",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore:column .* is ignored")
def test_doubtful_traffic_gets_a_note(written, lines, flags, note):
    with pytest.warns(UserWarning, match=note):
        assert len(flights(written(*lines), **MEDIUM_DEPARTURES | flags)) == 1


def test_a_diverted_departure_took_off(written):
    path = written("id,kind,type,release,status", "X,D,A320,07:15,Diverted", "Y,A,A320,07:15,Diverted")
    with pytest.warns(UserWarning, match="1 diverted flight is left out"):
        assert [flight.id for flight in flights(path)] == ["X"]


def test_loading_says_how_the_table_was_read(written, caplog, monkeypatch):
    logger = logging.getLogger("acdr")
    monkeypatch.setattr(logger, "handlers", [caplog.handler])
    monkeypatch.setattr(logger, "propagate", False)
    with caplog.at_level(logging.INFO, "acdr"):
        flights(
            written("Flight,ETD", "X,07:15", "Y,09:00", "Z,09:30", "W,10:00"), where="Flight!=W", **MEDIUM_DEPARTURES
        )
    assert caplog.messages == [
        "Read 'list' as a flight list: id from 'Flight', release from 'ETD'.",
        "  It has 0 arrivals and 3 departures, released from 07:15:00 to 09:30:00.",
        "  The busiest hour, from 09:00:00, has 2.",
        "  Rows left out: 1 by --where.",
        "  Flights that were given a fix: 3 as the only one of their kind.",
    ]
