"""A vaccination run in the words that every study shares. Its figures are those of the plan that it leads with."""

from epiplan.studies.vaccine.options import plan_name
from epiplan.text.wording import count
from epiplan.v1.outbreak_pb2 import OUTBREAK_TARGET_ADMISSIONS
from epiplan.v1.plan_outcome_pb2 import PlanOutcome
from epiplan.v1.vaccine_optimization_pb2 import VaccinePlanKind
from epiplan.v1.vaccine_pb2 import VaccineAssessment, VaccinePlanResult
from epiplan.wire.messages import enum_name
from epiplan_coordinator.runs.outcome import DEATHS_AVERTED, PLAN, Outcome, Place, checked_plan


def plan_outcome(result: VaccinePlanResult) -> Outcome:
    *rivals, lead = result.assessments
    if result.HasField("per_head") and result.per_head not in rivals:
        rivals.append(result.per_head)
    outcome = lead.outcome
    places = [Place(one.name, deaths_averted=one.lives_saved, units=round(one.doses)) for one in outcome.regions]
    totals = {DEATHS_AVERTED: outcome.lives_saved, "Deaths": outcome.deaths, "Doses": round(outcome.doses)}
    if result.forecast.target == OUTBREAK_TARGET_ADMISSIONS:
        places = [Place(one.name, units=round(one.doses)) for one in outcome.regions]
        totals = {"Admissions averted": outcome.lives_saved, "Admissions": outcome.deaths, "Doses": totals["Doses"]}
    basis = {
        "plan compared": enum_name(VaccinePlanKind, lead.plan.kind),
        "forecast": "case-led" if result.forecast.target else "DELPHI",
        "horizon": count(len(outcome.lives_saved_so_far), "day"),
    }
    plans = [
        _plan(PLAN, lead, result),
        *(_plan(enum_name(VaccinePlanKind, one.plan.kind), one, result) for one in rivals),
    ]
    return Outcome(totals, places, "Doses", basis, plans=plans)


def _plan(name: str, one: VaccineAssessment, result: VaccinePlanResult) -> PlanOutcome:
    averted = "admissions_averted" if result.forecast.target == OUTBREAK_TARGET_ADMISSIONS else "deaths_averted"
    return checked_plan(name, plan_name(one.plan.kind), one.plan.solve, **{averted: one.outcome.lives_saved})
