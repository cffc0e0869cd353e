"""Publishes the price of a floor."""

from epiplan.report.publication import publish
from epiplan.stored.v1.tasks_pb2 import Publication
from epiplan.task import Task
from epiplan.v1.opioid_frontier_pb2 import OpioidFrontierResult
from epiplan_coordinator.opioid.report.frontier import frontier_report, frontier_table


def opioid_frontier_result(result: OpioidFrontierResult, task: Task) -> Publication:
    tables = {"frontier": frontier_table(result)}
    return publish(task, result, frontier_report(result), tables)
