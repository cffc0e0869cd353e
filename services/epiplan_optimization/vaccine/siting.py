"""Where a given number of sites should stand within one region: the p-median problem.

minimise    sum of cost[l, i] * served[l, i]      cost is centre l's people times its distance to location i
subject to  sum over i of served[l, i] = 1,  served[l, i] <= opened[i],  sum of opened = p
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from epiplan.errors import LimitExceededError, NotSolvedError
from epiplan.geography.distance import kilometres_between
from epiplan.tabular.arrays import Flags, Floats, Indices
from epiplan_optimization.solver.program import Builder, Program
from epiplan_optimization.solver.search import Limits, Stop
from epiplan_optimization.solver.series import SimplexSeries

MOST_PAIRS = 200_000
_POSITION = ["latitude", "longitude"]


@dataclass(frozen=True)
class Siting:
    rows: list[int]
    person_km: float


@dataclass(frozen=True)
class Area:
    name: str
    candidates: pd.DataFrame
    centres: pd.DataFrame
    _found: dict[int, Siting] = field(default_factory=dict)

    @cached_property
    def cost(self) -> Floats:
        """Person-kilometres as [centre, candidate]."""
        if len(self.centres) * len(self.candidates) > MOST_PAIRS:
            raise LimitExceededError(
                f"{self.name} has {len(self.centres):,} centres and {len(self.candidates):,} candidate sites. "
                f"Their product may be at most {MOST_PAIRS:,}: merge centres or split the region."
            )
        people = self.centres["population"].to_numpy(float)
        return np.asarray(people[:, None] * distances(self.centres, self.candidates))

    def best(self, count: int) -> Siting:
        return self._found.get(count) or self.best_of_each([count])[0]

    def best_of_each(self, counts: Sequence[int]) -> list[Siting]:
        """Faster than one at a time, because each search starts from the last."""
        locations, spare = self._by_size[self._is_useful], self._by_size[~self._is_useful]
        required = self._required[locations]
        missing = [count for count in counts if count not in self._found]
        searched = [count for count in missing if required.sum() < count < len(locations)]
        medians = dict(zip(searched, _p_medians(self.cost[:, locations], searched, required), strict=True))
        for count in missing:
            positions = locations[medians[count]] if count in medians else np.r_[locations, spare][:count]
            self._found[count] = self._siting(positions)
        return [self._found[count] for count in counts]

    def largest(self, count: int) -> Siting:
        return self._siting(self._by_size[:count])

    @cached_property
    def _required(self) -> Flags:
        return self.candidates["required"].to_numpy(bool)

    @cached_property
    def _by_size(self) -> Indices:
        """Positions of the candidates: the required ones, then from the most populous down."""
        return np.lexsort((-self.candidates["population"].to_numpy(float), ~self._required))

    @cached_property
    def _is_useful(self) -> Flags:
        """In order of size. Of candidates at one point, only the first can shorten anyone's journey."""
        return self._required[self._by_size] | ~self.candidates.iloc[self._by_size].duplicated(_POSITION).to_numpy()

    def _siting(self, positions: Indices) -> Siting:
        return Siting(self.candidates.index[positions].tolist(), float(self.cost[:, positions].min(axis=1).sum()))


def distances(centres: pd.DataFrame, candidates: pd.DataFrame) -> Floats:
    """Kilometres as [centre, candidate]."""
    # Taking a column at a time is several times faster than taking both.
    here, there = (np.column_stack([one[name].to_numpy() for name in _POSITION]) for one in (centres, candidates))
    return kilometres_between(here, there)


def _p_medians(cost: Floats, counts: list[int], required: Flags) -> Iterator[Indices]:
    if counts in ([], [1]):
        yield from (np.array([cost.sum(axis=0).argmin()]) for _ in counts)
        return
    builder = Builder()
    opened = builder.variables(len(required), lower=required, upper=1, integer=True)
    served = builder.variables(cost.shape, cost=cost / (cost.mean() or 1))
    builder.add(builder.rows((len(cost), 1), lower=1, upper=1), served)
    only_if_open = builder.rows(cost.shape, upper=0)
    builder.add(only_if_open, served)
    builder.add(only_if_open, opened, -1)
    total, counted = builder.variables(1), builder.rows(1, lower=0, upper=0)
    builder.add(counted, opened)
    builder.add(counted, total, -1)
    program = builder.build()
    series = SimplexSeries(program.relaxed())
    for count in counts:
        yield _whole_answer(series, program.bounded(total, count, count), opened)


def _whole_answer(series: SimplexSeries, program: Program, opened: Indices) -> Indices:
    # The relaxation nearly always has one.
    for attempt in (program.relaxed(), program):
        outcome = series.solve(attempt, Limits())
        if outcome.stop is Stop.GAP_REACHED and outcome.values is not None:
            chosen = outcome.values[opened]
            if np.allclose(chosen, chosen.round(), atol=1e-5):
                return np.flatnonzero(chosen.round())
    raise NotSolvedError("The search for the best sites of a region did not end.")
