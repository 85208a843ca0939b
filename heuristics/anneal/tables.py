"""The graph as the annealer reads it. A mode is one way for a job to fly: an option, perhaps with a restriction."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, chain
from statistics import fmean
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from acdr.graph import AlternativeGraph, Job, Mark, Operation, Option
from acdr.graph.windows import heads
from acdr.model.objectives import Criterion
from heuristics.anneal.ties import Ties
from heuristics.flat import CLOSURE_COLUMNS, FAR, Ints, as_table

# Columns of `node`. ENTRY, EXIT and TIE are the frontier's slots that hold the node back. Slot 0 holds nothing back.
HEAD, LATEST, SHORTEST, LONGEST, ENTRY, EXIT, DUE, DEADLINE, STEP, CLOSURE, CLOSURE_END, TIE = range(NODE_COLUMNS := 12)
# Columns of `mode`. MIRROR is the job's most similar mode on the next runway. LEAD is 1 if it starts in a holding.
# Without a closure, a TIE slot or any other holding, a mode is PLAIN.
# If its LEAD has a capacity, the slots from ROOM to before ROOM_END say when its places are free, in rising order.
FIRST, LAST, MAIN, JOB, OPTION, RUNWAY, MIRROR, LEAD, PLAIN, WRITE, WRITE_END, ROOM, ROOM_END = range(13)
MODE_COLUMNS = ROOM_END + 1
# Columns of `job`: its modes, its weights, its range of `order`, and its rank under a limit on shifts.
MODE, MODES, WEIGHT, EARLY_WEIGHT, ORDER, ORDER_END, RANK = range(JOB_COLUMNS := 7)
# Columns of `write`: a slot, and the position and separation that raise it.
SLOT, POSITION, GAP = range(WRITE_COLUMNS := 3)

LINEAR, STEPS, SQUARES = range(3)
LATE_PRICE = 4096  # seconds that a late job counts on top of its own, which lead the search to where it is not late
LONGEST_SQUARED = 1 << 23  # seconds, so that a sum of squares fits a kernel
MOST_PLACES = 32  # of a holding

LARGEST_COST = 1 << 61
_BLANK_NODE = [{HEAD: -FAR, DUE: FAR, DEADLINE: FAR, STEP: 1}.get(column, 0) for column in range(NODE_COLUMNS)]


class Tables(NamedTuple):
    node: Ints
    mode: Ints
    job: Ints
    write: NDArray[np.uint32]
    closure: Ints
    order: Ints  # for each job, the jobs that must precede it
    slots: int
    depth: int  # the most nodes of a mode
    shift: int  # the most places between a job's position and its RANK, or -1
    shape: int  # of the cost


def tabulate(graph: AlternativeGraph, sums: bool, criterion: Criterion) -> Tables:
    """With `sums` there are modes that avoid one delay term, and the `criterion` gives the jobs' weights."""
    layout, ties = _Layout(graph), graph.separation.ties
    options: list[Option] = []  # of each mode
    forms: list[int] = []  # of each mode
    jobs = []
    for index, job in enumerate(graph.jobs):
        weights = criterion.weights(job.weight, job.early_weight)
        own, variants = layout.modes(job, sums, early_costs=weights[1] > 0)
        jobs.append((len(forms), len(own), *weights, 0, 0, 0))
        forms += [layout.tied(index, form) for form in own] if ties or graph.shift else own
        options += variants
    job_rows = as_table(jobs, JOB_COLUMNS)
    waits = np.bincount([tie.second for tie in ties], minlength=len(jobs)) if ties else np.zeros(len(jobs), np.int64)
    job_rows[:, ORDER_END] = waits.cumsum()
    job_rows[:, ORDER] = job_rows[:, ORDER_END] - waits
    job_rows[:, RANK] = graph.shift.ranks if graph.shift else 0

    mode = as_table(layout.forms, MODE_COLUMNS)[forms]
    sizes = mode[:, LAST] - mode[:, FIRST] + 1
    moved = sizes.cumsum() - sizes - mode[:, FIRST]  # from the rows of a mode's form to its own
    node = as_table(layout.rows, NODE_COLUMNS).take(np.arange(sizes.sum()) - moved.repeat(sizes), axis=0)
    mode[:, FIRST : MAIN + 1] += moved[:, None]
    mode[:, JOB] = np.arange(len(jobs)).repeat(job_rows[:, MODES])
    mode[:, MIRROR] += job_rows[mode[:, JOB], MODE]
    _, _, dues, releases, deadlines = zip(*options, strict=True)
    np.maximum.at(node[:, HEAD], *_at_nodes(releases, mode))
    np.minimum.at(node[:, DUE], *_at_nodes(dues, mode))
    np.minimum.at(node[:, DEADLINE], *_at_nodes(deadlines, mode))
    return Tables(
        node,
        mode,
        job_rows,
        as_table(layout.writes, WRITE_COLUMNS).astype(np.uint32),
        as_table(layout.closures, CLOSURE_COLUMNS),
        np.array([tie.first for tie in sorted(ties, key=lambda tie: tie.second)], np.int64),
        layout.slots,
        int(sizes.max()),
        graph.shift.limit if graph.shift else -1,
        {"linear": LINEAR, "step": STEPS, "square": SQUARES}[criterion.shape],
    )


