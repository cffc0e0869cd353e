"""Lists of opioid treatment programs, and of candidate sites, as points on the map."""

import re
from dataclasses import dataclass, replace
from functools import cache
from pathlib import PurePosixPath

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.geography import atlas, postal
from epiplan.geography.distance import nearest
from epiplan.geography.states import STATE_BY_CODE
from epiplan.tabular.county_deaths import COUNTY
from epiplan.tabular.tables import Column, Kind, Table
from epiplan.text.wording import some
from epiplan_ingestion import plain
from epiplan_ingestion.plain.points import misplaced
from epiplan_ingestion.sources import places
from epiplan_ingestion.sources.extract import Extract
from epiplan_ingestion.sources.facility_list import STATUS, leave_out_closed
from epiplan_ingestion.sources.facts import Part
from epiplan_ingestion.sources.listings import zip_code

_CANDIDATE_NAMES = ("candidate", "candidate name", "candidate site")
_CLINIC_NAMES = (
    "clinic",
    "clinic name",
    "provider name",
    "program name",
    "program",
    "facility",
    "facility name",
    "name1",
)
_FARTHEST_FROM_A_TOWN = 150
_TABLE = Table(
    "list of places",
    (
        Column("name", Kind.TEXT, blanks=True, aliases=(*_CANDIDATE_NAMES, *_CLINIC_NAMES, "site", "site name", "ID")),
        *COUNTY,
        STATUS,
        Column("city", Kind.TEXT, optional=True, aliases=("town",)),
        Column("zip", Kind.TEXT, optional=True, aliases=("zip code", "postal", "postal code")),
        Column("latitude", low=-90, high=90, optional=True),
        Column("longitude", low=-180, high=180, optional=True),
    ),
)

Point = tuple[float, float]


@dataclass
class Places(Extract):
    """Its table has `name`, `state`, `fips`, `latitude` and `longitude`."""

    are_candidates: bool = False


def read(sheet: plain.Sheet) -> list[Extract]:
    header = plain.find_header(sheet, _TABLE)
    if header is None or "population" in header.labels:
        return []
    title = header.labels[header.positions["name"]]
    is_named = title in map(plain.label, (*_CANDIDATE_NAMES, *_CLINIC_NAMES))
    if not (
        {"zip", "latitude"} & set(header.positions) or (is_named and {"fips", "county", "city"} & set(header.positions))
    ):
        return []
    are_candidates = _are_candidates(header, title)
    layout = "candidate sites" if are_candidates else "opioid treatment programs"
    if are_candidates:
        # A candidate's status says how far its plans are.
        header = replace(header, positions={name: at for name, at in header.positions.items() if name != STATUS.name})
    extract = Places.of(_only_programs(header) if "typefacility" in header.labels else header, layout, Part.COUNTIES)
    extract.are_candidates = are_candidates
    leave_out_closed(extract)
    if not {"zip", "latitude"} & set(header.positions):
        extract.find_state()
    _locate(extract)
    return [extract]


def _are_candidates(header: plain.Header, title: str) -> bool:
    file = PurePosixPath(header.sheet.name).name.lower()
    if title.startswith("candidate") or "candidate" in file:
        return True
    if title in map(plain.label, _CLINIC_NAMES) or re.search("clinic|otp|program|provider", file):
        return False
    if title == "id" and {"address", "postal"} <= set(header.labels):
        return False
    raise InvalidInputError(
        f"{header.sheet.name} lists places, but does not say whether they are open. Call its column of names "
        "clinic for programs that are open today, or candidate for places where one could open."
    )


def _only_programs(header: plain.Header) -> plain.Header:
    """A FindTreatment export lists every kind of facility, and practitioners by name."""
    kinds = [header.labels.index(name) for name in ("typefacility", "otp") if name in header.labels]

    def is_program(row: tuple[str, ...]) -> bool:
        marks = [row[at].strip().lower() for at in kinds if at < len(row)]
        return "bupren" not in marks and bool({"otp", "1", "1.0"} & set(marks))

    rows = [row if number <= header.index or is_program(row) else () for number, row in enumerate(header.sheet.rows)]
    return replace(header, sheet=replace(header.sheet, rows=rows))


def _locate(extract: Places) -> None:
    """By degrees, else by ZIP code, else by town, else at the county's centre."""
    table = extract.table
    extract.reject_where(
        table["latitude"].isna() != table["longitude"].isna(), "longitude", "give both degrees or neither"
    )
    table = extract.table.fillna(dict.fromkeys(("name", "fips", "county", "state", "city", "zip"), ""))
    rows = table[["fips", "county", "state", "city", "zip"]].to_numpy().tolist()
    codes = [_county_code(*row[:3]) for row in rows]
    found = np.array([_point(fips, *row[2:]) for fips, row in zip(codes, rows, strict=True)])
    points = np.where(table[["latitude"]].notna(), table[["latitude", "longitude"]], found)
    extract.table = table.assign(fips=codes, latitude=points[:, 0], longitude=points[:, 1])
    extract.reject(misplaced(extract.table[table["latitude"].notna()]), "longitude")
    if (lost := extract.table["latitude"].isna()).any():
        extract.warn(
            f"row {some(extract.table.index[lost])} has no degrees, ZIP code or town that is known, and was not used."
        )
        extract.leave_out(lost, "places that could not be found")
    table, every = extract.table, _zip_codes()
    which, miles = nearest(table[["latitude", "longitude"]], [(one.latitude, one.longitude) for one in every])
    near = [every[index] for index in which]
    states = [state or one.state for state, one in zip(table["state"], near, strict=True)]
    codes = [fips or _county_code("", one.county, one.state) for fips, one in zip(table["fips"], near, strict=True)]
    extract.table = table.assign(state=states, fips=codes)[["name", "state", "fips", "latitude", "longitude"]]
    far = pd.Series(miles > _FARTHEST_FROM_A_TOWN, table.index)
    extract.reject_where(
        far, "longitude", "the point is far from any US town; longitudes west of Greenwich are negative"
    )


def _county_code(fips: str, county: str, state: str) -> str:
    found = [fips] if fips else places.candidates(county, state) if county and state else []
    return places.current(found[0]) if len(found) == 1 else ""


def _point(fips: str, state: str, city: str, code: str) -> Point:
    known = _points()
    if point := (code and known.get(zip_code(code))) or (city and _towns(state).get(plain.label(city))):
        return point
    county = atlas.counties().get(fips)
    return (county.latitude, county.longitude) if county else (np.nan, np.nan)


@cache
def _zip_codes() -> list[postal.ZipCode]:
    return [one for state in STATE_BY_CODE for one in postal.zip_codes(state) if one.latitude]


@cache
def _points() -> dict[str, Point]:
    return {one.zip_code: (one.latitude, one.longitude) for one in _zip_codes()}


@cache
def _towns(state: str) -> dict[str, Point]:
    return {plain.label(one.city): (one.latitude, one.longitude) for one in postal.zip_codes(state) if one.latitude}
