"""Publishes the result of vaccine.proto."""

from epiplan.report.publication import publish
from epiplan.stored.v1.tasks_pb2 import Publication
from epiplan.task import Task
from epiplan.v1.vaccine_pb2 import VaccinePlanResult
from epiplan_coordinator.vaccine.report import findings
from epiplan_coordinator.vaccine.report.page import build_report
from epiplan_coordinator.vaccine.report.tables import output_tables


def vaccine_plan_result(result: VaccinePlanResult, task: Task) -> Publication:
    warnings = findings.warnings(result, bool(task.read_table(result.inputs.population)["vaccinated"].any()))
    report = build_report(result, warnings, task)
    return publish(task, result, report, output_tables(result, task), findings.headlines(result), warnings)
