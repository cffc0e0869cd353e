"""Every RPC of the API, and a way to call any of them."""

import pkgutil
from importlib import import_module

import grpc
from google.protobuf import message_factory

import epiplan.v1

_MODULES = [module.name for module in pkgutil.iter_modules(epiplan.v1.__path__) if module.name.endswith("_pb2")]
METHODS = {
    method.name: method
    for name in _MODULES
    for service in import_module(f"epiplan.v1.{name}").DESCRIPTOR.services_by_name.values()
    for method in service.methods
}


def request_for(name, **fields):
    return message_factory.GetMessageClass(METHODS[name].input_type)(**fields)


def stream(channel, name, request, seconds=120):
    """On the wire, every kind of call is a stream each way."""
    method = METHODS[name]
    decode = message_factory.GetMessageClass(method.output_type).FromString
    path = f"/{method.containing_service.full_name}/{name}"
    return channel.stream_stream(path, type(request).SerializeToString, decode)(iter([request]), timeout=seconds)


def call(channel, name, /, **fields):
    """The last answer."""
    *_, answer = stream(channel, name, request_for(name, **fields))
    return answer


def read(channel, file):
    return b"".join(reply.chunk for reply in stream(channel, "ReadFile", request_for("ReadFile", id=file.id)))


def outcome(channel, name, /, **fields):
    """The code and the text that the call ends with. A stream that stays open is read for a moment."""
    request = request_for(name, **fields)
    endless = name == "WatchRunEvents"
    try:
        return "OK", "".join(map(str, stream(channel, name, request, 2 if endless else 120)))
    except grpc.RpcError as error:
        if endless and error.code() == grpc.StatusCode.DEADLINE_EXCEEDED:
            return "OK", ""
        return error.code().name, error.details()
