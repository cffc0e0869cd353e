"""Forecasts from past times with only the observations known then, beside the rule that nothing changes."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError, NotSolvedError
from epiplan.models import bands
from epiplan.models.fits import draws_of, values_of
from epiplan.v1 import model_pb2 as pb
from epiplan_fitting.estimation.problem import Problem
from epiplan_fitting.model.fit import fit

_DRAWS = 200


def backtest(
    problem: Problem,
    likelihood: pb.Likelihood,
    restarts: int,
    origins: int,
    horizon: int,
    progress: Callable[[str], None],
) -> tuple[pd.DataFrame, list[str]]:
    """The forecasts of exact observations, and warnings. Each fit starts afresh, so it knows nothing of later data."""
    observed = np.flatnonzero(problem.observations.seen.any(axis=1))
    first = max((len(observed) - 1) // 2, len(problem.model.fitted) // len(problem.columns) + 1)
    if first > len(observed) - 2:
        raise InvalidInputError(
            f"A backtest of this model needs observations at {first + 2} times or more; there are {len(observed)}.",
            field="backtest",
        )
    last = max(len(observed) - 1 - horizon, first)
    tables, warnings = [], []
    for place in np.unique(np.linspace(last, first, origins).round().astype(int)).tolist():
        origin = problem.observations.times[observed[place]]
        progress(f"backtest from time {origin:g}")
        try:
            tables.append(_forecast(problem, likelihood, restarts, observed[place], observed[place + 1 :][:horizon]))
        except NotSolvedError as error:
            warnings.append(f"The backtest's score leaves out time {origin:g}, where the fit failed. {error}")
    if all(table.empty for table in tables):
        raise NotSolvedError("The backtest has nothing to score: no fit settled, or the later counts are all ranges.")
    return pd.concat(tables, ignore_index=True), warnings


def _forecast(
    problem: Problem, likelihood: pb.Likelihood, restarts: int, origin: int, rows: np.ndarray
) -> pd.DataFrame:
    whole = problem.observations
    # The times stay, so that every fit shares one compiled solver.
    hidden = np.where(np.arange(len(whole.times)) > origin, np.nan, 0.0)[:, None]
    past = replace(whole, low=whole.low + hidden, high=whole.high + hidden)
    fitted = fit(Problem(problem.model, past), likelihood, restarts, _DRAWS)
    model = problem.model.with_values(values_of(fitted))

    def ahead(point: dict[str, float]) -> np.ndarray:
        return np.asarray(problem.solve(np.array([point.get(e.name, e.value) for e in fitted.estimates]))[0][rows])

    value = ahead({})
    low, high = np.full((2, *value.shape), np.nan)
    if paths := bands.under_draws(ahead, draws_of(fitted, problem.model)):
        low, high = bands.of_observations(model, whole.times[rows], value, np.array(list(paths.values())), fitted)
    latest = pd.DataFrame((past.low + past.high) / 2).ffill().to_numpy()[-1]
    table = pd.DataFrame(
        {
            "origin": whole.times[origin],
            "time": np.repeat(whole.times[rows], len(latest)),
            "quantity": list(whole.quantities) * len(rows),
            "observed": np.where(whole.low == whole.high, whole.low, np.nan)[rows].ravel(),
            **{n: part[:, problem.columns].ravel() for n, part in (("forecast", value), ("low", low), ("high", high))},
            "no_change": np.tile(latest, len(rows)),
        }
    )
    return table.dropna(subset=["observed", "no_change"])
