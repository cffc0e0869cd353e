"""The gRPC server, with health and reflection."""

import contextlib
from collections.abc import AsyncIterator, Callable
from typing import Any

import grpc
from google.protobuf.descriptor import MethodDescriptor, ServiceDescriptor
from grpc_health.v1 import health, health_pb2, health_pb2_grpc
from grpc_reflection.v1alpha import reflection

from epiplan.errors import UnavailableError
from epiplan.runtime.bus import Bus
from epiplan.runtime.rpc import bind

_OPTIONS = (
    # Otherwise a second server binds the same port without an error and takes half the calls.
    ("grpc.so_reuseport", 0),
    ("grpc.max_receive_message_length", 16 * 1024 * 1024),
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
async def grpc_server(bus: Bus, routes: Routes) -> AsyncIterator[str]:
    """Serve the routes, and yield the address."""
    server = grpc.aio.server(options=_OPTIONS)
    checker = _Health(bus)
    for api, handlers in routes.items():
        methods = {method.name: bind(method, handler) for method, handler in handlers.items()}
        server.add_generic_rpc_handlers([grpc.method_handlers_generic_handler(api.full_name, methods)])
        await checker.set(api.full_name, health_pb2.HealthCheckResponse.SERVING)
    health_pb2_grpc.add_HealthServicer_to_server(checker, server)
    names = [*(api.full_name for api in routes), health.SERVICE_NAME, reflection.SERVICE_NAME]
    reflection.enable_server_reflection(names, server)
    listen = bus.settings.listen
    try:
        port = server.add_insecure_port(listen)
    except RuntimeError as error:
        raise UnavailableError(f"Cannot listen on {listen}. Is the port in use?") from error
    await server.start()
    try:
        yield f"{listen.rpartition(':')[0]}:{port}"
    finally:
        await checker.enter_graceful_shutdown()
        await server.stop(_GRACE_SECONDS)
