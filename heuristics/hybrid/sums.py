"""The least sum: bounds on blocks of jobs and annealing take turns, with dp on all jobs beside them."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext, suppress
from itertools import count

from acdr.graph import Solution
from acdr.methods import Search
from formulations.cpsat import strategy
from formulations.cpsat.limits import OutOfRange
from formulations.reduction import Cap, Halted, cap_for
from heuristics.anneal import hurried
from heuristics.anneal.queues import FEWEST_MOVES
from heuristics.anneal.sweep import drain_all, sweep
from heuristics.anneal.tables import headway
from heuristics.dp.blocks import Block, Blocks
from heuristics.dp.prover import MEMORY, bare
from heuristics.dp.whole import Whole
from heuristics.hybrid.tuning import SUMS
from heuristics.plan import Plan


def minimise_sum(search: Search, start: Solution, whole: Whole | None) -> None:
    plan, turns = Plan(search, start), count()
    drains = Drains(plan)
    drains.run()
    for _ in range(SUMS.first_sweeps):
        sweep(plan, next(turns))
    if (search.goal.minimax and not search.first_proved) or search.remaining < SUMS.setup_seconds * len(plan.flown):
        while not search.stopped and sweep(plan, next(turns)):  # no bound would hold, or there is no time for one
            pass
        return
    blocks = Blocks(plan, MEMORY // search.workers, solve_block)
    for round_ in count():
        if round_ or not search.goal.minimax:  # most tie-breaks are settled in the first round
            whole = whole or Whole(search, MEMORY // search.workers)
        with whole.beside(plan, SUMS.first_effort * 4**round_) if whole else nullcontext():
            blocks.run(round_)
            drains.run()
            _sweep_open_blocks(blocks, turns)
        if search.proved or search.stopped:
            return


def solve_block(block: Block, workers: int) -> None:
    """First dp, and then CP-SAT within the windows that its bounds leave."""
    part, plan = block.search, block.plan
    part.workers = workers
    if plan.cap is not None and not block.tried and not bare(part.graph):
        # The proved maximum makes windows so narrow that CP-SAT mostly needs no help.
        return _by_cpsat(block, [part.value] * len(block.jobs))
    block.by_dp()
    if not part.first_proved and part.value is not None and (block.near or len(block.jobs) <= SUMS.few_jobs):
        _by_cpsat(block, block.prover.spare(part.value - 1))


def _by_cpsat(block: Block, limits: Sequence[int | None]) -> None:
    """No job may cost more than its limit."""
    plan, caps = block.plan, []
    for job, most in zip(block.search.graph.jobs, limits, strict=True):
        late, early = cap_for(job, plan.criterion, most)
        caps.append(Cap(late if plan.cap is None else min(plan.cap, late or 0), early))
    try:
        with suppress(Halted):
            strategy.minimise_sum(block.search, block.effort, caps)
    except OutOfRange:
        plan.search.note("the weights are too large, or have too many decimals, for the 64 bits of an exact model")


def _sweep_open_blocks(blocks: Blocks, turns: Iterator[int]) -> None:
    """Anneal the blocks that are not proved, for longer where their gaps are wide."""
    search, moves = blocks.plan.search, blocks.doubt() * SUMS.moves
    while (
        moves > 0 and not (search.proved or search.stopped) and (made := sweep(blocks.plan, next(turns), blocks.open))
    ):
        moves -= made


class Drains:
    """The drains that a sum gets before it is swept. A sweep alone cannot shorten a queue, as it pins the followers."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self._turns = plan, count()
        self._moves: float = SUMS.drain_moves
        self._suited = plan.cap is None and not bare(plan.graph)

    def run(self) -> None:
        """Drain for longer the more delay there is. The next round gets more if this one gains, or else less."""
        plan, search, made, before = self.plan, self.plan.search, 0, self.plan.search.value
        while self._suited and not (search.stopped or hurried(search)) and self._worth(made):
            made += drain_all(plan, next(self._turns))
        self._moves *= 0.5 if search.value == before else 2

    def _worth(self, made: int) -> bool:
        plan, jobs, value = self.plan, len(self.plan.flown), self.plan.search.value or 0
        waiting = min(jobs, 2 * (plan.score(range(jobs)).total / headway(plan.graph) - SUMS.calm * jobs))
        gap = (value - (plan.search.bound or 0)) / max(1, value)
        return made + FEWEST_MOVES * jobs < self._moves * min(1, gap / SUMS.wide_gap) ** 2 * waiting
