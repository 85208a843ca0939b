"""The two MILP models, their solvers, and export."""

import shutil
import subprocess
import sys

import highspy
import pulp
import pytest
from ortools.sat.python import cp_model

import acdr
from acdr.cases.samples import edge_cases, tiny
from acdr.model.objectives import OBJECTIVES
from formulations.milp import solvers
from tests.support.command_line import run

needs_glpk = pytest.mark.skipif(not shutil.which("glpsol"), reason="GLPK is not installed")


@pytest.mark.parametrize("method", ["milp", "milp-loose", "milp-time-indexed"])
def test_agrees_with_cpsat_on_tiny_cases(method):
    for seed in range(32):
        settings = {"model": 1 + seed // 4 % 2, "objective": [*OBJECTIVES][seed % 4], "workers": 1, "time_limit": 60}
        instance = tiny(seed, flights=3, restricted=seed % 3 == 0)
        ours, theirs = (acdr.solve(instance, method=m, **settings) for m in (method, "cpsat"))
        assert (ours.status, ours.value, ours.second) == (theirs.status, theirs.value, theirs.second), seed


@pytest.mark.parametrize("solver", ["highs", "cbc", pytest.param("glpk", marks=needs_glpk)])
def test_a_time_out_is_never_optimal(solver):
    result = acdr.solve("fco-60-02", model=1, method="milp-loose", objective="total", solver=solver, time_limit=0.7)
    assert result.status == "feasible"
    assert result.bound < result.value


def test_another_solver_and_a_missing_one():
    assert acdr.solve("fco-15", method="milp", solver="cbc", objective="max").bound == acdr.solve("fco-15").value
    code, _, error = run("solve", "fco-15", "--method", "milp", "--solver", "abacus")
    assert code == 2 and "'abacus' is not installed" in error and "HiGHS" in error


def test_tight_m_has_no_weaker_relaxation_and_sizes_are_reported():
    tight, loose = (acdr.solve("fco-15-01", method=m, objective="total") for m in ("milp", "milp-loose"))
    assert tight.value == loose.value >= tight.statistics["relaxation"] >= loose.statistics["relaxation"]
    assert {"variables", "constraints", "build_seconds", "nodes"} <= tight.statistics.keys()


@needs_glpk
@pytest.mark.parametrize("method", ["milp", "milp-time-indexed"])
def test_glpk_agrees_with_cpsat(method):
    for seed in range(12):
        settings = {"model": 1 + seed // 4 % 2, "objective": [*OBJECTIVES][seed % 4], "workers": 1, "time_limit": 60}
        instance = tiny(seed, flights=3, restricted=seed % 3 == 0)
        ours = acdr.solve(instance, method=method, solver="glpk", **settings)
        theirs = acdr.solve(instance, method="cpsat", **settings)
        assert (ours.status, ours.value, ours.second) == (theirs.status, theirs.value, theirs.second), seed


def test_a_solver_without_a_gap_or_a_warm_start_gives_schedules_and_no_proof(monkeypatch):
    monkeypatch.setattr(pulp.CHOCO_CMD, "available", lambda self: True)
    monkeypatch.setattr(pulp.CHOCO_CMD, "actualSolve", lambda self, problem: problem.solve(pulp.HiGHS(msg=False)))
    result = acdr.solve("fco-15-01", method="milp", solver="choco", objective="total")
    assert result.status == "feasible" and "close its gap" in result.statistics["unproved"]
    assert result.value == acdr.solve("fco-15-01", method="cpsat", objective="total").value


def test_highs_has_one_thread(monkeypatch):
    threads, solve = [], highspy.Highs.run
    monkeypatch.setattr(highspy.Highs, "run", lambda self: (threads.append(self.getOptions().threads), solve(self)))
    assert acdr.solve("fco-15", method="milp").status == "optimal"
    assert set(threads) == {1}


@pytest.mark.parametrize("answered", [1, 99])
def test_the_size_and_the_relaxation_are_of_one_model(monkeypatch, answered):
    sizes = []

    def relaxation(search, problem):
        """The model's size in place of its optimum, until the time seems to run out."""
        sizes.append(problem.numVariables())
        return sizes[-1] if len(sizes) <= answered else None

    monkeypatch.setattr(solvers, "relaxation", relaxation)
    statistics = acdr.solve("fco-30", model=1, routes="default", method="milp", time_limit=60).statistics
    assert len(set(sizes)) > 1 and statistics["variables"] == sizes[-1]
    assert statistics.get("relaxation") == (sizes[-1] if answered > 1 else None)
    assert statistics["measured_model"].startswith("maximum delay up to ")


def test_cpsat_names_the_model_that_it_measures():
    tuned, plain = (acdr.solve("fco-15", method=m, objective="max") for m in ("cpsat", "cpsat-plain"))
    assert tuned.statistics["measured_model"] == f"maximum delay up to {tuned.trace[1].value - 1}"
    assert plain.statistics["measured_model"] == "maximum delay"


def test_a_coarse_step_claims_nothing():
    result = acdr.solve("fco-15-02", method="milp-time-indexed", step=20, objective="max")
    assert (result.status, result.bound) == ("feasible", None)
    assert acdr.solve("fco-15-02").value <= result.value <= result.trace[0].value


def test_a_model_too_large_is_refused():
    with pytest.raises(acdr.InputError, match=r"too large for memory.*--step"):
        acdr.solve("fco-60", method="milp-time-indexed", objective="total")


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
@pytest.mark.parametrize(("method", "objective"), [("milp", "max"), ("milp", "cost"), ("milp-time-indexed", "total")])
def test_an_exported_model_has_the_same_optimum(tmp_path, suffix, method, objective):
    instance = tiny(5) if method != "milp" else next(case for case in edge_cases() if case.name == "epoch-times")
    names = ["a b", "a-b", "é\n", "1e5", "st", "=1+1", "x" * 150]
    flights = [f.replace(id=id, weight=1.25) for f, id in zip(instance.flights, names, strict=False)]
    instance = instance.replace(flights=tuple(flights))
    acdr.export(instance, path := tmp_path / f"model{suffix}", method=method, objective=objective)
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(acdr.solve(instance, objective=objective).value)


@pytest.mark.parametrize("method", ["cpsat", "cpsat-plain"])
def test_an_exported_cp_sat_model_has_the_same_optimum(tmp_path, method):
    assert run("export", "fco-15", "--method", method, "-o", tmp_path / "model.pbtxt").code == 0
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    model.proto.parse_text_format((tmp_path / "model.pbtxt").read_text())
    solver.parameters.catch_sigint_signal = False
    assert solver.solve(model) == cp_model.OPTIMAL
    assert solver.objective_value == acdr.solve("fco-15").value


def test_export_refuses_a_method_without_a_model_and_leaves_no_file(tmp_path):
    assert "milp" in run("export", "fco-15", "--method", "fifo", "-o", tmp_path / "model.lp").err
    assert run("export", "fco-15", "--method", "cpsat", "-o", tmp_path / "model.lp").code == 2
    assert not list(tmp_path.iterdir())


def test_the_milp_runs_after_a_user_has_started_highs_with_more_threads():
    code = """
import acdr, highspy
own = highspy.Highs()
own.setOptionValue("threads", 2)
own.addVariable()
own.run()
assert acdr.solve("fco-15", method="milp").status == "optimal"
"""
    subprocess.run([sys.executable, "-c", code], check=True, timeout=120)
