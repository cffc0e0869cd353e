"""Publishes the scores of an agency's own allocation."""

from epiplan.report.publication import publish
from epiplan.stored.v1.tasks_pb2 import Publication
from epiplan.task import Task
from epiplan.v1.opioid_evaluation_pb2 import OpioidEvaluationResult
from epiplan_coordinator.opioid.report.counties import county_map
from epiplan_coordinator.opioid.report.equity import equity_table
from epiplan_coordinator.opioid.report.evaluation import access_table, evaluation_report


def opioid_evaluation_result(result: OpioidEvaluationResult, task: Task) -> Publication:
    report = evaluation_report(result, county_map(result.inputs.counties, result.boundaries, task))
    tables = {"equity": equity_table(result.equity), "access": access_table(result)}
    return publish(task, result, report, tables)
