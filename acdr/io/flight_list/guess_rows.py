"""Guessing which rows of a table to plan: one airport of many, and one day of many."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from acdr.io.flight_list.columns import key
from acdr.io.flight_list.sample import Guess, SampledColumn, TableSample, filled
from acdr.io.reading import Reading
from acdr.io.sheets import Row
from acdr.io.times import day_of
from acdr.model import limits
from acdr.model.errors import InputError, quote

MOST_ROWS = 400_000  # a year of a large airport; advice on millions of rows would keep an error waiting
_EPOCH, _TIME_OF_DAY = re.compile(r"\d{10}(\.\d+)?"), re.compile(r"[T ]\s*\d\d?:\d\d")


def narrowing(
    table: TableSample,
    reading: Reading,
    home: SampledColumn | None,
    dated: list[SampledColumn],
    dates_apart: bool,
    raw: bool,
) -> Iterator[Guess]:
    """The commonest airport in the column `home`, and its busiest day in the columns `dated`, in the first `MOST_ROWS`.

    `dates_apart` says that those columns have no times of day, and `raw` that the table needs other flags too.
    """
    if not home and not dated:
        return
    wanted: dict[int, set[str]] = {}
    for title, value in reading.where:
        if seen := table.column(title):
            wanted.setdefault(seen.position, set()).add(key(value))
    rows = table.rows()
    counts = Counter(
        (filled(row, home.position) if home else "", *[_day_text(row, seen) for seen in dated])
        for row in islice(rows, MOST_ROWS)
        if not wanted or all(key(filled(row, position)) in texts for position, texts in wanted.items())
    )
    scope = "" if next(rows, None) is None else f" in the first {MOST_ROWS} rows"
    airports: Counter[str] = Counter()
    for (airport, *_), count in counts.items():
        airports[airport] += count if airport else 0
    airport = airports.most_common(1)[0][0] if airports else ""
    if home and airport and len(airports) > 1:
        why = f"{quote(airport)} is the commonest of {len(+airports)} airports in {quote(home.title)}{scope}"
        yield Guess("where", home.title, airport, why, choice=True)
    days = Counter({tuple(day): n for (at, *day), n in counts.items() if at == airport and day and all(day)})
    # Two dates may be one night, and a list that lacks nothing is read whole if it can be.
    if len(days) > 1 and (scope or days.total() > limits.FLIGHTS or (len(days) > 2 and raw)):
        yield from _one_day(dated, days, dates_apart, scope)


def _one_day(
    dated: list[SampledColumn], days: Counter[tuple[str, ...]], dates_apart: bool, scope: str
) -> Iterator[Guess]:
    ((parts, count),) = days.most_common(1)
    why = f"is the busiest of {len(days)} days{scope}, with {count} rows"
    with suppress(InputError):
        found = day_of("-".join(parts))
        if len(set(found.values())) > 1 and dates_apart and len(dated) == 1:
            yield Guess("where", dated[0].title, parts[0], f"{quote(parts[0])} {why}", choice=True)
            return
        day = dt.date(1970, 1, 1) + dt.timedelta(found.get("ymd", next(iter(found.values()))))
        yield Guess("from_", "", str(day), f"{day} {why}", choice=True)
        yield Guess("until", "", f"{day} 23:59:59", "the end of that day")


def _day_text(row: Row, seen: SampledColumn) -> str:
    """A cell without its time of day, unless that is the midnight of a date."""
    text = filled(row, seen.position)
    if len(text) < 9 or text.endswith("12:00:00 AM"):
        return text
    if _EPOCH.fullmatch(text):
        return str(dt.datetime.fromtimestamp(float(text), dt.UTC).date())
    return _TIME_OF_DAY.split(text, 1)[0]
