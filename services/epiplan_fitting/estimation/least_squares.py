"""Bounded least squares for any residual function, with the uncertainty of what it finds."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy import optimize, special

from epiplan.errors import NotSolvedError
from epiplan.models.parts import Parameter
from epiplan.tabular.arrays import Flags, Floats

#: From the parameters' values to the residuals and their Jacobian [residual, parameter]. May raise NotSolvedError.
Residuals = Callable[[Floats], tuple[Floats, Floats]]

CONFIDENCE = 0.9
_MOST_EVALUATIONS = 1000
#: A combination of parameters whose effect is below this share of the strongest one's has no effect.
_FLAT = 1e-6
UNSETTLED = (
    f"The fit did not settle in {_MOST_EVALUATIONS:,} steps. Start nearer the answer, narrow the bounds "
    "or fit fewer parameters."
)


@dataclass(frozen=True)
class Estimate:
    value: float
    #: A 90% interval, cut at the bounds. For a parameter that is not `determined`, the bounds themselves.
    low: float
    high: float
    #: False if other values fit exactly as well.
    determined: bool
    at_bound: bool

    @property
    def identified(self) -> bool:
        """Whether the data say anything useful: the interval is narrower than twice the value, or hugs a bound."""
        return self.determined and (self.at_bound or self.high - self.low < 2 * abs(self.value))


@dataclass(frozen=True)
class Solution:
    estimates: dict[str, Estimate]
    #: In the order of `estimates`. It leaves out the directions that the data do not determine.
    covariance: Floats
    degrees_of_freedom: int
    #: How many searches settled, and how many of them here.
    starts: int = 1
    starts_agreeing: int = 1

    @property
    def values(self) -> dict[str, float]:
        return {name: estimate.value for name, estimate in self.estimates.items()}

    @property
    def undetermined(self) -> list[str]:
        return [name for name, estimate in self.estimates.items() if not estimate.determined]

    @property
    def warnings(self) -> list[str]:
        warnings = [undetermined_warning(self.undetermined)] if self.undetermined else []
        for name, estimate in self.estimates.items():
            if estimate.determined and estimate.at_bound:
                warnings.append(bound_warning(name, estimate))
            elif estimate.determined and not estimate.identified:
                warnings.append(
                    f"The data barely identify {name}: its {CONFIDENCE:.0%} interval runs from {estimate.low:.3g} "
                    f"to {estimate.high:.3g}."
                )
        return warnings


def minimize(
    residuals: Residuals, parameters: Sequence[Parameter], restarts: int = 0, starts: Sequence[Floats] = ()
) -> Solution:
    """The best local minimum that is reached from the parameters' values, `restarts` random points and `starts`."""
    others = [*other_starts(parameters, restarts), *starts]
    (values, *equals), settled = _minima(residuals, parameters, others) if parameters else ([np.empty(0)], 1)
    errors, jacobian = residuals(values)
    # A residual that is zero all around, such as that of a range which holds the fit, carries no information.
    informative = jacobian.any(axis=1)
    covariance, determined, freedom = _uncertainty(errors[informative], jacobian[informative])
    margins = special.stdtrit(max(freedom, 1), (1 + CONFIDENCE) / 2) * np.sqrt(np.diag(covariance))
    margins[~determined | (freedom < 1)] = np.inf
    for other in equals:
        margins[np.abs(other - values) > np.maximum(margins, 0.01 * np.abs(values))] = np.inf
    estimates = {
        parameter.name: _estimate(parameter, float(value), float(margin))
        for parameter, value, margin in zip(parameters, values, margins, strict=True)
    }
    return Solution(estimates, covariance, freedom, settled, 1 + len(equals))


def other_starts(parameters: Sequence[Parameter], count: int) -> list[Floats]:
    """Within a factor of ten of the given values, as a bound is often far wider than what is plausible."""
    first, lower, upper = _columns(parameters)
    sizes, random = np.where(first == 0, np.minimum(upper, 10.0) / 10, first), np.random.default_rng(0)
    ends = np.sort([sizes / 10, sizes * 10], axis=0).clip(lower, upper)
    return [ends[0] + (ends[1] - ends[0]) * random.random(len(first)) ** 3 for _ in range(count)]


def _columns(parameters: Sequence[Parameter]) -> tuple[Floats, Floats, Floats]:
    first, lower, upper = np.array([(p.value, p.lower, p.upper) for p in parameters], np.float64).reshape(-1, 3).T
    return first.clip(lower, upper), lower, upper


