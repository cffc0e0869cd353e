"""Finds a declared table's header in a sheet."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from epiplan.tabular.tables import NOTE_COLUMN, Measure, Table
from epiplan_ingestion.plain.matching import Match, match, named_in
from epiplan_ingestion.plain.sheet import Row, Sheet, label, tidy
from epiplan_ingestion.plain.titles import Title, parts

_ODD_ROWS = 5
_TOTAL = re.compile(
    r"((grand|sub|state(wide)?|overall) ?-?)?totals?( u\.?s\.?|\W+(for )?all \w+\)?)?[:*]?|sum", re.IGNORECASE
)


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    table: Table
    #: The header is `sheet.rows[index]`, and the data follows it.
    index: int
    #: Where each declared column that the sheet has lies, by its declared name.
    positions: dict[str, int]
    #: The names of all the sheet's columns.
    titles: Row
    #: With the upper row of a header that has two.
    heading: tuple[Title, ...] = ()
    #: For each quantity that has a column for each year, their positions by year.
    years: dict[str, dict[int, int]] = field(default_factory=dict)
    #: Why a column that was found cannot be read as the declared one.
    doubts: dict[str, str] = field(default_factory=dict)
    #: How many columns have just the name that was declared.
    exact: int = 0

    @cached_property
    def labels(self) -> list[str]:
        return [label(title) for title in self.titles]

    @property
    def missing(self) -> list[str]:
        present = {*self.positions, *["year"] * bool(self.years)}
        return [column.name for column in self.table.required if column.name not in present]

    @property
    def unused_positions(self) -> list[int]:
        used = {at for name in self.positions for at in self.places(name)}
        return [at for at, name in enumerate(self.labels) if at not in used and name not in ("", NOTE_COLUMN)]

    @property
    def unused(self) -> list[str]:
        return [tidy(self.heading[at].full if self.heading else self.titles[at]) for at in self.unused_positions]

    @property
    def lines_above(self) -> list[tuple[int, str]]:
        """Titles by row number, and as number 0 the name of a workbook's sheet."""
        joint = "," if self.sheet.separator == "," else " "
        lines = [joint.join(filter(None, map(tidy, row))) for row in self.sheet.rows[: max(self.index, 0)]]
        lines = [re.sub(r",(?!\d{3}\b)\s*", ", ", line) for line in lines]
        if any(title.above for title in self.heading):
            lines = lines[: max(at for at, line in enumerate(lines) if line)] if any(lines) else []
        tab = re.search(r" \(sheet (.*)\)$", self.sheet.name)
        return [(number, line) for number, line in enumerate([tab[1] if tab else "", *lines]) if line]

    def places(self, name: str) -> list[int]:
        """The positions of a declared column: none, one, or one for each year."""
        if name not in self.positions:
            return []
        return list(self.years[name].values()) if name in self.years else [self.positions[name]]

    def written(self, position: int) -> str:
        """The column's whole title as the file has it."""
        title = self.heading[position] if position < len(self.heading) else Title(self.titles[position])
        return tidy(title._replace(text=self.sheet.originals.get((self.index, position), title.text)).full)

    def is_chosen(self, name: str) -> bool:
        """Whether the user has said which column this is."""
        return (self.index, self.positions.get(name)) in self.sheet.originals


def find_header(sheet: Sheet, table: Table) -> Header | None:
    """The row near the top that names every required column."""
    header = closest(sheet, table)
    return None if header is None or header.missing else header


def assume_header(sheet: Sheet, table: Table, first_row: int = 1) -> Header:
    """For a file without a header, whose columns are the table's in order."""
    titles = tuple(column.name for column in table.columns)
    return Header(sheet, table, first_row - 2, {name: at for at, name in enumerate(titles)}, titles)


def recognise(sheet: Sheet, tables: Iterable[Table]) -> Header | None:
    """The table that explains most of the sheet's columns."""
    headers = [header for table in tables if (header := closest(sheet, table))]
    best = max(headers, key=lambda header: (not header.missing, header.exact, len(header.positions)), default=None)
    return None if best is None or best.missing else best


def closest(sheet: Sheet, table: Table) -> Header | None:
    """The row that names most of the table's columns."""
    rows = dict(sheet.headings)
    # A header may also have a number among its titles.
    for index in islice((index for index in sheet.filled_rows() if index not in sheet.headings), _ODD_ROWS):
        labels = sheet.labels(index)
        is_wordy = 2 * sum(map(str.isdigit, labels)) <= sum(map(bool, labels))
        if is_wordy and not any(title.above for title in rows.get(index + 1, ())):
            rows[index] = tuple(map(Title, sheet.rows[index]))
    headers = [header for index in sorted(rows) if (header := _header(sheet, table, index, rows[index])).positions]
    return max(headers, key=lambda header: (not header.missing, len(header.positions)), default=None)


def _header(sheet: Sheet, table: Table, index: int, heading: tuple[Title, ...]) -> Header:
    chosen = frozenset(position for row, position in sheet.originals if row == index)
    found = match(heading, table, chosen)
    titles = tuple(title.text for title in heading)
    if "year" in table.key and found.positions and not found.years and "year" not in found.positions:
        found = _with_bare_years(sheet, table, index, heading) or found
    measured = {c.name for c in table.columns if c.name in found.positions and c.measure is not Measure.OTHER}
    years = {year for by_year in found.years.values() for year in by_year}
    # "Population 2020" beside undated columns is one row of values, and no series.
    if len(years) == 1 and measured - set(found.years) and "year" not in table.required_names:
        found.years = {}
    return Header(sheet, table, index, found.positions, titles, heading, found.years, found.doubts, found.exact)


def _with_bare_years(sheet: Sheet, table: Table, index: int, heading: tuple[Title, ...]) -> Match | None:
    """Columns that are called only by their years hold what the title names."""
    bare = [bool(title.year) and not parts(title.full).core for title in heading]
    named = {named_in(" ".join(row), table) for row in sheet.rows[:index]} - {""} if any(bare) else set()
    if len(named) != 1:
        return None
    name = named.pop()
    return match(
        [Title(f"{name} {one.full}") if is_bare else one for one, is_bare in zip(heading, bare, strict=True)], table
    )


def is_total(cell: str) -> bool:
    return bool(_TOTAL.fullmatch(tidy(cell)))
