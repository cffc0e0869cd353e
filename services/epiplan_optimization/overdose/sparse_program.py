"""A growing program whose rows and columns are sparse, and whose columns are all bounded."""

import numpy as np
from scipy import sparse

from epiplan.tabular.arrays import Floats, Indices
from epiplan_optimization.solver.growing import GrowingProgram
from epiplan_optimization.solver.highs import load
from epiplan_optimization.solver.program import Program

# The dual method with steepest edges, on numbers that are near 1 already. The primal method can stall.
_LONG_SOLVES = {"simplex_strategy": 1, "simplex_dual_edge_weight_strategy": 2, "simplex_scale_strategy": 0}


class SparseGrowingProgram(GrowingProgram):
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
