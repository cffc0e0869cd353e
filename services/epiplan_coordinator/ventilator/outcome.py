"""A ventilator run in the words that every study shares. Its figures are those of the policy that it leads with."""

from epiplan.studies.ventilator.options import policy_name
from epiplan.text.wording import count
from epiplan.v1.ventilator_fit_pb2 import VENTILATOR_FIT_METHOD_CASE_LED
from epiplan.v1.ventilator_pb2 import VentilatorPlanResult
from epiplan_coordinator.runs.outcome import DEATHS_AVERTED, PLAN, Outcome, Place, checked_plan


def plan_outcome(result: VentilatorPlanResult) -> Outcome:
    lead, baseline = result.outcomes[0], result.baseline
    places = [
        Place(planned.name, deaths_averted=without.deaths[-1] - planned.deaths[-1], units=planned.delivered)
        for planned, without in zip(lead.forecast.regions, baseline.regions, strict=True)
    ]
    totals = {
        DEATHS_AVERTED: baseline.expected_deaths - lead.forecast.expected_deaths,
        "Deaths": lead.forecast.expected_deaths,
        "Ventilators": sum(region.delivered for region in lead.forecast.regions),
    }
    basis = {
        "policy compared": policy_name(lead.plan.policy),
        "forecast": "case-led" if result.fit.method == VENTILATOR_FIT_METHOD_CASE_LED else "SVEIHR",
        "horizon": count(len(baseline.regions[0].deaths), "week"),
    }
    plans = [
        checked_plan(
            policy_name(one.plan.policy) if index else PLAN,
            policy_name(one.plan.policy),
            one.plan.solve,
            deaths_averted=baseline.expected_deaths - one.forecast.expected_deaths,
        )
        for index, one in enumerate(result.outcomes)
    ]
    return Outcome(totals, places, "Ventilators", basis, plans=plans)
