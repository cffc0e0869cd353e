"""Checks what a model's expressions name, and finds out which of them differ by stratum."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from epiplan.errors import InvalidInputError
from epiplan.models.expressions import Expression, split_subscripts, subscripted
from epiplan.models.faults import choices

#: Definitions multiply a short file's size, so the limits apply to what they become.
MOST_TERMS = 20_000
MOST_NESTING = 200
#: In one evaluation of the whole model. A term counts once for each stratum, or pair of strata, that it runs over.
MOST_OPERATIONS = 2_000_000


@dataclass(frozen=True)
class Shape:
    #: A name that makes the expression differ by stratum, if any does; and one that makes it differ by pairs of them.
    vector: str = ""
    matrix: str = ""
    terms: int = 1
    depth: int = 0
    #: The compartments, parameters and tables behind it, and "t" and "after()" if it has them.
    uses: frozenset[str] = frozenset()
    names_a_stratum: bool = False

    @property
    def rank(self) -> int:
        return 2 if self.matrix else int(bool(self.vector))


@dataclass
class Scope:
    strata: Sequence[str]
    #: The number of subscripts that each compartment, parameter and table takes.
    ranks: dict[str, int] = field(default_factory=dict)
    #: Definitions and named flows.
    formulas: dict[str, Expression] = field(default_factory=dict)
    #: What after() may use.
    constants: frozenset[str] = frozenset()
    #: Named flows that take place in every stratum, even if their rate is one number.
    repeated: frozenset[str] = frozenset()
    _shapes: dict[str, Shape] = field(default_factory=dict)
    _terms: int = 0
    _operations: int = 0

    def check(self, expression: Expression, *, in_stratum: bool = True) -> Shape:
        """With `in_stratum` the expression may differ by stratum; otherwise it must be one number."""
        shape = self._shape(expression, (), 0)
        self._terms += shape.terms
        self._require_small(self._terms, shape.depth)
        self._require_rank(shape, int(in_stratum))
        return shape

    def require_constant(self, shape: Shape, rule: str) -> None:
        if others := sorted(shape.uses - self.constants):
            raise InvalidInputError(f"{rule}, not {others[0]}.")

    def _require_rank(self, shape: Shape, most: int) -> None:
        if shape.rank > most:
            name = shape.matrix or shape.vector
            example = f"sum({name} * ...) within a stratum" if shape.matrix else f"sum({name})"
            one = subscripted(name, *[self.strata[0]] * self.ranks.get(name, 1))
            raise InvalidInputError(f"{name} differs by stratum. Here, write {example} or name one, as in {one}.")

    def _require_small(self, terms: int, depth: int) -> None:
        if terms > MOST_TERMS or depth > MOST_NESTING:
            raise InvalidInputError(
                f"With its definitions written out, a model holds at most {MOST_TERMS:,} terms, "
                f"nested at most {MOST_NESTING} deep."
            )
        if self._operations > MOST_OPERATIONS:
            raise InvalidInputError(f"Over all its strata, a model holds at most {MOST_OPERATIONS:,} operations.")

    def _shape(self, node: Expression, within: tuple[str, ...], depth: int) -> Shape:
        self._require_small(0, depth)
        if not isinstance(node.head, str):
            return Shape()
        if not node.operands:
            return self._named(node.head, within, depth)
        parts = [self._shape(operand, within, depth + 1) for operand in node.operands]
        vector = next((part.vector for part in parts if part.vector), "")
        matrix = next((part.matrix for part in parts if part.matrix), "")
        uses = frozenset().union(*(part.uses for part in parts))
        self._operations += max(len(self.strata), 1) ** max(part.rank for part in parts)
        if node.head == "sum":
            if not self.strata:
                raise InvalidInputError("sum() adds over strata, and the model has none.")
            vector, matrix = matrix, ""
        if node.head == "after":
            self.require_constant(parts[0], "after() takes only numbers and parameters that no programme changes")
            uses |= {"after()"}
        terms, deepest = 1 + sum(part.terms for part in parts), 1 + max(part.depth for part in parts)
        return Shape(vector, matrix, terms, deepest, uses, any(part.names_a_stratum for part in parts))

    def _named(self, reference: str, within: tuple[str, ...], depth: int) -> Shape:
        name, given = split_subscripts(reference)
        if reference in ("t", "pi"):
            return Shape(uses=frozenset({reference} - {"pi"}))
        for stratum in given:
            if stratum not in self.strata:
                raise InvalidInputError(f"{reference}: the strata are {choices(self.strata) or 'not declared'}.")
        if name not in self.ranks and name not in self.formulas:
            raise InvalidInputError(
                f"{name!r} is not a compartment, a parameter, a table, a definition or a named flow."
            )
        rank = self.ranks.get(name, 1)
        if given and len(given) != rank:
            raise InvalidInputError(f"{reference}: {name} takes {('no stratum', 'one stratum', 'two strata')[rank]}.")
        if name in self.ranks:
            left = 0 if given else rank
            vector, matrix = (name if left == wanted else "" for wanted in (1, 2))
            return Shape(vector, matrix, uses=frozenset({name}), names_a_stratum=bool(given))
        if name in within:
            raise InvalidInputError(f"{name} is defined in terms of itself.")
        if name not in self._shapes:
            self._shapes[name] = self._shape(self.formulas[name], (*within, name), depth + 1)
        inner = self._shapes[name]
        self._require_rank(inner, 1)
        vector = "" if given else inner.vector or (name if name in self.repeated else "")
        return Shape(vector, "", inner.terms + 1, inner.depth + 1, inner.uses, bool(given) or inner.names_a_stratum)
