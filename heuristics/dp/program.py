"""One forward pass of the dynamic program over sets of served jobs (Held and Karp, 1962; Psaraftis, 1980)."""

from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple

import numpy as np

from acdr.graph import AlternativeGraph, Solution
from acdr.graph.counting import within_shift
from acdr.graph.placement import Placement
from acdr.methods import Search
from heuristics.dp.labels import COST, ENDLESS, ESTIMATE, FRONTIER, GIVEN_UP, PARENT, TIME, CostToGo
from heuristics.dp.layers import DROPPED, WORK, Limits, advance
from heuristics.dp.relaxation import Item
from heuristics.dp.tables import DUE, EARLIEST, EARLY_WEIGHT, JOB, WEIGHT, tabulate
from heuristics.flat import FAR, Ints

MOVE_BYTES = 300  # for the moves that leave one label, and their hash table
LAYER_WORK = 500  # what a layer costs in Python, in candidates


class Pass(NamedTuple):
    bound: int  # on the relaxation. It is the cutoff if no schedule costs less.
    value: int  # of the best label that served every job, or ENDLESS
    moves: list[list[int]]  # that label's history: a mode, and its first and last time


class Program:
    """One relaxation of one search's graph."""

    def __init__(self, search: Search, items: Sequence[Item], ties: bool, memory: int) -> None:
        self.search = search
        self.items = items
        self.tables, self.twins = tabulate(search.graph, items, search.goal.minimax, ties, lambda: search.stopped)
        self.modes = [mode for item in items for mode in item.modes]
        self.columns = FRONTIER + self.tables.write.shape[1] + len(items) // 64 + 1
        self.memory = memory
        # A label is in the old layer, twice over in the new one, and in the history of every layer.
        self.widest = max(1, memory * 7 // 8 // (24 * self.columns + 16 * len(items) + MOVE_BYTES))
        self.to_go = self.plain_to_go()

    def plain_to_go(self) -> CostToGo:
        """With no prices, each job is known to cost what it does alone."""
        job, mode = self.tables.job, self.tables.mode
        late = np.full(len(job) + 1, FAR, np.int64)
        np.minimum.at(late, mode[:, JOB], np.maximum(0, mode[:, EARLIEST] - mode[:, DUE]))
        price = self.search.goal.first.price
        own = np.array([price(seconds) if seconds < FAR else 0 for seconds in late.tolist()])
        own = own * np.append(job[:, WEIGHT], 0)
        tail = (np.maximum if self.tables.worst else np.add).accumulate(own[::-1])[::-1].copy()
        return CostToGo(np.zeros(len(job), np.int64), tail, np.zeros((0, 0), np.int64), 0, 1)

    def run(
        self, limits: Limits, start: int = 0, prove: Callable[[int, bool], object] = lambda bound, last: None
    ) -> Generator[int, None, Pass]:
        """Serve the jobs from `start` on, within `limits`. It yields the work of each layer.

        `prove` gets the bound after each layer, and whether that is the last.
        """
        tables, halt = self.tables, self.search.halt.flag
        cutoff, width, _ = limits = limits._replace(width=min(limits.width, self.widest))
        layer = self._root(start)
        new = np.empty((2 * width + 1, self.columns), np.int64)
        pool = np.empty((self._pool_size(width), self.columns), np.int64)
        tally = np.array([ENDLESS, 0, 0], np.int64)
        history: list[Ints] = []
        bound = 0
        narrow = np.int32 if self.search.graph.horizon < 2**30 else np.int64
        for left in range(len(self.items) - start, 0, -1):
            tally[WORK] = LAYER_WORK
            count = advance(tables, self.to_go, layer, len(self.items) - left, new, pool, limits, tally, halt)
            if self.search.stopped:
                return Pass(bound, ENDLESS, [])
            layer = new[:count].copy()
            history.append(layer[:, : TIME + 1].astype(narrow))
            bound = max(bound, min(int(layer[:, ESTIMATE].min(initial=cutoff)), int(tally[DROPPED])))
            prove(bound, left == 1 or count == 0)
            yield int(tally[WORK])
            if count == 0:
                return Pass(bound, ENDLESS, [])
        row, moves = int(layer[:, COST].argmin()), []
        value = int(layer[row, COST])
        for past in reversed(history):
            moves.append(past[row, PARENT + 1 :].tolist())
            row = past[row, PARENT]
        return Pass(bound, value, moves[::-1])

    def _root(self, start: int) -> Ints:
        bits = FRONTIER + self.tables.write.shape[1]
        root = np.zeros((1, self.columns), np.int64)
        root[0, FRONTIER:bits] = self.tables.floor[start]
        if self.tables.worst and not start:  # no maximum is below the bound, so lower ones need not be told apart
            root[0, COST] = self.search.bound or 0
        root[0, bits:] = np.frombuffer(((1 << start) - 1).to_bytes(8 * (self.columns - bits), "little"), "<i8")
        return root

    def _pool_size(self, width: int) -> int:
        early = self.tables.job[:, EARLY_WEIGHT].any()
        return max(1, min(self.memory // 8 // (8 * self.columns + 16), 64 * width + 100_000 * bool(early) + 1000))

    def schedule(self, found: Pass, timed: bool) -> Solution | None:
        """Place the graph's jobs in the order of a pass and on its runways, and if `timed` no earlier than it says."""
        graph, steps = self.search.graph, self._steps(found)
        placement, weighted = Placement(graph), self.search.goal.first.weighted
        for job in within_shift(steps, graph.shift) if graph.shift else steps:
            options, nodes, first, time = steps[job]
            floor = _floor(graph, job, options[0], nodes, first, time) if timed and first != GIVEN_UP else None
            if floor and (times := placement.earliest(job, options[0], floor)):
                placement.add(job, options[0], times)
            elif not any(
                placement.add_best(job, some, weighted) for some in (options, range(len(graph.jobs[job].options)))
            ):
                return None
        return placement.solution()

    def _steps(self, found: Pass) -> dict[int, tuple[Sequence[int], int, int, int]]:
        """The graph's jobs in turn, with those given up last: their options, their kind's nodes, and their times."""
        runways, steps = self.twins.copy(), {}
        for number, first, time in sorted(found.moves, key=lambda move: move[1] == GIVEN_UP):
            mode, job = self.modes[number], self.items[self.tables.mode[number, JOB]].job
            options: Sequence[int] = mode.options
            if first == GIVEN_UP:
                options = range(len(self.search.graph.jobs[job].options))
            elif runways:
                runways.insert(0, runways.pop(self.twins.index(mode.kind[-1].resource)))
                options = (self.twins.index(runways[0]),)
            steps[job] = options, len(mode.kind), first, time
        return steps


def _floor(graph: AlternativeGraph, job: int, option: int, nodes: int, first: int, time: int) -> list[int]:
    route = graph.jobs[job].options[option]
    floor, anchor = [-FAR] * (len(route.operations) + 1), route.anchor
    floor[anchor + 1 - nodes], floor[anchor] = first, time
    return floor
