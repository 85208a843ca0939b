"""`acdr solve`, `acdr replan` and `acdr check`."""

import json
import sys
import warnings
from contextlib import redirect_stdout
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

import acdr
from acdr.cli import disrupting as d
from acdr.cli import options as o
from acdr.cli.delivering import answer, each_of, to_each
from acdr.cli.progress import reporter
from acdr.model.objectives import ObjectiveName

if TYPE_CHECKING:
    from acdr.io.remembering import Restricted

Outputs = Annotated[
    list[Path] | None,
    Option(
        "--output",
        "-o",
        help="Also save the result. A .json file holds everything and can be read again; .csv and .xlsx hold "
        "the table of flights. May be repeated.",
    ),
]
Report = Annotated[
    Path | None, Option(metavar="FILE.html", help="Also save a report page with charts, which opens in any browser.")
]


def solve(
    source: o.Source,
    model: o.Model = 2,
    method: o.MethodName = "auto",
    routes: o.Routes = "all",
    objective: o.Goal = None,
    time_limit: o.TimeLimit = 10,
    workers: o.Workers = None,
    seed: o.Seed = 0,
    *,
    threshold: o.Threshold = None,
    as_json: o.Json = False,
    outputs: Outputs = None,
    report: Report = None,
    flags: d.Flags,
    strategy: Annotated[
        str | None,
        Option(
            help="For tabu: the search strategy, which is complete, restart, hybrid1, hybrid2 or hybrid3. Default: "
            "complete."
        ),
    ] = None,
    evaluator: Annotated[
        str | None, Option(help="For tabu: how a move is evaluated, which is lb, ub1 or ub2. Default: ub1.")
    ] = None,
    neighbourhood: Annotated[
        str | None,
        Option(
            help="For tabu: the neighbourhood, which is c, brcp or fbrcp. Default: c for the strategy complete, or "
            "else fbrcp."
        ),
    ] = None,
    psi: Annotated[
        int | None,
        Option(
            help="For tabu: the moves evaluated in each iteration. Default: 12 for complete and hybrid3, or else 10."
        ),
    ] = None,
    lambda_: Annotated[
        int | None,
        Option(
            "--lambda", help="For tabu: the length of the tabu list. Default: 27 for complete and hybrid3, or else 32."
        ),
    ] = None,
    gamma: Annotated[
        int | None, Option(help="For tabu: the moves in a restart. Default: 3 for complete and hybrid3, or else 5.")
    ] = None,
    iterations: Annotated[
        int | None,
        Option(
            help="For tabu: stop after this many iterations. With --nodes too, a run repeats on any machine. "
            "Default: no limit."
        ),
    ] = None,
    nodes: Annotated[
        int | None,
        Option(help="For bb, and for each ub2 evaluation of tabu: stop after this many nodes. Default: no limit."),
    ] = None,
    moves: Annotated[
        int | None, Option(help="For anneal: stop after about this many moves. Default: no limit.")
    ] = None,
    window: Annotated[
        int | None, Option(help="For rolling: the number of flights solved at a time. Default: 30.")
    ] = None,
    solver: o.Solver = None,
    step: o.Step = None,
    big_m: o.BigM = None,
) -> None:
    """Schedule and route the flights of an instance.

    The command prints what was found and proved, and then the flights in runway order. If it is proved that no schedule
    exists, it names the conflict and the remedies. Ctrl-C ends the search, and the best schedule so far is checked,
    printed and saved as usual. A flag that is for one method is an error with any other.

    The exit code is 0 if there is a schedule, 1 if there is none, and 2 on bad input, which includes a rule or an
    objective that the method does not support.
    """
    _check_targets(outputs, report, source, flags.reading.get("airspace"))
    under = d.loaded(source, flags, as_json)
    with reporter() as progress, redirect_stdout(sys.stderr):
        result = acdr.solve(
            under.instance,
            model=model,
            method=method,
            routes=routes,
            objective=objective,
            threshold=threshold,
            time_limit=time_limit,
            workers=workers,
            seed=seed,
            progress=progress,
            **o.given(strategy=strategy, evaluator=evaluator, neighbourhood=neighbourhood, psi=psi, lambda_=lambda_),
            **o.given(gamma=gamma, iterations=iterations, nodes=nodes, solver=solver, step=step, big_m=big_m),
            **o.given(moves=moves, window=window),
        )
    _deliver(_finished(result, under, time_limit), as_json, outputs, report)


