"""Checks a Model message and turns it into a declaration."""

import contextlib
import itertools
import math
import re
from collections.abc import Iterator, Sequence

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.models.calendar import calendar_of
from epiplan.models.declaration import Model
from epiplan.models.expressions import NAME, Expression, parse, split_subscripts, subscripted
from epiplan.models.faults import about
from epiplan.models.goal import Goal, goal_of
from epiplan.models.loading_programmes import check_values, programmes_of
from epiplan.models.namespace import RateTable
from epiplan.models.parts import Flow, Parameter, Quantity
from epiplan.models.scenarios import scenarios_of
from epiplan.models.scope import Scope
from epiplan.v1 import model_pb2 as pb
from epiplan.wire.messages import optional
from epiplan.wire.rules import require_valid

#: As declared, and with the strata written out.
MOST = {"strata": 200, "compartments": 200, "parameters": 600, "definitions": 200, "flows": 1000, "quantities": 100}
MOST |= {"tables": 20, "programmes": 50}
MOST_WRITTEN_OUT = {"compartments": 4000, "parameters": 60_000, "outputs": 6000}
MOST_FITTED = 30
_LONGEST_NAME = 40
_LONGEST_TITLE = 200
#: The time and pi, and columns that result tables put beside the model's own names.
_RESERVED = ("t", "pi", "time", "sweep", "note")
_NAMED = ("compartments", "parameters", "definitions", "quantities", "tables", "programmes", "flows")


def declare(message: pb.Model) -> Model:
    return _declare(message)[0]


def declare_goal(message: pb.Model) -> Goal:
    return goal_of(message, *_declare(message))


def _declare(message: pb.Model) -> tuple[Model, Scope]:
    _check_outline(message)
    scope = _scope(message)
    parameters = (*_parameters(message), *(Parameter(given.name, given.spending) for given in message.programmes))
    programmes = programmes_of(message, scope)
    for index, definition in enumerate(message.definitions):
        with about(f"definitions[{index}]", f"Definition {definition.name!r}"):
            scope.check(Expression(definition.name))
    compartments = [subscripted(c.name, stratum) for c in message.compartments for stratum in message.strata or [""]]
    model = Model(
        message.name or "Model",
        tuple(compartments),
        parameters,
        tuple(_flows(message, scope, set(compartments))),
        tuple(_quantities(message, scope)),
        tuple(_initial(message, scope)),
        message.start_time,
        strata=tuple(message.strata),
        formulas=scope.formulas,
        tables=dict(_tables(message)),
        programmes=programmes,
        time_step=message.time_step,
    )
    for part, most in MOST_WRITTEN_OUT.items():
        _check_count(f"{part} over all its strata", len(getattr(model, part)), most, "strata")
    _check_count("fitted parameters", len(model.fitted), MOST_FITTED, "parameters")
    check_values(model)
    scenarios_of(model, message.scenarios, "model.scenarios")
    if message.HasField("planning"):
        goal_of(message, model, scope)
    return model, scope


def _about_flow(index: int, flow: pb.Model.Flow) -> contextlib.AbstractContextManager[None]:
    ends = " to ".join(end[:_LONGEST_NAME] or "outside" for end in (flow.source, flow.target))
    return about(f"flows[{index}]", f"Flow {flow.name or index + 1!r} ({ends})")


def _check_count(what: str, count: int, most: int, part: str) -> None:
    if count > most:
        raise InvalidInputError(f"A model has at most {most:,} {what}; this one has {count:,}.", field=f"model.{part}")


def _check_outline(message: pb.Model) -> None:
    for part, most in MOST.items():
        _check_count(part, len(getattr(message, part)), most, part)
    _check_rules(message)
    if not message.compartments or not message.flows:
        raise InvalidInputError("A model needs compartments and flows.", field="model")
    if max(len(message.name), len(message.time_unit)) > _LONGEST_TITLE:
        raise InvalidInputError(f"name and time_unit hold at most {_LONGEST_TITLE} characters.", field="model.name")
    calendar_of(message)
    _check_names([(f"strata[{index}]", name) for index, name in enumerate(message.strata)])
    _check_names(
        [
            (f"{part}[{index}].name", item.name)
            for part in _NAMED
            for index, item in enumerate(getattr(message, part))
            if item.name or part != "flows"
        ]
    )


def _check_rules(message: pb.Model) -> None:
    """The rules beside the fields, with the user's name for the part that breaks one."""
    try:
        require_valid(message)
    except InvalidInputError as error:
        text = str(error)
        if found := re.match(r"(\w+)\[(\d+)\]\.", text):
            item = getattr(message, found[1])[int(found[2])]
            kind = item.DESCRIPTOR.name.removeprefix("Model")
            text = f"{kind} {item.name[:_LONGEST_NAME] or int(found[2]) + 1!r}: {text[found.end() :]}"
        raise InvalidInputError(text, field=f"model.{error.field}") from None


