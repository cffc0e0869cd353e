"""Helpers that work on any protobuf message."""

import hashlib
from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from typing import Any, TypeVar

from google.protobuf import any_pb2, descriptor_pool, message_factory
from google.protobuf.message import Message

from epiplan.errors import EpiplanError, error_class
from epiplan.v1.common_pb2 import STATE_CANCELLED, STATE_FAILED, STATE_SUCCEEDED, Error, ErrorReason, File, State

M = TypeVar("M", bound=Message)

ENDED = frozenset({STATE_SUCCEEDED, STATE_FAILED, STATE_CANCELLED})
#: Opens the progress of work that a full store holds up.
WAITING_FOR_ROOM = "Waiting for room."
_LONGEST_ERROR = 20_000


def pack(message: Message) -> any_pb2.Any:
    packed = any_pb2.Any()
    packed.Pack(message, deterministic=True)
    return packed


def unpack(packed: any_pb2.Any) -> Message:
    for module in ("coordinator", "equity", "fitting", "forecasting", "ingestion", "optimization"):
        import_module(f"epiplan.v1.{module}_pb2")
    descriptor = descriptor_pool.Default().FindMessageTypeByName(packed.TypeName())
    return message_factory.GetMessageClass(descriptor).FromString(packed.value)


def unpack_as(packed: any_pb2.Any, kind: type[M]) -> M:
    message = kind()
    if not packed.Unpack(message):
        raise EpiplanError(f"Expected a {kind.DESCRIPTOR.name} but got {packed.TypeName() or 'nothing'}.")
    return message


def enum_name(enum: Any, value: int) -> str:
    """A value as flags and tables write it: VACCINE_PLAN_KIND_TOP_CITIES is "top_cities"."""
    name: str = enum.Name(value)
    return name.removeprefix(enum.Name(0).removesuffix("UNSPECIFIED")).lower()


def state_name(state: State) -> str:
    return enum_name(State, state)


def digest(*parts: bytes | str | Message) -> str:
    """A 32-digit name for the parts, safe in any key or subject."""
    hashed = hashlib.sha256()
    for part in parts:
        if isinstance(part, Message):
            part = pack(part).SerializeToString(deterministic=True)
        hashed.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return hashed.hexdigest()[:32]


def describe_file(name: str, content: bytes) -> File:
    return File(id=hashlib.sha256(content).hexdigest(), name=name, size_bytes=len(content))


def find_all(message: Message, kind: type[M]) -> Iterator[M]:
    """The messages of this kind, at any depth."""
    if isinstance(message, kind):
        yield message
        return
    for field, value in message.ListFields():
        if field.message_type and kind.DESCRIPTOR in _types_within(field.message_type):
            items = value.values() if isinstance(value, Mapping) else value if field.is_repeated else [value]
            for item in items:
                yield from find_all(item, kind)


@cache
def _types_within(outermost: Any) -> set[Any]:
    """A message's type, and those of all the messages that it can hold."""
    found, waiting = set(), [outermost]
    while waiting:
        if (descriptor := waiting.pop()) not in found:
            found.add(descriptor)
            waiting += [field.message_type for field in descriptor.fields if field.message_type]
    return found


def optional(message: Message, field: str, default: Any = None) -> Any:
    """The field's value if it is set, otherwise the default."""
    return getattr(message, field) if message.HasField(field) else default


def error_message(error: EpiplanError) -> Error:
    text = str(error) if len(str(error)) <= _LONGEST_ERROR else f"{str(error)[:_LONGEST_ERROR]} [cut]"
    return Error(reason=f"ERROR_REASON_{error.reason}", message=text, field=error.field)


def error_from(message: Error) -> EpiplanError:
    reason = enum_name(ErrorReason, message.reason).upper() if message.reason in ErrorReason.values() else ""
    return error_class(reason)(message.message, field=message.field)
