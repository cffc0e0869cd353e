"""The product's own tables for overdose plans."""

import re
from dataclasses import dataclass, replace

from epiplan.errors import InvalidInputError
from epiplan.studies.overdose.tables import COUNTIES, DRAFT, STATE_DEATHS
from epiplan.tabular.censored import MOST_SUPPRESSED
from epiplan.tabular.county_deaths import DEATHS_RANGE
from epiplan.text.wording import some
from epiplan_ingestion import plain
from epiplan_ingestion.sources.extract import Extract
from epiplan_ingestion.sources.facts import Origin, Part
from epiplan_ingestion.sources.rates import reject_rates

_IDENTIFIERS = ("fips", "county", "state")


@dataclass
class Draft(Extract):
    """Its table has `state`, `fips`, `intervention` and `dollars`."""


def read_draft(sheet: plain.Sheet) -> list[Extract]:
    header = plain.find_header(sheet, DRAFT)
    if header is None:
        return []
    extract = Draft.of(header, "a draft of spending", Part.ALLOCATION, own=True)
    extract.locate_counties()
    extract.renew_codes(["intervention"])
    names = extract.table["intervention"].map(lambda name: re.sub(r"[\s-]+", "_", name.lower()))
    extract.table = extract.table.assign(intervention=names)[["state", "fips", "intervention", "dollars"]]
    return [extract]


def read(sheet: plain.Sheet) -> list[Extract]:
    header = plain.find_header(sheet, COUNTIES)
    by_county = header and {"fips", "county"} & set(header.positions)
    if header and by_county and set(header.positions) - set(_IDENTIFIERS):
        return [_counties(header)]
    header = plain.find_header(sheet, replace(STATE_DEATHS, columns=(*STATE_DEATHS.columns, *DEATHS_RANGE)))
    return [_state_deaths(header)] if header and not by_county else []


def _counties(header: plain.Header) -> Extract:
    if "deaths" in header.labels:
        raise InvalidInputError(
            f"{header.sheet.name} has a column deaths but no year. Add the column year for recorded deaths, or call it "
            "expected_deaths if it is what you expect each year."
        )
    extract = Extract.of(header, "counties", Part.COUNTIES, own=True)
    if header.unused:
        extract.warn(f"the column {some(header.unused)} was not used.")
    extract.locate_counties()
    table = extract.table
    extract.reject_where(table["fips"].duplicated(), "county", "an earlier row has the same county")
    for column, most in (
        ("people_with_oud", "population"),
        ("on_medication", "people_with_oud"),
        ("expected_deaths", "people_with_oud"),
    ):
        extract.reject_where(extract.table[column] > extract.table[most], column, f"it is more than {most}")
    reject_rates(extract, ["people_with_oud"])
    extract.renew_codes()
    given = [name for name in header.positions if name not in _IDENTIFIERS]
    extract.add_facts(given, Origin.OWN)
    extract.table = extract.table[[*_IDENTIFIERS, *given]]
    return extract


def _state_deaths(header: plain.Header) -> Extract:
    if unit := next((name for name in ("month", "quarter", "week") if name in header.labels), None):
        raise InvalidInputError(
            f"{header.sheet.name} has a column {unit}, but a state's deaths are read by whole year."
        )
    extract = Extract.of(header, "opioid deaths by state and year", Part.HISTORY, own=True)
    extract.leave_out(extract.table["partial"].fillna(False), "partial years")
    extract.leave_out(extract.table["deaths"].isna(), "years without an exact count")
    extract.table = extract.table.drop(columns=[end.name for end in DEATHS_RANGE])
    extract.leave_out(extract.table["deaths"] <= MOST_SUPPRESSED, "years with too few deaths to forecast from")
    extract.add_facts(["deaths"], Origin.OWN)
    return extract
