"""Divides a budget among the programmes of any declared model."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from epiplan.models.fits import draws_of
from epiplan.models.goal import Goal
from epiplan.runtime.work.task import Task
from epiplan.studies.model.plans import plan_inputs
from epiplan.v1.model_pb2 import ModelFit
from epiplan.v1.model_plan_pb2 import ModelPlan, OptimizeModelRequest
from epiplan.v1.solver_pb2 import STOP_REASON_METHOD_ENDED, STOP_REASON_TIME_LIMIT
from epiplan.wire.messages import optional
from epiplan.wire.rules import require_valid
from epiplan_optimization.model import findings
from epiplan_optimization.model.planning import Planned, plan

_ORDER = ("plan", "today", "today_scaled", "per_head", "none")


def optimize_model(request: OptimizeModelRequest, task: Task) -> ModelPlan:
    require_valid(request)
    fit: ModelFit | None = optional(request, "fit")
    model, goal, options = plan_inputs(request.model, request.parameters, request.options, fit)
    model.require_tables()
    planned = plan(model, goal, options, task.progress)

    task.progress("trying other budgets")
    budgets = findings.over_budgets(planned, options.seed)
    # A smaller budget's search may have found something better than every start did.
    planned = planned.improved(budgets[options.budget_dollars])
    result = ModelPlan(
        options=options,
        lines=findings.lines(planned),
        alternatives=_alternatives(planned),
        budgets=findings.budget_points(planned, budgets),
        start_outcomes=[end for end in planned.ends if np.isfinite(end)],
        starts_agreeing=planned.starts_agreeing,
        course=task.write_table("course", _course(planned)),
        stop_reason=STOP_REASON_TIME_LIMIT if planned.search.is_late else STOP_REASON_METHOD_ENDED,
    )
    if fit and fit.estimates and (draws := draws_of(fit, model, request.parameters)):
        task.progress("trying other values of the parameters")
        findings.add_uncertainty(result, planned, draws)
    elif fit and fit.estimates:
        result.warnings.append("The plan has no intervals: other parameter values fit as well and may favour another.")
    result.warnings.extend(_warnings(result, goal, fit))
    return result


def _warnings(result: ModelPlan, goal: Goal, fit: ModelFit | None) -> Iterator[str]:
    if fit and goal.edges[0] < fit.last_time:
        yield (
            f"The plan starts at time {goal.edges[0]:g} and the observations run to {fit.last_time:g}, so it spends "
            "money in the past. To plan ahead, give [planning] a later end, and a later start or none."
        )
    if result.stop_reason == STOP_REASON_TIME_LIMIT:
        yield (
            f"The time limit cut the search short, after {len(result.start_outcomes)} of {result.options.starts} "
            "starts. Raise it with --time-limit."
        )
    elif result.starts_agreeing < 2:
        yield "No two starts reached this plan, so a better one may exist. Try more with --starts."


def _alternatives(planned: Planned) -> Iterator[ModelPlan.Alternative]:
    for name in (name for name in _ORDER if name in planned.spending):
        yield ModelPlan.Alternative(
            name=name,
            dollars=np.average(planned.spending[name].sum(axis=1), weights=np.diff(planned.goal.edges)),
            outcome=planned.replays[name].outcome,
            by_stratum=planned.replays[name].by_stratum if planned.goal.by_stratum else (),
        )


def _course(planned: Planned) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame({"time": found.times, "alternative": name, "value": found.course})
        for name in _ORDER
        if (found := planned.replays.get(name))
    )
