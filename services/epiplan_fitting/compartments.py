"""Fits a declared compartment model to observations of its outputs."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epiplan.errors import InvalidInputError
from epiplan.models.declaration import Model
from epiplan.models.ode import solve_with_jacobian
from epiplan.v1.model_pb2 import FitError
from epiplan_fitting.least_squares import Array, Solution, minimize


@dataclass(frozen=True)
class Observations:
    """Each observation lies between `low` and `high`, both [time, quantity]: equal if it is exact, NaN if missing."""

    #: Ascending. The model starts at the first, whether or not anything is observed then.
    times: Array
    #: Names among the model's outputs.
    quantities: tuple[str, ...]
    low: Array
    high: Array

    @property
    def seen(self) -> NDArray[np.bool_]:
        return ~np.isnan(self.low)

    @property
    def scales(self) -> Array:
        """Each quantity's mean size, a range counting as its middle. One that is always 0 borrows the smallest."""
        means = np.nansum(np.abs(self.low + self.high) / 2, axis=0) / self.seen.sum(axis=0).clip(1)
        return np.where(means > 0, means, min(means[means > 0], default=1.0))

    def misses(self, predicted: Array) -> Array:
        """How far each prediction lies above (positive) or below what was observed."""
        return np.asarray(predicted - predicted.clip(self.low, self.high))


@dataclass(frozen=True)
class Fit:
    #: Every parameter of the model, fitted or not.
    parameters: dict[str, float]
    solution: Solution
    #: The fitted model at the observations' times, as [time, output] and as [time, observed quantity].
    path: Array
    predicted: Array


def fit_compartments(
    model: Model, observations: Observations, start: ArrayLike | None = None, held: Mapping[str, float] | None = None
) -> Fit:
    """Minimise the squared misses, each divided by its quantity's mean. `held` fixes parameters at given values."""
    held = dict(held or {})
    for name in held:
        model.parameter(name)
    seen = observations.seen
    if not seen.any():
        raise InvalidInputError("There are no observations to fit to.")
    free = {index: parameter for index, parameter in enumerate(model.fitted) if parameter.name not in held}
    columns = [model.outputs.index(name) for name in observations.quantities]
    scales = np.broadcast_to(observations.scales, seen.shape)[seen]

    def residuals(values: Array) -> tuple[Array, Array]:
        trial = held | {parameter.name: value for parameter, value in zip(free.values(), values, strict=True)}
        path, jacobian = solve_with_jacobian(model, observations.times, trial, start)
        predicted = path[:, columns]
        inside = ((observations.low < predicted) & (predicted < observations.high))[seen]
        slopes = jacobian[:, columns][seen][:, list(free)] * (~inside / scales)[:, None]
        return observations.misses(predicted)[seen] / scales, slopes

    solution = minimize(residuals, list(free.values()))
    parameters = model.defaults | held | solution.values
    path, _ = solve_with_jacobian(model, observations.times, parameters, start)
    return Fit(parameters, solution, path, path[:, columns])


def fit_errors(observations: Observations, predicted: Array, population: ArrayLike = 1.0) -> list[FitError]:
    """MAPE and pMAPE of each quantity. `population` is in the model's units: one number, or one for each time.

    A miss of a range is measured from its nearer end. MAPE leaves out observations of 0, where it has no meaning.
    """
    misses = np.abs(observations.misses(predicted))
    nearest = np.abs(predicted.clip(observations.low, observations.high))
    population = np.broadcast_to(np.asarray(population, dtype=np.float64), observations.times.shape)

    def percent(parts: Array, wholes: Array) -> float:
        return 100 * float(np.mean(parts[wholes > 0] / wholes[wholes > 0])) if (wholes > 0).any() else 0.0

    return [
        FitError(
            quantity=name,
            mape=percent(miss[seen], observed[seen]),
            pmape=percent(miss[seen], population[seen]),
            observations=int(seen.sum()),
        )
        for name, seen, miss, observed in zip(
            observations.quantities, observations.seen.T, misses.T, nearest.T, strict=True
        )
    ]
