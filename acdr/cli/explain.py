"""`acdr explain`."""

import json
from dataclasses import asdict
from typing import Annotated

from typer import Argument

import acdr
from acdr.cli import options as o
from acdr.cli import restrictions as r


def explain(
    source: o.Source,
    result: o.ResultFile,
    flight: Annotated[
        str | None, Argument(metavar="[FLIGHT]", help="The id of the flight. Default: the flight with the worst delay.")
    ] = None,
    *,
    as_json: o.Json = False,
    flags: r.FlagsOrForget,
) -> None:
    """Say why a flight is late.

    Each step says who waits, how long, behind whom and because of which rule. The seconds of the steps add up to the
    delay.

    The exit code is 0 on success, and 2 on bad input, which includes a result that is not a valid schedule of the
    instance.
    """
    explanation = acdr.explain(o.stored_result(source, result, flags, as_json), flight)
    print(json.dumps(asdict(explanation)) if as_json else explanation)
