"""Plans each state at rising levels of a floor."""

from collections.abc import Sequence
from copy import deepcopy

from epiplan.errors import InfeasibleError, NotSolvedError
from epiplan.runtime.concurrency import together
from epiplan.v1 import opioid_frontier_pb2 as pb
from epiplan.v1.opioid_data_pb2 import OpioidHistory
from epiplan.v1.opioid_optimization_pb2 import OpioidPlan, OpioidProblem
from epiplan_coordinator.opioid.planner import Planner, check_decisions
from epiplan_coordinator.opioid.scoring import score
from epiplan_coordinator.opioid.states import list_states
from epiplan_coordinator.runs.states import choose_states
from epiplan_coordinator.runs.workflow import Part, Workflow

_RULES = {pb.OPIOID_FLOOR_COVERAGE: "min_coverage", pb.OPIOID_FLOOR_VULNERABLE_SHARE: "min_vulnerable_share"}
_ROUND_LEVELS = {
    pb.OPIOID_FLOOR_COVERAGE: (0.25, 0.5, 0.75, 0.9, 0.95, 0.98, 0.99, 1),
    pb.OPIOID_FLOOR_VULNERABLE_SHARE: (0.1, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1),
}


async def opioid_frontier(spec: pb.OpioidFrontierSpec, run: Workflow) -> None:
    spec.floor = spec.floor or pb.OPIOID_FLOOR_COVERAGE
    available = await list_states(run)
    states = choose_states(spec.plan.states, available.states)
    check_decisions(spec.plan, states)
    await run.each(states, lambda part: _sweep(part, spec, available.histories))


async def _sweep(part: Part, spec: pb.OpioidFrontierSpec, histories: Sequence[OpioidHistory]) -> None:
    planner = await Planner.start(part, spec.plan, histories)
    problem = await planner.problem()
    free, free_plan = await _point(planner, problem, spec.floor, 0)

    async def priced(level: float) -> pb.OpioidFrontierPoint:
        try:
            point, _ = await _point(planner, problem, spec.floor, level)
        except (InfeasibleError, NotSolvedError) as error:
            return pb.OpioidFrontierPoint(level=level, error=str(error))
        point.fewer_in_treatment = free.effect.more_in_treatment.value - point.effect.more_in_treatment.value
        return point

    levels = set(spec.levels) or {level for level in _ROUND_LEVELS[spec.floor] if level > free.reached}
    result = pb.OpioidFrontierResult(
        state=part.name,
        floor=spec.floor,
        rule_set=spec.plan.rules.rule_set,
        start_year=planner.inputs.start_year,
        quarters=len(free_plan.places),
        budget=planner.inputs.budget,
        points=[free, *await together(priced(level) for level in sorted(levels - {0}))],
        warnings=[
            *planner.inputs.warnings,
            *planner.fit.warnings,
            *(f"Without the floor: {text}" for text in free_plan.warnings),
        ],
    )
    await part.publish(result, planner.inputs.sources)


async def _point(
    planner: Planner, problem: OpioidProblem, floor: pb.OpioidFloor, level: float
) -> tuple[pb.OpioidFrontierPoint, OpioidPlan]:
    floored = deepcopy(problem)
    setattr(floored.rules, _RULES[floor], level)
    plan = await planner.optimize(floored, f"planning with the floor at {level:.0%}")
    is_coverage = floor == pb.OPIOID_FLOOR_COVERAGE
    reached = (await score(planner, plan))[0].after.coverage if is_coverage else plan.vulnerable_share
    effect = (await planner.forecast(plan)).effect
    return pb.OpioidFrontierPoint(level=level, reached=reached, effect=effect, solve=plan.solve), plan
