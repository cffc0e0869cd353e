"""What a report says of a fit and of its backtest."""

import numpy as np
import pandas as pd

from epiplan.models.declaration import Model
from epiplan.report.blocks import Block, Row, Table
from epiplan.report.charts import Series
from epiplan.text.wording import listing, percent
from epiplan.v1 import model_pb2 as pb
from epiplan.wire.messages import optional
from epiplan_coordinator.model.report.wording import MOST_NAMED, Clock, figure

_MOST_ROWS = 40
_NO_EXTRA_SCATTER = 1e7
_METHODS = {
    pb.LIKELIHOOD_POISSON: "maximum likelihood, with Poisson counts",
    pb.LIKELIHOOD_NEGATIVE_BINOMIAL: "maximum likelihood, with negative binomial counts",
}


def parameters_table(fit: pb.ModelFit) -> pd.DataFrame:
    rows = [(e.name, e.value, optional(e, "low"), optional(e, "high"), e.identified) for e in fit.estimates]
    return pd.DataFrame(rows, columns=["parameter", "value", "low", "high", "identified"])


def fit_headline(fit: pb.ModelFit) -> str:
    return f"Fitted, with 90% intervals: {listing(map(_estimate, fit.estimates), MOST_NAMED)}."


def fit_blocks(fit: pb.ModelFit, model: Model, clock: Clock) -> list[Block]:
    estimates = parameters_table(fit).astype({"low": float, "high": float})
    estimates["identified"] = ["yes" if known else "no" for known in estimates["identified"]]
    errors = pd.DataFrame(
        [(error.quantity, error.observations, error.mape, error.pmape) for error in fit.errors[:_MOST_ROWS]],
        columns=["Quantity", "Observations", "Mean error, % of the value", "Mean error, % of the population"],
    )
    method = [f"Fitted by {_METHODS.get(fit.likelihood, 'least squares')}."]
    if fit.estimates and fit.starts:
        method.append(f"Of {fit.starts} searches from different starts, {fit.starts_agreeing} reached this fit.")
    for one in fit.dispersions:
        method.append(
            f"The counts of {one.quantity} scatter no more than Poisson counts do."
            if one.size > _NO_EXTRA_SCATTER
            else f"The size of {one.quantity} is {one.size:.3g}: a count with mean y has the variance y + y²/size."
        )
    days = {switch.head for switch in model.switches} if clock.calendar else set()
    method += [f"{e.name} falls on {clock.tick(e.value)}." for e in fit.estimates if e.name in days]
    shown = "" if len(fit.errors) <= _MOST_ROWS else f" of the first {_MOST_ROWS} outputs"
    formats = dict.fromkeys(("Value", "Low", "High"), figure)
    return [
        " ".join(method),
        Table(estimates.rename(columns=str.capitalize), "Estimates and 90% intervals", formats),
        Table(errors, f"Errors{shown} over the fitted data; errors of forecasts are usually larger"),
    ]


def backtest_scores(forecasts: pd.DataFrame) -> pd.DataFrame:
    """A quantity's strata are scored together."""
    observed = forecasts["observed"]
    rows = pd.DataFrame(
        {
            "quantity": forecasts["quantity"].str.partition("[")[0],
            "model_error": (forecasts["forecast"] - observed).abs(),
            "no_change_error": (forecasts["no_change"] - observed).abs(),
            "coverage": observed.between(forecasts["low"], forecasts["high"]).where(forecasts["low"].notna()),
        }
    ).astype({"coverage": float})
    scores = rows.groupby("quantity", sort=False).mean()
    scores.insert(0, "forecasts", rows.groupby("quantity").size())
    scores.insert(3, "relative_error", scores["model_error"] / scores["no_change_error"].replace(0, np.nan))
    return scores.reset_index()


def backtest_headline(scores: pd.DataFrame) -> str:
    verdicts = [
        f"{row['quantity']} by {figure(row['model_error'])} against {figure(row['no_change_error'])}, which is "
        + ("better" if row["model_error"] < row["no_change_error"] else "no better")
        for row in scores.head(MOST_NAMED).to_dict("records")
    ]
    return f'In the backtest, beside "no change", the model on average missed {"; ".join(verdicts)}.'


def backtest_blocks(forecasts: pd.DataFrame, observations: pd.DataFrame, clock: Clock) -> list[Block]:
    scores = backtest_scores(forecasts)
    scores.columns = ["Quantity", "Forecasts", "Model's mean error", "No change's", "Ratio", "Inside the 90% interval"]
    charts = []
    for name in forecasts["quantity"].unique()[:MOST_NAMED]:
        seen, own = observations[observations["quantity"] == name], forecasts[forecasts["quantity"] == name]
        series = [Series("Observed", seen["time"], (seen["low"] + seen["high"]) / 2, dots=True)]
        for origin in own["origin"].unique()[-5:]:
            rows = own[own["origin"] == origin]
            times, values = [origin, *rows["time"]], [rows["no_change"].iloc[0], *rows["forecast"]]
            series.append(Series(f"From {clock.at(origin)}", times, values))
        description = "Each line leaves the last observation that its fit saw. No change would continue level."
        charts.append(clock.chart(name, description, series))
    return [
        f"The model was fitted afresh at each of {forecasts['origin'].nunique()} past times, to the observations known "
        'then, and scored on the next ones. "No change" repeats the last observation. Fixed values and tables of '
        "rates were taken as known in advance, which flatters the model.",
        Table(scores, "A ratio below 1 beats no change", {"Inside the 90% interval": percent}),
        Row(charts),
    ]


def _estimate(estimate: pb.ModelFit.Parameter) -> str:
    notes = [f"{figure(estimate.low)} to {figure(estimate.high)}"] if estimate.HasField("low") else []
    notes += [] if estimate.identified else ["not identified"]
    return f"{estimate.name} = {figure(estimate.value)} ({', '.join(notes)})"
