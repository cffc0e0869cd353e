"""Protobuf records in a key-value bucket, each under its agency's prefix."""

import asyncio
import contextlib
import re
from collections.abc import AsyncGenerator, Callable
from dataclasses import dataclass
from typing import Any, Generic, Self, TypeVar

from google.protobuf.message import Message
from nats.aio.msg import Msg
from nats.js.api import KeyValueConfig
from nats.js.errors import KeyNotFoundError, KeyWrongLastSequenceError
from nats.js.kv import KeyValue

from epiplan.errors import EpiplanError, LimitExceededError
from epiplan.runtime.bus import Bus, patiently

M = TypeVar("M", bound=Message)

FORMAT_VERSION = 1
# A value near the 1 MiB payload limit closes the client for good.
_LARGEST_RECORD = 900_000
_POLL_SECONDS = 1
_TOKEN = re.compile(r"[A-Za-z0-9_-]{1,128}")


@dataclass(frozen=True)
class Key:
    agency: str
    id: str

    @property
    def is_valid(self) -> bool:
        """Only plain tokens reach a subject, so an id can neither hold a wildcard nor leave its agency."""
        return bool(_TOKEN.fullmatch(self.agency) and _TOKEN.fullmatch(self.id))

    def __str__(self) -> str:
        if not self.is_valid:
            raise ValueError(f"{self!r} is not a valid key")
        return f"{self.agency}.{self.id}"


@dataclass(frozen=True)
class Records(Generic[M]):
    bus: Bus
    name: str
    kind: type[M]
    bucket: KeyValue

    @classmethod
    async def open(cls, bus: Bus, name: str, kind: type[M]) -> Self:
        config = KeyValueConfig(bucket=name, replicas=bus.settings.replicas)
        return cls(bus, name, kind, await patiently(lambda: bus.jetstream.create_key_value(config)))

    async def get(self, key: Key) -> M | None:
        return (await self._read(key))[0]

    async def modify(self, key: Key, change: Callable[[M | None], M | None]) -> M | None:
        """Store what `change` makes of the record, by compare-and-set, and return what is then stored.

        `change` returns None to leave the record alone. It may run again, even on its own outcome.
        """

        async def attempt() -> M | None:
            while True:
                record, revision = await self._read(key)
                changed = change(record)
                if changed is None:
                    return record
                with contextlib.suppress(KeyWrongLastSequenceError):
                    await self.bucket.update(str(key), self._encode(changed), last=revision)
                    await self.bus.connection.publish(self._news_subject(key))
                    return changed

        return await patiently(attempt)

    async def create(self, key: Key, record: M) -> M:
        """Store the record unless the key is taken, and return what is then stored."""
        stored = await self.modify(key, lambda current: record if current is None else None)
        assert stored is not None
        return stored

    async def ids(self, agency: str) -> list[str]:
        subjects = await self.bus.subjects(f"KV_{self.name}", f"$KV.{self.name}.{agency}.*")
        return [subject.rpartition(".")[2] for subject in subjects]

    async def watch(self, key: Key) -> AsyncGenerator[M | None]:
        """The record now, after each change, and once a second in case news of a change was lost."""
        if not key.is_valid:
            yield None
            return
        changed = asyncio.Event()

        async def notice(_: Msg) -> None:
            changed.set()

        subscription = await self.bus.connection.subscribe(self._news_subject(key), cb=notice)
        try:
            while True:
                changed.clear()
                yield await self.get(key)
                with contextlib.suppress(TimeoutError):
                    async with asyncio.timeout(_POLL_SECONDS):
                        await changed.wait()
        finally:
            await subscription.unsubscribe()

    async def wait_until(self, key: Key, condition: Callable[[M | None], bool]) -> M | None:
        async with contextlib.aclosing(self.watch(key)) as versions:
            async for record in versions:
                if condition(record):
                    return record
        return None

    def _news_subject(self, key: Key) -> str:
        return f"changed.{self.name}.{key}"

    async def _read(self, key: Key) -> tuple[M | None, int]:
        if not key.is_valid:
            return None, 0
        try:
            entry = await patiently(lambda: self.bucket.get(str(key)))
        except KeyNotFoundError:
            return None, 0
        record: Any = self.kind.FromString(entry.value or b"")
        if record.format_version > FORMAT_VERSION:
            raise EpiplanError(f"A later release wrote these {self.name}. Upgrade epiplan to read them.")
        return record, entry.revision or 0

    def _encode(self, record: Any) -> bytes:
        record.format_version = FORMAT_VERSION
        encoded: bytes = record.SerializeToString()
        if len(encoded) > _LARGEST_RECORD:
            raise LimitExceededError(f"The record has {len(encoded):,} bytes; the limit is {_LARGEST_RECORD:,}.")
        return encoded
