"""A client's channel to a server, and the errors that come back over it."""

import contextlib
from collections.abc import Iterator

import grpc
from google.rpc import error_details_pb2
from grpc_status import rpc_status

from epiplan.errors import EpiplanError, LimitExceededError, UnavailableError, error_class

CALL_SECONDS = 60


def open_channel(server: str) -> grpc.Channel:
    options = [("grpc.max_receive_message_length", -1), ("grpc.enable_http_proxy", 0)]
    return grpc.insecure_channel(server, options=options)


@contextlib.contextmanager
def translated_errors(server: str) -> Iterator[None]:
    try:
        yield
    except grpc.RpcError as error:
        raise _translate(error, server) from None


def _translate(error: grpc.RpcError, server: str) -> EpiplanError:
    status = rpc_status.from_call(error)
    if status is None:
        if error.code() in (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.DEADLINE_EXCEEDED):
            return UnavailableError(f"No answer from epiplan at {server}. Is it running? ({error.details()})")
        if error.code() == grpc.StatusCode.RESOURCE_EXHAUSTED:
            return LimitExceededError(str(error.details()))
        return EpiplanError(f"The call to {server} failed with {error.code().name}: {error.details()}")
    info, request = error_details_pb2.ErrorInfo(), error_details_pb2.BadRequest()
    for detail in status.details:
        _ = detail.Unpack(info) or detail.Unpack(request)
    field = request.field_violations[0].field if request.field_violations else ""
    return error_class(info.reason)(status.message, field=field)
