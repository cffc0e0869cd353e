"""Measures who gains from a vaccination plan."""

from epiplan.errors import InvalidInputError
from epiplan.runtime.work.task import Task
from epiplan.studies.vaccine.exchange import read_population, select_sites
from epiplan.v1.vaccine_equity_pb2 import EvaluateVaccineRequest, VaccineEquity
from epiplan_equity.measures.inequality import gini
from epiplan_equity.vaccine.travel import journeys, mean_km, mean_km_by_region, quantile_km

#: Fewer lives than this are rounding error, and no base for a percentage.
_NONE_SAVED = 1e-6


def evaluate_vaccine(request: EvaluateVaccineRequest, task: Task) -> VaccineEquity:
    inputs, outcome, baseline = request.inputs, request.outcome, request.baseline
    for field in ("outcome", "baseline"):
        if [region.name for region in getattr(request, field).regions] != list(inputs.regions):
            raise InvalidInputError(f"The {field} is not for the regions of these inputs.", field=field)
    candidates, people = task.read_table(inputs.sites), read_population(inputs, task).sum(axis=1)
    sites = candidates[select_sites(candidates, request.sites, "sites")]
    travelled = journeys(task.read_table(inputs.centres), sites, request.shared_sites)
    counts, regional_km = sites["region"].value_counts(), mean_km_by_region(travelled)
    priced = request.HasField("unconstrained")
    return VaccineEquity(
        regions=[
            VaccineEquity.Region(
                name=region.name,
                sites=counts.get(region.name, 0),
                population_share=residents / people.sum(),
                dose_share=region.doses / (outcome.doses or 1),
                extra_lives_saved=region.lives_saved - compared.lives_saved,
                mean_km=regional_km[region.name],
            )
            for region, compared, residents in zip(outcome.regions, baseline.regions, people, strict=True)
        ],
        dose_gini=gini([region.doses for region in outcome.regions], people),
        mean_km=mean_km(travelled),
        ninetieth_percentile_km=quantile_km(travelled, 0.9),
        gain=outcome.lives_saved / baseline.lives_saved - 1 if baseline.lives_saved > _NONE_SAVED else None,
        price_of_fairness=request.unconstrained.lives_saved - outcome.lives_saved if priced else None,
    )
