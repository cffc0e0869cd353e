"""Tests a plan as it would be published, with none of the code that made it.

It works from the request and from the counties' figures in the plan, a county and a site at a time.
"""

import math
from collections import defaultdict
from collections.abc import Mapping

import pandas as pd

from epiplan.errors import NotSolvedError
from epiplan.geography.distance import miles_between
from epiplan.studies.overdose.options import DEFAULT_YEARS, SITE_KINDS, values_of
from epiplan.v1.overdose_data_pb2 import OverdoseCounty
from epiplan.v1.overdose_optimization_pb2 import OverdosePlan, OverdoseProblem
from epiplan.wire.messages import optional

_KIND_NAMES = {kind: name for name, kind in SITE_KINDS.items()}
_TOLERANCE = 1e-6

#: For each of the plan's sites, in order: the patients that it takes from each row of the tracts.
Patients = list[Mapping[int, float]]


def check(problem: OverdoseProblem, plan: OverdosePlan, tracts: pd.DataFrame | None, patients: Patients) -> None:
    values, years = values_of(problem.parameters), optional(problem, "years", DEFAULT_YEARS)
    site_patients, site_dollars = _check_sites(problem, plan, tracts, patients)
    lines = {(line.fips, line.intervention): line for line in plan.spending}
    dollars, averted, usable = {}, 0.0, {}
    for county, now in zip(problem.counties, plan.counties, strict=True):
        treated, people = now.on_medication, now.people_with_oud
        at_risk = people - values["medication_effect"] * treated
        per_patient = values["medication_effect"] * values["deaths_with_oud"] / at_risk if at_risk > 0 else 0
        left, dollars[county.fips], usable[county.fips] = math.exp(-per_patient * site_patients[county.fips]), 0.0, 0.0
        for name, (effect, scale, most, cost) in _interventions(problem, county, now, per_patient, values).items():
            price = years * county.unit_costs.get(name, cost)
            spent = lines[county.fips, name].dollars if (county.fips, name) in lines else 0
            _require(
                spent <= (most * price if scale > 0 else 0) * (1 + _TOLERANCE) + 1,
                f"{name} in {county.fips} is over its limit",
            )
            _require(
                not 0 < spent < problem.rules.min_award * (1 - _TOLERANCE), f"an award in {county.fips} is too small"
            )
            left *= 1 - effect * (1 - math.exp(-spent / price / scale)) if spent else 1
            dollars[county.fips] += spent
            usable[county.fips] += most * price * (scale > 0 and most * price >= problem.rules.min_award)
        dollars[county.fips] += site_dollars[county.fips]
        _require(
            abs(dollars[county.fips] - now.dollars) <= 1 + _TOLERANCE * problem.budget,
            f"{county.fips}'s dollars do not add up",
        )
        averted += years * county.expected_deaths * (1 - left)
    _require(
        math.isclose(averted, plan.deaths_averted, rel_tol=1e-5, abs_tol=1e-6),
        "its deaths averted do not follow from it",
    )
    _check_money(problem, plan, dollars, usable)


def _interventions(
    problem: OverdoseProblem,
    county: OverdoseCounty,
    now: OverdosePlan.County,
    per_patient: float,
    values: Mapping[str, float],
) -> dict[str, tuple[float, float, float, float]]:
    """Each one's effect, scale, most units and usual cost."""
    people, deaths, covered = now.people_with_oud, county.expected_deaths, now.jail_coverage
    reach = 1 - values["needing_clinic"] + values["needing_clinic"] * now.access
    room = max(values["medication_ceiling"] * people * reach - now.on_medication, 0)
    kit_scale, ceiling = values["naloxone_scale"] * deaths, values["naloxone_ceiling"]
    saveable = ceiling * math.exp(-now.naloxone_kits / kit_scale) if deaths else 0
    gap, cut = max(values["jail_ceiling"] - covered, 0), 1 - values["risk_after_jail_medication"]
    leavers = values["leaving_jail"] * people * gap
    found = {
        "treatment": (
            per_patient * room,
            room / values["places_adding_patients"],
            people - now.on_medication,
            values["treatment_cost"],
        ),
        "naloxone": (saveable / (1 - ceiling + saveable), kit_scale, county.population, values["naloxone_cost"]),
        "jail": (
            values["deaths_after_release"] * cut * gap / (1 - cut * covered),
            leavers,
            leavers,
            values["jail_cost"],
        ),
    }
    for own in problem.interventions:
        scale = own.per_resident * county.population + own.per_person_with_oud * people + own.per_death * deaths
        found[own.name] = (own.effect, scale, 20 * scale, own.unit_cost)
    return found


