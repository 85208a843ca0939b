"""The default method. Annealing finds schedules and exact models prove them, in rounds of growing effort.

Efforts are counted in moves and in CP-SAT's deterministic time, so that a run with one worker repeats.
"""

from contextlib import nullcontext
from itertools import count

from acdr.graph import Solution
from acdr.graph.placement import first_in_first_out
from acdr.methods import Search
from acdr.methods.run import GRACE
from heuristics.anneal import settle_others
from heuristics.anneal.annealers import MaxAnnealer
from heuristics.anneal.sweep import sweep
from heuristics.dp.blocks import Blocks
from heuristics.dp.prover import MEMORY, bare
from heuristics.dp.whole import Whole
from heuristics.flat import FAR
from heuristics.hybrid.exact import exact_whole, exact_windows, solve_block
from heuristics.hybrid.maximum import minimise_max
from heuristics.hybrid.overload import Drains, Overload, first_sweeps
from heuristics.hybrid.tight_spots import any_schedule
from heuristics.plan import Plan
from heuristics.tidying import tidy

DP_GLANCE = 0.3  # on bare runways, this much of dp often settles a sum before anything else is set up
FIFO_SECONDS = 5e-5  # for each job, at best
BOUNDS_SECONDS = 3e-4  # for each job, to set up the blocks and dp, which nothing interrupts
FIRST_EFFORT = 0.05
MOVES_PER_DOUBT = 3_000_000


def run(search: Search) -> None:
    search.prove(0)
    annealer = None
    if FIFO_SECONDS * len(search.graph.jobs) > max(search.remaining / 3, GRACE / 2):
        annealer = MaxAnnealer(search)
        annealer.run(0, FAR)  # FIFO would take much of the time, and this is several times quicker
    if annealer is None or search.best is None:
        search.offer(first_in_first_out(search.graph), "fifo")
    solve(search, annealer)
    settle_others(search)
    tidy(search)


def solve(search: Search, annealer: MaxAnnealer | None = None) -> None:
    whole = None
    if search.graph.jobs and not search.goal.minimax and not search.proved and bare(search.graph):
        whole = Whole(search, MEMORY // search.workers)
        whole.work(DP_GLANCE)
    if search.proved or search.stopped or not search.graph.jobs:
        return
    annealer = annealer or MaxAnnealer(search)
    any_schedule(search, annealer)
    if search.best is not None and search.goal.minimax:
        overload = Overload(search, annealer)
        overload.start()
        minimise_max(search, annealer, overload.between)
    if search.best is not None and search.goal.summed and not search.proved and not search.stopped:
        _minimise_sum(search, search.best, whole)


def _minimise_sum(search: Search, start: Solution, whole: Whole | None) -> None:
    plan, turns = Plan(search, start), count()
    drains = Drains(plan)
    drains.run()
    first_sweeps(plan, turns)
    if (search.goal.minimax and not search.first_proved) or search.remaining < BOUNDS_SECONDS * len(plan.flown):
        while not search.stopped and sweep(plan, next(turns)):  # no bound would hold, or there is no time for one
            pass
        return
    blocks = Blocks(plan, MEMORY // search.workers, solve_block)
    for round_ in count():
        if round_ or not search.goal.minimax:  # most tie-breaks are settled in the first round
            whole = whole or Whole(search, MEMORY // search.workers)
        with whole.beside(plan, FIRST_EFFORT * 4 ** (round_ + 1)) if whole else nullcontext():
            blocks.run(round_)
            drains.run()
            moves = blocks.doubt() * MOVES_PER_DOUBT
            while (
                moves > 0 and not (search.proved or search.stopped) and (made := sweep(plan, next(turns), blocks.open))
            ):
                moves -= made
            exact_windows(plan, round_, blocks.open)
        exact_whole(plan, FIRST_EFFORT * 4 ** (round_ + 1))
        if search.proved or search.stopped:
            return
