"""What all jobs with the same routes have in common: their points in time, their choices, and the arcs among those.

Views are numbered as if the job were the only one. A set of options is a bit mask.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

from acdr.graph import Operation
from acdr.graph.points import share_points
from heuristics.learning.trail import FIRST_VIEW, TRUE, ZERO

Arc = tuple[int, int, int, int, int, int]
Routes = tuple[tuple[Operation, ...], ...]
Lengths = dict[tuple[int, int], dict[int, int]]  # by source and target, and then by option


class Shape:
    """`orderly` tells the resources on which no two jobs can tie. `span` is the longest that a job can be held."""

    def __init__(self, routes: Routes, orderly: Sequence[bool], span: int) -> None:
        self.routes = routes
        chains = tuple(tuple(op.resource for op in route) for route in routes)
        self.paths = [[FIRST_VIEW + 2 * point for point in path] for path in share_points(chains)]
        self.points = len({view for path in self.paths for view in path})
        self.variables = self.points
        self.all = (1 << len(routes)) - 1
        self._holds = {self.all: TRUE, 0: ZERO}
        self.taken = [self.holds(1 << option) for option in range(len(routes))]
        self.arcs: list[Arc] = []
        self.circles: list[tuple[int, int, int, int]] = []  # a choice, the stay's ends, and the length that it asks
        self.stays: list[list[int]] = []  # resource, entry, exit, its choice, and its range of `groups`
        self.groups: list[tuple[int, int]] = []  # a separation group and its choice
        self._stays(span)
        self._durations()
        moves: dict[tuple[int, int], int] = defaultdict(int)
        for option, resources in enumerate(chains):
            for move in pairwise((-1, *resources, -1)):
                moves[move] |= 1 << option
        # For each resource, the one that is always used just before it and just after, if jobs keep their order there.
        self.beside = [[-1, -1] for _ in orderly]
        self.moves = []
        for (one, other), options in moves.items():
            if min(one, other) >= 0 and orderly[one] and orderly[other]:
                self.moves.append((one, other, self.holds(options)))
                self.beside[other][0] = one if sum(b == other for _, b in moves) == 1 else -1
                self.beside[one][1] = other if sum(a == one for a, _ in moves) == 1 else -1
        self.common = [r for r in chains[0] if orderly[r] and all(r in resources for resources in chains)]
        self.clauses = self._logic()

    def holds(self, options: int) -> int:
        """The choice that holds when the job takes one of these options."""
        if options not in self._holds:
            view = self._choice()
            self._holds[options], self._holds[self.all ^ options] = view, view ^ 1
        return self._holds[options]

    def choices(self) -> Iterable[tuple[int, int]]:
        """Each set of options that has a variable of its own, and the view that holds on it."""
        return ((options, view) for options, view in self._holds.items() if view >= FIRST_VIEW and not view & 1)

    def conditional(self, lengths: Lengths) -> Iterable[Arc]:
        """For each length, one arc that holds on all options that ask at least as much, if they have a choice."""
        for (source, target), asked in lengths.items():
            for length in set(asked.values()):
                options = sum(1 << option for option, own in asked.items() if own >= length)
                if options in self._holds:
                    yield source, target, length, self._holds[options], TRUE, TRUE
                else:
                    yield from (
                        (source, target, length, self.taken[k], TRUE, TRUE) for k in asked if asked[k] == length
                    )

    def _choice(self) -> int:
        self.variables += 1
        return FIRST_VIEW + 2 * self.variables - 2

    def _durations(self) -> None:
        """Also between the points that all routes pass, so that times carry over before a route is chosen."""
        shared = set.intersection(*map(set, self.paths))
        lengths: Lengths = defaultdict(dict)
        for option, (route, path) in enumerate(zip(self.routes, self.paths, strict=True)):
            spans = {*pairwise(range(len(path))), *pairwise(k for k, view in enumerate(path) if view in shared)}
            for start, end in sorted(spans):
                lengths[path[start], path[end]][option] = sum(op.shortest for op in route[start:end])
                if all(op.longest is not None for op in route[start:end]):
                    lengths[path[end], path[start]][option] = -sum(op.longest or 0 for op in route[start:end])
        self.arcs += self.conditional(lengths)

    def _stays(self, span: int) -> None:
        stays: dict[tuple[int, int, int], dict[int, int]] = defaultdict(lambda: defaultdict(int))
        holdings: dict[tuple[int, int, int, int], int] = defaultdict(int)
        for option, (route, path) in enumerate(zip(self.routes, self.paths, strict=True)):
            for op, (enter, leave) in zip(route, pairwise(path), strict=True):
                stays[op.resource, enter, leave][op.group] |= 1 << option
                if op.step > 1:
                    holdings[enter, leave, op.step, op.longest or 0] |= 1 << option
        for stay, groups in sorted(stays.items()):
            first = len(self.groups)
            self.groups += [(group, self.holds(options)) for group, options in groups.items()]
            self.stays.append([*stay, self.holds(sum(groups.values())), first, len(self.groups)])
        for (enter, leave, step, longest), options in holdings.items():
            there, fewer = self.holds(options), TRUE
            for length in range(step, min(longest, span + step) + 1, step):
                more = self._choice()
                self.arcs += [
                    (enter, leave, length, there, more, TRUE),
                    (leave, enter, step - length, there, more ^ 1, TRUE),
                    (more, fewer, 0, TRUE, TRUE, TRUE),
                ]
                self.circles.append((more, enter, leave, length))
                fewer = more
            if longest > span + step:
                self.arcs.append((leave, enter, -span, there, TRUE, TRUE))

    def _logic(self) -> list[list[int]]:
        """Make the choices agree on one option. An arc of length 0 between two choices is an implication."""
        sets = sorted((options for options in self._holds if options), key=int.bit_count)
        self.arcs += [
            (self._holds[small], self._holds[large], 0, TRUE, TRUE, TRUE)
            for small, large in combinations(sets[:-1], 2)
            if small & large == small and self._holds[small] < self._holds[large]  # the others are mirror images
        ]
        return [
            [self._holds[options] ^ 1, *(view for k, view in enumerate(self.taken) if options >> k & 1)]
            for options in sets
            if options.bit_count() > 1 and len(self.routes) > 2
        ]
