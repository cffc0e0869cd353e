"""Reads a ventilator dataset, and checks its tables against each other."""

from dataclasses import replace

import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.outbreaks.exchange import require_cumulative
from epiplan.studies.ventilator.tables import OPTIONAL, REQUIRED
from epiplan.tabular.tables import Table
from epiplan.text.wording import some
from epiplan_ingestion import plain
from epiplan_ingestion.plain import describe_key, refuse
from epiplan_ingestion.reading import Reading
from epiplan_ingestion.sources import jhu
from epiplan_ingestion.sources.county_facts import county_names
from epiplan_ingestion.ventilator import counties
from epiplan_ingestion.ventilator.arkansas import LAYOUTS

Frames = dict[str, pd.DataFrame]

_TABLES = (*REQUIRED, *OPTIONAL)
_CUMULATIVE = {"cases": ("total_cases", "total_deaths"), "vaccinations": ("total_vaccinated",)}


def read_files(files: dict[str, bytes]) -> Reading:
    by_county, series = jhu.read(files)
    others = {name: content for name, content in files.items() if name not in series}
    layouts = [*_TABLES, *LAYOUTS, *counties.LAYOUTS]
    reading = Reading({}, {}) if series and not others else plain.read_tables(others, layouts)
    warnings = list(reading.warnings)
    frames = _as_plain_tables(reading.tables, warnings)
    counties.add_tables(frames, reading.tables, by_county, warnings)
    # Without beds, the data still serves for a forecast.
    if absent := [table.absence for table in REQUIRED if table.name not in frames and table.name != "beds"]:
        refuse([*absent, *warnings])
    _check_counties(frames, warnings)
    _check_values(frames)
    population = frames["population"]
    frames["population"] = population.assign(county=county_names(population), region=population["region"].astype("str"))
    tables = {t.name: frames[t.name].sort_values(list(t.key), ignore_index=True) for t in _TABLES if t.name in frames}
    tables = {name: table.dropna(axis=1, how="all") if "date" in table else table for name, table in tables.items()}
    return replace(reading, tables=tables, layouts=reading.layouts | series, warnings=tuple(dict.fromkeys(warnings)))


def read_part(files: dict[str, bytes]) -> Reading | None:
    """Previews some of the tables without the rest."""
    return plain.read_part(files, REQUIRED, OPTIONAL)


def _as_plain_tables(found: Frames, warnings: list[str]) -> Frames:
    parts = {table: [found[table.name]] if table.name in found else [] for table in _TABLES}
    for layout, (table, convert) in LAYOUTS.items():
        if layout.name in found:
            parts[table].append(convert(found[layout.name], warnings))
    return {table.name: _stacked(table, frames) for table, frames in parts.items() if sum(map(len, frames))}


def _stacked(table: Table, frames: list[pd.DataFrame]) -> pd.DataFrame:
    frame = pd.concat(frames).reindex(columns=[column.name for column in table.columns])
    keys = frame[list(table.key)]
    _refuse_rows(keys[keys.duplicated()], "is given more than once")
    return frame


def _check_counties(frames: Frames, warnings: list[str]) -> None:
    counties = set(frames["population"]["fips"])
    for name, frame in frames.items():
        for column in frame.columns.intersection(["fips", "from_fips", "to_fips"]):
            strangers = frame[~frame[column].isin(counties)].drop_duplicates(column)
            _refuse_rows(strangers[[column]], "is not in the table population")
        if "fips" in frame and (absent := sorted(counties - set(frame["fips"]))):
            if name != "beds":
                raise InvalidInputError(f"The table {name} has no rows for the counties {some(absent)}.", field="data")
            warnings.append(f"Counties that are not in the table beds have none: {some(absent)}.")


def _check_values(frames: Frames) -> None:
    population = frames["population"]
    if population["region"].notna().any():
        _refuse_rows(population[population["region"].isna()][["fips"]], "has no region, although other counties have")
    if (beds := frames.get("beds")) is not None:
        too_many = beds[beds["ventilators"] > beds["beds"]]
        _refuse_rows(too_many[["ventilators"]], "exceeds beds, which must count all beds")
    residents = population.set_index("fips")["population"]
    for name, columns in _CUMULATIVE.items():
        for column in columns if name in frames else ():
            frame = frames[name].sort_values("date")
            _refuse_rows(
                frame[frame[column] > frame["fips"].map(residents)][[column]], "exceeds the county's population"
            )
            require_cumulative(frame.groupby("fips")[column].diff(), name, column)
    if "doses" in frames:
        require_cumulative(frames["doses"].sort_values("date")["total_doses"].diff(), "doses", "total_doses")
    if (hospital := frames.get("hospital")) is not None:
        _refuse_rows(
            hospital[hospital["ventilated"] > hospital["hospitalized"]][["ventilated"]], "exceeds hospitalized"
        )


def _refuse_rows(rows: pd.DataFrame, problem: str) -> None:
    names = list(rows.columns)
    refuse(
        [f"{file}, row {row}: {describe_key(names, values)} {problem}." for (file, row), *values in rows.itertuples()]
    )
