"""Writing SMT-LIB. A term is its text."""

import json
import re
from collections.abc import Iterable


def word(text: str, number: int) -> str:
    """A name as part of a symbol. One with unusual characters gives way to its `number`, so no two are the same."""
    # SMT-LIB reserves the symbols that begin with a full stop.
    return text if re.fullmatch(r"(?!\.)[A-Za-z0-9_./+-]+", text) else f"#{number}"


def comment(text: str) -> str:
    return f"; {json.dumps(text)[1:-1]}"


def whole(number: int) -> str:
    return str(number) if number >= 0 else f"(- {-number})"


def apart(earlier: str, later: str, seconds: int) -> str:
    """The time `later` is at least so many `seconds` after the time `earlier`."""
    return f"(>= (- {later} {earlier}) {whole(seconds)})"


def all_of(terms: Iterable[str]) -> str:
    return _joined("and", "true", terms)


def any_of(terms: Iterable[str]) -> str:
    return _joined("or", "false", terms)


def total(terms: Iterable[str]) -> str:
    return _joined("+", "0", terms)


def count(conditions: Iterable[str]) -> str:
    return total(f"(ite {condition} 1 0)" for condition in conditions)


def _joined(operator: str, empty: str, terms: Iterable[str]) -> str:
    found = list(terms)
    return f"({operator} {' '.join(found)})" if len(found) > 1 else "".join(found) or empty
