"""Estimates each county's risk."""

from epiplan.runtime.work.task import Task
from epiplan.studies.county_deaths import checked_deaths
from epiplan.tabular.censored import LEAST_SHOWN
from epiplan.v1.overdose_forecast_pb2 import FitOverdoseRequest, OverdoseFit
from epiplan_fitting.estimation.county_risk import estimate_risk


def fit_overdose(request: FitOverdoseRequest, task: Task) -> OverdoseFit:
    found = estimate_risk(checked_deaths(task.read_table(request.deaths), "PrepareOverdose", "deaths"))
    rows = zip(found.fips, found.risk, found.dispersion, strict=True)
    return OverdoseFit(
        counties=[OverdoseFit.County(fips=fips, risk=risk, dispersion=spread) for fips, risk, spread in rows],
        last_total=found.last_total if found.last_total >= LEAST_SHOWN else None,
    )
