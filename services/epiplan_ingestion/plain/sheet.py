"""A file's cells as text, before any of them has a meaning."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import chain

from epiplan.errors import LimitExceededError
from epiplan_ingestion.plain.marks import SUPERSCRIPTS
from epiplan_ingestion.plain.titles import Title, find_headings

MOST_ROWS = 2_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 30_000_000
LARGEST_UNPACKED_BYTES = 512 * 1024 * 1024
_HEADER_ROWS = 50
_TOP_ROWS = 5
_LEVEL = re.compile(f"[^{SUPERSCRIPTS}]+")
_NOT_IN_LABELS = re.compile(r"[\W_]+")

Row = tuple[str, ...]


@dataclass(frozen=True)
class Sheet:
    #: What messages call it: the file's name, and the sheet's if the file has several.
    name: str
    #: Row number n, as a spreadsheet shows it, is `rows[n - 1]`.
    rows: list[Row]
    #: Empty unless the file is delimited text.
    separator: str = ""
    warnings: tuple[str, ...] = ()
    #: What the file calls the columns that the user has renamed, by row index and position.
    originals: dict[tuple[int, int], str] = field(default_factory=dict)

    @cached_property
    def headings(self) -> dict[int, tuple[Title, ...]]:
        """The rows near the top that hold only words and years, by index."""
        return find_headings(self.rows[:_HEADER_ROWS])

    @property
    def likely_header(self) -> list[str]:
        """The titles of the widest of them."""
        named = ([tidy(title.full) for title in titles if title.text] for titles in self.headings.values())
        return max(named, key=len, default=[])

    @cached_property
    def top(self) -> list[list[str]]:
        """The labels of the first rows, in which a source's own marks are looked for."""
        return [self.labels(index) for index in range(min(len(self.rows), _TOP_ROWS))]

    @property
    def is_empty(self) -> bool:
        return next(self.filled_rows(), None) is None

    def labels(self, index: int) -> list[str]:
        return list(map(label, self.rows[index]))

    def filled_rows(self) -> Iterator[int]:
        """The indices of those in which a header may lie."""
        return (index for index, row in enumerate(self.rows[:_HEADER_ROWS]) if any(map(label, row)))

    def names_any(self, labels: Iterable[str]) -> bool:
        return not set(labels).isdisjoint(chain.from_iterable(self.top))


def tidy(cell: str) -> str:
    """Superscripts stay as they are, or a footnote's number would join the digits before it."""
    if cell.isascii():
        return cell.strip()
    return _LEVEL.sub(lambda found: unicodedata.normalize("NFKC", found[0]), cell).strip(" \t\r\n\ufeff\u200b")


@lru_cache(maxsize=8192)
def label(text: str) -> str:
    """Only the letters and digits, in lower case and without accents."""
    text = text[:200] if text.isascii() else unicodedata.normalize("NFKD", "".join(_LEVEL.findall(text[:200])))
    return _NOT_IN_LABELS.sub("", text.casefold())


def check_shape(name: str, rows: int, columns: int, cells: int) -> None:
    for count, limit, what in (
        (rows, MOST_ROWS, "rows"),
        (columns, MOST_COLUMNS, "columns"),
        (cells, MOST_CELLS, "cells"),
    ):
        if count > limit:
            raise LimitExceededError(f"{name} has more than the limit of {limit:,} {what}.")


def check_unpacked(name: str, size_bytes: int) -> None:
    if size_bytes > LARGEST_UNPACKED_BYTES:
        raise LimitExceededError(f"{name} unpacks to more than the limit of {LARGEST_UNPACKED_BYTES >> 20} MB.")
