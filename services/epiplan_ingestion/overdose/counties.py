"""Which counties a state is planned on, and their people and figures."""

import re

import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.studies.overdose.options import BUILT_IN
from epiplan.studies.overdose.tables import FIGURES
from epiplan.text.wording import listing, some, spans
from epiplan.v1.overdose_data_pb2 import OverdoseCounty, OverdoseInputs, OverdoseOrigin
from epiplan_ingestion.overdose.stored import Stored
from epiplan_ingestion.sources import places
from epiplan_ingestion.sources.facts import Origin

# How many years staler a population must be before one of the next kind is preferred.
_HANDICAPS = {Origin.OWN: -1000, Origin.CENSUS: 0, "deaths": 0.5, "tracts": 3, Origin.STAND_IN: 6}
_UNDATED = 50


def add_counties(inputs: OverdoseInputs, data: Stored, year: int) -> None:
    """`data` has no deaths after the origin. Populations and the index are those nearest to `year`."""
    people = _populations(data, year)
    codes = _codes(inputs.state, data, people)
    if absent := [fips for fips in codes if fips not in people.index]:
        message = f"{inputs.state} has no population for {some(map(places.describe, absent))}."
        raise InvalidInputError(
            f"{message} Add the Census's co-est*-alldata.csv, or a column population.", field="data"
        )
    people = people.loc[codes]
    every_own = data.values[data.values["origin"] == Origin.OWN]
    own = every_own[every_own["fips"].isin(codes)]
    given = {(fips, name): value for fips, name, value in own[["fips", "quantity", "value"]].to_numpy().tolist()}
    names = dict(own.loc[own["county"] != "", ["fips", "county"]].to_numpy().tolist())
    index = _index(inputs, data, codes, year)
    for fips, population in zip(codes, people["value"].tolist(), strict=True):
        inputs.counties.append(
            OverdoseCounty(
                fips=fips,
                name=names.get(fips) or places.known_name(fips) or fips,
                population=population,
                svi=index.get(fips),
                unit_costs={name: given[fips, f"{name}_cost"] for name in BUILT_IN if (fips, f"{name}_cost") in given},
                **{name: given.get((fips, name)) for name in FIGURES},
            )
        )
    inputs.origins.append(_origin("Population", people))
    for name, rows in own[~own["quantity"].isin(["population", "svi"])].groupby("quantity"):
        covered = rows["fips"].nunique()
        share = "" if covered == len(codes) else f", for {covered} of {len(codes)} counties"
        inputs.origins.add(input=str(name), description=listing(rows["source"].unique()) + share)
    if strays := set(every_own["fips"]) - {"", *codes}:
        inputs.warnings.append(f"Your figures for {some(sorted(strays))} were not used: the plan has no such county.")


def is_whole(inputs: OverdoseInputs) -> bool:
    """A user's own table may hold only some of a state's counties."""
    codes = {county.fips for county in inputs.counties}
    counties = set(places.counties_of(inputs.state)) - {places.VALDEZ_CORDOVA}
    return codes >= counties or codes >= set(places.PLANNING_REGIONS)


def _populations(data: Stored, year: int) -> pd.DataFrame:
    stated = data.quantity("population")
    counted = data.county_deaths[data.county_deaths["population"] > 0]
    tracts = data.tracts.groupby(["source", "fips"], as_index=False)[["population"]].sum()
    kinds = [
        stated[stated["fips"] != ""],
        counted.assign(value=counted["population"], year=counted["end"] // 12, origin="deaths"),
        tracts.assign(value=tracts["population"], year=tracts["source"].map(year_in_name), origin="tracts"),
    ]
    columns = ["fips", "value", "year", "origin", "source"]
    found = pd.concat([kind[columns] for kind in kinds if len(kind)] or [kinds[0][columns]])
    distance = (found["year"] - year).abs().where(found["year"] > 0, _UNDATED).clip(upper=_UNDATED)
    found = found.assign(rank=distance + found["origin"].map(_HANDICAPS).astype(float).fillna(1), newest=-found["year"])
    return found[found["value"] > 0].sort_values(["rank", "newest", "source"]).drop_duplicates("fips").set_index("fips")


def _codes(state: str, data: Stored, people: pd.DataFrame) -> list[str]:
    """Connecticut follows its deaths, which CDC still counts by the eight old counties."""
    own = sorted(people.index[people["origin"] == Origin.OWN])
    if own and len(own) == len(people):
        return own
    codes = set(places.counties_of(state))
    counted = data.county_deaths.dropna(subset="low").sort_values(["publisher", "end"], ascending=[True, False])
    first = next(iter([*data.quantity("expected_deaths")["fips"], *counted["fips"]]), "")
    if first in places.PLANNING_REGIONS:
        return sorted(places.PLANNING_REGIONS)
    if state == "AK" and set(places.VALDEZ_CORDOVA_PARTS) <= set(people.index):
        codes = codes - {places.VALDEZ_CORDOVA} | set(places.VALDEZ_CORDOVA_PARTS)
    return sorted(codes)


def _index(inputs: OverdoseInputs, data: Stored, codes: list[str], year: int) -> dict[str, float]:
    rows = data.quantity("svi")
    rows = rows[rows["fips"].isin(codes)]
    rank = (rows["year"] - year).abs().where(rows["origin"] != Origin.OWN, -1)
    rows = rows.assign(rank=rank).sort_values(["rank", "source"]).drop_duplicates("fips")
    if rows.empty:
        inputs.warnings.append(
            "No file gives these counties' Social Vulnerability Index, so the plan has no floor for vulnerable "
            "residents. Add CDC's county file (for Connecticut's old counties, that of 2020), or a column svi."
        )
        return {}
    if absent := sorted(set(codes) - set(rows["fips"])):
        names = some(map(places.describe, absent))
        inputs.warnings.append(
            f"{names} has no Social Vulnerability Index, and is not counted among the most vulnerable."
        )
    inputs.origins.append(_origin("Social Vulnerability Index", rows))
    return dict(zip(rows["fips"].tolist(), rows["value"].tolist(), strict=True))


def _origin(name: str, rows: pd.DataFrame) -> OverdoseOrigin:
    years = spans(year for year in rows["year"] if year)
    description = listing(rows["source"].unique()) + (f" ({years})" if years else "")
    return OverdoseOrigin(input=name, description=description, year=int(rows["year"].max()))


def year_in_name(file: str) -> int:
    """0 if it has none. CMS ends its files' names with a date such as 08282023."""
    found = re.findall(r"(?<!\d)(?:\d{4})?(20[0-4]\d)(?!\d)", file.rpartition("/")[2])
    return max(map(int, found), default=0)
