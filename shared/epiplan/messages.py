"""Helpers that work on any protobuf message."""

import hashlib
import math
from collections.abc import Iterator, Mapping
from importlib import import_module
from typing import Any, TypeVar

from google.protobuf import any_pb2, descriptor_pool, message_factory
from google.protobuf.message import Message

from epiplan.errors import EpiplanError, InvalidInputError, error_class
from epiplan.v1.common_pb2 import STATE_CANCELLED, STATE_FAILED, STATE_SUCCEEDED, Error, ErrorReason, File, State

M = TypeVar("M", bound=Message)

ENDED = frozenset({STATE_SUCCEEDED, STATE_FAILED, STATE_CANCELLED})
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


def state_name(state: State) -> str:
    return State.Name(state).removeprefix("STATE_").lower()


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


def _values(message: Message, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Every value that is set, at any depth, with its field path."""
    for field, value in message.ListFields():
        path = prefix + field.name
        if isinstance(value, Mapping):
            items = [(f"{path}[{key}]", item) for key, item in value.items()]
        elif field.is_repeated:
            items = [(f"{path}[{index}]", item) for index, item in enumerate(value)]
        else:
            items = [(path, value)]
        for item_path, item in items:
            yield item_path, item
            if isinstance(item, Message):
                yield from _values(item, f"{item_path}.")


def files_in(message: Message) -> list[File]:
    return [value for _, value in _values(message) if isinstance(value, File)]


def non_finite_field(message: Message) -> str | None:
    return next((path for path, v in _values(message) if isinstance(v, float) and not math.isfinite(v)), None)


def require_finite(message: Message) -> None:
    if path := non_finite_field(message):
        raise InvalidInputError(f"{path} must be a finite number.", field=path)


def optional(message: Message, field: str, default: Any = None) -> Any:
    """The field's value if it is set, otherwise the default."""
    return getattr(message, field) if message.HasField(field) else default


def error_message(error: EpiplanError) -> Error:
    text = str(error) if len(str(error)) <= _LONGEST_ERROR else f"{str(error)[:_LONGEST_ERROR]} [cut]"
    return Error(reason=f"ERROR_REASON_{error.reason}", message=text, field=error.field)


def error_from(message: Error) -> EpiplanError:
    known = message.reason in ErrorReason.values()
    reason = ErrorReason.Name(message.reason).removeprefix("ERROR_REASON_") if known else ""
    return error_class(reason)(message.message, field=message.field)
