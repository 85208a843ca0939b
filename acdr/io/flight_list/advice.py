"""What to tell a user whose table cannot be read: all that is missing, what is there, and a command to try."""

from acdr.io.flight_list.columns import Incomplete
from acdr.io.flight_list.guess import Proposal, bundled_airports, keywords, propose
from acdr.io.flight_list.sample import TableSample, sample_table
from acdr.io.reading import Reading
from acdr.io.reading_flags import FLAGS, Keywords, flag_of
from acdr.io.sheets import Sheet
from acdr.io.shell import command_line
from acdr.model.airspace import Airspace
from acdr.model.errors import InputError, quote

MOST_SHOWN = 30

NEEDS = {
    "id": "a callsign or flight number",
    "kind": "arrival or departure",
    "category or type": "the wake category, or the aircraft type that gives it",
    "fix": "where a flight enters or leaves the airspace",
    "release": "when an arrival reaches its fix, or a departure can take the runway",
}


def explained(
    error: InputError,
    sheets: list[Sheet],
    reading: Reading,
    airspace: Airspace | None,
    source: str | None,
    airspace_name: str | None = None,
) -> InputError:
    """The `error` with advice, or as it is if no flag would help.

    `sheets` are unread, `source` is the path as typed or None for a frame, and `airspace_name` is the `airspace` as
    typed.
    """
    # Past the header, the fault is in a cell or in a flag, and the error names it.
    about_fields = _is_about_fields(error)
    if (
        not (about_fields or "than the limit" in str(error).partition("\n")[0])
        or (table := sample_table(sheets)) is None
    ):
        return error
    proposal = propose(table, reading, airspace)
    if {"id", "release"} <= set(proposal.unknown) and airspace is None and not reading.given:
        return error  # nothing suggests that this is about flights
    if not proposal.guesses and not proposal.unknown:
        return error
    lines = _faults(error, proposal, airspace is None)
    if proposal.missing:
        lines += ["Its columns, each with a value:", *shown_columns(table)]
    return InputError("\n".join(lines + _remedy(proposal, reading, airspace, airspace_name, source)))


def command(source: str, flags: Keywords) -> str:
    """`acdr solve` for a shell, from a `source` and `flags` that are keywords of `acdr.load`."""
    return f"acdr solve {command_line(['./' * source.startswith('-') + source])} {_flags(flags)}".rstrip()


def _faults(error: InputError, proposal: Proposal, no_airport: bool) -> list[str]:
    if not proposal.missing:
        return [str(error)]
    lines = [] if _is_about_fields(error) and "--encoding" not in str(error) else [str(error)]
    lines.append("this table needs flags to be read as a flight list. Missing:")
    lines += [f"  {field}: {NEEDS[field]}" for field in proposal.missing]
    return lines + ["  --airspace: the airport, as a bundled name or a file"] * no_airport


def _is_about_fields(error: InputError) -> bool:
    """Whether the list of what is missing says all that the error does."""
    signs = ("found no header", "not an instance", "this is a flight list")
    return isinstance(error, Incomplete) or str(error).startswith(signs)


def shown_columns(table: TableSample) -> list[str]:
    shown = [(quote(s.title, 40), quote(s.texts[0], 40) if s.texts else "(empty)") for s in table.columns[:MOST_SHOWN]]
    width, more = max(len(title) for title, _ in shown), len(table.columns) - len(shown)
    return [f"  {title:{width}}  {value}" for title, value in shown] + [f"  and {more} more"] * (more > 0)


def _remedy(
    proposal: Proposal, reading: Reading, airspace: Airspace | None, name: str | None, source: str | None
) -> list[str]:
    name = name or _bundled_name(airspace)
    unnamed = airspace is not None and name is None
    given = {
        k: tuple(map("=".join, v)) if isinstance(v, tuple) and FLAGS[k].paired else v for k, v in reading.given.items()
    }
    flags = keywords({} if unnamed else given | ({"airspace": name} if name else {}), proposal.guesses)
    if blanks := proposal.unknown:
        flags["column"] = (*flags.get("column", ()), *(f"{field}=TITLE" for field in blanks))
        lead = f"No column looks like the {' or the '.join(blanks)}. Put the right title for TITLE"
        lead += ", and add to your own flags:" if unnamed else " in:"
    else:
        lead = "It will probably work with these added:" if unnamed else "This will probably work:"
    if source is None:
        call = ", ".join(
            f"{keyword}={list(value) if isinstance(value, tuple) else value!r}" for keyword, value in flags.items()
        )
        lines = [lead, f"  {call}" if unnamed else f"  acdr.load(frame, {call})"]
    else:
        lines = [lead, f"  {_flags(flags) if unnamed else command(source, flags)}"]
    if choices := [f"  {guess.why}" for guess in proposal.guesses if guess.choice]:
        lines += ["Check what only you can know:", *choices]
    if source is not None and proposal.missing:
        lines.append("With `acdr init --from-table` in place of `acdr solve`, the flags go into a file to edit.")
    return lines


def _bundled_name(airspace: Airspace | None) -> str | None:
    return next((name for name, bundled in bundled_airports().items() if bundled == airspace), None)


def _flags(flags: Keywords) -> str:
    lists = {keyword: given if isinstance(given, tuple) else [given] for keyword, given in flags.items()}
    return command_line(word for keyword in lists for text in lists[keyword] for word in (flag_of(keyword), text))
