"""Writes the files of forecasts and backtests."""

from epiplan.report.publication import publish
from epiplan.stored.v1.tasks_pb2 import Publication
from epiplan.task import Task
from epiplan.v1.opioid_forecast_pb2 import OpioidBacktestResult, OpioidForecastResult
from epiplan_coordinator.opioid.report import backtest, scenarios


def opioid_forecast_result(result: OpioidForecastResult, task: Task) -> Publication:
    report, tables = scenarios.report(result), scenarios.tables(result)
    return publish(task, result, report, tables, scenarios.headlines(result), scenarios.warnings(result))


def opioid_backtest_result(result: OpioidBacktestResult, task: Task) -> Publication:
    scores = backtest.score_table(result.backtest)
    tables = {"forecasts": task.read_table(result.backtest.forecasts), "scores": scores}
    report = backtest.report(result, scores)
    return publish(task, result, report, tables, backtest.headlines(scores), backtest.warnings(result))
