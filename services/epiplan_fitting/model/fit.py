"""Fits a declared model under any likelihood, and says what the data do and do not fix."""

import math
from collections.abc import Iterator, Mapping

import numpy as np
from scipy import special

from epiplan.models.fits import COUNT_LIKELIHOODS
from epiplan.models.parts import Parameter
from epiplan.tabular.arrays import Floats
from epiplan.text.wording import some
from epiplan.v1 import model_pb2 as pb
from epiplan_fitting.estimation import counts
from epiplan_fitting.estimation.least_squares import (
    CONFIDENCE,
    Estimate,
    Solution,
    bound_warning,
    minimize,
    undetermined_warning,
)
from epiplan_fitting.estimation.observations import fit_errors, fit_noise, streaky
from epiplan_fitting.estimation.problem import Problem
from epiplan_fitting.estimation.surroundings import Surroundings
from epiplan_fitting.model.likelihood import CountFit, fit_counts

#: An interval that fills this share of a parameter's bounds adds little to them.
_MOST_OF_THE_RANGE = 0.8


def fit(problem: Problem, likelihood: pb.Likelihood, restarts: int, draws: int) -> pb.ModelFit:
    model, observations, starts = problem.model, problem.observations, problem.starts(restarts)
    overdispersed = likelihood == pb.LIKELIHOOD_NEGATIVE_BINOMIAL
    counted = fit_counts(problem, overdispersed, starts) if likelihood in COUNT_LIKELIHOODS else None
    solution = counted.solution if counted else minimize(problem.squares(), model.fitted, starts=starts)
    values = np.array(list(solution.values.values()))
    path = problem.solve(values)[0]
    predicted, freedom = path[:, problem.columns], solution.degrees_of_freedom
    doubts = {p.name: _doubt(p, solution.estimates[p.name], p.name in problem.timing) for p in model.fitted}
    result = pb.ModelFit(
        estimates=[_parameter(name, estimate, doubts[name]) for name, estimate in solution.estimates.items()],
        degrees_of_freedom=freedom,
        noise=_count_noise(problem, counted) if counted else fit_noise(observations, predicted, freedom),
        errors=fit_errors(observations, predicted, path[:, : len(model.compartments)].sum(axis=1)),
        last_time=observations.times[-1],
        likelihood=likelihood or pb.LIKELIHOOD_LEAST_SQUARES,
        starts=solution.starts,
        starts_agreeing=solution.starts_agreeing,
    )
    if model.fitted and not solution.undetermined:
        result.covariance.extend(solution.covariance.ravel())
        around = (
            counted.surroundings if counted else Surroundings(problem.squares(), model.fitted, values, problem.timing)
        )
        if around and draws:
            tails = math.inf if likelihood == pb.LIKELIHOOD_POISSON else freedom
            result.draws.extend(around.draws(solution.covariance, tails, draws).ravel())
    result.warnings.extend(_parameter_warnings(solution, doubts))
    if counted:
        result.log_likelihood = counted.log_likelihood
        for name, rows in problem.groups.items() if overdispersed else ():
            result.dispersions.add(quantity=name, size=counted.sizes[rows][0])
        result.warnings.extend(_count_warnings(problem, predicted, freedom, overdispersed))
    # Among many strata, a few are streaky by chance.
    if len(names := streaky(observations, predicted)) > len(observations.quantities) // 20:
        result.warnings.append(
            f"The model misses {some(names)} on one side for long stretches, so its intervals are too narrow. "
            "Fit new counts in place of running totals, or add to the model what it leaves out."
        )
    return result


def _parameter_warnings(solution: Solution, doubts: Mapping[str, str]) -> Iterator[str]:
    if not solution.estimates:
        yield "No parameter is marked fitted = true, so the model is only compared with the observations."
    if solution.undetermined:
        yield undetermined_warning(solution.undetermined)
    yield from filter(None, doubts.values())


def _parameter(name: str, estimate: Estimate, doubt: str) -> pb.ModelFit.Parameter:
    low, high = (estimate.low, estimate.high) if estimate.determined else (None, None)
    identified = estimate.determined and not doubt
    return pb.ModelFit.Parameter(name=name, value=estimate.value, low=low, high=high, identified=identified)


def _doubt(parameter: Parameter, estimate: Estimate, is_time: bool) -> str:
    """Why a parameter that is determined still does not count as identified, if it does not."""
    name, low, high = parameter.name, estimate.low, estimate.high
    interval = f"its {CONFIDENCE:.0%} interval runs from {low:.4g} to {high:.4g}"
    if not estimate.determined:
        return ""
    if estimate.at_bound:
        return bound_warning(name, estimate)
    if low <= parameter.lower or high >= parameter.upper:
        return f"The data do not fix {name}: {interval}, where only a bound stops it."
    # A time's size says nothing, as its zero is arbitrary.
    widest = math.inf if is_time else 2 * abs(estimate.value)
    if high - low >= min(widest, _MOST_OF_THE_RANGE * (parameter.upper - parameter.lower)):
        return f"The data barely identify {name}: {interval}."
    return ""


def _count_noise(problem: Problem, counted: CountFit) -> list[pb.ModelFit.Noise]:
    sizes = {name: counted.cautious_sizes[rows][0] for name, rows in problem.groups.items()}
    each = {name: sizes.get(name.partition("[")[0], counts.POISSON) for name in problem.observations.quantities}
    return [pb.ModelFit.Noise(quantity=q, linear=1, quadratic=(k < counts.POISSON) / k) for q, k in each.items()]


def _count_warnings(problem: Problem, predicted: Floats, freedom: int, overdispersed: bool) -> Iterator[str]:
    observations = problem.observations
    for row, column in np.argwhere((observations.low > 0) & (predicted < 100 * counts.LEAST_MEAN))[:1]:
        yield (
            f"The model allows no {observations.quantities[column]} at time {observations.times[row]:g}, where "
            f"{observations.low[row, column]:g} were seen. That distorts the fit: change the model or drop the row."
        )
    if not overdispersed and freedom > 0:
        sizes = np.full(len(problem.low), counts.POISSON)
        errors = counts.deviance_residuals(problem.low, problem.high, predicted[observations.seen], sizes)[0]
        if (total := errors @ errors) > max(1.5 * freedom, special.chdtri(freedom, 0.001)):
            yield (
                f"The counts scatter {total / freedom:.2g} times as much as Poisson counts do, so the intervals are "
                "too narrow. Use --likelihood negative-binomial."
            )
