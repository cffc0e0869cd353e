"""90% intervals from solving a model under parameters that are drawn from a fit."""

import contextlib
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np
from scipy import special

from epiplan.errors import NotSolvedError
from epiplan.models.declaration import Model
from epiplan.models.fits import COUNT_LIKELIHOODS
from epiplan.tabular.arrays import Floats
from epiplan.v1 import model_pb2 as pb

T = TypeVar("T")

LEVELS = (0.05, 0.95)
#: Each draw is observed several times over, to make about this many observations.
_OBSERVATIONS = 1200
#: From this mean on, a Poisson quantile comes from its expansion about the normal one.
_LARGE_MEAN = 8.0


def under_draws(solve: Callable[[dict[str, float]], T], draws: Sequence[dict[str, float]]) -> dict[int, T]:
    """By the draws' places. Empty if more than a twentieth cannot be solved, as the rest would then mislead."""
    found: dict[int, T] = {}
    for index, draw in enumerate(draws):
        with contextlib.suppress(NotSolvedError):
            found[index] = solve(draw)
        if index + 1 - len(found) > len(draws) / 20:
            return {}
    return found


def around(value: Floats, drawn: Floats) -> tuple[Floats, Floats]:
    """The interval over the first axis, widened if need be to hold the value."""
    low, high = np.quantile(drawn, LEVELS, axis=0)
    return np.minimum(low, value), np.maximum(high, value)


def of_observations(
    model: Model, times: Floats, value: Floats, paths: Floats, fit: pb.ModelFit
) -> tuple[Floats, Floats]:
    """As [time, output], from paths [draw, time, output]. For what was observed, those of a new observation."""
    low, high = around(value, paths)
    random, repeats = np.random.default_rng(0), max(_OBSERVATIONS // len(paths), 1)
    count = repeats * len(paths)
    # The same levels serve every time, so that the band is smooth.
    first, second = (random.permutation((np.arange(count) + 0.5) / count)[:, None] for _ in range(2))
    places, ceilings = {name: index for index, name in enumerate(model.outputs)}, _Ceilings(model, times, paths)
    for noise in (noise for noise in fit.noise if noise.quantity in places):
        column = places[noise.quantity]
        means = np.tile(paths[:, :, column], (repeats, 1))
        if fit.likelihood in COUNT_LIKELIHOODS:
            scatter = special.gammaincinv(1 / noise.quadratic, first) * noise.quadratic if noise.quadratic else 1.0
            seen = _poisson_quantiles(means.clip(0) * scatter, second)
        else:
            variances = np.polyval([noise.quadratic, noise.linear, noise.constant], np.abs(means))
            seen = means + special.stdtrit(max(fit.degrees_of_freedom, 1), first) * np.sqrt(variances.clip(0))
        can_be_negative = (means < -1e-8 * np.nan_to_num(np.abs(means)).max()).any()
        seen = np.minimum(seen if can_be_negative else seen.clip(0), _rounded(ceilings.of(column)))
        low[:, column], high[:, column] = around(value[:, column], seen)
    sizes = slice(len(model.compartments))
    low[:, sizes] = np.minimum(low[:, sizes].clip(0), value[:, sizes])
    return low, high


class _Ceilings:
    """The most that can be observed of an output: what it would be with everyone in one compartment."""

    def __init__(self, model: Model, times: Floats, paths: Floats) -> None:
        self._model, self._times, self._paths = model, times, paths
        links = model.movement.ends[(model.movement.ends < len(model.compartments)).all(axis=1)]
        #: Compartments that flows join share a label. A counter that is fed from outside stands alone.
        self._labels = np.arange(len(model.compartments))
        for source, target in links:
            self._labels[self._labels == self._labels[target]] = self._labels[source]
        self._is_open = np.isin(self._labels, self._labels[self._fed_from_outside()])
        self._extremes: Floats | None = None
        self._totals: dict[bytes, Floats] = {}

    def of(self, column: int) -> Floats | float:
        means = self._paths[:, :, column]
        if column < len(self._labels) and (joined := self._labels == self._labels[column]).sum() > 1:
            # Where people come and go, the total is itself an estimate that an observation may exceed.
            return np.inf if self._is_open[column] else self._total(joined)
        closed = self._total(~self._is_open)
        is_level = column >= len(self._labels) and not self._model.output_periods[self._model.outputs[column]]
        for ceiling in (self._at_extremes()[:, column - len(self._labels)], closed) if is_level else (closed,):
            # One that the model itself passes is no ceiling, and one that it always touches measures something else.
            if not (means > ceiling * (1 + 1e-9)).any() and (means < ceiling * (1 - 1e-9)).any():
                return np.asarray(ceiling)
        return np.inf

    def _total(self, chosen: np.ndarray) -> Floats:
        """The most people in these compartments under any draw, at each time."""
        if (key := chosen.tobytes()) not in self._totals:
            self._totals[key] = self._paths[:, :, np.flatnonzero(chosen)].sum(axis=2).max(axis=0)
        return self._totals[key]

    def _fed_from_outside(self) -> np.ndarray:
        sources, targets = self._model.movement.ends.T
        return np.asarray(targets[sources == len(self._model.compartments)])

    def _at_extremes(self) -> Floats:
        """[time, quantity]: each quantity's largest value with all of a stratum in one compartment."""
        if self._extremes is None:
            model, kinds = self._model, len(self._model.kinds)
            constants, found = model.constants(model.vector({})), []
            for time, sizes in zip(self._times, self._paths[0, :, : len(self._labels)], strict=True):
                people = np.where(self._is_open, 0.0, sizes).reshape(kinds, -1).sum(axis=0)
                knowns = [model.values(np.outer(one, people).ravel(), constants, time) for one in np.eye(kinds)]
                with np.errstate(all="ignore"):
                    rows = [np.concatenate([model.read(q, known) for q in model.quantities]) for known in knowns]
                found.append(np.nan_to_num(rows, nan=np.inf, posinf=np.inf).max(axis=0))
            self._extremes = np.array(found)
        return self._extremes


def _rounded(values: Floats | float) -> Floats:
    """A total of 763 people comes out of a solve as 763.000000000002."""
    return np.array([float(f"{value:.12g}") for value in np.ravel(values)])


def _poisson_quantiles(means: Floats, levels: Floats) -> Floats:
    normal = special.ndtri(levels)
    found = np.round(means + normal * np.sqrt(means) + (normal**2 - 1) / 6)
    small = means < _LARGE_MEAN
    few, wanted = means[small], np.broadcast_to(levels, means.shape)[small]
    mass, counts = np.exp(-few), np.zeros(len(few))
    total = mass.copy()
    for count in range(1, int(3 * _LARGE_MEAN)):
        counts += total < wanted
        mass = mass * few / count
        total += mass
    found[small] = counts
    return np.asarray(found)
