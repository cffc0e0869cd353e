"""The spread of yearly deaths, around their trend or a monthly forecast: a Laplace distribution of the logarithm."""

import numpy as np
from numpy.typing import ArrayLike

from epiplan.studies.opioid.model import expected_deaths
from epiplan.tabular.arrays import Counts, Floats
from epiplan.v1.opioid_forecast_pb2 import OpioidDeathTrend, OpioidFit
from epiplan.wire.months import december
from epiplan_forecasting.monthly.method import Outlook, standard_laplace

# These constants were chosen on the origins 2005-2017 of the study's 42 states; see docs/forecast-method.md.
_SPREAD_AFTER_A_YEAR = 0.17
_SPREAD_EXPONENT = 0.7
#: Both the last count and the one to come vary by chance.
_CHANCE_COUNTS = 2


def death_quantiles(trend: OpioidDeathTrend, years: ArrayLike, levels: ArrayLike) -> Floats:
    """[year, level], for years after the trend's."""
    median = expected_deaths(trend, years)
    drift = _SPREAD_AFTER_A_YEAR * (np.asarray(years) - trend.year) ** _SPREAD_EXPONENT
    spread = np.sqrt(drift**2 + _CHANCE_COUNTS / median.clip(1))
    return np.asarray(median[:, None] * np.exp(np.outer(spread, standard_laplace(levels))))


def expected_quantiles(fit: OpioidFit, outlook: Outlook | None, years: Counts, levels: ArrayLike) -> Floats:
    """[year, level], from the monthly counts if there are any."""
    if outlook is None:
        return death_quantiles(fit.death_trend, years, levels)
    return np.array([outlook.quantiles(december(year) - outlook.last_month, levels) for year in years.tolist()])
