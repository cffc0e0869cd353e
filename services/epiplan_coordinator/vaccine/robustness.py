"""Tries the Proposed plan under other assumptions, as in the paper's figures 7 to 9."""

from collections.abc import Iterator

from epiplan.runtime.concurrency import together
from epiplan.v1 import vaccine_forecast_pb2 as forecasting
from epiplan.v1.vaccine_optimization_pb2 import OptimizeVaccineRequest, VaccineRules
from epiplan.v1.vaccine_pb2 import VaccineAssessment, VaccineRobustness
from epiplan_coordinator.runs.workflow import Part
from epiplan_coordinator.vaccine.jobs import plan_and_simulate
from epiplan_coordinator.vaccine.kinds import PROPOSED, TOP_CITIES

_EFFICACY_FACTORS = (2 / 3, 5 / 6)
_SUPPLY_FACTORS = {"Half": 0.5, "Twice": 2}


async def assess_robustness(
    part: Part, base: OptimizeVaccineRequest, proposed: VaccineAssessment, top_cities: VaccineAssessment
) -> VaccineRobustness:
    warnings: dict[str, list[str]] = {}

    async def scenario(name: str, change: OptimizeVaccineRequest) -> VaccineRobustness.Scenario:
        request = OptimizeVaccineRequest()
        request.MergeFrom(base)
        request.MergeFrom(change)
        tried = await together(
            plan_and_simulate(part, request, kind, keep)
            for kind, keep in ((TOP_CITIES, ()), (PROPOSED, proposed.plan.sites), (PROPOSED, ()))
        )
        warnings[name] = sorted({f"{name}: {warning}" for one in tried for warning in one.plan.warnings})
        baseline, same_sites, reoptimized = (one.outcome.lives_saved for one in tried)
        return VaccineRobustness.Scenario(
            name=name, top_cities=baseline, same_sites=same_sites, reoptimized=reoptimized
        )

    scenarios = await together(scenario(name, change) for name, change in _changes(base))
    found = VaccineRobustness(scenarios=scenarios, warnings=[text for one in scenarios for text in warnings[one.name]])
    if base.forecast.target:
        return found
    perturb = forecasting.PerturbVaccineRequest(
        forecast=base.forecast, effect=base.effect, doses=proposed.plan.doses, baseline_doses=top_cities.plan.doses
    )
    perturbation = await part.call("forecasting", perturb, forecasting.VaccinePerturbation, "perturbing the rates")
    integrate = forecasting.SimulateVaccineRequest(
        forecast=base.forecast, effect=base.effect, doses=proposed.plan.doses, continuous=True
    )
    continuous = await part.call("forecasting", integrate, forecasting.VaccineOutcome, "simulating in continuous time")
    found.MergeFrom(VaccineRobustness(perturbation=perturbation, continuous_lives_saved=continuous.lives_saved))
    return found


def _changes(base: OptimizeVaccineRequest) -> Iterator[tuple[str, OptimizeVaccineRequest]]:
    for factor in _EFFICACY_FACTORS:
        effect = forecasting.VaccineEffect(efficacy=max(round(factor * base.effect.efficacy, 2), 0.01))
        yield f"Efficacy {effect.efficacy:.0%}", OptimizeVaccineRequest(effect=effect)
    for word, factor in _SUPPLY_FACTORS.items():
        rules = VaccineRules(doses_per_day=factor * base.rules.doses_per_day)
        yield f"{word} the doses", OptimizeVaccineRequest(rules=rules)
    if base.forecast.target:
        return
    if base.inputs.has_relative_infection and not base.effect.infection_by_class:
        effect = forecasting.VaccineEffect(infection_by_class=True)
        yield "Infection differs by class", OptimizeVaccineRequest(effect=effect)
    if not base.effect.blocks_transmission:
        effect = forecasting.VaccineEffect(blocks_transmission=True)
        yield "The vaccine blocks transmission", OptimizeVaccineRequest(effect=effect)
