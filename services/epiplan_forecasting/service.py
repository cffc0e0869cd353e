"""Which function serves which request in the forecasting service."""

from typing import TYPE_CHECKING

from epiplan.runtime.hosting.declaration import Service
from epiplan.runtime.lazy import lazy_module
from epiplan.runtime.work.task import Tasks, serves
from epiplan.v1 import forecasting_pb2
from epiplan.v1.model_pb2 import (
    AnalyzeSensitivityRequest,
    FindEquilibriumRequest,
    SimulateModelRequest,
    SweepModelRequest,
)
from epiplan.v1.monthly_pb2 import BacktestMonthlyDeathsRequest
from epiplan.v1.opioid_forecast_pb2 import BacktestOpioidRequest, ForecastOpioidRequest
from epiplan.v1.outbreak_pb2 import BacktestOutbreakRequest, ForecastOutbreakRequest
from epiplan.v1.overdose_forecast_pb2 import ForecastOverdoseRequest
from epiplan.v1.vaccine_forecast_pb2 import (
    CompareVaccineRequest,
    ForecastVaccineRequest,
    PerturbVaccineRequest,
    SimulateVaccineRequest,
)
from epiplan.v1.ventilator_forecast_pb2 import ForecastVentilatorRequest

if TYPE_CHECKING:
    from epiplan_forecasting.model import tasks as model
    from epiplan_forecasting.opioid import tasks as opioid
    from epiplan_forecasting.outbreak import tasks as outbreak
    from epiplan_forecasting.overdose import tasks as overdose
    from epiplan_forecasting.vaccine import tasks as vaccine
    from epiplan_forecasting.ventilator import tasks as ventilator
else:
    overdose = lazy_module("epiplan_forecasting.overdose.tasks")
    opioid = lazy_module("epiplan_forecasting.opioid.tasks")
    outbreak = lazy_module("epiplan_forecasting.outbreak.tasks")
    vaccine = lazy_module("epiplan_forecasting.vaccine.tasks")
    ventilator = lazy_module("epiplan_forecasting.ventilator.tasks")
    model = lazy_module("epiplan_forecasting.model.tasks")

_TASKS: Tasks = {
    **serves(ForecastOverdoseRequest, lambda: overdose.forecast_overdose),
    **serves(ForecastOpioidRequest, lambda: opioid.forecast_opioid),
    **serves(BacktestOpioidRequest, lambda: opioid.backtest_opioid),
    **serves(BacktestMonthlyDeathsRequest, lambda: opioid.backtest_monthly_deaths),
    **serves(ForecastOutbreakRequest, lambda: outbreak.forecast_outbreak),
    **serves(BacktestOutbreakRequest, lambda: outbreak.backtest_outbreak),
    **serves(CompareVaccineRequest, lambda: vaccine.compare_vaccine),
    **serves(ForecastVaccineRequest, lambda: vaccine.forecast_vaccine),
    **serves(SimulateVaccineRequest, lambda: vaccine.simulate_vaccine),
    **serves(PerturbVaccineRequest, lambda: vaccine.perturb_vaccine),
    **serves(ForecastVentilatorRequest, lambda: ventilator.forecast_ventilator),
    **serves(SimulateModelRequest, lambda: model.simulate_model),
    **serves(FindEquilibriumRequest, lambda: model.find_equilibrium),
    **serves(SweepModelRequest, lambda: model.sweep_model),
    **serves(AnalyzeSensitivityRequest, lambda: model.analyze_sensitivity),
}

SERVICE = Service(
    "forecasting",
    tuple(forecasting_pb2.DESCRIPTOR.services_by_name.values()),
    _TASKS,
    preload={"overdose": (ForecastOverdoseRequest,), "opioid": (ForecastOpioidRequest,)},
)
