"""Rate expressions, interpreted from a closed set of syntax because they arrive over the network."""

import ast
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from epiplan.errors import InvalidInputError

_OPERATORS: dict[type[ast.AST], Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}

Evaluator = Callable[[Mapping[str, Any], ModuleType], Any]


@dataclass(frozen=True)
class Expression:
    names: frozenset[str]
    #: Takes the names' values and the array library, numpy or jax.numpy.
    evaluate: Evaluator


def parse(text: str) -> Expression:
    tree = ast.parse(text, mode="eval").body
    return Expression(frozenset(node.id for node in ast.walk(tree) if isinstance(node, ast.Name)), _build(tree))


def _build(node: ast.expr) -> Evaluator:
    match node:
        case ast.Constant(value=int() | float() as number):
            return lambda values, xp: float(number)
        case ast.Name(id=name):
            return lambda values, xp: values[name]
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            first, second, apply = _build(left), _build(right), _OPERATORS[type(op)]
            return lambda values, xp: apply(first(values, xp), second(values, xp))
    raise InvalidInputError(f"{ast.unparse(node)!r} is not allowed in a rate.")
