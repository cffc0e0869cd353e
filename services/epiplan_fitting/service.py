"""Which function serves which request in the fitting service."""

from typing import TYPE_CHECKING

from epiplan.runtime.hosting.declaration import Service
from epiplan.runtime.lazy import lazy_module
from epiplan.runtime.work.task import Tasks, serves
from epiplan.v1 import fitting_pb2
from epiplan.v1.model_pb2 import FitModelRequest
from epiplan.v1.opioid_forecast_pb2 import FitOpioidOriginsRequest, FitOpioidRequest, FitOpioidRiskRequest
from epiplan.v1.overdose_forecast_pb2 import FitOverdoseRequest
from epiplan.v1.vaccine_fit_pb2 import EstimateMortalityRequest, FitVaccineRequest
from epiplan.v1.ventilator_fit_pb2 import FitVentilatorRequest

if TYPE_CHECKING:
    from epiplan_fitting.model import tasks as model
    from epiplan_fitting.opioid import risk as opioid_risk
    from epiplan_fitting.opioid import tasks as opioid
    from epiplan_fitting.overdose import tasks as overdose
    from epiplan_fitting.vaccine import tasks as vaccine
    from epiplan_fitting.ventilator import tasks as ventilator
else:
    overdose = lazy_module("epiplan_fitting.overdose.tasks")
    opioid = lazy_module("epiplan_fitting.opioid.tasks")
    opioid_risk = lazy_module("epiplan_fitting.opioid.risk")
    vaccine = lazy_module("epiplan_fitting.vaccine.tasks")
    ventilator = lazy_module("epiplan_fitting.ventilator.tasks")
    model = lazy_module("epiplan_fitting.model.tasks")

_TASKS: Tasks = {
    **serves(FitOverdoseRequest, lambda: overdose.fit_overdose),
    **serves(FitOpioidRequest, lambda: opioid.fit_opioid),
    **serves(FitOpioidOriginsRequest, lambda: opioid.fit_opioid_origins),
    **serves(FitOpioidRiskRequest, lambda: opioid_risk.fit_opioid_risk),
    **serves(FitVaccineRequest, lambda: vaccine.fit_vaccine),
    **serves(EstimateMortalityRequest, lambda: vaccine.estimate_mortality),
    **serves(FitVentilatorRequest, lambda: ventilator.fit_ventilator),
    **serves(FitModelRequest, lambda: model.fit_model),
}

SERVICE = Service(
    "fitting",
    tuple(fitting_pb2.DESCRIPTOR.services_by_name.values()),
    _TASKS,
    preload={"overdose": (FitOverdoseRequest,), "opioid": (FitOpioidRequest,)},
    parallel=True,
)
