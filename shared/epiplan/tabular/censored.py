"""Counts that are known only as a range."""

import numpy as np

from epiplan.tabular.arrays import Floats

#: CDC withholds counts of deaths up to this, and so does epiplan.
MOST_SUPPRESSED = 9
LEAST_SHOWN = MOST_SUPPRESSED + 1


def mean_within(mean: Floats, low: Floats, high: Floats) -> Floats:
    """The mean of a Poisson count, given that it lies from `low` to `high`."""
    result, ranged = low.astype(float), high > low
    if ranged.any():
        counts = low[ranged, None] + np.arange((high - low)[ranged].max() + 1)
        steps = np.log(np.maximum(mean[ranged, None], 1e-300)) - np.log(np.maximum(counts, 1))
        logs = np.where(counts <= high[ranged, None], steps.cumsum(axis=1), -np.inf)
        chances = np.exp(logs - logs.max(axis=1, keepdims=True))
        result[ranged] = (chances * counts).sum(axis=1) / chances.sum(axis=1)
    return result
