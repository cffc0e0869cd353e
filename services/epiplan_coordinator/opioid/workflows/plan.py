"""Plans each state, then sets them side by side."""

from collections.abc import Sequence

from epiplan.runtime.concurrency import both
from epiplan.v1.dataset_pb2 import DATASET_KIND_OPIOID
from epiplan.v1.opioid_data_pb2 import OpioidHistory
from epiplan.v1.opioid_plan_pb2 import OpioidChange, OpioidPlanResult, OpioidPlanSpec, OpioidPlanSummary
from epiplan_coordinator.opioid import what_if
from epiplan_coordinator.opioid.planner import Planner, check_decisions, still_to_open
from epiplan_coordinator.opioid.scoring import score
from epiplan_coordinator.opioid.spending import quarterly_spending
from epiplan_coordinator.opioid.states import list_states
from epiplan_coordinator.runs.states import choose_states
from epiplan_coordinator.runs.workflow import Part, Workflow


async def opioid_plan(spec: OpioidPlanSpec, run: Workflow) -> None:
    available = await list_states(run)
    states = choose_states(spec.states, available.states)
    check_decisions(spec, states)
    rows = await run.each(states, lambda part: _plan_state(part, spec, available.histories))
    if len(states) > 1 and rows:
        summary = OpioidPlanSummary(
            states=[rows.get(state) or OpioidPlanSummary.Row(state=state, error=run.errors[state]) for state in states],
            rule_set=spec.rules.rule_set,
        )
        await run.whole.publish(summary)


async def _plan_state(part: Part, spec: OpioidPlanSpec, histories: Sequence[OpioidHistory]) -> OpioidPlanSummary.Row:
    previous = await part.previous_result(OpioidPlanResult)
    planner = await Planner.start(part, spec, histories, previous)
    problem = await planner.problem()
    plan, found = await both(planner.optimize(problem), what_if.benchmarks(planner, problem))
    rivals = [OpioidPlanResult.Rival(benchmark=benchmark) for benchmark in found.benchmarks]
    feasible = [rival for rival in rivals if not rival.benchmark.unavailable]
    forecast, (equity, *others) = await both(
        planner.forecast(plan), score(planner, plan, [rival.benchmark for rival in feasible])
    )
    for rival, scored in zip(feasible, others, strict=True):
        rival.equity.CopyFrom(scored.after)
    result = OpioidPlanResult(
        inputs=planner.inputs,
        fit=planner.fit,
        plan=plan,
        forecast=forecast,
        equity=equity,
        benchmarks=rivals,
        boundaries=part.run.dataset(DATASET_KIND_OPIOID).tables.get("boundaries"),
    )
    if spec.marginals:
        result.marginals.extend(await what_if.marginals(planner, problem, forecast.effect))
    if spec.sensitivity:
        result.sensitivity.extend(await what_if.sensitivity(planner, plan))
    if previous:
        result.update.CopyFrom(_update(previous, result))
    await part.publish(result, planner.inputs.sources)
    return OpioidPlanSummary.Row(
        state=part.name,
        start_year=planner.inputs.start_year,
        quarters=len(plan.places),
        new_facilities=sum(county.new_facilities for county in plan.counties),
        facilities_over_budget=plan.facilities_over_budget,
        quarterly_dollars=quarterly_spending(*plan.counties),
        effect=result.forecast.effect,
        solve=plan.solve,
        follows_risk=planner.inputs.HasField("county_deaths"),
    )


def _update(previous: OpioidPlanResult, result: OpioidPlanResult) -> OpioidPlanResult.Update:
    before, now = ({county.fips: county for county in each.plan.counties} for each in (previous, result))
    pending = still_to_open(previous, result.inputs)
    changes = [
        OpioidChange(
            fips=fips,
            name=county.name,
            new_facilities_before=pending.get(fips, 0) if fips in now else county.new_facilities,
            new_facilities_now=now[fips].new_facilities if fips in now else 0,
            budget_before=before[fips].budgets[0] if fips in before else 0,
            budget_now=now[fips].budgets[0] if fips in now else 0,
        )
        for fips, county in sorted((before | now).items())
    ]
    return OpioidPlanResult.Update(
        changes=[
            c
            for c in changes
            if c.new_facilities_before != c.new_facilities_now or abs(c.budget_before - c.budget_now) >= 1
        ]
    )
