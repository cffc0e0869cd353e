"""The level and growth of a state's yearly deaths, from its own recent years and its peers' latest one."""

from collections.abc import Sequence

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.tabular.arrays import Flags, Floats
from epiplan.text.wording import spans
from epiplan.v1.opioid_forecast_pb2 import OpioidDeathTrend
from epiplan_fitting.opioid.history import History

# These constants were chosen on the origins 2005-2017 of the study's 42 states; see docs/forecast-method.md.
_TREND_YEARS = 5
#: The share of the state's own trend, and again of the median state's latest growth, that carries into next year.
_MOMENTUM = 0.25
#: The standard deviation of a real change in log deaths over a year, against which a count's chance is weighed.
_REAL_CHANGE = 0.15
#: A count below this share of the year before's is taken for a failure of reporting, unless both are small.
_COLLAPSE, _SMALL_COUNT = 1 / 3, 30

_FEWEST_STATES = 3
_FEWEST_DEATHS_FOR_GROWTH = 10
#: Stands in for a count of 0, which has no logarithm.
_FLOOR = 0.5


def fit_death_trend(history: History, peers: Sequence[History]) -> tuple[OpioidDeathTrend, list[str]]:
    """The trend at the history's last year with usable deaths. Peers' years after that are not used."""
    if not history.has_deaths.any():
        raise InvalidInputError(f"{history.state} has no deaths up to {history.years[-1]}.", field="history")
    collapsed = _collapsed(history)
    usable = history.has_deaths & ~collapsed
    year = int(history.years[usable][-1])
    recent = usable & (history.years > year - _TREND_YEARS)
    years, ranges = history.years[recent], history.deaths[recent]
    logs = np.log(ranges.mean(axis=1).clip(_FLOOR))
    own = float(np.polyfit(years - year, logs, 1)[0]) if len(years) > 2 else 0.0
    common = _common_growth([history, *(peer for peer in peers if peer.state != history.state)], year)

    level = logs[-1]
    if len(years) > 1:
        expected = logs[-2] + (year - years[-2]) * (own + common) / 2
        chance = _chance_variance(ranges[-1])
        level += (expected - level) * chance / (2 * chance + _REAL_CHANGE**2)

    warnings = []
    if (doubted := history.years[collapsed & (history.years > year - _TREND_YEARS)]).size:
        warnings.append(
            f"Deaths in {spans(doubted)} are under a third of the year before's. That looks like incomplete "
            "reporting, so the trend leaves them out."
        )
    if len(years) <= 2:
        warnings.append(f"Too few of the last {_TREND_YEARS} years have deaths to show a trend of the state's own.")
    if year < history.years[-1]:
        warnings.append(f"Usable deaths end in {year}, so later years are forecast, with wider intervals.")
    return OpioidDeathTrend(year=year, deaths=np.exp(level), growth=_MOMENTUM * (own + common)), warnings


def level_variance(history: History, trend: OpioidDeathTrend) -> float:
    """Of the logarithm of the trend's deaths: chance, or the recent years' scatter around a line if that is more."""
    recent = history.between(trend.year - _TREND_YEARS, trend.year)
    bends = np.diff(np.log(recent.deaths.mean(axis=1).clip(_FLOOR)), 2)
    bends = bends[~np.isnan(bends)]
    # A second difference has six times the variance of one year's error.
    return max(1 / trend.deaths, float(bends @ bends) / 6 / max(len(bends), 1))


def _collapsed(history: History) -> Flags:
    before = np.concatenate([[np.nan], history.deaths[:-1, 0]])
    return np.asarray((before >= _SMALL_COUNT) & (history.deaths[:, 1] < _COLLAPSE * before))


def _common_growth(states: Sequence[History], year: int) -> float:
    """The median state's change in log deaths into the year; 0 if too few states have one."""
    growth = []
    for state in states:
        low, high = state.between(year - 1, year).deaths.T
        if ((low == high) & (low >= _FEWEST_DEATHS_FOR_GROWTH)).sum() == 2:
            growth.append(np.log(low[1] / low[0]))
    return float(np.median(growth)) if len(growth) >= _FEWEST_STATES else 0.0


def _chance_variance(deaths: Floats) -> float:
    """Of a count's logarithm: Poisson, and for a suppressed one also uniform over its range."""
    middle = max(deaths.mean(), _FLOOR)
    return float((middle + np.ptp(deaths) ** 2 / 12) / middle**2)
