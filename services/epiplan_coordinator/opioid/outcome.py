"""An opioid run in the words that every study shares."""

from epiplan.text.wording import count
from epiplan.v1.opioid_benchmark_pb2 import OpioidBenchmark
from epiplan.v1.opioid_forecast_pb2 import OpioidEffect, OpioidForecastResult
from epiplan.v1.opioid_frontier_pb2 import OpioidFrontierResult
from epiplan.v1.opioid_plan_pb2 import OpioidPlanResult
from epiplan.v1.plan_outcome_pb2 import PlanOutcome
from epiplan_coordinator.runs.outcome import (
    DEATHS_AVERTED,
    DOLLARS,
    PER_HEAD,
    PLAN,
    Outcome,
    Place,
    checked_plan,
    scored_plan,
)

#: Facilities, and then money, by population.
_PER_HEAD = "population/population"


def plan_outcome(result: OpioidPlanResult) -> Outcome:
    """The model has one epidemic for the state, so deaths are not split by county."""
    counties, effect = result.plan.counties, result.forecast.effect
    # The last budget is for the quarter after the horizon.
    places = [Place(one.name, one.fips, sum(one.budgets[:-1]), units=one.new_facilities) for one in counties]
    totals = {
        DOLLARS: sum(place.dollars or 0 for place in places),
        DEATHS_AVERTED: effect.deaths_averted.value,
        "More people in treatment": effect.more_in_treatment.value,
        "New facilities": sum(county.new_facilities for county in counties),
    }
    basis = _basis(len(result.plan.places), result.inputs.start_year, effect)
    plan = checked_plan(PLAN, PLAN, result.plan.solve, deaths_averted=totals[DEATHS_AVERTED], dollars=totals[DOLLARS])
    rules = [_rule_of_thumb(rival.benchmark) for rival in result.benchmarks]
    return Outcome(totals, places, "New facilities", basis, plans=[plan, *rules])


def _basis(quarters: int, start_year: int, effect: OpioidEffect) -> dict[str, str]:
    """The model's own count of deaths averted is several times that by the evidence."""
    source = "the evidence on treatment" if effect.HasField("patient_years") else "the epidemic model"
    return {"horizon": count(quarters, "quarter"), "start year": str(start_year), "source of deaths averted": source}


def _rule_of_thumb(rule: OpioidBenchmark) -> PlanOutcome:
    return scored_plan(
        PER_HEAD if rule.name == _PER_HEAD else rule.name,
        rule.name,
        rule.unavailable,
        deaths_averted=rule.effect.deaths_averted.value,
        dollars=rule.quarterly_dollars * len(rule.places),
    )


def frontier_outcome(result: OpioidFrontierResult) -> Outcome:
    points = [point for point in result.points if not point.error]
    totals = {f"{DEATHS_AVERTED} at a floor of {one.level:g}": one.effect.deaths_averted.value for one in points}
    return Outcome(totals, basis=_basis(result.quarters, result.start_year, points[0].effect) if points else {})


def forecast_outcome(result: OpioidForecastResult) -> Outcome:
    totals = {f"Deaths in {year.year}": year.deaths.value for year in result.baseline.years}
    for one in result.scenarios:
        totals[f"{DEATHS_AVERTED} by {one.scenario.name}"] = one.forecast.effect_of_changes.deaths_averted.value
    return Outcome(totals)
