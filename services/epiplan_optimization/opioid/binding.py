"""What stops each county from getting more."""

import numpy as np

from epiplan_optimization.opioid.catchment import Catchment
from epiplan_optimization.opioid.objective import moves, new_places, vulnerable_share
from epiplan_optimization.opioid.options import ceilings, served_by_neighbours
from epiplan_optimization.opioid.problem import Allocation, Problem

_LOCAL = {"uptake": "need within reach", "capacity": "facility capacity", "county_ceiling": "county ceiling"}
_PLACE = 0.01


def binding_limits(problem: Problem, allocation: Allocation, is_best: bool) -> list[str]:
    """The first limit that is reached in any quarter, taking the county's own before the state's."""
    rules, new, budgets = problem.rules, allocation.new_facilities, allocation.budgets[:, :-1]
    unbuilt = new == 0
    # A county without a new facility is asked whether it could run one at the floor.
    peak = np.where(unbuilt, rules.facility_floor * (problem.existing + 1) - 0.02, budgets.max(axis=1))
    reached = {"excluded": problem.excluded, "served by neighbours": served_by_neighbours(problem)}
    local = ceilings(problem, np.arange(len(new)), np.maximum(new, 1))
    reached |= {text: peak >= local[rule] - 0.015 for rule, text in _LOCAL.items() if rule in local}
    if rules.shares_need:
        for places in np.unique(new_places(problem, allocation)[:, :-1], axis=1).T:
            reached[_LOCAL["uptake"]] |= Catchment(problem).exhausted(places, spare=_PLACE)
    spare_facilities = problem.allowance - problem.facility_cost @ new
    spare_dollars = problem.quarterly_dollars - budgets.sum(axis=0).max()
    share_binds = new.any() and vulnerable_share(problem, allocation) < rules.min_vulnerable_share + 1e-4
    reached |= {
        "state's facility cap": unbuilt & (spare_facilities < problem.facility_cost - 1e-9),
        "vulnerable share": ~problem.vulnerable & (rules.min_vulnerable_share > 0 and share_binds),
        "state's quarterly budget": spare_dollars < 0.02 * len(new) + unbuilt * rules.facility_floor,
        "limit on moves": unbuilt & (problem.previous.any() and moves(problem, allocation) == rules.max_moves),
    }
    nothing = "none: more is not worth its cost" if is_best else "none"
    return [next((text for text, where in reached.items() if where[county]), nothing) for county in range(len(new))]
