"""How often a fit's 90% intervals hold the values behind seeded, simulated outbreaks."""

import itertools
import multiprocessing
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from bench.figure import Figure
from epiplan.studies.model.builtin import load_model
from epiplan.v1 import model_pb2 as pb
from epiplan_fitting.estimation.observations import Observations
from epiplan_fitting.estimation.problem import Problem
from epiplan_fitting.model.fit import fit
from tests.support.models import SEIR, message_of
from tests.support.textbook import SCHOOL, TRUTH, boys_in_bed, counts_around, weekly_cases

_OUTBREAKS = 200
_DAILY, _WEEKLY = "14 daily counts", "18 weekly counts"
#: With the size of the simulated counts.
_LIKELIHOODS = {"Poisson": (pb.LIKELIHOOD_POISSON, None), "negative binomial": (pb.LIKELIHOOD_NEGATIVE_BINOMIAL, 10)}


def measure() -> Iterator[Figure]:
    """Nothing here is timed, so two cases run at once."""
    designs, likelihoods = zip(*itertools.product((_DAILY, _WEEKLY), _LIKELIHOODS), strict=True)
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        yield from pool.map(_coverage, designs, likelihoods)


def _coverage(design: str, name: str) -> Figure:
    """One start is enough here, and the parameters' intervals need no draws."""
    if design == _DAILY:
        model, quantity, truth = load_model(SCHOOL), "I", {"beta": 1.7, "gamma": 0.5}
        times, means = np.arange(1.0, 15), boys_in_bed(**truth)
    else:
        model, quantity, truth = load_model(message_of(SEIR)), "cases", TRUTH
        times, means = weekly_cases()[["time", "cases"]].to_numpy().T
    likelihood, size = _LIKELIHOODS[name]
    random, held = np.random.default_rng(2026), []
    for _ in range(_OUTBREAKS):
        counts = np.append(np.nan, counts_around(means, size, random))[:, None]
        problem = Problem(model, Observations(np.append(0.0, times), (quantity,), counts, counts))
        held.append([e.low <= truth[e.name] <= e.high for e in fit(problem, likelihood, 0, 0).estimates])
    each = ", ".join(f"{one} {share:.1%}" for one, share in zip(truth, np.mean(held, axis=0), strict=True))
    return Figure(f"{design}, {name}: intervals that hold the truth ({each})", 100 * np.mean(held), "%", 95, 85)
