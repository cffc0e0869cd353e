"""Validates an OverdoseProblem and fills in its defaults."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.geography.distance import miles_between
from epiplan.studies.overdose import model
from epiplan.studies.overdose.options import (
    BUILT_IN,
    DEFAULT_COUNTY_SHARE,
    DEFAULT_YEARS,
    SITE_KINDS,
    check_options,
    values_of,
)
from epiplan.studies.overdose.vulnerability import most_vulnerable
from epiplan.v1.overdose_data_pb2 import OverdoseCandidate, OverdoseCounty
from epiplan.v1.overdose_optimization_pb2 import OverdoseProblem
from epiplan.v1.overdose_pb2 import OverdosePlanSpec
from epiplan.wire.checks import highest, require_within
from epiplan.wire.messages import optional
from epiplan.wire.rules import require_valid
from epiplan_optimization.overdose.problem import Problem, Rules
from epiplan_optimization.overdose.sites import Catchments, Sites, Tracts

_MOST_COUNTIES = 1000
_MOST_CANDIDATES = 2000
_KINDS = list(SITE_KINDS.values())


def read_problem(message: OverdoseProblem, tract_table: pd.DataFrame | None = None) -> Problem:
    require_valid(message)
    check_options(message.parameters, message.interventions, message.rules)
    years, values = optional(message, "years", DEFAULT_YEARS), values_of(message.parameters)
    names = [*BUILT_IN, *(one.name for one in message.interventions)]
    require_within("years", years, 1, highest(OverdosePlanSpec, "years"))
    require_within("budget", message.budget, 1, 1e12)
    _check_counties(message.counties, names)
    fips = [county.fips for county in message.counties]
    tracts = Tracts.none() if tract_table is None else _tracts(tract_table, fips)
    given = model.Given.of(
        message.counties, names, tracts.access(len(fips), values), optional(message, "naloxone_kits")
    )
    now = model.today(given, values)
    around = Catchments(tracts, now.pool[tracts.county] * tracts.share, model.use_at(tracts.miles, values), values)
    sites, committed = _sites(message, around, fips, years)
    vulnerable = most_vulnerable(message.counties)
    rules = replace(_rules(message, fips, float(vulnerable @ now.deaths / now.deaths.sum())), committed=committed)
    if rules.vulnerable_share and not vulnerable.any():
        text = "A floor for vulnerable residents needs the counties' Social Vulnerability Index."
        raise InvalidInputError(text, field="rules.min_vulnerable_share")
    curves = model.curves(given, now, values, message.interventions)
    return Problem(fips, names, years, message.budget, values, given, now, curves, sites, vulnerable, rules)


def _check_counties(counties: Sequence[OverdoseCounty], names: Sequence[str]) -> None:
    require_within("the number of counties", len(counties), 1, _MOST_COUNTIES)
    if len({county.fips for county in counties}) < len(counties):
        raise InvalidInputError("Two counties have the same FIPS code.", field="counties")
    for index, county in enumerate(counties):
        field = f"counties[{index}]"
        if not county.HasField("expected_deaths"):
            raise InvalidInputError(
                f"County {county.fips} needs its expected deaths.", field=f"{field}.expected_deaths"
            )
        require_within(f"{field}.population", county.population, 1, 1e9)
        for name in ("expected_deaths", "people_with_oud"):
            require_within(f"{field}.{name}", getattr(county, name), 0, county.population)
        most = optional(county, "people_with_oud", county.population)
        for name, high in (("on_medication", most), ("naloxone_kits", 1e9), ("jail_coverage", 1), ("svi", 1)):
            require_within(f"{field}.{name}", getattr(county, name), 0, high)
        for name, cost in county.unit_costs.items():
            if name not in names:
                raise InvalidInputError(f"There is no intervention {name!r}.", field=f"{field}.unit_costs")
            require_within(f"{field}.unit_costs[{name}]", cost, 1, 1e9)
    if not any(county.expected_deaths for county in counties):
        raise InvalidInputError("No county expects any deaths, so there is nothing to plan.", field="counties")


def _tracts(table: pd.DataFrame, fips: Sequence[str]) -> Tracts:
    county = pd.Index(fips).get_indexer(pd.Index(table["fips"]))
    people = table["population"].to_numpy(float)
    points = table[["latitude", "longitude"]].to_numpy(float)
    share = people / np.bincount(county, people)[county]
    return Tracts(county, share, points, table["miles"].to_numpy(float), table["town"].tolist())


def _sites(message: OverdoseProblem, around: Catchments, fips: list[str], years: int) -> tuple[Sites, dict[int, int]]:
    rules, candidates = message.rules, list(message.candidates)
    require_within("the number of candidates", len(candidates), 0, _MOST_CANDIDATES)
    if not len(around.tracts.county):
        if rules.committed_sites:
            raise InvalidInputError("A site needs a list of today's clinics.", field="rules.committed_sites")
        return Sites.at([], around, fips, years), {}
    is_free = optional(rules, "sites", True)
    if not candidates and (is_free or rules.committed_sites):
        candidates = around.best_tracts(fips)
    committed = {}
    for name, kind in rules.committed_sites.items():
        found = _named(name, candidates, "rules.committed_sites")
        if len(found) > 1:
            text = f"{name!r} could be any of {len(found)} candidates; use a name or code that only one has."
            raise InvalidInputError(text, field="rules.committed_sites")
        committed[found[0]] = _KINDS.index(kind or _KINDS[0])
    for site in message.kept_sites:
        committed.setdefault(_place_of(site.candidate, candidates), _KINDS.index(site.kind or _KINDS[0]))
    if strays := [candidate for candidate in candidates if candidate.fips not in fips]:
        raise InvalidInputError(f"The site {strays[0].name!r} is in none of the counties.", field="candidates")
    sites = Sites.at(candidates, around, fips, years)
    allowed = sites.allowed & is_free
    for name in rules.excluded_sites:
        excluded = [] if name in fips and all(c.fips != name for c in candidates) else _named(name, candidates)
        allowed[excluded] = False
        if committed.keys() & set(excluded):
            raise InvalidInputError(
                f"A site at {name!r} is both committed and ruled out.", field="rules.excluded_sites"
            )
    for number, kind_number in committed.items():
        allowed[number] = np.arange(len(_KINDS)) == kind_number
    return replace(sites, allowed=allowed), committed


def _named(name: str, candidates: Sequence[OverdoseCandidate], field: str = "rules.excluded_sites") -> list[int]:
    found = [n for n, one in enumerate(candidates) if name.casefold() in (one.name.casefold(), one.fips)]
    if not found:
        raise InvalidInputError(f"No candidate site has the name or the county {name!r}.", field=field)
    return found


def _place_of(site: OverdoseCandidate, candidates: list[OverdoseCandidate]) -> int:
    """Adds the site to the candidates, unless one is already there."""
    for number, one in enumerate(candidates):
        if (
            one.name == site.name
            and miles_between([one.latitude, one.longitude], [site.latitude, site.longitude]) < 0.1
        ):
            return number
    candidates.append(site)
    return len(candidates) - 1


def _rules(message: OverdoseProblem, fips: list[str], vulnerable_deaths: float) -> Rules:
    rules = message.rules
    if unknown := sorted(set(rules.earmarks) - set(fips)):
        raise InvalidInputError(f"{unknown[0]} is not one of the counties being planned.", field="rules.earmarks")
    return Rules(
        county_share=optional(rules, "min_county_share", DEFAULT_COUNTY_SHARE),
        vulnerable_share=optional(rules, "min_vulnerable_share", vulnerable_deaths),
        min_share={name: share for name, share in sorted(rules.min_share.items()) if share > 0},
        max_share={name: share for name, share in sorted(rules.max_share.items()) if share < 1},
        min_award=rules.min_award,
        earmarks={fips.index(code): dollars for code, dollars in sorted(rules.earmarks.items()) if dollars > 0},
    )
