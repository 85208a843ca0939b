"""Reading pictures back."""

from xml.etree import ElementTree

import matplotlib as mpl
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

from acdr import plot

mpl.use("agg")


@pytest.fixture(autouse=True)
def close_figures():
    yield
    pyplot.close("all")


@pytest.fixture
def low_resolution(monkeypatch):
    """For tests that save many pictures and look at no pixel."""
    save = Figure.savefig
    monkeypatch.setattr(Figure, "savefig", lambda *given, **options: save(*given, **options | {"dpi": 50}))


def svg_texts(picture, folder):
    """The words that a saved picture shows. Text that was set as a formula does not come back whole."""
    with mpl.rc_context({"svg.fonttype": "none"}):
        plot.save(picture, folder / "picture.svg")
    return [node.text or "" for node in ElementTree.parse(folder / "picture.svg").iterfind(".//{*}text")]


def lines(ax, role):
    """The lines whose id starts with `role`, by the rest of their id."""
    named = ((line.get_gid() or "", line) for line in ax.lines)
    return {gid.removeprefix(f"{role} "): line for gid, line in named if gid.startswith(f"{role} ")}
