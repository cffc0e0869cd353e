"""Finds, in the result of any task, how good its solves and fits were."""

from typing import TypeVar

from google.protobuf import any_pb2
from google.protobuf.message import Message

from epiplan.v1.model_pb2 import FitError
from epiplan.v1.solver_pb2 import SolveSummary
from epiplan.wire.messages import find_all

M = TypeVar("M", bound=Message)

# Operators' queries know a stage by the name that it was released with.
_RELEASED_NAMES = {"EvaluateAllocations": "EvaluateAllocation"}


def stage_of(request: any_pb2.Any) -> str:
    """Such as "FitOpioid"."""
    stage = request.TypeName().rpartition(".")[2].removesuffix("Request")
    return _RELEASED_NAMES.get(stage, stage)


def measures_of(request: Message, result: Message) -> tuple[list[SolveSummary], list[float]]:
    return _new(request, result, SolveSummary), [error.mape for error in _new(request, result, FitError)]


def _new(request: Message, result: Message, kind: type[M]) -> list[M]:
    """Those that a task only passes on were counted when they were made."""
    given = list(find_all(request, kind))
    return [found for found in find_all(result, kind) if found not in given]
