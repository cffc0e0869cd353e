"""A declared model beside its observations, as residuals for a search."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from epiplan.models.declaration import Model
from epiplan.models.expressions import split_subscripts
from epiplan.models.ode import solve_with_jacobian
from epiplan.tabular.arrays import Floats
from epiplan_fitting.estimation.counts import deviance_residuals
from epiplan_fitting.estimation.least_squares import Residuals, other_starts
from epiplan_fitting.estimation.observations import Observations


@dataclass(frozen=True)
class Problem:
    """Arrays over the observations run through them time by time."""

    model: Model
    observations: Observations
    #: The compartments' sizes at the first time. Default: the declared ones.
    start: ArrayLike | None = None

    @cached_property
    def columns(self) -> list[int]:
        places = {name: index for index, name in enumerate(self.model.outputs)}
        return [places[name] for name in self.observations.quantities]

    @cached_property
    def low(self) -> Floats:
        return self.observations.low[self.observations.seen]

    @cached_property
    def high(self) -> Floats:
        return self.observations.high[self.observations.seen]

    @cached_property
    def groups(self) -> dict[str, np.ndarray]:
        """Which observations belong to each declared compartment or quantity, over all its strata."""
        names = np.array([split_subscripts(name)[0] for name in self.observations.quantities])
        each = names[np.nonzero(self.observations.seen)[1]]
        return {name: each == name for name in dict.fromkeys(each.tolist())}

    @cached_property
    def timing(self) -> list[str]:
        """The fitted parameters that set the time of a switch."""
        return [p.name for p in self.model.fitted if split_subscripts(p.name)[0] in self.model.timing]

    def solve(self, values: Floats) -> tuple[Floats, Floats]:
        named = {parameter.name: value for parameter, value in zip(self.model.fitted, values, strict=True)}
        return solve_with_jacobian(self.model, self.observations.times, named, self.start)

    def predict(self, values: Floats) -> tuple[Floats, Floats]:
        """What the model expects of each observation, and its derivatives by the fitted parameters."""
        rows, columns = np.nonzero(self.observations.seen)
        path, jacobian = self.solve(values)
        return path[rows, np.array(self.columns)[columns]], jacobian[rows, np.array(self.columns)[columns]]

    def squares(self) -> Residuals:
        """Each miss divided by its quantity's mean. A value inside an observed range is no miss."""
        scales = self.observations.scales[np.nonzero(self.observations.seen)[1]]

        def residuals(values: Floats) -> tuple[Floats, Floats]:
            means, slopes = self.predict(values)
            inside = (self.low < means) & (means < self.high)
            return (means - means.clip(self.low, self.high)) / scales, slopes * (~inside / scales)[:, None]

        return residuals

    def deviances(self, sizes: Floats) -> Residuals:
        def residuals(values: Floats) -> tuple[Floats, Floats]:
            means, slopes = self.predict(values)
            errors, weights = deviance_residuals(self.low, self.high, means, sizes)
            return errors, slopes * weights[:, None]

        return residuals

    def starts(self, count: int) -> list[Floats]:
        """Besides the declared values. A switch is tried all over the observed time, since outside it has no pull."""
        starts = other_starts(self.model.fitted, count)
        random, times = np.random.default_rng(1), self.observations.times
        last = times[self.observations.seen.any(axis=1)][-1]
        for column, parameter in enumerate(self.model.fitted):
            if parameter.name in self.timing:
                low, high = max(parameter.lower, times[0]), min(parameter.upper, last)
                # A delay after some other time may lie outside the observed times by nature.
                low, high = (low, high) if low < high else (parameter.lower, parameter.lower + last - times[0])
                for start, place in zip(starts, random.permutation(count), strict=True):
                    start[column] = np.clip(
                        low + (high - low) * (place + 0.5) / count, parameter.lower, parameter.upper
                    )
        return starts
