"""The word "rerouted" has one meaning wherever people read it, and pictures name each thing once and clearly."""

import pytest
from matplotlib import pyplot
from openpyxl import load_workbook

import acdr
from acdr import plot


@pytest.fixture(autouse=True)
def _close_figures():
    yield
    pyplot.close("all")


@pytest.fixture(scope="module")
def detour():
    """A schedule with one flight off its default route."""
    instance = acdr.load("fco-15")
    flight = max((f for f in instance.flights if len(f.routes) > 1), key=lambda f: f.release)
    return acdr.solve(instance, method="fifo", assignment={flight.id: flight.routes[1]}), flight


def test_a_flight_that_returns_to_its_default_route_is_not_called_rerouted(detour, tmp_path):
    plan, flight = detour
    new = acdr.replan(plan.problem.with_flight(flight.id, pinned_route=flight.routes[0]), plan, 0, method="fifo")
    assert not any(m.rerouted for m in new.movements())
    assert [change.flight for change in new.changes if change.what == "rerouted"] == [flight.id]
    acdr.save(new, tmp_path / "new.xlsx")
    cells = " ".join(str(row) for sheet in load_workbook(tmp_path / "new.xlsx") for row in sheet.values)
    for shown in (str(new), new._repr_html_(), cells):
        assert shown.count("route changed") == 2 and "1 route changed" in shown and "rerouted" not in shown


def test_both_charts_outline_a_flight_that_both_reroute(detour):
    figure = plot.side_by_side(detour[0], detour[0])
    assert all("rerouted" in [collection.get_label() for collection in ax.collections] for ax in figure.axes)
    assert figure.legends[0].get_title().get_text() == ""


@pytest.mark.parametrize(("name", "band"), [("fog", "under fog"), ("winter", "under fog\n(winter)")])
def test_the_chart_by_hour_names_each_scenario_once(name, band):
    clear = acdr.load("fco-15")
    foggy = clear.replace(
        airspace=clear.airspace.replace(conditions={"fog": acdr.Condition()}),
        periods=[acdr.Period(condition="fog", start=0, end=900)],
    )
    figure = plot.breakdown({"clear": acdr.solve(clear, method="fifo"), name: acdr.solve(foggy, method="fifo")})
    entries = [text.get_text() for ax in figure.axes if ax.get_legend() for text in ax.get_legend().get_texts()]
    assert {"clear", name, band} <= set(entries) and len(entries) == len(set(entries))
    assert figure.get_supxlabel() == "None of these schedules is proved optimal."


def test_atlantas_runways_are_named_from_north_to_south():
    names = [text for text in plot.airspace_map(acdr.load_airspace("katl")).texts if "runway" in text.get_text()]
    names.sort(key=lambda text: -text.get_window_extent().y0)
    assert [text.get_text().split()[1] for text in names] == ["26R", "26L", "27R", "27L", "28"]
