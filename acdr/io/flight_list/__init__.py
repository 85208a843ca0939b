"""A table with one row a flight, as CSV, TSV or xlsx. docs/reference/flight-lists.md has the rules."""

import warnings

from acdr.io.documents import validated
from acdr.io.flight_list import naming, slots, tags, turnarounds, window
from acdr.io.flight_list.choice import choose
from acdr.io.flight_list.fields import Fields
from acdr.io.flight_list.finding import NO_HEADER, Table, find_in
from acdr.io.flight_list.flights import flights_of
from acdr.io.flight_list.selection import select, too_many_flights
from acdr.io.flight_list.status import flying
from acdr.io.flight_list.unread import note_borrowed, note_unread
from acdr.io.reading import Reading
from acdr.model import limits
from acdr.model.airspace import Airspace
from acdr.model.instance import Instance

__all__ = ["NO_HEADER", "Table", "find_in", "read"]


def read(table: Table, airspace: Airspace, name: str, reading: Reading) -> Instance:
    """The instance called `name` with the flights of `table` at `airspace`, read as `reading` says."""
    named, defaults = naming.named(table.header, reading), naming.defaults(reading, airspace)
    tagged = tags.tagged(table.header.row, reading)
    rows, calendar, listed = select(table, named, reading)

    def fields() -> Fields:
        header = slots.settled(choose(named, rows, airspace, defaults), rows)
        return Fields(turnarounds.settled(header, rows, listed), table.sheet, airspace, defaults)

    if rows and (reading.from_ is not None or reading.until is not None):
        with warnings.catch_warnings(action="ignore"):  # the rows that are kept get their own notes
            first = fields()
        if "release" in first.header.columns:
            rows, calendar = window.within(rows, first, reading, calendar)
    rows = flying(named, rows, "line" if table.sheet.separator else "row")
    if len(rows) > limits.FLIGHTS:
        raise too_many_flights()
    chosen = fields()
    chosen.check_complete(rows)
    note_unread(named, chosen.header, rows, tagged)
    kinds = [chosen.kind(row) for row in rows]
    note_borrowed(chosen.header, rows, kinds)
    slots.note_other_airport(chosen.header, rows, kinds, chosen.noun)
    flights, clock = flights_of(rows, chosen, reading, calendar, listed, tagged)
    if not flights:
        warnings.warn("the list has no flights, so there is nothing to plan", stacklevel=2)
    return validated(Instance, {"name": name, "airspace": airspace, "flights": flights, "clock": clock})
