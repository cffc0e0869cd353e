"""The three kinds of overdose run: a plan, a draft beside the plan, and a replay against the record."""

from collections import Counter
from copy import deepcopy

from epiplan.errors import EpiplanError, InvalidInputError
from epiplan.runtime.concurrency import together
from epiplan.studies.overdose.options import DEFAULT_YEARS
from epiplan.v1 import overdose_pb2 as pb
from epiplan.v1.dataset_pb2 import DATASET_KIND_OVERDOSE
from epiplan.v1.overdose_data_pb2 import ListOverdoseStatesRequest, OverdoseStates
from epiplan.v1.overdose_optimization_pb2 import OverdosePlan, ScoreOverdoseDraftRequest
from epiplan.wire.messages import optional
from epiplan_coordinator.overdose.planner import Planner
from epiplan_coordinator.runs.states import choose_states
from epiplan_coordinator.runs.workflow import Part, Workflow

_REPLAY_DOLLARS_EACH = 20
_REPLAY_YEARS = 2


async def overdose_plan(spec: pb.OverdosePlanSpec, run: Workflow) -> None:
    states = _chosen(spec, await _available(run))
    rows = await run.each(states, lambda part: _plan_state(part, spec))
    if len(states) > 1 and rows:
        listed = [
            rows.get(state) or pb.OverdosePlanSummary.Row(state=state, error=run.errors[state]) for state in states
        ]
        await run.whole.publish(pb.OverdosePlanSummary(years=optional(spec, "years", DEFAULT_YEARS), states=listed))


async def overdose_evaluation(spec: pb.OverdoseEvaluationSpec, run: Workflow) -> None:
    drafted = (await _available(run)).drafted
    if not drafted:
        raise InvalidInputError(
            "The data has no draft: a table of fips, intervention and dollars.", field="spec.dataset"
        )
    await run.each(choose_states(spec.plan.states or ["all"], drafted), lambda part: _evaluate_state(part, spec.plan))


async def overdose_backtest(spec: pb.OverdoseBacktestSpec, run: Workflow) -> None:
    available, years = await _available(run), optional(spec, "horizon_years", _REPLAY_YEARS)
    states = _chosen(spec.plan, available)
    if not available.last_year:
        raise InvalidInputError("A backtest needs deaths by county and year.", field="spec.dataset")
    origins = sorted(set(spec.origins)) or [optional(spec.plan, "start_year", available.last_year - years)]
    rows = await run.each(states, lambda part: _replay_state(part, spec.plan, origins, years))
    if rows:
        failed = [pb.OverdoseBacktestResult.Row(state=state, error=error) for state, error in run.errors.items()]
        replayed = [row for state_rows in rows.values() for row in state_rows]
        await run.whole.publish(pb.OverdoseBacktestResult(horizon_years=years, rows=[*replayed, *failed]))


async def _available(run: Workflow) -> OverdoseStates:
    request = ListOverdoseStatesRequest(dataset=run.dataset(DATASET_KIND_OVERDOSE))
    return await run.whole.call("ingestion", request, OverdoseStates, "checking the data")


def _chosen(spec: pb.OverdosePlanSpec, available: OverdoseStates) -> list[str]:
    if not available.states:
        raise InvalidInputError(
            " ".join(["No state can be planned. The data lacks:", *available.missing[:3]]), field="spec.dataset"
        )
    return choose_states(spec.states, available.states)


async def _plan_state(part: Part, spec: pb.OverdosePlanSpec) -> pb.OverdosePlanSummary.Row:
    previous = await part.previous_result(pb.OverdosePlanResult)
    planner = await Planner.start(part, spec, part.name)
    result = await planner.result(planner.problem(kept=previous.plan.sites if previous and spec.keep_sites else ()))
    if previous:
        result.previous.CopyFrom(_as_previous(previous))
    await part.publish(result)
    dollars: Counter[str] = Counter()
    for line in result.plan.spending:
        dollars.update({line.intervention: line.dollars})
    return pb.OverdosePlanSummary.Row(
        state=part.name,
        population=sum(county.population for county in result.inputs.counties),
        expected_deaths=result.plan.expected_deaths,
        dollars=dollars,
        sites=len(result.plan.sites),
        deaths_averted=result.plan.deaths_averted,
        interval=result.assessment.deaths_averted,
        rules_of_thumb=result.assessment.rules_of_thumb,
        solve=result.plan.solve,
    )


def _as_previous(result: pb.OverdosePlanResult) -> pb.OverdosePlanResult.Previous:
    return pb.OverdosePlanResult.Previous(
        expected_deaths=result.forecast.deaths,
        dollars=result.plan.dollars,
        deaths_averted=result.plan.deaths_averted,
        county_dollars={county.fips: county.dollars for county in result.plan.counties},
        sites=result.plan.sites,
        origins=result.inputs.origins,
    )


async def _evaluate_state(part: Part, spec: pb.OverdosePlanSpec) -> None:
    planner = await Planner.start(part, spec, part.name)
    if (total := sum(line.dollars for line in planner.inputs.draft)) < 1:
        raise InvalidInputError(f"The draft gives no dollars to {part.name}.", field="spec.dataset")
    problem = planner.problem(total)
    request = ScoreOverdoseDraftRequest(problem=problem, draft=planner.inputs.draft, options=spec.options)
    draft = await part.call("optimization", request, OverdosePlan, "scoring the draft")
    planned, equity = await planner.result(problem), await planner.equity(draft)
    await part.publish(pb.OverdoseEvaluationResult(planned=planned, draft=draft, draft_equity=equity))


async def _replay_state(
    part: Part, spec: pb.OverdosePlanSpec, origins: list[int], years: int
) -> list[pb.OverdoseBacktestResult.Row]:
    """An origin that the data cannot serve is a row with its reason, unless none can be served."""
    errors: list[EpiplanError] = []

    async def replay(origin: int) -> pb.OverdoseBacktestResult.Row:
        row, then = pb.OverdoseBacktestResult.Row(state=part.name, origin=origin), deepcopy(spec)
        then.start_year = origin
        if not then.WhichOneof("money"):
            then.budget_per_resident = _REPLAY_DOLLARS_EACH
        try:
            planner = await Planner.start(part, then, part.name, years)
            plan = await planner.optimize(planner.problem())
            row.replay.CopyFrom((await planner.equity(plan)).replay)
        except InvalidInputError as error:
            errors.append(error)
            row.error = str(error)
            return row
        row.dollars = plan.dollars
        row.newer_inputs.extend(
            f"{one.input} ({one.year or 'undated'})"
            for one in planner.inputs.origins
            if not one.assumed and not 0 < one.year <= origin
        )
        if not planner.inputs.HasField("oud_rate") and not spec.parameters.oud_rate.HasField("value") and origin < 2024:
            row.newer_inputs.append("The national rate of opioid use disorder (2024)")
        return row

    rows = await together(map(replay, origins))
    if len(errors) == len(origins):
        raise errors[0]
    return rows
