"""Publishes the analysis of a declared model."""

from epiplan.report.publication import publish
from epiplan.stored.v1.tasks_pb2 import Publication
from epiplan.task import Task
from epiplan.v1.model_pb2 import ModelAnalysisResult
from epiplan_coordinator.model import mat_report, report
from epiplan_coordinator.model.findings import Findings


def model_analysis_result(result: ModelAnalysisResult, task: Task) -> Publication:
    findings = Findings(result, task)
    if result.spec.model.builtin == "mat":
        page, headlines = mat_report.mat_report(findings), mat_report.headlines(findings)
        return publish(task, result, page, findings.tables, headlines, mat_report.warnings(findings))
    page, headlines = report.model_report(findings), report.headlines(findings)
    return publish(task, result, page, findings.tables, headlines, findings.warnings)
