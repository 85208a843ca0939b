"""Invented rows in the layouts of real exports, read through the command line."""

import datetime as dt
import shlex
import shutil
from pathlib import Path

import pytest

import acdr
from tests.support.command_line import run

EXPORTS = Path(__file__).parent.parent / "cases" / "exports"
BTS = "FL_DATE,OP_UNIQUE_CARRIER,OP_CARRIER_FL_NUM,ORIGIN,DEST,CRS_DEP_TIME,CRS_ARR_TIME,DEP_TIME,CANCELLED,DIVERTED\n"
OWN = """date_of = "departure"
date_order = "dmy"
column = { id = "Volo|Callsign", date = "Giorno" }
set = { category = "M" }
departure = { airport = "Da", release = "Decollo", cancelled = "Stato=X" }
arrival = { airport = "A", release = "Atterraggio" }
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(EXPORTS, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


def solve(line):
    return run("solve", *shlex.split(line), "--airspace", "one-runway", "--method", "fifo", "-o", "plan.json")


def read(line, on_runway=True):
    """Each flight's kind and its time as the table has it, and the notes."""
    outcome = solve(line)
    assert outcome.code == 0, outcome.err
    Path("i.json").unlink(missing_ok=True)
    assert run("convert", *shlex.split(line), "--airspace", "one-runway", "-o", "i.json").code == 0
    case, flights = acdr.load("i.json"), {}
    for flight in case.flights:
        time = flight.release
        if on_runway and flight.kind == "arrival":
            time += case.airspace.approach_time(flight.routes[0], flight.category)
        moment = dt.datetime.fromtimestamp(time, dt.UTC)
        flights[flight.id] = f"{flight.kind[0].upper()} {moment:%m-%d %H:%M}".replace(
            "01-01 ", "" if time < 10**6 else "01-01 "
        )
    return flights, outcome.err


def refused(line):
    outcome = solve(line)
    assert outcome.code == 2
    return outcome.err


def test_the_time_of_a_download_is_no_release():
    error = refused("scrape-time.csv")
    assert "release=sched" in error
    assert read("scrape-time.csv --column release=sched", False)[0]["XD44"] == "D 05-04 16:20"


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "--airport-code xaa",
        "--where DEST=XAA",
        "--column id=OP_UNIQUE_CARRIER+OP_CARRIER_FL_NUM --column release=CRS_ARR_TIME --time-format hhmm "
        "--set kind=arrival --set category=M --times-at runway",
    ],
)
def test_an_overnight_arrival_lands_after_it_left(flags):
    flights, _ = read(f"overnight-arrival.csv {flags}")
    assert [flights[id] for id in ("XB31", "XB77", "XC9")] == ["A 02-17 23:55", "A 02-18 00:20", "A 02-18 06:10"]


def test_a_window_sees_the_day_of_landing():
    flights, _ = read("overnight-arrival.csv --from 2026-02-18 --until 2026-02-18")
    assert set(flights) == {"XB77", "XC9", "XA101"}


@pytest.mark.parametrize("written", ["2026-03-{:02}", "3/{}/2026"])
def test_a_window_in_a_month(written):
    Path("t.csv").write_text(
        BTS + "".join(f"{written.format(d)},XA,{d},XBB,XAA,2300,0100,,0,0\n" for d in range(1, 32))
    )
    assert read("t.csv --airport-code XAA --from 2026-03-20 --until 2026-03-20")[0] == {"XA19": "A 03-20 01:00"}


def test_a_track_ends_at_the_landing():
    assert list(read("track-start.csv")[0].values()) == [f"A 06-02 08:0{minute}" for minute in range(4)]


def test_departures_are_first_seen():
    assert "--airport-code" in refused("seen-departures.csv")
    read("seen-departures.csv --airport-code XAAA")
    found = [(flight.kind, flight.release) for flight in acdr.load("i.json").flights]
    assert found == [("departure", 1778050800 + 180 * k) for k in range(12)]


def test_both_ends_of_any_table():
    flights, _ = read("both-ends.csv --airport-code XAAA", False)
    assert list(flights.values()) == ["D 08:00", "A 08:00", "D 08:02", "A 08:03", "D 08:04", "A 08:05"]


def test_three_airports_are_not_merged():
    error = refused("three-airports.csv")
    assert all(word in error for word in ("--airport-code", "EIDW", "EGLL", "LIRF"))
    flights, _ = read("three-airports.csv --airport-code EIDW")
    assert flights == {
        "RYR0A": "A 03-14 07:10", "RYR3A": "D 03-14 07:13", "RYR6A": "A 03-14 07:16", "RYR9A": "D 03-14 07:19",
    }  # fmt: skip
    assert "airports" in read("three-airports.csv --column id=AP_C_FLTID --column release=MVT_TIME_UTC")[1]


def test_a_departure_that_was_diverted_took_off():
    assert read("diverted.csv")[0] == {f"AA{k + 1}": f"D 01-01 09:{k}0" for k in range(5)}


