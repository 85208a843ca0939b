"""Solvers other than HiGHS. Most are programs that PuLP talks to through files."""

import inspect
import shutil
import subprocess
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

import pulp

from acdr.methods import Search

POLL = 0.02

_GLPK_STATUS = {
    "o": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "f": (pulp.LpStatusNotSolved, pulp.LpSolutionIntegerFeasible),
    "n": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "u": (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound),
}


def solve_externally(search: Search, problem: pulp.LpProblem, name: str, warm: bool, seconds: float) -> bool:
    """Leave the status and the values in `problem`, and say whether the solver ended by itself, well within its time.

    A solver that fails, or is stopped, raises an error.
    """
    started = search.elapsed
    with warnings.catch_warnings(action="ignore"), _scratch(search) as folder:
        kind = _kind(name)
        if not issubclass(kind, pulp.COIN_CMD):
            seconds = max(1, int(seconds))  # some solvers refuse a fraction, and one that drops it would seem early
        wanted = {"timeLimit": seconds, "gapRel": 0, "warmStart": warm, "threads": 1}
        solver = kind(msg=False, **{key: value for key, value in wanted.items() if _takes(kind, key)})
        if isinstance(solver, pulp.COIN_CMD):
            _cbc(search, problem, solver, warm, folder)
        elif isinstance(solver, pulp.GLPK_CMD):
            _glpk(search, problem, solver, folder)
        else:
            solver.tmpDir = str(folder)
            problem.solve(solver)
    return search.elapsed - started < 0.9 * seconds and not search.stopped


def closes_gap(name: str) -> bool:
    """Whether the solver can be told to go on until its gap is zero. Others call a nearly optimal solution optimal."""
    kind = _kind(name)
    return issubclass(kind, pulp.GLPK_CMD) or _takes(kind, "gapRel")


def _kind(name: str) -> Any:
    with warnings.catch_warnings(action="ignore"):
        return type(pulp.getSolver(name, msg=False))


def _takes(kind: Any, setting: str) -> bool:
    """Only a named parameter counts, since PuLP ignores other keywords or hands them to the solver as they are."""
    return setting in inspect.signature(kind).parameters


@contextmanager
def _scratch(search: Search) -> Iterator[Path]:
    """A folder that a halt removes at once, since the program may end before this thread does."""
    folder = tempfile.mkdtemp(prefix="acdr-")
    remove = partial(shutil.rmtree, folder, ignore_errors=True)
    try:
        with search.halt.calling(remove):
            yield Path(folder)
    finally:
        remove()


def _cbc(search: Search, problem: pulp.LpProblem, solver: pulp.COIN_CMD, warm: bool, folder: Path) -> None:
    """PuLP's own call cannot be stopped, and splits its paths at spaces. So it only writes and reads the files."""
    names = problem.writeMPS(str(folder / "model.mps"), rename=1)[:3]
    command = [solver.path, "model.mps"]
    if warm:
        solver.writesol(str(folder / "start.mst"), problem, *names)
        command += ["-mips", "start.mst"]
    command += ["-sec", str(solver.timeLimit), "-timeMode", "elapsed", "-ratio", "0", "-solve"]
    command += ["-printingOptions", "all", "-solution", "model.sol"]
    _run(search, command, folder)
    status, values, *_, solution_status = solver.readsol_MPS(str(folder / "model.sol"), problem, *names)
    problem.assignVarsVals(values)
    problem.assignStatus(status, solution_status)


def _glpk(search: Search, problem: pulp.LpProblem, solver: pulp.GLPK_CMD, folder: Path) -> None:
    """PuLP's own call cannot be stopped, and calls every solution optimal."""
    variables = problem.writeMPS(str(folder / "model.mps"), rename=1)[0]
    command = [solver.path, "--freemps", "model.mps", "--tmlim", str(solver.timeLimit), "--mipgap", "0"]
    _run(search, [*command, "--write", "model.sol"], folder)
    for line in (folder / "model.sol").read_text().splitlines():
        match line.split():
            case ["s", "mip", _, _, status, _]:
                problem.assignStatus(*_GLPK_STATUS[status])
            case ["j", column, value]:
                variables[int(column) - 1].varValue = float(value)


def _run(search: Search, command: list[str], folder: Path) -> None:
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, cwd=folder, stdin=quiet, stdout=quiet, stderr=quiet) as process:
        try:
            with search.halt.calling(process.kill):
                while process.poll() is None and not search.stopped:
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(POLL)
        finally:
            process.kill()
    if process.returncode:
        raise pulp.PulpSolverError(f"it ended with the exit code {process.returncode}")
