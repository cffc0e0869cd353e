"""Solves a problem by any method, checks the answer and describes it."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING

from epiplan.errors import InfeasibleError, NotSolvedError
from epiplan.report.proof import gap as rounded_gap
from epiplan.runtime.lazy import lazy_module
from epiplan.text.wording import count
from epiplan.v1 import opioid_optimization_pb2 as pb
from epiplan.v1.solver_pb2 import STOP_REASON_GAP_REACHED, STOP_REASON_METHOD_ENDED, STOP_REASON_TIME_LIMIT
from epiplan_optimization.opioid import exact
from epiplan_optimization.opioid.binding import binding_limits
from epiplan_optimization.opioid.checker import check
from epiplan_optimization.opioid.feasibility import require_attainable, require_possible
from epiplan_optimization.opioid.objective import new_places, objective, over_budget, vulnerable_share
from epiplan_optimization.opioid.options import least_allocation
from epiplan_optimization.opioid.problem import Allocation, Problem, Rules, Solution
from epiplan_optimization.solver.search import Limits

# These two load Pyomo, which takes a second.
if TYPE_CHECKING:
    from epiplan_optimization.opioid import bilinear, mccormick
else:
    bilinear = lazy_module("epiplan_optimization.opioid.bilinear")
    mccormick = lazy_module("epiplan_optimization.opioid.mccormick")

DEFAULT_GAP, DEFAULT_SECONDS = 1e-4, 60.0

_METHODS: dict[pb.OpioidMethod, Callable[[Problem, Limits], Solution]] = {
    pb.OPIOID_METHOD_EXACT: lambda problem, limits: exact.solve(problem, limits),
    pb.OPIOID_METHOD_MCCORMICK: lambda problem, limits: mccormick.solve(problem, limits),
    pb.OPIOID_METHOD_BILINEAR: lambda problem, limits: bilinear.solve(problem, limits),
}


def plan(problem: Problem, method: pb.OpioidMethod, limits: Limits) -> pb.OpioidPlan:
    require_possible(problem)
    try:
        solution = _METHODS[method](problem, limits)
    except InfeasibleError as error:
        if not error.field:
            require_attainable(problem, limits)
        raise
    check(problem, solution.allocation)
    value = objective(problem, solution.allocation)
    bound = _checked_bound(solution.bound, value)
    described = describe(problem, solution.allocation)
    described.method = method
    described.solve.CopyFrom(
        limits.summary(solution.stop, value, bound, None if bound is None else gap(problem, value, bound))
    )
    limits_reached = binding_limits(problem, solution.allocation, is_best=solution.stop == STOP_REASON_GAP_REACHED)
    for county, limit in zip(described.counties, limits_reached, strict=True):
        county.binding_limit = limit
    described.warnings.extend(_warnings(described, limits))
    return described


def gap(problem: Problem, value: float, bound: float) -> float:
    """As a fraction of what a plan changes, so that the epidemic's large constant does not flatter it."""
    origin = objective(problem, least_allocation(problem))
    if math.isclose(value, bound, rel_tol=1e-12, abs_tol=2e-6):
        return 0.0
    return (value - bound) / max(abs(value - origin), abs(bound - origin), value - bound)


def describe(problem: Problem, allocation: Allocation) -> pb.OpioidPlan:
    places = new_places(problem, allocation)[:, :-1]
    counties = [
        pb.OpioidCountyPlan(
            fips=fips,
            name=problem.names[county],
            existing_facilities=problem.existing[county],
            new_facilities=allocation.new_facilities[county],
            budgets=allocation.budgets[county].tolist(),
            new_places=places[county].mean(),
            need=problem.need[county],
            vulnerable=bool(problem.vulnerable[county]),
        )
        for county, fips in enumerate(problem.fips)
    ]
    return pb.OpioidPlan(
        counties=counties,
        places=places.sum(axis=0).tolist(),
        facilities_over_budget=math.ceil(over_budget(problem, allocation)),
        rules=_rules_message(problem.rules),
        weights=pb.OpioidWeights(**asdict(problem.weights)),
        warnings=problem.warnings,
        vulnerable_share=vulnerable_share(problem, allocation),
    )


def _warnings(result: pb.OpioidPlan, limits: Limits) -> Iterator[str]:
    solve = result.solve
    proof = f"is only proven within {rounded_gap(solve)} of" if solve.HasField("gap") else "is not proven to be near"
    if solve.stop_reason == STOP_REASON_TIME_LIMIT:
        yield (
            f"The search stopped at its time limit of {limits.seconds:g} seconds. "
            f"This plan obeys every rule, but {proof} the best."
        )
    elif solve.stop_reason == STOP_REASON_METHOD_ENDED:
        yield f"This method's plan {proof} the best. The exact method may find a much better one."
    elif not any(county.new_facilities for county in result.counties):
        limit, counties = Counter(county.binding_limit for county in result.counties).most_common(1)[0]
        yield f'The plan opens no new facility. The limit in {count(counties, "county", "counties")} is "{limit}".'
    if over := result.facilities_over_budget:
        yield f"The plan opens {count(over, 'facility', 'facilities')} more than the state can afford."


def _checked_bound(bound: float | None, value: float) -> float | None:
    if bound is not None and bound > value + 1e-6 * (1 + abs(value)):
        raise NotSolvedError(f"The plan was withheld: it simulates to {value:.9g}, below its proven bound {bound:.9g}.")
    return None if bound is None else min(bound, value)


def _rules_message(rules: Rules) -> pb.OpioidRules:
    unused_reach = {name: None for name in ("reach_adjacent", "reach_miles") if not getattr(rules, name)}
    return pb.OpioidRules(**asdict(rules) | unused_reach)
