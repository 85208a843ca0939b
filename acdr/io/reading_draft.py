"""A first reading file for a table: the user's flags as facts, and the guesses marked as such."""

import os
from dataclasses import fields
from pathlib import Path

from acdr.io.airport import AIRPORTS
from acdr.io.files import about, read_bytes
from acdr.io.flight_list.advice import NEEDS, shown_columns
from acdr.io.flight_list.guess import keywords, propose
from acdr.io.flight_list.sample import sample_table
from acdr.io.instances import load_airspace
from acdr.io.reading import Reading, pairs
from acdr.io.reading_file import flags_text, read_flags
from acdr.io.reading_flags import FLAGS, Keywords, merged
from acdr.io.sheets import sheets
from acdr.model import limits
from acdr.model.errors import InputError, quote


def draft(source: str, given: Keywords, folder: Path) -> tuple[str, list[str]]:
    """The text of a reading file in `folder` for the table at `source`, and the choices that only its user can check.

    `given` holds keywords of `acdr.load`.
    """
    if "reading" in given:
        given = merged(read_flags(given["reading"]), {k: v for k, v in given.items() if k != "reading"})
    said = {field.name: given[field.name] for field in fields(Reading) if field.name in given}
    reading = Reading(**{k: pairs(k, v) if FLAGS[k].paired else v for k, v in said.items()})  # type: ignore[arg-type]
    airspace = load_airspace(given["airspace"], wake=given.get("wake")) if "airspace" in given else None
    with about(source):
        if (table := sample_table(sheets(read_bytes(source, limits.TABLE_BYTES), reading.encoding))) is None:
            raise InputError("found no table with a row of titles")
        proposal = propose(table, reading, airspace)
    flags = keywords(given, proposal.guesses)
    if flags["airspace"] not in AIRPORTS:  # a reading file's paths start at its own folder
        flags["airspace"] = os.path.join(".", os.path.relpath(Path(flags["airspace"]).resolve(), folder.resolve()))
    top = [f"How to read {quote(Path(source).name, 200)}. Its columns, each with a value:", *shown_columns(table)]
    comments = {"": "\n".join(top)}
    for guess in proposal.guesses:
        line = guess.keyword + f".{guess.name}" * bool(guess.name)
        comments[line] = f"{'Guess, to check' if guess.choice else 'Guess'}: {guess.why}."
    for field in proposal.unknown:
        comments[f"column.{field}"] = f'To fill in: {NEEDS[field]}.\n{field} = "TITLE"'
    return flags_text(flags, comments), [guess.why for guess in proposal.guesses if guess.choice]
