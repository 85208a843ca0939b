"""The wait for a week's calibration, against the wait for an easy case."""

from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.common import public, target
from benchmarks.start import SOLVE, seconds

ROUNDS = 3


def calibrating() -> None:
    if (folder := public("dublin")) is None:
        return
    with TemporaryDirectory() as scratch:
        table, fitted = folder / "arrivals-2017-08-01-to-07.csv", Path(scratch, "fitted.toml")
        calibrate = "-m", "acdr", "calibrate", str(table), "--airspace", "eidw", "-o", str(fitted)
        # The two take turns, so that a busy spell of the machine slows them alike.
        rounds = [(seconds(*calibrate), seconds(*SOLVE)) for _ in range(ROUNDS)]
    week, easy = map(median, zip(*rounds, strict=True))
    print(f"  medians of {ROUNDS}: calibrating {week:.2f} s, solving {easy:.2f} s")
    target("calibrating Dublin's week over acdr solve fco-30, at most 5", week / easy, week <= 5 * easy)


BENCHMARKS = (calibrating,)
