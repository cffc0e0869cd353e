"""A compartment model as compartments, parameters and flows."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from types import ModuleType
from typing import Any

import numpy as np

from epiplan.models.expressions import Expression, parse


@dataclass(frozen=True)
class Parameter:
    name: str
    value: float
    lower: float = 0.0
    upper: float = math.inf
    fitted: bool = False


@dataclass(frozen=True)
class Flow:
    """`rate` people move per unit of time. An empty source or target is the world outside the model."""

    source: str
    target: str
    rate: str

    @cached_property
    def expression(self) -> Expression:
        return parse(self.rate)


@dataclass(frozen=True)
class Model:
    name: str
    compartments: tuple[str, ...]
    parameters: tuple[Parameter, ...]
    flows: tuple[Flow, ...]

    @property
    def defaults(self) -> dict[str, float]:
        return {parameter.name: parameter.value for parameter in self.parameters}

    def derivative(self, state: Any, parameters: Mapping[str, Any], time: Any = 0.0, xp: ModuleType = np) -> Any:
        """The state's rate of change. Compartments lie along the first axis; further axes are a batch."""
        values = {
            **self.defaults,
            **parameters,
            **dict(zip(self.compartments, state, strict=True)),
            "t": time,
        }
        change = {name: xp.zeros_like(state[0]) for name in ("", *self.compartments)}
        for flow in self.flows:
            moved = flow.expression.evaluate(values, xp)
            change[flow.source] = change[flow.source] - moved
            change[flow.target] = change[flow.target] + moved
        return xp.stack([change[name] for name in self.compartments])

    def euler_step(self, state: Any, parameters: Mapping[str, Any], step: float, xp: ModuleType = np) -> Any:
        return state + step * self.derivative(state, parameters, xp=xp)
