"""An outbreak's reported counts, and the weeks of them that were known on a given day."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Self

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.tabular.arrays import Floats
from epiplan.text.wording import some

WEEK = 7
FEWEST_WEEKS = 3
COUNTS = ("cases", "deaths", "admissions")
#: With fewer deaths than this in the last four weeks, chance rules them, and admissions say more.
FEW_DEATHS = 20
_FIRST_CASES = 50


@dataclass(frozen=True)
class Record:
    regions: tuple[str, ...]
    first: date
    #: Running totals by name, as [day, region]; NaN on a day without a report. Only the counts that the data has.
    totals: Mapping[str, Floats]
    #: Patients on a ventilator in all regions, as [day, 1], likewise.
    ventilated: Floats

    @classmethod
    def of(cls, table: pd.DataFrame, ventilated: "pd.Series[float] | None" = None, last: date | None = None) -> Self:
        """From rows of date, region and any of COUNTS. It runs from the day by which every region has reported,
        to `last` or the last report.
        """
        end = table["date"].max().date()
        days = pd.date_range(table["date"].min(), min(last or end, end + timedelta(WEEK)))
        names = [name for name in COUNTS if name in table and table[name].notna().any()]
        wide = table.pivot(index="date", columns="region", values=names).astype(float).reindex(days)
        # Sources such as The New York Times have no rows for a region before its first case.
        wide = wide.mask(wide.ffill().isna() & (wide.bfill().iloc[0] <= _FIRST_CASES), 0)
        first = days[int(wide[[names[0]]].notna().to_numpy().argmax(axis=0).max())]
        wide.loc[first] = wide.ffill().loc[first]
        wide = wide.loc[first:]
        census = np.full(len(wide), np.nan) if ventilated is None else ventilated.reindex(wide.index).to_numpy(float)
        totals = {name: wide[name].to_numpy(float) for name in names}
        return cls(tuple(wide[names[0]].columns), first.date(), totals, np.asarray(census, dtype=float)[:, None])

    @property
    def last(self) -> date:
        return self.first + timedelta(len(self.ventilated) - 1)

    @property
    def lead(self) -> str:
        """The count that shows a change first."""
        return next(name for name in ("cases", "admissions", "deaths") if name in self.totals)

    def until(self, origin: date, field: str = "start_date") -> Self:
        """What was known at the end of a day. Every forecast starts here, so that no later report can reach it."""
        earliest = self.first + timedelta(WEEK * FEWEST_WEEKS)
        if not earliest <= origin <= self.last:
            raise InvalidInputError(
                f"A forecast from the end of {origin} needs the {FEWEST_WEEKS} weeks of counts up to that day, but "
                f"all regions have them only from {self.first} to {self.last}.",
                field=field,
            )
        days = (origin - self.first).days + 1
        cut = {name: totals[:days] for name, totals in self.totals.items()}
        if silent := self._silent(cut[self.lead]):
            message = f"There are no {self.lead} on record for {some(silent)} in the week up to {origin}."
            raise InvalidInputError(message, field=field)
        current = {name: totals for name, totals in cut.items() if not self._silent(totals)}
        return replace(self, totals=current, ventilated=self.ventilated[:days])

    def target(self, wanted: str = "") -> str:
        """What to forecast: deaths, unless they are few and admissions are on record."""
        if not wanted:
            few = "deaths" not in self.totals or self.weekly("deaths")[-4:].sum() < FEW_DEATHS
            wanted = "admissions" if few and "admissions" in self.totals else "deaths"
        if wanted not in self.totals:
            raise InvalidInputError(
                f"The data has no {wanted} for every region in the week up to {self.last}. A forecast needs deaths "
                "or hospital admissions, beside the cases.",
                field="target",
            )
        return wanted

    def weekly(self, name: str) -> Floats:
        """New counts as [week, region]; the last week ends on the last day. A total that is revised down adds none."""
        return np.asarray(np.diff(self.daily_totals(name)[self._week_ends], axis=0).clip(0))

    def weekly_ventilated(self) -> Floats:
        """At the end of each week, as [week, 1]: the last count in it, or NaN."""
        return pd.DataFrame(self.ventilated).ffill(limit=WEEK - 1).to_numpy()[self._week_ends[1:]]

    def daily_totals(self, name: str) -> Floats:
        """On a straight line between reports, and for up to a week after the last at the rate of the week before it."""
        totals, days = self.totals[name].copy(), np.arange(len(self.ventilated))
        for region in np.flatnonzero(np.isnan(totals).any(axis=0)):
            column = totals[:, region]
            if (known := np.flatnonzero(~np.isnan(column))).size:
                column[:] = np.interp(days, known, column[known])
                rate = max(column[known[-1]] - column[max(known[-1] - WEEK, 0)], 0) / WEEK
                column += rate * (days - known[-1]).clip(0, WEEK)
        return totals

    def after(self, name: str, origin: date, weeks: int) -> Floats:
        """Counts from the origin to the end of each later week, as [week, region]; NaN beyond the record."""
        ends = (origin - self.first).days + WEEK * np.arange(weeks + 1)
        totals = self.daily_totals(name)[ends.clip(max=len(self.ventilated) - 1)]
        return np.where((ends[1:] <= self.last_reported(name))[:, None], (totals[1:] - totals[0]).clip(0), np.nan)

    def last_reported(self, name: str) -> int:
        """The number of the last day that every region's reports reach."""
        known = ~np.isnan(self.totals[name])
        return int((known * np.arange(len(known))[:, None]).max(axis=0).min())

    @property
    def _week_ends(self) -> list[int]:
        return list(range(len(self.ventilated) - 1, -1, -WEEK))[::-1]

    def _silent(self, totals: Floats) -> list[str]:
        return [self.regions[index] for index in np.flatnonzero(np.isnan(totals[-WEEK:]).all(axis=0))]


def whole_weeks(days: int) -> int:
    """Rounded up."""
    return math.ceil(days / WEEK)


def sum_places(totals: pd.DataFrame, regions: Mapping[str, str]) -> pd.DataFrame:
    """Running totals with a column for each place, as those of their regions. Other places are left out.

    On a day when any of a region's places reports, the others count with their last report.
    """
    wanted = totals.loc[:, totals.columns.isin(list(regions))].T
    latest, names = wanted.ffill(axis=1), wanted.index.map(dict(regions))
    latest = latest.mask(latest.isna() & (wanted.bfill(axis=1).iloc[:, :1] <= _FIRST_CASES).to_numpy(), 0)
    is_known = wanted.notna().groupby(names).any() & latest.notna().groupby(names).all()
    return latest.groupby(names).sum().where(is_known).T
