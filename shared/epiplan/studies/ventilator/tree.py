"""The scenario tree of hesitancy, or of demand."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from epiplan.tabular.arrays import Counts, Floats
from epiplan.v1.ventilator_model_pb2 import VentilatorModel

T = TypeVar("T", bound=np.generic)
#: Ventilators to send, as [node, region].
Plan = Counts


@dataclass(frozen=True)
class Stage:
    """A stage's nodes, in the order of their parents."""

    names: tuple[str, ...]
    probability: Floats
    #: The relative change of hesitancy on entering each node.
    change: Floats
    branches: int
    #: What a given demand is multiplied by in each node: its patients, and its other deaths.
    demand: Floats
    deaths: Floats
    #: Counted from 0. A stage has none if its delivery is made before its weeks' branch is known.
    weeks: range
    has_delivery: bool

    def inherit(self, values: NDArray[T]) -> NDArray[T]:
        """Values of the stage before, as [..., node, region], for each of this stage's nodes."""
        return np.repeat(values, self.branches, axis=-2)


@dataclass(frozen=True)
class Tree:
    stages: tuple[Stage, ...]
    #: The root has the first delivery but no weeks. They belong to the next stage, which has no delivery.
    has_opening: bool

    @classmethod
    def grow(cls, model: VentilatorModel) -> Self:
        has_opening, length, one = model.HasField("opening"), model.stage_weeks, np.ones(1)
        stages = [Stage(("root",), one, np.zeros(1), 1, one, one, range(0 if has_opening else length), True)]
        for step in [model.opening, *model.steps] if has_opening else model.steps:
            parents, branches = stages[-1], len(step.changes)
            demand_factors = step.demand_factors or np.ones(branches)
            stage = Stage(
                names=tuple(f"{parent}/{branch + 1}" for parent in parents.names for branch in range(branches)),
                probability=np.outer(parents.probability, step.probabilities).ravel(),
                change=np.tile(step.changes, len(parents.names)),
                branches=branches,
                demand=np.outer(parents.demand, demand_factors).ravel(),
                deaths=np.outer(parents.deaths, step.death_factors or demand_factors).ravel(),
                weeks=range(parents.weeks.stop, parents.weeks.stop + length),
                has_delivery=bool(parents.weeks),
            )
            stages.append(stage)
        return cls(tuple(stages), has_opening)

    def as_known(self) -> Self:
        """The tree on which deliveries are decided.

        Hesitancy is seen as a stage begins, but the need in a stage's weeks only as they pass. So with an opening,
        every delivery moves to a stage of its own, before the branching.
        """
        if not self.has_opening:
            return self
        stages = list(self.stages[:2])
        for parents, stage in pairwise(self.stages[1:]):
            no_weeks, no_change = range(stage.weeks.start, stage.weeks.start), np.zeros_like(parents.change)
            stages.append(replace(parents, branches=1, change=no_change, weeks=no_weeks, has_delivery=True))
            stages.append(replace(stage, has_delivery=False))
        return replace(self, stages=tuple(stages))

    def from_known(self, plan: Plan) -> Plan:
        """A plan on `as_known()` as one on this tree: branches that cannot yet be told apart get the same."""
        known, spread = self.as_known(), np.zeros((len(self.names), plan.shape[1]), plan.dtype)
        for own, decided in zip(self.supplied, known.supplied, strict=True):
            rows = plan[known.spans[decided]]
            spread[self.spans[own]] = np.repeat(rows, len(self.stages[own].names) // len(rows), axis=0)
        return spread

    @cached_property
    def names(self) -> list[str]:
        return [name for stage in self.stages for name in stage.names]

    @cached_property
    def spans(self) -> list[slice]:
        """Where each stage's nodes lie among all the nodes."""
        return [slice(*ends) for ends in pairwise([0, *accumulate(len(stage.names) for stage in self.stages)])]

    @property
    def supplied(self) -> list[int]:
        """The stages that have a delivery."""
        return [number for number, stage in enumerate(self.stages) if stage.has_delivery]

    @property
    def weeks(self) -> int:
        return self.stages[-1].weeks.stop

    def stage_of(self, week: int) -> int:
        return next(number for number, stage in enumerate(self.stages) if week in stage.weeks)

    def probability(self, week: int) -> Floats:
        """Of the nodes in which a week takes place."""
        return self.stages[self.stage_of(week)].probability

    def by_stage(self, by_delivery: NDArray[T]) -> NDArray[T]:
        rows = np.zeros((len(self.stages), *by_delivery.shape[1:]), by_delivery.dtype)
        rows[self.supplied] = by_delivery
        return rows

    def in_every_branch(self, by_delivery: Sequence[Sequence[int]] | Plan) -> Plan:
        rows = self.by_stage(np.asarray(by_delivery, dtype=np.int64))
        return np.repeat(rows, [len(stage.names) for stage in self.stages], axis=0)
