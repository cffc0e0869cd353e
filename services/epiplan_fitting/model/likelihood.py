"""Fits a declared model to counts by maximum likelihood, with intervals from the likelihood's profile."""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from epiplan.errors import NotSolvedError
from epiplan.tabular.arrays import Floats
from epiplan_fitting.estimation import counts
from epiplan_fitting.estimation.least_squares import CONFIDENCE, UNSETTLED, Estimate, Solution, directions, search
from epiplan_fitting.estimation.problem import Problem
from epiplan_fitting.estimation.surroundings import Surroundings

#: A moderate scatter lets early and late counts both steer the first search.
_FIRST_SIZE = 10.0
_MOST_ROUNDS = 12
#: In log likelihood.
_SETTLED, _SAME = 1e-5, 1e-3


@dataclass(frozen=True)
class CountFit:
    solution: Solution
    log_likelihood: float
    #: For each observation: the likeliest size, and the smaller one that the intervals use.
    sizes: Floats
    cautious_sizes: Floats
    surroundings: Surroundings | None


@dataclass(frozen=True)
class _Peak:
    values: Floats
    sizes: Floats
    height: float


def fit_counts(problem: Problem, overdispersed: bool, others: Sequence[Floats]) -> CountFit:
    parameters, first = problem.model.fitted, np.array([p.value for p in problem.model.fitted])
    peaks = [_climb(problem, first, overdispersed, 1000)]
    for start in others if parameters else ():
        with contextlib.suppress(NotSolvedError):
            peaks.append(_climb(problem, start, overdispersed, 100))
    if not (settled := [peak for peak in peaks if peak]):
        raise NotSolvedError(UNSETTLED)
    best = max(settled, key=lambda peak: peak.height)
    equals = [peak.values for peak in settled if peak.height > best.height - _SAME]

    jacobian = problem.deviances(best.sizes)(best.values)[1]
    left, _, determined = directions(jacobian)
    freedom = len(jacobian) - left.shape[1]
    cautious = _sizes(problem, best.values, (left**2).sum(axis=1)) if overdispersed else best.sizes
    centre = best.values
    if overdispersed and parameters:
        moved = search(problem.deviances(cautious), parameters, best.values, 100)
        centre = centre if moved is None else moved
    # The scatter of a Poisson count is known, so it needs no observations left over to measure it.
    margin = special.stdtrit(max(freedom, 1) if overdispersed else 1e9, (1 + CONFIDENCE) / 2)
    residuals = problem.deviances(cautious)
    around = Surroundings(residuals, parameters, centre, problem.timing) if parameters else None
    estimates = {}
    for index, (parameter, value) in enumerate(zip(parameters, best.values.tolist(), strict=True)):
        known = bool(determined[index]) and freedom >= overdispersed
        low, high = around.interval(index, margin) if around and known else (parameter.lower, parameter.upper)
        low, high, slack = min(low, value), max(high, value), 0.01 * abs(value)
        known = known and math.isfinite(high - low) and all(low - slack <= e[index] <= high + slack for e in equals)
        estimates[parameter.name] = Estimate(value, low, high, known, value in (parameter.lower, parameter.upper))
    influence = directions(residuals(centre)[1])[1]
    solution = Solution(estimates, influence @ influence.T, freedom, len(settled), len(equals))
    return CountFit(solution, best.height, best.sizes, cautious, around)


def _climb(problem: Problem, values: Floats, overdispersed: bool, most_evaluations: int) -> _Peak | None:
    """Fits the parameters and the sizes in turn. The two hardly affect each other, so a few rounds are enough."""
    peak = _Peak(values, np.full(len(problem.low), _FIRST_SIZE if overdispersed else counts.POISSON), -math.inf)
    for _ in range(_MOST_ROUNDS):
        if len(values):
            found = search(problem.deviances(peak.sizes), problem.model.fitted, peak.values, most_evaluations, 1e-9)
            if found is None:
                return None
            peak = replace(peak, values=found)
        sizes = _sizes(problem, peak.values) if overdispersed else peak.sizes
        height = float(counts.log_likelihoods(problem.low, problem.high, problem.predict(peak.values)[0], sizes).sum())
        gain, peak = height - peak.height, _Peak(peak.values, sizes, height)
        if not overdispersed or gain < _SETTLED:
            break
    return peak


def _sizes(problem: Problem, values: Floats, leverages: Floats | None = None) -> Floats:
    means, sizes = problem.predict(values)[0], np.empty(len(problem.low))
    for rows in problem.groups.values():
        own = None if leverages is None else leverages[rows]
        sizes[rows] = counts.likeliest_size(problem.low[rows], problem.high[rows], means[rows], own)
    return sizes
