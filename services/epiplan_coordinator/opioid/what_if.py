"""Compares a plan with rules of thumb, and with plans under a larger budget or other rates."""

from collections.abc import Sequence
from copy import deepcopy

from epiplan.errors import InfeasibleError, InvalidInputError, NotSolvedError
from epiplan.runtime.concurrency import together
from epiplan.v1.opioid_benchmark_pb2 import BenchmarkOpioidRequest, OpioidBenchmarks
from epiplan.v1.opioid_forecast_pb2 import OpioidEffect, RateChange
from epiplan.v1.opioid_optimization_pb2 import OpioidPlan, OpioidProblem
from epiplan.v1.opioid_plan_pb2 import OpioidMarginal, OpioidSensitivity
from epiplan_coordinator.opioid.planner import Planner

_EXTRAS = ((1_000_000, 0), (0, 10))
_RATES = ("epsilon", "mu", "zeta")
_FACTORS = (0.2, 0.5, 0.8, 1.2, 1.5, 1.8)


async def benchmarks(planner: Planner, problem: OpioidProblem) -> OpioidBenchmarks:
    request = BenchmarkOpioidRequest(problem=problem)
    return await planner.part.call("optimization", request, OpioidBenchmarks, "comparing with rules of thumb")


async def marginals(planner: Planner, problem: OpioidProblem, effect: OpioidEffect) -> list[OpioidMarginal]:
    async def with_more(dollars: int, facilities: int) -> OpioidMarginal:
        larger = deepcopy(problem)
        larger.budget.quarterly_dollars += dollars
        larger.budget.new_facilities += facilities
        marginal = OpioidMarginal(extra_quarterly_dollars=dollars, extra_facilities=facilities)
        try:
            plan = await planner.optimize(larger, "pricing a larger budget")
        except (InfeasibleError, InvalidInputError, NotSolvedError) as error:
            marginal.error = str(error)
            return marginal
        greater = (await planner.forecast(plan)).effect
        marginal.more_in_treatment = greater.more_in_treatment.value - effect.more_in_treatment.value
        marginal.deaths_averted = greater.deaths_averted.value - effect.deaths_averted.value
        marginal.solve.CopyFrom(plan.solve)
        return marginal

    return await together(with_more(*extra) for extra in _EXTRAS)


async def sensitivity(planner: Planner, plan: OpioidPlan) -> list[OpioidSensitivity]:
    async def with_rate(rate: str, factor: float) -> OpioidSensitivity:
        changes = [RateChange(rate=rate, factor=factor)]
        try:
            effect = (await planner.forecast(plan, changes)).effect
            other = await planner.optimize(await planner.problem(changes), f"planning with {rate} times {factor}")
        except (InfeasibleError, InvalidInputError, NotSolvedError) as error:
            return OpioidSensitivity(rate=rate, factor=factor, error=str(error))
        pairs = list(zip(plan.counties, other.counties, strict=True))
        ours = [dollars for county in plan.counties for dollars in county.budgets[:-1]]
        theirs = [dollars for county in other.counties for dollars in county.budgets[:-1]]
        return OpioidSensitivity(
            rate=rate,
            factor=factor,
            effect=effect,
            facilities_moved=sum(max(a.new_facilities - b.new_facilities, 0) for a, b in pairs),
            money_moved=_shortfall(ours, theirs) / (sum(ours) or 1),
        )

    return [case for rate in _RATES for case in await together(with_rate(rate, factor) for factor in _FACTORS)]


def _shortfall(ours: Sequence[float], theirs: Sequence[float]) -> float:
    return sum(max(a - b, 0) for a, b in zip(ours, theirs, strict=True))
