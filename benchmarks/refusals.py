"""Refusing files that are far beyond a limit. Each refusal runs in its own process, as a user would meet it."""

import datetime as dt
import gzip
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.common import target

ROWS, KEY_PARTS = 2_000_000, 20_000
MOST_SECONDS, MOST_MB = 5, 500


def write_list(path: Path, rows: int) -> None:
    """Invented departures, one every 15 seconds."""
    start = dt.datetime(2025, 1, 1)
    with gzip.open(path, "wt", compresslevel=1) as file:
        file.write("id,kind,type,release\n")
        file.writelines(f"XY{k},departure,A320,{start + dt.timedelta(seconds=15 * k)}\n" for k in range(rows))


def measured(*arguments: object) -> tuple[str, float, float]:
    """The errors, the seconds and the peak megabytes of one command. This needs Linux or macOS."""
    command, start = [sys.executable, "-m", "acdr", *map(str, arguments)], time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
        errors = "".join(process.stderr or ())
        usage = os.wait4(process.pid, 0)[2]
    return errors, time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def refusals() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large, deep = (Path(folder, name) for name in ("small.csv.gz", "large.csv.gz", "deep.toml"))
        write_list(small, 10)
        write_list(large, ROWS)
        deep.write_text("a." * KEY_PARTS + "a = 1\n")
        base = measured("info", small, "--airspace", "one-runway")[1]
        print(f"  reading ten flights takes {base:.2f} s")
        commands = {
            "2 million rows": ("solve", large, "--airspace", "one-runway"),
            "2 million rows with --from": ("solve", large, "--airspace", "one-runway", "--from", "2025-01-02"),
            "a deep key in an airport": ("solve", small, "--airspace", deep),
            "a deep key in a reading file": ("solve", small, "--reading", deep),
            "a deep key in a campaign": ("bench", deep),
        }
        for name, arguments in commands.items():
            errors, seconds, megabytes = measured(*arguments)
            if "than the limit" not in errors:
                raise SystemExit(f"{name} was not refused for its size: {errors}")
            figure = f"{seconds:.2f} s ({seconds / base:.1f} times ten flights), {megabytes:.0f} MB"
            target(f"refusing {name}", figure, seconds < MOST_SECONDS and megabytes < MOST_MB)


BENCHMARKS = (refusals,)
