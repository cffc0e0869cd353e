"""An overdose run in the words that every study shares."""

from epiplan.studies.overdose.options import DEFAULT_YEARS
from epiplan.text.wording import count
from epiplan.v1.overdose_optimization_pb2 import OverdosePlan
from epiplan.v1.overdose_pb2 import OverdoseEvaluationResult, OverdosePlanResult
from epiplan.v1.plan_outcome_pb2 import PlanOutcome
from epiplan.wire.messages import optional
from epiplan_coordinator.runs.outcome import DEATHS_AVERTED, DOLLARS, PLAN, Outcome, Place, checked_plan, scored_plan


def plan_outcome(result: OverdosePlanResult) -> Outcome:
    return _outcome(result.plan, result, _plans(result))


def evaluation_outcome(result: OverdoseEvaluationResult) -> Outcome:
    """The figures are the agency's draft's, which is what changes from one evaluation to the next."""
    plan, *rules = _plans(result.planned)
    draft = scored_plan("draft", "draft", deaths_averted=result.draft.deaths_averted, dollars=result.draft.dollars)
    return _outcome(result.draft, result.planned, [plan, draft, *rules])


def _plans(result: OverdosePlanResult) -> list[PlanOutcome]:
    plan = result.plan
    return [
        checked_plan(PLAN, PLAN, plan.solve, deaths_averted=plan.deaths_averted, dollars=plan.dollars),
        *(
            scored_plan(rule.name, rule.name, rule.error, deaths_averted=rule.deaths_averted, dollars=rule.dollars)
            for rule in result.assessment.rules_of_thumb
        ),
    ]


def _outcome(plan: OverdosePlan, context: OverdosePlanResult, plans: list[PlanOutcome]) -> Outcome:
    names = {county.fips: county.name for county in context.inputs.counties}
    totals = {DOLLARS: plan.dollars, DEATHS_AVERTED: plan.deaths_averted, "Deaths with no plan": plan.expected_deaths}
    for line in sorted(plan.spending, key=lambda line: line.intervention):
        name = f"{DOLLARS} for {line.intervention.replace('_', ' ')}"
        totals[name] = totals.get(name, 0) + line.dollars
    totals["New sites"] = len(plan.sites)
    places = [Place(names[one.fips], one.fips, one.dollars, one.deaths_averted) for one in plan.counties]
    basis = {"horizon": count(optional(context.spec, "years", DEFAULT_YEARS), "year")}
    return Outcome(totals, places, basis=basis, plans=plans)
