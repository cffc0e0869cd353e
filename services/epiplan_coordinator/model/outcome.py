"""A plan for a declared model in the words that every study shares."""

from collections.abc import Iterator

from epiplan.studies.model.builtin import written_out
from epiplan.v1.model_plan_pb2 import ModelPlan, ModelPlanResult
from epiplan.v1.plan_outcome_pb2 import PlanOutcome
from epiplan.v1.solver_pb2 import SolveSummary
from epiplan_coordinator.runs.outcome import DOLLARS, PLAN, Outcome, checked_plan, scored_plan


def plan_outcome(result: ModelPlanResult) -> Outcome:
    model, lines = written_out(result.spec.model), result.plan.lines
    outcomes = {one.name: one.outcome for one in result.plan.alternatives}
    name = model.planning.label or model.planning.minimise
    totals = {DOLLARS: 0.0, f"Outcome ({name})": outcomes["plan"]}
    totals["Fall from today's spending"] = outcomes["today"] - outcomes["plan"]
    for line in lines:
        # A line's dollars are for each unit of time.
        for key in (DOLLARS, f"{DOLLARS} for {line.programme}"):
            totals[key] = totals.get(key, 0) + line.dollars * (line.end - line.start)
    start, end = min(line.start for line in lines), max(line.end for line in lines)
    plans = list(_plans(result.plan, outcomes["today"], end - start))
    return Outcome(totals, basis={"period": f"{start:g} to {end:g}"}, notice=model.notice, plans=plans)


def _plans(plan: ModelPlan, today: float, duration: float) -> Iterator[PlanOutcome]:
    for one in plan.alternatives:
        averted, dollars = today - one.outcome, one.dollars * duration
        if one.name == PLAN:
            solve = SolveSummary(stop_reason=plan.stop_reason)
            yield checked_plan(PLAN, PLAN, solve, outcome_averted=averted, dollars=dollars)
        else:
            yield scored_plan(one.name, one.name, outcome_averted=averted, dollars=dollars)
