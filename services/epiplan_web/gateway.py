"""Calls the gRPC API by the name of a method, with the key of whoever is asking."""

import asyncio
import contextlib
import pkgutil
from collections.abc import AsyncGenerator, AsyncIterator, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import grpc
from google.protobuf.descriptor import MethodDescriptor
from google.protobuf.message import Message
from google.protobuf.message_factory import GetMessageClass
from grpc_health.v1 import health_pb2, health_pb2_grpc

import epiplan.v1
from epiplan.client.connection import CALL_SECONDS, CHANNEL_OPTIONS, TRANSFER_SECONDS, translated_errors
from epiplan.errors import EpiplanError, UnauthenticatedError, UnavailableError
from epiplan.runtime.concurrency import cancel_all
from epiplan.wire.addresses import is_loopback
from epiplan_web.settings import WebSettings

METHODS: dict[str, MethodDescriptor] = {
    method.name: method
    for module in pkgutil.iter_modules(epiplan.v1.__path__)
    if module.name.endswith("_pb2")
    for service in import_module(f"epiplan.v1.{module.name}").DESCRIPTOR.services_by_name.values()
    for method in service.methods
}

_LONGEST_AUTHORIZATION = 500
_HEALTH_SECONDS = 2


def path_of(method: MethodDescriptor) -> str:
    return f"/{method.containing_service.full_name}/{method.name}"


@dataclass(frozen=True)
class Channels:
    usual: grpc.aio.Channel
    blocking: grpc.Channel


@contextlib.asynccontextmanager
async def open_channels(settings: WebSettings) -> AsyncIterator[Channels]:
    """They carry no key of their own, whatever EPIPLAN_API_KEY says."""

    def opened(library: Any) -> Any:
        files = (settings.ca_file, settings.client_key_file, settings.client_cert_file)
        if (is_loopback(settings.server) or settings.allow_plaintext) and not (files[0] or files[2]):
            return library.insecure_channel(settings.server, CHANNEL_OPTIONS)
        credentials = grpc.ssl_channel_credentials(*(file.read_bytes() if file else None for file in files))
        name = settings.server_name.partition(",")[0].strip()
        override = [("grpc.ssl_target_name_override", name)] if name else []
        return library.secure_channel(settings.server, credentials, [*CHANNEL_OPTIONS, *override])

    with opened(grpc) as blocking:
        async with opened(grpc.aio) as usual:
            yield Channels(usual, blocking)


@dataclass(frozen=True)
class Gateway:
    channels: Channels
    needs_keys: bool

    def acting_for(self, authorization: str | None) -> "Calls":
        if authorization is None:
            if self.needs_keys:
                raise UnauthenticatedError("This server needs an API key. Send the header 'Authorization: Bearer KEY'.")
            return Calls(self.channels, ())
        if not (authorization.isascii() and authorization.isprintable()) or len(authorization) > _LONGEST_AUTHORIZATION:
            raise UnauthenticatedError("The API key has characters that no key has.")
        return Calls(self.channels, (("authorization", authorization),))

    async def is_serving(self) -> bool:
        try:
            check = health_pb2_grpc.HealthStub(self.channels.usual).Check
            reply = await check(health_pb2.HealthCheckRequest(), timeout=_HEALTH_SECONDS)
        except grpc.RpcError:
            return False
        return bool(reply.status == health_pb2.HealthCheckResponse.SERVING)


@dataclass(frozen=True)
class Calls:
    channels: Channels
    metadata: tuple[tuple[str, str], ...]

    async def call(self, method: str, /, **fields: Any) -> Any:
        return await self.unary(METHODS[method], GetMessageClass(METHODS[method].input_type)(**fields))

    async def pages(self, method: str, token: str = "", /, **fields: Any) -> AsyncIterator[Any]:
        """A list's pages, from the one that the token names."""
        while True:
            yield (page := await self.call(method, page_token=token, **fields))
            if not (token := page.next_page_token):
                return

    def follow(self, method: str, /, **fields: Any) -> AsyncGenerator[Any]:
        return self.replies(METHODS[method], GetMessageClass(METHODS[method].input_type)(**fields))

    async def unary(self, method: MethodDescriptor, request: Message) -> Any:
        with _errors():
            send = self.channels.usual.unary_unary(*_wiring(method))
            return await send(request, metadata=self.metadata, timeout=CALL_SECONDS)

    async def replies(self, method: MethodDescriptor, request: Message) -> AsyncGenerator[Any]:
        call = self.channels.usual.unary_stream(*_wiring(method))(request, metadata=self.metadata)
        try:
            with _errors():
                async for reply in call:
                    yield reply
        finally:
            call.cancel()

    async def exchange(self, method: MethodDescriptor, requests: AsyncIterator[Any]) -> AsyncGenerator[Any]:
        """If the requests break off, the call is cancelled, and so stores nothing.

        It uses the blocking channel, as asyncio's loses the server's reason when it refuses a stream early.
        """
        loop, reader = asyncio.get_running_loop(), ThreadPoolExecutor(1)
        faults: list[Exception] = []
        taking: set[asyncio.Task[Any]] = set()

        async def take() -> Any:
            if call.done():
                return None
            taking.add(task := asyncio.ensure_future(anext(requests, None)))
            try:
                return await task
            except (Exception, asyncio.CancelledError) as fault:
                faults.extend([fault] if isinstance(fault, Exception) else [])
                call.cancel()
            finally:
                taking.remove(task)

        pulled = iter(lambda: asyncio.run_coroutine_threadsafe(take(), loop).result(), None)
        send = self.channels.blocking.stream_stream(*_wiring(method))
        call: Any = send(pulled, metadata=self.metadata, timeout=TRANSFER_SECONDS)
        try:
            with _errors():
                while (reply := await loop.run_in_executor(reader, next, call, None)) is not None:
                    yield reply
        except EpiplanError:
            if faults:
                raise faults[0] from None
            raise
        finally:
            call.cancel()
            reader.shutdown(wait=False)
            await cancel_all(*taking)

    async def send_all(self, method: MethodDescriptor, requests: AsyncIterator[Any]) -> Any:
        [reply] = [reply async for reply in self.exchange(method, requests)]
        return reply


def _wiring(method: MethodDescriptor) -> tuple[str, Any, Any]:
    encode = GetMessageClass(method.input_type).SerializeToString
    return path_of(method), encode, GetMessageClass(method.output_type).FromString


@contextlib.contextmanager
def _errors() -> Iterator[None]:
    """gRPC's text for a lost connection names internal addresses, which are not the visitor's business."""
    try:
        with translated_errors("the gateway"):
            yield
    except UnavailableError as error:
        if "the gateway" in str(error):
            raise UnavailableError("The planning service is not answering. Try again in a moment.") from None
        raise
