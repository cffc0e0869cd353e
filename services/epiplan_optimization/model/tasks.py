"""Divides a budget among the programmes of any declared model."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from epiplan.errors import NotSolvedError
from epiplan.models.bands import draws_of
from epiplan.models.goal import Goal
from epiplan.runtime.work.task import Task
from epiplan.studies.model.plans import plan_inputs
from epiplan.v1.model_plan_pb2 import ModelPlan, OptimizeModelRequest
from epiplan.v1.solver_pb2 import STOP_REASON_METHOD_ENDED, STOP_REASON_TIME_LIMIT
from epiplan.wire.rules import require_valid
from epiplan_optimization.model import findings
from epiplan_optimization.model.planning import Planned, finish, plan
from epiplan_optimization.model.replay import replay

#: A start agrees if it ends within this share of what the plan gains over no spending.
_AGREEING = 1e-3
_ORDER = ("plan", "today", "today_scaled", "per_head", "none")


def optimize_model(request: OptimizeModelRequest, task: Task) -> ModelPlan:
    require_valid(request)
    fit = request.fit
    values = dict(fit.held) | {estimate.name: estimate.value for estimate in fit.estimates} | dict(request.parameters)
    model, goal, options = plan_inputs(request.model, values, request.options)
    assert model.programmes
    model.require_tables()
    planned = plan(model, goal, options, task.progress)
    search = planned.search

    task.progress("trying other budgets")
    budgets = findings.over_budgets(planned, options.seed)
    if not np.array_equal(budgets[search.budget].spending, planned.spending["plan"]):
        # A smaller budget's search has found something better than every start did.
        budgets[search.budget] = best = finish(budgets[search.budget], search, planned.outcome)
        planned.spending["plan"], planned.replays["plan"] = best.spending, replay(model, goal, best.spending)

    least = budgets[search.budget].outcome
    margin = _AGREEING * abs(planned.replays["none"].outcome - least) + 1e-9 * abs(least)
    # The best start is the one that was polished.
    ends = [least, *planned.ends[1:]]
    result = ModelPlan(
        options=options,
        lines=findings.lines(planned, goal, model.programmes.names),
        alternatives=_alternatives(planned, goal),
        start_outcomes=[end for end in ends if np.isfinite(end)],
        starts_agreeing=sum(end <= least + margin for end in ends),
        course=task.write_table("course", _course(planned)),
        stop_reason=STOP_REASON_TIME_LIMIT if search.is_late else STOP_REASON_METHOD_ENDED,
    )
    replayed = {spending.tobytes(): planned.replays[name].outcome for name, spending in planned.spending.items()}
    for budget, found in budgets.items():
        pair = (found.spending, replace(search, budget=budget).shared_out(planned.spending["today"]))
        # A model may break down at a budget that nobody asked about; the curve then leaves that budget out.
        with contextlib.suppress(NotSolvedError):
            best_found, scaled = (replayed.get(each.tobytes()) or replay(model, goal, each).outcome for each in pair)
            result.budgets.add(budget_dollars=budget, outcome=best_found, today_scaled_outcome=scaled)
    if fit.estimates and (draws := draws_of(fit, model, request.parameters)):
        task.progress("trying other values of the parameters")
        findings.add_uncertainty(result, planned, draws)
    elif fit.estimates:
        result.warnings.append("The plan has no intervals: other parameter values fit as well and may favour another.")
    if request.HasField("fit") and goal.edges[0] < fit.last_time:
        result.warnings.append(
            f"The plan starts at time {goal.edges[0]:g} and the observations run to {fit.last_time:g}, so it spends "
            "money in the past. To plan ahead, set start under [planning]."
        )
    if search.is_late:
        result.warnings.append(
            f"The time limit cut the search short, after {len(planned.ends)} of {options.starts} starts. "
            "Raise it with --time-limit."
        )
    elif result.starts_agreeing < 2:
        result.warnings.append("No two starts reached this plan, so a better one may exist. Try more with --starts.")
    return result


def _alternatives(planned: Planned, goal: Goal) -> Iterator[ModelPlan.Alternative]:
    for name in (name for name in _ORDER if name in planned.spending):
        yield ModelPlan.Alternative(
            name=name,
            dollars=np.average(planned.spending[name].sum(axis=1), weights=np.diff(goal.edges)),
            outcome=planned.replays[name].outcome,
            by_stratum=planned.replays[name].by_stratum if goal.by_stratum else (),
        )


def _course(planned: Planned) -> pd.DataFrame:
    return pd.concat(
        pd.DataFrame({"time": found.times, "alternative": name, "value": found.course})
        for name in _ORDER
        if (found := planned.replays.get(name))
    )
