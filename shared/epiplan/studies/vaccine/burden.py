"""The deaths or admissions that doses can prevent, from the case-led forecast or from the record.

A region's outcomes fall on its unprotected people in proportion to their class's risk, and a dose prevents those that
come some weeks after it. Doses do not slow the spread.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from epiplan.outbreaks.case_led import toward_population
from epiplan.outbreaks.forecast import forecast
from epiplan.outbreaks.record import WEEK, Record, whole_weeks
from epiplan.tabular.arrays import Floats

#: Days from a dose to the first outcome that it prevents: the time from infection to that outcome.
LAG_DAYS = {"deaths": 21, "admissions": 14}
#: The weight of each region's own forecast. Chosen on the same origins as the forecast's constants.
TRUST = 0.5
_DRAWS = 2000
_NORMAL_95 = 1.645


@dataclass(frozen=True)
class People:
    """Arrays are [region, class]."""

    population: Floats
    vaccinated: Floats
    #: By class: outcomes for each case.
    severity: Floats
    efficacy: float

    @property
    def waiting(self) -> Floats:
        return self.population - self.vaccinated

    @property
    def exposure(self) -> Floats:
        """By region: the unprotected people, each weighted by their severity."""
        return np.asarray((self.population - self.efficacy * self.vaccinated) @ self.severity)


@dataclass(frozen=True)
class Burden:
    people: People
    #: The outcomes that the doses given by each day can prevent, as [day, region].
    outcomes: Floats

    @property
    def risk(self) -> Floats:
        """Of an unprotected person, as [day, region, class]."""
        exposure = self.people.exposure
        per_unit = np.divide(self.outcomes, exposure, out=np.zeros_like(self.outcomes), where=exposure > 0)
        return np.asarray(per_unit[..., None] * self.people.severity)

    def averted(self, doses: Floats) -> Floats:
        """As [day, region], from doses as [day, region, class]."""
        dosed = np.minimum(doses.cumsum(axis=0), self.people.waiting)
        return np.asarray(self.people.efficacy * (self.risk * dosed).sum(axis=-1))

    @classmethod
    def recorded(cls, people: People, record: Record, target: str, first_day: int, days: int) -> Self:
        """Seven-day means, for as many of the days from the record's `first_day` as it reaches."""
        totals = record.daily_totals(target)[: record.last_reported(target) + 1]
        ends = first_day + LAG_DAYS[target] + WEEK // 2 + np.arange(days)
        ends = ends[ends < len(totals)]
        return cls(people, (totals[ends] - totals[ends - WEEK]).clip(0) / WEEK)


@dataclass(frozen=True)
class Outlook:
    """The case-led forecast for a campaign that starts the day after a record ends."""

    people: People
    #: Each region's own forecast, as in Burden.
    outcomes: Floats
    #: By region: the standard deviation of the logarithm of its error over the campaign, beside the others'.
    spread: Floats | float = 0.0
    #: The factor, up or down, of the total's 90% interval.
    total_factor: float = 1.0

    @classmethod
    def of(cls, people: People, record: Record, target: str, days: int) -> Self:
        weekly, so_far = forecast(record, target, whole_weeks(LAG_DAYS[target] + days))
        daily = np.repeat(weekly.median[:, :-1], WEEK, axis=0) / WEEK
        # An error that all regions share moves no plan's gain, but the total's is measured too roughly to take it all.
        own, shared = so_far.spread[-1, :-1], so_far.spread[-1, -1]
        spread = np.sqrt(np.maximum(own**2 - shared**2, own**2 / 4))
        return cls(people, daily[LAG_DAYS[target] :][:days], spread, float(np.exp(_NORMAL_95 * shared)))

    def burden(self, trust: float = TRUST) -> Burden:
        """Regions that are hit hard now seldom stay so, and so a part of the total is spread by people at risk."""
        if not self.people.exposure.any():
            return Burden(self.people, self.outcomes)
        return Burden(self.people, toward_population(self.outcomes, self.people.exposure, trust))

    def gain(self, doses: Floats, baseline: Floats) -> tuple[float, float, float]:
        """The gain over a baseline that averts something, and its 5% and 95% quantiles.

        Each draw scales every region by an error of its own, and trusts the regions' forecasts anywhere from not at
        all to fully.
        """
        random, plans = np.random.default_rng(0), (doses, baseline)
        by_people, by_forecast = (np.array([self.burden(w).averted(one).sum(axis=0) for one in plans]) for w in (0, 1))
        trust = random.uniform(size=(_DRAWS, 1, 1))
        errors = np.exp(self.spread * random.standard_normal((_DRAWS, 1, self.outcomes.shape[1])) - self.spread**2 / 2)
        drawn = ((trust * by_forecast + (1 - trust) * by_people) * errors).sum(axis=-1)
        averted, compared = (TRUST * by_forecast + (1 - TRUST) * by_people).sum(axis=-1)
        low, high = np.quantile(drawn[:, 0] / drawn[:, 1] - 1, [0.05, 0.95])
        return float(averted / compared - 1), float(low), float(high)
