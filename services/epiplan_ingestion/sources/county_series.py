"""Chooses, from all the files of county deaths, the periods that describe one state."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError
from epiplan.tabular.censored import MOST_SUPPRESSED
from epiplan.text.wording import some
from epiplan.wire.months import december, month_name
from epiplan_ingestion.sources import places
from epiplan_ingestion.sources.county_deaths import Publisher
from epiplan_ingestion.sources.facts import OPIOIDS
from epiplan_ingestion.sources.wonder_footer import UNKNOWN

_YEARS_USED = 6
_LEAST_COVERED = 0.5
# Over three times the highest that any state has recorded.
_HIGHEST_RATE = 300e-5
# An absent county is no small count if the state's rate would give it more deaths than this. WONDER says that it
# hides small counts, so there only an edited file is suspected.
_TOO_MANY_TO_HIDE = {Publisher.OWN: 30, Publisher.WONDER: 100}


@dataclass(frozen=True)
class Period:
    source: str
    cause: str
    #: Its last month.
    end: int
    years: int
    #: `low`, `high` and `population` for every county, by FIPS code.
    cells: pd.DataFrame
    warning: str

    @property
    def name(self) -> str:
        year = self.end // 12
        if self.end != december(year):
            return f"the 12 months to {month_name(self.end)}"
        return f"{year - self.years + 1}-{year}" if self.years > 1 else str(year)


def periods_to(cells: pd.DataFrame, populations: Mapping[str, float], last_year: int | None) -> list[Period]:
    """Up to six years, oldest first. `cells` are one state's, and nothing after `last_year` has any effect."""
    chosen = _without_overlap(cells if last_year is None else cells[cells["end"] <= december(last_year)], populations)
    return [period for period in chosen if period.end > chosen[-1].end - 12 * _YEARS_USED]


def periods_after(cells: pd.DataFrame, populations: Mapping[str, float], year: int, years: int) -> list[Period]:
    """The record of the years that followed."""
    within = (cells["end"] - 12 * cells["years"].astype(int) >= december(year)) & (
        cells["end"] <= december(year + years)
    )
    return _without_overlap(cells[within], populations)


def as_table(periods: list[Period]) -> pd.DataFrame:
    """The input of the fitting service's `estimate_risk`."""
    frames = [period.cells.assign(end=period.end, years=period.years).reset_index() for period in periods]
    return pd.concat(frames, ignore_index=True)


def _without_overlap(cells: pd.DataFrame, populations: Mapping[str, float]) -> list[Period]:
    """Each period has its own rate for the state, so periods may differ in their file and their drugs."""
    chosen: list[Period] = []
    for (source, cause, end, years), rows in _by_precedence(cells):
        if all(end <= other.end - 12 * other.years or end - 12 * years >= other.end for other in chosen):
            filled, warning = _every_county(rows, pd.Series(populations, dtype=float))
            known = filled.loc[filled["low"].notna(), "population"].sum()
            if filled["low"].sum() > _HIGHEST_RATE * years * known + 1000:
                raise InvalidInputError(
                    f"{source} has more than {_HIGHEST_RATE * 1e5:.0f} deaths a year for each 100,000 residents, which "
                    "is too many for overdoses. Does it count every cause?",
                    field="data",
                )
            if known >= _LEAST_COVERED * filled["population"].sum():
                chosen.append(Period(source, cause, end, years, filled, warning and f"{source} {warning}"))
    return sorted(chosen, key=lambda period: period.end)


def _by_precedence(cells: pd.DataFrame) -> Iterator[tuple[tuple[str, str, int, int], pd.DataFrame]]:
    ranked = []
    for _, rows in cells.groupby(["source", "cause", "end", "years"]):
        source, cause, end, years, publisher = rows.iloc[0][["source", "cause", "end", "years", "publisher"]]
        rank = (years > 1, publisher, cause != OPIOIDS, cause == UNKNOWN, -end, source)
        ranked.append((rank, (source, cause, int(end), int(years)), rows))
    for _, key, rows in sorted(ranked, key=lambda item: item[0]):
        yield key, rows


def _every_county(rows: pd.DataFrame, populations: "pd.Series[float]") -> tuple[pd.DataFrame, str]:
    given = rows.set_index("fips")
    filled = given[["low", "high", "population"]].reindex(populations.index.rename("fips"))
    filled["population"] = filled["population"].where(filled["population"] > 0, populations)
    absent, counted = ~filled.index.isin(given.index), filled["low"].notna()
    # Rows of another geography, as in Connecticut, say nothing about these counties.
    if not (rows["hides"].all() and absent.any() and counted.any()):
        return filled, ""
    publisher = Publisher(rows["publisher"].iloc[0])
    rate = filled.loc[counted, "low"].sum() / filled.loc[counted, "population"].sum()
    doubtful = absent & np.asarray(rate * filled["population"] > _TOO_MANY_TO_HIDE[publisher])
    filled.loc[absent & ~doubtful, ["low", "high"]] = 0, MOST_SUPPRESSED
    if not doubtful.any():
        return filled, ""
    names = some(map(places.describe, filled.index[doubtful]))
    return filled, f"has no row in some years for {names}, too large to be a hidden small count; it is left unknown."
