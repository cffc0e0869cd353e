"""Solves a series of programs that differ only in their costs, their variables' bounds and their integrality."""

import highspy
import numpy as np

from epiplan.tabular.arrays import Floats
from epiplan.v1.solver_pb2 import SOLVER_GUROBI
from epiplan_optimization.solver.highs import load, run_linear
from epiplan_optimization.solver.program import Program
from epiplan_optimization.solver.routes import solve_large
from epiplan_optimization.solver.search import Limits, Outcome

_DEVEX_PRICING = 1


class Series:
    """On HiGHS the first linear program is solved by interior point, and each later one from the last basis."""

    def __init__(self) -> None:
        self._highs: highspy.Highs | None = None

    def solve(self, program: Program, limits: Limits, start: Floats | None = None) -> Outcome:
        if limits.solver == SOLVER_GUROBI or program.integer.any():
            return solve_large(program, limits, start)
        if self._highs is None:
            self._highs = load(program, solver="ipx")
        else:
            columns = np.arange(len(program.cost), dtype=np.int32)
            self._highs.changeColsCost(len(columns), columns, program.cost)
            self._highs.changeColsBounds(len(columns), columns, program.lower, program.upper)
            self._highs.setOptionValue("solver", "simplex")
        return run_linear(self._highs, limits)


class SimplexSeries(Series):
    """For programs that the simplex method solves fastest from the very first."""

    def __init__(self, program: Program) -> None:
        self._highs = load(program, simplex_dual_edge_weight_strategy=_DEVEX_PRICING)