def replan(
    source: Annotated[str, Argument(metavar="INSTANCE", help="The flights as they are known now.")],
    previous: Annotated[Path, Argument(metavar="PREVIOUS.json", help="The result that has been followed so far.")],
    now: Annotated[
        str,
        Option(
            metavar="TIME",
            help="The present time, written as the flights' times are, such as 08:03. What the previous plan has "
            "before it counts as flown.",
        ),
    ],
    freeze: Annotated[
        int,
        Option(
            metavar="S",
            min=0,
            help="Flights planned on the runway within this many seconds keep their routes and their order.",
        ),
    ] = 0,
    method: o.MethodName = "auto",
    routes: o.Routes = "all",
    time_limit: o.TimeLimit = 10,
    workers: o.Workers = None,
    seed: o.Seed = 0,
    *,
    objective: Annotated[
        ObjectiveName | None,
        Option(help="What to minimise. Default: the objective and the threshold of the previous result."),
    ] = None,
    threshold: o.Threshold = None,
    as_json: o.Json = False,
    outputs: Outputs = None,
    report: Report = None,
    save_instance: Annotated[
        Path | None,
        Option(
            metavar="FILE.json",
            help="Also save the instance that was solved, with its past and its frozen flights. Give this file to "
            "check, explain or plot.",
        ),
    ] = None,
    flags: d.FlagsOrForget,
) -> None:
    """Plan again from a previous result, and list what changed.

    The past stays as it was flown. The new plan keeps the previous result's model, objective and restrictions, and
    among equally good plans it stays near the previous one.

    The exit code is 0 if there is a schedule, 1 if there is none, and 2 on bad input.
    """
    from acdr.io.days import day_shift, time_now
    from acdr.io.files import check_writable

    _check_targets(outputs, report, source, flags.reading.get("airspace"), previous)
    if save_instance is not None:
        check_writable(save_instance)
        o.refuse_shared(outputs, save_instance)
        o.refuse_overwrite(save_instance, source, flags.reading.get("airspace"), previous)
    before = acdr.load_result(previous)
    memory = d.recall(source, previous, before.remembered, before.runways, flags)
    for target in (*(outputs or ()), save_instance):
        o.refuse_overwrite(target, memory.reading.get("airspace"))
    time = time_now(now, memory.instance, before)
    memory = memory._replace(conditions=memory.conditions.shifted(day_shift(memory.instance, before, time)))
    under = d.resumed(memory, flags, time, time, as_json)
    settings = {"method": method, "routes": routes, "time_limit": time_limit, "workers": workers, "seed": seed}
    settings |= o.given(objective=objective, threshold=threshold)
    with reporter() as progress, redirect_stdout(sys.stderr):
        # The instance already has what is remembered.
        result = acdr.replan(under.instance, before, time, freeze=freeze, forget=True, progress=progress, **settings)
    _deliver(_finished(result, under, time_limit), as_json, outputs, report, save_instance)


def _check_targets(outputs: list[Path] | None, report: Path | None, *inputs: object) -> None:
    for output in outputs or ():
        from acdr.present import saving

        saving.check_target(output)
        o.refuse_overwrite(output, *inputs)
    if report is not None:
        from acdr.present.report import check_target

        check_target(report)
        o.refuse_overwrite(report, *inputs)


def _finished(result: "acdr.Result", under: "Restricted", time_limit: float) -> "acdr.Result":
    """It remembers the flags alone: a file's own restrictions are for the file to change."""
    from acdr.io.remembering import warn_of_overrun
    from acdr.io.results import end_of

    warn_of_overrun(under, end_of(result.flights))
    result = result.replace(remembered=under.conditions or None).of(result.problem)
    if result.status != "infeasible":
        return result
    return acdr.diagnose(result, max(time_limit - result.seconds, 1e-3))


def _deliver(
    result: "acdr.Result",
    as_json: bool,
    outputs: list[Path] | None,
    report: Path | None,
    save_instance: Path | None = None,
) -> None:
    from acdr.io import results
    from acdr.present.closures import closure_notes

    if result.schedule is None and save_instance and save_instance.is_file():
        warnings.warn(f"there is no schedule, so {save_instance} is kept: it belongs to the old plan", stacklevel=1)
        save_instance = None
    each_of(
        lambda: to_each(outputs, partial(acdr.save, result)),
        lambda: acdr.save(result.problem, save_instance) if save_instance else None,
        lambda: answer(results.dumps(result).rstrip() if as_json else str(result)),
        lambda: acdr.save_report(result, report) if report else None,
    )
    if as_json and (notes := closure_notes(result)):
        warnings.warn(" ".join(notes), stacklevel=1)
    raise typer.Exit(1 if result.metrics is None else 0)


def check(
    source: o.Source,
    result: o.ResultFile,
    model: Annotated[
        int | None,
        Option(metavar="1|2", min=1, max=2, help="The model whose rules apply. Default: the result's own, or else 2."),
    ] = None,
    *,
    as_json: o.Json = False,
    flags: d.FlagsOrForget,
) -> None:
    """Check that a schedule keeps every rule of its instance.

    The judge works from the instance and the schedule alone, and lists each violation. It does not judge a claim of
    optimality. The file needs only the field `flights`, so it may come from your own program.

    The exit code is 0 if the schedule is valid, 1 if it is not, and 2 on bad input.
    """
    from acdr.io.results import end_of, load_schedule, remembered_in
    from acdr.present.judgement import describe_verdict

    schedule, stored = load_schedule(result)
    remembered = None if flags.forget else remembered_in(stored, result)
    memory = d.recall(source, result, remembered, stored.get("runways"), flags)
    now = stored["now"] if type(stored.get("now")) is int else None
    instance = d.resumed(memory, flags, end_of(schedule.flights), now, as_json).instance
    verdict = acdr.check(instance, schedule, model or stored.get("model", 2))
    metrics = verdict.metrics and verdict.metrics.model_dump()
    if as_json:
        violations = [asdict(violation) for violation in verdict.violations]
        answer(json.dumps({"valid": verdict.valid, "violations": violations, "metrics": metrics, "cost": verdict.cost}))
    else:
        answer(describe_verdict(verdict, instance))
    claimed = stored.get("metrics")
    if (
        metrics
        and isinstance(claimed, dict)
        and any(claimed.get(k) != metrics[k] for k in ("max_delay", "total_delay"))
    ):
        print("note: the delays stored in the file differ from those of its schedule", file=sys.stderr)
    raise typer.Exit(0 if verdict else 1)
