"""The rules as a textbook would write them: times for every route, one horizon, and every pair.

It shares no modelling with the tuned model, so that each is a check on the other. Slots and spacing by fix come
with the graph's marks and tables, and the makespan and the threshold of lateness with its due dates.
"""

import time
from itertools import combinations, product
from pathlib import Path

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr, LinearExprT

from acdr.graph import Solution
from acdr.graph.rules import ALL_RULES
from acdr.methods import Method, Search
from acdr.model.objectives import ALL_OBJECTIVES
from formulations.cpsat.driver import drive, record_model, write
from formulations.cpsat.limits import refuse_overflow
from formulations.cpsat.plain_rules import FurtherRules
from formulations.reduction import Halted


class PlainModel:
    def __init__(self, search: Search) -> None:
        if not search.goal.first.in_seconds:
            refuse_overflow(search.graph.cost_ceiling, squares=search.goal.first.shape == "square")
        self.search, self.graph, self.cp = search, search.graph, CpModel()
        self.takes: list[list[IntVar]] = []  # [job][option]
        self.times: list[list[list[IntVar]]] = []  # [job][option][node]
        self.delays: list[IntVar] = []
        self.costs: list[LinearExprT] = []
        for job in range(len(self.graph.jobs)):
            self.add_job(job)
        for a, b in combinations(range(len(self.graph.jobs)), 2):
            self.add_pair(a, b)
        FurtherRules(self.cp, self.graph, self.takes, self.times, self.go_on).add()
        self.worst = self.cp.new_int_var(0, self.graph.horizon, "max_delay")
        for delay in self.delays:
            self.cp.add(self.worst >= delay)
        self.total = LinearExpr.sum(self.delays)
        summed = self.costs if search.goal.first.weighted else [self.price(delay) for delay in self.delays]
        self.cp.minimize(self.worst if search.goal.minimax else LinearExpr.sum(summed))

    def go_on(self) -> None:
        if self.search.stopped:
            raise Halted

    def price(self, delay: IntVar) -> IntVar:
        """What a `delay` counts: its seconds, one if it is positive, or its square."""
        cp, shape = self.cp, self.search.goal.first.shape
        if shape == "step":
            late = cp.new_bool_var(f"late_{delay.name}")
            cp.add(delay == 0).only_enforce_if(~late)
            return late
        if shape == "square":
            square = cp.new_int_var(0, self.graph.horizon**2, f"square_{delay.name}")
            cp.add_multiplication_equality(square, [delay, delay])
            return square
        return delay

    def add_job(self, j: int) -> None:
        self.go_on()
        cp, job, horizon = self.cp, self.graph.jobs[j], self.graph.horizon
        self.takes.append([cp.new_bool_var(f"takes_{j}_{o}") for o in range(len(job.options))])
        self.times.append([])
        cp.add_exactly_one(self.takes[j])
        delays = [cp.new_int_var(0, horizon, f"delay_{j}_{n}") for n in range(max(len(o.dues) for o in job.options))]
        early = cp.new_int_var(0, horizon, f"early_{j}")
        for o, (option, takes) in enumerate(zip(job.options, self.takes[j], strict=True)):
            t = [cp.new_int_var(0, horizon, f"t_{j}_{o}_{k}") for k in range(len(option.operations) + 1)]
            self.times[j].append(t)
            rules = [t[k] >= release for k, release in option.releases]
            rules += [t[k] <= deadline for k, deadline in option.deadlines]
            rules += [delay >= t[k] - due for delay, (k, due) in zip(delays, option.dues, strict=False)]
            rules.append(early >= option.dues[-1].time - t[option.dues[-1].position])
            for k, op in enumerate(option.operations):
                longest = horizon if op.longest is None else op.longest
                if op.step > 1:
                    rules.append(
                        t[k + 1] - t[k] == op.step * cp.new_int_var(0, longest // op.step, f"circles_{j}_{o}_{k}")
                    )
                else:
                    rules += [t[k + 1] - t[k] >= op.shortest, t[k + 1] - t[k] <= longest]
                for start, end in self.graph.resources[op.resource].closures:
                    after = cp.new_bool_var("")
                    cp.add(t[k + 1] <= start).only_enforce_if(takes, ~after)
                    cp.add(t[k] >= end).only_enforce_if(takes, after)
            for rule in rules:
                cp.add(rule).only_enforce_if(takes)
        self.delays += delays
        self.costs.append(job.weight * LinearExpr.sum(delays) + job.early_weight * early)

    def add_pair(self, a: int, b: int) -> None:
        self.go_on()
        cp, jobs = self.cp, self.graph.jobs
        for (p, mine), (q, theirs) in product(enumerate(jobs[a].options), enumerate(jobs[b].options)):
            ta, tb, both = self.times[a][p], self.times[b][q], [self.takes[a][p], self.takes[b][q]]
            for (i, x), (k, y) in product(enumerate(mine.operations), enumerate(theirs.operations)):
                resource = self.graph.resources[x.resource]
                if x.resource != y.resource or resource.rule == "free":
                    continue
                before = cp.new_bool_var(f"before_{a}_{p}_{b}_{q}_{x.resource}")
                for leader, follower in resource.ends:
                    ahead, behind = resource.separation[x.group][y.group], resource.separation[y.group][x.group]
                    cp.add(tb[k + follower] >= ta[i + leader] + ahead).only_enforce_if(before, *both)
                    cp.add(ta[i + follower] >= tb[k + leader] + behind).only_enforce_if(~before, *both)
                for given, literal in (((x.resource, a, b), before), ((x.resource, b, a), ~before)):
                    if given in self.graph.orders:
                        cp.add_bool_or([literal])

    def offer(self, values: list[int]) -> None:
        options = tuple(next(o for o, takes in enumerate(job) if values[takes.index]) for job in self.takes)
        times = tuple(tuple(values[t.index] for t in self.times[j][o]) for j, o in enumerate(options))
        self.search.offer(Solution(options, times))


def run(search: Search) -> None:
    started = time.perf_counter()
    try:
        model = PlainModel(search)
    except Halted:
        return
    record_model(search, model.cp, search.goal.first, None, time.perf_counter() - started)
    finished, bound, _ = drive(search, model.cp, model.offer, search.prove, num_workers=search.workers)
    if bound is None:
        search.prove_infeasible()
        return
    search.prove(bound)
    if finished and search.goal.lexicographic:
        model.cp.add(model.worst <= bound)
        model.cp.minimize(model.total)
        second = drive(search, model.cp, model.offer, search.prove_second, num_workers=search.workers)
        search.prove_second(second.bound or 0)


def _export(search: Search, path: Path) -> None:
    write(search, PlainModel(search).cp, path)


METHOD = Method(
    "cpsat-plain",
    run,
    "a textbook CP-SAT model, as a second opinion",
    export=_export,
    proves=True,
    objectives=ALL_OBJECTIVES,
    rules=ALL_RULES,
)
