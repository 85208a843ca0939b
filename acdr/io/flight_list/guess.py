"""Proposing the reading flags for a table, from its titles and values. What the user has said stands."""

from collections import Counter
from functools import partial
from typing import NamedTuple

from acdr.io.aircraft import designators
from acdr.io.airport import AIRPORTS, bundled_airport
from acdr.io.flight_list import guess_times, values
from acdr.io.flight_list.columns import Column, header_of, key
from acdr.io.flight_list.guess_rows import narrowing
from acdr.io.flight_list.naming import kinds_via
from acdr.io.flight_list.sample import Guess, SampledColumn, TableSample, passes
from acdr.io.reading import Reading
from acdr.io.reading_flags import FLAGS, Keywords
from acdr.model.airspace import Airspace
from acdr.model.errors import quote
from acdr.model.terms import Kind

GENERIC, OWN = "one-runway", "YOUR-AIRPORT.toml"

_ENDS: dict[Kind, str] = {
    "departure": "^(origin|orig$|from|adep|da$|von$|provenienza)|dep(arture)?(airport|apt|iata|icao|station)",
    "arrival": "^(dest|to$|ades|nach$)|arr(ival)?(airport|apt|iata|icao|station)",
}
_REPORTER = "^(src|reporting)?(apt|airport|aerodrome|station)(icao|iata|code)?$"
_NOT_AIRCRAFT = "fl.*n[uor]|flight$|dist|gate|stand|terminal"
_NUMBER = r"\d{1,4}(\.0)?[A-Z]?"


class Proposal(NamedTuple):
    guesses: list[Guess]
    missing: list[str]  # the fields that the titles and the flags do not give
    unknown: list[str]  # those of them for which nothing in the table will do


def propose(table: TableSample, reading: Reading, airspace: Airspace | None) -> Proposal:
    """The flags to add to `reading`. Without an `airspace`, a bundled one is among them."""
    guesser = _Guesser(table, reading, airspace)
    guesser.identify()
    kind = guesser.kind()
    guesser.wake()
    guesser.fix(kind)
    time = guesser.time(kind)
    guesser.narrow(time)
    order = ("airspace", "where", "set", "column", "time_format", "times_at", "from_", "until")
    guesses = sorted(guesser.guesses, key=lambda guess: order.index(guess.keyword))
    return Proposal(guesses, guesser.missing, guesser.unknown)


def bundled_airports() -> dict[str, Airspace]:
    """The airports that a proposal can name."""
    return {name: bundled_airport(name) for name in AIRPORTS}


def keywords(given: Keywords, guesses: list[Guess]) -> Keywords:
    """The user's flags and the guesses together, in the usual order of flags."""
    both = dict(given)
    for keyword, name, value, *_ in guesses:
        both[keyword] = (*both.get(keyword, ()), f"{name}={value}") if name else value
    return {keyword: both[keyword] for keyword in FLAGS if keyword in both}


