"""`acdr bench`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from acdr.cli import options as o
from acdr.cli.outputs import answer, check_targets, save_table
from acdr.model.errors import InputError
from acdr.present.text import printable

if TYPE_CHECKING:
    import pandas as pd

MOST_ERRORS = 10


def bench(
    campaign: Annotated[
        Path,
        Argument(
            metavar="CAMPAIGN", help="A campaign's TOML file, to run it, or a folder of stored runs, to show them."
        ),
    ],
    store: Annotated[
        Path | None,
        Option(metavar="FOLDER", help="The folder that keeps the runs. Default: NAME.runs beside NAME.toml."),
    ] = None,
    jobs: Annotated[
        int | None,
        Option(
            "--jobs",
            "-j",
            min=1,
            metavar="N",
            help="The number of runs at a time. Use 1 for careful timings. Default: the cores divided by the "
            "campaign's workers; on Dask, all that the cluster takes.",
        ),
    ] = None,
    scheduler: o.Scheduler = None,
    retry: Annotated[bool, Option("--retry", help="Repeat the runs that failed.")] = False,
    refresh: Annotated[
        bool,
        Option(
            "--refresh", help="Repeat the runs that were made by another version of acdr, or of your method's files."
        ),
    ] = False,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Run nothing, but check the file, count the runs and add up their time limits.")
    ] = False,
    as_json: o.Json = False,
    outputs: Annotated[
        list[Path] | None,
        o.output(
            "Also save a row for each run, in the format that the suffix names: .csv, .md, .tex, .json or .txt. "
            "May be repeated."
        ),
    ] = None,
) -> None:
    """Run or resume a campaign of many runs.

    Each run is stored when it ends, so the same command resumes an interrupted campaign. The command prints a summary
    of the stored runs.

    The exit code is 0 on success, 1 if two runs contradict each other or no run has a schedule, 2 on bad input or a
    lost cluster, and 130 after Ctrl-C.
    """
    from acdr.present.progress import Display
    from acdr.study.campaign import running, table
    from acdr.study.store import Store, folder_of
    from acdr.study.table import ContradictionError

    folder = campaign if campaign.is_dir() else store or folder_of(campaign)
    check_targets("table", outputs, campaign, folder / "campaign.json")
    try:
        if campaign.is_dir():
            if store or jobs or scheduler or retry or refresh or dry_run:
                raise InputError(f"{campaign}: a folder can only be shown; to run the campaign, name its TOML file")
            frame = table.read(Store(campaign, Display().note))
            running.refuse_contradictions(frame)
        elif dry_run:
            return running.preview(campaign, store, retry, refresh, Display().note)
        else:
            frame = running.bench(campaign, store=store, jobs=jobs, scheduler=scheduler, retry=retry, refresh=refresh)
    except ContradictionError as error:
        if error.table is not None:
            _deliver(error.table, folder, outputs, as_json)
        raise
    _deliver(frame, folder, outputs, as_json)
    if frame.attrs.get("interrupted"):
        raise typer.Exit(130)
    raise typer.Exit(0 if frame["value"].notna().any() else 1)


def _deliver(frame: "pd.DataFrame", folder: Path, outputs: list[Path] | None, as_json: bool) -> None:
    from acdr.present.tables import render

    answer(render(frame, "json") if as_json else _summary(frame, folder), end="")
    save_table(frame, outputs)


def _summary(frame: "pd.DataFrame", folder: Path) -> str:
    from acdr.present.progress import named
    from acdr.present.tables import render
    from acdr.study.campaign.table import summary

    lines = [f"{len(frame)} of {frame.attrs['planned']} runs are stored in {folder}"]
    if len(frame):
        figures = summary(frame)
        lines[0] += f"; value{', gap' * bool(figures['gap'].notna().any())} and seconds are means"
        lines += ["", *render(figures, "table").splitlines()]
    if not frame.attrs["contradictions"] and (count := (frame["value"].notna() & frame["gap"].isna()).sum()):
        lines += ["", f"No mean gap is shown where a run lacks a bound above 0 ({count} of {len(frame)} runs)."]
    if len(failed := frame[frame["status"] == "error"]):
        lines += ["", f"{len(failed)} failed; --retry runs them again"]
        lines += [f"  {named(row)}: {row['error']}" for row in failed.head(MOST_ERRORS).to_dict("records")]
        lines += [f"  and {len(failed) - MOST_ERRORS} more"] * (len(failed) > MOST_ERRORS)
    return "".join(f"{printable(line)}\n" for line in lines)
