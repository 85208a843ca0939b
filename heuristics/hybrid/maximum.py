"""The least maximum delay: annealing and exact work on critical sets take turns, with growing effort."""

from collections.abc import Callable

from acdr.methods import Search
from heuristics.anneal import annealers_beside, chunk, max_share
from heuristics.anneal.annealers import MaxAnnealer
from heuristics.anneal.tables import headway
from heuristics.dp.prover import MEMORY, Prover
from heuristics.hybrid.critical import CriticalSets

GLANCE = 0.03
LEARNING = 2  # times the effort of a critical set
LEARNING_ALONE = 12  # the same where a proof is likely, and other workers see to the annealing
MOST_JOBS = 100  # that are learned about all at once
MOST_HEADWAYS = 12  # of delay, beyond which too many of them can meet
PROVABLE_HEADWAYS = 5  # up to which learning often ends in a proof, however wide the gap still is
FIRST_EFFORT = 0.05
MOVES_PER_EFFORT = 500_000


def minimise_max(search: Search, annealer: MaxAnnealer, between: Callable[[float], object] = bool) -> None:
    """`between` is called with the effort of each round that ends with no proof in sight."""
    deadline = search.time_limit * max_share(search)
    critical = CriticalSets(search, deadline)
    # A limit on shifts leaves the dynamic program few states, and is what CP-SAT finds hardest.
    prover = Prover(search, None, MEMORY) if search.graph.shift else None

    def busy() -> bool:
        return not search.first_proved and not search.stopped and search.elapsed < deadline

    effort, patience = FIRST_EFFORT, min(5 * len(search.graph.jobs) ** 2, 2 * chunk(search))
    unit = headway(search.graph)

    def learnable(headways: int) -> bool:
        few = len(search.graph.jobs) <= MOST_JOBS
        return few and critical.learner.usable and (search.value or 0) <= headways * unit

    def learn(effort: float) -> None:
        if learnable(MOST_HEADWAYS):
            critical.learner.work(effort)

    learn(GLANCE)  # most hours end here, before a thread is started
    with annealers_beside(search):
        while busy():
            _anneal(annealer, patience, busy)
            critical.run(effort, annealer.suspect)
            learn(effort * (LEARNING_ALONE if search.workers > 1 and learnable(PROVABLE_HEADWAYS) else LEARNING))
            if prover is not None and not prover.finished and busy():
                prover.work(2 * effort)
            if busy() and not learnable(PROVABLE_HEADWAYS):
                between(effort)
            effort *= 2
            patience = chunk(search) + int(effort * MOVES_PER_EFFORT * (4 if critical.overwhelmed else 1))


def _anneal(annealer: MaxAnnealer, patience: int, busy: Callable[[], bool]) -> None:
    """Until so many moves in a row have not lowered the maximum delay."""
    search, idle = annealer.search, 0
    while idle < patience and annealer.usable and busy():
        moves, before = min(patience, chunk(search)), search.value
        annealer.run(moves)
        idle = idle + moves if search.value == before else 0
