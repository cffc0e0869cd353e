"""Has the equity service score a state's counties."""

from collections.abc import Iterable, Sequence
from typing import Any

from epiplan.stored.v1.allocations_pb2 import AllocationEquities, EvaluateAllocationsRequest
from epiplan.v1.allocation_pb2 import AllocationEquity, Area, EvaluateAllocationRequest
from epiplan.v1.opioid_benchmark_pb2 import OpioidBenchmark
from epiplan.v1.opioid_data_pb2 import OpioidCounty
from epiplan.v1.opioid_optimization_pb2 import OpioidCountyPlan, OpioidPlan
from epiplan.wire.messages import optional
from epiplan_coordinator.opioid.planner import Planner


def as_area(county: OpioidCounty, need: float | None, new_facilities: int, new_places: float | None) -> Area:
    return Area(
        id=county.fips,
        population=county.population,
        svi=county.svi,
        need=need,
        existing_facilities=county.facilities,
        new_facilities=new_facilities,
        new_places=new_places,
        latitude=optional(county, "latitude"),
        longitude=optional(county, "longitude"),
        neighbours=county.neighbours,
    )


def patients_per_facility(counties: Sequence[OpioidCounty], in_treatment: float | None) -> float | None:
    """No public table gives each facility's size, so the state's patients are spread evenly over them."""
    facilities = sum(county.facilities for county in counties)
    return in_treatment / facilities if in_treatment and facilities else None


async def score(planner: Planner, plan: OpioidPlan, rivals: Sequence[OpioidBenchmark] = ()) -> list[AllocationEquity]:
    """The plan's equity, and then each rival's against the same need."""
    allocations: list[OpioidPlan | OpioidBenchmark] = [plan, *rivals]
    request = EvaluateAllocationsRequest(allocations=[_request(planner, plan, given) for given in allocations])
    return list((await planner.part.call("equity", request, AllocationEquities, "measuring equity")).equities)


def _request(planner: Planner, plan: OpioidPlan, allocation: OpioidPlan | OpioidBenchmark) -> EvaluateAllocationRequest:
    counties = planner.inputs.counties
    rows: Iterable[tuple[OpioidCounty, OpioidCountyPlan, Any]] = zip(
        counties, plan.counties, allocation.counties, strict=True
    )
    return EvaluateAllocationRequest(
        areas=[as_area(county, own.need, given.new_facilities, given.new_places) for county, own, given in rows],
        allowed_new_facilities=planner.inputs.budget.new_facilities,
        places_per_facility=patients_per_facility(counties, planner.fit.start.in_treatment),
        catchment_miles=optional(planner.spec, "catchment_miles"),
    )
