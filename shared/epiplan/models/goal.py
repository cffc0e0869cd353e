"""What a plan minimises, over what time, and within which limits on spending."""

import math
from dataclasses import dataclass, replace

import numpy as np

from epiplan.errors import InvalidInputError
from epiplan.models.declaration import Model
from epiplan.models.expressions import Expression, parse, split_subscripts
from epiplan.models.faults import about, key
from epiplan.models.scope import Scope
from epiplan.v1 import model_pb2 as pb
from epiplan.wire.messages import optional

#: Programmes times periods.
MOST_AMOUNTS = 200


@dataclass(frozen=True)
class Goal:
    label: str
    #: With `by_stratum` it has a value for each stratum, and these are added up.
    expression: Expression
    by_stratum: bool
    at_end: bool
    discount: float
    #: The plan's start, each time at which its spending may change, and its end.
    edges: tuple[float, ...]
    least: tuple[float, ...]
    most: tuple[float, ...]

    def starting_at(self, time: float, model: Model) -> "Goal":
        """From this time or the model's next step, if that lies within the plan."""
        if step := model.time_step:
            time = model.start_time + step * math.ceil((time - model.start_time) / step - 1e-6)
        slack = 1e-9 * (self.edges[-1] - self.edges[0])
        later = [edge for edge in self.edges if edge > time + slack]
        return replace(self, edges=(time, *later)) if later and time > self.edges[0] else self

    def in_periods(self, count: int, model: Model) -> "Goal":
        """Equal periods, as nearly as the model's steps allow."""
        start, end, step = self.edges[0], self.edges[-1], model.time_step
        if step and count > (steps := round((end - start) / step)):
            raise InvalidInputError(f"The plan's {steps} steps make at most {steps} periods.", field="options.periods")
        offsets = np.linspace(0, end - start, count + 1)[1:-1]
        offsets = step * np.floor(offsets / step + 1e-9) if step else offsets
        return replace(self, edges=(start, *(start + offsets).tolist(), end)).checked("options.periods")

    def checked(self, field: str) -> "Goal":
        if (amounts := len(self.least) * (len(self.edges) - 1)) > MOST_AMOUNTS:
            message = f"Programmes times periods come to {amounts}, and the limit is {MOST_AMOUNTS}."
            raise InvalidInputError(message, field=field)
        return self

    def require_affordable(self, budget: float) -> None:
        if budget < sum(self.least) * (1 - 1e-12):
            raise InvalidInputError(
                f"The budget, ${budget:,.2f}, is below the programmes' least spending, ${sum(self.least):,.2f} in all.",
                field="options.budget_dollars",
            )


def goal_of(message: pb.Model, model: Model, scope: Scope) -> Goal:
    given = message.planning
    with about("planning", "Planning"):
        if not given.minimise.strip():
            raise InvalidInputError('Say what a plan is for, as in planning = { minimise = "deaths" }.')
        if not message.programmes:
            raise InvalidInputError("The model has no programmes to spend on.")
        with key("minimise"):
            expression, by_stratum = _minimised(message, model, scope)
        return Goal(
            given.label or given.minimise.strip()[:80],
            expression,
            by_stratum,
            given.at_end,
            given.discount,
            _edges(message, model),
            tuple(programme.least for programme in message.programmes),
            tuple(optional(programme, "most", math.inf) for programme in message.programmes),
        ).checked("changes")


def _minimised(message: pb.Model, model: Model, scope: Scope) -> tuple[Expression, bool]:
    """With whether it has a value for each stratum."""
    given, formulas = message.planning, {quantity.name: quantity.formula for quantity in message.quantities}
    whole = parse(formulas.get(given.minimise.strip(), given.minimise))
    shape = scope.check(whole)
    if not shape.uses - scope.constants:
        raise InvalidInputError("It is a constant, which no programme can change.")
    # A flow takes place in every stratum, even if its rate is one number.
    is_repeated = model.strata and any(flow.name == whole.head and not flow.is_pinned for flow in model.flows)
    parts = whole if shape.rank or is_repeated else _by_stratum(whole, scope)
    expression = parts or whole
    only_grows = set(model.kinds) - {split_subscripts(flow.source)[0] for flow in model.flows}
    if (name := split_subscripts(str(expression.head))[0]) in only_grows and not given.at_end:
        raise InvalidInputError(
            f"Nobody leaves {name}, so it is a running total already. Set at_end = true, or minimise the flow into it."
        )
    return expression, parts is not None


def _edges(message: pb.Model, model: Model) -> tuple[float, ...]:
    given = message.planning
    start, end = optional(given, "start", message.start_time), optional(given, "end", optional(message, "end_time"))
    if end is None:
        raise InvalidInputError("Give the plan an end, or the model an end_time.")
    if start < message.start_time:
        raise InvalidInputError(f"start cannot lie before start_time, {message.start_time:g}.", field="start")
    if not 1e-9 * max(abs(start), 1.0) < end - start < 1e12:
        raise InvalidInputError(f"end, {end:g}, must lie after the plan's start, {start:g}.", field="end")
    edges = (start, *given.changes, end)
    if (np.diff(edges) <= 0).any():
        raise InvalidInputError(f"changes must ascend, between {start:g} and {end:g}.", field="changes")
    for field, time in (("start", start), *(("changes", time) for time in given.changes), ("end", end)):
        if not model.is_on_step(time):
            text = f"{field}, {time:g}, must be a whole number of time steps of {model.time_step:g} after start_time."
            raise InvalidInputError(text, field=field)
    return edges


def _by_stratum(node: Expression, scope: Scope) -> Expression | None:
    """The terms that a total such as 2 * sum(a) + sum(b) has in each stratum, if it is such a total."""
    if not node.operands:
        return _by_stratum(scope.formulas[node.head], scope) if node.head in scope.formulas else None
    if node.head == "sum":
        return node.operands[0]
    if node.head not in ("+", "-", "*", "/"):
        return None
    left, right = (_by_stratum(operand, scope) for operand in node.operands)
    if node.head in ("+", "-"):
        left = node.operands[0] if right and node.operands[0].head == 0 else left
        return Expression(node.head, (left, right)) if left and right else None
    if left:
        return Expression(node.head, (left, node.operands[1]))
    return Expression("*", (node.operands[0], right)) if right and node.head == "*" else None
