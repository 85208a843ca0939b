"""`acdr export`."""

from pathlib import Path
from typing import Annotated

from typer import Option

import acdr
from acdr.cli import disrupting as d
from acdr.cli import options as o
from acdr.cli.delivering import to_each


def export(
    source: o.Source,
    outputs: Annotated[
        list[Path],
        Option(
            "--output",
            "-o",
            help="The file to write: .lp or .mps for a MILP, and .pbtxt or .pb for CP-SAT. May be repeated.",
        ),
    ],
    model: o.Model = 2,
    method: Annotated[
        str | None, Option(help="The formulation to write. Default: milp or cpsat, as the suffix of the file says.")
    ] = None,
    routes: o.Routes = "all",
    objective: o.Goal = None,
    *,
    threshold: o.Threshold = None,
    step: o.Step = None,
    big_m: o.BigM = None,
    flags: d.Flags,
) -> None:
    """Write a MILP or CP-SAT model for another solver.

    The model minimises the objective's first criterion, so under max-then-total it minimises the maximum delay.

    The exit code is 0 on success, and 2 on bad input.
    """
    for output in outputs:
        o.refuse_overwrite(output, source, flags.reading.get("airspace"))
    instance = d.loaded(source, flags).instance
    options = o.given(threshold=threshold, step=step, big_m=big_m)

    def write(output: Path) -> None:
        acdr.export(instance, output, model=model, method=method, routes=routes, objective=objective, **options)
        print(f"Wrote {output}")

    to_each(outputs, write)
