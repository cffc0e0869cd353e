"""A compartment model as compartments, parameters and flows."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from types import ModuleType
from typing import Any

import numpy as np

from epiplan.errors import InvalidInputError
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
    rate: str | Expression

    @cached_property
    def expression(self) -> Expression:
        return parse(self.rate)


@dataclass(frozen=True)
class Quantity:
    """Something that can be observed: the formula's value, or with a `period` its integral over the one just ended."""

    name: str
    formula: str | Expression
    period: float = 0.0

    @cached_property
    def expression(self) -> Expression:
        return parse(self.formula)


@dataclass(frozen=True)
class Model:
    name: str
    compartments: tuple[str, ...]
    parameters: tuple[Parameter, ...]
    flows: tuple[Flow, ...]
    quantities: tuple[Quantity, ...] = ()
    #: Each compartment's size at the start, in terms of parameters. Empty: whoever solves the model gives the start.
    initial: tuple[str | Expression, ...] = ()
    start_time: float = 0.0
    #: The equilibrium in closed form, from every parameter's value or batch of values.
    closed_form: Callable[[Mapping[str, Any]], Any] | None = None

    @cached_property
    def equations(self) -> str:
        """Equal for two models that differ only in their parameters' values and bounds."""
        return repr((self.compartments, tuple(self.defaults), self.flows, self.quantities, self.initial))

    @cached_property
    def depends_on_time(self) -> bool:
        expressions = [flow.expression for flow in self.flows] + [q.expression for q in self.quantities]
        return any(node.head in ("t", "after") for expression in expressions for node in expression.walk())

    @property
    def defaults(self) -> dict[str, float]:
        return {parameter.name: parameter.value for parameter in self.parameters}

    @property
    def fitted(self) -> tuple[Parameter, ...]:
        return tuple(parameter for parameter in self.parameters if parameter.fitted)

    @property
    def outputs(self) -> tuple[str, ...]:
        """The columns of a solution: the compartments, then the quantities."""
        return (*self.compartments, *(quantity.name for quantity in self.quantities))

    def values(self, state: Any, parameters: Mapping[str, Any], time: Any = 0.0) -> dict[str, Any]:
        """Everything that an expression can name."""
        return {**self.defaults, **parameters, **dict(zip(self.compartments, state, strict=True)), "t": time}

    def start(self, parameters: Mapping[str, Any], xp: ModuleType = np) -> Any:
        values = {**self.defaults, **parameters}
        return xp.stack(xp.broadcast_arrays(*(parse(size).evaluate(values, xp) for size in self.initial)))

    def derivative(self, state: Any, parameters: Mapping[str, Any], time: Any = 0.0, xp: ModuleType = np) -> Any:
        """The state's rate of change. Compartments lie along the first axis; further axes are a batch."""
        values = self.values(state, parameters, time)
        change = dict.fromkeys(("", *self.compartments), xp.zeros_like(state[0]))
        for flow in self.flows:
            moved = flow.expression.evaluate(values, xp)
            change[flow.source] = change[flow.source] - moved
            change[flow.target] = change[flow.target] + moved
        return xp.stack([change[name] for name in self.compartments])

    def euler_step(self, state: Any, parameters: Mapping[str, Any], step: float, xp: ModuleType = np) -> Any:
        return state + step * self.derivative(state, parameters, xp=xp)

    def parameter(self, name: str, field: str = "") -> Parameter:
        for parameter in self.parameters:
            if parameter.name == name:
                return parameter
        raise InvalidInputError(
            f"The model has no parameter {name!r}. It has: {', '.join(self.defaults)}.", field=field
        )

    def with_values(self, values: Mapping[str, float], field: str = "parameters") -> "Model":
        """The model with these parameters held at these values, which must lie within their bounds."""
        for name, value in values.items():
            parameter = self.parameter(name, field)
            if not parameter.lower <= value <= parameter.upper:
                rule = f"at most {parameter.upper:g}" if value > parameter.upper else f"at least {parameter.lower:g}"
                raise InvalidInputError(f"{name} must be {rule}, not {value:g}.", field=field)
        held = (replace(p, value=values[p.name], fitted=False) if p.name in values else p for p in self.parameters)
        return replace(self, parameters=tuple(held))
