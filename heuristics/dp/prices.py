"""Lagrangian prices: a bound for jobs that each have their own weights and earliness.

Pay each job a price for being served, and drop the rule that it is served exactly once. Each runway is then free to
take its best path through (job, time), in which only neighbours are separated and no job follows itself. The
prices' sum, less what those paths gain, is a bound. Subgradient steps raise it.
"""

import numpy as np

from heuristics.compiled import inlined, kernel
from heuristics.dp.labels import CostToGo, term
from heuristics.dp.program import Program
from heuristics.dp.tables import (
    ANCHOR_SLOT,
    CLOSURE,
    CLOSURE_END,
    DUE,
    EARLIEST,
    EARLY_WEIGHT,
    JOB,
    KIND,
    LAG,
    LATEST,
    ONE,
    POINTS,
    RUNWAY,
    SQUARE,
    TWIN,
    WEIGHT,
    Tables,
)
from heuristics.flat import CLOSES, FAR, REOPENS, Ints

SCALE = 64  # prices are whole numbers of this part of a cost unit, so that the bound is exact
PATIENCE = 12  # steps without a better bound, after which the steps get shorter
MOMENTUM = 0.9  # the share of the last direction in the next
# Columns of `paths`, by time and kind: the best path that starts then or later, and the best with another first job.
GAIN, FIRST_MODE, FIRST_TIME, FIRST_JOB, SECOND = 0, 1, 2, 3, 4


