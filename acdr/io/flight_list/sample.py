"""A first look at any table: its titles, and a sample of its values. It need not be a flight list."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from acdr.io.flight_list.columns import TITLE_ROWS, key
from acdr.io.flight_list.values import BLANKS
from acdr.io.sheets import Row, Sheet
from acdr.io.times import text_of
from acdr.model.errors import InputError

SAMPLE = 500


class SampledColumn(NamedTuple):
    """A column."""

    position: int
    title: str
    texts: list[str]  # the sample's filled cells

    def titled(self, pattern: str) -> bool:
        return bool(re.search(pattern, key(self.title)))

    def holds(self, test: Callable[[str], object], share: float = 0.8) -> bool:
        """Whether so much of the sample passes. A test may also fail with an `InputError`."""
        passed = sum(count for text, count in Counter(self.texts).items() if passes(test, text))
        return passed > 0 and passed >= share * len(self.texts)

    def like(self, pattern: str, share: float = 0.8) -> bool:
        return self.holds(re.compile(pattern).fullmatch, share)


class TableSample(NamedTuple):
    header: Row
    columns: list[SampledColumn]
    sample: list[Row]
    rest: Iterator[Row]

    def column(self, title: str) -> SampledColumn | None:
        same = [seen for seen in self.columns if key(seen.title) == key(title)]
        return next((seen for seen in same if seen.title == title), same[0] if same else None)

    def rows(self) -> Iterator[Row]:
        """Every row that can be read. This works once."""
        with suppress(InputError):
            yield from chain(self.sample, self.rest)


class Guess(NamedTuple):
    """A reading flag that the look suggests."""

    keyword: str  # of `acdr.load`
    name: str  # the field or the title, for a flag that takes one
    value: str
    why: str
    choice: bool = False  # only the user can know


def passes(test: Callable[[str], object], text: str) -> bool:
    try:
        return bool(test(text))
    except InputError:
        return False


def filled(row: Row, position: int) -> str:
    text = text_of(row.at(position))
    return "" if text.casefold() in BLANKS else text


def sample_table(sheets: list[Sheet]) -> TableSample | None:
    """The sheet, or the way to split a text, that looks most like a table with titles."""
    best, most = None, 1.0
    for sheet in sheets:
        rows: list[Row] = []
        with suppress(InputError):
            rows.extend(row for row in islice(sheet.rows, TITLE_ROWS + SAMPLE) if any(cell != "" for cell in row.cells))
        header = _header(rows)
        if header is None:
            continue
        sample = [row for row in rows if row.number > header.number]
        width = sum(cell != "" for cell in header.cells)
        if sheet.separator:  # the right separator splits every line alike
            even = sum(len(row.cells) == len(header.cells) for row in sample)
            if 2 * even < len(sample) and sheet.separator == " ":
                continue
        score = min(width, 2) if sheet.separator == " " else width + 0.5 * (width > 1)
        if score > most:
            columns = [
                SampledColumn(k, text_of(cell), [text for row in sample if (text := filled(row, k))])
                for k, cell in enumerate(header.cells)
                if cell != ""
            ]
            best, most = TableSample(header, columns, sample, sheet.rows), score
    return best


def _header(rows: list[Row]) -> Row | None:
    """The first row that is about as wide as the table, if it is made of words."""
    widths = [sum(cell != "" for cell in row.cells) for row in rows]
    for row, width in zip(rows[:TITLE_ROWS], widths, strict=False):
        if width > 1 and width >= 0.7 * sorted(widths)[len(widths) // 2]:
            words = sum(isinstance(cell, str) and bool(re.match(r"\W*[^\W\d]", cell)) for cell in row.cells)
            timed = any(re.search(r"\d:\d\d$", text_of(cell)) and not key(cell)[0].isalpha() for cell in row.cells)
            if words >= 0.7 * width and not timed:
                return row
    return None
