"""What the pictures of several runs draw."""

import pandas as pd
import pytest

import acdr
from acdr import plot
from tests.support.pictures import close_figures, lines, svg_texts  # noqa: F401
from tests.support.small import arrivals


def fifo(instance, **settings):
    return acdr.solve(instance, method="fifo", **settings)


def traced(*points):
    """A result of value 50 after 4 s, with these (seconds, value, bound) before."""
    result = fifo(arrivals(0, 0))
    trace = tuple(result.trace[0].replace(seconds=s, value=v, bound=b) for s, v, b in points)
    return result.replace(trace=trace, seconds=4.0, bound=30).of(result.problem)


def curves(ax):
    return {line.get_label(): line.get_xydata().tolist() for line in ax.lines}


def test_progress_follows_the_trace_to_the_result():
    ax = plot.progress(traced((0.5, 90, 0), (2.0, 60, 10)))
    assert lines(ax, "value")["fifo"].get_xydata().tolist() == [[0.5, 90], [2, 60], [4, 50]]
    assert list(lines(ax, "bound")["fifo"].get_ydata()) == [0, 10, 30]
    assert (ax.get_ylabel(), ax.get_yscale()) == ("Maximum delay (s)", "linear")


def test_a_poor_first_value_does_not_flatten_the_rest():
    ax = plot.progress(traced((0.5, 90_000, 0)))
    assert ax.get_yscale() == "symlog"
    assert ax.get_ylim()[0] < 0 < 90_000 < ax.get_ylim()[1]


def test_runs_of_one_method_are_told_apart():
    runs = [fifo(arrivals(0, 0), model=model) for model in (1, 2, 2)]
    assert list(lines(plot.progress(runs), "value")) == ["fifo, Model 1", "fifo, Model 2", "fifo, Model 2 #2"]


def test_a_profile_counts_proofs_within_a_factor_of_the_fastest():
    rows = [
        ("one", "a", "optimal", "proof", 1.0),
        ("one", "b", "optimal", "proof", 4.0),
        ("two", "a", "feasible", "time-limit", 0.1),
        ("two", "b", "infeasible", "proof", 3.0),
    ]
    table = pd.DataFrame(rows, columns=["instance", "method", "status", "stop", "seconds"])
    assert curves(plot.performance_profile(table.assign(model=2, objective="max", routes="all"))) == {
        "a (1 of 2)": [[1, 0.5], [8, 0.5]],
        "b (2 of 2)": [[1, 0.5], [4, 1], [8, 1]],
    }


def profiled(**columns):
    usual = {"instance": "one", "model": 2, "objective": "max", "routes": "all", "status": "optimal", "stop": "proof"}
    return plot.performance_profile(pd.DataFrame(usual | columns))


def test_a_profile_has_one_curve_for_all_seeds_of_a_method():
    statuses = ["optimal"] * 5 + ["feasible", "optimal", "feasible", "error"]
    ax = profiled(method=list("aaabbbccc"), seed=[0, 1, 2] * 3, seconds=[1, 2, 9, 3, 8, 1, 1, 1, None], status=statuses)
    assert curves(ax) == {
        "a (1 of 1)": [[1, 1], [8, 1]],
        "b (1 of 1)": [[1, 0], [4, 1], [8, 1]],
        "c (0 of 1)": [[1, 0], [8, 0]],
    }
    assert "median of 3 runs" in ax.get_title("left") + ax.get_title()


def test_a_profile_keeps_other_settings_and_long_names_apart():
    ax = profiled(method="a", seconds=1.0, seed=[0, 1, 0, 1], time_limit=[1.0, 1.0, 10.0, 10.0])
    assert list(curves(ax)) == ["a, 1 s (1 of 1)", "a, 10 s (1 of 1)"]
    assert len(curves(profiled(method=["x" * 50 + end + "x" * 50 for end in "ab"], seconds=1.0))) == 2


def test_the_delays_of_repeated_runs_are_averaged():
    runs = [fifo(arrivals(0).replace(now=now)) for now in (10, 30)]
    assert curves(plot.entry_against_runway(runs)) == {"entry fix": [[1, 20]], "runway": [[1, 20]]}


def test_delays_are_in_order_of_entrance_delay():
    behind = arrivals(0, 0, scheduled=10).replace(name="behind")
    waiting = arrivals(0).replace(name="waiting", now=25)
    table = acdr.compare([behind, waiting], "fifo")
    entry = max(m.entry_delay for m in fifo(behind).movements())
    ax = plot.entry_against_runway(table)
    assert [tick.get_text() for tick in ax.get_xticklabels()] == ["waiting", "behind"]
    assert curves(ax) == {"entry fix": [[1, 25], [2, entry]], "runway": [[1, 25], [2, 50]]}
    assert curves(plot.entry_against_runway(table, measure="avg"))["runway"] == [[1, 25], [2, 25]]


@pytest.mark.parametrize("draw", [plot.progress, plot.performance_profile, plot.entry_against_runway])
def test_odd_names_stay_text(draw, tmp_path):
    result = fifo(arrivals(0, 0).replace(name="$a^$"))
    methods = ["$x_1$", '<b>&"x', "_mine"]
    shown = svg_texts(draw([result.replace(method=name).of(result.problem) for name in methods]), tmp_path)
    for name in methods + ["$a^$"] * (draw is not plot.performance_profile):
        assert any(text.startswith(name) for text in shown)


def test_runs_that_make_no_picture_are_refused():
    one, other = fifo(arrivals(0)), fifo(arrivals(0).replace(name="other"))
    for draw, runs, cause in (
        (plot.progress, [one, other], "one instance"),
        (plot.progress, [one, fifo(arrivals(0), objective="total")], "one objective"),
        (plot.performance_profile, [], "no runs"),
        (plot.performance_profile, pd.DataFrame({"instance": ["a"]}), "lacks the column"),
        (plot.entry_against_runway, ["result.json"], "give results"),
    ):
        with pytest.raises(acdr.InputError, match=cause):
            draw(runs)
