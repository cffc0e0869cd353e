"""A result in the words that every study shares: its plans, and the figures by which two runs are compared."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from google.protobuf.message import Message

from epiplan.v1.plan_outcome_pb2 import PlanOutcome
from epiplan.v1.solver_pb2 import SolveSummary
from epiplan.wire.messages import optional

R = TypeVar("R", bound=Message)

DOLLARS, DEATHS_AVERTED = "Dollars", "Deaths averted"
PLAN, PER_HEAD = "plan", "per_head"


@dataclass(frozen=True)
class Place:
    name: str
    fips: str = ""
    dollars: float | None = None
    deaths_averted: float | None = None
    units: float | None = None


@dataclass(frozen=True)
class Outcome:
    """Figures are over the whole horizon."""

    totals: Mapping[str, float]
    places: Sequence[Place] = ()
    units_name: str = ""
    #: What the figures rest on, such as the horizon. A difference here is pointed out.
    basis: Mapping[str, str] = field(default_factory=dict)
    #: A caution that the report also shows.
    notice: str = ""
    #: The one to act on comes first.
    plans: Sequence[PlanOutcome] = ()

    def total(self, name: str) -> float | None:
        """A plan spends nothing on what it does not list."""
        return self.totals.get(name, 0 if name.startswith(DOLLARS) and DOLLARS in self.totals else None)


def checked_plan(name: str, study_name: str, solve: SolveSummary, **figures: Any) -> PlanOutcome:
    """For what a study's checker has passed."""
    proof = {"stop_reason": solve.stop_reason, "gap": optional(solve, "gap")}
    return PlanOutcome(name=name, study_name=study_name, checked=True, **proof, **figures)


def scored_plan(name: str, study_name: str, error: str = "", **figures: Any) -> PlanOutcome:
    """For what was only simulated, such as a rule of thumb."""
    return PlanOutcome(name=name, study_name=study_name, checked=False, error=error, **({} if error else figures))


#: For each kind of result, a way to load the function that reads it.
Outcomes = dict[type[Message], Callable[[], Callable[[Any], Outcome]]]


def compares(kind: type[R], load: Callable[[], Callable[[R], Outcome]]) -> Outcomes:
    """mypy checks that the function takes that result."""
    return {kind: load}
