"""A declared model's plan with the tables that it publishes."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from epiplan.models.declaration import Model
from epiplan.models.goal import Goal
from epiplan.runtime.work.task import Task
from epiplan.studies.model.plans import plan_inputs
from epiplan.v1.model_plan_pb2 import ModelPlan, ModelPlanResult
from epiplan.wire.messages import optional
from epiplan_coordinator.model.report.fit import parameters_table
from epiplan_coordinator.model.report.wording import Clock

NAMES = {
    "plan": "The plan",
    "today": "Today's spending",
    "today_scaled": "Today's shares of this budget",
    "per_head": "The same per person in reach",
    "none": "No spending",
}


@dataclass(frozen=True)
class Budgeting:
    result: ModelPlanResult
    task: Task

    @cached_property
    def _inputs(self) -> tuple[Model, Goal]:
        spec = self.result.spec
        return plan_inputs(spec.model, spec.parameters, spec.options, optional(self.result, "fit"))[:2]

    @property
    def model(self) -> Model:
        return self._inputs[0]

    @property
    def goal(self) -> Goal:
        return self._inputs[1]

    @property
    def plan(self) -> ModelPlan:
        return self.result.plan

    @cached_property
    def clock(self) -> Clock:
        return Clock.of(self.result.spec.model)

    @cached_property
    def ways(self) -> dict[str, ModelPlan.Alternative]:
        """Today's shares are left out where they are today's spending."""
        ways = {way.name: way for way in self.plan.alternatives}
        scaled, today = ways.get("today_scaled"), ways["today"]
        if scaled and math.isclose(scaled.dollars, today.dollars) and math.isclose(scaled.outcome, today.outcome):
            del ways["today_scaled"]
        return ways

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        plan, ways = self.plan, self.plan.alternatives
        drawn = ["low", "high", "plan_gain_low", "plan_gain_high", "plan_no_worse"] if plan.draws else []
        tables = {
            "allocation": self.clock.dated(_frame(plan.lines, [f.name for f in ModelPlan.Line.DESCRIPTOR.fields])),
            "outcomes": _frame(ways, ["name", "dollars", "outcome", *drawn]).rename(columns={"name": "alternative"}),
            "budgets": _frame(plan.budgets, ["budget_dollars", "outcome", "today_scaled_outcome"]),
            "course": self.clock.dated(self.task.read_table(plan.course)),
        }
        if self.goal.by_stratum:
            tables["strata"] = pd.DataFrame({"stratum": self.model.strata} | {w.name: list(w.by_stratum) for w in ways})
        if self.result.HasField("fit"):
            tables["parameters"] = parameters_table(self.result.fit)
        return tables


def _frame(messages: Iterable[Any], names: Sequence[str]) -> pd.DataFrame:
    def value(message: Any, name: str) -> Any:
        is_unset = message.DESCRIPTOR.fields_by_name[name].has_presence and not message.HasField(name)
        return float("nan") if is_unset else getattr(message, name)

    return pd.DataFrame([[value(message, name) for name in names] for message in messages], columns=list(names))
