"""The optimization service's entry point."""

from epiplan.runtime.service import Service
from epiplan.v1 import optimization_pb2

SERVICE = Service(
    "optimization",
    optimization_pb2.DESCRIPTOR.services_by_name["OptimizationService"],
    preload=("opioid_optimization", "opioid_benchmark"),
    parallel=True,
)
