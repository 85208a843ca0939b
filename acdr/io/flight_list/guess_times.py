"""Guessing which columns of a table give a flight's time and its date."""

import re

from acdr.io.flight_list.sample import SampledColumn, TableSample
from acdr.io.times import day_of, stamp
from acdr.model.terms import Kind

HHMM = r"(\d|[01]?\d?[0-5]\d|2[0-3][0-5]\d|2400)(\.0+)?"
AT_FIX = "entry|fix|release|^eto|iaf|stack|cross"

_SIDES: dict[Kind, str] = {
    "arrival": "arr|land|ldt|^[sea]ta(?!t|n|r)|ibt|wheelson|inblock|onblock|lastseen|entry",
    "departure": "dep|takeoff|tot$|tot(utc|time)|^[sea]td|obt|wheelsoff|offblock|firstseen",
}
_TIMED = "time|utc|seen|sched|wheels|^[sea]t[ado]$|(tot|ldt|obt|ibt)$|release|^(dep|arr|departure|arrival|ora|zeit)$"
_NOT_A_TIME = "delay|elapsed|airtime|taxi|duration|blk|zone|update|created|modified|^div|total|longest|timehour"
# What a plan should start from: a wish before what came of it, and the runway before the stand.
_MERITS = {"sched|crs|^st[ad]|plan": 3, "mvt|movement|tot|ldt|land|takeoff|wheels|runway": 4, "block|[oi]bt|gate": -2}
_DATE_PARTS = ("^(year|yr|yyyy|anno|jahr)$", "^(month|mon|mm|mese|monat)$", "^(day|dayofmonth|dd|giorno|tag)$")


def side(seen: SampledColumn) -> Kind | None:
    """The kind of flight that a time's title speaks of."""
    kinds = [kind for kind, signs in _SIDES.items() if seen.titled(signs)]
    return kinds[0] if len(kinds) == 1 else None


def time_columns(table: TableSample) -> list[SampledColumn]:
    def is_time(seen: SampledColumn) -> bool:
        if seen.titled(_NOT_A_TIME):
            return False
        if seen.like(r"\d+(\.\d+)?"):
            return seen.titled(_TIMED)
        return not seen.like(r".*[ T]00:00:00\S*|.* 12:00:00 AM", 1) and seen.holds(_is_clock)

    return list(filter(is_time, table.columns))


def likeliest(times: list[SampledColumn], kind: Kind | None, has_fix: bool, rows: int) -> SampledColumn | None:
    """The time to plan from, for flights of this kind, or of both."""

    def merit(seen: SampledColumn) -> float:
        points = sum(points for signs, points in _MERITS.items() if seen.titled(signs))
        if seen.titled("wheels"):  # beside a timetable, whose times even a cancelled flight has
            points -= 2
        if seen.titled(AT_FIX):
            points += 6 if has_fix and kind == "arrival" else -1
        return points + (side(seen) == kind) + 5 * len(seen.texts) / rows

    return max((seen for seen in times if kind is None or side(seen) in (None, kind)), key=merit, default=None)


def has_dates(time: SampledColumn) -> bool:
    return time.like(r"\d{9,}(\.\d+)?") or time.holds(lambda text: stamp(text).dates)


def date_columns(table: TableSample) -> list[SampledColumn]:
    """One column with the date, or else three with year, month and day."""
    for seen in table.columns:
        if seen.titled("dat[aeu]|day|dof|fecha") and seen.like(".{6,}") and seen.holds(day_of):
            return [seen]
    parts = [next((s for s in table.columns if s.titled(part) and s.texts), None) for part in _DATE_PARTS]
    return [part for part in parts if part] if all(parts) else []


def _is_clock(text: str) -> bool:
    return bool(re.search(r"\d[:hT.]\d\d|\d{4}\s*[zZ]", text)) and not stamp(text).is_number
