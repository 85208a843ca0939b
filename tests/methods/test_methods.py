"""The contract between a run and a method, including methods that misbehave."""

import _thread
import subprocess
import sys
import threading

import pytest

import acdr
from acdr.graph import build, place
from tests.support.small import arrivals

INSTANCE = arrivals(0, 0)


def in_turn(search):
    return place(search.graph, range(len(search.graph.jobs)))


def test_a_function_that_returns_a_priority_is_a_method():
    result = acdr.solve(INSTANCE, method=lambda search: acdr.Priority(["B", "A"]))
    assert (result.status, result.value, result.stop) == ("feasible", 50, "finished")
    assert [movement.flight.id for movement in result.movements()] == ["B", "A"]


def test_ctrl_c_keeps_the_best_schedule():
    def interrupted(search):
        halted = threading.Event()
        search.offer(in_turn(search))
        with search.halt.calling(halted.set):
            _thread.interrupt_main()
            halted.wait(60)

    result = acdr.solve(INSTANCE, method=interrupted, time_limit=60)
    assert (result.stop, result.status, result.value) == ("interrupt", "feasible", 50)


def test_a_method_that_overruns_is_left_behind():
    release = threading.Event()

    def deaf(search):
        release.wait(60)
        return in_turn(search)

    result = acdr.solve(INSTANCE, method=deaf, time_limit=0.05)
    release.set()
    assert (result.stop, result.status, result.value, result.flights) == ("time-limit", "unknown", None, ())


def collides(search):
    solution = in_turn(search)
    return solution._replace(times=(solution.times[0],) * 2)


@pytest.mark.parametrize(
    ("method", "message"),
    [
        (collides, "invalid schedule: A then B"),
        (lambda search: search.prove(51) or in_turn(search), "bound 51"),
        (lambda search: search.prove_infeasible() or in_turn(search), "no schedule"),
        (lambda search: acdr.Priority(["A", "A"]), "exactly once"),
        (lambda search: 50, "not a Schedule"),
    ],
)
def test_false_answers_never_reach_the_user(method, message):
    with pytest.raises(acdr.MethodError, match=message):
        acdr.solve(INSTANCE, method=method)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "cpsta"}, "cpsat"),
        ({"model": 3}, "1 or 2"),
        ({"routes": "some"}, "some"),
        ({"objective": "least"}, "least"),
        ({"time_limit": 0}, "time limit"),
        ({"workers": 0}, "workers"),
        ({"seed": -1}, "seed"),
        ({"method": "fifo", "tenure": 3}, "tenure"),
        ({"method": acdr.Method("narrow", in_turn, objectives=("max",)), "objective": "cost"}, "cpsat"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(acdr.InputError, match=message):
        acdr.solve(INSTANCE, **arguments)


def test_a_starting_schedule_is_judged_and_kept():
    start = acdr.solve(INSTANCE, method="fifo")
    assert acdr.solve(INSTANCE, method=lambda search: None, start=start).flights == start.flights
    with pytest.raises(acdr.InputError, match="starting schedule"):
        acdr.solve(arrivals(0, 900), start=start)


def test_a_bare_graph_can_be_solved():
    search = acdr.solve_graph(build(INSTANCE), "cpsat", workers=1)
    assert (search.status, search.value, search.bound) == ("optimal", 50, 50)


def test_a_file_that_shadows_a_package_is_named(tmp_path):
    (tmp_path / "heuristics.py").write_text("")
    script = "import acdr\ntry: acdr.solve('fco-15', method='fifo')\nexcept acdr.InputError as error: print(error)"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True, check=True)
    assert "heuristics.py shadows" in done.stdout


def test_a_target_stops_a_search_and_proves_nothing():
    graph = acdr.graph.build(acdr.load("fco-15"))
    search = acdr.Search(graph, "max", 60)
    search.target = 100
    search.prove(100)
    assert not search.stopped and search.floor == 100
    search.offer(acdr.graph.place(graph, acdr.graph.first_come(graph)))
    assert search.stopped and (search.status, search.bound) == ("feasible", None)
