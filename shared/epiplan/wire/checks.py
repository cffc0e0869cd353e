"""Checks that hold for the options of every study."""

import math
import operator
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from google.protobuf.descriptor import FieldDescriptor
from google.protobuf.message import Message

from buf.validate import validate_pb2
from epiplan.errors import InvalidInputError
from epiplan.v1.solver_pb2 import SolveOptions

_BOUNDS = {
    "gt": ("above", operator.gt),
    "gte": ("at least", operator.ge),
    "lt": ("below", operator.lt),
    "lte": ("at most", operator.le),
}


def require_sound(message: Message, prefix: str = "") -> None:
    for path, flaw in flaws(message):
        raise InvalidInputError(f"{prefix}{path} {flaw}.", field=prefix + path)


def flaws(message: Message) -> list[tuple[str, str]]:
    """The path and the fault of each number that is not finite, and of each enum value from a newer client."""
    found = []
    for field, value in message.ListFields():
        if not (judge := _judge_of(field)):
            continue
        if not field.is_repeated:
            if inside := judge(value):
                found += [(field.name + inner, flaw) for inner, flaw in inside]
            continue
        for key, item in value.items() if isinstance(value, Mapping) else enumerate(value):
            if inside := judge(item):
                found += [(f"{field.name}[{key}]{inner}", flaw) for inner, flaw in inside]
    return found


def require_within(field: str, value: float, least: float, most: float = math.inf) -> None:
    if not least <= value <= most:
        allowed = f"at least {least:,.12g}" if math.isinf(most) else f"from {least:,.12g} to {most:,.12g}"
        raise InvalidInputError(f"{field} must be {allowed}, not {value:,.12g}.", field=field)


def require_in_range(options: Message, prefix: str = "") -> None:
    """Hold a message's own numbers to the ranges beside their fields.

    This is for tasks, which callers may also start directly. It spares their processes the import of protovalidate.
    """
    for field, value in options.ListFields():
        bounds = _bounds_of(field)
        if not all(_BOUNDS[kind][1](value, bound) for kind, bound in bounds.items()):
            allowed = " and ".join(f"{_BOUNDS[kind][0]} {bound:,.12g}" for kind, bound in bounds.items())
            path = prefix + field.name
            raise InvalidInputError(f"{path} must be {allowed}, not {value:,.12g}.", field=path)


def highest(kind: type[Message], field: str) -> float:
    """The most that the rule beside a field allows, so that a task need not repeat it."""
    return _bounds_of(kind.DESCRIPTOR.fields_by_name[field])["lte"]


def _bounds_of(field: Any) -> dict[str, float]:
    """A single number's range, as some of gt, gte, lt and lte."""
    rules = field.GetOptions().Extensions[validate_pb2.field]
    numbers = rules.double if rules.HasField("double") else rules.int32
    return {kind: getattr(numbers, kind) for kind in _BOUNDS if numbers.HasField(kind)}


def check_solve_options(options: SolveOptions) -> None:
    require_in_range(options, "options.")


@cache
def _judge_of(field: Any) -> Callable[[Any], list[tuple[str, str]]] | None:
    """What finds the flaws of one of the field's values. It is chosen once, since every job's request is checked."""
    if field.message_type and field.message_type.GetOptions().map_entry:
        return _judge_of(field.message_type.fields_by_name["value"])
    if field.message_type:
        return lambda message: [(f".{path}", flaw) for path, flaw in flaws(message)]
    if field.enum_type:
        known = set(field.enum_type.values_by_number)
        return lambda number: [] if number in known else [("", f"is {number}, which this server does not know")]
    if field.type == FieldDescriptor.TYPE_DOUBLE:
        return lambda number: [] if math.isfinite(number) else [("", "must be a finite number")]
    return None


LONGEST_SECONDS = highest(SolveOptions, "time_limit_seconds")
