"""Publishes opioid plans."""

from epiplan.report.publication import publish
from epiplan.stored.v1.tasks_pb2 import Publication
from epiplan.task import Task
from epiplan.v1.opioid_plan_pb2 import OpioidPlanResult, OpioidPlanSummary
from epiplan_coordinator.opioid.report import plan, summary
from epiplan_coordinator.opioid.report.benchmarks import benchmarks_table
from epiplan_coordinator.opioid.report.counties import allocation_table, county_map
from epiplan_coordinator.opioid.report.equity import equity_table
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
    report = plan.plan_report(result, county_map(result.inputs.counties, result.boundaries, task))
    return publish(task, result, report, tables)


def opioid_plan_summary(result: OpioidPlanSummary, task: Task) -> Publication:
    tables = {"summary": summary.summary_table(result)}
    return publish(task, result, summary.summary_report(result), tables)
