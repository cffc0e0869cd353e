"""What the runtime asks of JetStream, with patience for restarts and changes of leader."""

import asyncio
import base64
import contextlib
import json
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Self, TypeVar

import nats
from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.js import JetStreamContext
from nats.js.api import Header
from nats.js.errors import APIError

from epiplan.errors import UnavailableError
from epiplan.runtime import metrics
from epiplan.runtime.concurrency import cancellable
from epiplan.runtime.logs import log
from epiplan.runtime.settings import Settings
from epiplan.runtime.store.dialling import dial
from epiplan.runtime.store.space import Need, Space, StoreFullError

T = TypeVar("T")

_PATIENCE_SECONDS = 30
_ANSWER_SECONDS = 3
# What JetStream stores beside a message's subject and data.
_OVERHEAD_BYTES = 100

# JetStream's error codes.
_NO_SPACE = (10002, 10023, 10047)
_NO_PEERS = 10005
_NO_MESSAGE = 10037
_NO_SEQUENCE = 10043
_DELETE_FAILED = 10057
_OTHER_CONFIG = 10058
_NO_STREAM = 10059
_WRONG_LAST_SEQUENCE = (10071, 10164)


@dataclass(frozen=True)
class Stored:
    """One message of a stream."""

    subject: str
    sequence: int
    time: datetime
    data: bytes


@dataclass(frozen=True)
class Bus:
    """Reads go to a stream's leader, so they are never stale, and none leaves a consumer on the server."""

    connection: Client
    jetstream: JetStreamContext
    settings: Settings
    space: Space

    @classmethod
    @contextlib.asynccontextmanager
    async def connect(cls, settings: Settings) -> AsyncIterator[Self]:
        connection = await dial(settings)
        try:
            space = Space(connection, settings.store_mb and settings.store_mb << 20)
            yield cls(connection, connection.jetstream(timeout=_ANSWER_SECONDS), settings, space)
        finally:
            with contextlib.suppress(OSError):
                await connection.close()

    async def ensure(self, create: Callable[[], Awaitable[object]]) -> None:
        """Create a stream. One that exists is left as it is, so a stray setting cannot take its replicas away."""
        with _ignoring(_OTHER_CONFIG):
            await patiently(create)

    async def streams(self) -> list[dict[str, Any]]:
        """The configuration and the state of each stream."""
        return list((await self.ask("STREAM.LIST"))["streams"] or ())

    async def subjects(self, stream: str, pattern: str) -> list[str]:
        """The subjects that hold a message."""
        found: list[str] = []
        while True:
            info = await self.ask(f"STREAM.INFO.{stream}", subjects_filter=pattern, offset=len(found))
            page = info["state"].get("subjects") or ()
            found += page
            if not page or len(found) >= info["total"]:
                return found

    async def last(self, stream: str, subject: str) -> Stored | None:
        return await self._message(stream, last_by_subj=subject)

    async def next(self, stream: str, pattern: str, start: int | datetime) -> Stored | None:
        """The first matching message at or after a sequence number or a time."""
        position = {"seq": start} if isinstance(start, int) else {"start_time": start.isoformat()}
        return await self._message(stream, next_by_subj=pattern, **position)

    async def scan(self, stream: str, pattern: str = ">", start: int | datetime = 1) -> AsyncIterator[Stored]:
        """A record that changes meanwhile moves to the end, so it may come twice but is never missed."""
        while stored := await self.next(stream, pattern, start):
            yield stored
            start = stored.sequence + 1

    async def publish_after(self, subject: str, data: bytes, sequence: int) -> int | None:
        """Store the message only if the subject's last one has this sequence number, or 0 for none. Returns its own."""
        with _ignoring(*_WRONG_LAST_SEQUENCE):
            headers = {Header.EXPECTED_LAST_SUBJECT_SEQUENCE.value: str(sequence)}
            async with self.space.taken(Need.RECORD, len(subject) + len(data) + _OVERHEAD_BYTES):
                return (await patiently(lambda: self.jetstream.publish(subject, data, headers=headers))).seq
        return None

    async def purge(self, stream: str, subject: str, through: int | None = None) -> None:
        """Remove the subject's messages without a trace, but none that is later than `through`."""
        await self.ask(f"STREAM.PURGE.{stream}", filter=subject, seq=through + 1 if through else 0)

    async def delete(self, stream: str, sequence: int) -> None:
        with _ignoring(_NO_MESSAGE, _NO_SEQUENCE, _DELETE_FAILED):
            await self.ask(f"STREAM.MSG.DELETE.{stream}", seq=sequence, no_erase=True)

    async def notify(self, subject: str, data: bytes = b"") -> None:
        """News may be lost, so listeners also poll."""
        with contextlib.suppress(nats.errors.Error), cancellable():
            await self.connection.publish(f"changed.{subject}", data)

    @contextlib.asynccontextmanager
    async def news(self, pattern: str, hear: Callable[[bytes], None] = lambda _: None) -> AsyncIterator[asyncio.Event]:
        changed = asyncio.Event()

        async def notice(message: Msg) -> None:
            hear(message.data)
            changed.set()

        subscription = await patiently(lambda: self.connection.subscribe(f"changed.{pattern}", cb=notice))
        try:
            yield changed
        finally:
            with contextlib.suppress(nats.errors.Error), cancellable():
                await subscription.unsubscribe()

    async def ask(self, api: str, **request: object) -> dict[str, Any]:
        """Call JetStream's API, of which nats-py wraps neither the paging nor all the options."""

        async def attempt() -> dict[str, Any]:
            reply = await self.connection.request(f"$JS.API.{api}", json.dumps(request).encode(), _ANSWER_SECONDS)
            answer: dict[str, Any] = json.loads(reply.data)
            if "error" in answer:
                raise APIError(**answer["error"])
            return answer

        return await patiently(attempt)

    async def _message(self, stream: str, **request: object) -> Stored | None:
        with _ignoring(_NO_MESSAGE):
            found = (await self.ask(f"STREAM.MSG.GET.{stream}", **request))["message"]
            data = base64.b64decode(found.get("data", ""))
            return Stored(found["subject"], found["seq"], datetime.fromisoformat(found["time"]), data)
        return None


async def patiently(action: Callable[[], Awaitable[T]]) -> T:
    """Repeat an idempotent action until NATS answers."""
    deadline = asyncio.get_running_loop().time() + _PATIENCE_SECONDS
    while True:
        try:
            with cancellable():
                return await action()
        except (TimeoutError, nats.errors.Error) as error:
            if isinstance(error, APIError) and _is_out_of_space(error):
                metrics.LIMITS_REACHED.labels("store").inc()
                raise StoreFullError from error
            if not _may_pass(error):
                raise
            if isinstance(error, nats.errors.ConnectionClosedError) or asyncio.get_running_loop().time() > deadline:
                log.warning("store_unavailable", error=str(error))
                raise UnavailableError("The store is not answering. Try again shortly.") from error
            await asyncio.sleep(0.2)


def _is_out_of_space(error: APIError) -> bool:
    return error.err_code in _NO_SPACE or "no space left on device" in (error.description or "")


def _may_pass(error: Exception) -> bool:
    """Whether this is what a restart of NATS or a change of leader looks like to a client."""
    if not isinstance(error, APIError):
        return True
    return error.err_code in (_NO_PEERS, _NO_STREAM) or (
        (error.code or 503) >= 500 and error.err_code != _DELETE_FAILED
    )


@contextlib.contextmanager
def _ignoring(*codes: int) -> Iterator[None]:
    try:
        yield
    except APIError as error:
        if error.err_code not in codes:
            raise
