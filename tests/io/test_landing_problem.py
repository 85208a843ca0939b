"""`acdr.landing_problem`."""

import re

import numpy as np
import pandas as pd
import pytest

import acdr

MATRIX = [[96, 157], [60, 69]]


def test_it_is_the_instance_of_a_class_file(tmp_path):
    (tmp_path / "landings.txt").write_text("3 2 2\n0 500 0\n10 500 1\n20 500 1\n96 157\n60 69\n")
    arrays = np.array([0.0, 10, 20]), np.array([0.0, 1, 1]), np.array(MATRIX), np.int64(2)
    assert acdr.landing_problem(*arrays, latest=500) == acdr.load(tmp_path / "landings.txt")


def test_labels_and_early_landings():
    minima = pd.DataFrame(MATRIX, index=["H", "M"], columns=["H", "M"])[["M", "H"]]
    times = {"earliest": [0, 0], "latest": [np.inf, 100], "weights": [5, 1], "early_weights": 0.5}
    case = acdr.landing_problem(pd.Series([100, 100]), ["H", "M"], minima, ids=["heavy", "medium"], **times)
    result = acdr.solve(case, method="dp")
    assert {row.flight.id: row.on_runway for row in result.movements()} == {"medium": 40, "heavy": 100}
    assert result.value == 30


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"classes": [0]}, "classes has 1 entries, and targets has 2"),
        ({"classes": [1, 2]}, "classes[1]: the separation has no class 2"),
        ({"targets": [0, 1.5]}, "targets[1] must be a whole number"),
        ({"targets": [0, np.nan]}, "targets[1] must be a whole number"),
        ({"targets": 5}, "targets must be a list"),
        ({"separation": [[1, 2]]}, "must be square"),
        ({"separation": [[1, -2], [1, 1]]}, "separation[0][1] must be from 0"),
        ({"earliest": 5}, "earliest[0] is 5, which is after the target 0"),
        ({"latest": 5}, "latest[1] is 5, which is before the target 10"),
        ({"weights": [1, -1]}, "weights[1] must be a number from 0"),
        ({"ids": ["a", "a"]}, "duplicate flight id"),
        ({"runways": 0}, "runways must be a whole number from 1"),
    ],
)
def test_errors_name_the_cause(changes, cause):
    with pytest.raises(acdr.InputError, match=re.escape(cause)):
        acdr.landing_problem(**{"targets": [0, 10], "classes": [0, 1], "separation": MATRIX} | changes)
