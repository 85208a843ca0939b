"""`acdr init`."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import acdr
from acdr.cli.reading import Reading
from acdr.io.reading_flags import flag_of
from acdr.io.shell import command_line
from acdr.model.errors import InputError

STARTERS = ("airport.toml", "flights.csv")


def init(
    folder: Annotated[Path, Argument(help="The folder to write the files in.")] = Path(),
    from_table: Annotated[
        str | None,
        Option(
            metavar="TABLE",
            help="Instead, write a reading file with the flags that this table of your own seems to need.",
        ),
    ] = None,
    *,
    reading: Reading,
) -> None:
    """Write a sample airport and flight list to start from.

    The files are airport.toml, which has comments, and flights.csv, and `acdr solve` schedules them as they are. The
    command never replaces an existing file.

    The exit code is 0 on success, and 2 on bad input.
    """
    if from_table is not None:
        return _from_table(from_table, folder, reading)
    if reading:
        raise InputError(f"{flag_of(next(iter(reading)))} says how to read a table; name one with --from-table")
    from acdr.io.files import about, write_text

    airport, flights = targets = [folder / name for name in STARTERS]
    with about(folder):
        if taken := [target.name for target in targets if target.exists() or target.is_symlink()]:
            raise InputError(
                f"this folder already has {' and '.join(taken)}; name another, as in: acdr init my-airport"
            )
        folder.mkdir(parents=True, exist_ok=True)
    for target in targets:
        write_text(target, (files("acdr") / "data" / "starter" / target.name).read_text(encoding="utf-8"))
    print(f"Wrote {airport}, a sample airport, and {flights}, a sample list of flights. To schedule them, run:")
    print(f"  {command_line(['acdr', 'solve', flights, '--airspace', airport])}")


def _from_table(table: str, folder: Path, given: Reading) -> None:
    from acdr.io.files import about, write_text
    from acdr.io.flight_list.advice import command
    from acdr.io.reading_draft import draft

    target = folder / f"{Path(table).name.lstrip('.').partition('.')[0]}.reading.toml"
    if target.exists() or target.is_symlink():
        raise InputError(f"{target} exists already; remove it, or name another folder")
    text, choices = draft(table, given, folder)
    with about(folder):
        folder.mkdir(parents=True, exist_ok=True)
    write_text(target, text)
    print(f"Wrote {target}." + " It rests on these guesses, so please check them:" * bool(choices))
    for choice in choices:
        print(f"  {choice}")
    try:
        count = len(acdr.load(table, reading=target).flights)
    except InputError as error:
        raise InputError(f"{target} needs an edit, as it does not read the table yet.\n{error}") from None
    print(f"It reads {count} flight{'s' * (count != 1)} from the table. Try:")
    print(f"  {command(table, {'reading': str(target)})}")
