"""A file's cells as text, before any of them has a meaning."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property, lru_cache

from epiplan.errors import LimitExceededError

MOST_ROWS = 2_000_000
MOST_COLUMNS = 2_000
MOST_CELLS = 30_000_000
LARGEST_UNPACKED_BYTES = 512 * 1024 * 1024
_HEADER_ROWS = 50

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

    @cached_property
    def top(self) -> list[list[str]]:
        """The labels of the rows in which a header may lie."""
        return [[label(cell) for cell in row] for row in self.rows[:_HEADER_ROWS]]


def tidy(cell: str) -> str:
    return cell.strip() if cell.isascii() else unicodedata.normalize("NFKC", cell).strip(" \t\r\n\ufeff\u200b")


@lru_cache(maxsize=8192)
def label(text: str) -> str:
    """Only the letters and digits, in lower case and without accents."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", text[:200]).casefold())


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
