"""SAMHSA's lists of facilities: FindTreatment exports and the directory of opioid treatment programs (OTPs)."""

import re
from dataclasses import replace
from functools import cache

import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.geography import postal
from epiplan.geography.states import MOST_OF_THE_STATES, STATE_BY_CODE, TERRITORIES
from epiplan.tabular.tables import Column, Kind, Table
from epiplan_ingestion import plain
from epiplan_ingestion.sources import places
from epiplan_ingestion.sources.extract import Extract
from epiplan_ingestion.sources.facts import Part
from epiplan_ingestion.sources.sites import Listing, Site, count_facilities

_PRACTITIONERS = "bupren"


def _text(name: str, *aliases: str, optional: bool = True) -> Column:
    return Column(name, Kind.TEXT, optional=optional, blanks=True, aliases=aliases)


_ADDRESS = (
    _text("street", "street1", optional=False),
    _text("city"),
    Column("state", Kind.STATE),
    _text("zip", "zipcode", optional=False),
    _text("county"),
    _text("phone"),
)
_FIND_TREATMENT = Table(
    "FindTreatment export",
    (
        _text("name1", optional=False),
        *_ADDRESS,
        _text("type_facility"),
        Column("omb", Kind.FLAG, optional=True),
    ),
)
_DIRECTORY = Table("OTP directory", (_text("name1", "Program Name", optional=False), *_ADDRESS))


def read(sheet: plain.Sheet) -> list[Extract]:
    if (header := plain.find_header(sheet, _FIND_TREATMENT)) and "name1" in header.labels:
        return [_find_treatment(header)]
    if header := plain.find_header(sheet, _DIRECTORY):
        extract = Extract.of(header, "SAMHSA directory of opioid treatment programs", Part.COUNTIES)
        return [with_sites(extract, extract.table.assign(type_facility="directory"), programs_only=True)]
    if any({"servicecode", "servicename"} <= set(labels) for labels in sheet.top):
        return [Extract(sheet.name, "its service codes", Part.COUNTIES)]
    return []


def _find_treatment(header: plain.Header) -> Extract:
    sheet = header.sheet
    if absent := [name for name in ("omb", "type_facility") if name not in header.positions]:
        raise InvalidInputError(
            f"{sheet.name} is a FindTreatment export without the column {' or '.join(absent)}, so the facilities "
            "that offer medication cannot be told from the rest. Download it with the service details."
        )
    # Practitioners are people: their rows go before anything, even an error message, can quote them.
    rows = [() if _is_practitioner(row) else row for row in sheet.rows]
    people = sum(before != after for before, after in zip(sheet.rows, rows, strict=True))
    extract = Extract.of(replace(header, sheet=replace(sheet, rows=rows)), "SAMHSA FindTreatment export", Part.COUNTIES)
    if people:
        extract.notice(f"left out {people:,} rows that name individual practitioners.")
    table = extract.table
    offers = table["omb"].fillna(False).astype(bool) | (table["type_facility"].str.lower() == "otp")
    if not offers.all():
        extract.notice(
            f"left out {(~offers).sum():,} rows without outpatient medication for opioid use disorder (omb)."
        )
    only_programs = bool((table["type_facility"].str.lower() == "otp").all())
    return with_sites(extract, table[offers], only_programs)


def _is_practitioner(row: tuple[str, ...]) -> bool:
    return _PRACTITIONERS in "".join(row).lower() and _PRACTITIONERS in (cell.strip().lower() for cell in row)


def with_sites(extract: Extract, rows: pd.DataFrame, programs_only: bool) -> Extract:
    states = _covered_states(extract)
    sites, objections = [], {}
    columns = ["state", "name1", "street", "city", "zip", "phone", "type_facility", "county"]
    for row, state, name, street, city, code, phone, kind, county in rows[columns].fillna("").itertuples():
        code = zip_code(code)
        named = places.candidates(county, state) if county else []
        by_zip = _county_at(code, state) or ("" if named else _county_at(city, state))
        if len(named) > 1 and by_zip not in named:
            objections[row] = f"{county!r} could be {' or '.join(map(places.describe, named))}; give its full name"
        elif state in states:
            fips = places.current(named[0] if len(named) == 1 else by_zip)
            sites.append(Site(extract.source, row, state, fips, len(named) == 1, kind, name, street, city, code, phone))
    extract.reject(objections, "county")
    extract.listing = Listing(extract.source, frozenset(states), tuple(sites), programs_only)
    facts, _ = count_facilities([extract.listing])
    counts = [(fact.fips, places.known_name(fact.fips), fact.state, fact.value) for fact in facts]
    extract.table = pd.DataFrame(counts, columns=["fips", "county", "state", "facilities"])
    return extract


def _covered_states(extract: Extract) -> set[str]:
    """A search by distance spills over borders, and those few rows must not pass for a whole state's list."""
    rows = extract.table.groupby("state").size()
    if len(rows) >= MOST_OF_THE_STATES:
        return {*rows.index, *(state for state in STATE_BY_CODE if state not in TERRITORIES)}
    covered = {
        str(state)
        for state, count in rows.items()
        if count >= min(rows.max() / 10, len(places.counties_of(str(state))))
    }
    for state in sorted(set(rows.index) - covered):
        extract.warn(
            f"its {rows[state]} rows in {state} are too few to be that state's list, and were not used.", state
        )
    return covered


def zip_code(text: str) -> str:
    """Five digits, from ZIP+4 or from a number that lost its zeros."""
    digits = re.sub(r"\D", "", re.sub(r"(-\d*|\.0+)$", "", text), flags=re.ASCII)
    return digits.zfill(9)[:5] if len(digits) > 5 else digits.zfill(5)


def _county_at(place: str, state: str) -> str:
    """The one county of a ZIP code or a city; empty if it has none or several."""
    names = _postal_places(state, by_city=not place.isdigit()).get(plain.label(place), ())
    found = {fips for name in names for fips in places.candidates(name, state)}
    return found.pop() if len(found) == 1 else ""


@cache
def _postal_places(state: str, by_city: bool) -> dict[str, set[str]]:
    counties: dict[str, set[str]] = {}
    for entry in postal.zip_codes(state):
        if entry.county:
            counties.setdefault(plain.label(entry.city) if by_city else entry.zip_code, set()).add(entry.county)
    return counties