def _at_nodes(marks: Sequence[Sequence[Mark]], mode: Ints) -> tuple[Ints, Ints]:
    """The rows of `node` and the times of some `marks`, which are given by mode."""
    positions, times = as_table(chain.from_iterable(marks), 2).T
    return mode[:, FIRST].repeat(np.fromiter(map(len, marks), np.int64)) + positions, times


def within_range(graph: AlternativeGraph) -> AlternativeGraph:
    """The graph, with coarser weights if a cost could overflow a kernel. Schedules are scored exactly afterwards."""
    unit = 1 + graph.cost_ceiling // LARGEST_COST
    if unit == 1:
        return graph
    jobs = (
        job._replace(weight=-(-job.weight // unit), early_weight=-(-job.early_weight // unit)) for job in graph.jobs
    )
    return replace(graph, jobs=tuple(jobs))


def headway(graph: AlternativeGraph) -> float:
    """The usual time between two jobs on a runway, which is the scale of all small changes."""
    gaps = []
    for job in graph.jobs[:: 1 + len(graph.jobs) // 50]:
        op = job.options[0].operations[job.options[0].anchor]
        own = graph.separation.spacings[op.resource].get(op.resource)
        gaps.append(op.shortest + (fmean(own.seconds[op.group]) if own else 0))
    return max(1.0, fmean(gaps))


def _variants(job: Job, sums: bool, early_costs: bool) -> Iterator[tuple[int, str, Option]]:
    """The earliest times are not always the best for a sum, so a job may choose to wait."""
    for number, option in enumerate(job.options):
        yield number, "earliest", option
        if sums and option.operations[0].step > 1 and len(option.dues) > 1 and option.dues[0].position == 0:
            yield number, "whole circles", option._replace(deadlines=(*option.deadlines, Mark(0, heads(option)[0])))
        if early_costs:
            yield number, "not early", option._replace(releases=(*option.releases, option.dues[-1]))


class _Layout:
    """The frontier's slots, and the forms of modes. A form is a row of `mode` and some of `node` that jobs share.

    It has no JOB and no times, its FIRST, LAST and MAIN are in `rows`, and its MIRROR counts from the job's first mode.
    """

    def __init__(self, graph: AlternativeGraph) -> None:
        self.forms: list[list[int]] = []
        self.rows: list[list[int]] = []
        self.resources, self.spacings = graph.resources, graph.separation.spacings
        self.writes: list[tuple[int, int, int]] = []
        self.closures = [closure for resource in graph.resources for closure in resource.closures]
        self.slots = 1
        self._closures = list(accumulate((len(resource.closures) for resource in graph.resources), initial=0))
        self._known: dict[Hashable, range] = {}
        self._laid: dict[tuple[Operation, ...], list[int]] = {}
        self._first: dict[tuple[int, int], int] = {}  # by a follower's resource and end: the slot of its group 0
        for rival, (ends, seconds) in (item for rivals in self.spacings for item in rivals.items()):
            for _, end in ends:
                if (rival, end) not in self._first:
                    self._first[rival, end], self.slots = self.slots, self.slots + len(seconds[0])
        self.rooms: dict[int, tuple[int, int]] = {}  # by holding: the slots of its places
        for index, resource in enumerate(graph.resources):
            if resource.capacity:
                self.rooms[index] = self.slots, self.slots + min(resource.capacity, MOST_PLACES)
                self.slots = self.rooms[index][1]
        self._ties = Ties(graph, self.slots)
        self.slots = self._ties.slots

    def modes(self, job: Job, sums: bool, early_costs: bool) -> tuple[range, Sequence[Option]]:
        """The forms of a job's modes, and their options."""
        variants = list(_variants(job, sums, early_costs)) if sums or early_costs else None
        options = [option for _, _, option in variants] if variants else job.options
        # Like jobs share their operations, and it is quicker to know those by identity.
        shapes = [(id(option.operations), option.dues[-1].position) for option in options]
        like = *shapes, *(kind for _, kind, _ in variants or ())
        if like not in self._known:
            self._known[like] = self._add(variants or list(_variants(job, False, False)))
        return self._known[like], options

    def tied(self, job: int, number: int) -> int:
        """The form of this `number`, or a copy of it with the slots and writes of a job's ties."""
        form = self.forms[number].copy()
        main, rows = form[MAIN] - form[FIRST], self.rows[form[FIRST] : form[LAST] + 1]
        held, holds = self._ties.of((job, form[OPTION]), main)
        if not held and not holds:
            return number
        form[FIRST : MAIN + 1] = len(self.rows), len(self.rows) + len(rows) - 1, len(self.rows) + main
        self.rows += [[*row[:TIE], held[k]] if k in held else row for k, row in enumerate(rows)]
        writes = self.writes[form[WRITE] : form[WRITE_END]] + holds
        form[WRITE], form[WRITE_END] = len(self.writes), len(self.writes) + len(writes)
        self.writes += writes
        form[PLAIN] &= not held
        if 0 in held:
            form[LEAD] = form[ROOM] = form[ROOM_END] = 0
        self.forms.append(form)
        return len(self.forms) - 1

    def _add(self, variants: list[tuple[int, str, Option]]) -> range:
        runways = [option.operations[option.anchor].resource for _, _, option in variants]
        used = [{op.resource for op in option.operations} | {kind} for _, kind, option in variants]
        for k, (number, _, option) in enumerate(variants):
            if option.operations not in self._laid:
                self._laid[option.operations] = self._lay(option.operations)
            form = self._laid[option.operations].copy()
            following = min([runway for runway in runways if runway > runways[k]] or runways)
            alike = [len(used[k] & other) if runways[m] == following else -1 for m, other in enumerate(used)]
            form[MAIN], form[OPTION] = form[FIRST] + option.main, number
            form[RUNWAY], form[MIRROR] = runways[k], alike.index(max(alike))
            self.forms.append(form)
        return range(len(self.forms) - len(variants), len(self.forms))

    def _lay(self, operations: tuple[Operation, ...]) -> list[int]:
        """Add the rows and writes of some `operations`. Returns as much of a form as follows from them."""
        form, entry = [0] * MODE_COLUMNS, operations[0].resource
        form[FIRST], form[LAST], form[WRITE] = len(self.rows), len(self.rows) + len(operations), len(self.writes)
        rows = [_BLANK_NODE.copy() for _ in range(len(operations) + 1)]
        for k, op in enumerate(operations):
            row = rows[k]
            row[SHORTEST], row[LONGEST], row[STEP] = op.shortest, FAR if op.longest is None else op.longest, op.step
            if op.step > 1 and self.resources[op.resource].capacity == 0:
                row[LONGEST] = 0
            row[CLOSURE], row[CLOSURE_END] = self._closures[op.resource : op.resource + 2]
            for end, column in enumerate((ENTRY, EXIT)):
                if first := self._first.get((op.resource, end)):
                    rows[k + end][column] = first + op.group
            for rival, (ends, seconds) in self.spacings[op.resource].items():
                for leader, follower in ends:
                    slots = enumerate(seconds[op.group], self._first[rival, follower])
                    self.writes += [(slot, k + leader, gap) for slot, gap in slots]
        self.rows += rows
        closed = any(self.resources[op.resource].closures for op in operations)
        lead = operations[0].step > 1 and not self.spacings[entry] and not self.resources[entry].closures
        form[LEAD], form[PLAIN] = lead, not closed and all(op.step == 1 for op in operations[lead:])
        form[WRITE_END] = len(self.writes)
        form[ROOM], form[ROOM_END] = self.rooms.get(entry, (0, 0)) if lead else (0, 0)
        return form
