"""Fits a declared compartment model to observations of its outputs."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from epiplan.errors import InvalidInputError
from epiplan.models.declaration import Model
from epiplan.tabular.arrays import Floats
from epiplan_fitting.estimation.least_squares import Solution, minimize
from epiplan_fitting.estimation.observations import Observations
from epiplan_fitting.estimation.problem import Problem


@dataclass(frozen=True)
class Fit:
    #: Every parameter of the model, fitted or not.
    parameters: dict[str, float]
    solution: Solution
    #: The fitted model at the observations' times, as [time, observed quantity].
    predicted: Floats


def fit_compartments(
    model: Model,
    observations: Observations,
    start: ArrayLike | None = None,
    held: Mapping[str, float] | None = None,
) -> Fit:
    """By least squares. `held` fixes parameters at given values, with no need to compile the model again."""
    held = dict(held or {})
    model = model.with_values({name: value for name, value in held.items() if not model.parameter(name).fitted})
    if not observations.seen.any():
        raise InvalidInputError("There are no observations to fit to.")
    problem = Problem(model, observations, start)
    squares, free = problem.squares(), [index for index, one in enumerate(model.fitted) if one.name not in held]

    def residuals(values: Floats) -> tuple[Floats, Floats]:
        trial = np.array([held.get(parameter.name, 0.0) for parameter in model.fitted], np.float64)
        trial[free] = values
        errors, slopes = squares(trial)
        return errors, slopes[:, free]

    solution = minimize(residuals, [model.fitted[index] for index in free])
    parameters = model.defaults | held | solution.values
    path = problem.solve(np.array([parameters[parameter.name] for parameter in model.fitted]))[0]
    return Fit(parameters, solution, path[:, problem.columns])
