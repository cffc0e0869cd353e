"""The best spending without sites or rules, by bisection on the price of a death.

At the optimum, every funded intervention averts the same deaths with its last dollar. Given that rate and the fraction
R of a county's deaths that remain, each intervention's F has a closed form; R is then the product of the F.
"""

import numpy as np

from epiplan.studies.overdose.model import Curves
from epiplan.tabular.arrays import Floats

# Deaths for a dollar. The lower end is far past where anything is worth buying.
_LOG_RATES = (-70.0, 0.0)


def best_units(curves: Curves, yearly_deaths: Floats, yearly_dollars: Floats, steps: int = 45) -> Floats:
    """Dollars of shape [..., 1] are shared among the counties; with [..., county], each county has its own."""
    pooled = yearly_dollars.shape[-1] == 1
    response = _Response(curves, yearly_deaths)

    def spent(units: Floats) -> Floats:
        by_county = np.einsum("...j,...j", units, curves.unit_cost)
        return np.asarray(by_county.sum(axis=-1, keepdims=True) if pooled else by_county)

    low, high = (np.full(yearly_dollars.shape, end) for end in _LOG_RATES)
    for _ in range(steps):
        middle = (low + high) / 2
        too_much = spent(response.units(middle)) > yearly_dollars
        low, high = np.where(too_much, middle, low), np.where(too_much, high, middle)
    more, less = response.units(low), response.units(high)
    # Between the two ends, the dollars come out exactly.
    part = np.clip((yearly_dollars - spent(less)) / np.maximum(spent(more) - spent(less), 1e-12), 0, 1)
    return np.asarray(less + part[..., None] * (more - less))


class _Response:
    """What counties buy at a rate. Each call starts from the R of the one before."""

    def __init__(self, curves: Curves, yearly_deaths: Floats) -> None:
        self._curves = curves
        self._weight = curves.unit_cost * curves.scale / np.maximum(yearly_deaths, 1e-12)[..., None]
        self._first = curves.effect
        self._last = curves.slope(curves.most) * curves.scale
        self._least = -curves.gain(curves.most).sum(axis=-1)
        self._untouched = np.log1p(-curves.effect).sum(axis=-1)
        self._log_left = np.zeros(self._weight.shape[:-1])

    def units(self, log_rate: Floats) -> Floats:
        """With q = rate * cost * S / (D R), kept between its values at no units and the most, F = (1 - A) / (1 - q)."""
        log_left, low, high = self._log_left, self._least, np.zeros_like(self._least)
        for _ in range(60):
            wanted = self._weight * np.exp(log_rate - log_left)[..., None]
            q = np.clip(wanted, self._last, self._first)
            excess = log_left - self._untouched + np.einsum("...j->...", np.log1p(-q))
            if np.abs(excess).max() < 1e-9:
                break
            low, high = np.where(excess < 0, log_left, low), np.where(excess > 0, log_left, high)
            newton = log_left - excess / (1 + np.einsum("...j->...", (q == wanted) * q / (1 - q)))
            log_left = np.where((low - 1e-12 <= newton) & (newton <= high + 1e-12), newton, (low + high) / 2)
        self._log_left = log_left
        return self._curves.units_at(q / self._curves.scale)