def _check_names(names: Sequence[tuple[str, str]]) -> None:
    seen = set()
    for path, name in names:
        if not re.fullmatch(NAME, name) or len(name) > _LONGEST_NAME:
            rule = f"must start with a letter and hold at most {_LONGEST_NAME} letters (A to Z), digits and _"
        elif name in _RESERVED:
            rule = f"is reserved, like all of {', '.join(_RESERVED)}"
        elif name in seen:
            rule = "is declared more than once"
        else:
            seen.add(name)
            continue
        raise InvalidInputError(f"The name {name[: 2 * _LONGEST_NAME]!r} {rule}.", field=f"model.{path}")


def _scope(message: pb.Model) -> Scope:
    scope = Scope(list(message.strata), constants=frozenset(parameter.name for parameter in message.parameters))
    scope.ranks |= {compartment.name: int(bool(message.strata)) for compartment in message.compartments}
    scope.ranks |= {parameter.name: _rank(parameter, message.strata) for parameter in message.parameters}
    scope.ranks |= {table.name: int(table.by_stratum and bool(message.strata)) for table in message.tables}
    for index, definition in enumerate(message.definitions):
        with about(f"definitions[{index}]", f"Definition {definition.name!r}"):
            scope.formulas[definition.name] = parse(definition.formula)
    for index, flow in enumerate(message.flows):
        with _about_flow(index, flow):
            scope.formulas |= {flow.name: parse(flow.rate)} if flow.name else {}
    if message.time_step and message.strata:
        # A step cuts each stratum's flow by its own share.
        scope.repeated = frozenset(flow.name for flow in message.flows if flow.source and "[" not in flow.source)
    return scope


def _rank(parameter: pb.Model.Parameter, strata: Sequence[str]) -> int:
    return 0 if not parameter.values else 1 if len(parameter.values) == len(strata) else 2


def _parameters(message: pb.Model) -> Iterator[Parameter]:
    for index, given in enumerate(message.parameters):
        with about(f"parameters[{index}]", f"Parameter {given.name!r}"):
            if given.HasField("value") == bool(given.values):
                raise InvalidInputError("Give either value or values.")
            values = list(given.values) or [given.value]
            subscripts = list(itertools.product(message.strata, repeat=_rank(given, message.strata)))
            if len(values) != len(subscripts):
                raise InvalidInputError(
                    f"values needs a number, or a row of numbers, for each of the {len(message.strata)} strata."
                )
            lower, upper = optional(given, "lower", 0.0), optional(given, "upper", math.inf)
            if given.fitted and lower >= upper:
                raise InvalidInputError("A fitted parameter's lower bound must be below its upper bound.")
            for strata, value in zip(subscripts, values, strict=True):
                if not lower <= value <= upper:
                    raise InvalidInputError(f"{value:g} lies outside its bounds, {lower:g} to {upper:g}.")
                yield Parameter(subscripted(given.name, *strata), value, lower, upper, given.fitted)


def _tables(message: pb.Model) -> Iterator[tuple[str, RateTable]]:
    """One that is still to be read from the data has no rows."""
    for index, table in enumerate(message.tables):
        with about(f"tables[{index}]", f"Table {table.name!r}"):
            if table.by_stratum and not message.strata:
                raise InvalidInputError("It is by stratum, and the model has none.", field="by_stratum")
            if len(table.values) != len(table.times) * (len(message.strata) if table.by_stratum else 1):
                each = "a row with a number for each stratum" if table.by_stratum else "a number"
                raise InvalidInputError(
                    f"values needs {each} for each of the {len(table.times)} times.", field="values"
                )
            if (np.diff(table.times) <= 0).any():
                raise InvalidInputError("times must ascend, with none given twice.", field="times")
            yield table.name, RateTable(tuple(table.times), tuple(table.values), table.by_stratum, table.steps)


def _initial(message: pb.Model, scope: Scope) -> Iterator[Expression]:
    for index, compartment in enumerate(message.compartments):
        with about(f"compartments[{index}]", f"Compartment {compartment.name!r}"):
            size = parse(compartment.initial or "0")
            rule = "An initial size may use only numbers and parameters"
            scope.require_constant(scope.check(size), rule + " that no programme changes" * bool(message.programmes))
            yield size


def _flows(message: pb.Model, scope: Scope, compartments: set[str]) -> Iterator[Flow]:
    for index, flow in enumerate(message.flows):
        with _about_flow(index, flow):
            if flow.source == flow.target:
                raise InvalidInputError("A flow needs a source, a target or both, and they must differ.")
            ends = [end for end in (flow.source, flow.target) if end]
            pinned = [bool(split_subscripts(end)[1]) for end in ends]
            if any(pinned) and not all(pinned):
                raise InvalidInputError("Name the stratum at both ends, or at neither.")
            for end in ends:
                if (end if any(pinned) else subscripted(end, *message.strata[:1])) not in compartments:
                    raise InvalidInputError(f"There is no compartment {end[: 2 * _LONGEST_NAME]!r}.")
            rate = parse(flow.rate)
            scope.check(rate, in_stratum=not any(pinned))
            yield Flow(flow.source, flow.target, rate, flow.name)


def _quantities(message: pb.Model, scope: Scope) -> Iterator[Quantity]:
    for index, quantity in enumerate(message.quantities):
        with about(f"quantities[{index}]", f"Quantity {quantity.name!r}"):
            formula = parse(quantity.formula)
            yield Quantity(quantity.name, formula, quantity.period, bool(scope.check(formula).rank))
