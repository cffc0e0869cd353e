"""Finds, in the result of any task, how good its solves and fits were."""

from collections.abc import Iterator, Mapping
from typing import TypeVar

from google.protobuf import any_pb2
from google.protobuf.message import Message

from epiplan.v1.model_pb2 import FitError
from epiplan.v1.solver_pb2 import SolveSummary

M = TypeVar("M", bound=Message)


def stage_of(request: any_pb2.Any) -> str:
    """Such as "FitOpioid"."""
    return request.TypeName().rpartition(".")[2].removesuffix("Request")


def measures_of(request: Message, result: Message) -> tuple[list[SolveSummary], list[float]]:
    return _new(request, result, SolveSummary), [error.mape for error in _new(request, result, FitError)]


def _new(request: Message, result: Message, kind: type[M]) -> list[M]:
    """Those that a task only passes on were counted when they were made."""
    given = list(_find(request, kind))
    return [found for found in _find(result, kind) if found not in given]


def _find(message: Message, kind: type[M]) -> Iterator[M]:
    if isinstance(message, kind):
        yield message
        return
    for field, value in message.ListFields():
        if field.message_type:
            items = value.values() if isinstance(value, Mapping) else value if field.is_repeated else [value]
            for item in items:
                if isinstance(item, Message):
                    yield from _find(item, kind)
