"""Writing a formulation's model to a file."""

import math
from pathlib import Path
from typing import Any

from acdr.cases.loading import load
from acdr.graph import build
from acdr.io.files import PathLike, replacing
from acdr.methods.registry import find_method, installed
from acdr.methods.search import search_for
from acdr.model.errors import InputError
from acdr.model.instance import Instance
from acdr.model.objectives import ObjectiveName
from acdr.model.settings import Settings
from acdr.model.terms import RouteSet


def export(
    instance: Instance | PathLike,
    path: PathLike,
    *,
    model: int = 2,
    method: str | None = None,
    routes: RouteSet = "all",
    objective: ObjectiveName | None = None,
    threshold: int | None = None,
    **options: Any,
) -> None:
    """Write an exact method's model to a file, for use in another solver.

    The model's optimum is that of the objective's first criterion, so it has no tie-break for "max-then-total".

    Args:
        instance: An instance, or a path or bundled name that `acdr.load` can read without further keywords.
        path: The file to write. A MILP takes the suffix .lp or .mps, and a CP-SAT model takes .pbtxt or .pb.
        model: 1 or 2, as in `acdr.solve`.
        method: The method whose model to write. The default is "milp" or "cpsat", according to the suffix.
        routes: The routes that a flight may take, as in `acdr.solve`.
        objective: What to minimise, as in `acdr.solve`.
        threshold: The threshold of the objective "late", as in `acdr.solve`.
        **options: Options of the method, such as `big_m="loose"` for "milp".

    Raises:
        InputError: The method has no model to write, or does not support the suffix, the objective, an option or a rule
            of the instance. It is also raised if the file cannot be written.

    Examples:
        >>> from pathlib import Path
        >>> acdr.export("fco-15", "model.lp")
        >>> [line for line in Path("model.lp").read_text().splitlines() if line.istitle() and ":" not in line]
        ['Minimize', 'Subject To', 'Bounds', 'Generals', 'Binaries', 'End']
    """
    if not isinstance(instance, Instance):
        instance = load(instance)
    found = find_method(method or ("cpsat" if Path(path).suffix.lower() in (".pbtxt", ".pb", ".txt") else "milp"))
    if found.export is None:
        able = ", ".join(other.name for other in installed() if other.export)
        raise InputError(f"{found.name} has no model to export; use {able}")
    objective = objective or instance.default_objective
    settings = Settings.of(model, objective, threshold, routes, math.inf, 1, 0, options=options)
    search = search_for(build(instance, model, routes), settings, instance)
    found.refuse_unknown(objective, options, search.graph.rules, installed)
    with replacing(path) as scratch:
        found.export(search, scratch, **options)
        _confirm_whole(scratch)


def _confirm_whole(path: Path) -> None:
    """A solver's own writer may stop in silence when there is no room. One more byte then fails too, with the cause."""
    with path.open("ab", buffering=0) as file:
        size = file.tell()
        file.write(b"\0")
        file.truncate(size)
    if size == 0:
        raise InputError("the method wrote no model")
