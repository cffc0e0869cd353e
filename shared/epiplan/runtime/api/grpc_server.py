"""The gRPC server, with health and reflection."""

import asyncio
import contextlib
import ssl
import time
from collections.abc import AsyncIterator, Callable
from typing import Any

import grpc
from google.protobuf.descriptor import MethodDescriptor, ServiceDescriptor
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from epiplan.errors import InvalidInputError, UnavailableError
from epiplan.runtime.api.access import Gate
from epiplan.runtime.api.drain import Drain
from epiplan.runtime.api.rpc import bind
from epiplan.runtime.api.sizes import LARGEST_MESSAGE_BYTES
from epiplan.runtime.settings import Settings
from epiplan.runtime.store.bus import Bus
from epiplan.wire.keepalive import KEEPALIVE

# What a caller may send ahead. It allows 40 MB a second over a round trip of 50 ms.
_WINDOW_BYTES = 2 * 1024 * 1024
_OPTIONS = (
    # Otherwise a second server binds the same port without an error and takes half the calls.
    ("grpc.so_reuseport", 0),
    ("grpc.max_receive_message_length", LARGEST_MESSAGE_BYTES),
    # Left to itself, gRPC widens every stream's window on a fast link, and so takes in whole uploads that wait.
    ("grpc.http2.bdp_probe", 0),
    ("grpc.http2.lookahead_bytes", _WINDOW_BYTES),
    *KEEPALIVE,
    # By default, a client that pings more than once in five minutes is ejected.
    ("grpc.http2.min_ping_interval_without_data_ms", 1000),
    ("grpc.http2.max_ping_strikes", 0),
    ("grpc.keepalive_permit_without_calls", 1),
)
_GRACE_SECONDS = 0.5

Routes = dict[ServiceDescriptor, dict[MethodDescriptor, Callable[..., Any]]]


class _Health(health.aio.HealthServicer):  # type: ignore[misc]
    def __init__(self, bus: Bus) -> None:
        super().__init__()
        self._bus = bus

    async def Check(self, request: Any, context: Any) -> Any:
        response = await super().Check(request, context)
        if not self._bus.connection.is_connected:
            response.status = health_pb2.HealthCheckResponse.NOT_SERVING
        return response


@contextlib.asynccontextmanager
async def grpc_server(bus: Bus, routes: Routes, drain_until: Callable[[], float]) -> AsyncIterator[str]:
    """Serve the routes, and yield the address. On leaving, calls in progress have until that monotonic time."""
    server = grpc.aio.server(options=_OPTIONS)
    checker, gate, drain = _Health(bus), await Gate.open(bus), Drain()
    for api, handlers in routes.items():
        methods = {method.name: bind(method, handler, gate, drain) for method, handler in handlers.items()}
        server.add_generic_rpc_handlers([grpc.method_handlers_generic_handler(api.full_name, methods)])
        await checker.set(api.full_name, health_pb2.HealthCheckResponse.SERVING)
    health_pb2_grpc.add_HealthServicer_to_server(checker, server)
    names = [*(api.full_name for api in routes), health.SERVICE_NAME, reflection.SERVICE_NAME]
    reflection.enable_server_reflection(names, server)
    listen, tls = bus.settings.listen, _tls(bus.settings)
    try:
        port = server.add_secure_port(listen, tls) if tls else server.add_insecure_port(listen)
    except RuntimeError as error:
        raise UnavailableError(f"Cannot listen on {listen}. Is the port in use?") from error
    await server.start()
    try:
        yield f"{listen.rpartition(':')[0]}:{port}"
    finally:
        await checker.enter_graceful_shutdown()
        seconds = max(drain_until() - time.monotonic(), 0)
        # The first stop refuses new calls. The second ends the watches, which would never finish by themselves.
        refusing = asyncio.create_task(server.stop(seconds + _GRACE_SECONDS))
        await drain.wait(seconds)
        await asyncio.gather(server.stop(_GRACE_SECONDS), refusing)


def _tls(settings: Settings) -> grpc.ServerCredentials | None:
    certificate, key, client_ca = settings.tls_cert_file, settings.tls_key_file, settings.tls_client_ca_file
    if not certificate or not key:
        return None
    try:
        # gRPC would report a bad file only as a port that it cannot bind.
        ssl.create_default_context(ssl.Purpose.CLIENT_AUTH, cafile=client_ca).load_cert_chain(certificate, key, "")
    except ssl.SSLError as error:
        message = (
            f"The EPIPLAN_TLS_* files are not PEM certificates with their unencrypted key: {error.reason or error}"
        )
        raise InvalidInputError(message) from None
    pair = (key.read_bytes(), certificate.read_bytes())
    return grpc.ssl_server_credentials([pair], client_ca.read_bytes() if client_ca else None, bool(client_ca))
