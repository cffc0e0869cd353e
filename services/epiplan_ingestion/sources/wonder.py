"""Deaths from CDC WONDER, by state or county and by year or month."""

import math
import re
from dataclasses import replace
from itertools import dropwhile, takewhile
from operator import not_
from typing import NamedTuple

import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.tabular.censored import MOST_SUPPRESSED
from epiplan.tabular.tables import Column, Kind, Table
from epiplan.text.wording import some, spans
from epiplan_ingestion import plain
from epiplan_ingestion.plain.cells import month_number
from epiplan_ingestion.sources import places
from epiplan_ingestion.sources.absent_years import may_be_hidden
from epiplan_ingestion.sources.extract import Extract
from epiplan_ingestion.sources.facts import COMPARTMENTS, GUESSED, OPIOIDS, Origin, Part
from epiplan_ingestion.sources.locating import STATE_CODES
from epiplan_ingestion.sources.wonder_footer import UNKNOWN, Query

_WITHHELD = ("suppressed", "missing", "not applicable", "not available", "unreliable")
# An absent row is not taken for a small count in a series whose smallest shown count is above this.
_FAR_FROM_SUPPRESSION = 100
_LONGEST_FOOTER = 300


class _Cell(NamedTuple):
    row: int
    low: float
    high: float
    provisional: bool


def _place(name: str) -> tuple[str, ...]:
    return name, f"Residence {name}", f"Occurrence {name}"


_TABLE = Table(
    "WONDER export",
    (
        Column("state", Kind.STATE, optional=True, aliases=_place("State")),
        Column("state_code", Kind.WHOLE, optional=True, aliases=_place("State Code")),
        Column("fips", Kind.FIPS, optional=True, aliases=_place("County Code")),
        Column("county", Kind.TEXT, optional=True, aliases=_place("County")),
        Column("year_label", Kind.TEXT, optional=True, aliases=("Year", "Year Code")),
        Column("month_label", Kind.TEXT, optional=True, aliases=("Month", "Month Code")),
        Column("deaths", Kind.WHOLE, low=0, blanks=True, missing=_WITHHELD),
        Column("written", Kind.TEXT, optional=True, aliases=("Deaths",)),
        Column("population", Kind.WHOLE, low=0, optional=True, missing=_WITHHELD),
    ),
)
_KNOWN_GROUPS = re.compile(r"(residence|occurrence)?(state|county)|year|month|none|(residence)?(census|hhs).*")


class Export(NamedTuple):
    extract: Extract
    query: Query
    #: What it is grouped by besides place and time.
    others: list[str]


def with_state_years(extract: Extract, query: Query, others: list[str]) -> list[Extract]:
    # Of two exports from one day, the one that reaches further is from the newer database.
    last_year = max(extract.table.get("year", ()), default=0)
    edition = (query.date.toordinal() if query.date else 0) + last_year / 10_000
    if reason := _reason_not_to_use(extract, query, others):
        extract.warn(f"its deaths were not used, because {reason}")
    else:
        extract.add_facts(["deaths"], Origin.WONDER, _state_years(extract, query), edition=edition)
    if {"year", "population"} <= set(extract.table) and not (others or query.restrictions or "fips" in extract.table):
        rows = extract.table[extract.table["population"] > 0].drop(columns="provisional")
        extract.add_facts(["population"], Origin.WONDER, rows, edition=edition)
    return [extract]


def parse(sheet: plain.Sheet) -> Export | None:
    header = plain.find_header(sheet, _TABLE)
    if header is None:
        _refuse_renamed(sheet)
        return None
    end = next((n for n in range(header.index, len(sheet.rows)) if _starts_footer(sheet.rows[n])), len(sheet.rows))
    coded = [name for name in header.labels if f"{name}code" in header.labels and name]
    query = Query.parse([_footer_line(row) for row in sheet.rows[end:] if any(row)])
    is_history = any(plain.label(name) in header.labels for name in (*COMPARTMENTS, "opioid_share"))
    if not query.parameters and (is_history or not (coded or "cruderate" in header.labels)):
        return None
    others = sorted({name for name in (*coded, *map(plain.label, query.groups)) if not _KNOWN_GROUPS.fullmatch(name)})
    extract = _rows(replace(header, sheet=replace(sheet, rows=sheet.rows[:end])), query, others)
    return Export(extract, query, others)


