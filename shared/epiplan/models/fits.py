"""What a fit gives to those who use it: values for the parameters, and draws from their uncertainty."""

from collections.abc import Collection

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.models.declaration import Model
from epiplan.tabular.arrays import Floats
from epiplan.v1 import model_pb2 as pb

COUNT_LIKELIHOODS = (pb.LIKELIHOOD_POISSON, pb.LIKELIHOOD_NEGATIVE_BINOMIAL)
MOST_DRAWS = 400


def values_of(fit: pb.ModelFit) -> dict[str, float]:
    """Those that it held, and those that it found."""
    return dict(fit.held) | {estimate.name: estimate.value for estimate in fit.estimates}


def draws_of(fit: pb.ModelFit, model: Model, held: Collection[str] = ()) -> list[dict[str, float]]:
    """Empty if the fit has no intervals. Parameters that are `held` are no longer uncertain."""
    names = [estimate.name for estimate in fit.estimates]
    if not names:
        # With nothing fitted, only the observations scatter.
        return [{}] if fit.degrees_of_freedom > 0 else []
    if len(fit.draws) % len(names) or len(fit.covariance) not in (0, len(names) ** 2):
        raise InvalidInputError("The covariance and the draws need a column for each estimate.", field="fit.covariance")
    rows = np.reshape(fit.draws, (-1, len(names)))[:MOST_DRAWS]
    if not fit.draws and fit.covariance and fit.degrees_of_freedom > 0:
        rows = _from_covariance(fit, model)
    return [{name: value for name, value in zip(names, row, strict=True) if name not in held} for row in rows.tolist()]


def _from_covariance(fit: pb.ModelFit, model: Model) -> Floats:
    """Student's t, cut at the bounds, for a fit that was stored without draws."""
    random, size, freedom = np.random.default_rng(0), len(fit.estimates), fit.degrees_of_freedom
    covariance = np.reshape(fit.covariance, (size, size))
    steps = random.multivariate_normal(np.zeros(size), covariance, MOST_DRAWS, check_valid="ignore")
    steps /= np.sqrt(random.chisquare(freedom, (MOST_DRAWS, 1)) / freedom)
    parameters = [model.parameter(estimate.name, "fit") for estimate in fit.estimates]
    drawn = steps + np.array([estimate.value for estimate in fit.estimates])
    return np.asarray(drawn.clip([one.lower for one in parameters], [one.upper for one in parameters]))
