"""The figures by which `auto` divides its time on the maximum delay. `tuning` explains their units."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Maximum:
    """The rounds on the maximum delay."""

    first_learning: float = 0.03
    """The effort of clause learning before the first round. It settles most hours before a thread is started."""
    first_effort: float = 0.05
    """The effort of each exact search in the first round. It doubles from round to round."""
    moves: int = 500_000
    """The moves without a gain after which annealing gives way, for each effort: about as long as exact work takes."""
    long_traffic: int = 400
    """The jobs above which the first round anneals only briefly, since critical sets lower a few peaks sooner."""
    far_from_proof: int = 10
    """How many times more moves annealing gets if even a critical set is too hard, as above capacity."""
    learning: int = 2
    """How many times a round's effort clause learning gets on all jobs."""
    learning_near_proof: int = 12
    """The same where a proof is likely and other workers see to the annealing."""
    learned_jobs: int = 100
    """The most jobs that are learned about at once. With more, a critical set proves the same sooner."""
    learned_headways: int = 12
    """The longest delay that is learned about at once. Beyond it, too many jobs can meet."""
    provable_headways: int = 5
    """The delay up to which learning often ends in a proof, however wide the gap still is."""
    first_size: int = 10
    """The jobs of the first critical set. In ordinary traffic, fewer than these force the worst delay."""
    growth: float = 1.6
    """By how much a critical set grows when it neither proves the worst delay nor lowers it."""
    steps: int = 4
    """The critical sets in a round, with one more for each 100 jobs, since a day has several peaks."""
    capacity_jobs: int = 120
    """The jobs of the capacity bound, which is about an hour of the heaviest traffic."""
    first_capacity_jobs: int = 80
    """The last of those, which are tried first. Light traffic before a peak has many orders and adds little."""
    capacity_labels: int = 4_000_000
    """The labels that the capacity bound makes for each effort."""
    guided_jobs: int = 60
    """The jobs that are scheduled again along the capacity bound's order, which is about one busy period."""
    near_proof: float = 0.8
    """The bound, as a share of the value, from which the capacity bound tries to prove the value in one step."""
    proof_labels: int = 8
    """How many times more labels that step gets than a step of bisection, since it can end the run."""


MAXIMUM = Maximum()
