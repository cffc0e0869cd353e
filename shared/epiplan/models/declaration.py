"""A compartment model as compartments, parameters and flows."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import ModuleType
from typing import Any

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.models.expressions import STEP, STRATA, Expression, parse, split_subscripts
from epiplan.models.faults import choices
from epiplan.models.movement import Movement
from epiplan.models.namespace import Namespace, RateTable
from epiplan.models.parts import Flow, Parameter, Quantity
from epiplan.models.programmes import Programmes
from epiplan.tabular.arrays import Floats


class Constants(dict[str, Any]):
    """Each parameter under its declared name, as one number, a number for each stratum or a matrix."""


@dataclass(frozen=True)
class Model:
    """Strata are written out in the compartments and parameters, as in S[young]. Expressions work on all at once."""

    name: str
    compartments: tuple[str, ...]
    parameters: tuple[Parameter, ...]
    flows: tuple[Flow, ...]
    quantities: tuple[Quantity, ...] = ()
    #: Each declared compartment's size at the start, in terms of parameters. Empty: whoever solves it gives the start.
    initial: tuple[str | Expression, ...] = ()
    start_time: float = 0.0
    #: The equilibrium in closed form, from every parameter's value or batch of values.
    closed_form: Callable[[Mapping[str, Any]], Any] | None = None
    strata: tuple[str, ...] = ()
    #: Definitions and named flows.
    formulas: Mapping[str, Expression] = field(default_factory=dict, hash=False)
    tables: Mapping[str, RateTable] = field(default_factory=dict, hash=False)
    programmes: Programmes | None = None
    #: Above 0, the model moves in steps of this length instead of continuously.
    time_step: float = 0.0

    @cached_property
    def equations(self) -> str:
        """Equal for two models that differ only in their parameters' values and bounds."""
        parts = (self.flows, self.quantities, self.initial, self.formulas, self.tables, self.programmes, self.time_step)
        return repr((self.compartments, self.blocks, *parts))

    @cached_property
    def kinds(self) -> tuple[str, ...]:
        """The compartments as declared."""
        return tuple(dict.fromkeys(split_subscripts(name)[0] for name in self.compartments))

    @cached_property
    def blocks(self) -> dict[str, tuple[int, tuple[int, ...]]]:
        """Where each declared parameter starts among `parameters`, and its shape."""
        found, index = {}, 0
        while index < len(self.parameters):
            name, subscripts = split_subscripts(self.parameters[index].name)
            found[name] = (index, (len(self.strata),) * len(subscripts))
            index += len(self.strata) ** len(subscripts)
        return found

    @cached_property
    def positions(self) -> dict[str, int]:
        return {parameter.name: index for index, parameter in enumerate(self.parameters)}

    @cached_property
    def movement(self) -> Movement:
        return Movement(self.flows, self.kinds, self.strata)

    @cached_property
    def nodes(self) -> tuple[Expression, ...]:
        """Every part of every expression that the outputs depend on."""
        served = self.programmes.reaches if self.programmes else ()
        return self.reachable([*(f.expression for f in self.flows), *(q.expression for q in self.quantities), *served])

    @cached_property
    def depends_on_time(self) -> bool:
        return bool(self.switches or _names(self.nodes) & {"t", *self.tables})

    @cached_property
    def switches(self) -> tuple[Expression, ...]:
        """The arguments of after()."""
        return _switches(self.nodes)

    @cached_property
    def timing(self) -> frozenset[str]:
        """The declared parameters that set the time of a switch."""
        return _names(self.reachable(self.switches)) & set(self.blocks)

    @cached_property
    def acting(self) -> frozenset[str]:
        """The names whose values still matter once the model has started."""
        if not self.programmes:
            return _names(self.nodes)
        return _names([*self.nodes, *self.reachable(self.programmes.terms)]) | set(self.programmes.names)

    @property
    def defaults(self) -> dict[str, float]:
        return {parameter.name: parameter.value for parameter in self.parameters}

    @cached_property
    def fitted(self) -> tuple[Parameter, ...]:
        return tuple(parameter for parameter in self.parameters if parameter.fitted)

    @cached_property
    def output_periods(self) -> dict[str, float]:
        """The period that each output is counted over, or 0."""
        periods = dict.fromkeys(self.compartments, 0.0)
        for q in self.quantities:
            periods |= dict.fromkeys([f"{q.name}[{s}]" for s in self.strata] if q.by_stratum else [q.name], q.period)
        return periods

    @cached_property
    def outputs(self) -> tuple[str, ...]:
        """The columns of a solution: the compartments, then the quantities."""
        return tuple(self.output_periods)

    @cached_property
    def _declared_values(self) -> Floats:
        return np.array([parameter.value for parameter in self.parameters], dtype=np.float64)

    def reachable(self, expressions: Iterable[Expression]) -> tuple[Expression, ...]:
        """The parts of these expressions and of the formulas that they name."""
        found, waiting, named = [], list(expressions), set()
        while waiting:
            found.append(node := waiting.pop())
            waiting += node.operands
            name = split_subscripts(str(node.head))[0]
            if not node.operands and name in self.formulas and name not in named:
                named.add(name)
                waiting.append(self.formulas[name])
        return tuple(found)

    def vector(self, parameters: Mapping[str, float]) -> Floats:
        """Every parameter's value in order, with these replacing the declared ones."""
        values = self._declared_values.copy()
        for name, value in parameters.items():
            if name in self.positions:
                values[self.positions[name]] = value
        return values

    def constants(self, vector: Any, xp: ModuleType = np, varied: Mapping[str, Any] | None = None) -> Constants:
        """`varied` sets single values with JAX, so that no derivative is carried for the other parameters."""
        found = Constants(
            (name, vector[at : at + math.prod(shape)].reshape(shape) if shape else vector[at])
            for name, (at, shape) in self.blocks.items()
        )
        for reference, value in (varied or {}).items():
            name, subscripts = split_subscripts(reference)
            found[name] = found[name].at[tuple(map(self.strata.index, subscripts))].set(value) if subscripts else value
        if self.programmes:
            found |= self.programmes.prepare(self.namespace(found, xp), xp)
        return found

    def values(self, state: Any, parameters: Mapping[str, Any], time: Any = 0.0, xp: ModuleType = np) -> Namespace:
        """Everything that an expression can name."""
        sizes = state.reshape(len(self.kinds), -1) if self.strata else state
        known = self.namespace(self._given(parameters), xp)
        known |= {**dict(zip(self.kinds, sizes, strict=True)), "t": time}
        if self.programmes:
            known |= self.programmes.affected(known, xp)
        return known

    def start(self, parameters: Mapping[str, Any], xp: ModuleType = np) -> Any:
        known = self.namespace(self._given(parameters), xp)
        sizes = [parse(size).evaluate(known, xp) for size in self.initial]
        if self.strata:
            return xp.concatenate([xp.broadcast_to(size, (len(self.strata),)) for size in sizes])
        return xp.stack(xp.broadcast_arrays(*sizes))

    def derivative(self, state: Any, parameters: Mapping[str, Any], time: Any = 0.0, xp: ModuleType = np) -> Any:
        """The state's rate of change. Compartments lie along the first axis; with no strata, more axes are a batch."""
        return self.change(state, self.values(state, parameters, time, xp), xp)[0]

    def change(self, state: Any, known: Namespace, xp: ModuleType = np) -> tuple[Any, Namespace]:
        """The rate of change, and the names' values once flows are cut to what a step can move."""
        if self.strata or self.time_step:
            return self.movement.change(state, known, self.time_step, xp)
        change = dict.fromkeys(("", *self.compartments), xp.zeros_like(state[0]))
        for flow in self.flows:
            moved = known[flow.name] if flow.name else flow.expression.evaluate(known, xp)
            change[flow.source] = change[flow.source] - moved
            change[flow.target] = change[flow.target] + moved
        return xp.stack([change[name] for name in self.compartments]), known

    def read(self, quantity: Quantity, known: Namespace, xp: ModuleType = np) -> Any:
        """The quantity's formula, with a value for each of its outputs."""
        return xp.broadcast_to(quantity.expression.evaluate(known, xp), (self.width(quantity),))

    def width(self, quantity: Quantity) -> int:
        """How many outputs it has."""
        return len(self.strata) if quantity.by_stratum else 1

    def breaks(self, constants: Constants, xp: ModuleType = np, more: Iterable[Expression] = ()) -> Any:
        """The times, in no order, at which a rate jumps or bends. `more` adds the switches of further expressions."""
        known = self.namespace(constants, xp)
        others = _switches(self.reachable(more))
        times = [xp.ravel(xp.asarray(switch.evaluate(known, xp))) for switch in (*self.switches, *others)]
        return xp.concatenate([xp.zeros(0), *times, *(xp.asarray(table.times) for table in self.tables.values())])

    def is_on_step(self, time: float) -> bool:
        """Any time is, in a continuous model."""
        steps = (time - self.start_time) / (self.time_step or math.inf)
        return abs(steps - round(steps)) <= 1e-6

    def euler_step(self, state: Any, parameters: Mapping[str, Any], step: float, xp: ModuleType = np) -> Any:
        return state + step * self.derivative(state, parameters, xp=xp)

    def parameter(self, name: str, field: str = "") -> Parameter:
        if name not in self.positions:
            known = choices(self.positions)
            raise InvalidInputError(f"The model has no parameter {name[:100]!r}. It has: {known}.", field=field)
        return self.parameters[self.positions[name]]

    def with_values(self, values: Mapping[str, float], field: str = "parameters") -> "Model":
        """The model with these parameters held at these values, which must lie within their bounds."""
        for name, value in values.items():
            parameter = self.parameter(name, field)
            if not parameter.lower <= value <= parameter.upper:
                rule = f"at most {parameter.upper:g}" if value > parameter.upper else f"at least {parameter.lower:g}"
                raise InvalidInputError(f"{name} must be {rule}, not {value:g}.", field=field)
        held = (replace(p, value=values[p.name], fitted=False) if p.name in values else p for p in self.parameters)
        return replace(self, parameters=tuple(held))

    def require_tables(self) -> None:
        for name, table in self.tables.items():
            if not table.times:
                raise InvalidInputError(
                    f"The table {name!r} has no rows. Give it times and values, or give data with a column {name}.",
                    field="model.tables",
                )

    def namespace(self, given: Mapping[str, Any], xp: ModuleType = np) -> Namespace:
        """What an expression can name, beginning with these values."""
        fixed = {"pi": math.pi, STRATA: len(self.strata), STEP: self.time_step}
        return Namespace({**fixed, **given}, self.formulas, self.tables, self.movement.strata, xp)

    def _given(self, parameters: Mapping[str, Any]) -> Mapping[str, Any]:
        if isinstance(parameters, Constants):
            return parameters
        if self.strata or self.programmes:
            return self.constants(self.vector(parameters))
        return {**self.defaults, **parameters}


def _names(nodes: Iterable[Expression]) -> frozenset[str]:
    """Without their subscripts."""
    return frozenset(split_subscripts(n.head)[0] for n in nodes if isinstance(n.head, str) and not n.operands)


def _switches(nodes: Iterable[Expression]) -> tuple[Expression, ...]:
    return tuple(dict.fromkeys(node.operands[0] for node in nodes if node.head == "after" and node.operands))
