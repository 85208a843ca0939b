"""What a formulation hands to `acdr.formulate`."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Expression = Any  # a variable or a linear expression of CP-SAT or of PuLP


@dataclass(frozen=True)
class Formulated:
    """The answer to `Method.formulate(search, without)`: a model of the search's graph, in the graph's units.

    The graph's deadlines limit every job. The model makes all its `reductions` but those that `without` names.
    """

    native: Any  # a CpModel or an LpProblem, which minimises the first of the `criteria`
    routes: Sequence[Mapping[int, Expression]]  # for each job, the binary of each option that it can take
    times: Sequence[Mapping[int, Sequence[Expression]]]  # for each job and option, its nodes' times if it is taken
    criteria: Sequence[Expression]
    possible: bool  # False if some job cannot keep its deadlines, which the model then lacks
    job_names: Sequence[str]  # as parts of a variable's name
    reductions: tuple[str, ...]
    proved: Callable[[float], int]  # the whole bound on a criterion that follows from the solver's
    write: Callable[[Path], None]
    doubt: str | None = None  # why none of the solver's claims counts
