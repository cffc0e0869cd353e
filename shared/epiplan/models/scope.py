"""Writes a model's expressions out in full, so that they name only single compartments, parameters and the time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import reduce

from epiplan.errors import InvalidInputError
from epiplan.models.expressions import Expression

#: Definitions and sums multiply a short file's size, so the limits apply to what they become.
MOST_TERMS = 20_000
MOST_NESTING = 200


class StratumNeededError(InvalidInputError):
    """An expression differs by stratum, in a place that belongs to none."""


@dataclass(frozen=True)
class _Place:
    stratum: str
    #: Inside sum(), the stratum that the sum is computed for.
    outer: str = ""
    within: tuple[str, ...] = ()
    depth: int = 0


@dataclass
class Scope:
    strata: Sequence[str]
    #: The number of subscripts that each compartment and parameter takes.
    ranks: dict[str, int] = field(default_factory=dict)
    #: Definitions and named flows.
    formulas: dict[str, Expression] = field(default_factory=dict)
    _terms: int = 0

    def expand(self, expression: Expression, stratum: str = "") -> Expression:
        return self._expand(expression, _Place(stratum))

    def each(self, name: str, expression: Expression) -> dict[str, Expression]:
        """The expression under its name, or if it differs by stratum, under a name for each."""
        try:
            return {name: self.expand(expression)}
        except StratumNeededError:
            return {subscripted(name, stratum): self.expand(expression, stratum) for stratum in self.strata}

    def _expand(self, node: Expression, place: _Place) -> Expression:
        self._terms += 1
        if self._terms > MOST_TERMS or place.depth > MOST_NESTING:
            raise InvalidInputError(
                f"With its definitions and strata written out, a model holds at most {MOST_TERMS:,} terms, "
                f"nested at most {MOST_NESTING} deep."
            )
        if not isinstance(node.head, str):
            return node
        if not node.operands:
            return self._named(node.head, place)
        if node.head != "sum":
            deeper = replace(place, depth=place.depth + 1)
            return Expression(node.head, tuple(self._expand(operand, deeper) for operand in node.operands))
        if not self.strata:
            raise InvalidInputError("sum() adds over strata, and the model has none.")
        inside = replace(place, outer=place.stratum, depth=place.depth + len(self.strata))
        terms = (self._expand(node.operands[0], replace(inside, stratum=stratum)) for stratum in self.strata)
        return reduce(lambda total, term: Expression("+", (total, term)), terms)

    def _named(self, reference: str, place: _Place) -> Expression:
        name, given = split_subscripts(reference)
        if reference in ("t", "pi"):
            return Expression(math.pi if reference == "pi" else "t")
        for stratum in given:
            if stratum not in self.strata:
                raise InvalidInputError(f"{reference}: the strata are {', '.join(self.strata) or 'not declared'}.")
        if name in self.formulas and len(given) < 2:
            if name in place.within:
                raise InvalidInputError(f"{name} is defined in terms of itself.")
            inside = _Place(given[0] if given else place.stratum, "", (*place.within, name), place.depth + 1)
            return self._expand(self.formulas[name], inside)
        if name not in self.ranks and name not in self.formulas:
            raise InvalidInputError(f"{name!r} is not a compartment, a parameter, a definition or a named flow.")
        rank = self.ranks.get(name, 1)
        if given and len(given) != rank:
            raise InvalidInputError(f"{reference}: {name} takes {('no stratum', 'one stratum', 'two strata')[rank]}.")
        subscripts = given or [place.outer, place.stratum][2 - rank :]
        if not all(subscripts):
            example = f"sum({name} * ...) within a stratum" if rank == 2 else f"sum({name})"
            one = subscripted(name, *[self.strata[0]] * rank)
            raise StratumNeededError(f"{name} differs by stratum. Here, write {example} or name one, as in {one}.")
        return Expression(subscripted(name, *subscripts))


def subscripted(name: str, *strata: str) -> str:
    return f"{name}[{','.join(strata)}]" if any(strata) else name


def split_subscripts(reference: str) -> tuple[str, list[str]]:
    name, _, rest = reference.partition("[")
    return name, rest.removesuffix("]").split(",") if rest else []
