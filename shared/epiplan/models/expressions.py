"""Rate expressions, interpreted from a closed set of syntax because they arrive over the network."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from epiplan.errors import InvalidInputError

MOST_CHARACTERS = 1000
MOST_TOKENS = 200
MOST_DEPTH = 20

NAME = r"[A-Za-z][A-Za-z0-9_]*"
#: Each function with its number of arguments. `sum` runs over the strata.
FUNCTIONS = dict.fromkeys(("exp", "log", "sqrt", "abs", "sin", "cos", "atan", "after", "sum"), 1) | {"min": 2, "max": 2}
#: Keys that no name can collide with: the number of strata, and the length of a step if the model moves in steps.
STRATA, STEP = "#strata", "#step"

_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_REFERENCE = rf"{NAME}(?:\[ *{NAME} *(?:, *{NAME} *)?\])?"
_TOKEN = re.compile(rf"{_NUMBER}|{_REFERENCE}|\*\*|\S")
_OPERATORS: dict[str, Callable[..., Any]] = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_ARRAY_FUNCTIONS = {"/": "divide", "^": "power", "min": "minimum", "max": "maximum"}
_SYNTAX = f"Use numbers, names, + - * / ^, brackets and the functions {', '.join(FUNCTIONS)}."


@dataclass(frozen=True)
class Expression:
    """A number, a name, or an operator or function with its operands."""

    head: float | str
    operands: tuple["Expression", ...] = ()

    def evaluate(self, values: Mapping[str, Any], xp: ModuleType) -> Any:
        """`xp` is the array library, numpy or jax.numpy. What differs by stratum does so along its last axis."""
        if not isinstance(self.head, str):
            return self.head
        if not self.operands:
            return values[self.head]
        operands = [operand.evaluate(values, xp) for operand in self.operands]
        if self.head in _OPERATORS:
            return _OPERATORS[self.head](*operands)
        if self.head == "sum":
            return xp.sum(operands[0], axis=-1) if xp.ndim(operands[0]) else operands[0] * values[STRATA]
        if self.head == "after" and (step := values.get(STEP)):
            # The share of this step that lies after the switch, so that a fit can move the switch smoothly.
            return xp.clip((values["t"] - operands[0]) / step + 1, 0.0, 1.0)
        if self.head == "after":
            return xp.where(values["t"] >= operands[0], 1.0, 0.0)
        return getattr(xp, _ARRAY_FUNCTIONS.get(self.head, self.head))(*operands)


def parse(text: "str | Expression") -> Expression:
    if isinstance(text, Expression):
        return text
    if len(text) > MOST_CHARACTERS:
        raise InvalidInputError(f"An expression holds at most {MOST_CHARACTERS:,} characters.")
    tokens = _TOKEN.findall(text)
    if not tokens:
        raise InvalidInputError("The expression is empty.")
    if len(tokens) > MOST_TOKENS:
        raise InvalidInputError(f"An expression holds at most {MOST_TOKENS} names, numbers and signs.")
    parser = _Parser(tokens)
    expression = parser.terms(depth=0)
    parser.expect("")
    return expression


class _Parser:
    """Recursive descent. Python's own parser would refuse `lambda`, a common name for a rate."""

    def __init__(self, tokens: list[str]) -> None:
        self._left = ["", *reversed(tokens)]

    def terms(self, depth: int) -> Expression:
        result = self._factors(depth)
        while sign := self._take("+", "-"):
            result = Expression(sign, (result, self._factors(depth)))
        return result

    def expect(self, token: str) -> None:
        if self._left[-1] != token:
            raise self._unexpected()
        self._left.pop()

    def _factors(self, depth: int) -> Expression:
        result = self._power(depth)
        while sign := self._take("*", "/"):
            result = Expression(sign, (result, self._power(depth)))
        return result

    def _power(self, depth: int) -> Expression:
        if depth > MOST_DEPTH:
            raise InvalidInputError(f"An expression nests at most {MOST_DEPTH} deep.")
        if sign := self._take("+", "-"):
            return Expression(sign, (Expression(0.0), self._power(depth + 1)))
        base = self._atom(depth)
        return Expression("^", (base, self._power(depth + 1))) if self._take("^", "**") else base

    def _atom(self, depth: int) -> Expression:
        if self._take("("):
            inner = self.terms(depth + 1)
            self.expect(")")
            return inner
        if re.fullmatch(_NUMBER, self._left[-1]):
            if not math.isfinite(float(self._left[-1])):
                raise InvalidInputError(f"The number {self._left[-1]} is too large.")
            return Expression(float(self._left.pop()))
        if not re.fullmatch(_REFERENCE, self._left[-1]):
            raise self._unexpected()
        name = self._left.pop().replace(" ", "")
        return self._call(name, depth) if self._take("(") else Expression(name)

    def _call(self, name: str, depth: int) -> Expression:
        if name not in FUNCTIONS:
            raise InvalidInputError(f"There is no function {name!r}. {_SYNTAX}")
        operands = [self.terms(depth + 1)]
        while self._take(","):
            operands.append(self.terms(depth + 1))
        self.expect(")")
        if len(operands) != FUNCTIONS[name]:
            wanted = "one argument" if FUNCTIONS[name] == 1 else "two arguments"
            raise InvalidInputError(f"{name}() takes {wanted}, not {len(operands)}.")
        return Expression(name, tuple(operands))

    def _take(self, *wanted: str) -> str:
        return self._left.pop() if self._left[-1] in wanted else ""

    def _unexpected(self) -> InvalidInputError:
        if not self._left[-1]:
            return InvalidInputError("The expression ends too early: a term or a closing bracket is missing.")
        return InvalidInputError(f"{self._left[-1]!r} is not allowed where it stands. {_SYNTAX}")


def subscripted(name: str, *strata: str) -> str:
    return f"{name}[{','.join(strata)}]" if any(strata) else name


def split_subscripts(reference: str) -> tuple[str, list[str]]:
    name, _, rest = reference.partition("[")
    return name, rest.removesuffix("]").split(",") if rest else []
