"""The linear part of a problem: what each activity adds to a county's gain, and to the dollars that the rules limit."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from epiplan.studies.overdose.options import SITE_KINDS
from epiplan.tabular.arrays import Floats, Indices
from epiplan_optimization.overdose.problem import Allocation, Problem


def sparse_of(shape: tuple[int, int], *terms: tuple[ArrayLike, ArrayLike, ArrayLike]) -> sparse.csr_array:
    """Each term is rows, columns and values, which broadcast together. Repeated entries are summed."""
    parts = [[part.ravel() for part in np.broadcast_arrays(*term)] for term in terms]
    rows, columns, values = (np.concatenate(same) for same in zip(*parts, strict=True))
    return sparse.csr_array((values.astype(float), (rows, columns)), shape=shape)


@dataclass(frozen=True)
class Activities:
    """The indices of the amounts that describe a plan."""

    #: [county, intervention]
    spent: Indices
    #: By county: the gain that its interventions give, the gain that averts its deaths, and those deaths.
    gained: Indices
    used: Indices
    averted: Indices
    #: [candidate, kind]
    opened: Indices
    #: [link, kind]
    patients: Indices
    count: int

    @classmethod
    def of(cls, problem: Problem) -> "Activities":
        county, links = (len(problem.fips),), (len(problem.sites.link_site), len(SITE_KINDS))
        blocks, count = [], 0
        for shape in (problem.price.shape, county, county, county, problem.sites.allowed.shape, links):
            blocks.append(count + np.arange(np.prod(shape)).reshape(shape))
            count += blocks[-1].size
        spent, gained, used, averted, opened, patients = blocks
        return cls(spent, gained, used, averted, opened, patients, count)


class Accounts:
    """A plan obeys  matrix @ activities <= constant + per_budget * the budget.

    Money is counted in the mean county's budget, and deaths in `death_unit`, so that both are near 1. A county's gain
    is weighted by its deaths. The first rows are the counties' gains, and the rest are the budget and the rules.
    """

    def __init__(self, problem: Problem, death_unit: float) -> None:
        self.problem, self.death_unit, self.activities = problem, death_unit, Activities.of(problem)
        self.money_unit, self.weights = problem.budget / len(problem.fips), problem.deaths / death_unit
        self.budget = float(len(problem.fips))
        #: [county, intervention]: the money for a unit a year, and the units of the smallest award.
        self.unit_price = problem.price / self.money_unit
        self.least = np.where(problem.most > 0, problem.rules.min_award / problem.price, 0)
        blocks = [(self._gains(), 0.0, 0.0), *self._rules()]
        self.matrix = sparse.vstack([rows for rows, _, _ in blocks], format="csr")
        self.constant = np.concatenate([np.broadcast_to(limit, rows.shape[0]) for rows, limit, _ in blocks])
        self.per_budget = np.concatenate([np.broadcast_to(share, rows.shape[0]) for rows, _, share in blocks])

    def allocation(self, amounts: Floats) -> Allocation:
        at = self.activities
        units = np.minimum(amounts[at.spent] / self.unit_price, self.problem.most)
        return Allocation(units, amounts[at.opened], amounts[at.patients])

    def most_gain(self) -> Floats:
        """By county, not weighted."""
        problem, sites = self.problem, self.problem.sites
        patients = sites.by_county(sites.link_gain[:, None])[:, 0]
        return np.asarray(problem.curves.gain(problem.most).sum(axis=1) + problem.today.per_patient * patients + 1e-6)

    def _gains(self) -> sparse.csr_array:
        problem, at, county = self.problem, self.activities, np.arange(len(self.weights))
        home = problem.sites.link_county[:, None]
        per_patient = (self.weights * problem.today.per_patient)[home] * problem.sites.open_share
        return sparse_of(
            (len(county), at.count), (county, at.used, 1), (county, at.gained, -1), (home, at.patients, -per_patient)
        )

    def _money_by_county(self) -> sparse.csr_array:
        """As in Sites.dollars."""
        sites, at = self.problem.sites, self.activities
        place, care = sites.place_cost / self.money_unit, sites.patient_cost / self.money_unit
        return sparse_of(
            (len(at.spent), at.count),
            (np.arange(len(at.spent))[:, None], at.spent, 1),
            (sites.host[:, None], at.opened, sites.fixed_cost / self.money_unit),
            (sites.link_county[:, None], at.patients, place + care),
            (sites.host[sites.link_site, None], at.patients, -place),
        )

    def _money_by_name(self, wanted: list[str]) -> sparse.csr_array:
        sites, at, names = self.problem.sites, self.activities, [*self.problem.names, *SITE_KINDS]
        by_unit, by_site = np.split(np.arange(len(names)), [len(self.problem.names)])
        money = sparse_of(
            (len(names), at.count),
            (by_unit, at.spent, 1),
            (by_site, at.opened, sites.fixed_cost / self.money_unit),
            (by_site, at.patients, sites.patient_cost / self.money_unit),
        )
        return money[[names.index(name) for name in wanted]]

    def _rules(self) -> list[tuple[sparse.csr_array, Floats | float, Floats | float]]:
        """Each block of rows, with its constant and its share of the budget."""
        problem, rules, money = self.problem, self.problem.rules, self._money_by_county()
        blocks: list[tuple[sparse.csr_array, Floats | float, Floats | float]] = [
            (sparse.csr_array(money.sum(axis=0)[None]), 0, 1)
        ]
        if rules.county_share:
            blocks.append((-money, 0, -problem.floor_shares))
        if rules.earmarks:
            owed = np.array(list(rules.earmarks.values())) / self.money_unit
            blocks.append((-money[list(rules.earmarks)], -owed, 0))
        if rules.vulnerable_share:
            blocks.append((sparse.csr_array(((rules.vulnerable_share - problem.vulnerable) @ money)[None]), 0, 0))
        for shares, sign in ((rules.min_share, -1), (rules.max_share, 1)):
            if shares:
                blocks.append((sign * self._money_by_name(list(shares)), 0, sign * np.array(list(shares.values()))))
        return blocks
