"""The rates between the living compartments, fitted to how each recent observation follows from the one before.

A residual is the log of predicted over observed, divided by its series' noise and discounted by its age. One more
residual for each rate pulls its logarithm towards a typical value, which decides where the data cannot.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from epiplan.models.parts import Parameter
from epiplan.studies.opioid.model import FASTEST_RATE, OPIOID, QUARTER, A, D, S
from epiplan.tabular.arrays import Flags, Floats
from epiplan_fitting.estimation.least_squares import minimize
from epiplan_fitting.opioid.history import History

#: A typical state in table 11 of Luo and Stellato, and the standard deviation of the logarithm around it.
TYPICAL = {"phi": (0.024, 1.2), "epsilon": (2.4, 0.5), "beta": (0.0008, 1.2), "zeta": (0.1, 1.0)}
RECENT_YEARS = 8
_HALF_LIFE_YEARS = 2.0
#: The error of a year's prediction in a series too short to measure it; about that of the states' OUD surveys.
_ASSUMED_NOISE = 0.25
_LEAST_NOISE = 0.002
_FEWEST_TO_MEASURE_NOISE = 5
_NOISE_ROUNDS = 4
_STEP = 1e-6


@dataclass(frozen=True)
class FlowFit:
    rates: dict[str, float]
    #: The rates that were fitted, and the covariance of their logarithms.
    free: tuple[str, ...]
    covariance: Floats
    #: Each stock's error over a year, as a standard deviation of the logarithm.
    noise: Floats
    #: [year, stock], in shares of the population: the prediction, and whether the fit compared it with the data.
    predicted: Floats
    compared: Flags


def fit_flows(history: History, deaths: Floats, held: Mapping[str, float]) -> FlowFit:
    """`deaths` has a number for every year. The history must have some count of people with OUD."""
    free = tuple(name for name in TYPICAL if name not in held)
    centre, spread = np.log([TYPICAL[name][0] for name in free]), np.array([TYPICAL[name][1] for name in free])
    shares = history.shares
    predict = partial(_predict, shares, _known_shares(history), deaths / history.population)
    weights = _weights(history)
    compared = weights > 0
    observed = np.log(shares[compared])

    # Each round starts where the one before ended.
    @cache
    def predictions(*logs: float) -> Floats:
        """At the point, and a small step along each free rate."""
        batch = np.exp(np.array(logs)[:, None] + _STEP * np.eye(len(free), len(free) + 1, 1))
        return predict({**held, **dict(zip(free, batch, strict=True))}, len(free) + 1)

    def residuals(noise: Floats, logs: Floats) -> tuple[Floats, Floats]:
        scale = (np.sqrt(weights) / noise)[compared][:, None]
        errors = scale * (np.log(predictions(*logs)[compared].clip(1e-12)) - observed[:, None])
        slopes = (errors[:, 1:] - errors[:, :1]) / _STEP
        return np.concatenate([errors[:, 0], (logs - centre) / spread]), np.vstack([slopes, np.diag(1 / spread)])

    logs, noise = centre, np.full(compared.shape[1], _ASSUMED_NOISE)
    for _ in range(_NOISE_ROUNDS):
        unknowns = [Parameter(n, log, -20, np.log(FASTEST_RATE)) for n, log in zip(free, logs, strict=True)]
        logs = np.array(list(minimize(partial(residuals, noise), unknowns).values.values()))
        predicted = predictions(*logs)[..., 0]
        noise = _noise(predicted, shares, weights)
    jacobian = residuals(noise, logs)[1]
    rates = {**OPIOID.defaults, **held, **dict(zip(free, np.exp(logs).tolist(), strict=True))}
    return FlowFit(rates, free, np.asarray(np.linalg.inv(jacobian.T @ jacobian)), noise, predicted, compared)


def _known_shares(history: History) -> Floats:
    """Each stock up to its last observation, with a line across gaps. NaN afterwards, where the model carries it.

    One that was never observed begins where typical rates would hold it.
    """
    known = np.full(history.shares.shape, np.nan)
    for stock, shares in enumerate(history.shares.T):
        if (seen := ~np.isnan(shares)).any():
            known[:, stock] = np.interp(history.years, history.years[seen], shares[seen], right=np.nan)
    rates = OPIOID.defaults | {name: value for name, (value, _) in TYPICAL.items()}
    prescribed = rates["alpha"] / (rates["alpha"] + rates["epsilon"])
    treated = known[0, A - 1] * rates["zeta"] / (rates["delta"] + rates["sigma"])
    typical = [prescribed, prescribed * rates["beta"] / rates["phi"], np.nan, treated]
    known[0] = np.where(np.isnan(known[0]), typical, known[0])
    return known


def _weights(history: History) -> Floats:
    """For each recent observation that has an earlier one: less for its age, and for the years since that one."""
    weights = np.zeros(history.shares.shape)
    for stock, shares in enumerate(history.shares.T):
        rows = np.flatnonzero(~np.isnan(shares))
        ages = rows[-1:] - rows[1:]
        # A survey that rounds to 0 gives no ratio.
        usable = (ages < RECENT_YEARS) & (shares[rows[1:]] > 0) & (shares[rows[:-1]] > 0)
        weights[rows[1:], stock] = usable * 0.5 ** (ages / _HALF_LIFE_YEARS) / np.diff(rows)
    return weights


def _noise(predicted: Floats, shares: Floats, weights: Floats) -> Floats:
    noise = np.full(weights.shape[1], _ASSUMED_NOISE)
    for stock in np.flatnonzero((weights > 0).sum(axis=0) >= _FEWEST_TO_MEASURE_NOISE):
        rows = weights[:, stock] > 0
        weight, errors = weights[rows, stock], np.log(predicted[rows, stock].clip(1e-12) / shares[rows, stock])
        freedom = weight.sum() - weight @ weight / weight.sum()
        noise[stock] = max(np.sqrt(weight @ errors**2 / freedom), _LEAST_NOISE)
    return noise


def _predict(observed: Floats, known: Floats, deaths: Floats, rates: Mapping[str, object], batch: int) -> Floats:
    """[year, stock, batch]: each stock from its own last observation and from what is known of the others."""
    transition, per_death = _year_map(rates, batch)
    stocks = slice(S + 1, D)
    retained = np.einsum("iib->ib", transition)[stocks]
    observed, known, dead = observed[..., None], known[..., None], deaths.cumsum()
    # A line across a gap leans on the observation that ends it, which must not help to predict itself.
    unknown, in_gap = np.isnan(known), np.logical_or.accumulate(~np.isnan(observed)) & np.isnan(observed)
    predicted = np.empty((*known.shape[:2], batch))
    predicted[0] = known[0]
    state = np.zeros((len(transition), batch))
    for year in range(len(predicted) - 1):
        state[stocks] = people = np.where(unknown[year], predicted[year], known[year])
        state[S] = 1 - dead[year] - people.sum(axis=0)
        own = np.where(in_gap[year], predicted[year], people)
        moved = np.einsum("ijb,jb->ib", transition, state) + per_death * deaths[year + 1]
        predicted[year + 1] = moved[stocks] + retained * (own - people)
    return predicted


def _year_map(rates: Mapping[str, object], batch: int) -> tuple[Floats, Floats]:
    """The model is linear, so a year of quarterly steps is a matrix [to, from, batch] and a vector for each death."""
    size = len(OPIOID.compartments)
    state = np.repeat(np.eye(size, size + 1)[..., None], batch, axis=2)
    for _ in range(round(1 / QUARTER)):
        state = OPIOID.euler_step(state, {**rates, "mu": 0.0}, QUARTER)
        state[A, size] -= QUARTER
    return state[:, :size], state[:, size]
