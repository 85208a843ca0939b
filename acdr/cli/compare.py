"""`acdr compare`."""

import sys
from collections.abc import Mapping
from contextlib import redirect_stdout
from functools import partial
from typing import TYPE_CHECKING, Annotated, Any

import typer
from typer import Argument, Option

import acdr
from acdr.cli import options as o
from acdr.cli import restrictions as r
from acdr.cli.outputs import answer, check_targets, each_of, save_table
from acdr.cli.reading import Reading
from acdr.model.errors import InputError
from acdr.present.as_flown import COMPARISON_NOTES
from acdr.present.text import figure, printable

if TYPE_CHECKING:
    import pandas as pd

_NOTES = {
    "value": "The value is what a method's schedule achieves. The method proved that no schedule is below its bound.",
    "gap": "The gap is the share of the value that lies above the best bound of any method on the same routes.",
    "second_value": "The second value is the total delay, which breaks ties between equal maximum delays.",
}


def compare(
    sources: Annotated[
        list[str],
        Argument(metavar="INSTANCE...", help="One or more instances: files, or bundled names such as fco-30."),
    ],
    methods: Annotated[
        list[str],
        Option(
            metavar="A,B,C",
            help="The methods, separated by commas. Each is a name or module:function, and may have options, as in "
            "tabu(strategy=restart).",
        ),
    ],
    *,
    settings: Annotated[o.Keywords, o.all_but("method")],
    max_shift: r.MaxShift = None,
    reading: Reading,
    style: o.Format = None,
    as_json: o.Json = False,
    outputs: o.TableFiles = None,
    report: o.Report = None,
    options: o.MilpOptions,
) -> None:
    """Run several methods, and compare them in one table.

    Every method runs on every instance with the same settings. Two methods contradict each other if one finds a
    schedule that the other claims to have ruled out.

    The exit code is 0 on success, 1 if two methods contradict each other or no run has a schedule, and 2 on bad input.
    """
    from acdr.present import tables
    from acdr.study.table import ContradictionError, runs_in

    if as_json and style is not None:
        raise InputError("give --json or --format, not both")
    check_targets("table", outputs, *sources, reading.get("airspace"))
    check_targets("report", [report], *sources, reading.get("airspace"))
    instances = [acdr.load(source, **reading) for source in sources]

    def deliver(frame: "pd.DataFrame") -> None:
        shown = "json" if as_json else style or "table"
        text = partial(_brief, frame) if shown == "table" else partial(tables.render, frame, shown)
        each_of(
            lambda: save_table(frame, outputs),
            lambda: answer(printable(text().replace("\r\n", "\n"), keep="\n"), end=""),
            lambda: acdr.save_report(frame, report) if report and len(frame) else None,
        )

    try:
        with redirect_stdout(sys.stderr):
            frame = acdr.compare(instances, methods, max_shift=max_shift, progress=_report, **settings, **options)
    except ContradictionError as error:
        if error.table is not None:
            deliver(error.table)
        raise
    deliver(frame)
    raise typer.Exit(0 if runs_in(frame)["value"].notna().any() else 1)


def _report(done: int, total: int, row: Mapping[str, Any]) -> None:
    outcome = row["error"] or f"{row['status']} after {row['seconds']:.2f} s"
    value = "" if row["value"] is None else f", value {figure(row['value'])}"
    ending = "; interrupted, so the table ends here" if row["stop"] == "interrupt" else ""
    line = f"[{done}/{total}] {row['instance']}, {row['method']}: {outcome}{value}{ending}"
    print(printable(line), file=sys.stderr, flush=True)


def _brief(frame: "pd.DataFrame") -> str:
    """For a terminal: settings that all rows share go above the table, and errors below it."""
    from acdr.present.tables import render

    settings = ("instance", "model", "objective", "threshold", "max_shift", "evaluations", "routes")
    shared = [column for column in settings if column in frame and frame[column].nunique() == 1]
    title = ", ".join(f"{column} {frame[column].iloc[0]}" for column in shared)
    errors = [
        f"{row['instance']}, {row['method']}: {row['error']}" for _, row in frame[frame["error"].notna()].iterrows()
    ]
    body = render(frame.drop(columns=[*shared, "error"]), "table").rstrip()
    notes = [note for column, note in _NOTES.items() if column in frame and frame[column].notna().any()]
    if "timed_flights" in frame:
        notes += COMPARISON_NOTES
    paragraphs = [printable(title), body, "\n".join(notes), "\n".join(map(printable, errors))]
    return "\n\n".join(filter(None, paragraphs)) + "\n"
