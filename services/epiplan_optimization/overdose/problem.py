"""One state's problem with every default resolved, and an answer to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from epiplan.studies.overdose.model import Curves, Given, Today
from epiplan.tabular.arrays import Flags, Floats, Indices
from epiplan_optimization.overdose.sites import Sites


@dataclass(frozen=True)
class Rules:
    county_share: float = 0
    vulnerable_share: float = 0
    #: Fractions of the budget, by the name of an intervention or a kind of site.
    min_share: Mapping[str, float] = field(default_factory=dict)
    max_share: Mapping[str, float] = field(default_factory=dict)
    min_award: float = 0
    #: Dollars, by the county's index.
    earmarks: Mapping[int, float] = field(default_factory=dict)
    #: The kind's index, by the candidate's.
    committed: Mapping[int, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Problem:
    fips: Sequence[str]
    #: Of the interventions that are bought by the unit.
    names: Sequence[str]
    years: int
    budget: float
    values: Mapping[str, float]
    given: Given
    today: Today
    curves: Curves
    sites: Sites
    #: The share of each county that is in the most vulnerable quarter.
    vulnerable: Floats
    rules: Rules

    @cached_property
    def deaths(self) -> Floats:
        """Over all the years."""
        return self.years * self.today.deaths

    @cached_property
    def price(self) -> Floats:
        """Of a unit a year, over all the years."""
        return self.years * self.curves.unit_cost

    @cached_property
    def most(self) -> Floats:
        """Where even the most units cost less than the smallest award, there can be none."""
        return np.where(self.curves.most * self.price >= self.rules.min_award, self.curves.most, 0)

    @cached_property
    def floor_shares(self) -> Floats:
        """Of the budget. No county is owed more than it could use."""
        by_deaths = self.rules.county_share * self.deaths / self.deaths.sum()
        return np.asarray(np.minimum(by_deaths, (self.most * self.price).sum(axis=1) / self.budget))

    def allocation(self, units: Floats, opened: Floats) -> "Allocation":
        """With no patients at its sites."""
        return Allocation(units, opened, np.zeros((len(self.sites.link_site), opened.shape[1])))

    def gains(self, allocation: "Allocation") -> Floats:
        """Minus the logarithm of the fraction of each county's deaths that remains."""
        patients = self.sites.by_county(allocation.patients * self.sites.open_share)
        return np.asarray(
            self.curves.gain(allocation.units).sum(axis=1) + self.today.per_patient * patients.sum(axis=1)
        )

    def averted(self, allocation: "Allocation") -> float:
        return float(-self.deaths @ np.expm1(-self.gains(allocation)))


@dataclass(frozen=True)
class Allocation:
    #: [county, intervention], a year.
    units: Floats
    #: [candidate, kind]: 1 if it opens. Only a relaxation has fractions.
    opened: Floats
    #: [link, kind], while the site is open.
    patients: Floats
    #: For tracts that sites compete for: which of `Sites.pairs`, and the share of the tract that the site has.
    contested: Indices = field(default_factory=lambda: np.zeros(0, np.intp))
    tract_shares: Floats = field(default_factory=lambda: np.zeros(0))

    @property
    def in_use(self) -> Flags:
        return self.opened > 1e-6


@dataclass(frozen=True)
class Solution:
    allocation: Allocation
    averted: float
    #: No allocation that obeys the rules averts more.
    bound: float

    @property
    def gap(self) -> float:
        return max(self.bound - self.averted, 0) / max(self.averted, 1e-9)
