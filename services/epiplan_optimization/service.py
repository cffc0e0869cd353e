"""Which function serves which request in the optimization service."""

from typing import TYPE_CHECKING

from epiplan.runtime.hosting.declaration import Service
from epiplan.runtime.lazy import lazy_module
from epiplan.runtime.work.task import Tasks, serves
from epiplan.v1 import optimization_pb2
from epiplan.v1.model_plan_pb2 import OptimizeModelRequest
from epiplan.v1.opioid_benchmark_pb2 import BenchmarkOpioidRequest
from epiplan.v1.opioid_optimization_pb2 import OptimizeOpioidRequest
from epiplan.v1.overdose_optimization_pb2 import (
    AssessOverdoseRequest,
    OptimizeOverdoseRequest,
    ScoreOverdoseDraftRequest,
)
from epiplan.v1.vaccine_optimization_pb2 import OptimizeVaccineRequest
from epiplan.v1.vaccine_replay_pb2 import ReplayVaccineRequest
from epiplan.v1.ventilator_optimization_pb2 import OptimizeVentilatorRequest

if TYPE_CHECKING:
    from epiplan_optimization.model import tasks as model
    from epiplan_optimization.opioid import tasks as opioid
    from epiplan_optimization.overdose import tasks as overdose
    from epiplan_optimization.vaccine import tasks as vaccine
    from epiplan_optimization.ventilator import tasks as ventilator
else:
    model = lazy_module("epiplan_optimization.model.tasks")
    overdose = lazy_module("epiplan_optimization.overdose.tasks")
    opioid = lazy_module("epiplan_optimization.opioid.tasks")
    vaccine = lazy_module("epiplan_optimization.vaccine.tasks")
    ventilator = lazy_module("epiplan_optimization.ventilator.tasks")

_TASKS: Tasks = {
    **serves(OptimizeOverdoseRequest, lambda: overdose.optimize_overdose),
    **serves(AssessOverdoseRequest, lambda: overdose.assess_overdose),
    **serves(ScoreOverdoseDraftRequest, lambda: overdose.score_overdose_draft),
    **serves(OptimizeOpioidRequest, lambda: opioid.optimize_opioid),
    **serves(BenchmarkOpioidRequest, lambda: opioid.benchmark_opioid),
    **serves(OptimizeVaccineRequest, lambda: vaccine.optimize_vaccine),
    **serves(ReplayVaccineRequest, lambda: vaccine.replay_vaccine),
    **serves(OptimizeVentilatorRequest, lambda: ventilator.optimize_ventilator),
    **serves(OptimizeModelRequest, lambda: model.optimize_model),
}

SERVICE = Service(
    "optimization",
    tuple(optimization_pb2.DESCRIPTOR.services_by_name.values()),
    _TASKS,
    preload={
        "overdose": (OptimizeOverdoseRequest,),
        "opioid": (OptimizeOpioidRequest,),
        "vaccine": (OptimizeVaccineRequest,),
    },
    preload_modules=("epiplan_optimization.solver.through_pyomo",),
    parallel=True,
)
