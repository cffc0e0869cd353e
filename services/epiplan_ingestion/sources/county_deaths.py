"""Overdose deaths by county: WONDER exports, CDC's provisional county file, and a state's own table."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import IntEnum
from itertools import islice
from pathlib import PurePosixPath
from typing import Any

import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.tabular.censored import LEAST_SHOWN, MOST_SUPPRESSED
from epiplan.tabular.county_deaths import COUNTY_DEATHS, DEATHS_RANGE
from epiplan.tabular.tables import Column, Kind, Table
from epiplan.text.wording import spans
from epiplan_ingestion import plain
from epiplan_ingestion.sources import wonder
from epiplan_ingestion.sources.extract import Extract
from epiplan_ingestion.sources.facts import OPIOIDS, Part
from epiplan_ingestion.sources.wonder_footer import UNKNOWN

ALL_DRUGS = "all drugs"
#: `end` is the period's last month, as year * 12 + month - 1. An unknown count has no `low` and `high`.
#: `population` is that of one year. `hides` says that an absent row is a small count.
CELLS = {
    "source": "str",
    "publisher": "int8",
    "cause": "str",
    "state": "str",
    "fips": "str",
    "end": "int32",
    "years": "int8",
    "low": "float64",
    "high": "float64",
    "population": "float64",
    "hides": "bool",
}
_CAUSES = {
    **dict.fromkeys(("opioid", "opioids", "anyopioid", "allopioids", "opioidoverdose"), OPIOIDS),
    **dict.fromkeys(("alldrugs", "alldrug", "anydrug", "drugs", "drugoverdose", "alloverdoses"), ALL_DRUGS),
}
# Assumed. Ohio's steep fall of 2024 left 0.61 of the year before.
_STEEPEST_FALL = 0.5
_ENOUGH_TO_TELL = 100
_PROVISIONAL = Table(
    "VSRR by county",
    (
        Column("fips", Kind.FIPS),
        Column("year", Kind.WHOLE, low=1900, high=2200),
        Column("month", Kind.WHOLE, low=1, high=12),
        Column(
            "count",
            Kind.WHOLE,
            low=0,
            blanks=True,
            aliases=("Provisional Drug Overdose Deaths", "provisional_drug_overdose"),
        ),
        Column("footnote", Kind.TEXT, optional=True),
    ),
    key=("fips", "year", "month"),
)


class Publisher(IntEnum):
    """In order of precedence."""

    OWN = 0
    WONDER = 1
    VSRR = 2


@dataclass
class CountyDeaths(Extract):
    cells: pd.DataFrame = field(default_factory=pd.DataFrame)


def read(sheet: plain.Sheet) -> list[Extract]:
    """A WONDER export must have been offered to `wonder.parse` first, or it would pass for a state's own table."""
    # The Census's estimates have columns such as DEATHS2020, which count every cause.
    if any(name.startswith("popestimate") for index in islice(sheet.filled_rows(), 10) for name in sheet.labels(index)):
        return []
    if (header := plain.find_header(sheet, _PROVISIONAL)) and "provisionaldrug" in "".join(header.labels):
        return [_provisional(header)]
    header = plain.find_header(sheet, replace(COUNTY_DEATHS, columns=(*COUNTY_DEATHS.columns, *DEATHS_RANGE)))
    return [_own(header)] if header and {"fips", "county"} & set(header.positions) else []


def cells_table(extracts: Iterable[Extract]) -> pd.DataFrame:
    """Holds exact counts under 10 from a user's own table, so it is stored but never shown."""
    found = [extract.cells for extract in extracts if isinstance(extract, CountyDeaths) and len(extract.cells)]
    return (pd.concat(found, ignore_index=True) if found else pd.DataFrame(columns=list(CELLS))).astype(CELLS)


