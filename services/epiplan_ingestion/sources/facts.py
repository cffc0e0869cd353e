"""The one form that every source is read into, and in which a dataset is stored."""

from collections.abc import Iterable, Sequence
from enum import StrEnum, auto
from operator import attrgetter
from typing import Any, NamedTuple, TypeVar

import pandas as pd
import pyarrow as pa

COMPARTMENTS = ("prescribed", "illicit", "addicted", "in_treatment")
OPIOIDS = "opioids"
#: Joins the names of files that a value was counted from together.
AND = " + "
#: The caveat of a count that no row gives.
GUESSED = "the export has no row for them and hides small counts, so they are taken to be under 10"


class Origin(StrEnum):
    """Kinds of source, in order of precedence."""

    OWN = auto()
    CENSUS = auto()
    CENTRES = auto()
    GAZETTEER = auto()
    SVI = auto()
    DISPENSING = auto()
    LISTING = auto()
    WONDER = auto()
    NSDUH = auto()
    STUDY = auto()
    VSRR = auto()
    #: Close to what the model needs but not the same, so used only if nothing else gives the quantity for the state.
    STAND_IN = auto()


class Part(StrEnum):
    COUNTIES = auto()
    HISTORY = auto()
    BUDGET = auto()
    ALLOCATION = auto()


class Fact(NamedTuple):
    """One value from one file."""

    part: str
    state: str
    #: Empty for a value of the whole state.
    fips: str
    quantity: str
    #: 0 if the file does not say.
    year: int
    #: The two differ only for deaths that are known as a range.
    value: float
    high: float
    origin: str
    source: str
    #: 0 if the value has no single row.
    row: int
    #: Orders downloads of one kind: a later one is larger.
    edition: float = 0
    provisional: bool = False
    county: str = ""
    #: What to tell the reader of a plan that uses the value.
    caveat: str = ""

    @property
    def bounds(self) -> tuple[float, float]:
        return self.value, self.high

    @property
    def is_exact(self) -> bool:
        return self.value == self.high

    @property
    def place(self) -> str:
        return f"{self.source}, row {self.row}" if self.row else self.source


class Level(StrEnum):
    #: Shown when the file is read.
    NOTICE = auto()
    #: Also shown with each plan.
    WARNING = auto()
    #: Stops the state.
    FAULT = auto()


class Remark(NamedTuple):
    level: str
    message: str
    #: Empty if it concerns every state.
    state: str = ""
    part: str = ""
    #: The earliest of the years of a history that it is about, if it is about only some.
    first_year: int = 0


class Border(NamedTuple):
    fips: str
    neighbour: str
    source: str
    edition: float


R = TypeVar("R", Fact, Remark, Border)
_ARROW_TYPES = {str: pa.large_string(), int: pa.int64(), float: pa.float64(), bool: pa.bool_()}


def to_frame(records: Sequence[R], kind: type[R]) -> pd.DataFrame:
    columns = zip(*records, strict=True) if records else [()] * len(kind._fields)
    types = (_ARROW_TYPES[held] for held in kind.__annotations__.values())
    frame: pd.DataFrame = pa.table(list(map(pa.array, columns, types)), kind._fields).to_pandas(use_threads=False)
    return frame


def from_frame(frame: pd.DataFrame, kind: type[R]) -> list[R]:
    """An older dataset lacks the last fields, which keep their defaults."""
    columns = (frame[name].tolist() for name in kind._fields if name in frame)
    return [kind(*values) for values in zip(*columns, strict=True)]


def grouped(records: Iterable[R], *fields: str) -> dict[Any, list[R]]:
    """By one field's value, or by a tuple of several."""
    groups: dict[Any, list[R]] = {}
    key = attrgetter(*fields)
    for record in records:
        groups.setdefault(key(record), []).append(record)
    return groups
