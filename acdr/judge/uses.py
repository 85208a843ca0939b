"""A flight's stay on one resource, as the judge reads it from a plan."""

from dataclasses import dataclass

from acdr.model.flight import Flight


@dataclass(slots=True)
class Use:
    """`runway` and `fix` are those of the route that the flight takes, and it is under the `condition`."""

    enters: int
    leaves: int
    flight: Flight
    runway: str
    fix: str | None
    condition: str
