"""The default fit: it sees nothing after the start year, follows recent years and starts from the latest counts."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import NormalDist

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.studies.opioid.model import (
    FASTEST_RATE,
    OPIOID,
    RATE_NAMES,
    A,
    R,
    expected_deaths,
    people_message,
    rates_message,
)
from epiplan.tabular.arrays import Floats
from epiplan.text.wording import listing
from epiplan.v1 import opioid_forecast_pb2 as pb
from epiplan.v1.model_pb2 import FitError
from epiplan_fitting.estimation.least_squares import CONFIDENCE
from epiplan_fitting.estimation.observations import Observations, fit_errors
from epiplan_fitting.opioid.deaths import fit_death_trend, level_variance
from epiplan_fitting.opioid.flows import RECENT_YEARS, TYPICAL, FlowFit, fit_flows
from epiplan_fitting.opioid.history import STOCKS, History

_ADDICTED = STOCKS.index("addicted")
#: The assumed standard deviation of the logarithm of a rate from the literature, which gives none.
_LITERATURE_SPREAD = 0.2
#: A rate is identified if its spread is below this share of what it was before seeing the data.
_IDENTIFIED = 0.5
#: A year's deaths follow A at the starts of its quarters, which lie on average this many years before its end.
_DEATHS_LAG = 0.625
_MARGIN = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)


def fit_adaptive(history: History, peers: Sequence[History], held: Mapping[str, float]) -> pb.OpioidFit:
    """The start year is the history's last."""
    year = int(history.years[-1])
    trend, trend_warnings = fit_death_trend(history, peers)
    _require_addicted(history)
    deaths = history.likely_deaths()
    deaths = np.where(np.isnan(deaths) & (history.years > trend.year), expected_deaths(trend, history.years), deaths)
    counted = np.nan_to_num(deaths)
    # Years before the first with deaths add nothing to the total, but people with OUD still died in them.
    flows = fit_flows(history, np.where(np.isnan(deaths), deaths[history.has_deaths][0], deaths), held)

    latest = np.where(np.isnan(history.shares), flows.predicted, history.shares)
    start = _people(history, latest, counted)[-1]
    yearly_deaths = float(expected_deaths(trend, year))
    if start[A] <= yearly_deaths or start.min() < 0:
        raise InvalidInputError(
            f"The history of {history.state} does not fit the model: in {year} it leaves {start[A]:,.0f} people with "
            f"untreated OUD for {yearly_deaths:,.0f} deaths. Check that each column counts people.",
            field="history",
        )
    flows = _with_steady_treatment(flows, start, held.get("mu", yearly_deaths / start[A]))
    rates = {**flows.rates, "mu": held.get("mu", _death_rate(yearly_deaths, start, flows.rates))}
    uncertainty = _uncertainty(history, flows, held)
    estimates = _estimates(rates, uncertainty, level_variance(history, trend), held)
    predicted = zip(history.years.tolist(), _people(history, flows.predicted, counted), strict=True)
    return pb.OpioidFit(
        method=pb.OPIOID_FIT_METHOD_ADAPTIVE,
        start_year=year,
        start=people_message(start),
        rates=rates_message(rates),
        estimates=estimates,
        errors=_errors(history, flows),
        fitted=[pb.OpioidFit.Year(year=when, people=people_message(row)) for when, row in predicted][-RECENT_YEARS:],
        observed_deaths=counted[history.years <= history.years[history.has_deaths][-1]].sum(),
        death_trend=None if "mu" in held else trend,
        uncertainty=uncertainty,
        warnings=[
            *_stock_warnings(history),
            *history.death_warnings(),
            *([] if "mu" in held else trend_warnings),
            *_rate_warnings(estimates),
        ],
    )


def _require_addicted(history: History) -> None:
    if not (history.stocks[:, _ADDICTED] > 0).any():
        raise InvalidInputError(
            f"{history.state} has no count of people with untreated OUD (addicted) up to {history.years[-1]}. "
            "The model needs at least one, such as NSDUH's state estimate.",
            field="history",
        )


def _people(history: History, shares: Floats, deaths: Floats) -> Floats:
    """[year, compartment]"""
    stocks, dead = shares * history.population[:, None], deaths.cumsum()
    return np.column_stack([history.population - stocks.sum(axis=1) - dead, stocks, dead])


