"""Where a given number of sites should stand within one region: the p-median problem.

minimise    sum of cost[l, i] * served[l, i]      cost is centre l's people times its distance to location i
subject to  sum over i of served[l, i] = 1,  served[l, i] <= opened[i],  sum of opened = p
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from epiplan.arrays import Flags, Floats, Indices
from epiplan.errors import LimitExceededError, NotSolvedError
from epiplan.geography.distance import kilometres_between
from epiplan_optimization.solver.highs import solve_directly
from epiplan_optimization.solver.program import Builder
from epiplan_optimization.solver.search import Limits, Stop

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
        distances = kilometres_between(self.centres[_POSITION], self.candidates[_POSITION])
        return np.asarray(self.centres["population"].to_numpy(float)[:, None] * distances)

    def best(self, count: int) -> Siting:
        if count not in self._found:
            self._found[count] = self._search(count)
        return self._found[count]

    def largest(self, count: int) -> Siting:
        return self._siting(self._by_size[:count])

    @cached_property
    def _by_size(self) -> Indices:
        """Positions of the candidates: the required ones, then from the most populous down."""
        return np.lexsort((-self.candidates["population"].to_numpy(float), ~self.candidates["required"].to_numpy(bool)))

    def _search(self, count: int) -> Siting:
        # Of candidates at one point, only the first can shorten anyone's journey.
        ordered = self.candidates.iloc[self._by_size]
        required = ordered["required"].to_numpy(bool)
        useful = required | ~ordered.duplicated(_POSITION).to_numpy()
        locations = self._by_size[useful]
        if count >= len(locations) or count == required.sum():
            return self._siting(np.concatenate([locations, self._by_size[~useful]])[:count])
        return self._siting(locations[_p_median(self.cost[:, locations], count, required[useful])])

    def _siting(self, positions: Indices) -> Siting:
        return Siting(self.candidates.index[positions].tolist(), float(self.cost[:, positions].min(axis=1).sum()))


def _p_median(cost: Floats, count: int, required: Flags) -> Indices:
    if count == 1:
        return np.array([cost.sum(axis=0).argmin()])
    builder = Builder()
    opened = builder.variables(len(required), lower=required, upper=1, integer=True)
    served = builder.variables(cost.shape, cost=cost / (cost.mean() or 1))
    builder.add(builder.rows((len(cost), 1), lower=1, upper=1), served)
    only_if_open = builder.rows(cost.shape, upper=0)
    builder.add(only_if_open, served)
    builder.add(only_if_open, opened, -1)
    builder.add(builder.rows(1, lower=count, upper=count), opened)
    program = builder.build()
    # The relaxation nearly always has a whole answer.
    for attempt in (program.relaxed(), program):
        outcome = solve_directly(attempt, Limits())
        if outcome.stop is Stop.GAP_REACHED and outcome.values is not None:
            chosen = outcome.values[opened]
            if np.allclose(chosen, chosen.round(), atol=1e-5):
                return np.flatnonzero(chosen.round())
    raise NotSolvedError(f"The search for the best {count} sites of a region did not end.")
