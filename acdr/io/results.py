"""Results as JSON files."""

from collections.abc import Sequence
from typing import Any

from acdr.io.decoding import decode, decode_table
from acdr.io.documents import check_format, parse_json, to_json, validated
from acdr.io.files import PathLike, about, read_bytes
from acdr.io.remembering import recalled
from acdr.model import limits
from acdr.model.conditions import Conditions
from acdr.model.errors import InputError, quote
from acdr.model.instance import Instance
from acdr.model.result import Result
from acdr.model.schedule import FlightPlan, Schedule


def load_result(path: PathLike, instance: Instance | None = None, *, forget: bool = False) -> Result:
    """Read a result that was saved as JSON.

    Args:
        path: The file.
        instance: The instance that was solved. A result needs its instance to be tabulated, drawn or explained. The
            result's `problem` is this instance with the closures, pins, latest times and shift limit that the file
            remembers.
        forget: Whether to ignore all that the file remembers, and take the instance as it is.

    Returns:
        The result. Its schedule is not judged again: `acdr.check` does that. A remembered restriction that
        does not fit the instance is dropped, with a `UserWarning`.

    Raises:
        InputError: The file cannot be read or is not a result.

    Examples:
        >>> case = acdr.load("fco-15")
        >>> acdr.save(acdr.solve(case), "result.json")
        >>> acdr.load_result("result.json", case)
        <Result fco-15: auto, optimal, value 4, bound 4>
    """
    with about(path):
        result = validated(Result, _document(path))
        if forget:
            result = result.replace(remembered=None)
        if instance is None:
            return result
        return result.of(recalled(instance, result.remembered, end_of(result.flights))[0])


def end_of(plans: Sequence[FlightPlan]) -> int | None:
    """The last time of a schedule."""
    return max((time for plan in plans for time in plan.times), default=None)


def remembered_in(document: dict[str, Any], path: PathLike) -> Conditions | None:
    """What the file that `load_schedule` read remembers."""
    if (stored := document.get("remembered")) is None:
        return None
    with about(f"{path}: remembered"):
        if not isinstance(stored, dict):
            raise InputError(f"expected an object, found {quote(stored)}")
        return validated(Conditions, stored)


def load_schedule(path: PathLike) -> tuple[Schedule, dict[str, Any]]:
    """The schedule of any JSON file with `flights`, whoever wrote it, and the rest of that file."""
    with about(path):
        document = _document(path)
        for name, most in (("model", 2), ("runways", limits.RUNWAYS)):
            if (value := document.get(name)) is None:
                document.pop(name, None)
            elif type(value) is not int or not 1 <= value <= most:
                raise InputError(f"{name}: expected a whole number from 1 to {most}, found {quote(value)}")
        return validated(Schedule, {key: document[key] for key in document.keys() & {"flights"}}), document


def dumps(result: Result) -> str:
    document = result.model_dump(mode="json")
    optional = {name for name, field in Result.model_fields.items() if not field.is_required()} - {"second"}
    return to_json({key: value for key, value in document.items() if value is not None or key not in optional}) + "\n"


def _document(path: PathLike) -> dict[str, Any]:
    data = read_bytes(path)
    if kind := _other_kind(data):
        raise InputError(f"this is {kind}. A result is read from JSON, which `acdr solve -o plan.json` saves")
    document = parse_json(decode(data))
    check_format(document)
    if "airspace" in document:
        raise InputError("this is an instance, and not a result")
    return document


def _other_kind(data: bytes) -> str | None:
    """What a file is, in words, if it is plainly not JSON."""
    lacking = "and a table lacks the times in each segment that make up a schedule"
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return f"a workbook, {lacking}"
    if data.startswith(b"PAR1"):
        return f"a Parquet file, {lacking}"
    start = decode_table(data, None).lstrip()[:4000].casefold()
    if start.startswith(("{", "[")):
        return None
    if start.startswith("<"):
        return "a page or a picture"
    if "on_runway" in start and "off_runway" in start:
        return f"a plan that was saved as CSV, {lacking}"
    return None if "{" in start else "a table or other text"
