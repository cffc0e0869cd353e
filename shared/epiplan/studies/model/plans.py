"""A plan's model, goal and options, checked and with the defaults filled in."""

from collections.abc import Mapping

from epiplan.errors import InvalidInputError
from epiplan.models.declaration import Model
from epiplan.models.fits import values_of
from epiplan.models.goal import Goal
from epiplan.models.loading import declare_goal
from epiplan.models.loading_programmes import check_values
from epiplan.studies.model.builtin import load_model, written_out
from epiplan.v1 import model_pb2 as pb
from epiplan.v1.model_plan_pb2 import ModelPlanOptions
from epiplan.wire.messages import optional


def plan_inputs(
    message: pb.Model, values: Mapping[str, float], given: ModelPlanOptions, fit: pb.ModelFit | None = None
) -> tuple[Model, Goal, ModelPlanOptions]:
    """`values` replace the fit's. A plan with no start of its own begins where the fit's observations end."""
    model = load_model(message).with_values((values_of(fit) if fit else {}) | dict(values))
    if not model.programmes:
        example = " The example mat-budget has some." if message.builtin else ""
        raise InvalidInputError(f"The model declares no programmes to spend on.{example}", field="model")
    check_values(model)
    goal = declare_goal(declared := written_out(message))
    if fit and not declared.planning.HasField("start"):
        goal = goal.starting_at(fit.last_time, model)
    if given.HasField("periods"):
        goal = goal.in_periods(given.periods, model)
    today = sum(model.parameter(name).value for name in model.programmes.names)
    if not today and not given.HasField("budget_dollars"):
        raise InvalidInputError("Nothing is spent today, so give a budget.", field="options.budget_dollars")
    options = ModelPlanOptions(
        budget_dollars=optional(given, "budget_dollars", today),
        periods=len(goal.edges) - 1,
        starts=optional(given, "starts", 12),
        seed=optional(given, "seed", 1),
        time_limit_seconds=optional(given, "time_limit_seconds", 300),
    )
    goal.require_affordable(options.budget_dollars)
    return model, goal, options
