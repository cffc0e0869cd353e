"""CDC's provisional overdose deaths (VSRR), as the download or the API spells them."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from epiplan.tabular.censored import MOST_SUPPRESSED
from epiplan.tabular.tables import Column, Kind, Table
from epiplan.text.wording import spans
from epiplan_ingestion import plain
from epiplan_ingestion.plain import cells
from epiplan_ingestion.sources.extract import Extract
from epiplan_ingestion.sources.facts import OPIOIDS, Origin, Part
from epiplan_ingestion.sources.months import COUNTS, MonthlyExtract

_MOST_DEATHS = 1e8
_BLANKS = ("no data",)
_TABLE = Table(
    "VSRR",
    (
        Column("area", Kind.TEXT, aliases=("State", "State Name")),
        Column("year", Kind.WHOLE, low=1900, high=2200),
        Column("month", Kind.TEXT),
        Column("indicator", Kind.TEXT),
        Column("deaths", low=0, high=_MOST_DEATHS, blanks=True, aliases=("Data Value",), missing=_BLANKS),
        Column(
            "predicted_deaths", low=0, high=_MOST_DEATHS, optional=True, aliases=("Predicted Value",), missing=_BLANKS
        ),
    ),
    key=("area", "year", "month", "indicator"),
)
_CAUSES = {"opioidst400t404t406": OPIOIDS, "numberofdrugoverdosedeaths": "all drugs", "numberofdeaths": "all causes"}
_NATION = ("us", "unitedstates")
_COUNTS = ["deaths", "predicted_deaths"]
_CAVEAT = "they are provisional, and counted where they occurred rather than by residence"
_NOTABLE_DELAY = 1.02


def read(sheet: plain.Sheet) -> list[Extract]:
    header = plain.find_header(sheet, _TABLE)
    if header is None:
        return []
    extract = MonthlyExtract.of(header, "CDC VSRR: provisional overdose deaths", Part.HISTORY)
    areas = _each(extract.table["area"], plain.label)
    extract.leave_out(areas.isin(_NATION), "national totals")
    extract.reject_where(extract.table["state"].isna(), "State", "this is not a state's name or postal code")
    months = _each(extract.table["month"], _month)
    extract.table = extract.table.assign(month=months)
    extract.reject_where(months.isna(), "Month", "this is not a month")
    causes = _each(extract.table["indicator"], lambda name: _CAUSES.get(plain.label(name), name))
    table = extract.table.assign(cause=causes)
    edition = (table["year"] * 12 + table["month"]).max()
    extract.months = _months(table).assign(source=extract.source, edition=edition - 1)
    is_count = ~table["indicator"].str.lower().str.startswith("percent")
    kept = (table["month"] == 12) & is_count
    extract.notice(
        "each value covers the 12 months that end in its month, so only December's counts are calendar years. "
        "The other months serve forecasts."
    )
    if unfinished := set(table["year"]) - set(table.loc[kept, "year"]):
        extract.notice(f"{spans(unfinished)} is partial, having no December, and is not taken for a year.")
    extract.table = _calendar_years(extract, table[kept])
    opioids = extract.table[extract.table["cause"] == OPIOIDS]
    _note_gaps(extract, opioids)
    delayed = opioids["predicted_deaths"] > _NOTABLE_DELAY * opioids["deaths"]
    caveats = delayed.map({False: _CAVEAT, True: f"{_CAVEAT}, and CDC expects them to rise by more than 2%"})
    extract.add_facts(["deaths"], Origin.VSRR, opioids.assign(caveat=caveats), edition=edition)
    return [extract]


def _each(column: "pd.Series[Any]", function: Callable[[Any], Any]) -> "pd.Series[Any]":
    """The file repeats a few values over tens of thousands of rows."""
    return column.map({value: function(value) for value in column.unique()})


def _months(table: pd.DataFrame) -> pd.DataFrame:
    """New York is its two parts together. A count that is withheld, small or lacks a part becomes 0."""
    rows = table.assign(month=table["year"] * 12 + table["month"] - 1)
    causes = []
    for cause in (OPIOIDS, "all drugs"):
        parts = rows[rows["cause"] == cause].groupby(["state", "month"])[_COUNTS]
        present = parts.count()
        needed = np.where(present.index.get_level_values("state") == "NY", 2, 1)
        causes.append(parts.sum().where(present.eq(needed, axis=0)))
    counts = pd.concat(causes, axis=1).set_axis(COUNTS, axis=1)
    return counts.where(counts > MOST_SUPPRESSED, 0).round().reset_index()


def _month(text: str) -> int | None:
    return int(text) if text in map(str, range(1, 13)) else cells.month_number(text)


def _calendar_years(extract: Extract, december: pd.DataFrame) -> pd.DataFrame:
    """New York is its two parts together, and unknown if either is."""
    table = december.copy()
    new_york = table["state"] == "NY"
    parts = table[new_york].groupby(["year", "cause"])
    table.loc[new_york, _COUNTS] = parts[_COUNTS].transform("sum").where(parts[_COUNTS].transform("count") == 2)
    if new_york.any():
        extract.notice("New York City (YC) is added to the rest of the state (NY); a year that lacks either is blank.")
    table = table[~(new_york & table.duplicated(["state", "year", "cause"]))]
    small = table["deaths"].between(1, MOST_SUPPRESSED)
    table.loc[small, _COUNTS] = None
    ranges = {"deaths_low": small.map({True: 0}), "deaths_high": small.map({True: MOST_SUPPRESSED})}
    columns = ["state", "year", "cause", "deaths", *ranges, "predicted_deaths", "provisional"]
    return table.assign(**ranges, provisional=True)[columns]


def _note_gaps(extract: Extract, opioids: pd.DataFrame) -> None:
    years = set(extract.table["year"])
    given = opioids[opioids["deaths"].notna() | opioids["deaths_high"].notna()].groupby("state")["year"].agg(set)
    for state in extract.table["state"].unique():
        if absent := years - given.get(state, set()):
            extract.notice(f"{state} has no count of opioid deaths for {spans(absent)}.")
