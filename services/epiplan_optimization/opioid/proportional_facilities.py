"""Places facilities in proportion to a size, such as population.

The paper's benchmarks minimise the 1-norm distance from each county's quota of the state's N facilities. Giving each
facility in turn to the county furthest below its quota does that, and settles the many ties in a natural way.
"""

import heapq
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from epiplan.tabular.arrays import Counts, Flags, Floats
from epiplan_optimization.opioid.objective import coverage, moves
from epiplan_optimization.opioid.options import all_options, cents_above, in_reach, least_new
from epiplan_optimization.opioid.problem import Allocation, Problem
from epiplan_optimization.opioid.proportional_money import fundable


def shortfall(problem: Problem, sizes: Floats) -> Floats:
    """How far each county's existing facilities are below its quota."""
    return np.asarray(sizes / sizes.sum() * (problem.existing.sum() + problem.allowance) - problem.existing)


def apportioned(problem: Problem, sizes: Floats, passed_over: Flags) -> Counts:
    """The paper's placement: a facility in every county not passed over, then the rest of the allowance by quota."""
    new: Counts = ((problem.existing == 0) & ~passed_over).astype(np.int64)
    wanted = np.where(passed_over, -np.inf, shortfall(problem, sizes))
    for _ in range(problem.allowance - new.sum()):
        new[np.argmax(wanted - new)] += 1
    return new


class Siting:
    """The same placement, within the plan's rules."""

    def __init__(self, problem: Problem, sizes: Floats, passed_over: Flags) -> None:
        self.problem, self._shortfall = problem, shortfall(problem, sizes)
        options, rules = all_options(problem), problem.rules
        self._floor, self._existing = float(cents_above(rules.facility_floor)), int(problem.existing.sum())
        self._most = least_new(problem)
        np.maximum.at(self._most, options.county, np.where(passed_over[options.county], 0, options.new))
        self._useful = np.full(len(sizes), np.inf)
        if rules.uptake and rules.capacity:
            self._useful = np.ceil(rules.uptake * (in_reach(problem) @ problem.need) / rules.capacity)

    def place(self, least_vulnerable: int = 0) -> Counts:
        """Facilities for coverage and the previous plan go first, but only if the quotas alone break those rules."""
        most = self._most.copy()
        while True:
            new = self._by_quota(least_new(self.problem), most, least_vulnerable)
            if not self._meets_floors(new):
                new = self._by_quota(self._for_floors(most), most, least_vulnerable)
            # Where need is shared, neighbours may each have enough in reach for a facility, but not all at once.
            starved = ~fundable(self.problem, new)
            others = starved & ~self.problem.vulnerable
            county = self.last(new, among=others if least_vulnerable and others.any() else starved)
            if county is None:
                return new
            most[county] = new[county] - 1

    def last(self, new: Counts, among: Flags) -> int | None:
        """The county with the weakest claim to a facility that it is not required to have."""
        spare = among & (new > least_new(self.problem))
        return int(np.argmin(np.where(spare, self._shortfall - new, np.inf))) if spare.any() else None

    def _by_quota(self, new: Counts, most: Counts, least_vulnerable: int) -> Counts:
        vulnerable = self.problem.vulnerable
        for county in islice(self._in_turn(new, most * vulnerable), max(least_vulnerable - new[vulnerable].sum(), 0)):
            new[county] += 1
        for county in self._in_turn(new, most):
            new[county] += 1
        return new

    def _for_floors(self, most: Counts) -> Counts:
        problem, new = self.problem, least_new(self.problem)
        for county in self._in_turn(new, np.minimum(most, problem.previous)):
            if self._keeps_previous(new):
                break
            new[county] += 1
        near = problem.adjacent | np.eye(len(new), dtype=bool)
        while not self._covers(new):
            bare = ~near[:, problem.existing + new > 0].any(axis=1)
            gain = (problem.population * bare) @ near / problem.facility_cost * self._open(new, most)
            if not gain.any():
                break
            new[gain.argmax()] += 1
        return new

    def _in_turn(self, new: Counts, most: Counts) -> Iterator[int]:
        """The county that gets each further facility.

        One whose new facilities can already hold its need waits until no other can take one.
        """

        def claim(county: int) -> tuple[bool, float, int]:
            return counts[county] >= useful[county], counts[county] - short[county], county

        costs, useful, short = self.problem.facility_cost.tolist(), self._useful.tolist(), self._shortfall.tolist()
        counts, opened, spent = new.tolist(), int(new.sum()), float(self.problem.facility_cost @ new)
        claims = sorted(map(claim, np.flatnonzero(new < most).tolist()))
        while claims:
            *_, county = heapq.heappop(claims)
            if self._affords(costs[county], opened, spent):
                yield county
                counts[county] += 1
                opened, spent = opened + 1, spent + costs[county]
                if counts[county] < most[county]:
                    heapq.heappush(claims, claim(county))

    def _open(self, new: Counts, most: Counts) -> Flags:
        costs = self.problem.facility_cost
        return np.asarray((new < most) & self._affords(costs, new.sum(), float(costs @ new)))

    def _affords(self, cost: Any, opened: int, spent: float) -> Any:
        """Whether one more facility fits both budgets, at one cost or at each of several."""
        has_money = self._floor * (self._existing + opened + 1) <= self.problem.quarterly_dollars
        return has_money & (cost <= self.problem.allowance - spent + 1e-10)

    def _meets_floors(self, new: Counts) -> bool:
        return self._keeps_previous(new) and self._covers(new)

    def _keeps_previous(self, new: Counts) -> bool:
        most_moves = self.problem.rules.max_moves
        return most_moves is None or moves(self.problem, _unfunded(new)) <= most_moves

    def _covers(self, new: Counts) -> bool:
        return coverage(self.problem, _unfunded(new)) >= self.problem.rules.min_coverage - 1e-12


def _unfunded(new: Counts) -> Allocation:
    return Allocation(new, np.empty((len(new), 0)))
