"""A linear program that gains rows and columns between solves, each of which starts from the last basis."""

import numpy as np
from scipy import sparse

from epiplan.errors import NotSolvedError
from epiplan.tabular.arrays import Floats, Indices
from epiplan_optimization.solver.highs import load, run_linear
from epiplan_optimization.solver.program import Program
from epiplan_optimization.solver.search import Limits, Outcome

# Lets HiGHS take the primal method after new columns, with Devex weights, which are cheap to set up again.
_SHORT_SOLVES = {"simplex_strategy": 0, "simplex_dual_edge_weight_strategy": 1}
# The dual method with steepest edges, on numbers that are near 1 already. The primal method can stall.
_LONG_SOLVES = {"simplex_strategy": 1, "simplex_dual_edge_weight_strategy": 2, "simplex_scale_strategy": 0}


class GrowingProgram:
    def __init__(self, program: Program) -> None:
        self._highs = load(program, presolve="off", **_SHORT_SOLVES)

    def add_columns(self, cost: Floats, columns: Floats) -> None:
        """Takes coefficients as [column, row]. The new variables come last, and run from 0 without limit."""
        count, (numbers, rows) = len(cost), columns.nonzero()
        starts = np.searchsorted(numbers, np.arange(count))
        lower, upper = np.zeros(count), np.full(count, np.inf)
        self._highs.addCols(count, cost, lower, upper, len(rows), starts, rows, columns[numbers, rows])

    def add_rows(self, rows: Floats, upper: Floats) -> None:
        """Takes coefficients as [row, variable]."""
        count, (numbers, variables) = len(upper), rows.nonzero()
        starts, lower = np.searchsorted(numbers, np.arange(count)), np.full(count, -np.inf)
        self._highs.addRows(count, lower, upper, len(variables), starts, variables, rows[numbers, variables])

    def remove_columns(self, unwanted: Indices) -> Indices:
        """Removes those that are not in the basis, and says which. Later variables move down."""
        _, basic = self._highs.getBasicVariables()
        removed = np.setdiff1d(unwanted, basic)
        self._highs.deleteCols(len(removed), removed)
        return removed

    def set_upper(self, variables: Indices, upper: Floats) -> None:
        self.set_bounds(variables, np.zeros(len(variables)), upper)

    def set_bounds(self, variables: Indices, lower: Floats, upper: Floats) -> None:
        self._highs.changeColsBounds(len(variables), variables, lower, upper)

    def solve(self, limits: Limits) -> Outcome:
        try:
            return run_linear(self._highs, limits)
        except NotSolvedError:
            # A basis that has been updated many times can become too inexact to finish from.
            self._highs.clearSolver()
            return run_linear(self._highs, limits)


class SparseGrowingProgram(GrowingProgram):
    """For a larger program, whose columns are all bounded."""

    def __init__(self, program: Program) -> None:
        self._highs = load(program, presolve="off", **_LONG_SOLVES)

    def add_sparse_columns(self, cost: Floats, upper: Floats, columns: sparse.csr_array) -> None:
        """Takes coefficients as [column, row]. The new variables come last, and run from 0."""
        count, starts = len(cost), columns.indptr[:-1]
        self._highs.addCols(count, cost, np.zeros(count), upper, columns.nnz, starts, columns.indices, columns.data)

    def add_sparse_rows(self, rows: sparse.csr_array, upper: Floats) -> None:
        """Takes coefficients as [row, variable]."""
        count, starts = len(upper), rows.indptr[:-1]
        self._highs.addRows(count, np.full(count, -np.inf), upper, rows.nnz, starts, rows.indices, rows.data)

    def remove_rows(self, rows: Indices) -> None:
        """Later rows move up. The basis survives if these rows are slack."""
        self._highs.deleteRows(len(rows), rows)