def _check_sites(
    problem: OverdoseProblem, plan: OverdosePlan, tracts: pd.DataFrame | None, patients: Patients
) -> tuple[dict[str, float], dict[str, float]]:
    """Returns each county's patients, averaged over the years, and its dollars."""
    counted: dict[str, float] = defaultdict(float)
    dollars: dict[str, float] = defaultdict(float)
    if tracts is None or not plan.sites:
        _require(not plan.sites, "it opens a site without knowing today's clinics")
        return counted, dollars
    values, years = values_of(problem.parameters), optional(problem, "years", DEFAULT_YEARS)
    need = values["needing_clinic"]
    reachable = sum(now.people_with_oud * (1 - need + need * now.access) for now in plan.counties)
    uptake = sum(now.on_medication for now in plan.counties) / reachable
    people = tracts["fips"].map({now.fips: now.people_with_oud for now in plan.counties})
    shares = tracts["population"] / tracts.groupby("fips")["population"].transform("sum")
    pools, points = (need * uptake * people * shares).to_numpy(), tracts[["latitude", "longitude"]].to_numpy()
    homes, miles_today = tracts["fips"].tolist(), tracts["miles"].tolist()

    def use(miles: float) -> float:
        beyond = max(miles - values["easy_miles"], 0)
        return 0 if miles > values["farthest_miles"] else math.pow(2, -beyond / values["halving_miles"])

    taken: dict[int, float] = defaultdict(float)
    for site, drawn in zip(plan.sites, patients, strict=True):
        kind, here = _KIND_NAMES[site.kind], (site.candidate.latitude, site.candidate.longitude)
        open_years, capacity = max(years - values[f"{kind}_years_to_open"], 0), values[f"{kind}_patients"]
        fixed = values[f"{kind}_opening_cost"] + values[f"{kind}_yearly_cost"] * open_years
        _require(
            sum(drawn.values()) <= capacity * (1 + _TOLERANCE) + 1e-4, f"the site at {site.candidate.name} is overfull"
        )
        dollars[site.candidate.fips] += fixed * (1 - sum(drawn.values()) / capacity)
        distances = miles_between(here, points[list(drawn)])[0]
        for (row, number), miles in zip(drawn.items(), distances, strict=True):
            fips, today = homes[row], miles_today[row]
            taken[row] += max(number - 1e-5, 0) / max(pools[row] * (use(miles) - use(today)), 1e-12)
            counted[fips] += number * open_years / years
            dollars[fips] += number * (fixed / capacity + values["site_patient_cost"] * open_years)
    _require(max(taken.values(), default=0) <= 1 + 1e-5, "a tract gives more patients than it has")
    return counted, dollars


def _check_money(
    problem: OverdoseProblem, plan: OverdosePlan, dollars: dict[str, float], usable: dict[str, float]
) -> None:
    rules, budget, spent = problem.rules, problem.budget, sum(dollars.values())
    slack = 1 + _TOLERANCE * budget
    _require(spent <= budget + slack, "it spends more than the budget")
    deaths = sum(county.expected_deaths for county in problem.counties)
    for county in problem.counties:
        floor = optional(rules, "min_county_share", 0.5) * budget * county.expected_deaths / deaths
        owed = max(min(floor, usable[county.fips]), rules.earmarks.get(county.fips, 0))
        _require(dollars[county.fips] >= owed - slack, f"{county.fips} gets less than it is owed")
    to_vulnerable, their_deaths = _of_most_vulnerable(problem, dollars)
    share = optional(rules, "min_vulnerable_share", their_deaths / deaths)
    _require(to_vulnerable >= share * spent - slack, "vulnerable residents get less than they are owed")
    for name in {*rules.min_share, *rules.max_share}:
        total = sum(line.dollars for line in plan.spending if line.intervention == name)
        least, most = rules.min_share.get(name, 0) * budget, rules.max_share.get(name, 1) * budget
        _require(least - slack <= total <= most + slack, f"the share for {name} is outside its limits")
    names = [(site.candidate.name.casefold(), site.candidate.fips) for site in plan.sites]
    for name, kind in rules.committed_sites.items():
        is_open = any(
            name.casefold() in known and kind in (0, site.kind) for known, site in zip(names, plan.sites, strict=True)
        )
        _require(is_open, f"the committed site {name} does not open")
    _require(
        not any(name.casefold() in known for name in rules.excluded_sites for known in names), "a site is ruled out"
    )


def _of_most_vulnerable(problem: OverdoseProblem, dollars: dict[str, float]) -> tuple[float, float]:
    room, money, deaths = sum(county.population for county in problem.counties) / 4, 0.0, 0.0
    ranked = [county for county in problem.counties if county.HasField("svi")]
    for level in sorted({county.svi for county in ranked}, reverse=True):
        tied = [county for county in ranked if county.svi == level]
        people = sum(county.population for county in tied)
        part, room = min(room / people, 1), max(room - people, 0)
        money += part * sum(dollars[county.fips] for county in tied)
        deaths += part * sum(county.expected_deaths for county in tied)
    return money, deaths


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise NotSolvedError(f"The plan failed its independent check: {fault}.")
