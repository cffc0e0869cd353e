"""An outbreak's counts by county or by region: running totals, daily counts and The New York Times' county file."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.geography.states import STATE_BY_CODE
from epiplan.outbreaks.record import COUNTS, sum_places
from epiplan.tabular.tables import Column, Kind, Measure, Table
from epiplan.text.wording import some
from epiplan_ingestion.plain import label, refuse
from epiplan_ingestion.plain.cells import STATE_BY_LABEL

_DATE, _FIPS = Column("date", Kind.DATE), Column("fips", Kind.FIPS)
_REGION = Column("region", Kind.TEXT, aliases=("state",))
#: With a state's two digits, stands for its people who are counted in no county.
NO_COUNTY = "000"
#: Counts for each day fall now and then. Those that rise so often and hardly ever fall are running totals.
_TELLING_RISES = 60
#: Of the cases. Fewer without a county are not worth a warning.
NOTABLE_SHARE = 0.01


def _total(name: str, optional: bool = False) -> Column:
    return Column(name, low=0, optional=optional, aliases=(f"total_{name}",))


def _new(name: str, optional: bool = False) -> Column:
    """It may be negative, as a correction."""
    return Column(f"new_{name}", optional=optional, aliases=(f"daily_{name}",), unit=Measure.COUNT)


def _layouts(kind: str, place: Column) -> tuple[Table, ...]:
    columns = {
        "admissions": (_total("admissions"), _total("cases", True)),
        "daily counts": (_new("cases"), _new("deaths", True), _new("admissions", True)),
        "daily admissions": (_new("admissions"), _new("deaths", True)),
    }
    return tuple(Table(f"{kind} {name}", (_DATE, place, *own), ("date", place.name)) for name, own in columns.items())


_NYT = Table(
    "The New York Times' counties",
    (
        _DATE,
        Column("county", Kind.TEXT),
        Column("state", Kind.TEXT),
        Column("fips", Kind.FIPS, blanks=True),
        Column("cases", low=0),
        Column("deaths", low=0, blanks=True),
    ),
    ("date", "state", "county"),
    is_download=True,
)
_TOTALS = (_DATE, _FIPS, _total("cases"), _total("deaths"), _total("admissions", True))
BY_COUNTY = (_NYT, Table("county totals", _TOTALS, ("date", "fips")), *_layouts("county", _FIPS))
BY_REGION = _layouts("region", _REGION)


@dataclass
class Counts:
    """Running totals by name, each with a row for each date and a column for each place. NaN is no report."""

    totals: dict[str, pd.DataFrame] = field(default_factory=dict)
    files: list[str] = field(default_factory=list)

    @property
    def places(self) -> set[str]:
        return {place for frame in self.totals.values() for place in frame.columns}

    def add(self, name: str, frame: pd.DataFrame, files: list[str]) -> None:
        if (known := self.totals.get(name)) is not None:
            if (twice := (known.notna() & frame.notna()).any()).any():
                raise InvalidInputError(
                    f"The {name} of {some(twice.index[twice], 3)} are given twice for the same days, in "
                    f"{some(dict.fromkeys([*self.files, *files]))}. Give one source of them.",
                    field="data",
                )
            frame = known.combine_first(frame)
        self.totals[name], self.files = frame, list(dict.fromkeys([*self.files, *files]))

    def add_rows(self, rows: pd.DataFrame, place: str) -> None:
        """`rows` are indexed by file and row, and hold running totals or new counts."""
        for name in COUNTS:
            for column in (name, f"new_{name}"):
                if column in rows and rows[column].notna().any():
                    files = list(rows.index.unique("file"))
                    frame = rows.groupby(["date", place])[column].sum(min_count=1).unstack()
                    self.add(name, frame if column == name else _running(frame, column, files), files)

    def grouped(self, regions: Mapping[str, str]) -> "Counts":
        return Counts({name: sum_places(frame, regions) for name, frame in self.totals.items()}, self.files)

    def rows(self, place: str) -> pd.DataFrame:
        """date, the place and COUNTS, indexed as a plain table is."""
        columns = {name: frame.rename_axis(index="date", columns=place).stack() for name, frame in self.totals.items()}
        table = pd.DataFrame(columns).dropna(how="all").reindex(columns=list(COUNTS)).reset_index()
        # A total may come from many rows, so a message names its place in the row number's stead.
        labels = [[some(self.files)] * len(table), list("for " + table[place])]
        return table.set_axis(pd.MultiIndex.from_arrays(labels, names=["file", "row"]))


def gather(found: Mapping[str, pd.DataFrame], layouts: tuple[Table, ...], counts: Counts | None = None) -> Counts:
    """Adds whichever of the layouts were found."""
    counts = counts or Counts()
    for layout in (layout for layout in layouts if len(found.get(layout.name, ()))):
        if layout is _NYT:
            _add_nyt(counts, found[layout.name])
        else:
            counts.add_rows(found[layout.name], layout.key[1])
    return counts


def unassigned(states: "pd.Series[str]") -> "pd.Series[str]":
    """NaN for what is no state, such as a ship."""
    codes = {name: STATE_BY_LABEL.get(label(name)) for name in states.dropna().unique()}
    return states.map({name: STATE_BY_CODE[code].fips + NO_COUNTY for name, code in codes.items() if code})


def left_out(counts: Counts, used: set[str]) -> list[str]:
    """A warning if many of the states' cases have no county."""
    cases, loose = counts.totals.get("cases"), {fips[:2] + NO_COUNTY for fips in used} - used
    if cases is None:
        return []
    last = cases.ffill().iloc[-1]
    lost, placed = (last[last.index.isin(list(places))].sum() for places in (loose, used))
    is_notable = lost > NOTABLE_SHARE * placed
    return [f"{some(counts.files)}: left out {lost:,.0f} cases that have no county."] if is_notable else []


def _add_nyt(counts: Counts, rows: pd.DataFrame) -> None:
    """A county has no row before its first case, and "Unknown" none while it is empty."""
    in_other_rows = rows.groupby(["state", "county"])["fips"].transform("first")
    own = Counts()
    own.add_rows(rows.assign(fips=rows["fips"].fillna(in_other_rows).fillna(unassigned(rows["state"]))), "fips")
    for name, frame in own.totals.items():
        empty = frame.ffill().isna() | (frame.isna() & frame.columns.str.endswith(NO_COUNTY))
        counts.add(name, frame.mask(empty & frame.notna().any(), 0), own.files)


def _running(new: pd.DataFrame, column: str, files: list[str]) -> pd.DataFrame:
    changes = new.ffill().diff()
    if (changes > 0).sum().max() >= _TELLING_RISES and (changes < 0).sum().sum() <= (changes > 0).sum().sum() / 20:
        name = column.removeprefix("new_")
        refuse([f"{some(files)}, column {column}: these hardly ever fall. Running totals are called {name}."])
    return new.cumsum().mask(new.ffill().isna(), 0)
