"""A linear program that gains columns between solves, and restarts from its last basis."""

import numpy as np
from scipy import sparse

from epiplan.errors import NotSolvedError
from epiplan_optimization.solver.highs import load, run
from epiplan_optimization.solver.program import Floats, Indices, Program
from epiplan_optimization.solver.search import Limits, Outcome


class GrowingProgram:
    def __init__(self, program: Program) -> None:
        self._highs = load(program, presolve="off")

    def add_columns(self, cost: Floats, columns: sparse.csc_array) -> None:
        """The new variables are numbered after the others, and run from 0 without limit."""
        count = len(cost)
        lower, upper = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(count, cost, lower, upper, columns.nnz, columns.indptr[:-1], columns.indices, columns.data)

    def set_upper(self, variables: Indices, upper: Floats) -> None:
        self._highs.changeColsBounds(len(variables), variables.astype(np.int32), np.zeros(len(variables)), upper)

    def solve(self, limits: Limits) -> Outcome:
        try:
            return run(self._highs, limits)
        except NotSolvedError:
            # A basis that has been updated many times can become too inexact to finish from.
            self._highs.clearSolver()
            return run(self._highs, limits)
