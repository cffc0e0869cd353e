"""The linear program in which each county mixes whole plans of its own: an option with a path of budgets."""

from dataclasses import dataclass

import numpy as np

from epiplan.tabular.arrays import Flags, Floats, Indices
from epiplan_optimization.opioid.formulation import UNIT, Linking
from epiplan_optimization.solver.growing import GrowingProgram
from epiplan_optimization.solver.program import Builder, Program
from epiplan_optimization.solver.search import Limits

_BREACH = 1e-7
_IDLE_SOLVES = 200


@dataclass(frozen=True, eq=False)
class Mixture:
    """Its objective leaves out the linking's constant."""

    objective: float
    obeys_rows: bool
    #: The option and the weight of each plan that is used.
    options: Indices
    weights: Floats
    #: Those options, each once and in order.
    distinct: Indices
    #: The places of each of those plans, in the quarters before the last.
    places: Floats
    #: The reduced cost of each of the linking's variables, and the dual of each county's choice.
    prices: Floats
    county_prices: Floats


class Master:
    """Its rows may be breached at a penalty, so that it is feasible whichever plans it holds."""

    def __init__(self, link: Linking, penalty: float) -> None:
        self._link, self._counties = link, len(link.money)
        self._by_variable = link.program.matrix.T.tocsr()
        first, self._breaches = _without_plans(link, penalty)
        self._program, self._first_plan, self._rows = GrowingProgram(first), len(first.cost), len(first.row_lower)
        self._solves = 0
        self._quarters = link.money.shape[1] - 1
        # Of each plan. Arrays of records would be several times slower to extend.
        self._option, self._last_used = np.empty((2, 0), dtype=np.intp)
        self._allowed, self._places = np.empty(0, dtype=bool), np.empty((0, self._quarters))
        self._county_variables = np.hstack([link.money, link.places])
        # The counties of each limit on places, which has a row for each quarter after the linking's rows.
        self._groups = np.zeros((0, self._counties))

    def solve(self, limits: Limits) -> Mixture | None:
        """None if time runs out."""
        outcome = self._program.solve(limits)
        if outcome.duals is None or outcome.values is None or not limits.remaining:
            return None
        weights = outcome.values[self._first_plan :]
        used = ((weights > 1e-9) & self._allowed).nonzero()[0]
        self._solves += 1
        self._last_used[used] = self._solves
        prices = self._link.program.cost - self._by_variable @ outcome.duals[self._counties : self._rows]
        if len(self._groups):
            group_prices = outcome.duals[self._rows :].reshape(-1, self._quarters)
            prices[self._link.places[:, :-1]] -= self._groups.T @ group_prices
        options = self._option[used]
        return Mixture(
            objective=outcome.objective,
            obeys_rows=bool(outcome.values[self._breaches].max() < _BREACH),
            options=options,
            weights=weights[used],
            distinct=np.bincount(options).astype(bool).nonzero()[0],
            places=self._places[used],
            prices=prices,
            county_prices=outcome.duals[: self._counties],
        )

    def allow(self, alive: Indices) -> None:
        """Switches off the plans of all other options, and leaves each county at least one."""
        self._forget_idle_plans()
        options = self._link.options
        is_alive = np.zeros(len(options), dtype=bool)
        is_alive[alive] = True
        allowed = is_alive[self._option]
        changed = (allowed != self._allowed).nonzero()[0]
        self._allowed = allowed
        self._program.set_upper(self._first_plan + changed, np.where(allowed[changed], np.inf, 0))
        plans = np.bincount(options.county[self._option[allowed]], minlength=self._counties)
        if not plans.all():
            fewest = alive[np.searchsorted(options.county[alive], np.flatnonzero(plans == 0))]
            self.add(fewest, np.repeat(options.floor[fewest, None], self._link.money.shape[1], axis=1))

    def add(self, options: Indices, paths: Floats) -> None:
        link, county = self._link, self._link.options.county[options]
        variables = np.concatenate([self._county_variables[county], link.chosen[options, None]], axis=1)
        places = paths * link.options.places_per_dollar[options, None]
        values = np.concatenate([paths / UNIT, places, np.ones((len(options), 1))], axis=1)
        columns = self._usage(variables, values)
        if len(self._groups):
            columns = np.hstack([columns, _in_groups(self._groups, county, places[:, :-1])])
        columns[np.arange(len(options)), county] = 1
        self._program.add_columns((link.program.cost[variables] * values).sum(axis=1), columns)
        self._option = np.concatenate([self._option, options])
        self._last_used = np.concatenate([self._last_used, [self._solves] * len(options)])
        self._allowed = np.concatenate([self._allowed, [True] * len(options)])
        self._places = np.concatenate([self._places, places[:, :-1]])

    def limit_places(self, group: Flags, most: float) -> None:
        """Caps the places of a group of counties, in every quarter."""
        rows = np.zeros((self._quarters, self._first_plan))
        rows[:, self._breaches[-1]] = -1
        usage = _in_groups(group[None], self._link.options.county[self._option], self._places)
        self._program.add_rows(np.hstack([rows, usage.T]), np.full(self._quarters, most))
        self._groups = np.vstack([self._groups, group])

    def _usage(self, variables: Indices, values: Floats) -> Floats:
        """What each plan takes of each row. For so few entries, SciPy's sparse product is mostly overhead."""
        matrix, (plans, width) = self._by_variable, variables.shape
        starts = matrix.indptr[variables.ravel()]
        counts = matrix.indptr[variables.ravel() + 1] - starts
        term = np.repeat(np.arange(variables.size), counts)
        entry = np.arange(len(term)) + (starts + counts - counts.cumsum())[term]
        cell = term // width * self._rows + self._counties + matrix.indices[entry]
        usage = np.bincount(cell, values.ravel()[term] * matrix.data[entry], minlength=plans * self._rows)
        return usage.reshape(plans, self._rows).astype(float, copy=False)

    def _forget_idle_plans(self) -> None:
        """Each solve takes time in proportion to the number of plans, and pricing can find one again."""
        idle = (self._last_used < self._solves - _IDLE_SOLVES).nonzero()[0]
        if len(idle) > len(self._option) / 4:
            removed = self._program.remove_columns(self._first_plan + idle) - self._first_plan
            self._option, self._last_used, self._allowed, self._places = (
                np.delete(column, removed, axis=0)
                for column in (self._option, self._last_used, self._allowed, self._places)
            )


def _in_groups(groups: Flags | Floats, county: Indices, places: Floats) -> Floats:
    """As [plan, (group, quarter)]."""
    return (groups.T[county, :, None] * places[:, None, :]).reshape(len(county), -1)


def _without_plans(link: Linking, penalty: float) -> tuple[Program, Indices]:
    program, builder = link.program, Builder()
    builder.rows(len(link.money), lower=1, upper=1)
    rows = builder.rows(len(program.row_lower), lower=program.row_lower, upper=program.row_upper)
    own = builder.variables(len(program.cost[link.own]), upper=program.upper[link.own], cost=program.cost[link.own])
    entries = program.matrix[:, link.own].tocoo()
    builder.add(rows[entries.row], own[entries.col], entries.data)
    # The last one serves all the limits on groups.
    breaches = builder.variables(len(rows) + 1, cost=penalty)
    builder.add(rows, breaches[:-1], np.where(np.isfinite(program.row_lower), 1, -1))
    return builder.build(), breaches
