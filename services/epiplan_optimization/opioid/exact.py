"""The exact method: branch and price, then one mixed-integer program over the options that survive."""

import math
from dataclasses import replace

from epiplan.errors import InfeasibleError, NotSolvedError
from epiplan.v1 import solver_pb2 as pb
from epiplan_optimization.opioid.branching import Search
from epiplan_optimization.opioid.budgets import best_budgets
from epiplan_optimization.opioid.formulation import linking, whole
from epiplan_optimization.opioid.objective import objective
from epiplan_optimization.opioid.options import Options, all_options, least_allocation
from epiplan_optimization.opioid.problem import Counts, Problem, Solution
from epiplan_optimization.solver import through_pyomo
from epiplan_optimization.solver.search import Limits, Outcome, Stop

_MOST_NODES = 2000


def solve(problem: Problem, limits: Limits) -> Solution:
    link = linking(problem, all_options(problem))
    search = Search(link, objective(problem, least_allocation(problem)) - link.constant, limits)
    search.run(_MOST_NODES)
    best, bound, remaining = search.best, search.bound, search.remaining()
    stop = Stop.TIME_LIMIT if len(remaining) else Stop.GAP_REACHED
    if len(remaining) and limits.remaining:
        found, outcome = _last_program(problem, link.options[remaining], search)
        best = found if outcome.objective < search.objective else best
        bound, stop = max(bound, min(outcome.bound, search.objective, search.set_aside)), outcome.stop
    if best is None and stop is not Stop.TIME_LIMIT:
        raise InfeasibleError("No plan obeys all the rules together.")
    allocation = None if best is None else best_budgets(problem, best)
    if allocation is None:
        message = f"No plan that obeys the rules was found in {limits.seconds:g} seconds. Allow more time."
        raise NotSolvedError(message, field="options.time_limit_seconds")
    reason = pb.STOP_REASON_TIME_LIMIT if stop is Stop.TIME_LIMIT else pb.STOP_REASON_GAP_REACHED
    return Solution(allocation, bound + link.constant if math.isfinite(bound) else None, reason)


def _last_program(problem: Problem, options: Options, search: Search) -> tuple[Counts | None, Outcome]:
    model = whole(linking(problem, options))
    outcome = through_pyomo.solve(model.program, replace(search.limits, gap=0.0, absolute_gap=search.tolerance))
    return None if outcome.values is None else model.allocation(outcome.values).new_facilities, outcome
