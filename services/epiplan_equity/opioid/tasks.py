"""Scores an allocation of facilities and places."""

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.runtime.work.task import Task
from epiplan.stored.v1.allocations_pb2 import AllocationEquities, EvaluateAllocationsRequest
from epiplan.text.wording import listing
from epiplan.v1 import allocation_pb2 as pb
from epiplan.wire.messages import optional
from epiplan_equity.measures import access
from epiplan_equity.measures.areas import Areas, Supply, without_centre
from epiplan_equity.measures.inequality import concentration_index, gini, per_head_by_quantile

_DEFAULTS = {"places_per_facility": 300.0, "catchment_miles": 30.0}


def evaluate_allocation(request: pb.EvaluateAllocationRequest, task: Task) -> pb.AllocationEquity:
    for field in (*_DEFAULTS, "allowed_new_facilities"):
        if getattr(request, field) < 0:
            raise InvalidInputError(f"{field} must be 0 or more, not {getattr(request, field):g}.", field=field)
    result = pb.AllocationEquity(**{field: optional(request, field, value) for field, value in _DEFAULTS.items()})
    areas = Areas.from_messages(request.areas, result.places_per_facility)
    result.areas.extend(pb.AreaAccess(id=area.id) for area in request.areas)
    existing = areas.existing.facilities.sum()
    allowed = optional(request, "allowed_new_facilities", areas.new.facilities.sum())
    _measure(result, "before", areas, areas.existing, existing)
    _measure(result, "after", areas, areas.existing + areas.new, existing + allowed)
    old, new = (1e5 * per_head_by_quantile(s.places, areas.population, areas.svi) for s in (areas.existing, areas.new))
    for had, added in zip(old, new, strict=True):
        result.quartiles.add(existing_places_per_100k=had, new_places_per_100k=added)
    if unplaced := without_centre(request.areas):
        result.warnings.append(f"Distances are not measured, for lack of a centre for {listing(unplaced, 10)}.")
    if len(request.areas) > 1 and not areas.adjacent.any():
        result.warnings.append("No neighbours are known, so coverage counts only facilities in people's own area.")
    return result


def evaluate_allocations(request: EvaluateAllocationsRequest, task: Task) -> AllocationEquities:
    return AllocationEquities(equities=[evaluate_allocation(allocation, task) for allocation in request.allocations])


def _measure(result: pb.AllocationEquity, when: str, areas: Areas, supply: Supply, total: float) -> None:
    measures = {
        "equitability_loss": access.equitability_loss(supply.facilities, areas.svi, total),
        "concentration_index": concentration_index(supply.places, areas.need, areas.svi),
        "gini": gini(supply.places, areas.need),
        "coverage": access.coverage(supply.facilities, areas.population, areas.adjacent),
    }
    by_area = {}
    if areas.miles is not None:
        by_area["access"] = reach = access.catchment_access(
            supply.places, areas.need, areas.miles, result.catchment_miles
        )
        measures["access_gini"] = gini(reach * areas.need, areas.need)
        measures["beyond_catchment"] = float(np.average(reach == 0, weights=areas.need))
        if (miles := access.nearest_distance(supply.facilities, areas.miles)) is not None:
            by_area["miles"] = miles
            measures["mean_miles"] = float(np.average(miles, weights=areas.population))
            measures["farthest_miles"] = float(miles[areas.population > 0].max())
    getattr(result, when).CopyFrom(pb.EquityMeasures(**measures))
    for name, values in by_area.items():
        for area, value in zip(result.areas, values, strict=True):
            setattr(area, f"{name}_{when}", value)
