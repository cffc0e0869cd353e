"""Validates an OpioidProblem and fills in its defaults."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np
from google.protobuf.message import Message

from epiplan.errors import InvalidInputError
from epiplan.studies.opioid import model
from epiplan.tabular.arrays import Counts, Flags, Floats
from epiplan.v1 import opioid_optimization_pb2 as pb
from epiplan.v1.opioid_data_pb2 import OpioidCounty
from epiplan.v1.opioid_plan_pb2 import OpioidPlanSpec
from epiplan.wire.checks import highest, require_sound
from epiplan.wire.messages import optional
from epiplan_optimization.opioid.problem import Problem, Rules, Weights

T = TypeVar("T", Rules, Weights)

VULNERABLE_POPULATION = 0.25
_CEILING_PER_FACILITY = 10_000.0
_LARGE_EPIDEMIC_DEATHS = 10_000
_MOST_COUNTIES, _MOST_QUARTERS = 4_000, int(highest(OpioidPlanSpec, "quarters"))
# Beyond this a sum of cents is no longer exact in the solver's tolerances.
_LARGEST = 1e10
_RANGES = {
    "population": (1, _LARGEST),
    "svi": (0, 1),
    "risk": (1e-6, 1_000),
    "latitude": (-90, 90),
    "longitude": (-180, 180),
    "patient_cost": (0.01, _LARGEST),
    "facility_cost": (0.001, 1_000),
    "min_vulnerable_share": (0, 1),
    "min_coverage": (0, 1),
}


def read_problem(message: pb.OpioidProblem) -> Problem:
    _validate(message)
    counties = message.counties
    start = model.people_array(message.dynamics.start)
    population, svi = _column(counties, "population"), _column(counties, "svi")
    given_need = _optional_column(counties, "need", np.nan)
    risk = _optional_column(counties, "risk", 1.0)
    at_risk = model.people_at_risk(population, risk)
    need = np.where(np.isnan(given_need), start[model.A] * at_risk / at_risk.sum(), given_need)
    vulnerable = _most_vulnerable(counties)
    rules = _rules(message.rules, float(need[vulnerable].sum() / need.sum()) if need.any() else 0.0)
    is_large = message.dynamics.observed_deaths >= _LARGE_EPIDEMIC_DEATHS
    problem = Problem(
        fips=tuple(county.fips for county in counties),
        names=tuple(county.name for county in counties),
        population=population,
        svi=svi,
        prescribing_rate=_prescribing_rates(counties, rules),
        existing=_column(counties, "facilities"),
        need=need,
        danger=np.sqrt(risk) / np.average(np.sqrt(risk), weights=at_risk),
        vulnerable=vulnerable,
        adjacent=_adjacent(counties),
        centres=np.column_stack([_optional_column(counties, name, np.nan) for name in ("latitude", "longitude")]),
        committed=_column(counties, "committed"),
        excluded=_column(counties, "excluded"),
        facility_cost=_optional_column(counties, "facility_cost", 1.0),
        patient_cost=_optional_column(counties, "patient_cost", rules.patient_cost),
        previous=_previous(message),
        quarterly_dollars=message.budget.quarterly_dollars,
        allowance=message.budget.new_facilities,
        ceiling_per_facility=optional(message.budget, "ceiling_per_facility", _CEILING_PER_FACILITY),
        start=start,
        rates=tuple(model.rates_dict(rates) for rates in message.dynamics.rates),
        people_unit=1_000.0 if is_large else 100.0,
        rules=rules,
        weights=_overridden(Weights(over_budget=9.0 if is_large else 10.0), message.weights),
    )
    _require_centres(problem)
    _require_sound_baseline(problem)
    return replace(problem, warnings=_warnings(problem, counties))


def _validate(message: pb.OpioidProblem) -> None:
    require_sound(message, "problem.")
    sizes = {
        "counties": (len(message.counties), _MOST_COUNTIES),
        "dynamics.rates": (len(message.dynamics.rates), _MOST_QUARTERS),
    }
    for name, (entries, most) in sizes.items():
        if not 1 <= entries <= most:
            text = f"problem.{name} must have from 1 to {most:,} entries, not {entries:,}."
            raise InvalidInputError(text, field=f"problem.{name}")
    for name in ("budget", "dynamics", "rules", "weights"):
        _require_ranges(getattr(message, name), name, ranges={} if name == "weights" else _RANGES)
    _require_ranges(message.dynamics.start, "dynamics.start")
    for index, rates in enumerate(message.dynamics.rates):
        _require_ranges(rates, f"dynamics.rates[{index}]")
    uses = Counter(county.fips for county in message.counties)
    for index, county in enumerate(message.counties):
        if not county.fips or uses[county.fips] > 1:
            text = f"Each county needs a FIPS code of its own, and {county.name or index} has {county.fips!r}."
            raise InvalidInputError(text, field=f"problem.counties[{index}].fips")
        _require_ranges(county, f"counties[{index}]", f" of {county.name or 'county'} ({county.fips})")


def _require_ranges(message: Message, path: str, owner: str = "", ranges: dict[str, Any] = _RANGES) -> None:
    for field in message.DESCRIPTOR.fields:
        if field.type in (field.TYPE_DOUBLE, field.TYPE_INT32) and (
            not field.has_presence or message.HasField(field.name)
        ):
            value, (low, high) = getattr(message, field.name), ranges.get(field.name, (0, _LARGEST))
            if not low <= value <= high:
                limit = f"at least {low:,g}" if value < low else f"at most {high:,.0f}"
                text = f"{field.name if owner else f'{path}.{field.name}'}{owner} must be {limit}, not {value:g}."
                raise InvalidInputError(text, field=f"problem.{path}.{field.name}")


def _column(counties: Sequence[OpioidCounty], name: str) -> Any:
    return np.array([getattr(county, name) for county in counties])


def _optional_column(counties: Sequence[OpioidCounty], name: str, default: float) -> Floats:
    return np.array([optional(county, name, default) for county in counties], dtype=float)


def _overridden(defaults: T, message: Message) -> T:
    names = [field.name for field in fields(defaults) if message.HasField(field.name)]
    return replace(defaults, **{name: getattr(message, name) for name in names})


def _rules(message: pb.OpioidRules, vulnerable_share_of_need: float) -> Rules:
    practical = message.rule_set != pb.OPIOID_RULE_SET_PAPER
    defaults = Rules(
        hard_facility_cap=practical,
        facility_in_every_county=not practical,
        county_ceiling=not practical,
        uptake=0.5 if practical else 0.0,
        capacity=300.0 if practical else 0.0,
        min_vulnerable_share=min(vulnerable_share_of_need, 1.0) if practical else 0.0,
        median_prescribing_rate=practical,
    )
    return _overridden(defaults, message)


def _most_vulnerable(counties: Sequence[OpioidCounty]) -> Flags:
    """In falling order of SVI, until 25% of the residents are reached; a tie goes to the lower FIPS code."""
    order = np.lexsort((_column(counties, "fips"), -_column(counties, "svi")))
    population = _column(counties, "population")[order]
    chosen = np.zeros(len(order), dtype=bool)
    chosen[order] = population.cumsum() - population < VULNERABLE_POPULATION * population.sum()
    return chosen


def _prescribing_rates(counties: Sequence[OpioidCounty], rules: Rules) -> Floats:
    rates = _optional_column(counties, "prescribing_rate", 0.0)
    if rules.median_prescribing_rate and rates.any():
        return np.where(rates > 0, rates, np.median(rates[rates > 0]))
    return rates


def _adjacent(counties: Sequence[OpioidCounty]) -> Flags:
    numbers = {county.fips: index for index, county in enumerate(counties)}
    adjacent = np.zeros((len(counties), len(counties)), dtype=bool)
    for index, county in enumerate(counties):
        adjacent[index, [numbers[fips] for fips in county.neighbours if fips in numbers]] = True
    np.fill_diagonal(adjacent, False)
    return adjacent | adjacent.T


def _previous(message: pb.OpioidProblem) -> Counts:
    known, previous = {county.fips for county in message.counties}, dict(message.previous_new_facilities)
    for fips, facilities in sorted(previous.items()):
        if facilities < 0 or (facilities and fips not in known):
            fault = "which is negative" if facilities < 0 else "which is not among the counties"
            text = f"The previous plan has {facilities} new facilities in {fips!r}, {fault}."
            raise InvalidInputError(text, field=f"problem.previous_new_facilities[{fips}]")
    return np.array([previous.get(county.fips, 0) for county in message.counties])


def _require_centres(problem: Problem) -> None:
    unplaced = np.isnan(problem.centres.sum(axis=1))
    if problem.rules.reach_miles and unplaced.any():
        text = f"A reach in miles needs a latitude and longitude for {problem.labels(unplaced)}."
        raise InvalidInputError(text, field=f"problem.counties[{unplaced.argmax()}].latitude")


def _require_sound_baseline(problem: Problem) -> None:
    with np.errstate(all="ignore"):
        path = model.quarterly_path(problem.start, problem.rates)
    for quarter, compartment in np.argwhere(~(path >= 0))[:1]:
        text = (
            f"Even without a plan, these rates leave {path[quarter, compartment]:,.1f} people in the compartment "
            f"{model.PEOPLE_NAMES[compartment]!r} after quarter {quarter - 1}: they are too high for quarterly steps."
        )
        raise InvalidInputError(text, field=f"problem.dynamics.rates[{quarter - 1}]")


def _warnings(problem: Problem, counties: Sequence[OpioidCounty]) -> tuple[str, ...]:
    rules, warnings = problem.rules, []
    unrated = _optional_column(counties, "prescribing_rate", 0.0) == 0
    if rules.median_prescribing_rate and unrated.all():
        warnings.append("No county has a prescribing rate, so prescribing plays no part in where facilities go.")
    elif rules.median_prescribing_rate and unrated.any():
        median = problem.prescribing_rate[unrated.argmax()]
        warnings.append(
            f"The prescribing rate is 0 or missing in {problem.labels(unrated)}; "
            f"the state's median of {median:.1f} per 100 residents was used."
        )
    guessed = np.isnan(_optional_column(counties, "need", np.nan))
    if guessed.any() and not guessed.all():
        warnings.append(f"Need is missing in {problem.labels(guessed)}; the state's was split by population there.")
    alone = problem.adjacent.sum(axis=1) == 0
    if (rules.reach_adjacent or rules.spatial or rules.min_coverage) and alone.any() and len(counties) > 1:
        warnings.append(f"No county is known to be next to {problem.labels(alone)}, so each stands alone.")
    if (rules.reach_adjacent or rules.reach_miles) and not rules.uptake:
        warnings.append("The reach has no effect, because there is no limit on uptake.")
    return tuple(warnings)
