"""What each county may do on its own: a count of new facilities, and the range of its budget with that count."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.geography.distance import miles_between
from epiplan.tabular.arrays import Counts, Flags, Floats
from epiplan_optimization.opioid.problem import Allocation, Problem

_MOST_OPTIONS = 500_000
_ENOUGH_NEIGHBOURS = 3


@dataclass(frozen=True, eq=False)
class Options:
    """In order of county, then of count. Money is in dollars a quarter, rounded inwards to cents."""

    county: Counts
    new: Counts
    floor: Floats
    ceiling: Floats
    places_per_dollar: Floats

    def __len__(self) -> int:
        return len(self.county)

    def __getitem__(self, which: Any) -> Self:
        columns = (self.county, self.new, self.floor, self.ceiling, self.places_per_dollar)
        return type(self)(*(column[which] for column in columns))

    @cached_property
    def starts(self) -> Counts:
        """Where each county's options begin."""
        is_first = np.ones(len(self), dtype=bool)
        is_first[1:] = self.county[1:] != self.county[:-1]
        return is_first.nonzero()[0]

    @cached_property
    def room(self) -> Floats:
        return self.ceiling - self.floor


def cents_below(dollars: Any) -> Any:
    return np.floor(np.asarray(dollars) * 100 + 1e-4) / 100


def cents_above(dollars: Any) -> Any:
    return np.ceil(np.asarray(dollars) * 100 - 1e-4) / 100 + 0.0


def served_by_neighbours(problem: Problem) -> Flags:
    """Under the spatial rule (appendix G), the counties that get no facility."""
    if not problem.rules.spatial:
        return np.zeros(len(problem.fips), dtype=bool)
    around, equipped = problem.adjacent.sum(axis=1), problem.adjacent[:, problem.existing > 0].sum(axis=1)
    enough = equipped >= np.clip(around, 1, _ENOUGH_NEIGHBOURS)
    return np.asarray((problem.existing == 0) & enough)


def least_new(problem: Problem) -> Counts:
    required = problem.rules.facility_in_every_county & (problem.existing == 0) & ~served_by_neighbours(problem)
    return np.asarray(np.maximum(problem.committed, required))


def least_allocation(problem: Problem) -> Allocation:
    """Only the facilities that are required, all at the floor. The gap is measured from here."""
    new = least_new(problem)
    floor = cents_above(problem.rules.facility_floor * (problem.existing + new))
    return Allocation(new, np.repeat(floor[:, None], problem.quarters + 1, axis=1))


def in_reach(problem: Problem) -> Flags:
    """Whether a county's people may use a county's facilities; symmetric."""
    if problem.rules.reach_miles:
        return miles_between(problem.centres, problem.centres) <= problem.rules.reach_miles
    return np.eye(len(problem.fips), dtype=bool) | (problem.adjacent & problem.rules.reach_adjacent)


def ceilings(problem: Problem, county: Counts, new: Counts) -> dict[str, Floats]:
    """The most dollars a quarter under each rule that is on, for these counties with these counts."""
    rules, total = problem.rules, problem.existing[county] + new
    # Money for a county with no new facility buys no new place, so that places do not limit it.
    dollars_per_place = problem.patient_cost[county] * total / np.maximum(new, 1)
    limits = {}
    if rules.county_ceiling:
        limits["county_ceiling"] = problem.ceiling_per_facility * (problem.existing[county] + problem.allowance)
    if rules.capacity:
        limits["capacity"] = np.where(new > 0, rules.capacity * new * dollars_per_place, np.inf)
    if rules.uptake:
        need = (in_reach(problem) @ problem.need)[county]
        limits["uptake"] = np.where(new > 0, rules.uptake * need * dollars_per_place, np.inf)
    return {rule: np.where(total > 0, cents_below(dollars), np.inf) for rule, dollars in limits.items()}


def options_for(problem: Problem, county: Counts, new: Counts) -> Options:
    total = problem.existing[county] + new
    floor = cents_above(problem.rules.facility_floor * total)
    required = least_allocation(problem).budgets[:, 0]
    affordable = cents_below(problem.quarterly_dollars - required.sum() + required[county])
    ceiling = np.min([affordable, *ceilings(problem, county, new).values()], axis=0)
    # Without a new facility, money above the floor buys nothing.
    ceiling = np.where(new > 0, ceiling, np.minimum(ceiling, floor))
    return Options(county, new, floor, ceiling, new / np.maximum(total, 1) / problem.patient_cost[county])


def all_options(problem: Problem) -> Options:
    least = least_new(problem)
    counts = np.maximum(_most_new(problem) - least, 0) + 1
    if counts.sum() > _MOST_OPTIONS:
        message = f"There are {counts.sum():,} ways to give one county facilities, and at most {_MOST_OPTIONS:,} can be"
        raise InvalidInputError(f"{message} searched. Allow fewer facilities.", field="problem.budget.new_facilities")
    county = np.repeat(np.arange(len(counts)), counts)
    options = options_for(problem, county, np.arange(len(county)) - (counts.cumsum() - counts - least)[county])
    return options[options.floor <= options.ceiling]


def _most_new(problem: Problem) -> Counts:
    rules, least = problem.rules, least_new(problem)
    if rules.hard_facility_cap:
        most = least + (problem.allowance - problem.facility_cost @ least) / problem.facility_cost
    else:
        # The paper's appendix B: no county has more than the cap of the whole state.
        most = problem.existing.sum() + problem.allowance - problem.existing
    if rules.facility_floor:
        most = np.minimum(most, problem.quarterly_dollars / rules.facility_floor - problem.existing.sum())
    return np.where(problem.excluded | served_by_neighbours(problem), 0, np.floor(most + 1e-9)).astype(np.int64)
