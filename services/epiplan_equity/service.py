"""The equity service's entry point."""

from epiplan.runtime.service import Service
from epiplan.v1 import equity_pb2

SERVICE = Service("equity", equity_pb2.DESCRIPTOR.services_by_name["EquityService"], preload=("allocation",))
