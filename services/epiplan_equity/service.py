"""Which function serves which request in the equity service."""

from typing import TYPE_CHECKING

from epiplan.runtime.hosting.declaration import Service
from epiplan.runtime.lazy import lazy_module
from epiplan.runtime.work.task import Tasks, serves
from epiplan.stored.v1.allocations_pb2 import EvaluateAllocationsRequest
from epiplan.v1 import equity_pb2
from epiplan.v1.allocation_pb2 import EvaluateAllocationRequest
from epiplan.v1.overdose_equity_pb2 import EvaluateOverdoseRequest
from epiplan.v1.vaccine_equity_pb2 import EvaluateVaccineRequest
from epiplan.v1.ventilator_equity_pb2 import EvaluateVentilatorRequest

if TYPE_CHECKING:
    from epiplan_equity.opioid import tasks as opioid
    from epiplan_equity.overdose import tasks as overdose
    from epiplan_equity.vaccine import tasks as vaccine
    from epiplan_equity.ventilator import tasks as ventilator
else:
    overdose = lazy_module("epiplan_equity.overdose.tasks")
    opioid = lazy_module("epiplan_equity.opioid.tasks")
    vaccine = lazy_module("epiplan_equity.vaccine.tasks")
    ventilator = lazy_module("epiplan_equity.ventilator.tasks")

_TASKS: Tasks = {
    **serves(EvaluateOverdoseRequest, lambda: overdose.evaluate_overdose),
    **serves(EvaluateAllocationRequest, lambda: opioid.evaluate_allocation),
    **serves(EvaluateAllocationsRequest, lambda: opioid.evaluate_allocations),
    **serves(EvaluateVaccineRequest, lambda: vaccine.evaluate_vaccine),
    **serves(EvaluateVentilatorRequest, lambda: ventilator.evaluate_ventilator),
}

SERVICE = Service(
    "equity",
    tuple(equity_pb2.DESCRIPTOR.services_by_name.values()),
    _TASKS,
    preload={"overdose": (EvaluateOverdoseRequest,), "opioid": (EvaluateAllocationRequest,)},
)
