"""The connection to NATS."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import dataclass
from typing import Self, TypeVar

import nats
from nats.aio.client import Client
from nats.js import JetStreamContext
from nats.js import errors as js_errors

from epiplan.errors import UnavailableError
from epiplan.runtime.logs import log
from epiplan.runtime.settings import Settings

T = TypeVar("T")

_PATIENCE_SECONDS = 30
# What a restart of NATS or a change of leader looks like to a client.
_PASSING_FAULTS = (
    TimeoutError,
    nats.errors.NoRespondersError,
    nats.errors.OutboundBufferLimitError,
    js_errors.NoStreamResponseError,
    js_errors.ServiceUnavailableError,
)


@dataclass(frozen=True)
class Bus:
    connection: Client
    jetstream: JetStreamContext
    settings: Settings

    @classmethod
    async def connect(cls, settings: Settings) -> Self:
        async def report(error: Exception) -> None:
            log.warning("nats_error", error=type(error).__name__)

        try:
            # Endless reconnection also makes the first attempt endless, hence the deadline.
            async with asyncio.timeout(_PATIENCE_SECONDS):
                connection = await nats.connect(
                    settings.nats_url.split(","),
                    token=settings.nats_token.get_secret_value() if settings.nats_token else None,
                    max_reconnect_attempts=-1,
                    reconnect_time_wait=0.25,
                    error_cb=report,
                )
        except (TimeoutError, nats.errors.Error) as error:
            raise UnavailableError("Cannot connect to NATS. Check its address and its token.") from error
        return cls(connection, connection.jetstream(timeout=3), settings)

    async def subjects(self, stream: str, pattern: str) -> list[str]:
        """The subjects that hold a message. Unlike listing keys, this leaves no consumer on the server."""
        info = await patiently(lambda: self.jetstream.stream_info(stream, subjects_filter=pattern))
        return list(info.state.subjects or ())


async def patiently(action: Callable[[], Awaitable[T]]) -> T:
    """Repeat an idempotent action until NATS answers."""
    deadline = asyncio.get_running_loop().time() + _PATIENCE_SECONDS
    while True:
        try:
            return await action()
        except _PASSING_FAULTS as error:
            if asyncio.get_running_loop().time() > deadline:
                raise UnavailableError("The store is not answering. Try again shortly.") from error
            await asyncio.sleep(0.2)
