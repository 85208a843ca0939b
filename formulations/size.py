"""The statistics that describe one of the models that a run builds."""

from acdr.methods import Search
from acdr.methods.search import in_units
from acdr.model.objectives import Criterion


def record_size(search: Search, criterion: Criterion, upper: int | None, variables: int, constraints: int) -> None:
    """Describe the model that minimises `criterion` up to the value `upper`, and forget the one described before."""
    name = criterion.label
    if upper is not None:
        name += f" up to {round(in_units(search, upper) or 0, 6) if criterion.weighted else upper}"
    search.statistics.pop("relaxation", None)
    search.statistics.update(measured_model=name, variables=variables, constraints=constraints)
