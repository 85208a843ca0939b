"""What a solver that computes in floating point can prove of a model whose optimum is whole.

With a coefficient above 500,000, a binary within 1e-6 of a whole number could move a time by half a second, so no claim
counts. Nor does any with a scaled weight above 1e9. Otherwise a bound counts less three margins: 0.01, a millionth of
the bound, and 1e-7 of the largest weight times the widest window.
"""

import math

import pulp

TOLERANCE = 1e-6  # HiGHS and CBC take a number this close to a whole one for whole
DUAL_TOLERANCE = 1e-7  # and a reduced cost this small for zero
LARGEST_FACTOR = 0.5 / TOLERANCE  # beyond this, a binary that passes for whole moves a time by half a second
LARGEST_WEIGHT = 1e9  # beyond this, rounding in the largest weight alone passes the dual tolerance

LONG_TIMES = "the times in the model are too far apart for the MILP solver's tolerances, which cpsat does not have"
WIDE_WEIGHTS = "the weights have too many digits for the MILP solver's tolerances, which cpsat does not have"
WITHIN_TOLERANCE = "the gap that is left lies within the MILP solver's tolerances, which cpsat does not have"
CONTRADICTED = "the MILP solver's bound was above a valid schedule, and was dropped"


class Tolerance:
    """`doubt` says why no claim about this problem counts. If it is None, bounds count less a margin."""

    def __init__(self, problem: pulp.LpProblem) -> None:
        factor = max((abs(factor) for row in problem.constraints() for factor in row.values()), default=0)
        weight = max(map(abs, problem.objective.values()))
        width = max(variable.upBound - variable.lowBound for variable in problem.variables())
        self.doubt = WIDE_WEIGHTS if weight > LARGEST_WEIGHT else None
        if factor > LARGEST_FACTOR:
            self.doubt = LONG_TIMES
        # The solver scales the weights, so a reduced cost that it overlooks is a share of the largest.
        self._margin = 0.01 + DUAL_TOLERANCE * weight * width

    def proved(self, bound: float) -> int:
        """The whole number that the solver's bound proves."""
        if self.doubt or not math.isfinite(bound):
            return 0
        return max(0, math.ceil(bound - self._margin - TOLERANCE * abs(bound)))
