"""The fitting service's entry point."""

from epiplan.runtime.service import Service
from epiplan.v1 import fitting_pb2

SERVICE = Service(
    "fitting", fitting_pb2.DESCRIPTOR.services_by_name["FittingService"], preload=("opioid_forecast",), parallel=True
)
