"""What a report is made of. Every string in these is text; the template escapes it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd
from markupsafe import Markup

from epiplan.text.wording import compact, whole
from epiplan.v1.solver_pb2 import SolveSummary

#: The heading of the section that every report has on what its model takes for granted.
ASSUMPTIONS = "Assumptions and limits"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    title: str = ""


@dataclass(frozen=True)
class Notice:
    """A caution that must not be missed."""

    text: str


@dataclass(frozen=True)
class KeyFigure:
    value: str
    label: str
    detail: str = ""


@dataclass(frozen=True)
class KeyFigures:
    items: Sequence[KeyFigure]


@dataclass(frozen=True)
class Link:
    """A table cell that points to another file of the same run."""

    text: str
    path: str


@dataclass(frozen=True)
class Table:
    """Numeric columns align right. `formats` turns a column's values into text."""

    frame: pd.DataFrame
    caption: str = ""
    formats: Mapping[str, Callable[[Any], str]] = field(default_factory=dict)

    @property
    def columns(self) -> list[tuple[str, bool]]:
        return [(str(name), pd.api.types.is_numeric_dtype(kind)) for name, kind in self.frame.dtypes.items()]

    @property
    def rows(self) -> list[list[tuple[str | Link, bool]]]:
        """Each cell, and whether its column is numeric."""
        columns = self.columns
        return [
            [(self._cell(name, value), numeric) for (name, numeric), value in zip(columns, row, strict=True)]
            for row in self.frame.to_numpy(dtype=object).tolist()
        ]

    def _cell(self, column: str, value: Any) -> str | Link:
        if isinstance(value, str | Link):
            return value
        if pd.isna(value):
            return "n/a"
        return self.formats.get(column, whole if abs(value) >= 100 else compact)(value)


@dataclass(frozen=True)
class Chart:
    """`description` says in words what the picture shows, and `data` holds its numbers."""

    title: str
    description: str
    svg: Markup
    legend: Sequence[tuple[Markup, str]] = ()
    data: Table | None = None
    note: str = ""


@dataclass(frozen=True)
class Row:
    """Blocks side by side, two to a line."""

    blocks: Sequence["Block"]


#: A string is a paragraph.
Block = str | Bullets | Notice | KeyFigures | Table | Chart | Row


@dataclass(frozen=True)
class Section:
    heading: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    #: The main findings, a sentence each, for the terminal and the run's record.
    headlines: Sequence[str]
    #: The first screen.
    lead: Sequence[Block]
    sections: Sequence[Section]
    #: The page lists those that the first screen does not show as a Notice.
    warnings: Sequence[str] = ()
    #: The search behind the plan that the report leads with.
    solve: SolveSummary | None = None
