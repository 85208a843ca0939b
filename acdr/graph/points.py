"""One time point for the nodes at which a job's routes enter or leave the same resource."""

from functools import lru_cache

Chains = tuple[tuple[int, ...], ...]  # the resources along each route of a job


@lru_cache(1024)
def share_points(chains: Chains) -> list[list[int]]:
    """Number the nodes of a job's routes, giving one number to as many as no route tells apart."""
    members = {(r, k): {r: k} for r, resources in enumerate(chains) for k in range(len(resources) + 1)}

    def merge(one: tuple[int, int], other: tuple[int, int]) -> None:
        if members[one].keys().isdisjoint(members[other]):
            union = members[one] | members[other]
            for node in union.items():
                members[node] = union

    for r, resources in enumerate(chains):
        for earlier in range(r):
            merge((earlier, 0), (r, 0))
            merge((earlier, len(chains[earlier])), (r, len(resources)))
            for k, resource in enumerate(resources):
                if resource in chains[earlier]:
                    position = chains[earlier].index(resource)
                    merge((earlier, position), (r, k))
                    merge((earlier, position + 1), (r, k + 1))
    numbers: dict[int, int] = {}
    return [
        [numbers.setdefault(id(members[r, k]), len(numbers)) for k in range(len(resources) + 1)]
        for r, resources in enumerate(chains)
    ]
