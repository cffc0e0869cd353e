"""The data folder of Luo and Stellato's study."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.geography.states import STATE_BY_CODE, state_name
from epiplan.tabular.arrays import Counts
from epiplan.tabular.censored import MOST_SUPPRESSED
from epiplan.tabular.tables import Column, Kind, Table
from epiplan_ingestion import plain
from epiplan_ingestion.sources.extract import Extract
from epiplan_ingestion.sources.facts import COMPARTMENTS, Fact, Origin, Part

_FIRST_YEAR = 1999
# The paper gives 2018 for the index, the prescribing rates and the grants, and no year for the facilities.
_COUNTY_YEAR = 2018
_POPULATION_YEAR = 2017
#: The paper's d_max where it is not the default.
_CEILINGS = {"DE": 14_000.0, "HI": 32_000.0, "NV": 12_000.0, "RI": 5_000.0}
_DRAWN = "the source suppresses counts under 10, and the study's authors drew them at random"

_YEARLY = Table("yearly", tuple(Column(name, low=0) for name in ("susceptible", *COMPARTMENTS, "cumulative_deaths")))
_COUNTIES = Table(
    "counties",
    (
        Column("fips", Kind.FIPS),
        Column("county", Kind.TEXT, optional=True),
        Column("state", Kind.STATE, optional=True),
        Column("svi", low=0, high=1, aliases=("RPL_THEMES",)),
        Column("prescribing_rate", low=0, blanks=True, aliases=("pres_r",)),
        Column("facilities", Kind.WHOLE, low=0, high=100_000, aliases=("n",)),
    ),
    key=("fips",),
)
_COUNTY_POPULATIONS = Table(
    "county populations",
    (
        Column("fips", Kind.FIPS, blanks=True),
        Column("county", Kind.TEXT, aliases=("CTYNAME",)),
        Column("state", Kind.STATE, aliases=("STNAME",)),
        Column("population", Kind.WHOLE, low=1, aliases=(f"POPESTIMATE{_POPULATION_YEAR}",)),
    ),
    key=("fips",),
)
_STATE_POPULATIONS = Table(
    "state populations",
    (Column("US", Kind.TEXT), *(Column(code, Kind.WHOLE, low=1, optional=True) for code in STATE_BY_CODE)),
)
_GRANTS = Table(
    "grants",
    (
        Column("state", Kind.STATE),
        Column("quarterly_budget", low=0),
        Column("new_facilities", Kind.WHOLE, low=0, high=100_000, aliases=("add",)),
    ),
    key=("state",),
)


def read(sheet: plain.Sheet) -> list[Extract]:
    # These files have no header, and only their names say which state they describe.
    if (name := re.search(r"yearly_tuples_(prop_)?([A-Z]{2})\.\w+$", sheet.name)) and name[2] in STATE_BY_CODE:
        if name[1]:
            return [Extract(sheet.name, "study: yearly shares, which repeat its yearly counts", Part.HISTORY)]
        return [_yearly(sheet, name[2])]
    layouts = (
        ("presr", _COUNTIES, _counties),
        (f"popestimate{_POPULATION_YEAR}", _COUNTY_POPULATIONS, _county_populations),
        ("add", _GRANTS, _grants),
        ("us", _STATE_POPULATIONS, _state_populations),
    )
    for mark, table, reader in layouts:
        header = plain.find_header(sheet, table) if sheet.names_any([mark]) else None
        if header and mark in header.labels and len(header.positions) > 1 and "sumlev" not in header.labels:
            return [reader(header)]
    return []


def _checked_by_year(header: plain.Header) -> tuple[plain.Checked, Counts]:
    """Only its place in the file tells a row's year."""
    checked = plain.check(header)
    places = np.array(checked.rows, np.int64) - header.index - 2
    if not checked.faults and (places != np.arange(len(places))).any():
        raise InvalidInputError(f"{checked.source} has a blank row or a note, so the years of its rows are unknown.")
    return checked, _FIRST_YEAR + places


def _yearly(sheet: plain.Sheet, state: str) -> Extract:
    checked, years = _checked_by_year(plain.assume_header(sheet, _YEARLY))
    # The study writes 0 for a count that it lacks.
    counts = {name: np.where(values > 0, values, np.nan) for name, values in checked.columns.items()}
    deaths = np.diff(counts["cumulative_deaths"], prepend=0)
    columns = {"state": state, "year": years, **{name: counts[name] for name in COMPARTMENTS}, "deaths": deaths}
    extract = Extract.of_checked(replace(checked, columns=columns), "study: yearly counts", Part.HISTORY, state=state)
    extract.reject_where(extract.table["deaths"].to_numpy() < 0, "6", "cumulative deaths fall")
    extract.add_facts([*COMPARTMENTS, "deaths"], Origin.STUDY)
    extract.facts = [
        fact._replace(caveat=_DRAWN) if fact.quantity == "deaths" and fact.value <= MOST_SUPPRESSED else fact
        for fact in extract.facts
    ]
    return extract


def _counties(header: plain.Header) -> Extract:
    extract = Extract.of(header, "study: counties", Part.COUNTIES)
    extract.locate_counties()
    extract.renew_codes()
    extract.add_facts(["svi", "prescribing_rate"], Origin.STUDY, year=_COUNTY_YEAR)
    extract.add_facts(["facilities"], Origin.STUDY)
    return extract


def _county_populations(header: plain.Header) -> Extract:
    extract = Extract.of(header, "study: county populations", Part.COUNTIES)
    table = extract.table
    named_as_state = table["county"].str.lower() == table["state"].map(state_name).str.lower()
    is_total = table["fips"].isna() & named_as_state & ~table["state"].duplicated()
    extract.table = table[~is_total]
    extract.locate_counties()
    extract.renew_codes()
    extract.add_facts(["population"], Origin.STUDY, extract.table.drop(columns="county"), year=_POPULATION_YEAR)
    extract.layout += ", less its state totals"
    return extract


def _state_populations(header: plain.Header) -> Extract:
    checked, years = _checked_by_year(header)
    wide = checked.sound().drop(columns="US")
    columns = {"state": wide.columns.repeat(len(wide)), "year": np.tile(years, wide.shape[1])}
    table = pd.DataFrame(columns | {"population": wide.to_numpy().ravel("F")})
    table.index = pd.Index(np.tile(wide.index, wide.shape[1]), name="row")
    extract = Extract(checked.source, "study: state populations", Part.HISTORY, table.dropna())
    extract.add_facts(["population"], Origin.STUDY)
    return extract


def _grants(header: plain.Header) -> Extract:
    extract = Extract.of(header, "study: grants", Part.BUDGET)
    extract.add_facts(["quarterly_budget", "new_facilities"], Origin.STUDY, year=_COUNTY_YEAR)
    extract.facts += [
        Fact(Part.BUDGET, state, "", "ceiling_per_facility", 0, dollars, dollars, Origin.STUDY, extract.source, 0)
        for state, dollars in _CEILINGS.items()
        if state in set(extract.table["state"])
    ]
    return extract
