"""How spending on programmes changes a model's parameters.

    u        = spending / unit cost / people in reach
    coverage = min(u, 1), or s tanh(u / s) for a programme that saturates at s
    value    = base + sum over programmes of share served x (effect - base)

Where the programmes on one parameter cover more than everybody, the one with the largest effect is served first. This
is what Atomica calls additive coverage with the best impact counting.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from types import ModuleType
from typing import Any

import numpy as np

from epiplan.models.expressions import Expression

#: Keys beside the parameters: what is spent on each programme, and what `prepare` works out ahead of a solve.
SPENDING, _PREPARED = "#spending", "#effects"
_NOBODY = 1e-100


@dataclass(frozen=True)
class Effect:
    parameter: str
    #: The parameter's value for those who are covered: an expression of parameters, or a number for each stratum.
    value: Expression | tuple[float, ...]
    #: 1 for each stratum that it acts in, otherwise 0. A model without strata has one.
    where: tuple[float, ...]


@dataclass(frozen=True)
class Programme:
    """Its spending today is the model's parameter of the same name."""

    name: str
    unit_cost: Expression
    reaches: Expression
    #: 0 for none.
    saturation: float
    effects: tuple[Effect, ...]
    #: 1 for each stratum whose people it pays for, otherwise 0.
    where: tuple[float, ...]


@dataclass(frozen=True)
class Programmes:
    each: tuple[Programme, ...]
    #: The affected parameters that end up differing by stratum.
    by_stratum: tuple[str, ...]

    @property
    def names(self) -> list[str]:
        return [programme.name for programme in self.each]

    @property
    def reaches(self) -> list[Expression]:
        return [programme.reaches for programme in self.each]

    @property
    def terms(self) -> list[Expression]:
        """The costs, and the effects that are expressions."""
        values = [effect.value for programme in self.each for effect in programme.effects]
        return [programme.unit_cost for programme in self.each] + [v for v in values if isinstance(v, Expression)]

    @cached_property
    def _targets(self) -> dict[str, list[tuple[int, Effect]]]:
        targets: dict[str, list[tuple[int, Effect]]] = {}
        for index, programme in enumerate(self.each):
            for effect in programme.effects:
                targets.setdefault(effect.parameter, []).append((index, effect))
        return targets

    @cached_property
    def _owners(self) -> Any:
        """[parameter, effect, programme]: 1 where the programme has that effect. Unused effects have no owner."""
        owners = np.zeros((len(self._targets), max(map(len, self._targets.values())), len(self.each)))
        for row, effects in enumerate(self._targets.values()):
            owners[row, np.arange(len(effects)), [index for index, _ in effects]] = 1
        return owners

    def prepare(self, known: Mapping[str, Any], xp: ModuleType) -> dict[str, Any]:
        """All that does not depend on the state, as arrays [parameter, effect, stratum]."""
        count, width = self._owners.shape[1], len(self.each[0].effects[0].where)
        where, values = np.zeros((2, len(self._targets), count, width))
        computed = []
        for row, effects in enumerate(self._targets.values()):
            for column, (_, effect) in enumerate(effects):
                where[row, column] = effect.where
                if isinstance(effect.value, tuple):
                    values[row, column] = effect.value
                else:
                    computed.append((row, column, effect.value.evaluate(known, xp)))
        for row, column, value in computed:
            values = values + np.eye(len(where))[row, :, None, None] * np.eye(count)[column, :, None] * value
        bases = xp.stack([xp.broadcast_to(known[name], (width,)) for name in self._targets])
        gains = (values - bases[:, None]) * where
        mine, theirs = xp.abs(gains)[:, :, None], xp.abs(gains)[:, None]
        ahead = (theirs > mine) | ((theirs == mine) & np.tri(count, k=-1, dtype=bool)[:, :, None])
        costs = xp.asarray([programme.unit_cost.evaluate(known, xp) for programme in self.each])
        spending = xp.asarray([known[name] for name in self.names])
        return {SPENDING: spending, _PREPARED: (costs, bases, gains, ahead * 1.0)}

    def costs(self, known: Mapping[str, Any]) -> Any:
        return known[_PREPARED][0]

    def people(self, known: Mapping[str, Any], xp: ModuleType) -> Any:
        """How many each programme could reach."""
        found = {reach: reach.evaluate(known, xp) for reach in dict.fromkeys(self.reaches)}
        strata = [np.array(programme.where) for programme in self.each]
        rows = [xp.broadcast_to(found[reach], strata[0].shape) for reach in self.reaches]
        # One number for all the strata is counted once.
        weights = [
            mask if xp.ndim(found[reach]) else np.eye(len(mask))[0]
            for reach, mask in zip(self.reaches, strata, strict=True)
        ]
        return (xp.stack(rows) * np.array(weights)).sum(axis=1)

    def coverage(self, known: Mapping[str, Any], xp: ModuleType) -> Any:
        paid = known[SPENDING] / self.costs(known) / xp.maximum(self.people(known, xp), _NOBODY)
        limits = np.array([programme.saturation for programme in self.each])
        if not limits.any():
            return xp.minimum(paid, 1.0)
        return xp.where(limits > 0, limits * xp.tanh(paid / np.where(limits > 0, limits, 1.0)), xp.minimum(paid, 1.0))

    def affected(self, known: Mapping[str, Any], xp: ModuleType) -> dict[str, Any]:
        _, bases, gains, ahead = known[_PREPARED]
        covered = (self._owners * self.coverage(known, xp)).sum(axis=2)
        free = 1 - (ahead * covered[:, None, :, None]).sum(axis=2)
        served = xp.minimum(covered[:, :, None], xp.maximum(free, 0.0))
        values = bases + (served * gains).sum(axis=1)
        return {
            name: row if name in self.by_stratum else row[0] for name, row in zip(self._targets, values, strict=True)
        }