def _refuse_renamed(sheet: plain.Sheet) -> None:
    if any(plain.label("".join(row[:1])).startswith("queryparameters") for row in sheet.rows[-_LONGEST_FOOTER:]):
        titles = sheet.likely_header[:12]
        guess = next((title for title in titles if "death" in title.lower()), "THEIRS")
        raise InvalidInputError(
            f"{sheet.name} is a CDC WONDER export whose column Deaths was renamed or removed. "
            f'It has {some(titles, 12)}. Export it again, or give --column "Deaths={guess}".',
            field="data",
        )


def _footer_line(row: tuple[str, ...]) -> str:
    """Its commas may have split it into cells. What follows a blank cell belongs to a column that was added."""
    return ", ".join(takewhile(bool, dropwhile(not_, map(str.strip, row))))


def _starts_footer(row: tuple[str, ...]) -> bool:
    return any(cell.lstrip(" '").lower().startswith(("---", "dataset:")) for cell in row[:1] + row[-1:])


def _rows(header: plain.Header, query: Query, others: list[str]) -> Extract:
    groups = [Column(name, Kind.TEXT, optional=True) for name in others if name in header.labels]
    positions = header.positions | {column.name: header.labels.index(column.name) for column in groups}
    header = replace(header, table=replace(_TABLE, columns=(*_TABLE.columns, *groups)), positions=positions)
    by_county = bool({"fips", "county"} & set(positions))
    placed = by_county or bool({"state", "state_code"} & set(positions))
    if not placed and query.only_state not in STATE_CODES:
        raise InvalidInputError(f"{header.sheet.name} is a WONDER export, but not grouped by state or county.")
    if not by_county:
        header = replace(
            header, table=replace(header.table, columns=header.table.columns[:2] + header.table.columns[4:])
        )
    layout = f"CDC WONDER: deaths from {query.cause}, by {'county' if by_county else 'state'}"
    extract = Extract.of(header, layout, Part.HISTORY, state="" if placed else STATE_CODES[query.only_state or ""])
    if by_county:
        _split_county_names(extract)
    extract.reject_where(extract.table["state"].isna(), "State", "the cell is empty")
    periods = _add_periods(extract, query, set(positions))
    _add_ranges(extract)
    keys = [*periods, *(column.name for column in groups)]
    place = ["fips", "county", "state"] if by_county else ["state"]
    if len(groups) == len(others):
        extract.reject_where(
            extract.table.duplicated([place[0], *keys]), "Deaths", "an earlier row has the same place and time"
        )
    if by_county:
        extract.renew_codes(keys)
    table = extract.table.assign(cause=query.cause)
    ranged = table["deaths_low"] != table["deaths_high"]
    table["deaths"] = table["deaths"].mask(ranged)
    table[["deaths_low", "deaths_high"]] = table[["deaths_low", "deaths_high"]].where(ranged, axis=0)
    counts = ["cause", "deaths", "deaths_low", "deaths_high", "population", "provisional", "partial"]
    extract.table = table[[*place, *keys, *counts]]
    if not periods:
        extract.table = extract.table.rename(columns={"population": "person_years"}).assign(years=spans(query.years))
    if query.hides_small_counts:
        extract.notice(f"the query hides rows with {MOST_SUPPRESSED} deaths or fewer, so an absent row is not a zero.")
    return extract


def _split_county_names(extract: Extract) -> None:
    parts = extract.table["county"].str.extract(r"^(.*?)(?:, *([A-Za-z]{2}))?$")
    stated = parts[1].str.upper().where(lambda codes: codes.isin(list(STATE_CODES.values())))
    extract.table = extract.table.assign(county=parts[0].str.strip(), state=extract.table["state"].fillna(stated))
    extract.locate_counties()


def _add_periods(extract: Extract, query: Query, given: set[str]) -> list[str]:
    """Returns the columns that it added for the time: none for a sum over several years."""
    periods = ["year", "month"] if "month_label" in given else ["year"] if "year_label" in given else []
    text = (extract.table["month_label"].fillna("") + " " + extract.table["year_label"].fillna("")).str.lower()
    years = text.str.replace(r"\b([12])[,. ](\d{3})\b", r"\1\2", regex=True).str.extract(r"\b((?:19|20)\d\d)\b")[0]
    if not periods and len(query.years) == 1:
        periods, years = ["year"], pd.Series(query.years[0], index=text.index)
    extract.table = extract.table.assign(year=years.astype(float), month=text.map(_month).astype(float), label=text)
    for name in periods:
        extract.reject_where(extract.table[name].isna(), periods[-1].title(), f"the cell names no {name}")
    table = extract.table.astype(dict.fromkeys(periods, int))
    year = table["year"].fillna(max(query.years, default=1)).astype(int)
    flags = {
        "provisional": year.isin([y for y in year.unique() if query.is_provisional(y)]),
        "partial": year.isin([y for y in year.unique() if query.is_partial(y)]),
    }
    if "month" in periods:
        flags["partial"] |= table.groupby("year")["month"].transform("nunique") < 12
    extract.table = table.assign(**{name: flag | table["label"].str.contains(name) for name, flag in flags.items()})
    return periods


