"""Handing over an answer, so that no output that fails takes another with it."""

import io
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, TextIO

from acdr.model.errors import InputError


def each_of(*deliveries: Callable[[], object]) -> None:
    """Make every delivery, and only then report those that failed."""
    faults: list[Exception] = []
    for deliver in deliveries:
        try:
            deliver()
        except Exception as error:
            faults.append(error)
    for fault in faults:
        if not isinstance(fault, InputError):
            raise fault
    if faults:
        raise InputError("\n".join(map(str, faults)))


def to_each(paths: Iterable[Path] | None, write: Callable[[Path], object]) -> None:
    """Write every file, even if one of them fails."""
    each_of(*(partial(write, path) for path in paths or ()))


def answer(text: str, end: str = "\n") -> None:
    print(text, end=end, flush=True)


class Stream:
    """A standard stream that keeps its failure for later, so that the command still writes its files."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream or io.StringIO()  # Python gives None for a stream that the caller has closed
        self.failure: OSError | None = None

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._attempt(self._stream.write, text)
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, action: Callable[..., object], *arguments: str) -> None:
        try:
            action(*arguments)
        except OSError as error:
            # A reader that has left, as `head` does, is no failure: the exit code speaks of the schedule.
            if not isinstance(error, BrokenPipeError):
                self.failure = error
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # or Python would fail again at exit
                os.dup2(nowhere.fileno(), self._stream.fileno())
