"""The pair of jobs behind every figure: make a plan, then simulate it."""

from collections.abc import Iterable

from epiplan.studies.vaccine.options import plan_name
from epiplan.v1 import vaccine_optimization_pb2 as pb
from epiplan.v1.vaccine_forecast_pb2 import SimulateVaccineRequest, VaccineOutcome
from epiplan.v1.vaccine_pb2 import VaccineAssessment
from epiplan_coordinator.runs.workflow import Part


async def plan_and_simulate(
    part: Part, base: pb.OptimizeVaccineRequest, kind: pb.VaccinePlanKind, keep: Iterable[pb.VaccineSite] = ()
) -> VaccineAssessment:
    request = pb.OptimizeVaccineRequest(kind=kind)
    request.MergeFrom(base)
    request.rules.open_sites.extend(site for site in keep if site not in base.rules.open_sites)
    plan = await part.call("optimization", request, pb.VaccinePlan, f"making the {plan_name(kind)} plan")
    simulate = SimulateVaccineRequest(forecast=base.forecast, effect=base.effect, doses=plan.doses)
    outcome = await part.call("forecasting", simulate, VaccineOutcome, "simulating the plans")
    return VaccineAssessment(plan=plan, outcome=outcome)
