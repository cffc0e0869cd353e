"""A vaccination problem on the case-led forecast."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from epiplan.studies.vaccine.burden import Burden
from epiplan.tabular.arrays import Floats
from epiplan_optimization.vaccine.problem import Setting


@dataclass(frozen=True, kw_only=True)
class Campaign(Setting):
    burden: Burden
    #: Otherwise sites are placed by exchanges, which is many times faster and nearly as good.
    best_sites: bool = True

    @property
    def population(self) -> Floats:
        return self.burden.people.population

    @property
    def days(self) -> int:
        return len(self.burden.outcomes)

    @property
    def waiting(self) -> Floats:
        """People who may have a dose, as [region, class in order of priority]."""
        return self.burden.people.waiting[:, list(self.priority)]

    @cached_property
    def shares_sites(self) -> bool:
        """Not every region can have a site of its own."""
        by_region = self.candidates.groupby("region")["required"].sum()
        return len(by_region) < len(self.regions) or bool(by_region.clip(lower=1).sum() > self.rules.sites)

    def every_day(self, daily: ArrayLike) -> Floats:
        return np.tile(np.asarray(daily, dtype=float), (self.days, 1))

    def in_order(self, deliveries: Floats) -> Floats:
        """The doses as [day, region, class], if each region vaccinates those at the highest risk first."""
        ahead = self.waiting.cumsum(axis=1) - self.waiting
        so_far = (deliveries.cumsum(axis=0)[..., None] - ahead).clip(0, self.waiting)
        doses = np.zeros((self.days, *self.population.shape))
        doses[..., list(self.priority)] = np.diff(so_far, axis=0, prepend=0)
        return doses
