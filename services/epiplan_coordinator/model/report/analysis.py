"""A model analysis with its tables read, and the tables that it publishes."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd

from epiplan.models.declaration import Model
from epiplan.models.fits import values_of
from epiplan.runtime.work.task import Task
from epiplan.studies.model.builtin import load_model, written_out
from epiplan.studies.model.data import read_data
from epiplan.v1 import model_pb2 as pb
from epiplan_coordinator.model.report.fit import backtest_scores, parameters_table
from epiplan_coordinator.model.report.wording import Clock


@dataclass(frozen=True)
class Analysis:
    result: pb.ModelAnalysisResult
    task: Task

    @cached_property
    def _data(self) -> tuple[pb.Model, pd.DataFrame]:
        message = written_out(self.result.spec.model)
        if "observations" not in self.result.dataset.tables:
            return message, pd.DataFrame(columns=["time", "quantity", "low", "high"])
        return read_data(message, self.task.read_table(self.result.dataset.tables["observations"]))

    @property
    def message(self) -> pb.Model:
        return self._data[0]

    @property
    def observations(self) -> pd.DataFrame:
        return self._data[1]

    @cached_property
    def model(self) -> Model:
        """With the values that the run used."""
        return load_model(self.message).with_values(values_of(self.result.fit) | dict(self.result.spec.parameters))

    @cached_property
    def clock(self) -> Clock:
        return Clock.of(self.message)

    @cached_property
    def trajectory(self) -> pd.DataFrame:
        return self.task.read_table(self.result.trajectory.table)

    @cached_property
    def by_interest(self) -> list[str]:
        """What was observed or analysed first, then the quantities, then the compartments; totals before strata."""
        chosen = {*self.observations["quantity"], self.result.sensitivity.options.output}
        sizes = set(self.model.compartments)
        return sorted(self.model.outputs, key=lambda name: (name not in chosen, name in sizes, "[" in name))

    @cached_property
    def sweeps(self) -> pd.DataFrame:
        return self.task.read_table(self.result.sweeps.table)

    def sweep(self, name: str) -> pd.DataFrame:
        return self.sweeps[self.sweeps["sweep"] == name]

    @property
    def resting(self) -> dict[str, float]:
        found = self.result.equilibrium
        return {value.name: value.value for value in (*found.compartments, *found.quantities)}

    @property
    def warnings(self) -> list[str]:
        result = self.result
        parts = (result.dataset, result.fit, result.trajectory, result, result.sensitivity)
        return [warning for part in parts for warning in part.warnings]

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        result = self.result
        tables = {"trajectory": self.clock.dated(self.trajectory)}
        if result.HasField("fit"):
            tables["parameters"] = parameters_table(result.fit)
        if result.fit.dispersions:
            rows: list[tuple[Any, ...]] = [(one.quantity, one.size) for one in result.fit.dispersions]
            tables["dispersion"] = pd.DataFrame(rows, columns=["quantity", "size"])
        if result.fit.HasField("backtest"):
            tables["backtest"] = self.clock.dated(self.task.read_table(result.fit.backtest))
            tables["backtest_scores"] = backtest_scores(tables["backtest"])
        if result.trajectory.HasField("scenarios"):
            tables["scenarios"] = self.clock.dated(self.task.read_table(result.trajectory.scenarios))
            tables["comparison"] = self.task.read_table(result.trajectory.comparison)
        if result.HasField("equilibrium"):
            rows = [(value.name, value.value) for value in result.equilibrium.compartments]
            tables["equilibrium"] = pd.DataFrame(rows, columns=["compartment", "value"])
        if result.HasField("sweeps"):
            tables["sweeps"] = self.sweeps
        if result.HasField("sensitivity"):
            columns = ["parameter", "first_order", "first_order_margin", "total_order", "total_order_margin"]
            rows = [tuple(getattr(index, name) for name in columns) for index in result.sensitivity.indices]
            tables["sobol"] = pd.DataFrame(rows, columns=columns)
        return tables
