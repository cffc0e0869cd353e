"""Finds the Full and Proposed plans with the reduced program."""

import math
from dataclasses import replace

import numpy as np

from epiplan_optimization.solver.search import Limits
from epiplan_optimization.solver.series import Series
from epiplan_optimization.vaccine.decomposition import Found, best_counts
from epiplan_optimization.vaccine.dosing import best_doses
from epiplan_optimization.vaccine.even import least_travel, starting_plan, travel_cost
from epiplan_optimization.vaccine.objective import simulate
from epiplan_optimization.vaccine.problem import Plan, Problem
from epiplan_optimization.vaccine.reduced import Reduced, feasible, formulate


def best_plan(problem: Problem, limits: Limits) -> Plan:
    reduced = formulate(problem)
    found = (best_counts if problem.rules.fair else _without_fairness)(reduced, limits)
    # A solver that runs out of time may hold a sound plan that gives hardly any doses.
    plan = starting_plan(problem)
    if found.solution is not None and (limits.remaining or found.objective < plan.objective):
        doses = np.array([day.doses for day in simulate(problem, reduced.doses(found.solution))])
        deliveries = found.solution[reduced.delivered].clip(0) * problem.rules.equal_share
        plan = Plan(problem.nearest_sites(found.counts), deliveries, doses, found.objective)
    is_bounded = math.isfinite(found.bound) and not problem.effect.changes_spread
    return replace(plan, bound=found.bound if is_bounded else None, out_of_time=limits.remaining == 0)


def _without_fairness(reduced: Reduced, limits: Limits) -> Found:
    """The doses then do not depend on the sites."""
    problem, series = reduced.problem, Series()
    counts = least_travel(problem)
    dosing = best_doses(reduced, lambda program: feasible(series.solve(program, limits)), starting_plan(problem).doses)
    travel = travel_cost(problem, counts)
    return Found(counts, dosing.solution, dosing.harm + travel, dosing.least_harm + travel)
