"""Finds the Full and Proposed plans with the reduced program."""

import math
from dataclasses import dataclass, replace

import numpy as np

from epiplan.arrays import Counts, Floats
from epiplan.errors import NotSolvedError
from epiplan_optimization.solver.program import Program
from epiplan_optimization.solver.search import Limits, Outcome, Stop
from epiplan_optimization.solver.series import Series
from epiplan_optimization.vaccine.counts import apportion, site_limits
from epiplan_optimization.vaccine.even import least_travel, starting_plan, travel_cost
from epiplan_optimization.vaccine.objective import dose_values, harm, simulate
from epiplan_optimization.vaccine.problem import Plan, Problem
from epiplan_optimization.vaccine.reduced import Reduced, formulate

_STEPS_BEFORE_ROUNDING, _STEPS_AFTER_ROUNDING = 3, 6
_STEP_LENGTHS = (1, 0.75, 0.5, 0.25, 0.1)
#: A Frank-Wolfe step that promises less than this fraction of the objective is the last.
_SETTLED = 1e-5


@dataclass(frozen=True)
class _Found:
    """Without a solution, time ran out first."""

    solution: Floats | None
    objective: float = math.inf
    bound: float = -math.inf


def best_plan(problem: Problem, limits: Limits) -> Plan:
    """Solves with fractional site counts, rounds them, solves again, and branches only if a gap remains."""
    fewest, most = site_limits(problem)
    unvaccinated = simulate(problem)
    reduced = formulate(problem, unvaccinated, fewest, most).priced(dose_values(problem, unvaccinated))
    untouched = float(harm(problem, unvaccinated[-1].end).sum())
    must_round = problem.rules.fair and bool((fewest < most).any())
    series = Series()

    def optimum(program: Program, steps: int) -> _Found:
        if problem.effect.changes_spread:
            return _frank_wolfe(series, replace(reduced, program=program), steps, limits)
        return _offset(solve(series, program, limits), untouched)

    found = optimum(reduced.program.relaxed(), _STEPS_BEFORE_ROUNDING if must_round else _STEPS_AFTER_ROUNDING)
    bound = found.bound
    if must_round and found.solution is not None:
        counts = apportion(found.solution[reduced.sites], fewest, most, problem.rules.sites)
        found = optimum(_with_counts(reduced, counts, fewest, most), _STEPS_AFTER_ROUNDING)
        if math.isfinite(bound) and found.solution is not None and found.objective * (1 - limits.gap) > bound:
            closer = replace(limits, gap=0.0, absolute_gap=limits.gap * bound)
            branched = _offset(solve(series, reduced.program, closer, found.solution), untouched)
            found, bound = min(found, branched, key=lambda one: one.objective), max(bound, branched.bound)
    plan = starting_plan(problem) if found.solution is None else _plan(reduced, found.solution, found.objective)
    return replace(plan, bound=bound if math.isfinite(bound) else None, out_of_time=limits.remaining == 0)


def solve(series: Series, program: Program, limits: Limits, start: Floats | None = None) -> Outcome:
    outcome = series.solve(program, limits, start)
    if outcome.stop is Stop.INFEASIBLE:
        raise NotSolvedError("The solver found no plan, although the rules allow one. Check the scale of the options.")
    return outcome


def _offset(outcome: Outcome, constant: float) -> _Found:
    return _Found(outcome.values, outcome.objective + constant, outcome.bound + constant)


def _with_counts(reduced: Reduced, counts: Counts, fewest: Counts, most: Counts) -> Program:
    chosen = np.concatenate([np.arange(low, high + 1) == n for n, low, high in zip(counts, fewest, most, strict=True)])
    return reduced.program.relaxed().bounded(reduced.choices, chosen, chosen)


def _frank_wolfe(series: Series, reduced: Reduced, steps: int, limits: Limits) -> _Found:
    """For a vaccine that changes the spread: each step heads for the best plan at the current doses' values."""
    problem = reduced.problem

    def assess(solution: Floats) -> _Found:
        days = simulate(problem, reduced.doses(solution))
        return _Found(solution, float(harm(problem, days[-1].end).sum()) + reduced.travel_cost(solution))

    found = _Found(None)
    for _ in range(steps):
        here = found.solution
        doses = starting_plan(problem).doses if here is None else reduced.doses(here)
        program = reduced.priced(dose_values(problem, simulate(problem, doses))).program
        if (target := solve(series, program, limits).values) is None:
            break
        if here is None:
            found = assess(target)
            continue
        trials = (assess(here + length * (target - here)) for length in _STEP_LENGTHS)
        found = min(found, *trials, key=lambda one: one.objective)
        if found.solution is here or program.cost @ (here - target) < _SETTLED * found.objective:
            break
    return found


def _plan(reduced: Reduced, solution: Floats, objective: float) -> Plan:
    problem = reduced.problem
    counts = solution[reduced.sites].round().astype(np.intp) if problem.rules.fair else least_travel(problem)
    doses = np.array([day.doses for day in simulate(problem, reduced.doses(solution))])
    deliveries = solution[reduced.delivered].clip(0) * problem.rules.equal_share
    objective += travel_cost(problem, counts) - reduced.travel_cost(solution)
    return Plan(problem.nearest_sites(counts), deliveries, doses, objective)
