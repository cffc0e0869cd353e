"""Calls HiGHS directly, for the steps inside a method where building a Pyomo model would take most of the time."""

import math
from collections.abc import Sequence

import highspy
import numpy as np

from epiplan.errors import NotSolvedError
from epiplan.tabular.arrays import Floats
from epiplan_optimization.solver.program import Program
from epiplan_optimization.solver.search import SEED, Limits, Outcome, Stop

_STOPS = {
    highspy.HighsModelStatus.kOptimal: Stop.GAP_REACHED,
    highspy.HighsModelStatus.kTimeLimit: Stop.TIME_LIMIT,
    highspy.HighsModelStatus.kInfeasible: Stop.INFEASIBLE,
    highspy.HighsModelStatus.kUnboundedOrInfeasible: Stop.INFEASIBLE,
}


def solve_directly(program: Program, limits: Limits, start: Floats | None = None, **options: object) -> Outcome:
    highs = load(program, **options)
    if start is not None:
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
    if not program.integer.any():
        return run_linear(highs, limits)
    _set_options(highs, mip_rel_gap=float(limits.gap), mip_abs_gap=float(limits.absolute_gap))
    _start(highs, limits)
    return _outcome(highs)


def load(program: Program, **options: object) -> highspy.Highs:
    highs = highspy.Highs()
    _set_options(highs, output_flag=False, threads=1, random_seed=SEED, **options)
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = program.matrix.shape
    lp.col_cost_, lp.col_lower_, lp.col_upper_ = program.cost, program.lower, program.upper
    lp.row_lower_, lp.row_upper_ = program.row_lower, program.row_upper
    columns = program.matrix.tocsc()
    lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = (
        columns.indptr,
        columns.indices,
        columns.data,
    )
    if program.integer.any():
        kinds = (highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger)
        lp.integrality_ = [kinds[integer] for integer in program.integer.tolist()]
    if highs.passModel(lp) == highspy.HighsStatus.kError:
        raise NotSolvedError("The solver refused the model: some of its numbers are too large.")
    return highs


def run_linear(highs: highspy.Highs, limits: Limits) -> Outcome:
    """For a linear program, of which a method may solve thousands."""
    _start(highs, limits)
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return _outcome(highs)
    objective, solution = highs.getObjectiveValue(), highs.getSolution()
    return Outcome(Stop.GAP_REACHED, objective, objective, _floats(solution.col_value), _floats(solution.row_dual))


def _start(highs: highspy.Highs, limits: Limits) -> None:
    # The time limit counts from the object's first run.
    _set_options(highs, time_limit=highs.getRunTime() + max(limits.remaining, 0.01))
    highs.run()


def _outcome(highs: highspy.Highs) -> Outcome:
    """Of an integer program, or of a linear one that was not solved."""
    status, info = highs.getModelStatus(), highs.getInfo()
    if status not in _STOPS:
        raise NotSolvedError(f"The solver stopped without an answer: {highs.modelStatusToString(status)}.")
    stop = _STOPS[status]
    if stop is Stop.INFEASIBLE:
        return Outcome(stop, math.inf, math.inf)
    bound = -math.inf if info.mip_node_count < 0 else info.mip_dual_bound
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Outcome(stop, math.inf, bound)
    return Outcome(stop, info.objective_function_value, bound, _floats(highs.getSolution().col_value))


def _floats(values: Sequence[float]) -> Floats:
    return np.fromiter(values, float, len(values))


def _set_options(highs: highspy.Highs, **options: object) -> None:
    for name, value in options.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS does not accept {name}={value!r}")
