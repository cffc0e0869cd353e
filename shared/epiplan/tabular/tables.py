"""Declares a table once, for reading, checking and writing a template of it."""

import csv
import io
import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

#: Any table whose column `note` holds this text marks its whole dataset as generated.
NOTE_COLUMN = "note"
EXAMPLE_NOTE = "generated example"
EXAMPLE_NOTICE = "Example only: these values are generated and describe no real place."
#: A column whose upper bound is below this is no count.
_FEWEST_AT_MOST = 10_000


class Kind(Enum):
    TEXT = auto()
    #: Finite; a blank becomes NaN.
    NUMBER = auto()
    #: int64, or float64 in a column that may be blank.
    WHOLE = auto()
    DATE = auto()
    #: Yes or no, as pandas' nullable boolean.
    FLAG = auto()
    #: A county's five digits, with any lost zero restored.
    FIPS = auto()
    #: A postal code, from a code or a name.
    STATE = auto()


class Measure(Enum):
    """What a column's numbers are, which decides the units that a file may give them in."""

    COUNT = auto()
    DOLLARS = auto()
    #: From 0 to 1.
    FRACTION = auto()
    PER_100 = auto()
    #: Anything else, such as a year, a code or a degree. It is taken as written.
    OTHER = auto()


class Drugs(Enum):
    OPIOIDS = "opioids"
    ALL = "all drugs"
    #: Only some opioids, or another drug or cause.
    OTHER = "another cause"


@dataclass(frozen=True)
class Column:
    """Headers match `name` or an alias whatever their case, spacing and punctuation."""

    name: str
    kind: Kind = Kind.NUMBER
    note: str = ""
    #: Both bounds are included.
    low: float | None = None
    high: float | None = None
    #: The column may be absent, and is then all blank.
    optional: bool = False
    #: Cells may be blank, although the column must be there.
    blanks: bool = False
    aliases: tuple[str, ...] = ()
    #: What the source writes for a blank, in lower case, besides the usual "NA" and "n/a".
    missing: tuple[str, ...] = ()
    #: Needed only where the name and the bounds do not tell.
    unit: Measure | None = None

    @cached_property
    def measure(self) -> Measure:
        if self.unit or self.kind not in (Kind.NUMBER, Kind.WHOLE) or self.low not in (0, 1):
            return self.unit or Measure.OTHER
        if self.high == 1:
            return Measure.FRACTION
        if re.search("budget|cost|dollars|ceiling", self.name):
            return Measure.DOLLARS
        is_small = self.high is not None and self.high < _FEWEST_AT_MOST
        return (
            Measure.OTHER if is_small or re.search(r"(?i)(\b|_)(rate|code|time|tract)\b", self.name) else Measure.COUNT
        )

    @property
    def may_be_blank(self) -> bool:
        return self.optional or self.blanks


@dataclass(frozen=True)
class Table:
    name: str
    columns: tuple[Column, ...]
    #: Columns whose values no two rows may share.
    key: tuple[str, ...] = ()
    #: The drugs that its numbers are about. A title or a column that names others is refused.
    drugs: Drugs | None = None
    #: Needs that optional columns can meet in several ways. Each lists the sets of columns that would do.
    alternatives: tuple[tuple[tuple[str, ...], ...], ...] = ()
    #: A publisher's own layout, so its totals and its other columns are no news.
    is_download: bool = False

    @property
    def required(self) -> tuple[Column, ...]:
        return tuple(column for column in self.columns if not column.optional)

    @property
    def required_names(self) -> str:
        return ", ".join(column.name for column in self.required)

    @property
    def absence(self) -> str:
        return f"The data has no rows for the table {self.name}, with the columns {self.required_names}."

    def template(self) -> bytes:
        """CSV with the header, and each column's note in a row that readers skip."""
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow(column.name for column in self.columns)
        writer.writerow(f"# {column.note}" for column in self.columns)
        return text.getvalue().encode()
