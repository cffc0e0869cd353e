"""The linear relaxation, by column generation: each county mixes whole plans of its own, found by pricing."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from epiplan_optimization.opioid.formulation import UNIT, Linking
from epiplan_optimization.opioid.pricing import cheapest_paths
from epiplan_optimization.opioid.problem import Floats
from epiplan_optimization.solver.growing import GrowingProgram
from epiplan_optimization.solver.program import Builder, Indices, Program
from epiplan_optimization.solver.search import Limits

_NOISE = 1e-7


@dataclass(frozen=True, eq=False)
class Relaxed:
    """The relaxation over some of the options. Objectives leave out the linking's constant."""

    #: No plan made of those options costs less, nor one that takes a given option less than `bound + regret`.
    bound: float
    regret: Floats
    #: The best mixture found: its cost, the weight of each of those options, and whether it obeys every row.
    objective: float
    weights: Floats
    obeys_rows: bool


class Relaxation:
    """Keeps its columns and its basis from one set of options to the next."""

    def __init__(self, link: Linking) -> None:
        self._link = link
        self._by_variable = link.program.matrix.T.tocsr()
        self._counties = len(link.money)
        self.worst, penalty = _extremes(link)
        first, self._breaches = _first_program(link, penalty)
        self._master, self._first_column = GrowingProgram(first), len(first.cost)
        self._option_of_column, self._column_is_on = np.empty(0, dtype=np.intp), np.empty(0, dtype=bool)

    def solve(self, alive: Indices, cutoff: float, accuracy: float, limits: Limits) -> Relaxed | None:
        """Prices until the bound is within `accuracy` of the mixture or reaches `cutoff`. None if time runs out."""
        options = self._link.options[alive]
        self._restrict(alive)
        bound, regret = -math.inf, np.zeros(len(alive))
        while True:
            outcome = self._master.solve(limits)
            if outcome.duals is None or outcome.values is None or not limits.remaining:
                return None
            prices = self._link.program.cost - self._by_variable @ outcome.duals[self._counties :]
            per_dollar = prices[self._link.money.T][:, options.county] / UNIT
            per_dollar += prices[self._link.places.T][:, options.county] * options.places_per_dollar
            paths = options.floor + cheapest_paths(per_dollar, options.ceiling - options.floor, self._link.max_cut)
            reduced = np.einsum("ko,ko->o", per_dollar, paths) + prices[self._link.chosen[alive]]
            reduced -= outcome.duals[options.county]
            least = np.minimum.reduceat(reduced, options.starts)
            if (lagrangian := outcome.objective + least.sum()) > bound:
                bound, regret = lagrangian, reduced - least[options.county]
            improving = np.flatnonzero((reduced == least[options.county]) & (reduced < -_NOISE * 10))
            if bound >= cutoff or outcome.objective - bound <= accuracy or not len(improving):
                weights = np.bincount(self._option_of_column, outcome.values[self._first_column :], alive[-1] + 1)
                obeys_rows = bool((outcome.values[self._breaches] < _NOISE).all())
                return Relaxed(bound, regret, outcome.objective, weights[alive].astype(float), obeys_rows)
            self._add(alive[improving], paths[:, improving].T)

    def _restrict(self, alive: Indices) -> None:
        options = self._link.options
        is_alive = np.zeros(len(options), dtype=bool)
        is_alive[alive] = True
        is_on = is_alive[self._option_of_column]
        changed, self._column_is_on = np.flatnonzero(is_on != self._column_is_on), is_on
        self._master.set_upper(self._first_column + changed, np.where(is_on[changed], np.inf, 0))
        has_column = np.zeros(self._counties, dtype=bool)
        has_column[options.county[self._option_of_column[is_on]]] = True
        if not has_column.all():
            fewest = alive[np.searchsorted(options.county[alive], np.flatnonzero(~has_column))]
            self._add(fewest, np.repeat(options.floor[fewest, None], self._link.money.shape[1], axis=1))

    def _add(self, numbers: Indices, paths: Floats) -> None:
        link, county = self._link, self._link.options.county[numbers]
        variables = np.column_stack([link.money[county], link.places[county], link.chosen[numbers]])
        places = paths * link.options.places_per_dollar[numbers, None]
        values = np.column_stack([paths / UNIT, places, np.ones(len(numbers))])
        starts = np.arange(len(numbers) + 1) * values.shape[1]
        plans = sparse.csr_array((values.ravel(), variables.ravel(), starts), (len(numbers), len(link.program.cost)))
        usage = plans @ self._by_variable
        # Each column also has a 1 in its county's row, and those rows come first.
        first = usage.indptr[:-1]
        entries = np.insert(usage.data, first, 1), np.insert(usage.indices + self._counties, first, county)
        shape = (self._counties + usage.shape[1], len(numbers))
        columns = sparse.csc_array((*entries, usage.indptr + np.arange(len(numbers) + 1)), shape)
        self._master.add_columns((link.program.cost[variables] * values).sum(axis=1), columns)
        self._option_of_column = np.append(self._option_of_column, numbers)
        self._column_is_on = np.append(self._column_is_on, np.ones(len(numbers), dtype=bool))


def _first_program(link: Linking, penalty: float) -> tuple[Program, Indices]:
    """The master before any county has a column. Its rows may be breached at a price, so it is always feasible."""
    program, builder = link.program, Builder()
    builder.rows(len(link.money), lower=1, upper=1)
    rows = builder.rows(len(program.row_lower), lower=program.row_lower, upper=program.row_upper)
    own = builder.variables(len(program.cost[link.own]), upper=program.upper[link.own], cost=program.cost[link.own])
    entries = program.matrix[:, link.own].tocoo()
    builder.add(rows[entries.row], own[entries.col], entries.data)
    breaches = builder.variables(len(rows), cost=penalty)
    builder.add(rows, breaches, np.where(np.isfinite(program.row_lower), 1, -1))
    return builder.build(), breaches


def _extremes(link: Linking) -> tuple[float, float]:
    """An objective that every plan is below, and a price for breaching a row that dwarfs the others."""
    options, cost = link.options, link.program.cost
    per_dollar = cost[link.money].sum(axis=1)[options.county] / UNIT
    per_dollar += np.abs(cost[link.places]).sum(axis=1)[options.county] * options.places_per_dollar
    stake = cost[link.chosen] + per_dollar * options.ceiling
    over_budget = cost[link.own] @ abs(link.program.matrix[:, link.own]).T @ abs(link.program.matrix[:, link.chosen])
    worst = np.maximum.reduceat(stake + over_budget, options.starts).sum() + 1
    return float(worst), float(10 * cost[link.own].sum() + stake.max() + 1)
