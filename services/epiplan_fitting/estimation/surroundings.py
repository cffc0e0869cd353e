"""Explores a sum of squares around its minimum, for profile intervals and for draws of the parameters."""

import math
from collections.abc import Collection, Sequence

import numpy as np
from scipy import optimize, special

from epiplan.errors import NotSolvedError
from epiplan.models.parts import Parameter
from epiplan.tabular.arrays import Floats
from epiplan_fitting.estimation.least_squares import Residuals

_MOST_STEPS = 12
#: In logarithms: the longest step, and the distance at which a parameter counts as 0 or as without limit.
_LONGEST_STEP, _FAR = 2.0, 14.0
#: In units of the errors' variance: a fall in the sum of squares that is too small to pursue.
_CLOSE_ENOUGH = 0.01
_TRIAL_DRAWS = 20
#: A bend of this share of the draws' variance widens an interval by about a twentieth.
_SLIGHT = 0.1


class Surroundings:
    """Positive parameters are moved in logarithms, in which a ridge such as a x b = constant is straight."""

    def __init__(
        self, residuals: Residuals, parameters: Sequence[Parameter], best: Floats, linear: Collection[str] = ()
    ) -> None:
        self._residuals, self._best = residuals, best
        declared, self._lower, self._upper = np.array([(p.value, p.lower, p.upper) for p in parameters], np.float64).T
        self._logged = (self._lower >= 0) & (best > 1e-8 * declared) & [p.name not in linear for p in parameters]
        self._units = np.where(self._logged, best, 1.0)
        self._box = np.array([self._point(self._lower), self._point(self._upper)])
        self._errors, self._slopes = self._evaluate(np.zeros(len(best)))

    def interval(self, index: int, margin: float) -> tuple[float, float]:
        """Where the root of the rise in the least sum of squares, with this parameter held, reaches the margin."""
        lengths = np.linalg.norm(self._slopes, axis=0).clip(1e-300)
        column = np.linalg.pinv((self._slopes / lengths).T @ (self._slopes / lengths))[index] / lengths / lengths[index]
        low, high = (
            self._end(index, way * column / column[index], math.sqrt(column[index]), margin) for way in (-1, 1)
        )
        return low, high

    def draws(self, covariance: Floats, freedom: float, count: int) -> Floats:
        """[draw, parameter]. Each is the fit to errors shifted at random, so it keeps to the bounds and to any ridge.

        Where the residuals are nearly linear that fit is known without a search.
        """
        random, size = np.random.default_rng(0), len(self._best)
        levels = random.permuted(np.tile((np.arange(count) + 0.5) / count, (size + 1, 1)), axis=1).T
        normal = special.ndtri(levels[:, 1:])
        normal = normal @ np.linalg.inv(np.linalg.cholesky(normal.T @ normal / count)).T
        heavy = np.sqrt(freedom / special.chdtri(freedom, levels[:, :1])) if math.isfinite(freedom) else 1.0
        scales = np.sqrt(np.diag(covariance)).clip(1e-150)
        strengths, axes = np.linalg.eigh(covariance / np.outer(scales, scales))
        steps = heavy * normal @ (axes * np.sqrt(strengths.clip(0))).T * scales / self._units
        variance = float(np.mean(np.sum((steps @ self._slopes.T) ** 2, axis=1))) / size
        points = steps.clip(*self._box)
        if (
            np.abs(steps).max() > 1e-6
            and np.mean(list(map(self._bend, steps[:_TRIAL_DRAWS]))) > _SLIGHT * size * variance
        ):
            free, tolerance = np.ones(size, dtype=bool), 10 * _CLOSE_ENOUGH * variance
            points = np.array([self._descend(step, free, self._slopes @ step, tolerance)[0] for step in steps])
        return np.array([self._values(point) for point in points])

    def _bend(self, step: Floats) -> float:
        """The squared distance of the residuals from where their slopes point."""
        try:
            miss = self._evaluate(step.clip(*self._box))[0] - self._errors - self._slopes @ step
        except NotSolvedError:
            return math.inf
        return float(miss @ miss)

    def _end(self, index: int, direction: Floats, deviation: float, margin: float) -> float:
        way = int(direction[index] > 0)
        bound, room = (self._lower, self._upper)[way][index], abs(self._box[way, index])
        free, least = np.arange(len(direction)) != index, self._errors @ self._errors
        distance = min(margin * deviation, _LONGEST_STEP if self._logged[index] else math.inf)
        inside, outside = (0.0, 0.0), None
        for _ in range(_MOST_STEPS):
            if room < 1e-12:
                return float(bound)
            distance = min(distance, room)
            point, cost = self._descend(direction * distance, free, 0.0, _CLOSE_ENOUGH)
            rise = math.sqrt(max(float(cost - least), 0.0))
            if abs(rise - margin) < 0.01 * margin:
                break
            if rise > margin:
                outside = (distance, min(rise, 4 * margin))
            elif distance == room:
                return float(bound)
            else:
                inside, direction = (distance, rise), point / distance
            if outside:
                distance = inside[0] + (outside[0] - inside[0]) * (margin - inside[1]) / (outside[1] - inside[1])
            else:
                distance *= min(1.02 * margin / max(rise, 1e-9), 4.0)
        else:
            if outside is None:
                return float(bound)
        return float(self._values(direction * distance)[index])

    def _descend(
        self, start: Floats, free: np.ndarray, shift: Floats | float, tolerance: float
    ) -> tuple[Floats, float]:
        """Gauss-Newton on the shifted residuals, from the start or from the nearest point to it that can be solved."""
        longest = np.where(self._logged, _LONGEST_STEP, np.inf)
        point, cost = np.where(free, 0.0, start), math.inf
        step = (start - point).clip(-2 * longest, 2 * longest)
        for _ in range(_MOST_STEPS):
            trial = (point + step).clip(*self._box)
            try:
                errors, slopes = self._evaluate(trial)
                errors, slopes = errors - shift, slopes[:, free]
            except NotSolvedError:
                errors, slopes = np.full(1, np.inf), self._slopes
            if not errors @ errors < cost:
                step = step / 3
                continue
            point, cost, step = trial, float(errors @ errors), np.zeros(len(start))
            if not free.any():
                break
            lengths = np.linalg.norm(slopes, axis=0).clip(1e-100)
            limits = (self._box - point).clip(-longest, longest)[:, free] * lengths
            step[free] = optimize.lsq_linear(slopes / lengths, -errors, tuple(limits), method="bvls").x / lengths
            if (gain := cost - np.sum((errors + slopes @ step[free]) ** 2)) < tolerance:
                return point, cost - gain
        return point, cost

    def _evaluate(self, point: Floats) -> tuple[Floats, Floats]:
        values = self._values(point)
        errors, slopes = self._residuals(values)
        return errors, slopes * np.where(self._logged, values, 1.0)

    def _point(self, values: Floats) -> Floats:
        logs = np.log((values / self._units).clip(math.exp(-_FAR), math.exp(_FAR)))
        return np.where(self._logged, logs, values - self._best)

    def _values(self, point: Floats) -> Floats:
        values = np.where(self._logged, self._best * np.exp(point * self._logged), self._best + point)
        return np.asarray(values.clip(self._lower, self._upper))
