"""Brings what is given by county to a vaccination study's regions."""

import re
from collections.abc import Iterator, Mapping

import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.geography import atlas
from epiplan.geography.states import STATE_BY_FIPS
from epiplan.text.wording import some
from epiplan_ingestion.plain import label, refuse
from epiplan_ingestion.sources import counts
from epiplan_ingestion.sources.county_facts import AGES, DECADES, county_names

Tables = Mapping[str, pd.DataFrame]

_SPAN = re.compile(r"(\d*0)\s*(?:\+|(?:-|\u2013|to)\s*(\d*9))")
_SUFFIX = re.compile(r"\s+(county|parish)$", re.IGNORECASE)


def from_ages(tables: Tables) -> dict[str, pd.DataFrame]:
    """The tables that are not given otherwise. Each county is a region, a centre and a candidate site."""
    if (ages := tables.get(AGES.name)) is None or "population" in tables:
        return {}
    names = county_names(ages)
    names = names if names.is_unique else names + " " + ages["fips"]
    people = ages[list(DECADES)]
    places = ages[["latitude", "longitude"]].assign(region=names, population=people.sum(axis=1))
    made = {"counties": ages[["fips"]].assign(region=names)}
    if (outcomes := tables.get("outcomes")) is not None:
        made["sites"], made["centres"] = places.assign(site=names), places.assign(centre=names)
        made["population"] = pd.concat(
            places[["region"]].assign(risk_class=name, population=people[span].sum(axis=1), vaccinated=float("nan"))
            for name, span in _decades(outcomes).items()
        )
    return {name: table for name, table in made.items() if name not in tables}


def cases(tables: Tables, by_county: counts.Counts) -> tuple[pd.DataFrame | None, list[str]]:
    """The table cases, from every form in which counts were given; and warnings."""
    by_county, by_region = counts.gather(tables, counts.BY_COUNTY, by_county), counts.gather(tables, counts.BY_REGION)
    if not by_county.totals and not by_region.totals:
        return tables.get("cases"), []
    warnings = []
    if by_county.totals:
        regions = _regions(tables, by_county)
        for name, frame in by_county.grouped(regions).totals.items():
            by_region.add(name, frame, by_county.files)
        warnings = counts.left_out(by_county, set(regions))
    if "cases" in tables:
        by_region.add_rows(tables["cases"], "region")
    return by_region.rows("region"), warnings


def _decades(outcomes: pd.DataFrame) -> dict[str, list[str]]:
    spans = {}
    for (file, row), name in outcomes[["risk_class"]].itertuples():
        if not (found := _SPAN.fullmatch(name)):
            refuse(
                [f"{file}, row {row}, column risk_class: {name!r} is not whole decades of age, as 0-19 and 80+ are."]
            )
        else:
            spans[name] = list(DECADES[int(found[1]) // 10 : int(found[2]) // 10 + 1 if found[2] else None])
    if sorted(decade for span in spans.values() for decade in span) != list(DECADES) or not all(spans.values()):
        refuse([f"The classes {some(spans)} must cover each age once, and people of 80 and over are counted together."])
    return spans


def _regions(tables: Tables, by_county: counts.Counts) -> dict[str, str]:
    """Each county's region, by the first way of matching them that gives every region a county."""
    places, files = by_county.places, some(by_county.files)
    if (given := tables.get("counties")) is not None:
        regions = dict(zip(given["fips"], given["region"], strict=True))
        if absent := sorted(set(regions) - places):
            raise InvalidInputError(f"{files} has no counts for the counties {some(absent)}.", field="data")
        return regions
    if "population" not in tables:
        in_one_state = len({fips[:2] for fips in places}) == 1
        real = [fips for fips in places if not fips.endswith(counts.NO_COUNTY)]
        return {fips: fips for fips in real} if in_one_state else _by_state(places, "name")
    wanted = set(tables["population"]["region"])
    for matches in _matches(tables, places, wanted):
        found = [{fips: name for fips, name in match.items() if name in wanted} for match in matches]
        if len(whole := [match for match in found if set(match.values()) == wanted]) == 1:
            return whole[0]
    raise InvalidInputError(
        f"The counties in {files} cannot be matched to the regions {some(sorted(wanted), 3)}. Add the table counties, "
        "with the columns fips and region.",
        field="data",
    )


def _matches(tables: Tables, places: set[str], regions: set[str]) -> Iterator[list[dict[str, str]]]:
    """Ways of matching. One by name gives a match for each state, of which only one may fit."""
    yield [_by_state(places, "name")]
    yield [_by_state(places, "code")]
    if (ages := tables.get(AGES.name)) is not None and set(ages["fips"]) <= places:
        yield from ([dict(zip(ages["fips"], ages[column], strict=True))] for column in ("region", "county"))
    named = [[(name, name) for name in regions]]
    if (centres := tables.get("centres")) is not None:
        named.insert(0, list(zip(centres["centre"], centres["region"], strict=True)))
    states: dict[str, dict[str, str]] = {}
    for fips in places & atlas.counties().keys():
        states.setdefault(fips[:2], {})[label(atlas.counties()[fips].name)] = fips
    for pairs in named:
        if all(name.zfill(5) in places for name, _ in pairs):
            yield [{name.zfill(5): region for name, region in pairs}]
        labels = {label(_SUFFIX.sub("", name)): region for name, region in pairs}
        fitting = [codes for codes in states.values() if labels.keys() <= codes.keys()]
        yield [{codes[name]: region for name, region in labels.items()} for codes in fitting]


def _by_state(places: set[str], attribute: str) -> dict[str, str]:
    return {fips: getattr(STATE_BY_FIPS[fips[:2]], attribute) for fips in places if fips[:2] in STATE_BY_FIPS}
