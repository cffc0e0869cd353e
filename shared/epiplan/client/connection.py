"""A client's channel to a server, and the errors that come back over it."""

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import grpc
from google.rpc import error_details_pb2
from grpc_status import rpc_status

from epiplan.errors import EpiplanError, InvalidInputError, LimitExceededError, UnavailableError, error_class
from epiplan.wire.addresses import is_loopback
from epiplan.wire.keepalive import KEEPALIVE

CALL_SECONDS = 60
TRANSFER_SECONDS = 600
CHANNEL_OPTIONS = (
    ("grpc.max_receive_message_length", -1),
    ("grpc.enable_http_proxy", 0),
    # By default, a server that was away for a minute is not tried again for up to two.
    ("grpc.max_reconnect_backoff_ms", 1000),
    *KEEPALIVE,
)

PathLike = str | os.PathLike[str]


def open_channel(
    server: str,
    *,
    api_key: str | None = None,
    ca_file: PathLike | None = None,
    client_cert_file: PathLike | None = None,
    client_key_file: PathLike | None = None,
) -> grpc.Channel:
    """What is not given comes from the environment. Beyond loopback the channel is TLS, unless plaintext is allowed."""
    api_key = (api_key or os.environ.get("EPIPLAN_API_KEY", "")).strip()
    if not (api_key.isascii() and api_key.isprintable()):
        raise InvalidInputError("The API key has characters that no key has. Check EPIPLAN_API_KEY.")
    ca = _read_pem(ca_file, "EPIPLAN_CA_FILE")
    certificate = _read_pem(client_cert_file, "EPIPLAN_CLIENT_CERT_FILE")
    key = _read_pem(client_key_file, "EPIPLAN_CLIENT_KEY_FILE")
    if bool(certificate) != bool(key):
        raise InvalidInputError("A client certificate needs EPIPLAN_CLIENT_CERT_FILE and EPIPLAN_CLIENT_KEY_FILE.")
    plaintext = is_loopback(server) or os.environ.get("EPIPLAN_ALLOW_PLAINTEXT", "").lower() in ("1", "true")
    if plaintext and not ca and not certificate:
        channel = grpc.insecure_channel(server, CHANNEL_OPTIONS)
    else:
        channel = grpc.secure_channel(server, grpc.ssl_channel_credentials(ca, key, certificate), CHANNEL_OPTIONS)
    return grpc.intercept_channel(channel, _Bearer(api_key)) if api_key else channel


class _Bearer(
    grpc.UnaryUnaryClientInterceptor,
    grpc.UnaryStreamClientInterceptor,
    grpc.StreamUnaryClientInterceptor,
    grpc.StreamStreamClientInterceptor,
):
    """Adds the key to every call. gRPC's own call credentials do not work on a plaintext channel."""

    def __init__(self, api_key: str) -> None:
        self._header = ("authorization", f"Bearer {api_key}")

    def _intercept(self, continuation: Any, client_call_details: Any, request: Any) -> Any:
        metadata = [*(client_call_details.metadata or ()), self._header]
        return continuation(client_call_details._replace(metadata=metadata), request)

    intercept_unary_unary = intercept_unary_stream = _intercept
    intercept_stream_unary = intercept_stream_stream = _intercept  # type: ignore[assignment]


def _read_pem(given: PathLike | None, variable: str) -> bytes | None:
    if not (path := given or os.environ.get(variable)):
        return None
    try:
        content = Path(path).read_bytes()
    except OSError as error:
        raise InvalidInputError(f"Cannot read {path} ({variable}): {error.strerror}.") from None
    if b"-----BEGIN " not in content:
        raise InvalidInputError(f"{path} ({variable}) is not a PEM file.")
    return content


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
