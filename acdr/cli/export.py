"""`acdr export`."""

from pathlib import Path
from typing import Annotated

from typer import Option

import acdr
from acdr.cli import options as o
from acdr.cli import restrictions as r
from acdr.cli.outputs import refuse_overwrite, to_each


def export(
    source: o.Source,
    outputs: Annotated[
        list[Path],
        o.output("The file to write: .lp or .mps for a MILP, and .pbtxt or .pb for CP-SAT. May be repeated."),
    ],
    method: Annotated[
        str | None, Option(help="The formulation to write. Default: milp or cpsat, as the suffix of the file says.")
    ] = None,
    *,
    settings: Annotated[o.Keywords, o.all_but("time_limit", "workers", "seed", "evaluations")],
    options: Annotated[o.Keywords, ("step", "big_m")],
    flags: r.Flags,
) -> None:
    """Write a MILP or CP-SAT model for another solver.

    The model minimises the objective's first criterion, so under max-then-total it minimises the maximum delay.

    The exit code is 0 on success, and 2 on bad input.
    """
    for output in outputs:
        refuse_overwrite(output, source, flags.reading.get("airspace"))
    instance = r.loaded(source, flags).instance

    def write(output: Path) -> None:
        acdr.export(instance, output, method=method, **settings, **options)
        print(f"Wrote {output}")

    to_each(outputs, write)