def from_wonder(export: wonder.Export) -> CountyDeaths:
    extract, query, table = CountyDeaths(**vars(export.extract)), export.query, export.extract.table
    named = re.findall(r"(?<!\d)(?:19|20)\d\d(?!\d)", PurePosixPath(extract.source).name)
    years = query.years or ([int(named[0])] if len(named) == 1 else [])
    if reason := _reason_not_to_use(export, years):
        extract.warn(f"its deaths were not used, because {reason}")
        return extract
    if "year" not in table:
        if not query.years:
            extract.notice(f"it names no year, so {years[0]} is taken from the file's name.")
        table = table.assign(year=years[-1], population=table["person_years"] / len(years))
    table = _whole_years(extract, table)
    table = table.assign(
        low=table["deaths"].fillna(table["deaths_low"]),
        high=table["deaths"].fillna(table["deaths_high"]),
        end=table["year"] * 12 + 11,
        years=1 if "year" in extract.table else len(years),
    )
    _keep(extract, _above_zero(table), Publisher.WONDER, cause=query.cause, hides=query.hides_small_counts)
    return extract


def _reason_not_to_use(export: wonder.Export, years: list[int]) -> str:
    query, table = export.query, export.extract.table
    if export.others or "month" in table:
        return f"it is also grouped by {', '.join(export.others) or 'month'}. Export it by county and year alone."
    if query.cause not in (OPIOIDS, ALL_DRUGS, UNKNOWN):
        return f"it counts deaths from {query.cause}. Export overdose deaths from opioids, or from all drugs."
    if query.restrictions:
        return f"the query is restricted by {', '.join(query.restrictions)}."
    if "year" not in table and not years:
        return "it does not say which year it covers. Export it grouped by year, or put the year in the file's name."
    if "year" not in table and len(years) != years[-1] - years[0] + 1:
        return "it adds together years that do not follow each other. Export it grouped by year."
    return ""


def _provisional(header: plain.Header) -> CountyDeaths:
    extract = CountyDeaths.of(_useful_months(header), "CDC VSRR: provisional deaths by county", Part.HISTORY)
    extract.notice("it counts all drugs over 12 months, so only each December and each year's last month are kept.")
    table = extract.table
    hidden = table["footnote"].str.contains("suppress", case=False).fillna(False) & table["count"].isna()
    hidden |= table["count"].between(1, MOST_SUPPRESSED)
    extract.table = table.assign(
        deaths_low=table["count"].mask(hidden, 1), deaths_high=table["count"].mask(hidden, MOST_SUPPRESSED)
    )[["fips", "state", "year", "month", "deaths_low", "deaths_high"]]
    extract.renew_codes(["year", "month"])
    table = extract.table.rename(columns={"deaths_low": "low", "deaths_high": "high"})
    table = table.assign(end=table["year"] * 12 + table["month"] - 1, years=1, population=None)
    _keep(extract, table, Publisher.VSRR, cause=ALL_DRUGS, hides=False)
    return extract


def _useful_months(header: plain.Header) -> plain.Header:
    """Blanks the rows of the other ten months, which are five sixths of a large file."""
    rows, places = header.sheet.rows, (header.positions["year"], header.positions["month"])

    def date_of(row: tuple[str, ...]) -> tuple[int, ...]:
        texts = [row[at].strip().removesuffix(".0") if at < len(row) else "" for at in places]
        return tuple(map(int, texts)) if all(map(str.isdecimal, texts)) else ()

    dates = list(map(date_of, rows))
    last_month = max(filter(None, dates), default=(0, 12))[1]
    kept = [() if date and date[1] not in (12, last_month) else row for row, date in zip(rows, dates, strict=True)]
    return replace(header, sheet=replace(header.sheet, rows=kept))


