"""What the benchmarks share: the cases with known answers, and how figures are printed."""

import csv
import os
import re
import resource
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from statistics import geometric_mean
from typing import Any, NamedTuple

import acdr

CASES = Path(__file__).parent.parent / "tests" / "cases"


class Case(NamedTuple):
    label: str
    instance: acdr.Instance
    settings: dict[str, Any]
    value: float | None
    total: int | None = None
    proved: bool = True

    def solve(self, method: str, **settings: Any) -> acdr.Result:
        """Solve and print one line. An answer that contradicts the known one ends the benchmark."""
        result = acdr.solve(self.instance, method=method, **self.settings | settings)
        second = f", total {result.second.value} >= {result.second.bound}" if result.second else ""
        print(
            f"  {self.label:38} {method:12} {result.seconds:7.3f} s  {result.status}"
            f" {result.value} >= {result.bound}{second}"
            f" (known: {self.value}{f', {self.total}' if self.total and second else ''})",
            flush=True,
        )
        if self.value is not None and result.routes == self.settings.get("routes", "all"):
            too_low = self.proved and result.value is not None and result.value < self.value
            if too_low or (result.bound or 0) > self.value or result.status == "infeasible":
                raise SystemExit(f"{self.label}: {method} contradicts the known value {self.value}")
        return result


def cases(pattern: str) -> Iterator[Case]:
    """The rows of expected.csv whose "file model routes" matches a regular expression."""
    for row in rows(CASES / "expected.csv"):
        label = f"{row['file'].removesuffix('.json')} {row['model']} {row['routes']}"
        if re.search(pattern, label):
            folder = Path(acdr.__file__).parent / "data" if label.startswith("edge/") else CASES
            value, total = (int(row[key]) if row[key] else None for key in ("max_delay", "total_delay"))
            settings = {"model": int(row["model"]), "routes": row["routes"]}
            yield Case(label, acdr.load(folder / row["file"]), settings, value, total, row["status"] != "best-known")


def airland(pattern: str) -> Iterator[Case]:
    """The rows of the airland answers whose "instance runways" matches a regular expression."""
    if (folder := public("airland")) is not None:
        for row in rows(folder / "expected.csv"):
            if re.search(pattern, label := f"{row['instance']} {row['runways']}"):
                instance = acdr.load(folder / f"{row['instance']}.txt", runways=int(row["runways"]))
                yield Case(label, instance, {}, float(row["cost"]), proved=row["status"] == "optimal")


def public(name: str) -> Path | None:
    if "ACDR_DATA" not in os.environ:
        print(f"  skipped: set ACDR_DATA to the folder that holds {name}/")
        return None
    return Path(os.environ["ACDR_DATA"]) / name


def speed_ratio(slow: str, fast: str, runs: Iterable[Case], **settings: Any) -> float:
    """The geometric mean of one method's seconds over another's. A time-out counts as its limit."""
    return geometric_mean(case.solve(slow, **settings).seconds / case.solve(fast, **settings).seconds for case in runs)


def peak_megabytes() -> float:
    """The most memory that this process has held, Python and the libraries included."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def target(what: str, figure: object, met: bool) -> None:
    print(
        f"{'met   ' if met else 'MISSED'} {what}: {round(figure, 4) if isinstance(figure, float) else figure}",
        flush=True,
    )


def all_proved(what: str, results: list[acdr.Result], share: float = 1.0) -> None:
    proved = sum(result.status in ("optimal", "infeasible") for result in results)
    slowest = max((result.seconds for result in results), default=0)
    target(
        what, f"{proved} of {len(results)}, slowest {slowest:.2f} s", bool(results) and proved >= share * len(results)
    )


def rows(path: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(path.read_text().splitlines()))
