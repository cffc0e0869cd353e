"""Takes one state from its files to its plan, a job at a time."""

from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass
from typing import Self

from epiplan.geography.states import STATE_BY_CODE
from epiplan.runtime.concurrency import together
from epiplan.v1 import overdose_optimization_pb2 as optimization
from epiplan.v1.dataset_pb2 import DATASET_KIND_OVERDOSE
from epiplan.v1.overdose_data_pb2 import OverdoseInputs, PrepareOverdoseRequest
from epiplan.v1.overdose_equity_pb2 import EvaluateOverdoseRequest, OverdoseEquity, OverdoseShare
from epiplan.v1.overdose_forecast_pb2 import FitOverdoseRequest, ForecastOverdoseRequest, OverdoseFit, OverdoseForecast
from epiplan.v1.overdose_options_pb2 import OverdoseRules
from epiplan.v1.overdose_pb2 import OverdosePlanResult, OverdosePlanSpec
from epiplan.wire.messages import optional
from epiplan_coordinator.overdose.checks import is_fips
from epiplan_coordinator.runs.workflow import Part


@dataclass(frozen=True)
class Planner:
    part: Part
    spec: OverdosePlanSpec
    inputs: OverdoseInputs
    forecast: OverdoseForecast

    @classmethod
    async def start(cls, part: Part, spec: OverdosePlanSpec, state: str, later_years: int = 0) -> Self:
        given = {name: optional(spec, name) for name in ("start_year", "state_deaths", "opioid_fraction")}
        dataset = part.run.dataset(DATASET_KIND_OVERDOSE)
        prepare = PrepareOverdoseRequest(dataset=dataset, state=state, later_years=later_years, **given)
        inputs = await part.call("ingestion", prepare, OverdoseInputs, "joining the data")
        request = ForecastOverdoseRequest(state=state, counties=inputs.counties, state_deaths=inputs.state_deaths)
        if inputs.HasField("deaths"):
            fit = await part.call("fitting", FitOverdoseRequest(deaths=inputs.deaths), OverdoseFit, "estimating risk")
            request.fit.CopyFrom(fit)
        return cls(part, spec, inputs, await part.call("forecasting", request, OverdoseForecast, "forecasting deaths"))

    def problem(
        self, budget: float = 0, kept: Iterable[optimization.OverdoseSite] = ()
    ) -> optimization.OverdoseProblem:
        """`budget` is for a spec that has none."""
        spec, inputs = self.spec, self.inputs
        residents = sum(county.population for county in inputs.counties)
        problem = optimization.OverdoseProblem(
            counties=inputs.counties,
            budget=spec.budget or spec.budget_per_resident * residents or budget,
            years=optional(spec, "years"),
            rules=_rules_in(inputs.state, spec.rules),
            parameters=spec.parameters,
            interventions=spec.interventions,
            tracts=optional(inputs, "tracts"),
            candidates=inputs.candidates,
            naloxone_kits=optional(spec, "naloxone_kits"),
            kept_sites=[optimization.OverdoseSite(candidate=site.candidate, kind=site.kind) for site in kept],
        )
        for county, expected in zip(problem.counties, self.forecast.counties, strict=True):
            county.expected_deaths = expected.deaths
        if inputs.HasField("oud_rate") and not spec.parameters.oud_rate.HasField("value"):
            problem.parameters.oud_rate.value = inputs.oud_rate
        return problem

    async def optimize(self, problem: optimization.OverdoseProblem) -> optimization.OverdosePlan:
        request = optimization.OptimizeOverdoseRequest(problem=problem, options=self.spec.options)
        return await self.part.call("optimization", request, optimization.OverdosePlan, "finding the best plan")

    async def equity(self, plan: optimization.OverdosePlan) -> OverdoseEquity:
        rows = zip(self.inputs.counties, self.forecast.counties, plan.counties, strict=True)
        counties = [
            OverdoseShare(
                fips=county.fips,
                population=county.population,
                svi=optional(county, "svi"),
                expected_deaths=expected.deaths,
                dollars=planned.dollars,
                deaths_averted=planned.deaths_averted,
            )
            for county, expected, planned in rows
        ]
        request = EvaluateOverdoseRequest(counties=counties, later_deaths=optional(self.inputs, "later_deaths"))
        return await self.part.call("equity", request, OverdoseEquity, "measuring who gets what")

    async def result(self, problem: optimization.OverdoseProblem) -> OverdosePlanResult:
        plan = await self.optimize(problem)
        result = OverdosePlanResult(
            spec=self.spec,
            inputs=self.inputs,
            forecast=self.forecast,
            budget=problem.budget,
            plan=plan,
            boundaries=self.part.run.dataset(DATASET_KIND_OVERDOSE).tables.get("boundaries"),
        )

        async def assess() -> None:
            request = optimization.AssessOverdoseRequest(
                problem=problem, plan=plan, forecast=self.forecast, options=self.spec.options
            )
            result.assessment.CopyFrom(
                await self.part.call("optimization", request, optimization.OverdoseAssessment, "testing the plan")
            )

        async def score() -> None:
            result.equity.CopyFrom(await self.equity(plan))

        await together([assess(), score()])
        # These could give away a count under 10, or are large and of no use to a reader.
        for field in ("deaths", "later_deaths", "state_deaths", "tracts"):
            result.inputs.ClearField(field)
        for county in result.forecast.counties:
            county.ClearField("dispersion")
        return result


def _rules_in(state: str, rules: OverdoseRules) -> OverdoseRules:
    """Without the decisions about other states' counties."""
    own = deepcopy(rules)

    def is_elsewhere(name: str) -> bool:
        return is_fips(name) and not name.startswith(STATE_BY_CODE[state].fips)

    for decisions in (own.earmarks, own.committed_sites):
        for name in list(filter(is_elsewhere, decisions)):
            del decisions[name]
    own.excluded_sites[:] = [name for name in rules.excluded_sites if not is_elsewhere(name)]
    return own
