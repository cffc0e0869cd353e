"""The overdose plan as a mixed-integer linear program.

    maximise    sum_c D_c (1 - exp(-z_c))                                       deaths averted
    subject to  z_c = sum_j -ln F_cj(x_cj) + k_c sum_mk open_k q_mck
                d_c = sum_j price_cj x_cj + the county's dollars of sites      see Sites.dollars
                sum_c d_c <= B,  d_c >= floor_c B,  sum_c vulnerable_c d_c >= v sum_c d_c,  and the other rules
                sum_k y_mk <= 1,  q_mck <= G_mc y_mk,  sum_c q_mck <= capacity_k y_mk

x_cj is a county's units a year of an intervention. y_mk opens a site of kind k at candidate m, q_mck is its patients
from county c, and G_mc is what it would gain there alone. Both concave curves are written as pieces. `Overlaps` keeps
sites from counting a tract twice.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from epiplan.tabular.arrays import Flags, Floats, Indices
from epiplan_optimization.overdose.accounts import Accounts, sparse_of
from epiplan_optimization.overdose.overlaps import Overlaps, rows_of
from epiplan_optimization.overdose.pieces import chords, tangents
from epiplan_optimization.overdose.problem import Allocation, Problem
from epiplan_optimization.solver.program import Builder


@dataclass(frozen=True)
class Grid:
    """Where the curves are cut, besides at their ends."""

    #: [point, county, intervention]
    units: Floats
    #: [point, county]
    gains: Floats

    @classmethod
    def around(cls, problem: Problem, allocation: Allocation, offsets: Sequence[float]) -> "Grid":
        """Offsets are in multiples of what the county buys, or could with its share of the budget."""
        by_deaths = problem.budget * problem.deaths[:, None] / problem.deaths.sum() / problem.price
        size = np.minimum(np.maximum(allocation.units, by_deaths), problem.curves.scale)
        gains, steps = problem.gains(allocation), np.array(offsets)
        typical = np.maximum(gains, np.average(gains, weights=problem.deaths))
        return cls(allocation.units + steps[:, None, None] * size, gains + steps[:, None] * typical)

    def joined(self, other: "Grid") -> "Grid":
        return Grid(np.concatenate([self.units, other.units]), np.concatenate([self.gains, other.gains]))


class Formulation:
    def __init__(self, accounts: Accounts, grid: Grid, options: Flags, overlaps: Overlaps, *, bound: bool) -> None:
        """`options` are the sites that may open, as [candidate, kind]. With `bound`, the curves are tangents."""
        self._accounts, self._options, self._build = accounts, options, Builder()
        self._pieces = tangents if bound else chords
        # Activities, variables, and how much of the activity a unit of the variable is.
        self._terms: list[tuple[Indices, Indices, Floats | float]] = []
        self._add_deaths(grid)
        self._add_units(grid)
        self._add_sites(overlaps)
        self.budget = self._build.variables(1, lower=accounts.budget, upper=accounts.budget)
        self._amounts = sparse_of((accounts.activities.count, self.budget[0]), *self._terms)
        self._build.add(self._add_rows(accounts.matrix, accounts.constant), self.budget, -accounts.per_budget)
        if overlaps.cuts:
            self._add_rows(*rows_of(overlaps.cuts, accounts))
        self.program = self._build.build()

    def _add_rows(self, matrix: sparse.csr_array, upper: Floats) -> Indices:
        """Takes coefficients as [row, activity]."""
        rows, entries = self._build.rows(len(upper), upper=upper), (matrix @ self._amounts).tocoo()
        self._build.add(rows[entries.row], entries.col, entries.data)
        return rows

    def _add_deaths(self, grid: Grid) -> None:
        weights, most = self._accounts.weights, self._accounts.most_gain()
        points = _with_ends(grid.gains, np.zeros_like(most), most)
        widths, slopes = self._pieces(lambda z: -np.expm1(-z), lambda z: np.exp(-z), points)
        piece, county = np.nonzero(widths * weights > 0)
        used = self._build.variables(
            len(piece), upper=widths[piece, county] * weights[county], cost=-slopes[piece, county]
        )
        self._terms.append((self._accounts.activities.used[county], used, 1))

    def _add_units(self, grid: Grid) -> None:
        problem, build, least, price = (
            self._accounts.problem,
            self._build,
            self._accounts.least,
            self._accounts.unit_price,
        )
        curves = problem.curves
        widths, slopes = self._pieces(curves.gain, curves.slope, _with_ends(grid.units, least, problem.most))
        at = np.nonzero(widths > 0)
        line = at[1:]
        sizes = widths[at] * price[line]
        spent = build.variables(len(sizes), upper=sizes)
        self._buy(spent, line, 1.0, slopes[at] / price[line])
        self._awards = np.nonzero(least > 0)
        self._awarded = build.variables(len(self._awards[0]), upper=1, integer=True)
        self._buy(self._awarded, self._awards, (least * price)[self._awards], curves.gain(least)[self._awards])
        if len(self._awarded):
            switch = np.zeros(price.shape, np.intp)
            switch[self._awards] = self._awarded
            rows = build.rows(len(sizes), upper=0)
            build.add(rows, spent)
            build.add(rows, switch[line], -sizes)

    def _buy(self, variables: Indices, line: tuple[Indices, ...], money: Floats | float, gain: Floats) -> None:
        at, county = self._accounts.activities, line[0]
        self._terms.append((at.spent[line], variables, money))
        self._terms.append((at.gained[county], variables, gain * self._accounts.weights[county]))

    def _add_sites(self, overlaps: Overlaps) -> None:
        problem, at, build = self._accounts.problem, self._accounts.activities, self._build
        sites, (site, kind) = problem.sites, np.nonzero(self._options)
        committed = np.isin(site, list(problem.rules.committed))
        self._opened = build.variables(len(site), lower=committed, upper=1, integer=True)
        link, link_kind = np.nonzero(self._options[sites.link_site])
        alone = np.minimum(sites.link_gain[link], sites.capacity[link_kind])
        patients = build.variables(len(link), upper=alone)
        self._terms += [(at.opened[site, kind], self._opened, 1), (at.patients[link, link_kind], patients, 1)]
        owner = (self._options.cumsum().reshape(self._options.shape) - 1)[sites.link_site[link], link_kind]
        capacity, if_open = build.rows(len(site), upper=0), build.rows(len(link), upper=0)
        build.add(capacity[owner], patients)
        build.add(capacity, self._opened, -sites.capacity[kind])
        build.add(if_open, patients)
        build.add(if_open, self._opened[owner], -alone)
        distinct, position = np.unique(site, return_inverse=True)
        build.add(build.rows(len(distinct), upper=1)[position], self._opened)
        self._contested, self._tract_shares = overlaps.share_tracts(build, site, link, patients)

    def allocation(self, values: Floats) -> Allocation:
        values = np.maximum(values, 0)
        found = self._accounts.allocation(self._amounts @ values[: self.budget[0]])
        return replace(found, contested=self._contested, tract_shares=values[self._tract_shares])

    def decisions(self, allocation: Allocation) -> tuple[Indices, Floats]:
        """The integer variables, and their values in an allocation, rounded."""
        opened, awarded = allocation.opened[self._options].round(), allocation.units >= self._accounts.least / 2
        return np.concatenate([self._opened, self._awarded]), np.concatenate([opened, awarded[self._awards]])


def _with_ends(points: Floats, first: Floats, last: Floats) -> Floats:
    return np.sort(np.concatenate([first[None], np.clip(points, first, last), last[None]]), axis=0)
