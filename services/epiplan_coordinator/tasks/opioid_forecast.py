"""Publishes opioid forecasts and backtests."""

from epiplan.report.publication import publish
from epiplan.stored.v1.tasks_pb2 import Publication
from epiplan.task import Task
from epiplan.v1.opioid_forecast_pb2 import OpioidBacktestResult, OpioidForecastResult
from epiplan_coordinator.opioid.report.backtest import backtest_report, score_table
from epiplan_coordinator.opioid.report.forecast import forecast_report, forecast_tables


def opioid_forecast_result(result: OpioidForecastResult, task: Task) -> Publication:
    return publish(task, result, forecast_report(result), forecast_tables(result))


def opioid_backtest_result(result: OpioidBacktestResult, task: Task) -> Publication:
    scores = score_table(result.backtest)
    tables = {"forecasts": task.read_table(result.backtest.forecasts), "scores": scores}
    return publish(task, result, backtest_report(result, scores), tables)
