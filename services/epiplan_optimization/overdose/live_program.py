"""A linear program in terms of the activities, which gains and loses rows and columns and keeps its basis."""

import numpy as np
from scipy import sparse

from epiplan.errors import NotSolvedError
from epiplan.tabular.arrays import Flags, Floats, Indices
from epiplan_optimization.overdose.accounts import Accounts
from epiplan_optimization.solver.growing import SparseGrowingProgram
from epiplan_optimization.solver.program import Builder
from epiplan_optimization.solver.search import Limits

# A rule can be broken at this price, so that there are duals before there are the columns to obey it.
_PENALTY = 1e3
# Cuts with this many patients to spare are dropped, once there are enough of them to be worth a change.
_SLACK, _FEW_CUTS = 1, 20


class LiveProgram:
    """It starts with the accounts' rows. Its solves have no time limit: without them there is no plan."""

    def __init__(self, accounts: Accounts) -> None:
        self._accounts, at, build = accounts, accounts.activities, Builder()
        # [row, activity], with the rows' upper bounds, and which of them concern one candidate alone.
        self._rows, self._upper = accounts.matrix, accounts.constant + accounts.per_budget * accounts.budget
        self._is_own = np.zeros(len(self._upper), bool)
        rules = build.rows(len(self._upper), upper=self._upper)[len(at.used) :]
        build.add(rules, build.variables(len(rules), cost=_PENALTY), -1)
        self._program = SparseGrowingProgram(build.build())
        # [column, activity]
        self._columns = sparse.csr_array((len(rules), at.count))
        self._cost = np.zeros(at.count)
        self._cost[at.averted] = -1

    def add_columns(self, columns: sparse.csr_array, upper: Floats) -> Indices:
        """Takes [column, activity], and returns the new columns' numbers."""
        first = self._columns.shape[0]
        self._program.add_sparse_columns(columns @ self._cost, upper, columns @ self._rows.T)
        self._columns = sparse.vstack([self._columns, columns], format="csr")
        return np.arange(first, first + len(upper))

    def add_rows(self, rows: sparse.csr_array, upper: Floats, *, own: bool) -> None:
        """Takes [row, activity]. A candidate's `own` rows are left out of the prices."""
        self._program.add_sparse_rows(rows @ self._columns.T, upper)
        self._rows = sparse.vstack([self._rows, rows], format="csr")
        self._upper = np.concatenate([self._upper, upper])
        self._is_own = np.concatenate([self._is_own, np.full(len(upper), own)])

    def set_bounds(self, columns: Indices, lower: Flags, upper: Flags) -> None:
        self._program.set_bounds(columns, lower.astype(float), upper.astype(float))

    def retire(self, columns: Indices) -> None:
        self._program.set_upper(columns, np.zeros(len(columns)))

    def drop_slack_cuts(self, amounts: Floats) -> None:
        is_slack = (self._upper - self._rows @ amounts > _SLACK) & ~self._is_own
        is_slack[: len(self._accounts.constant)] = False
        if is_slack.sum() > _FEW_CUTS:
            self._program.remove_rows(np.flatnonzero(is_slack))
            self._rows, self._upper, self._is_own = (one[~is_slack] for one in (self._rows, self._upper, self._is_own))

    def solve(self) -> tuple[Floats, float, Floats, float]:
        """The activities' amounts, the deaths that they avert, their prices, and the priced rows' allowance."""
        outcome = self._program.solve(Limits())
        if outcome.values is None or outcome.duals is None:
            raise NotSolvedError("The solver found no answer to a linear program that has one.")
        amounts, duals = np.maximum(outcome.values, 0) @ self._columns, np.maximum(-outcome.duals, 0) * ~self._is_own
        return amounts, -outcome.objective, self._cost + duals @ self._rows, float(duals @ self._upper)