def _minima(
    residuals: Residuals, parameters: Sequence[Parameter], others: Sequence[Floats]
) -> tuple[list[Floats], int]:
    """Each minimum that is as good as the best, in the order found, and how many searches settled."""
    minima = [search(residuals, parameters, _columns(parameters)[0], _MOST_EVALUATIONS)]
    for start in others:
        with contextlib.suppress(NotSolvedError):
            minima.append(search(residuals, parameters, start, _MOST_EVALUATIONS // 10))
    costs = [(float(np.sum(residuals(values)[0] ** 2)), values) for values in minima if values is not None]
    if not costs:
        raise NotSolvedError(UNSETTLED)
    least = min(cost for cost, _ in costs)
    return [values for cost, values in costs if cost <= least * (1 + 1e-6) + 1e-14], len(costs)


def search(
    residuals: Residuals,
    parameters: Sequence[Parameter],
    first: Floats,
    most_evaluations: int,
    tolerance: float = 1e-11,
) -> Floats | None:
    """The minimum that a trust-region search reaches from `first`, or None if it does not settle."""
    _, lower, upper = _columns(parameters)
    count = len(residuals(first)[0])
    # Searching in units of the starting values lets one tolerance serve a rate and a head count alike.
    units = np.where(first == 0, 1.0, np.abs(first))

    @lru_cache(maxsize=1)
    def evaluate(point: tuple[float, ...]) -> tuple[Floats, Floats]:
        try:
            errors, jacobian = residuals(units * point)
        except NotSolvedError:
            # The search answers an infinite residual with a shorter step.
            return np.full(count, np.inf), np.zeros((count, len(point)))
        return errors, jacobian * units

    found = optimize.least_squares(
        lambda point: evaluate(tuple(point))[0],
        first / units,
        jac=lambda point: evaluate(tuple(point))[1],
        bounds=(lower / units, upper / units),
        ftol=tolerance,
        xtol=1e-11,
        gtol=1e-13,
        max_nfev=most_evaluations,
    )
    if not found.success:
        return None
    # The search stays strictly inside the bounds, so it only comes very near one that holds it back.
    values: Floats = found.x * units
    for bound in (lower, upper):
        values = np.where(np.abs(values - bound) < 1e-9 * units, bound, values)
    if (values != found.x * units).any():
        try:
            residuals(values)
        except NotSolvedError:
            # The bound itself may be impossible, as a rate of 0 is in a ratio.
            return np.asarray(found.x * units)
    return values


def directions(jacobian: Floats) -> tuple[Floats, Floats, Flags]:
    """A basis of the residuals that the parameters can move; each residual's pull on each; which are determined."""
    lengths = np.linalg.norm(jacobian, axis=0)
    lengths[lengths == 0] = 1.0
    left, strengths, right = np.linalg.svd(jacobian / lengths, full_matrices=False)
    kept = strengths > _FLAT * strengths.max(initial=0.0)
    left, strengths, right = left[:, kept], strengths[kept], right[kept]
    return left, (right.T / strengths) @ left.T / lengths[:, None], (right**2).sum(axis=0) > 1 - 1e-6


def _uncertainty(errors: Floats, jacobian: Floats) -> tuple[Floats, Flags, int]:
    """The sandwich covariance (HC3), which allows errors of unequal size; which parameters it covers; its freedom."""
    left, influence, determined = directions(jacobian)
    freedom = len(errors) - left.shape[1]
    slack = 1 - (left**2).sum(axis=1)
    # An observation that alone sets a parameter is fitted exactly, so its own residual says nothing of its error.
    variances = np.where(slack > 0.01, (errors / slack.clip(0.01)) ** 2, errors @ errors / max(freedom, 1))
    return (influence * variances) @ influence.T, determined, freedom


def _estimate(parameter: Parameter, value: float, margin: float) -> Estimate:
    return Estimate(
        value,
        low=max(value - margin, parameter.lower),
        high=min(value + margin, parameter.upper),
        determined=bool(np.isfinite(margin)),
        at_bound=value in (parameter.lower, parameter.upper),
    )


def undetermined_warning(names: Sequence[str]) -> str:
    return (
        f"The data cannot identify {', '.join(names)}: other values fit as well, or no observation is left "
        "over to measure the error. Hold a parameter fixed or add observations."
    )


def bound_warning(name: str, estimate: Estimate) -> str:
    return f"{name} rests on its bound of {estimate.value:g}, so the bound sets it, not the data."
