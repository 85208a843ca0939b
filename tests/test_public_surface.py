"""What was released stays. Adding a name is free."""

from pathlib import Path

from tests.support.surface import parameters, surface

RELEASED = Path(__file__).parent / "stored" / "surface.txt"


def lost(released, current):
    gone = [owner for owner in released if owner not in current]
    return gone + [f"{owner}: {n}" for owner in current for n in released.get(owner, ()) if n not in current[owner]]


def test_nothing_that_was_released_has_disappeared():
    lines = (line.partition(" ->") for line in RELEASED.read_text().splitlines())
    assert lost({owner: names.split() for owner, _, names in lines}, surface()) == []


def test_only_a_change_that_breaks_a_caller_counts_as_a_loss():
    def lost_in(function):
        return lost({"f": list(parameters(lambda a, b=1: None))}, {"f": list(parameters(function)), "g": []})

    assert lost_in(lambda a, b=1, c=2: None) == []
    assert lost_in(lambda a, c=2, b=1: None) == ["f: 1:b"]
    assert lost_in(lambda a, b: None) == ["f: b="]
    assert lost({"f": []}, {}) == ["f"]