def _own(header: plain.Header) -> CountyDeaths:
    if unit := next((name for name in ("month", "quarter", "week") if name in header.labels), None):
        raise InvalidInputError(f"{header.sheet.name} has a column {unit}, but county deaths are read by whole year.")
    extract = CountyDeaths.of(header, "deaths by county and year", Part.HISTORY, own=True)
    extract.locate_counties()
    title = plain.label(header.written(header.positions["deaths"]))
    unstated = ALL_DRUGS if "overdose" in title and "opioid" not in title else OPIOIDS
    causes = extract.table["cause"].map(lambda text: _CAUSES.get(plain.label(text)), na_action="ignore")
    extract.table = extract.table.assign(cause=causes.where(extract.table["cause"].notna(), unstated))
    extract.reject_where(extract.table["cause"].isna(), "cause", "write opioids or all drugs")
    repeated = extract.table.duplicated(["fips", "year", "cause"])
    extract.reject_where(repeated, "year", "an earlier row has the same county and year")
    table = extract.table
    extract.table = table.assign(**{end.name: table["deaths"].fillna(table[end.name]) for end in DEATHS_RANGE})
    disordered = extract.table["deaths_low"].fillna(0) > extract.table["deaths_high"].fillna(-1)
    extract.reject_where(
        disordered & table[["deaths_low", "deaths_high"]].notna().any(axis=1),
        "deaths_high",
        "a range needs both its ends, in order",
    )
    extract.renew_codes(["year", "cause"])
    table = extract.table.rename(columns={"deaths_low": "low", "deaths_high": "high"})
    table = _whole_years(extract, table.assign(partial=table["partial"].fillna(_looks_partial(extract, table))))
    _keep(extract, _above_zero(table.assign(end=table["year"] * 12 + 11, years=1)), Publisher.OWN, hides=True)
    extract.table = _with_small_counts_hidden(extract.table)
    return extract


def _with_small_counts_hidden(table: pd.DataFrame) -> pd.DataFrame:
    low, high = table["deaths_low"], table["deaths_high"]
    ranges = low.map("{:.0f} to ".format) + high.map("{:.0f}".format)
    deaths = table["deaths"].astype("Int64").astype(object).mask(low < high, ranges)
    shown = table.assign(deaths=deaths.mask(high.between(1, MOST_SUPPRESSED), f"<{LEAST_SHOWN}"))
    return shown[["fips", "county", "state", "year", "cause", "deaths", "population", "partial"]]


def fell_too_far(before: float, deaths: float) -> bool:
    """Whether a year's deaths are too few, beside those of the year before, to be a whole year's."""
    return before >= _ENOUGH_TO_TELL and deaths < _STEEPEST_FALL * before


def _looks_partial(extract: Extract, table: pd.DataFrame) -> "pd.Series[bool]":
    looks = pd.Series(False, table.index)
    for (state, _), rows in table.groupby(["state", "cause"]):
        totals, last = rows.groupby("year")["high"].sum(), rows["year"].max()
        before, latest = totals.get(last - 1, 0), rows[rows["year"] == last]
        if fell_too_far(before, totals[last]) and latest["partial"].isna().all():
            extract.warn(
                f"{last} has under half the deaths of {last - 1}, so it is taken for part of a year and not used. "
                "If it is whole, add a column partial that says no.",
                str(state),
            )
            looks[latest.index] = True
    return looks


def _whole_years(extract: Extract, table: pd.DataFrame) -> pd.DataFrame:
    """A year that is partial in one county cannot be compared across its state."""
    partial = table["partial"].astype(bool).groupby([table["state"], table["year"]]).transform("any")
    if partial.any():
        extract.notice(f"deaths in {spans(table.loc[partial, 'year'])} are incomplete and were not used.")
    return table[~partial]


def _above_zero(table: pd.DataFrame) -> pd.DataFrame:
    """In a year whose zeros are shown, a suppressed count is at least 1."""
    shows_zeros = (table["high"] == 0).groupby(table["end"]).transform("any")
    return table.assign(low=table["low"].mask(shows_zeros & (table["low"] == 0) & (table["high"] > 0), 1))


def _keep(extract: CountyDeaths, table: pd.DataFrame, publisher: Publisher, **constants: Any) -> None:
    extract.cells = table.assign(source=extract.source, publisher=int(publisher), **constants)[list(CELLS)]
