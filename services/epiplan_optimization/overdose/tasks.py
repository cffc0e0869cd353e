"""Plans an overdose budget, assesses the plan, and scores a draft."""

import numpy as np
import pandas as pd

from epiplan.errors import InfeasibleError, InvalidInputError, NotSolvedError
from epiplan.runtime.work.task import Task
from epiplan.studies.overdose.options import SITE_KINDS, ranges_of
from epiplan.tabular.arrays import Floats
from epiplan.v1 import overdose_optimization_pb2 as pb
from epiplan.v1.solver_pb2 import (
    STOP_REASON_GAP_REACHED,
    STOP_REASON_METHOD_ENDED,
    STOP_REASON_TIME_LIMIT,
    SolveOptions,
)
from epiplan_optimization.overdose import alternatives, draft
from epiplan_optimization.overdose.checker import check
from epiplan_optimization.overdose.conflicts import conflict
from epiplan_optimization.overdose.describing import describe, tract_patients
from epiplan_optimization.overdose.inputs import read_problem
from epiplan_optimization.overdose.problem import Problem
from epiplan_optimization.overdose.search import best_plan
from epiplan_optimization.overdose.uncertainty import Trial, over_draws
from epiplan_optimization.solver.search import Limits

DEFAULT_GAP, DEFAULT_SECONDS = 1e-3, 60.0
# The solvers' own tolerances prove nothing closer.
_CLOSEST = 1e-6


def optimize_overdose(request: pb.OptimizeOverdoseRequest, task: Task) -> pb.OverdosePlan:
    tracts = _tracts(request.problem, task)
    problem, limits = read_problem(request.problem, tracts), _limits(request.options)
    try:
        solution = best_plan(problem, limits)
    except InfeasibleError:
        raise conflict(problem, limits) from None
    plan = describe(problem, solution.allocation)
    check(request.problem, plan, tracts, list(tract_patients(problem, solution.allocation)))
    if solution.bound < solution.averted * (1 - 10 * _CLOSEST) - _CLOSEST:
        raise NotSolvedError("The plan averts more than its bound allows, so the proof cannot be trusted.")
    unproven = STOP_REASON_METHOD_ENDED if limits.remaining else STOP_REASON_TIME_LIMIT
    stop = STOP_REASON_GAP_REACHED if solution.gap <= limits.gap + _CLOSEST else unproven
    remaining, least = (plan.expected_deaths - one for one in (solution.averted, max(solution.bound, solution.averted)))
    plan.solve.CopyFrom(limits.summary(stop, remaining, least, solution.gap))
    return plan


def assess_overdose(request: pb.AssessOverdoseRequest, task: Task) -> pb.OverdoseAssessment:
    problem, limits = read_problem(request.problem, _tracts(request.problem, task)), _limits(request.options)
    dollars, patients, opened = _as_arrays(problem, request.plan)
    trial = Trial(problem, request.problem.interventions, dollars, patients)
    assessment = over_draws(trial, ranges_of(request.problem.parameters), request.forecast)
    assessment.rules_of_thumb.extend(alternatives.rules_of_thumb(problem))
    task.progress("other budgets")
    assessment.budgets.extend(alternatives.other_budgets(problem, limits))
    task.progress("the price of each rule")
    planned = problem.allocation(dollars / problem.price, opened)
    assessment.without_rules.extend(alternatives.without_rules(problem, request.plan, planned, limits))
    return assessment


def score_overdose_draft(request: pb.ScoreOverdoseDraftRequest, task: Task) -> pb.OverdosePlan:
    unruled = pb.OverdoseProblem()
    unruled.CopyFrom(request.problem)
    unruled.ClearField("rules")
    return draft.score(read_problem(unruled, _tracts(unruled, task)), request.draft, _limits(request.options))


def _limits(options: SolveOptions) -> Limits:
    limits = Limits.from_options(options, gap=DEFAULT_GAP, seconds=DEFAULT_SECONDS)
    return Limits(limits.solver, max(limits.gap, _CLOSEST), seconds=limits.seconds)


def _tracts(problem: pb.OverdoseProblem, task: Task) -> pd.DataFrame | None:
    """Rows are numbered as the problem numbers its tracts."""
    if not problem.HasField("tracts"):
        return None
    table = task.read_table(problem.tracts)
    if not {"fips", "population", "latitude", "longitude", "miles", "town"} <= set(table):
        raise InvalidInputError("This file is not the tracts that PrepareOverdose gives.", field="problem.tracts")
    planned = table["fips"].isin([county.fips for county in problem.counties])
    return table[planned & (table["population"] > 0)].reset_index(drop=True)


def _as_arrays(problem: Problem, plan: pb.OverdosePlan) -> tuple[Floats, Floats, Floats]:
    dollars, patients = np.zeros(problem.price.shape), np.zeros(len(problem.fips))
    opened = np.zeros(problem.sites.allowed.shape)
    try:
        for line in plan.spending:
            if line.intervention in SITE_KINDS:
                patients[problem.fips.index(line.fips)] += line.units_a_year
            else:
                dollars[problem.fips.index(line.fips), problem.names.index(line.intervention)] = line.dollars
        for site in plan.sites:
            opened[problem.sites.candidates.index(site.candidate), list(SITE_KINDS.values()).index(site.kind)] = 1
    except ValueError:
        raise InvalidInputError("The plan was not made for this problem.", field="plan") from None
    return dollars, patients, opened
