"""The parameters, flows and quantities that a model is made of."""

import math
from dataclasses import dataclass
from functools import cached_property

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
    #: In other expressions it stands for the rate.
    name: str = ""

    @cached_property
    def expression(self) -> Expression:
        return parse(self.rate)

    @property
    def is_pinned(self) -> bool:
        """Its ends name their strata. Any other flow is repeated in every stratum."""
        return "[" in self.source + self.target


@dataclass(frozen=True)
class Quantity:
    """Something that can be observed: the formula's value, or with a `period` its integral over the one just ended."""

    name: str
    formula: str | Expression
    period: float = 0.0
    #: It has a value, and an output, for each stratum.
    by_stratum: bool = False

    @cached_property
    def expression(self) -> Expression:
        return parse(self.formula)
