"""The kernels that `auto` calls. Importing this module imports numba."""

from functools import cache

from acdr.methods import Search
from acdr.model.objectives import LEAST_MAX
from heuristics import anneal, dp, learning
from heuristics.compiled import warm_up
from heuristics.hybrid.capacity import capacity_bound


def prepare_for(search: Search | None) -> None:
    """Compile or load those that a `search` can need, or for None all of them."""
    anneal.prepare()
    _prepare_capacity()
    if search is None or search.goal.minimax:
        learning.prepare()
    if search is None or search.goal.summed or search.graph.shift:
        dp.prepare()


@cache
def _prepare_capacity() -> None:
    warm_up(lambda graph: capacity_bound(graph, 0, 1, 1, Search(graph, LEAST_MAX, 1).halt.flag))