def test_flights_that_never_flew_are_left_out():
    flights, notes = read("zero-cancelled.csv")
    assert set(flights) == {"XA101", "XA309"}
    assert "cancelled" in notes


def test_midnight_can_stand_for_a_blank():
    flights, notes = read("zero-placeholder.csv")
    assert flights["XA2"] == "D 08:45"
    assert "00:00" in notes


@pytest.mark.parametrize(("name", "wrong"), [("foreign-titles", "kind=arrival"), ("other-end", "kind=departure")])
def test_the_wrong_kind_is_not_proposed(name, wrong):
    commands = [line for line in refused(f"{name}.csv").splitlines() if "acdr solve" in line]
    assert not any(wrong in command for command in commands)


def test_a_heading_with_commas_is_no_header():
    assert list(read("comma-preamble.csv")[0].values()) == ["D 03-01 07:10", "D 03-01 07:15", "D 03-01 07:20"]


@pytest.mark.parametrize("flags", ["", "--set category=M"])
def test_trains_do_not_take_the_runway(flags):
    _, notes = read(f"trains.csv {flags}")
    assert {flight.id: flight.category for flight in acdr.load("i.json").flights} == {
        "XA1": "M",
        "XA2": "M",
        "XA3": "M",
    }
    assert "train" in notes


@pytest.mark.parametrize(
    ("line", "times", "note"),
    [
        ("fraction.csv", ["A 04-11 10:30", "A 04-11 10:35", "D 04-11 10:40"], "round"),
        ("exact-repeats.csv", ["A 10:30", "A 10:35"], "note:"),
        (
            "no-id.csv --column release=CRS_DEP_TIME --set kind=departure --set category=M",
            ["D 07:10", "D 07:10", "D 07:15"],
            "number",
        ),
    ],
)
def test_small_faults_get_a_note(line, times, note):
    flights, notes = read(line, False)
    assert list(flights.values()) == times
    assert note in notes


def test_sheets_are_named_and_chosen():
    error = refused("sheets.xlsx")
    assert all(word in error for word in ("Early", "Late", "--sheet"))
    line = "sheets.xlsx --column release=STD --set kind=departure"
    early, late, both = (read(f"{line} --sheet {names}")[0] for names in ("Early", "Late", "Early --sheet Late"))
    assert early
    assert late
    assert sorted(both.values()) == sorted([*early.values(), *late.values()])


def test_bts_at_both_ends():
    rows = [
        "XA,1,XAA,XBB,2350,0130,0010,0.00,1.00",
        "XA,2,XBB,XAA,1000,0955,1000,0.00,0.00",  # a short flight to the west
        "XA,3,XBB,XAA,1100,1200,1100,0.00,1.00",
        "XA,4,XAA,XBB,1200,1300,,1.00,0.00",
        "XA,5,XCC,XBB,1200,1300,1200,0.00,0.00",
    ]
    Path("t.csv").write_text(BTS + "".join(f"2/3/2026 12:00:00 AM,{row}\n" for row in rows))
    assert read("t.csv --airport-code XAA")[0] == {"XA1": "D 02-03 23:50", "XA2": "A 02-03 09:55"}
    assert read("t.csv --airport-code XAA --column release=DEP_TIME")[0]["XA1"] == "D 02-04 00:10"
    assert read("t.csv --where ORIGIN=XAA")[0] == {"XA1": "D 02-03 23:50"}
    assert "'XBB' (5)" in refused("t.csv --airport-code XZZ")


@pytest.mark.parametrize("date", ["2026-02-03", "03/02/2026"])
def test_an_overnight_arrival_of_any_table(date):
    rows = f"XA1,{date},XAA,XBB,21:00,23:00\nXA2,{date},XBB,XAA,22:00,06:10\n"
    Path("t.csv").write_text("flight,date,origin,destination,STD,STA\n" + rows)
    assert read("t.csv --airport-code XAA --set category=M", False)[0] == {
        "XA1": "D 02-03 21:00",
        "XA2": "A 02-04 06:10",
    }


def test_a_source_of_ones_own_is_remembered(monkeypatch):
    Path("own.toml").write_text(OWN)
    rows = "X1,03/02/2026,P,Q,21:00,22:00,\nX2,03/02/2026,Q,P,23:30,00:30,\nX3,03/02/2026,P,Q,21:05,22:00,X\n"
    Path("t.csv").write_text("Volo,Giorno,Da,A,Decollo,Atterraggio,Stato\n" + rows)
    flights, _ = read("t.csv --source own.toml --airport-code P", False)
    assert flights == {"X1": "D 02-03 21:00", "X2": "A 02-04 00:30"}
    Path("elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    assert run("check", "../t.csv", "../plan.json").code == 0


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("both-ends.csv --source opnsky", "opensky"),
        ("both-ends.csv --source apdf", "MVT_TIME_UTC"),
        ("fraction.csv --airport-code XAA", "'origin' and 'destination'"),
        ("diverted.csv --source none", "release"),
    ],
)
def test_flags_that_do_not_fit_are_refused(line, cause):
    assert cause in refused(line)
