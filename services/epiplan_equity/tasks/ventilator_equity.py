"""Prices a ventilator plan's fairness."""

from epiplan.messages import optional
from epiplan.task import Task
from epiplan.v1.ventilator_equity_pb2 import PriceVentilatorFairnessRequest, VentilatorFairness
from epiplan_equity.ventilator import price_of_fairness


def price_ventilator_fairness(request: PriceVentilatorFairnessRequest, task: Task) -> VentilatorFairness:
    return price_of_fairness(request.efficient, request.fair, optional(request, "need_from_week"))