class _Guesser:
    def __init__(self, table: TableSample, reading: Reading, airspace: Airspace | None) -> None:
        self.table, self.reading, self.airspace = table, reading, airspace
        self.guesses: list[Guess] = []
        self.missing: list[str] = []
        self.unknown: list[str] = []
        self.home: SampledColumn | None = None  # the column that says whose flight a row is
        self.dates: list[SampledColumn] = []
        self.has_fix = False
        self.times = guess_times.time_columns(table)
        self.said = {key(field) for field, _ in (*reading.column, *reading.set)}
        self.named = _named(table)
        for field, titles in reading.column:
            found = [table.column(titles)] if table.column(titles) else map(table.column, titles.split("+"))
            self.named[key(field)] = [seen for seen in found if seen]
        if airspace is None:
            self._airport()

    def _airport(self) -> None:
        # The reader passes over procedures that an airport lacks, but not over fixes.
        fixes = [seen for seen in self.named.get("fix", ()) if seen.texts and not seen.titled("^(sid|star)$")]
        for name in (GENERIC, *bundled_airports()):
            airspace = bundled_airports()[name]
            if all(seen.holds(partial(kinds_via, airspace)) for seen in fixes):
                why = f"{name} has the table's fixes" if fixes else f"the generic airport {name} stands in for yours"
                self.airspace = airspace
                return self.add("airspace", "", name, why, choice=True)
        why = f"no bundled airport has the fixes in {quote(fixes[0].title)}; `acdr init` writes an airport file to edit"
        self.add("airspace", "", OWN, why, choice=True)

    def add(self, keyword: str, name: str, value: str, why: str, choice: bool = False) -> None:
        self.guesses.append(Guess(keyword, name, value, why, choice))

    def take(self, field: str, columns: list[SampledColumn], why: str) -> None:
        self.add("column", field, "+".join(seen.title for seen in columns), why)
        self.named[field] = columns

    def first(self, title: str, like: str) -> SampledColumn | None:
        return next((seen for seen in self.table.columns if seen.titled(title) and seen.like(like)), None)

    def identify(self) -> None:
        named = self.named.get("id", [])
        if "id" in self.said or (named and not named[0].like(_NUMBER)):
            return
        carrier = self.first("carrier|airline|operator|compagnia", r"(?!\d+$)[A-Z\d]{2,3}")
        number = self.first("(fl|flt|flight|volo)(num|no|nr|$)|^number$", _NUMBER)
        if not named:
            self.missing.append("id")
        if carrier and number:
            self.take("id", [carrier, number], "carrier and number together name a flight")
        elif not named:
            callsign = r"[A-Z\d]{2}[A-Z]? ?\d[A-Z\d]{0,4}"
            rivals = [s for s in self.table.columns if s.like(callsign, 0.6) and s.like(".*[A-Z].*") and not _types(s)]
            rivals.sort(key=lambda seen: (seen.titled("tail|reg|gate|stand"), -len(set(seen.texts))))
            if found := self.first("callsign|fltid|flightid|flightn", ".+") or next(iter(rivals), number):
                self.take("id", [found], "its values look like names of flights")
            else:
                self.unknown.append("id")

    def kind(self) -> Kind | None:
        """The kind of all flights, if they are of one."""
        stated = next((values.KINDS.get(key(value)) for field, value in self.reading.set if key(field) == "kind"), None)
        titled = self.named.get("kind", [])
        others = [seen for seen in self.table.columns if seen not in self.named.get("fix", ())]
        column = next((seen for seen in (*titled, *others) if _kinds(seen, seen in titled)), None)
        if column or (titled and ("kind" in self.said or key(titled[0].title) == "kind")):
            if column and not titled and not column.like("(?i)arr.*|dep.*|a|d"):
                self.take("kind", [column], "its values say arrival or departure")
            self.home = self.first(_REPORTER, "[A-Z]{3,4}")
            if self.home and len(set(self.home.texts)) > 3 and not self.first(_ENDS["arrival"], ".+"):
                self.home = None  # on a board, this is the other airport
            kinds = {values.KINDS.get(key(text)) for text in (column or titled[0]).texts}
            return kinds.pop() if len(kinds) == 1 else None
        ends = {
            kind: seen
            for kind, title in _ENDS.items()
            if (seen := self.first(title, r"[A-Z][A-Z\d]{2,3}") or self.first(title, r"\D+"))
        }
        kind, why, sure = self._side(ends)
        self.home = ends.get(stated or kind)
        if "kind" in self.said:
            return stated
        if self._fixes_tell():
            return kind if sure else None
        self.missing.append("kind")
        self.add("set", "kind", kind, f"the flights are taken for {kind}s, as {why}", choice=not sure)
        return kind

    def _side(self, ends: dict[Kind, SampledColumn]) -> tuple[Kind, str, bool]:
        """Whether these are arrivals or departures, why, and whether that is sure."""
        for kind, seen in ends.items():
            if any(key(title) == key(seen.title) for title, _ in self.reading.where):
                return kind, f"the rows are chosen by {quote(seen.title)}", True
        chosen = self.named.get("release", []) if "release" in self.said else self.times
        sides = {side for seen in chosen if (side := guess_times.side(seen))}
        if len(sides) == 1:
            return sides.pop(), "the times are theirs", True
        shares = {kind: Counter(seen.texts).most_common(1)[0][1] / len(seen.texts) for kind, seen in ends.items()}
        if len(ends) == 1 and (not sides or max(shares.values()) < 0.25):  # a board names the other airport
            ((kind, seen),) = ends.items()
            other: Kind = "arrival" if kind == "departure" else "departure"
            return other, f"{quote(seen.title)} names the other airport", True
        if ends:
            kind = "arrival" if shares.get("arrival", 0) > 1.5 * shares.get("departure", 0) else "departure"
            return kind, "the table has both ends of each flight and one must be chosen", False
        return "arrival", "nothing in the table tells", False

    def _fixes_tell(self) -> bool:
        if self.airspace is None or not (named := self.named.get("fix")):
            return False
        arriving, leaving = ({key(fix) for fix in self.airspace.fixes(kind)} for kind in ("arrival", "departure"))
        return named[0].holds(lambda text: key(text) in arriving ^ leaving)

    def wake(self) -> None:
        if self.said & {"category", "type"}:
            return
        named = [s for field in ("category", "type") for s in self.named.get(field, ()) if not _kinds(s, False)]
        if not named:
            self.missing.append("category or type")
            others = [s for s in self.table.columns if s not in self.times and not s.titled(_NOT_AIRCRAFT)]
            if found := next(filter(_types, others), None):
                self.take("type", named := [found], "its values are aircraft types")
            elif found := next((s for s in others if s.like("[LMHJ]") and "M" in s.texts), None):
                self.take("category", named := [found], "its values are wake categories")
        if not named or (self.missing and all(len(seen.texts) < len(self.table.sample) for seen in named)):
            category = "M"
            if self.airspace and not passes(partial(values.category, self.airspace, is_type=False), category):
                category = self.airspace.categories[0]
            whose = "a flight without a type" if named else "no column gives the aircraft, so every flight"
            self.add("set", "category", category, f"{whose} is taken for wake category {category}", choice=True)

    def fix(self, kind: Kind | None) -> None:
        self.has_fix = bool(self.named.get("fix")) or "fix" in self.said
        if self.has_fix or self.airspace is None:
            return
        kinds: list[Kind] = [kind] if kind else ["arrival", "departure"]
        fixes = [self.airspace.fixes(each) for each in kinds]
        known = {key(fix) for some in fixes for fix in some}
        # A route that is a bare runway serves both kinds, and is meant for departures.
        own = [
            [fix for fix in some if each == "departure" or len(kinds_via(self.airspace, fix)) == 1] or list(some)
            for each, some in zip(kinds, fixes, strict=True)
        ]
        if all(len(some) <= 1 for some in own):
            return
        self.missing.append("fix")
        if found := next((s for s in self.table.columns if s.holds(lambda text: key(text) in known, 0.6)), None):
            self.take("fix", [found], "its values are fixes of the airport")
            self.has_fix = True
            return
        for each, some in zip(kinds, own, strict=True):
            if len(some) > 1:
                self.add("set", "fix", some[0], f"no column gives a fix, so all {each}s take {some[0]}", choice=True)

    def time(self, kind: Kind | None) -> SampledColumn | None:
        named = self.named.get("release", [])
        time = next((seen for seen in named if kind is None or guess_times.side(seen) in (None, kind)), None)
        if "release" in self.said:
            time = named[-1] if named else None
        elif not named:
            self.missing.append("release")
            sided = [s for s in self.times if guess_times.side(s)] if kind is None else []
            time = guess_times.likeliest(self.times, kind, self.has_fix, max(len(self.table.sample), 1))
            if time is None:
                self.unknown.append("release")
                return None
            others = ", ".join(quote(seen.title, 30) for seen in self.times[:6] if seen is not time)
            self.take("release", [time], "its values are times" + f"; so are those of {others}" * bool(others))
            other = next((s for s in sided if guess_times.side(s) != guess_times.side(time)), None)
            if time in sided and other:
                self.take("release", [other], "it has the times of the other kind of flight")
        if time is None:
            return None
        if not guess_times.has_dates(time):
            self.dates = (self.named.get("date", []) if "date" in self.said else []) or guess_times.date_columns(
                self.table
            )
            if self.dates and "date" not in self.said and self.dates != self.named.get("date"):
                self.take("date", self.dates, "the times have no date of their own")
        if self.missing:
            self._notation(time, kind)
        return time

    def _notation(self, time: SampledColumn, kind: Kind | None) -> None:
        clock = time.like(guess_times.HHMM, 1) and not time.like(r"\d{4}", 1) and not time.titled("release|sec")
        if self.reading.time_format is None and clock:
            self.add("time_format", "", "hhmm", f"{quote(time.texts[-1])} is taken for hours and minutes")
        if self.reading.times_at is None and kind != "departure" and not time.titled(guess_times.AT_FIX):
            self.add("times_at", "", "runway", "an arrival's time is taken for its landing, not its time at the fix")

    def narrow(self, time: SampledColumn | None) -> None:
        chosen = {key(title) for title, _ in self.reading.where}
        home = self.home if self.home and self.missing and key(self.home.title) not in chosen else None
        dated = self.dates or ([time] if time and guess_times.has_dates(time) else [])
        if self.reading.from_ or self.reading.until or any(key(seen.title) in chosen for seen in dated):
            dated = []
        self.guesses += narrowing(self.table, self.reading, home, dated, dated == self.dates, bool(self.missing))


def _named(table: TableSample) -> dict[str, list[SampledColumn]]:
    """The columns that the reader knows by their titles."""
    found: dict[str, list[Column]] = header_of(table.header).columns
    seen = {column.position: column for column in table.columns}
    return {field: [seen[column.position] for column in columns] for field, columns in found.items()}


def _kinds(seen: SampledColumn, titled: bool) -> bool:
    """Single letters may be terminals or wake classes, unless the title or the other letter says otherwise."""
    kinds = {values.KINDS.get(key(text)) for text in seen.texts}
    telling = titled or kinds >= {"arrival", "departure"} or seen.like(r"\w{3,}")
    return telling and seen.holds(lambda text: key(text) in values.KINDS, 0.95)


def _types(seen: SampledColumn) -> bool:
    lettered = any(not text.isdigit() for text in seen.texts) or seen.titled("typ|equip|aircraft")
    return lettered and seen.holds(designators, 0.7)
