"""Arguments and flags that several commands share."""

import os
import warnings
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import acdr
from acdr.cli import disrupting as d
from acdr.model.errors import InputError
from acdr.model.objectives import ObjectiveName
from acdr.model.terms import RouteSet

Source = Annotated[
    str,
    Argument(
        metavar="INSTANCE",
        help="The traffic: an instance file, a flight list with --airspace, or a bundled name such as fco-30.",
    ),
]
ResultFile = Annotated[Path, Argument(metavar="RESULT.json", help="A result that `acdr solve -o` has saved.")]
Model = Annotated[
    int,
    Option(
        metavar="1|2",
        min=1,
        max=2,
        help="In Model 1, an arrival enters the terminal area exactly at its release. In Model 2 it may enter "
        "later, which counts as a delay.",
    ),
]
MethodName = Annotated[
    str, Option("--method", help="The method: a name from `acdr info`, or module:function for your own.")
]
Routes = Annotated[
    RouteSet,
    Option(
        help="Which routes a flight may take: all of them, only its default, those that keep its default "
        "runway (air), or those that change only the runway (runway)."
    ),
]
Goal = Annotated[
    ObjectiveName | None,
    Option(
        "--objective",
        help="What to minimise. Default: max-then-total, which is the maximum delay and then the total delay; "
        "cost for runway-only files.",
    ),
]
Threshold = Annotated[
    int | None,
    Option(
        metavar="S",
        min=0,
        help="Only for the objective late: a flight counts as late if it is more than this many seconds past "
        "due. Default: 0.",
    ),
]
TimeLimit = Annotated[
    float, Option(metavar="S", help="The most seconds for each run of a method, including the time to build its model.")
]
Workers = Annotated[
    int | None,
    Option(metavar="N", help="The number of threads for each run. Default: the number of cores, but at most 8."),
]
Seed = Annotated[
    int,
    Option(
        metavar="K",
        help="The seed of all random choices. With one worker and the same seed, a run that ends in a proof "
        "repeats exactly.",
    ),
]
Solver = Annotated[
    str | None, Option(help="For the MILP methods: any solver that PuLP finds, such as cbc. Default: highs.")
]
Step = Annotated[
    int | None,
    Option(
        metavar="S",
        help="For milp-time-indexed: the seconds between candidate times. Only a step of 1 gives proofs. Default: 1.",
    ),
]
BigM = Annotated[str | None, Option(help="For milp: whether the big-M constants are tight or loose. Default: tight.")]
Scheduler = Annotated[
    str | None,
    Option(
        metavar="ADDRESS",
        help="Run on the Dask cluster whose scheduler has this address. Default: run on this machine.",
    ),
]
TableFiles = Annotated[
    list[Path] | None,
    Option(
        "--output",
        "-o",
        help="Also save the table, in the format that the suffix names: .csv, .md, .tex, .json or .txt. May be "
        "repeated.",
    ),
]
Json = Annotated[bool, Option("--json", help="Print the answer as JSON, and nothing else on standard output.")]


def given(**flags: Any) -> dict[str, Any]:
    """The flags that the user set, as options of a method."""
    return {name: value for name, value in flags.items() if value is not None}


def stored_result(source: str, path: Path, flags: d.Flags, data_out: bool = False) -> "acdr.Result":
    """A result with its instance, which it must fit."""
    from acdr.io.results import end_of

    result = acdr.load_result(path)
    memory = d.recall(source, path, result.remembered, result.runways, flags)
    instance = d.resumed(memory, flags, end_of(result.flights), result.now, data_out).instance
    if result.now is not None and instance.now is None:
        warnings.warn(f"{path} is a re-plan, and {source} lacks its past; use replan's --save-instance", stacklevel=1)
    if result.schedule is not None and not (verdict := acdr.check(instance, result)):
        raise InputError(f"{path}: this is not a valid schedule of {source}: {verdict.violations[0]}")
    return result.of(instance)


def refuse_overwrite(target: Path | None, *inputs: object) -> None:
    """An output must never take the place of an input."""
    for source in (str(source) for source in inputs if source is not None):
        if target is not None and target.exists() and os.path.exists(source) and target.samefile(source):
            raise InputError(f"{target}: this file is an input of the command; choose another name for the output")


def refuse_shared(outputs: list[Path] | None, other: Path | None) -> None:
    """Two outputs with different contents must not go to one file."""
    if other is not None and os.path.realpath(other) in map(os.path.realpath, outputs or ()):
        raise InputError(f"{other}: two outputs would go to this file; give each its own name")