def _with_steady_treatment(flows: FlowFit, start: Floats, mu: float) -> FlowFit:
    """Move zeta to where the start's ratio of treated to untreated people holds, and widen its interval to match.

    A rate averaged over years would turn the start's survey error into a sudden rise or fall in treatment.
    """
    if "zeta" not in flows.free or start[R] == 0:
        return flows
    growth = OPIOID.derivative(start, {**flows.rates, "mu": mu, "zeta": 0.0})[[A, R]] / start[[A, R]]
    zeta = float((growth[0] - growth[1]) / (1 + start[A] / start[R]))
    if not 0 < zeta < FASTEST_RATE:
        return flows
    moved = np.log(zeta / flows.rates["zeta"]) * (np.array(flows.free) == "zeta")
    return replace(flows, rates={**flows.rates, "zeta": zeta}, covariance=flows.covariance + np.diag(moved**2))


def _death_rate(deaths: float, start: Floats, rates: Mapping[str, float]) -> float:
    growth = OPIOID.derivative(start, {**rates, "mu": deaths / start[A]})[A] / start[A]
    return float(deaths / (start[A] * np.exp(-_DEATHS_LAG * growth)))


def _uncertainty(history: History, flows: FlowFit, held: Mapping[str, float]) -> pb.OpioidFit.Uncertainty:
    from_literature = [name not in (*held, *TYPICAL, "mu") for name in RATE_NAMES]
    covariance = np.diag(np.where(from_literature, _LITERATURE_SPREAD**2, 0.0))
    free = np.array([RATE_NAMES.index(name) for name in flows.free], dtype=int)
    covariance[np.ix_(free, free)] = flows.covariance
    # A year's error is that of two observations. One stands behind the start, and each year since adds as much.
    age = history.years[-1] - history.years[~np.isnan(history.stocks[:, _ADDICTED])][-1]
    variance = flows.noise[_ADDICTED] ** 2 * (1 + age) / 2
    return pb.OpioidFit.Uncertainty(rate_covariance=covariance.ravel(), addicted_variance=variance)


def _estimates(
    rates: Mapping[str, float], uncertainty: pb.OpioidFit.Uncertainty, of_deaths: float, held: Mapping[str, float]
) -> list[pb.OpioidRateEstimate]:
    variances = dict(zip(RATE_NAMES, uncertainty.rate_covariance[:: len(RATE_NAMES) + 1], strict=True))
    variances["mu"] = uncertainty.addicted_variance + of_deaths
    estimates = []
    for name in RATE_NAMES:
        estimate, spread = pb.Estimate(value=rates[name]), np.sqrt(variances[name])
        if name in held:
            basis = pb.OPIOID_RATE_BASIS_HELD
        else:
            estimate.low, estimate.high = rates[name] * np.exp([-_MARGIN * spread, _MARGIN * spread])
            basis = _basis(name, spread)
        estimates.append(pb.OpioidRateEstimate(rate=name, estimate=estimate, basis=basis))
    return estimates


def _basis(name: str, spread: float) -> "pb.OpioidRateBasis":
    if name not in (*TYPICAL, "mu"):
        return pb.OPIOID_RATE_BASIS_LITERATURE
    before = TYPICAL[name][1] if name in TYPICAL else 1.0
    return pb.OPIOID_RATE_BASIS_FITTED if spread < _IDENTIFIED * before else pb.OPIOID_RATE_BASIS_UNIDENTIFIED


def _errors(history: History, flows: FlowFit) -> list[FitError]:
    observed = np.where(flows.compared, history.shares, np.nan)
    observations = Observations(history.years.astype(float), OPIOID.compartments[1:-1], observed, observed)
    return [error for error in fit_errors(observations, flows.predicted) if error.observations]


def _stock_warnings(history: History) -> list[str]:
    seen = {name: history.years[~np.isnan(column)] for name, column in zip(STOCKS, history.stocks.T, strict=True)}
    year, warnings = history.years[-1], []
    if stale := [f"{name} ({years[-1]})" for name, years in seen.items() if len(years) and years[-1] < year]:
        warnings.append(f"The model carries {listing(stale)} forward from the last observation to {year}.")
    if never := [name for name, years in seen.items() if not len(years)]:
        warnings.append(f"The history has no count of {listing(never)}, so that of a typical state is assumed.")
    return warnings


def _rate_warnings(estimates: Sequence[pb.OpioidRateEstimate]) -> list[str]:
    """Only for the rates that a plan turns on. No state's surveys identify phi and beta, as their basis says."""
    names = [one.rate for one in estimates if one.basis == pb.OPIOID_RATE_BASIS_UNIDENTIFIED]
    warnings = []
    if "zeta" in names:
        warnings.append(
            "The data cannot identify zeta, the yearly rate of entering treatment. If you know it, give "
            "--set zeta=RATE."
        )
    if "mu" in names:
        warnings.append("The data cannot identify mu: the count of people with OUD is too old, or deaths are too few.")
    return warnings
