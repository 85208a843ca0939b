import hashlib
import re
from collections import Counter

import pytest

import acdr
from acdr.cases import bundled, variants
from acdr.io.instances import dumps
from tests.support.command_line import run

each_family = pytest.mark.parametrize("family", bundled.FAMILIES.values(), ids=lambda family: family.name)


def quarters(airport, kind, **settings):
    flights = acdr.generate(airport, timetable="peaked", max_delay=0, **settings).flights
    counts = Counter(flight.release // 900 for flight in flights if flight.kind == kind)
    return [counts[quarter] for quarter in range(max(counts, default=-1) + 1)]


def test_even_timetables_never_change():
    digest = hashlib.sha256()
    for airport in ("fco", "mxp"):
        for minutes, load, seed in [(15, 1, 0), (60, 1, 1), (100, 1.7, 2)]:
            text = dumps(acdr.generate(airport, minutes=minutes, load=load, seed=seed))
            text = text.replace('"M": 125, "L": 125', '"M": 65, "L": 65')  # behind a super, which is never drawn
            digest.update(re.sub(r'(?<="kind": "runway",) "name": "[^"]+",', "", text).encode())
    assert digest.hexdigest()[:16] == "c5684d08d99a6f82"


@each_family
def test_the_first_quarters_are_the_shorter_horizons(family):
    for minutes in range(family.minutes, 76, 15):
        for kind, wanted in [("arrival", family.arrivals), ("departure", family.departures)]:
            assert sum(quarters(family.airport, kind, minutes=minutes, seed=minutes)[: family.minutes // 15]) == wanted


def test_any_horizon_load_and_airport():
    assert quarters("mxp", "departure", minutes=135, load=2) == [10, 2, 14, 6, 10, 2, 14, 6, 10]
    assert quarters("fco", "arrival", minutes=18) == [6, 2]
    assert quarters("fco", "arrival", arrivals=16) == [3, 5, 3, 5]
    assert quarters("fco", "arrival", load=0) == []
    assert quarters("one-runway", "arrival") == [6, 10, 6, 10]
    assert (
        max(f.release for f in acdr.generate("fco", minutes=7, load=9, timetable="peaked", max_delay=0).flights) < 420
    )


def test_command(tmp_path):
    assert run("generate", "mxp", "--timetable", "peaked").out == dumps(acdr.generate("mxp", timetable="peaked"))
    assert run("generate", "mxp", "--timetable", "spiky").code == 2
    assert run("generate", "mxp", "--timetable", "peaked", "--bundled", "-o", tmp_path).code == 2
    with pytest.raises(acdr.InputError, match="timetable"):
        acdr.generate("fco", timetable="spiky")


@pytest.mark.parametrize("airport", ["fco", "mxp"])
def test_a_variant_changes_its_own_factor_only(airport):
    base = variants.airspace(airport, variants.Variant())
    assert base == acdr.load(f"{airport}-15").airspace

    def changed(name):
        pairs = zip(base.resources, variants.airspace(airport, variants.VARIANTS[name]).resources, strict=True)
        return [new for old, new in pairs if new != old]

    assert changed("peaked") == []
    assert [runway.separation["arrival-departure"]["M"]["M"] for runway in changed("gap 60 s")] == [60, 60]
    assert [holding.half_circle for holding in changed("half circle 120 s")] == [120] * 3
    assert [s.separation["M"]["M"] for s in changed("entry 3 NM")] == [43] * {"fco": 3, "mxp": 6}[airport]


def test_variants_share_their_flights_and_seeds_do_not():
    def flights(name, seed):
        case = variants.case(bundled.FAMILIES["mxp-45"], variants.VARIANTS[name], seed)
        return [(flight.id, flight.category, flight.routes) for flight in case.flights]

    assert flights("base", 1) == flights("all four", 1) != flights("all four", 2)
