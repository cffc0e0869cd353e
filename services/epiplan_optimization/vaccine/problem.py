"""A vaccination problem, and a plan for it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from epiplan.studies.vaccine.delphi_v import Effect, Epidemic
from epiplan.tabular.arrays import Counts, Floats
from epiplan_optimization.vaccine.siting import Area


@dataclass(frozen=True)
class Rules:
    """See VaccineRules in the API."""

    sites: int
    doses_per_day: float
    max_daily_change: float
    max_site_deviation: float = math.inf
    max_site_imbalance: float = math.inf
    max_excess_share: float = 1.0
    min_share: float = 0.0
    fair: bool = True

    @property
    def equal_share(self) -> float:
        """One site's daily doses if all get the same."""
        return self.doses_per_day / self.sites


@dataclass(frozen=True, kw_only=True)
class Setting:
    """The places and the rules, whichever forecast a plan rests on."""

    regions: tuple[str, ...]
    #: The classes that may be vaccinated, from the highest fatality down.
    priority: tuple[int, ...]
    #: region, site, latitude, longitude, population, and whether the site is `required`.
    candidates: pd.DataFrame
    #: region, latitude, longitude, population.
    centres: pd.DataFrame
    rules: Rules
    #: By region, for the baseline that follows cases.
    recent_cases: Floats
    #: Site counts that take the place of a baseline's rule, by its name.
    supplied_counts: Mapping[str, Counts] = field(default_factory=dict)

    @cached_property
    def areas(self) -> list[Area]:
        sites, centres = (_by_region(table, self.regions) for table in (self.candidates, self.centres))
        return list(map(Area, self.regions, sites, centres))

    @property
    def population(self) -> Floats:
        """As [region, class]."""
        raise NotImplementedError

    @cached_property
    def shares(self) -> Floats:
        """Each region's share of the population."""
        people = self.population.sum(axis=1)
        return np.asarray(people / people.sum())

    @property
    def most_doses(self) -> Floats:
        """The most that fairness lets each region have in a day."""
        return (self.shares + self.rules.max_excess_share) * self.rules.doses_per_day

    def nearest_sites(self, counts: Counts) -> list[int]:
        """The candidates' rows that keep travel shortest, for these numbers of sites."""
        return [row for area, count in zip(self.areas, counts, strict=True) for row in area.best(int(count)).rows]


def _by_region(table: pd.DataFrame, regions: tuple[str, ...]) -> list[pd.DataFrame]:
    rows = table.groupby("region").indices
    return [table.take(np.asarray(rows.get(name, []), np.intp)) for name in regions]


@dataclass(frozen=True, kw_only=True)
class Problem(Setting):
    epidemic: Epidemic
    effect: Effect
    infected_weight: float
    distance_weight: float

    @property
    def population(self) -> Floats:
        return self.epidemic.population


@dataclass(frozen=True)
class Plan:
    #: Rows of the candidates.
    sites: list[int]
    #: As [day, region]. A region's sites share them equally.
    deliveries: Floats
    #: As [day, region, class].
    doses: Floats
    #: What the method takes the objective to be, for the checker to confirm.
    objective: float
    bound: float | None = None
    out_of_time: bool = False
    #: If sites serve neighbouring regions: the share of each region's people who go to each, as [region, site].
    catchments: Floats | None = None
