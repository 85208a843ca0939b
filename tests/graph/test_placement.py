from acdr.graph import AlternativeGraph, Job, Mark, Operation, Option, Resource
from acdr.graph.placement import greedy


def pair(deadline):
    option = Option("o", (Operation(0, 0, 2, 2),), (Mark(1, 6),), (Mark(0, 4),), (Mark(0, deadline),))
    return AlternativeGraph((Resource("a", "ordered", ((1,),)),), (Job("x", (option,)), Job("y", (option,))))


def test_a_leading_stay_of_whole_steps_on_a_shared_resource_is_placed_or_refused():
    assert greedy(pair(4)) is None
    assert [times[0] for times in greedy(pair(9), False, bool).times] == [4, 5]
