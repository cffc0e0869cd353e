"""Fits any declared model to a table of observations."""

import numpy as np
import pandas as pd

from epiplan.errors import InvalidInputError, LimitExceededError
from epiplan.models.declaration import Model
from epiplan.models.faults import choices
from epiplan.models.fits import COUNT_LIKELIHOODS, MOST_DRAWS
from epiplan.runtime.work.task import Task
from epiplan.studies.model.builtin import load_model
from epiplan.studies.model.data import read_data, when
from epiplan.v1.model_pb2 import FitModelRequest, ModelFit
from epiplan.wire.messages import optional
from epiplan.wire.rules import require_valid
from epiplan_fitting.estimation.observations import Observations
from epiplan_fitting.estimation.problem import Problem
from epiplan_fitting.model.backtest import backtest
from epiplan_fitting.model.fit import fit

_RESTARTS = 8
_DRAWS = MOST_DRAWS
_MOST_TIMES = 2000
#: Observed times x outputs x (fitted parameters + 1), which is the size of one solution.
_MOST_VALUES = 25_000_000


def fit_model(request: FitModelRequest, task: Task) -> ModelFit:
    require_valid(request)
    message, table = read_data(request.model, task.read_table(request.observations))
    model = load_model(message).with_values(request.parameters)
    if request.likelihood in COUNT_LIKELIHOODS:
        _require_counts(table)
    problem = Problem(model, _observations(model, table))
    result = fit(problem, request.likelihood, _RESTARTS, _DRAWS)
    result.held.update(request.parameters)
    if request.HasField("backtest"):
        origins, horizon = optional(request.backtest, "origins", 5), optional(request.backtest, "horizon", 3)
        scored, warnings = backtest(problem, request.likelihood, _RESTARTS, origins, horizon, task.progress)
        result.backtest.CopyFrom(task.write_table("backtest", scored))
        result.warnings.extend(warnings)
    return result


def _require_counts(table: pd.DataFrame) -> None:
    for end in ("low", "high"):
        for row in table[(table[end] - table[end].round()).abs() > 1e-9].head(1).to_dict("records"):
            raise InvalidInputError(
                f"{row['file']}, row {row['row']}, column {row['quantity']}: {row[end]:g} is not a count. "
                "This likelihood needs whole numbers; least squares takes any.",
                field="observations",
            )


def _in_another_case(given: set[str], known: set[str]) -> dict[str, str]:
    """The model's name for each header that differs from just one of them in letter case."""
    alike = {name: [one for one in known - given if one.lower() == name.lower()] for name in given - known}
    return {name: found[0] for name, found in alike.items() if len(found) == 1}


def _observations(model: Model, table: pd.DataFrame) -> Observations:
    if table.empty:
        raise InvalidInputError("The data holds the model's tables, but no observations.", field="observations")
    table = table.replace({"quantity": _in_another_case(set(table["quantity"]), set(model.output_periods))})
    for first in table.sort_values("time").drop_duplicates("quantity").to_dict("records"):
        name = first["quantity"]
        if name not in model.output_periods:
            raise InvalidInputError(
                f"{first['file']}, column {name}: the model has no such compartment or quantity. "
                f"It has: {choices(model.outputs)}.",
                field="observations",
            )
        period = model.output_periods[name]
        if first["time"] - period < model.start_time - 1e-9 * period:
            counted = f", counted over the {period:g} before it," if period else ""
            start = "start_date" if pd.notna(first.get("date")) else f"start_time, {model.start_time:g}"
            raise InvalidInputError(
                f"{first['file']}, row {first['row']}, column {name}: {when(first)}{counted} reaches back "
                f"before the model's {start}.",
                field="observations",
            )
    times = np.union1d([model.start_time], table["time"])
    most = min(_MOST_TIMES, _MOST_VALUES // (len(model.outputs) * (len(model.fitted) + 1)))
    if len(times) > most:
        raise LimitExceededError(
            f"A fit of this model takes observations at up to {most:,} times.", field="observations"
        )
    observed = set(table["quantity"])
    names = [name for name in model.outputs if name in observed]
    low, high = (
        table.pivot(index="time", columns="quantity", values=end).reindex(times)[names].to_numpy()
        for end in ("low", "high")
    )
    return Observations(times, tuple(names), low, high)