class Prices:
    """The ascent for one program. It is `usable` on bare runways whose times and lags allow the paths."""

    def __init__(self, program: Program) -> None:
        self.program = program
        tables, graph = program.tables, program.search.graph
        kind = tables.kind
        self._own = np.flatnonzero(kind[:, TWIN] == np.arange(len(kind)))
        same = kind[:, RUNWAY, None] == kind[:, RUNWAY]
        self._lag = np.where(same, np.maximum(0, tables.write[:, kind[:, ANCHOR_SLOT], LAG]), -1)
        self._origin = int(tables.mode[:, EARLIEST].min(initial=FAR))
        self._span = min(graph.horizon, int(tables.mode[:, LATEST].max(initial=0))) - self._origin + 2
        self.usable = bool(
            not tables.worst
            and tables.shape != ONE  # a job that gains when late would gain at every time
            and (kind[:, POINTS] == 1).all()
            and (self._lag[self._own] != 0).all()
            and 0 < self._span * (self._own.max(initial=0) + 1) * 64 * 2 < program.memory
            and graph.cost_ceiling * SCALE < 1 << 56
        )
        # Any prices give a bound. Up to this one, their sum and a gain in every second of every runway fit 64 bits.
        self._dearest = (1 << 60) // (len(tables.job) + max(1, self._span) * len(graph.resources))
        self.bound = 0
        self.pace = 0.5
        self._best = -1
        self._price, self._center = np.zeros(len(tables.job)), np.zeros(len(tables.job), np.int64)
        self._direction = np.zeros(len(tables.job))
        self._stale = 0

    def ascend(self, upper: int, steps: int) -> int:
        """Take some steps towards `upper`, the cost of a known schedule. Returns the work done."""
        paths, work = self._paths(), 0
        for _ in range(steps):
            if self.bound >= upper or self.pace < 1e-4 or self.program.search.stopped:
                break
            price = np.rint(self._price).astype(np.int64)
            value, visits, cells = self._evaluate(price, paths)
            work += cells // 8 + 500
            self._stale += 1
            if value > self._best:
                self._best, self._center, self._stale = value, price, 0
                self.bound = -(-value // SCALE)
            elif self._stale >= PATIENCE:
                self.pace, self._stale = self.pace * 0.7, 0
            slope = np.where((price == 0) & (visits > 1), 0, 1 - visits)
            self._direction = MOMENTUM * self._direction + (1 - MOMENTUM) * slope
            length = max(float(self._direction @ self._direction), (1 - MOMENTUM) * float(slope @ slope), 1e-9)
            step = self.pace * (upper * SCALE - self._best) / length
            self._price = np.clip(self._price + step * self._direction, 0, min(upper * SCALE, self._dearest))
        return work

    def to_go(self) -> CostToGo:
        """What the best prices so far say of the jobs that are still to come."""
        paths = self._paths()
        self._evaluate(self._center, paths)
        tail = np.append(np.cumsum(self._center[::-1])[::-1], 0)
        return CostToGo(self._center, tail, paths[:, :, GAIN].copy(), self._origin, SCALE)

    def spare(self, upper: int) -> list[int]:
        """The most that each job can cost in a schedule of at most `upper`: its price, and the gap to the bound."""
        return [(price + upper * SCALE - max(0, self._best)) // SCALE for price in self._center.tolist()]

    def _paths(self) -> Ints:
        return np.zeros((self._span, self._own.max() + 1, 2 * SECOND), np.int64)

    def _evaluate(self, price: Ints, paths: Ints) -> tuple[int, Ints, int]:
        visits, copies = np.zeros(len(price), np.int64), max(1, len(self.program.twins))
        gain, cells = best_paths(self.program.tables, self._lag, price, self._origin, paths, visits)
        return int(price.sum()) + copies * gain, copies * visits, cells


@kernel
def best_paths(tables: Tables, lag: Ints, price: Ints, origin: int, paths: Ints, visits: Ints) -> tuple[int, int]:
    """Fill `paths` from the last time to the first, and count each job's `visits` on the runways' best paths.

    Returns their cost, which is never positive, and the work done. Only times at which a job gains are tried.
    """
    mode, kinds = tables.mode, paths.shape[1]
    low, keys = np.empty(len(mode), np.int64), np.empty(len(mode), np.float64)
    for m in range(len(mode)):
        job, due = mode[m, JOB], mode[m, DUE] - origin
        late, early = tables.job[job, WEIGHT] * SCALE, tables.job[job, EARLY_WEIGHT] * SCALE
        low[m] = max(mode[m, EARLIEST] - origin, due - price[job] // early if early else 0)
        paid = price[job] // late if late else len(paths) - due  # the delay that the price pays for
        if tables.shape == SQUARE:
            paid = int(np.sqrt(paid)) + 1
        high = min(mode[m, LATEST] - origin, len(paths) - 2, due + paid)
        keys[m] = -high if price[job] and tables.kind[mode[m, KIND], TWIN] == mode[m, KIND] else 1
    order, active = np.argsort(keys), np.empty(len(mode), np.int64)
    top = max(0, min(len(paths) - 1, int(1 - keys[order[0]])))
    paths[top] = 0
    following = count = cells = 0
    for time in range(top - 1, -1, -1):
        for kind in range(kinds):
            for column in range(2 * SECOND):
                paths[time, kind, column] = paths[time + 1, kind, column]
        while following < len(order) and keys[order[following]] <= -time:
            active[count], count, following = order[following], count + 1, following + 1
        index = 0
        while index < count:
            if low[active[index]] > time:
                count -= 1
                active[index] = active[count]
            else:
                _start_at(tables, lag, price, origin, paths, top, active[index], time)
                index += 1
        cells += (count + 1) * kinds
    total = runways = 0
    for kind in range(kinds):  # an array's `max` takes a second to compile
        runways = max(runways, tables.kind[kind, RUNWAY] + 1)
    for runway in range(runways):
        first = -1
        for kind in range(kinds):
            if tables.kind[kind, RUNWAY] == runway and paths[0, kind, GAIN] < (
                paths[0, first, GAIN] if first >= 0 else 0
            ):
                first = kind
        if first >= 0:
            total += paths[0, first, GAIN]
        time, column = 0, 0
        while first >= 0:
            m, time = paths[time, first, column + FIRST_MODE], paths[time, first, column + FIRST_TIME]
            visits[mode[m, JOB]] += 1
            _, first, time, column = _onward(lag, paths, top, mode[m, KIND], mode[m, JOB], time)
    return total, cells


@inlined
def _start_at(tables: Tables, lag: Ints, price: Ints, origin: int, paths: Ints, top: int, mode: int, time: int) -> None:
    job, kind, late = tables.mode[mode, JOB], tables.mode[mode, KIND], time + origin - tables.mode[mode, DUE]
    for c in range(tables.kind[kind, CLOSURE], tables.kind[kind, CLOSURE_END]):
        if tables.closure[c, CLOSES] < time + origin < tables.closure[c, REOPENS]:
            return
    cost = term(tables, late) * tables.job[job, WEIGHT] if late > 0 else -late * tables.job[job, EARLY_WEIGHT]
    gain = cost * SCALE - price[job] + _onward(lag, paths, top, kind, job, time)[0]
    here = paths[time, kind]
    if gain < here[GAIN]:
        if here[FIRST_JOB] != job:
            for column in range(SECOND):
                here[SECOND + column] = here[column]
        here[GAIN], here[FIRST_MODE], here[FIRST_TIME], here[FIRST_JOB] = gain, mode, time, job
    elif gain < here[SECOND + GAIN] and here[FIRST_JOB] != job:
        here[SECOND + GAIN], here[SECOND + FIRST_MODE], here[SECOND + FIRST_TIME], here[SECOND + FIRST_JOB] = (
            gain,
            mode,
            time,
            job,
        )


@inlined
def _onward(lag: Ints, paths: Ints, top: int, leader: int, job: int, time: int) -> tuple[int, int, int, int]:
    """The best path behind a job: its cost, and its kind, time and column in `paths`. The kind is -1 for none."""
    best, found, place, side = 0, -1, 0, 0
    for kind in range(paths.shape[1]):
        if lag[leader, kind] > 0:
            start = min(top, time + lag[leader, kind])
            column = SECOND if paths[start, kind, FIRST_JOB] == job else 0
            if paths[start, kind, column + GAIN] < best:
                best, found, place, side = paths[start, kind, column + GAIN], kind, start, column
    return best, found, place, side
