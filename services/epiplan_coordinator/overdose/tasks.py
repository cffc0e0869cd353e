"""Publishes the results of overdose runs."""

from epiplan.report.maps import CountyMap
from epiplan.report.publication import publish
from epiplan.runtime.work.task import Task
from epiplan.stored.v1.tasks_pb2 import Publication
from epiplan.v1 import overdose_pb2 as pb
from epiplan_coordinator.overdose.report.backtest import backtest_report, backtest_tables
from epiplan_coordinator.overdose.report.evaluation import evaluation_report, evaluation_tables
from epiplan_coordinator.overdose.report.plan import plan_report
from epiplan_coordinator.overdose.report.summary import summary_report, summary_table
from epiplan_coordinator.overdose.report.tables import names_of, plan_tables


def overdose_plan_result(result: pb.OverdosePlanResult, task: Task) -> Publication:
    return publish(task, result, plan_report(result, _map(result, task)), plan_tables(result))


def overdose_plan_summary(result: pb.OverdosePlanSummary, task: Task) -> Publication:
    table = summary_table(result)
    return publish(task, result, summary_report(result, table), {"summary": table})


def overdose_evaluation_result(result: pb.OverdoseEvaluationResult, task: Task) -> Publication:
    tables = evaluation_tables(result)
    return publish(task, result, evaluation_report(result, tables["comparison"], _map(result.planned, task)), tables)


def overdose_backtest_result(result: pb.OverdoseBacktestResult, task: Task) -> Publication:
    tables = backtest_tables(result)
    return publish(task, result, backtest_report(result, tables["scores"], tables["origins"]), tables)


def _map(result: pb.OverdosePlanResult, task: Task) -> CountyMap:
    return CountyMap.read(names_of(result), result.boundaries, task)
