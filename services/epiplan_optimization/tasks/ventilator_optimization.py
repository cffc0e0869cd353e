"""Plans ventilator deliveries."""

from epiplan.task import Task
from epiplan.v1.ventilator_optimization_pb2 import OptimizeVentilatorsRequest, VentilatorPlan
from epiplan_optimization.ventilator.planning import best_plan


def optimize_ventilators(request: OptimizeVentilatorsRequest, task: Task) -> VentilatorPlan:
    return best_plan(request)
