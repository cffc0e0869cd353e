"""Deaths by county, which tell a facility plan where people are dying."""

from collections.abc import Mapping

import pandas as pd

from epiplan.studies.opioid.tables import COUNTIES
from epiplan.text.wording import listing
from epiplan_ingestion import plain
from epiplan_ingestion.sources import county_deaths, wonder
from epiplan_ingestion.sources.county_series import Period, periods_to
from epiplan_ingestion.sources.extract import Extract
from epiplan_ingestion.sources.facts import OPIOIDS, Part

_PLAN_COLUMNS = {plain.label(one.name) for one in COUNTIES.columns} - {"fips", "county", "state", "year", "population"}
#: Files that an analyst keeps for overdose plans, by a column that only they have.
_FOR_OVERDOSE_PLANS = {"tractce": "Census tract centres", "medicareideffectivedate": "CMS's opioid treatment programs"}


def read_wonder(sheet: plain.Sheet) -> list[Extract]:
    """By state or by county. Opioid deaths by county also give the state's total."""
    if (export := wonder.parse(sheet)) is None:
        return []
    if "fips" not in export.extract.table:
        return wonder.with_state_years(*export)
    remarks = list(export.extract.remarks)
    extract = county_deaths.from_wonder(export)
    if export.query.cause != OPIOIDS or "year" not in extract.table:
        return [extract]
    if extract.cells.empty:
        # An export by month serves the total even so.
        extract.remarks = remarks
    return wonder.with_state_years(extract, export.query, export.others)


def read(sheet: plain.Sheet) -> list[Extract]:
    """It must follow the Census's reader, whose file has deaths from all causes."""
    return [] if sheet.names_any(_PLAN_COLUMNS) else county_deaths.read(sheet)


def pass_over(sheet: plain.Sheet) -> list[Extract]:
    for column, what in _FOR_OVERDOSE_PLANS.items():
        if sheet.names_any([column]):
            return [Extract(sheet.name, f"{what}, which only overdose plans use", Part.COUNTIES)]
    return []


def known_periods(
    cells: pd.DataFrame, state: str, populations: Mapping[str, float], start_year: int
) -> tuple[list[Period], list[str]]:
    """Those up to the start year, and warnings."""
    own = cells[cells["state"] == state]
    periods = periods_to(own, populations, start_year or None) if len(own) and populations else []
    warnings = [period.warning for period in periods if period.warning]
    if len(own) and not periods:
        warnings.append(
            f"The county deaths in {listing(own['source'].unique(), 3)} were not used: none up to {start_year} "
            f"cover half of {state}'s residents."
        )
    return periods, list(dict.fromkeys(warnings))
