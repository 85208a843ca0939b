"""A sum, block by block.

The optima of disjoint blocks add up to a bound. If the blocks' best schedules also fit together, they are optimal.
Blocks start as the stretches between quiet moments, and those that turn out to interact are merged.
"""

from collections.abc import Callable, Collection, Sequence
from functools import cached_property

from acdr.methods import Search
from heuristics.anneal.sweep import in_parallel
from heuristics.dp.prover import Prover
from heuristics.excerpts import on_their_own
from heuristics.plan import Plan

BLOCK_EFFORT = 0.1  # of a block in the first round, which settles most of those between lulls
NEAR = 0.08  # the gap, as a share of the value, from which an exact search often closes it
SMALLEST, LARGEST = 8, 64  # jobs in a block. A longer busy period is cut, and its parts still give a bound.


class Block:
    """Some jobs on their own, perhaps merged from `parts`. `search` holds their best schedule and their bound."""

    def __init__(self, plan: Plan, jobs: list[int], memory: int, parts: Collection["Block"] = ()) -> None:
        self.plan, self.jobs, self._memory = plan, jobs, memory
        self.effort: float = max((part.effort for part in parts), default=BLOCK_EFFORT)
        self.tried: bool = any(part.tried for part in parts)  # whether some round has left it unproved
        self.search = plan.search.sub(on_their_own(plan.graph, jobs), plan.search.goal.only(plan.criterion))
        self.search.prove(sum(part.bound for part in parts))
        self.search.source = "blocks"

    @property
    def bound(self) -> int:
        return self.search.bound or 0

    @property
    def near(self) -> bool:
        """Whether a proof is in sight."""
        return self.bound >= (1 - NEAR) * (self.search.value or 0)

    @cached_property
    def prover(self) -> Prover:
        return Prover(self.search, self.plan.cap, self._memory)

    def by_dp(self) -> None:
        """Spend this round's effort on the dynamic program."""
        if not self.search.first_proved:
            self.prover.work(self.effort, rest=True)


class Blocks:
    """`solve` works on one block, with about its effort and a number of workers."""

    def __init__(self, plan: Plan, memory: int, solve: Callable[[Block, int], object]) -> None:
        self.plan, self._memory, self._solve_alone = plan, memory, solve
        self.blocks = [Block(plan, jobs, memory) for jobs in plan.busy_periods(SMALLEST, LARGEST)]
        self._of = {job: block for block in self.blocks for job in block.jobs}

    def open(self, jobs: Sequence[int]) -> bool:
        """Whether any of these jobs is in a block that may still be improved."""
        return any(self.plan.sum(block.jobs) > block.bound for block in {self._of[job] for job in jobs})

    def doubt(self) -> float:
        """The effort that the open blocks are about to get, less where their gaps are small."""
        values = [self.plan.sum(block.jobs) for block in self.blocks]
        return sum(
            b.effort * min(1, (1 - b.bound / value) / NEAR)
            for b, value in zip(self.blocks, values, strict=True)
            if value
        )

    def run(self, turn: int) -> None:
        plan, search = self.plan, self.plan.search
        waiting = [block for block in self.blocks if not block.search.first_proved and self.open(block.jobs)]
        while not search.stopped:
            workers = plan.workers if len(waiting) == 1 else 1
            in_parallel(lambda block: self._solve(block, workers), waiting, plan.workers)  # noqa: B023
            waiting = self._fit_together(LARGEST << turn // 2)
            plan.publish("dp blocks")
            prove_sum(search, sum(block.bound for block in self.blocks), "dp blocks")
            if not waiting or search.proved:
                break

    def _solve(self, block: Block, workers: int) -> None:
        part, search = block.search, self.plan.search
        if search.stopped or search.proved:
            return
        part.offer(self.plan.part(block.jobs))
        self._solve_alone(block, workers)
        search.count(
            **{name: float(part.statistics.pop(name)) for name in ("nodes", "labels") if name in part.statistics}
        )
        if "unproved" in part.statistics:
            search.note(str(part.statistics["unproved"]))
        if not part.first_proved and part.best is not None:
            self.plan.splice(block.jobs, part.best, "dp blocks")
            block.effort *= 4 if block.near else 1.5
            block.tried = True

    def _fit_together(self, largest: int) -> list[Block]:
        """Splice in each proved optimum, or else merge its block with those in its way. Returns the merged blocks."""
        merged = []
        for block in self.blocks.copy():
            best = block.search.best if block.search.first_proved else None
            if best is None or self._of[block.jobs[0]] is not block or not self.open(block.jobs):
                continue
            parts = dict.fromkeys(self._of[job] for job in sorted(self.plan.splice(block.jobs, best, "dp blocks")))
            parts[block] = None
            jobs = [job for part in parts for job in part.jobs]
            if len(parts) > 1 and len(jobs) <= largest:
                merged.append(Block(self.plan, jobs, self._memory, parts))
                self.blocks = [other for other in self.blocks if other not in parts] + merged[-1:]
                self._of |= dict.fromkeys(jobs, merged[-1])
        return [block for block in merged if self._of[block.jobs[0]] is block]


def prove_sum(search: Search, bound: int, source: str) -> None:
    """Claim a bound on the sum that a search minimises, whether that comes first or breaks the tie."""
    if search.goal.lexicographic:
        search.prove_second(bound)
    else:
        search.prove(bound, source)
