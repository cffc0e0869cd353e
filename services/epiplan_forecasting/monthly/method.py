"""A state's opioid deaths in the 12 months that end h months after its last count.

With R the reported and P the predicted count in the last month t:

    level      n = sqrt(R[t] P[t])
    momentum   g = 2 ln(P[t] / P[t-3]) + ln(P[t] / P[t-6]), a yearly rate; G is its median over the states
    median     ln m = ln n + 3.25 (1 - 0.8^(h/12)) G + 0.33 (1 - 0.8^h) n / (n + 400) (g - G)
    spread     s^2 = (0.135 (h/12)^0.9)^2 + 3 min(h, 12) / (12 m) + 0.01^2

The logarithm of deaths is Laplace around ln m, with standard deviation 1.5 s. docs/forecast-method.md has the evidence.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cache, partial
from math import log, sqrt
from statistics import median

import numpy as np
from numpy.typing import ArrayLike

from epiplan.errors import InvalidInputError
from epiplan.geography.states import STATE_BY_CODE, TERRITORIES
from epiplan.tabular.arrays import Floats
from epiplan.v1.monthly_pb2 import MonthlyDeaths, MonthlySeries
from epiplan.wire.months import first_month

#: Chosen after the decline of 2024, in which the fitted 90% interval held only about 70% of outcomes.
WIDENING = 1.5
_DAMPING = 0.8
FEWEST_STATES = 3


@dataclass(frozen=True)
class Outlook:
    state: str
    #: Numbered as in epiplan.wire.months, as is `counted_month`.
    last_month: int
    #: The last month with a count of opioid deaths. Any after it are scaled from the deaths by all drugs.
    counted_month: int
    #: R[t], which is what "no change" forecasts.
    latest: float
    level: float
    momentum: float
    national_momentum: float
    #: How many states the national momentum is the median of.
    peers: int

    def median(self, months: float) -> float:
        national = 3.25 * (1 - _DAMPING ** (months / 12)) * self.national_momentum
        trust = self.level / (self.level + 400)
        own = 0.33 * (1 - _DAMPING**months) * trust * (self.momentum - self.national_momentum)
        return float(self.level * np.exp(national + own))

    def fitted_spread(self, months: float) -> float:
        drift = 0.135 * (months / 12) ** 0.9
        return sqrt(drift**2 + 3 * min(months, 12) / (12 * self.median(months)) + 0.01**2)

    def spread(self, months: float) -> float:
        """The standard deviation of the logarithm of deaths."""
        return WIDENING * self.fitted_spread(months)

    def quantiles(self, months: float, levels: ArrayLike) -> Floats:
        return np.asarray(self.median(months) * np.exp(self.spread(months) * standard_laplace(levels)))


def standard_laplace(levels: ArrayLike) -> Floats:
    """Quantiles at a standard deviation of 1."""
    offset = np.asarray(levels) - 0.5
    return np.asarray(-np.sign(offset) * np.log1p(-2 * np.abs(offset)) / np.sqrt(2))


def outlook(deaths: MonthlyDeaths, state: str) -> Outlook | None:
    """None if the state has no count of opioid deaths in any month."""
    return outlooks(deaths, [state]).get(state)


def outlooks(deaths: MonthlyDeaths, states: Collection[str]) -> dict[str, Outlook]:
    """For those of the states that have a count of opioid deaths."""
    require_counts(deaths)
    momenta = cache(partial(_momenta, deaths))
    return {
        series.state: _outlook(series, momenta)
        for series in deaths.states
        if series.state in states and (any(series.reported) or any(series.predicted))
    }


def require_counts(deaths: MonthlyDeaths) -> None:
    """A caller may write them itself."""
    for series in deaths.states:
        _require_series(series)
    if len({series.state for series in deaths.states}) < len(deaths.states):
        raise InvalidInputError("The monthly counts have two series for one state.", field="monthly")


def _outlook(series: MonthlySeries, momenta: Callable[[int], list[float]]) -> Outlook:
    reported, predicted = _continued(series)
    end = max(index for index, count in enumerate(reported) if count or predicted[index])
    counted = max(index for index, count in enumerate(series.reported) if count or series.predicted[index])
    first = first_month(series)
    rates = momenta(first + end)
    national = median(rates) if len(rates) >= FEWEST_STATES else 0.0
    momentum = _momentum(reported, predicted, end)
    latest = reported[end] or predicted[end]
    return Outlook(
        series.state,
        last_month=first + end,
        counted_month=first + counted,
        latest=latest,
        level=sqrt(latest * (predicted[end] or latest)),
        momentum=national if momentum is None else momentum,
        national_momentum=national,
        peers=len(rates),
    )


def _momenta(deaths: MonthlyDeaths, month: int) -> list[float]:
    rates = (
        _momentum(one.reported[:], one.predicted[:], month - first_month(one))
        for one in deaths.states
        if one.state not in TERRITORIES
    )
    return [rate for rate in rates if rate is not None]


def _momentum(reported: Sequence[float], predicted: Sequence[float], end: int) -> float | None:
    """Late reports make the reported count seem to fall, so it serves only where the predicted one is missing."""
    if 6 <= end < len(reported):
        for counts in (predicted, reported):
            if counts[end] and counts[end - 3] and counts[end - 6]:
                return 2 * log(counts[end] / counts[end - 3]) + log(counts[end] / counts[end - 6])
    return None


def _continued(series: MonthlySeries) -> tuple[list[float], list[float]]:
    """A withheld month gets the deaths by all drugs, times the opioids' share when it was last known."""
    reported: list[float] = list(series.reported)
    predicted: list[float] = list(series.predicted)
    share = 0.0
    for index, (seen, expected) in enumerate(zip(series.all_drugs_reported, series.all_drugs_predicted, strict=True)):
        if predicted[index] and expected:
            share = predicted[index] / expected
        elif reported[index] and seen:
            share = reported[index] / seen
        elif not (reported[index] or predicted[index]):
            reported[index], predicted[index] = share * seen, share * expected
    return reported, predicted


def _require_series(series: MonthlySeries) -> None:
    lists = (series.reported, series.predicted, series.all_drugs_reported, series.all_drugs_predicted)
    if series.state not in STATE_BY_CODE:
        problem = f"{series.state!r} is not a state's postal code"
    elif not 1 <= series.last_month.month <= 12:
        problem = f"{series.state}'s last month must be from 1 to 12"
    elif len({len(counts) for counts in lists}) > 1 or min(min(counts[:], default=0) for counts in lists) < 0:
        problem = f"{series.state}'s four lists must be equally long, with no negative count"
    else:
        return
    raise InvalidInputError(f"In the monthly counts, {problem}.", field="monthly")
