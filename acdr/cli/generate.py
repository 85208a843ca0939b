"""`acdr generate`: cases like the report's own."""

from functools import partial
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import acdr
from acdr.cli import options as o
from acdr.cli.outputs import refuse_overwrite, to_each
from acdr.model.errors import InputError
from acdr.model.terms import Distribution, Shape


def generate(
    airspace: Annotated[str, Argument(metavar="AIRPORT", help="A bundled airport, such as fco, or an airport file.")],
    minutes: Annotated[int | None, Option(help="The minutes of traffic. Default: 60.")] = None,
    arrivals: Annotated[
        int | None, Option(help="The number of arrivals. Default: as many as in the report, times the load.")
    ] = None,
    departures: Annotated[
        int | None, Option(help="The number of departures. Default: as many as in the report, times the load.")
    ] = None,
    load: Annotated[float | None, Option(help="The traffic, as a multiple of the report's. Default: 1.")] = None,
    max_delay: Annotated[
        int | None,
        o.seconds(
            "The longest entrance delay, by which a flight is released after its time in the timetable. "
            "Default: half the minutes of traffic, but at most 1800 s."
        ),
    ] = None,
    distribution: Annotated[
        Distribution | None, Option(help="The distribution of the entrance delays. Default: uniform.")
    ] = None,
    timetable: Annotated[
        Shape | None,
        Option(
            help="Whether the flights are spread evenly, or peaked with the report's counts in each quarter of an "
            "hour. Default: even."
        ),
    ] = None,
    seed: Annotated[
        int | None, Option(metavar="K", help="The seed of the timetable and the entrance delays. Default: 0.")
    ] = None,
    bundled: Annotated[
        bool,
        Option(
            "--bundled",
            help="Instead, write the airport's bundled cases into the folder that -o names. Only --minutes may be "
            "added.",
        ),
    ] = False,
    outputs: Annotated[
        list[Path] | None, o.output("The JSON file to write. May be repeated. Default: print the instance.")
    ] = None,
) -> None:
    """Make a random instance of any size or load.

    The traffic is drawn as in section 6 of the report, and the same seed gives the same instance.

    The exit code is 0 on success, and 2 on bad input.
    """
    from acdr.io.instances import dumps

    settings = o.given(
        arrivals=arrivals, departures=departures, load=load, max_delay=max_delay, distribution=distribution, seed=seed
    )
    settings |= o.given(timetable=timetable)
    if bundled:
        if settings or not outputs:
            raise InputError("--bundled needs a folder in -o, and takes no other flag than --minutes")
        return to_each(outputs, partial(_write_bundled, airspace, minutes))
    for output in outputs or ():
        refuse_overwrite(output, airspace)
    instance = acdr.generate(airspace, **settings, **o.given(minutes=minutes))

    def write(output: Path) -> None:
        acdr.save(instance, output)
        print(f"Wrote {len(instance.flights)} flights to {output}")

    if outputs:
        to_each(outputs, write)
    else:
        print(dumps(instance), end="")


def _write_bundled(airport: str, minutes: int | None, folder: Path) -> None:
    from acdr.cases import bundled as cases
    from acdr.io.files import about

    families = [f.name for f in cases.FAMILIES.values() if f.airport == airport and minutes in (None, f.minutes)]
    if not families:
        raise InputError("the bundled cases are for fco and mxp, and for 15, 30, 45 and 60 minutes")
    with about(folder):
        folder.mkdir(parents=True, exist_ok=True)
    names = [name for family in families for name in cases.names(family)]
    for name in names:
        acdr.save(cases.case(name), folder / f"{name}.json")
    print(f"Wrote {len(names)} cases to {folder}")
