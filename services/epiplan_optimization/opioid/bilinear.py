"""The non-convex program of Luo and Stellato (their appendix B), solved to a global optimum by Gurobi."""

import math
from dataclasses import replace

import numpy as np

from epiplan.errors import InvalidInputError, NotSolvedError
from epiplan.v1.solver_pb2 import SOLVER_GUROBI
from epiplan_optimization.opioid.counted import counted
from epiplan_optimization.opioid.formulation import UNIT
from epiplan_optimization.opioid.problem import Problem, Solution
from epiplan_optimization.solver import through_pyomo
from epiplan_optimization.solver.search import Limits


def solve(problem: Problem, limits: Limits) -> Solution:
    if limits.solver != SOLVER_GUROBI:
        message = "HiGHS cannot solve the bilinear program. Add --solver gurobi, or use --method exact,"
        raise InvalidInputError(f"{message} which finds the same optimum.", field="options.solver")
    model = counted(problem)
    equipped = np.flatnonzero(problem.existing)
    existing = problem.existing[equipped]
    # existing * z in the paper's terms: the old facilities' fraction of the budget.
    old_shares = model.builder.variables(len(equipped), lower=existing / (existing + model.most_new[equipped]), upper=1)
    algebra = through_pyomo.as_pyomo(model.builder.build())
    x = algebra.x
    for county, old, old_share in zip(equipped, existing.tolist(), old_shares, strict=True):
        algebra.rows.add((old + x[model.new[county]]) * x[old_share] == old)
        for money, places in zip(model.money[county], model.places[county], strict=True):
            algebra.rows.add(float(problem.patient_cost[county] / UNIT) * x[places] == x[money] * (1 - x[old_share]))
    try:
        outcome = through_pyomo.solve_model(algebra, limits)
    except NotSolvedError as error:
        raise NotSolvedError(f"{error} On HiGHS, --method exact finds the same optimum.", field=error.field) from error
    if math.isfinite(outcome.objective):
        outcome = replace(outcome, values=np.array([variable.value or 0.0 for variable in x.values()]))
    return model.solution(outcome, limits)
