"""What the two MILP models share: a PuLP problem, a quick way to add rows, and route binaries."""

from collections.abc import Sequence

import pulp

from acdr.graph import AlternativeGraph, Solution
from acdr.model.objectives import Criterion
from formulations.naming import Names

Terms = list[tuple[pulp.LpVariable, float]]


def total(terms: Terms) -> pulp.LpAffineExpression:
    summed: dict[pulp.LpVariable, float] = {}
    for variable, factor in terms:
        summed[variable] = summed.get(variable, 0) + factor
    return pulp.LpAffineExpression(summed)


class LinearModel:
    """A minimisation whose optimum is a whole number. Subclasses say how it maps to schedules."""

    def __init__(self, graph: AlternativeGraph) -> None:
        self.graph = graph
        self.names = Names(graph)
        self.problem = pulp.LpProblem("acdr", pulp.LpMinimize)
        self.route: list[dict[int, pulp.LpVariable]] = []
        self.rows = 0

    def read(self) -> Solution:
        """The routes and rough times in the variables' values."""
        raise NotImplementedError

    def add_criterion(self, criterion: Criterion) -> Terms:
        """A sum that is at least the value of a `criterion`."""
        raise NotImplementedError

    def node_times(self, job: int) -> dict[int, list[pulp.LpVariable | pulp.LpAffineExpression]]:
        """For each option of a `job`, the times of its nodes. They are whole, and hold if the option is taken."""
        raise NotImplementedError

    def start_from(self, solution: Solution) -> bool:
        """Give every variable its value in a solution. False if the model does not hold that solution."""
        return False

    def variable(self, name: str, low: float, high: float, whole: bool = False) -> pulp.LpVariable:
        return self.problem.add_variable(name, low, high, pulp.LpInteger if whole else pulp.LpContinuous)

    def row(self, kind: str, terms: Terms, least: float, equal: bool = False) -> None:
        """Add sum(terms) >= least, or with `equal` an equation."""
        sense = pulp.LpConstraintEQ if equal else pulp.LpConstraintGE
        self.rows += 1
        self.problem.addConstraint(pulp.LpConstraint(total(terms), sense, f"{kind}_{self.rows}", least))

    def add_routes(self, job: int, options: Sequence[int]) -> None:
        self.route.append({k: self.variable(self.names.route(job, k), 0, 1, whole=True) for k in options})
        self.row("one_route", [(variable, 1) for variable in self.route[job].values()], 1, equal=True)

    def minimise(self, terms: Terms) -> None:
        # PuLP would put in a variable of its own for an empty objective.
        self.problem.setObjective(total(terms or [(self.variable("zero", 0, 0), 1)]))

    def chosen(self) -> list[int]:
        return [max(routes, key=lambda k: routes[k].varValue or 0) for routes in self.route]
