"""Other ways to spend: rules of thumb, other budgets, and the plan without each of its rules."""

from dataclasses import replace

import numpy as np

from epiplan.errors import InfeasibleError, NotSolvedError
from epiplan.v1.overdose_optimization_pb2 import OverdoseAlternative, OverdosePlan
from epiplan_optimization.overdose import conflicts
from epiplan_optimization.overdose.bisection import best_units
from epiplan_optimization.overdose.problem import Allocation, Problem
from epiplan_optimization.overdose.search import nearby_plan
from epiplan_optimization.solver.search import Limits

# These are read to two figures, so they need not be proven as closely as the plan.
_BUDGET_GAP, _RULE_GAP = 0.015, 0.005
_SECONDS_EACH = 10


def rules_of_thumb(problem: Problem) -> list[OverdoseAlternative]:
    """None opens a site or obeys the rules. The first two give each county its best mix."""
    yearly, curves = problem.budget / problem.years, problem.curves
    per_head, by_deaths = (yearly * size / size.sum() for size in (problem.given.population, problem.today.deaths))
    treatment = np.zeros_like(curves.most)
    treatment[:, 0] = per_head / curves.unit_cost[:, 0]
    best_mixes = best_units(curves, problem.today.deaths, np.stack([per_head, by_deaths]), steps=20)
    spending = {"per_head": best_mixes[0], "by_deaths": best_mixes[1], "treatment_per_head": treatment}
    return [
        OverdoseAlternative(
            name=name,
            dollars=problem.budget,
            deaths_averted=-problem.deaths @ np.expm1(-curves.gain(units).sum(axis=1)),
        )
        for name, units in spending.items()
    ]


def other_budgets(problem: Problem, limits: Limits) -> list[OverdoseAlternative]:
    return [
        _planned(name, replace(problem, budget=factor * problem.budget), limits, _BUDGET_GAP)
        for name, factor in (("half_budget", 0.5), ("twice_budget", 2))
    ]


def without_rules(
    problem: Problem, plan: OverdosePlan, planned: Allocation, limits: Limits
) -> list[OverdoseAlternative]:
    found = []
    for rule in conflicts.in_force(problem):
        name = f"without_{conflicts.RULES[rule].field}"
        if _is_slack(problem, plan, rule):
            found.append(OverdoseAlternative(name=name, dollars=problem.budget, deaths_averted=plan.deaths_averted))
            continue
        freer = _planned(name, conflicts.without(problem, rule), limits, _RULE_GAP, planned)
        # The plan itself obeys the other rules, so it is one of the plans without this one.
        if not freer.error and freer.deaths_averted < plan.deaths_averted:
            bound = freer.deaths_averted * (1 + freer.gap)
            freer.deaths_averted, freer.gap = plan.deaths_averted, max(bound / plan.deaths_averted - 1, 0)
        found.append(freer)
    return found


def _is_slack(problem: Problem, plan: OverdosePlan, rule: str) -> bool:
    """A floor that the plan clears with room to spare is not searched without."""
    dollars = np.array([county.dollars for county in plan.counties])
    if rule == "vulnerable_share":
        return bool(problem.vulnerable @ dollars > 1.01 * problem.rules.vulnerable_share * dollars.sum())
    return rule == "county_share" and bool((dollars >= 1.01 * problem.floor_shares * problem.budget).all())


def _planned(
    name: str, problem: Problem, limits: Limits, gap: float, guess: Allocation | None = None
) -> OverdoseAlternative:
    fresh = Limits(limits.solver, max(limits.gap, gap), seconds=min(limits.seconds, _SECONDS_EACH))
    try:
        solution = nearby_plan(problem, fresh, guess)
    except (InfeasibleError, NotSolvedError) as error:
        return OverdoseAlternative(name=name, dollars=problem.budget, error=str(error))
    return OverdoseAlternative(name=name, dollars=problem.budget, deaths_averted=solution.averted, gap=solution.gap)
