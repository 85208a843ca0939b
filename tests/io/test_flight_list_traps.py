"""Lists that are easy to misread without noticing."""

import io
import zipfile

import openpyxl
import pytest

import acdr
from tests.support.warned import warns_of

HEADER = "id,kind,category,fix,release"


@pytest.fixture
def load(tmp_path):
    def load(*lines):
        (tmp_path / "list.csv").write_text("\n".join(lines))
        return acdr.load(tmp_path / "list.csv", airspace="fco").flights

    return load


def arrivals(*cells, fixes=None):
    return [f"F{k},A,M,{fixes[k] if fixes else 'TAQ'},{cell}" for k, cell in enumerate(cells)]


@pytest.mark.parametrize(
    ("titles", "cells", "minutes"),
    [
        ("release", ["10.05", "10.30"], 25),
        ("release (h)", ["1", "1.5"], 30),
        ("release (mm:ss)", ["05:10", "65:10"], 60),
        ("release,UTC offset", ["10:00,+01:00", "10:00,UTC"], 60),
        ("release,Time zone", ["10:00,Europe/Rome", "10:05,Europe/Rome"], 5),
        ("release,Release date", ["10:00,2026-03-14", "10:00,2026-03-15"], 1440),
        ("release,DOF", ["23:50,260314", "00:10,260315"], 20),
        ("release,scheduled,date", ["23:55,00:05,2026-03-15", "00:01,23:53,2026-03-14"], 6),
        ("release,scheduled,date", ["23:55,00:05,2026-03-14", "00:01,23:53,2026-03-15"], 6),
    ],
)
def test_time_between_two_flights(load, titles, cells, minutes):
    with warns_of("'10.05' are read as times of day" if "10.05" in cells else None):
        first, second = load(f"id,kind,category,fix,{titles}", *arrivals(*cells))
    assert second.release - first.release == 60 * minutes


@pytest.mark.parametrize(
    "lines",
    [
        ["X,A,M,TAQ,10:00,10:10", f"{HEADER},scheduled"],
        [f"{HEADER},scheduled", "1,X,A,M,TAQ,10:00,10:10"],
        [f"{HEADER},scheduled", "---,---,---", "X,A,M,TAQ,10:00,10:10"],
        [f"{HEADER},scheduled", ",,,,UTC,UTC+1", "X,A,M,TAQ,10:00,11:10"],
        ["id,kind,category,fix,Times,", ",,,,Release,Scheduled", "X,A,M,TAQ,10:00,10:10"],
        [f"{HEADER} (UTC),scheduled (CET)", "X,A,M,TAQ,10:00,11:10"],
        [f"{HEADER},STD,STA", "X,A,M,TAQ,10:00,08:00,10:10"],
        ["id,Operation,Type,Aircraft,Equipment,fix,release,STA", "X,cargo,ARR,EI-DEA,A320,TAQ,10:00,10:10"],
    ],
)
def test_layouts(load, lines):
    (flight,) = load(*lines)
    assert (flight.id, flight.category, flight.release, flight.scheduled) == ("X", "M", 36000, 36600)


@pytest.mark.parametrize(("text", "category"), [("B738/L", "M"), ("H/B744/L", "H"), ("B752/H", "H"), ("ZZZZ/L", "L")])
def test_a_letter_beside_a_type(load, text, category):
    assert load(HEADER, f"X,A,{text},TAQ,10:00")[0].category == category


def test_a_day_sorted_by_fix_stays_one_day(load):
    rows = arrivals(*["06:00", "14:00", "22:00"] * 2, fixes=["TAQ"] * 3 + ["CMP"] * 3)
    assert [flight.release // 3600 for flight in load(HEADER, *rows)] == [6, 14, 22] * 2


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([HEADER, *arrivals(*["06:00", "14:00", "22:00"] * 2)], "line 5.*same day or the next"),
        ([HEADER, *arrivals("142352Z", "150005Z")], "line 2.*the day or with the hour"),
        ([f"{HEADER},tz", *arrivals("10:00,Europe/Rome", "10:00,UTC")], "line 2, column 'tz'.*not a known zone"),
    ],
)
def test_ambiguous_lists_are_refused(load, lines, cause):
    with pytest.raises(acdr.InputError, match=cause):
        load(*lines)


@pytest.mark.parametrize(
    ("lines", "note"),
    [
        ([HEADER, *arrivals(950, 955, 1005, 1010, 1020, 1035)], "HHMM"),
        ([HEADER, *arrivals("12:00", "06:00", "23:55", "18:00", "00:05")], "one calendar day"),
        ([f"{HEADER},SIBT", *arrivals("10:00,10:20")], "'SIBT' is ignored"),
        (["id,kind,Class,type,fix,release", "X,A,Economy,A320,TAQ,10:00"], "'Class' holds no category"),
    ],
)
def test_doubtful_readings_get_a_note(load, lines, note):
    with pytest.warns(UserWarning, match=note):
        load(*lines)


def test_a_formula_that_gave_empty_text_is_an_empty_cell(tmp_path):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.active.append([*HEADER.split(","), "scheduled"])
    book.active.append(["X", "A", "M", "TAQ", "10:00", '=""'])
    book.save(buffer)
    with zipfile.ZipFile(buffer) as source, zipfile.ZipFile(tmp_path / "list.xlsx", "w") as saved:
        for name in source.namelist():
            saved.writestr(name, source.read(name).replace(b'<c r="F2"', b'<c r="F2" t="str"'))  # as Excel saves it
    assert acdr.load(tmp_path / "list.xlsx", airspace="fco").flights[0].scheduled is None