def _month(text: str) -> int | None:
    if named := month_number(text):
        return named
    # WONDER's own code, or the date that a spreadsheet makes of it.
    found = re.match(r"\d{4}[/-](\d\d?)\b|(\d\d?)/0?1/\d{4}", text)
    return month if found and 1 <= (month := int(found[1] or found[2])) <= 12 else None


def _add_ranges(extract: Extract) -> None:
    table = extract.table
    hidden = table["written"].str.lower().eq("suppressed") | table["deaths"].between(1, MOST_SUPPRESSED)
    low, high = table["deaths"].mask(hidden, 0), table["deaths"].mask(hidden, MOST_SUPPRESSED)
    extract.table = table.assign(deaths_low=low, deaths_high=high)
    if unknown := list(table.index[low.isna()]):
        extract.notice(f"no count is given in row {some(unknown)}.")


def _reason_not_to_use(extract: Extract, query: Query, others: list[str]) -> str:
    if others:
        return f"it is also grouped by {', '.join(others)}, and such rows may overlap. Export it without that grouping."
    if query.cause == UNKNOWN:
        return "the footer that says what was counted is gone. Export it again and keep the footer."
    if query.cause != OPIOIDS:
        return (
            f"it counts deaths from {query.cause}. Export deaths with the multiple causes T40.0-T40.4 and T40.6, or "
            "save the output of `epiplan data show` and add a column opioid_share to convert these."
        )
    if query.restrictions:
        return f"the query is restricted by {', '.join(query.restrictions)}."
    return "" if "year" in extract.table else "it adds several years together. Export it grouped by year."


def _state_years(extract: Extract, query: Query) -> pd.DataFrame:
    """Each state's whole years. Every hidden or absent cell widens the year's range."""
    table = extract.table
    if table["partial"].any():
        # If nothing else is left, this is why a plan lacks deaths.
        tell = extract.warn if table["partial"].all() else extract.notice
        tell(f"deaths in {spans(table.loc[table['partial'], 'year'])} are incomplete and were not used.")
    years = {*table["year"], *query.years} - {*table.loc[table["partial"], "year"]}
    years = {year for year in years if not query.is_partial(year)}
    low, high = (table["deaths"].fillna(table[bound]).tolist() for bound in ("deaths_low", "deaths_high"))
    by_state: dict[str, dict[int, list[_Cell]]] = {}
    cells = map(_Cell, table.index.tolist(), low, high, table["provisional"].tolist())
    for state, year, cell in zip(table["state"].tolist(), table["year"].tolist(), cells, strict=True):
        by_state.setdefault(state, {}).setdefault(year, []).append(cell)
    records = []
    for state, by_year in by_state.items():
        expected = (len(places.counties_of(state)) if "fips" in table else 1) * (12 if "month" in table else 1)
        is_small = any(cell.low <= _FAR_FROM_SUPPRESSION for cells in by_year.values() for cell in cells)
        shown = {year: sum(cell.low for cell in cells) for year, cells in by_year.items()}
        small = {*shown, *may_be_hidden(years, shown)} if query.hides_small_counts and is_small else set()
        totals = {year: _total(by_year.get(year, []), expected, year in small) for year in years}
        records += [
            (*total, state, year, query.caveat if year in shown else GUESSED)
            for year, total in sorted(totals.items())
            if total
        ]
        if guessed := small - set(shown):
            extract.notice(f"{state} has no row for {spans(guessed)}, which is taken for a hidden count.")
        if unknown := [year for year, total in totals.items() if total is None]:
            extract.notice(f"{state} has no complete count for {spans(unknown)}.")
    frame = pd.DataFrame(records, columns=[*_Cell._fields, "state", "year", "caveat"]).set_index("row")
    return frame.rename(columns={"low": "deaths_low", "high": "deaths_high"}).assign(deaths=math.nan)


def _total(cells: list[_Cell], expected: int, is_small: bool) -> _Cell | None:
    absent = max(expected - len(cells), 0)
    if any(math.isnan(cell.low) for cell in cells) or (absent and not is_small):
        return None
    return _Cell(
        cells[0].row if len(cells) == 1 else 0,
        sum(cell.low for cell in cells),
        sum(cell.high for cell in cells) + MOST_SUPPRESSED * absent,
        any(cell.provisional for cell in cells),
    )
