"""Where in a state people are dying."""

from epiplan.runtime.work.task import Task
from epiplan.studies.county_deaths import checked_deaths
from epiplan.v1.opioid_forecast_pb2 import FitOpioidRiskRequest, OpioidRisk
from epiplan_fitting.estimation.county_risk import estimate_risk


def fit_opioid_risk(request: FitOpioidRiskRequest, task: Task) -> OpioidRisk:
    found = estimate_risk(checked_deaths(task.read_table(request.county_deaths), "PrepareOpioid", "county_deaths"))
    return OpioidRisk(risk=dict(zip(found.fips, found.risk.tolist(), strict=True)))
