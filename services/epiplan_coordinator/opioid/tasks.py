"""Publishes the results of opioid runs."""

from epiplan.report.maps import CountyMap
from epiplan.report.publication import publish
from epiplan.runtime.work.task import Task
from epiplan.stored.v1.tasks_pb2 import Publication
from epiplan.v1.opioid_evaluation_pb2 import OpioidEvaluationResult
from epiplan.v1.opioid_forecast_pb2 import OpioidBacktestResult, OpioidForecastResult, OpioidForecastSummary
from epiplan.v1.opioid_frontier_pb2 import OpioidFrontierResult
from epiplan.v1.opioid_plan_pb2 import OpioidPlanResult, OpioidPlanSummary
from epiplan_coordinator.opioid.report import forecast_summary, monthly_backtest, plan, summary
from epiplan_coordinator.opioid.report.backtest import backtest_report, score_table
from epiplan_coordinator.opioid.report.benchmarks import benchmarks_table
from epiplan_coordinator.opioid.report.counties import allocation_table
from epiplan_coordinator.opioid.report.equity import equity_table
from epiplan_coordinator.opioid.report.evaluation import access_table, evaluation_report
from epiplan_coordinator.opioid.report.forecast import forecast_report, forecast_tables
from epiplan_coordinator.opioid.report.frontier import frontier_report, frontier_table
from epiplan_coordinator.opioid.report.what_if import sensitivity_table


def opioid_plan_result(result: OpioidPlanResult, task: Task) -> Publication:
    tables = {
        "allocation": allocation_table(result),
        "benchmarks": benchmarks_table(result),
        "equity": equity_table(result.equity),
        "trajectory": plan.trajectory_table(result),
    }
    if result.sensitivity:
        tables["sensitivity"] = sensitivity_table(result.sensitivity)
    report = plan.plan_report(result, _county_map(result, task))
    return publish(task, result, report, tables)


def opioid_plan_summary(result: OpioidPlanSummary, task: Task) -> Publication:
    tables = {"summary": summary.summary_table(result)}
    return publish(task, result, summary.summary_report(result), tables)


def opioid_frontier_result(result: OpioidFrontierResult, task: Task) -> Publication:
    tables = {"frontier": frontier_table(result)}
    return publish(task, result, frontier_report(result), tables)


def opioid_evaluation_result(result: OpioidEvaluationResult, task: Task) -> Publication:
    report = evaluation_report(result, _county_map(result, task))
    tables = {"equity": equity_table(result.equity), "access": access_table(result)}
    return publish(task, result, report, tables)


def opioid_forecast_result(result: OpioidForecastResult, task: Task) -> Publication:
    return publish(task, result, forecast_report(result), forecast_tables(result))


def opioid_forecast_summary(result: OpioidForecastSummary, task: Task) -> Publication:
    tables = {"summary": forecast_summary.summary_table(result)}
    return publish(task, result, forecast_summary.summary_report(result), tables)


def opioid_backtest_result(result: OpioidBacktestResult, task: Task) -> Publication:
    scores = score_table(result.backtest)
    files = {"forecasts": result.backtest.forecasts, "monthly_forecasts": result.monthly.forecasts}
    tables = {name: task.read_table(file) for name, file in files.items() if file.id} | {"scores": scores}
    if not result.monthly.scores:
        return publish(task, result, backtest_report(result, scores), tables)
    tables["monthly_scores"] = monthly_backtest.score_table(result.monthly)
    return publish(task, result, monthly_backtest.backtest_report(result, tables["monthly_scores"], scores), tables)


def _county_map(result: OpioidPlanResult | OpioidEvaluationResult, task: Task) -> CountyMap:
    return CountyMap.read({county.fips: county.name for county in result.inputs.counties}, result.boundaries, task)
