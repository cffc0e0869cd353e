"""The forecasting service's entry point."""

from epiplan.runtime.service import Service
from epiplan.v1 import forecasting_pb2

SERVICE = Service(
    "forecasting", forecasting_pb2.DESCRIPTOR.services_by_name["ForecastingService"], preload=("opioid_forecast",)
)
